// The look of the PDF that Typst sets. It follows ../report/report.css, lists.css and print.css.
// calcpkg/export/typst writes the calls of these functions. Lengths that it passes are plain numbers, in pt.

#let ink = rgb("#16181d")
#let navy = rgb("#1b3a63")
#let slate = rgb("#3a3f49")
#let muted = rgb("#555b66")
#let rule = rgb("#7d8490")
#let faint = rgb("#c9ced6")
#let steel = rgb("#5b7699")
#let red = rgb("#a3150f")
#let pale-red = rgb("#fbeeed")
#let shade = rgb("#eef1f5")

#let serif = ("STIXGeneral", "STIX Two Math", "DejaVu Sans")
// calcpkg/export/typst/paper.py repeats these.
#let margins = (top: 58pt, right: 50pt, bottom: 50pt, left: 58pt)

// The arguments of `text` for lines of that height, as CSS's line-height gives them.
#let spaced(height) = (top-edge: (height / 2 + 0.3) * 1em, bottom-edge: (0.3 - height / 2) * 1em)

// ---- Within a line

#let variable = text.with(style: "italic")
#let aside = text.with(size: 0.88em, weight: "regular", fill: muted)
#let script = text.with(size: 0.72em, top-edge: "baseline", bottom-edge: "baseline")
#let subscript = script.with(baseline: 0.22em)
#let superscript = script.with(baseline: -0.48em)
#let mono = text.with(font: ("DejaVu Sans Mono", ..serif), weight: "regular", top-edge: 0.9em, bottom-edge: -0.25em)
#let code = mono.with(size: 0.8em, top-edge: 1.1em)
#let formula(equation) = box(inset: (y: 0.5pt), text(size: 0.96em, equation))
// A long word, which breaks only if no line could hold it.
#let breakable(..pieces) = pieces.pos().join(h(0.001pt))
#let long(..pieces) = box(breakable(..pieces))

// An anchor that the document lacks is `none`.
#let to(anchor, body) = if anchor == none { body } else { link(anchor, body) }
#let refer(anchor, body) = to(anchor, text(fill: navy, body))
#let web(address, body) = link(address, text(fill: navy, body))
#let page-of(anchor) = if anchor == none { "–" } else { context str(locate(anchor).page()) }
#let note(number, body) = footnote(numbering: _ => number, body)

#let badge(word) = box(fill: red, inset: (x: 0.35em), outset: (top: 0.05em), text(fill: white, weight: "bold", word))
#let alarming(body) = { show strong: set text(fill: red); body }

// An image as wide as `width` says, or else as it is, but never beyond its room.
#let picture(file, alt, width, widest: 100%, tallest: 560pt) = box(layout(room => {
  let own = measure(image(file))
  let resolved(length) = if type(length) == ratio { length * room.width } else { length }
  let wanted = if width == auto { own.width } else { resolved(width) }
  image(file, alt: alt, width: calc.min(wanted, resolved(widest), tallest * (own.width / own.height)))
}))

// ---- Running text

// What stays on the page of the block after it.
#let leading(body, above: 4.5pt, below: 4.5pt) = block(width: 100%, sticky: true, above: above, below: below, body)
// With a bar in the margin. `indent` is how far it stands from the text's left edge.
#let revised(body, indent: 0, sticky: false) = block(
  width: 100%, sticky: sticky, spacing: 4.5pt, outset: (left: 13pt + indent * 1pt, y: 1.8pt), stroke: (left: 2pt + ink), body,
)

#let quotation(body) = block(width: 100%, spacing: 6pt, inset: (left: 11pt), outset: (left: -0.75pt), stroke: (left: 1.5pt + faint), body)
#let listing(body) = block(width: 100%, spacing: 8pt, fill: rgb("#f4f5f7"), inset: (x: 6.4pt, y: 4.8pt), mono(size: 8pt, ..spaced(1.26), body))
#let divider = block(spacing: 6pt, line(length: 100%, stroke: 0.5pt + faint))
#let inner-heading(body) = leading(above: 7.5pt, below: 2.5pt, text(fill: navy, weight: "bold", style: "italic", body))
#let verdict-line(body) = leading(below: 2.5pt, par(text(size: 12.5pt, weight: "bold", alarming(body))))
#let references(..entries) = enum(numbering: "[1]", number-align: left + top, indent: 0pt, body-indent: 9pt, spacing: 3pt, ..entries)

// ---- Headings

// The size, and the space above and below, for each level.
#let heading-styles = ((15.5pt, 20pt, 7.75pt), (12.2pt, 14.6pt, 4.9pt), (10.7pt, 12.3pt, 4.3pt), (10pt, 7.5pt, 2.5pt))

