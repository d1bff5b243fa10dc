// A symbol shows its value on hover and leads to its definition; the contents follow the reader; failures filter.

const definitions = JSON.parse(document.getElementById("definitions").textContent);
const definitionAt = (node) => {
  const name = node.closest?.("[data-ref]")?.getAttribute("data-ref");
  return name && Object.hasOwn(definitions, name) ? [name, ...definitions[name]] : null;
};

const tip = Object.assign(document.createElement("div"), { id: "tip", hidden: true, role: "tooltip" });
document.body.append(tip);
let tapped = null;

function showTip(node) {
  const found = definitionAt(node);
  tip.hidden = !found;
  if (!found) return;
  const [name, , symbol, value, description, source] = found;
  tip.innerHTML = `<div>${symbol}<span></span></div><div>${description}</div><code></code>`;
  tip.firstChild.lastChild.textContent = value && ` = ${value}`;
  tip.lastChild.textContent = `${name} · ${source}`;
  const box = node.getBoundingClientRect();
  const below = box.bottom + tip.offsetHeight + 12 < innerHeight;
  tip.style.left = "0";
  tip.style.left = `${Math.max(4, Math.min(box.left, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${below ? box.bottom + 8 : box.top - tip.offsetHeight - 8}px`;
}

const filter = document.getElementById("only-failing");
function showOnlyFailing(on) {
  if (filter) filter.checked = on;
  document.body.classList.toggle("only-failing", on);
}
filter?.addEventListener("change", () => showOnlyFailing(filter.checked));
showOnlyFailing(Boolean(filter?.checked));

const over = [];
for (const block of document.querySelectorAll("main > *")) {
  const level = /^H[1-6]$/.test(block.tagName) ? Number(block.tagName[1]) : 0;
  if (level) over.splice(level - 1, 6), (over[level - 1] = block);
  if (block.matches(".check.fail, .check.known, .table:has(.fail, .known)")) {
    over.forEach((heading) => heading.classList.add("over-failure"));
  }
}

const menu = document.getElementById("menu");
function openMenu(open) {
  menu?.parentNode.classList.toggle("open", open);
  menu?.setAttribute("aria-expanded", open);
}

function reveal(anchor) {
  const target = document.getElementById(anchor);
  target?.closest("details")?.setAttribute("open", "");
  if (target?.hidden) target.hidden = false;
  if (target?.offsetParent === null) showOnlyFailing(false);
  openMenu(false);
}

document.addEventListener("mouseover", (event) => showTip(event.target));
addEventListener("scroll", () => (tip.hidden = true), { passive: true });
document.addEventListener("click", (event) => {
  if (event.target === menu) return openMenu(menu.getAttribute("aria-expanded") !== "true");
  if (event.target.closest?.("[data-member]")) return;
  const link = event.target.closest?.('a[href^="#"]');
  if (link) return reveal(link.getAttribute("href").slice(1));
  const found = definitionAt(event.target);
  // A finger cannot hover, so its first tap shows the value and its second follows the link.
  const first = event.pointerType === "touch" && tapped !== event.target;
  tapped = event.target;
  if (!found || first) return showTip(event.target);
  reveal(found[1]);
  location.hash = found[1];
  document.getElementById(found[1])?.scrollIntoView();
});

const entries = [...document.querySelectorAll("#entries a")].map((link) => [
  link,
  document.getElementById(link.getAttribute("href").slice(1)),
]);
addEventListener(
  "scroll",
  () => {
    const current = entries.findLast(([, heading]) => heading?.offsetParent && heading.getBoundingClientRect().top < 120);
    for (const [link] of entries) link.ariaCurrent = link === current?.[0] ? "location" : null;
  },
  { passive: true },
);

// A member's checks open from the maps and the schedules. The schedules sort and filter.

const { members, rows: checkRows, texts, words } = JSON.parse(document.getElementById("members").textContent);
const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const membersOf = (link) => (link?.dataset.member ?? "").split(" ").filter((key) => Object.hasOwn(members, key));
const nameOf = (key) => members[key][0].slice(0, members[key][0].lastIndexOf(": "));

const dialog = make("dialog", { id: "member" });
document.body.append(dialog);
dialog.addEventListener("click", (event) => {
  if (event.target === dialog || event.target.closest("a, .close")) dialog.close();
});