// `plain` is its bookmark. `origin` names the sheet that it opens, and `running` is a chapter's name in the header.
#let section(level, number, title, plain, anchor, origin: none, running: none) = {
  let (size, above, below) = heading-styles.at(calc.min(level, 4) - 1)
  let ruled = if level == 1 { (inset: (bottom: 3.2pt), stroke: (bottom: 0.85pt + navy)) } else { (:) }
  block(width: 100%, sticky: true, breakable: false, above: above, below: if origin == none { below } else { 1.7pt }, ..ruled, {
    anchor
    if running != none [#metadata(running)<chapter>]
    show heading: _ => block(text(size: size, fill: navy, weight: "bold", style: if level > 4 { "italic" } else { "normal" }, ..spaced(1.2), {
      if number != "" { number; " "; h(0.4em) }
      title
    }))
    heading(level: level, plain)
  })
  if origin != none { leading(above: 1.7pt, below: 4.6pt, par(mono(size: 6.6pt, fill: muted, origin))) }
}

// ---- Calculations

// A row of a formula, whose baseline starts at x, y. calcpkg/export/equations.py has broken it and found its place.
#let at(x, y, equation) = place(dx: x * 1pt, dy: y * 1pt, equation)
// A formula that fits within the leading adds no height to its line, which is then only a baseline.
#let on-baselines(body) = {
  set text(size: 9pt, fill: black, style: "normal", top-edge: "baseline", bottom-edge: "baseline")
  set par(leading: 9999pt)
  body
}
#let rows(height, body, scaled: 1) = block(width: 0pt, height: height * 1pt, breakable: false, {
  let whole = block(width: 9999pt, on-baselines(body))
  place(if scaled == 1 { whole } else { scale(scaled * 100%, origin: top + left, whole) })
})

#let described = text.with(size: 8.4pt, top-edge: 7.52pt, bottom-edge: -2.48pt)
#let cited = text.with(size: 7.2pt, fill: muted, top-edge: 6.05pt, bottom-edge: -2.45pt)

// The description drops to the formula's first baseline. The formula is placed, and may reach under the margin.
#let columns-of(description, baseline, formula, margin, lift, changed) = {
  let columns = grid(
    columns: (26%, 1.5%, 1fr, 82pt),
    grid.cell(inset: (top: calc.max(baseline - 7.52, 0) * 1pt), description),
    grid.cell(x: 2, formula),
    grid.cell(x: 3, align: right, inset: (top: lift), margin),
  )
  if changed { revised(columns) } else { columns }
}

#let step(anchor, description, clause, baseline, formula, branch: false, changed: false, sticky: false, tall: false) = block(
  width: 100%, spacing: 3.5pt, breakable: tall, sticky: sticky, {
    anchor
    set text(style: "italic") if branch
    columns-of(described(fill: slate, description), baseline, formula, cited(clause), 1.2pt, changed)
  },
)

// The same, for a line that is no taller than its formula. Without the grid it takes half the memory.
#let short-step(height, anchor, description, clause, baseline, formula) = block(
  width: 100%, height: height * 1pt, spacing: 3.5pt, breakable: false, {
    anchor
    place(dy: calc.max(baseline - 7.52, 0) * 1pt, block(width: 26%, described(fill: slate, description)))
    on-baselines(formula)
    if clause != "" { place(right, dy: 1.2pt, cited(clause)) }
  },
)

// The rest of a formula that is too tall for one piece.
#let continued(formula) = block(width: 100%, spacing: 2.5pt, inset: (left: 27.5%), breakable: false, formula)

#let panel(passed, body, ..options) = block(
  width: 100%, inset: (top: 3pt, bottom: 2pt), outset: (left: 5pt, right: 4pt),
  fill: if passed { rgb("#f1f4f8") } else { pale-red }, stroke: (left: 2pt + if passed { steel } else { red }),
  ..options, body,
)

// `first` and `last` say that no check stands before or after it.
#let check(
  anchor, description, clause, baseline, formula, passed, ratio, word,
  rest: none, finding: none, changed: false, sticky: false, tall: false, first: false, last: false,
) = panel(
  passed, breakable: tall, sticky: sticky, above: if first { 3pt } else { 1.5pt }, below: if last { 3pt } else { 1.5pt }, {
    let verdict = text(size: 9pt, weight: "bold", top-edge: 7.7pt, bottom-edge: -2.3pt, {
      if ratio != "" { ratio; " " }
      if passed { h(0.35em); text(fill: rgb("#1d5c38"), word) } else { badge(word) }
    })
    let margin = { verdict; if clause != "" { linebreak(); cited(clause) } }
    block(width: 100%, spacing: 0pt, {
      anchor
      columns-of(described(description), baseline, formula, margin, -1pt, changed)
    })
    rest
    if finding != none { block(above: 2.6pt, text(size: 8.8pt, finding)) }
  },
)

#let displayed(anchor, width, formula, number, sticky: false) = block(width: 100%, spacing: 7pt, breakable: false, sticky: sticky, {
  anchor
  pad(left: 50% - width * 0.5pt, formula)
  if number != "" { place(right + horizon, "(" + number + ")") }
})

// ---- Tables

#let caption-text(name, body) = pad(x: 18.4pt, align(center, par(text(size: 9.2pt, {
  text(fill: navy, weight: "bold", name); "\u{2002}"; body
}))))
#let caption(anchor, name, body) = leading(above: 8pt, below: 2.8pt, { anchor; caption-text(name, body) })

#let clause = text.with(size: 0.85em, fill: muted, weight: "regular", top-edge: 1.07em, bottom-edge: -0.28em)
#let bar(share, passed) = { h(0.5em); box(width: 3em, height: 0.55em, fill: rgb("#dde1e7"),
  place(left, rect(width: share * 100%, height: 100%, fill: if passed { steel } else { red }))) }
#let what = text.with(fill: slate)
#let legend = text.with(fill: muted, weight: "regular")

#let cell = table.cell
#let head(body, ..options) = cell(fill: shade, ..options, text(weight: "bold", body))
#let failing(body, ..options) = cell(fill: pale-red, ..options, body)
#let failed(body, ..options) = cell(fill: red, ..options, text(fill: white, body))
#let failed-member(body, ..options) = cell(fill: rgb("#f3cfcb"), ..options, text(fill: rgb("#7d0f0a"), body))
#let total(body, ..options) = cell(stroke: (top: 0.5pt + rule), ..options, text(weight: "bold", body))
#let subheading(span, body) = cell(colspan: span, align: left, inset: (top: 0.35em), text(fill: navy, weight: "bold", body))
#let remark(span, indent, body) = cell(
  colspan: span, align: left, stroke: (top: none), inset: (top: 0em, bottom: 0.3em, left: indent * 1em), breakable: true,
  text(size: 0.93em, fill: slate, body),
)
// Typst cannot keep one row with the next. So a table has a last column of no width, whose cells each span such rows.
#let together(count) = cell(rowspan: count, breakable: false, inset: 0pt, none)
#let tall = cell(breakable: true, inset: 0pt, none)

// For each kind: the height of a line, the padding of a cell, the space above and below, and the last rule.
#let table-styles = (
  data: (1.22, (x: 0.55em, y: 0.16em), 6pt, 8pt, 0.7pt + navy),
  list: (1.17, (x: 0.4em, y: 0.18em), 4pt, 5pt, 0.4pt + navy),
  values: (1.17, (x: 0.4em, y: 0.18em), 2.5pt, 2.5pt, none),
  inputs: (1.17, (x: 0.5em, y: 0.18em), 4pt, 5.6pt, 0.4pt + rule),
)

#let tabulated(kind, size, widths, aligns, header, kept: false, captioned: false, sticky: false, ..cells) = {
  let (height, inset, above, below, last-rule) = table-styles.at(kind)
  set text(size: size * 1pt, ..spaced(height))
  let top-rule = if kind == "inputs" { none } else { 0.08em + navy }
  let headed = header != ()
  block(width: 100%, above: if captioned { 2.8pt } else { above }, below: below, breakable: not kept, sticky: sticky, pad(
    left: 50% - widths.sum() * 0.5pt,
    table(
      columns: widths.map(width => width * 1pt) + (0pt,) * int(not kept),
      align: aligns + (left,),
      inset: inset,
      stroke: (_, y) => (top: 0.04em + rgb("#d9dde3")),
      ..if headed { (table.header(table.hline(stroke: top-rule), ..header),) },
      ..cells,
      table.hline(stroke: last-rule),
    ),
  ))
}

// ---- Figures, drawings and attached pages