function checksTable(numbers) {
  const titles = [words.check, words.combination, words.demand, words.capacity, words.ratio, words.status, words.clause];
  const styles = ["", "", "number", "number", "number", "", "clause"];
  const rows = numbers.map((number) => {
    const cells = checkRows[number].map((text) => texts[text]);
    const status = cells[5];
    cells[5] = status === "ok" ? words.ok : words.ng;
    return make("tr", { className: status }, ...cells.map((text, n) => make("td", { className: styles[n] }, text)));
  });
  rows.sort((a, b) => (a.className === "ok") - (b.className === "ok"));
  const head = make("thead", {}, make("tr", {}, ...titles.map((title, n) => make("th", { className: styles[n] }, title))));
  const table = make("table", { className: "grid wide list small" }, head, make("tbody", {}, ...rows));
  makeSortable(table);
  return table;
}

function showMember(key, alike) {
  const [title, description, anchor, numbers] = members[key];
  const others = alike.map((other) =>
    make("button", { type: "button", disabled: other === key, onclick: () => showMember(other, alike) }, nameOf(other)),
  );
  const link = anchor ? [" ", make("a", { href: `#${anchor}` }, words.calculation)] : [];
  const content = make("div", {}, make("button", { type: "button", className: "close" }, words.close));
  content.append(make("h2", {}, title), make("p", {}, description, ...link));
  if (others.length > 1) content.append(make("p", { className: "alike" }, ...others));
  content.append(checksTable(numbers));
  dialog.replaceChildren(content);
  if (!dialog.open) dialog.showModal();
}

document.addEventListener("click", (event) => {
  const keys = membersOf(event.target.closest?.("[data-member]"));
  if (!keys.length) return;
  event.preventDefault();
  showMember(keys[0], keys);
});

// Whatever the separators are, a ratio has one mark in it. NG sorts above every number, and an empty cell below.
const collator = new Intl.Collator(undefined, { numeric: true });
function sortKey(cell) {
  const text = cell.textContent.trim();
  if (!cell.matches(".number")) return text;
  const digits = text.match(/^−?\d[\d.,’\u202f]*/)?.[0].replace("−", "-");
  if (!digits) return text === words.ng ? Number.MAX_VALUE : -Number.MAX_VALUE;
  const [whole, decimals = ""] = digits.split(words.decimal);
  return Number(`${whole.replace(/[^\d-]/g, "")}.${decimals}0`);
}

const noteOf = (row) => (row.nextElementSibling?.matches(".note") ? [row.nextElementSibling] : []);

function makeSortable(table) {
  const body = table.tBodies[0];
  const first = [...(body?.rows ?? [])].filter((row) => !row.matches(".note"));
  const notes = new Map(first.map((row) => [row, noteOf(row)]));
  for (const head of table.tHead?.rows[0].cells ?? []) {
    const button = make("button", { type: "button", className: "sort" }, ...head.childNodes);
    head.append(button);
    button.onclick = () => {
      const numbers = first.some((row) => row.cells[head.cellIndex].matches(".number"));
      const orders = numbers ? ["descending", "ascending"] : ["ascending", "descending"];
      const order = orders[orders.indexOf(head.ariaSort) + 1] ?? null;
      for (const other of head.parentNode.cells) other.ariaSort = other === head ? order : null;
      const keyed = first.map((row) => [sortKey(row.cells[head.cellIndex]), row]);
      const size = (key) => (typeof key === "number" ? key : -Number.MAX_VALUE);
      const compare = numbers ? ([a], [b]) => Math.sign(size(a) - size(b)) : ([a], [b]) => collator.compare(a, b);
      if (order) keyed.sort(order === "ascending" ? compare : (a, b) => compare(b, a));
      body.append(...keyed.flatMap(([, row]) => [row, ...notes.get(row)]));
    };
  }
}

for (const table of document.querySelectorAll("table.schedule")) {
  makeSortable(table);
  const rows = [...table.querySelectorAll("tbody tr:not(.note)")].map((row) => {
    const names = membersOf(row.querySelector("[data-member]")).map(nameOf);
    return [[row, ...noteOf(row)], [...[...row.cells].map((cell) => cell.textContent), ...names].join(" ").toLowerCase()];
  });
  const search = make("input", { type: "search", className: "filter", placeholder: words.filter, ariaLabel: words.filter });
  search.oninput = () => {
    const wanted = search.value.toLowerCase().split(/\s+/);
    for (const [own, text] of rows) {
      for (const row of own) row.hidden = !wanted.every((word) => text.includes(word));
    }
  };
  if (rows.length > 1) table.before(search);
}