// The figure takes its least height, and the rest is space under its caption, which the end of a page cuts short.
// The picture then grows into what is left of that space. Growing moves nothing else, so the pages stay as they are.
#let graphic(anchor, file, alt, aspect, height, growth, name, body) = {
  block(width: 100%, above: 10pt, below: 0pt, breakable: false, layout(room => {
    let words = caption-text(name, body)
    let grown = 0pt
    if growth > 0 {
      let notes = query(<footnotes>).map(one => one.location().position()).filter(one => one.page == here().page())
      let foot = calc.min(page.height - margins.bottom, ..notes.map(one => one.y - 8pt))
      let left-over = foot - here().position().y - height * 1pt - 4pt - measure(words, width: room.width).height
      grown = calc.clamp(left-over.pt(), 0, growth) * 1pt
    }
    block(width: 100%, height: height * 1pt, below: 4pt, {
      anchor
      place(top + center, image(file, alt: alt, width: aspect * (height * 1pt + grown), height: height * 1pt + grown))
    })
    block(above: 4pt, move(dy: grown, block(width: 100%, words)))
  }))
  v(growth * 1pt)
  v(11pt, weak: true)
}

#let pictured(anchor, picture, name, body) = block(width: 100%, above: 10pt, below: 11pt, breakable: false, {
  anchor
  block(width: 100%, below: 4pt, align(center, picture))
  if name != none { block(width: 100%, above: 4pt, caption-text(name, body)) }
})

// The sheet has its own frame and title, so its heading is only a bookmark.
#let drawing(anchor, file, alt, width, height, level, plain, numbered) = page(
  flipped: true, margin: 0pt, header: none, footer: none, {
    anchor
    show heading: none
    heading(level: level, plain)
    place(top + left, image(file, alt: alt, width: width * 1pt, height: height * 1pt))
    place(bottom + right, dx: -24pt, dy: -7pt, pdf.artifact(text(size: 7pt, fill: muted, numbered)))
  },
)

#let attached(file, page, width, height, source) = {
  block(width: 100%, spacing: 0pt, breakable: false, align(center, {
    block(below: 3pt, stroke: 0.4pt + rule, image(file, page: page, alt: source, width: width * 1pt, height: height * 1pt, fit: "stretch"))
    block(above: 3pt, text(size: 7.5pt, fill: muted, source))
  }))
  pagebreak(weak: true)
}
#let turned(body) = { set page(flipped: true); body }

// ---- The cover and the contents

#let cover(logo, firm, address, kind, title, lengthy, subtitle, facts, overrides, credit, signatures, revisions, built) = page(
  margin: (top: 64pt, right: 64pt, bottom: 44pt, left: 72pt), header: none, footer: none, {
    if logo != none { block(below: 7pt, picture(logo, "Logo", auto, widest: 200pt, tallest: 50pt)) }
    if firm != none { block(spacing: 0pt, text(size: 13.5pt, fill: navy, weight: "bold", firm)) }
    if address != none { block(spacing: 0pt, text(fill: muted, address)) }
    v(16pt)
    v(1fr)
    block(width: 100%, stroke: (top: 2.5pt + navy), inset: (top: 13.5pt), {
      par(text(fill: muted, tracking: 1.6pt, upper(kind)))
      block(spacing: 8pt, text(size: if lengthy { 19pt } else { 27pt }, fill: navy, weight: "bold", ..spaced(1.12), title))
      if subtitle != none { par(text(size: 14.5pt, subtitle)) }
    })
    block(spacing: 21.6pt, text(size: 10.8pt, table(
      columns: (auto, 1fr), stroke: none, inset: (x: 0pt, y: 0.18em),
      ..facts.map(((name, value)) => (
        stack(block(width: 7em), pad(right: 1em, text(fill: muted, name))), alarming(value),
      )).flatten(),
    )))
    if overrides != none { block(width: 100%, spacing: 12pt, stroke: 1.2pt + ink, inset: (x: 8.6pt, y: 5.6pt), overrides) }
    if credit != none { block(spacing: 14pt, credit) }
    v(1.3fr)
    let signed(label, name) = { aside(label); if name != none { linebreak(); name } }
    let field(..parts) = stack(dir: ltr, block(height: 44pt), block(width: 100%, signed(..parts)))
    let (prepared, author, checked, checker, seal, signature) = signatures
    block(above: 20pt, below: 14pt, breakable: false, table(
      columns: (1fr, 1fr, 1fr), stroke: 0.6pt + rule, inset: (x: 5pt, y: 3pt),
      field(prepared, author), field(checked, checker), cell(rowspan: 2, field(seal, none)),
      field(signature, none), field(signature, none),
    ))
    revisions
    block(above: 13pt, text(size: 8.2pt, fill: muted, built))
  },
)

// In place of the cover and the contents, for a calculation of a single file. Each row is an array of cells.
#let title-block(title, subtitle, logo, firm, address, rows) = block(width: 100%, below: 10pt, stroke: 1pt + navy, {
  let row(columns, cells, top: 0.6pt + rule) = block(spacing: 0pt, grid(
    columns: columns, inset: (x: 5pt, y: 3pt), stroke: (x, _) => (top: top, left: if x > 0 { 0.6pt + rule }), ..cells,
  ))
  let titles = { block(spacing: 1pt, text(size: 16pt, fill: navy, weight: "bold", ..spaced(1.15), title)); subtitle }
  let office = {
    if logo != none { block(spacing: 0pt, picture(logo, "Logo", auto, tallest: 30pt)) }
    if firm != none { block(spacing: 0pt, strong(firm)) }
    if address != none { block(spacing: 0pt, aside(address)) }
  }
  if office == none { row(1fr, (titles,), top: none) } else { row((2fr, 1fr), (titles, office), top: none) }
  for cells in rows {
    row((1fr,) * cells.len(), cells.map(((name, value)) => {
      if name != none { aside(name); linebreak() }
      if value == none { sym.space.nobreak } else { value }
    }))
  }
})

#let dots = box(width: 1fr, inset: (x: 3pt), text(fill: rule, weight: "regular", repeat(".", gap: 3.6pt, justify: false)))

// `indent` is where its title starts, and `room` is the width of the number before that.
#let entry(anchor, number, title, indent, room, chapter: false, sticky: false) = block(
  width: 100%, breakable: false, sticky: sticky, above: if chapter { 3.5pt } else { 0pt }, below: 0pt,
  inset: (left: (indent - room) * 1pt), {
    set text(size: 9.5pt, weight: if chapter { "bold" } else { "regular" })
    par(hanging-indent: room * 1pt, to(anchor, {
      context box(width: calc.max(room * 1pt, measure(number).width + 8pt), number)
      title
      dots
      sym.wj
      box(width: 17pt, align(right, text(weight: "regular", page-of(anchor))))
    }))
  },
)

// ---- The pages

// That of the chapter that the page starts in. It asks for one position only, since Typst remembers each answer.
#let chapter-name() = {
  let chapters = query(<chapter>)
  let earlier = counter(<chapter>).get().first()
  if earlier < chapters.len() {
    let next = chapters.at(earlier).location().position()
    if next.page == here().page() and next.y < margins.top + 1pt { return chapters.at(earlier).value }
  }
  if earlier > 0 { chapters.at(earlier - 1).value }
}

// `parts` are texts, and the words "page" and "pages" in an array.
#let page-count(..parts) = context {
  let numbers = (page: here().page(), pages: counter(page).final().first())
  parts.pos().map(part => if type(part) == array { str(numbers.at(part.first())) } else { part }).join()
}

#let report(width, height, language, logo, heading, footing, numbered, watermark, body) = {
  set text(font: serif, size: 10pt, fill: ink, lang: language, overhang: false, hyphenate: false, ..spaced(1.26))
  set par(leading: 0pt, spacing: 4.5pt, linebreaks: "simple")
  set list(indent: 7pt, body-indent: 6.5pt, spacing: 1.5pt)
  set enum(indent: 4pt, body-indent: 5pt, spacing: 1.5pt)
  show math.equation: set text(font: ("STIX Two Math", "STIXGeneral", "DejaVu Sans"))
  set footnote.entry(
    separator: [#metadata(none)<footnotes>#line(length: 100%, stroke: 0.4pt + faint)], clearance: 8pt, gap: 2pt, indent: 0pt,
  )
  show footnote.entry: it => par(text(size: 8.3pt, { (it.note.numbering)(0); ". "; it.note.body }))
  set super(typographic: false, size: 0.72em, baseline: -0.35em)
  show super: set text(top-edge: "baseline")
  let small = text.with(size: 8pt, fill: muted, ..spaced(1.2))
  let mark = if logo != none { box(baseline: 2pt, picture(logo, none, 90pt, tallest: 14pt)); h(6pt) }
  set page(
    width: width * 1pt, height: height * 1pt, margin: margins, header-ascent: 11pt, footer-descent: 10pt,
    header: small(grid(
      columns: (62%, 38%), align: (left + bottom, right + bottom), inset: (bottom: 3pt), stroke: (bottom: 0.4pt + rule),
      mark + heading, context chapter-name(),
    )),
    footer: small(grid(
      columns: (84%, 16%), align: (left, right), inset: (top: 4pt), stroke: (top: 0.4pt + rule), footing, numbered,
    )),
    foreground: if watermark != none {
      rotate(-35deg, box(width: 9999pt, align(center, text(size: 80pt, weight: "bold", tracking: 4pt, fill: rgb(0, 0, 0, 6%), watermark))))
    },
  )
  body
}
