"""Parses the statements of a block."""

import re
from collections.abc import Sequence
from dataclasses import replace

from calcpkg.errors import MAX_ERRORS, InputError, Source, did_you_mean
from calcpkg.language import syntax
from calcpkg.language.expressions import Tokens, parse_expression, parse_shown
from calcpkg.language.kinds import KIND_NAMES, Kind
from calcpkg.language.lexer import LogicalLine, read_lines
from calcpkg.language.syntax import Display, Expr, Remark, Statement
from calcpkg.units.registry import OwnUnits

MAX_NESTING = 10
_WORDS = ("check", "limit", "require", "compare", "note", "unchecked", "unconfirmed", "input", "use", "brief", "hide")
# These begin a statement only before a name, since a project may have a function that is called so.
_WORDS_BEFORE_NAME = ("warn", "option", "output")
_CLAUSE = re.compile(r"(?:^|\s)\[([^\[\]@][^\[\]]*)\]$")


def parse_block(
    rows: Sequence[Source], own_units: OwnUnits = (), *, has_stars: bool = False
) -> tuple[tuple[Statement, ...], list[InputError]]:
    """The statements that parse, and an error for each that does not."""
    errors: list[InputError] = []
    return _statements(list(read_lines(rows, own_units, has_stars=has_stars)), errors, 0), errors


def parse_formula(place: Source, own_units: OwnUnits = ()) -> tuple[Expr, syntax.ResultFormat]:
    """One expression with its `->`, from the column of `place` to the end of its text."""
    line = next(read_lines([place], own_units), None)
    if line is None:
        raise InputError("expected a value here", place)
    tokens = _tokens(line)
    formula = parse_expression(tokens), parse_shown(tokens)
    tokens.end()
    return formula


def _tokens(line: LogicalLine) -> Tokens:
    if line.error:
        raise line.error
    return Tokens(line.tokens, line.own_units)


def _statements(lines: list[LogicalLine], errors: list[InputError], depth: int) -> tuple[Statement, ...]:
    statements: list[Statement] = []
    previous: LogicalLine | None = None
    position = 0
    while position < len(lines) and len(errors) < MAX_ERRORS:
        line, end = lines[position], position + 1
        if _opens_body(line) or line.error:
            while end < len(lines) and lines[end].indent > line.indent:
                end += 1
        body, position = lines[position + 1 : end], end
        try:
            if line.error is None and line.tokens[0].text in ("elif", "else") and line.tokens[0].kind == "name":
                statements[-1:] = _continue_if(statements[-1:], previous, line, body, errors, depth)
            else:
                statements.append(_statement(line, body, errors, depth))
        except InputError as error:
            errors.append(error)
        previous = line
    return tuple(statements)


def _opens_body(line: LogicalLine) -> bool:
    return bool(line.tokens) and (line.tokens[0].text in ("if", "elif", "else") or line.tokens[-2:][0].text == ":")


def _statement(line: LogicalLine, body: list[LogicalLine], errors: list[InputError], depth: int) -> Statement:
    tokens, source, remark = _tokens(line), line.source, _remark(line)
    display: Display = "full"
    if _word(tokens) in ("brief", "hide"):
        display = "brief" if tokens.next().text == "brief" else "hide"
    if tokens.accept("if"):
        return syntax.If(source, (_arm(tokens, parse_expression(tokens), line, body, errors, depth),), display)
    word = _word(tokens)
    if not word:
        return _unnamed(tokens, line, display) or _assignment(tokens, line, display)
    tokens.next()
    if word == "use":
        return _use(tokens, line, body, display, errors, depth)
    if display != "full" and (display, word) != ("hide", "option"):
        raise InputError(f"a {word} line cannot be made {'brief' if display == 'brief' else 'hidden'}", source)
    statement: Statement
    if word in ("check", "limit"):
        name = tokens.take("name", "the check's name")
        tokens.expect(":", "write: check shear: V_u <= phiV_n")
        statement = syntax.CheckLine(name.source, remark, name.text, parse_expression(tokens), word == "limit")
    elif word == "require":
        statement = syntax.Require(source, remark, parse_expression(tokens))
    elif word == "compare":
        statement = _compare(tokens, source, remark)
    elif word in ("input", "option"):
        statement = replace(_input(tokens, remark), explicit=word == "option", hidden=display == "hide")
    elif word == "warn":
        statement = _warn(tokens, remark)
    elif word == "output":
        statement = syntax.Output(source, () if tokens.accept("none") else _names(tokens, "a value's name"))
    elif word == "editions":
        statement = _editions(tokens, source)
    else:
        text = tokens.take("text", "a text in double quotes")
        statement = syntax.TextLine(text.source, word, text.text)
    tokens.end()
    return statement


def _word(tokens: Tokens) -> str:
    """The word that begins a statement. These are not reserved, so `check = 2` assigns."""
    first = tokens.peek()
    if tokens.sees("editions") and tokens.peek(1).kind in ("text", "name", "end"):
        return first.text
    if first.kind == "name" and first.text in _WORDS_BEFORE_NAME:
        return first.text if tokens.peek(1).kind == "name" or tokens.sees("none", 1) else ""
    return first.text if first.kind == "name" and first.text in _WORDS and not tokens.sees("=", 1) else ""


def _remark(line: LogicalLine) -> Remark:
    if clause := _CLAUSE.search(line.comment):
        return Remark(line.comment[: clause.start()].strip(), clause[1].strip())
    return Remark(line.comment)


def _unnamed(tokens: Tokens, line: LogicalLine, display: Display) -> syntax.Assign | None:
    """A formula with no name before it. None for a line that is, or was more likely meant as, something else."""
    if tokens.sees("=", 1) or display != "full":
        return None
    if tokens.sees("+") or tokens.sees("-"):
        hint = "to continue the line before, put its formula in brackets"
        raise InputError("a line cannot begin with a sign", line.source, hint)
    trial = _tokens(line)
    try:
        expr, shown = parse_expression(trial), parse_shown(trial)
        trial.end()
    except InputError:
        if tokens.peek(1).kind in ("op", "shown") and not any(one.text in ("=", ":") for one in line.tokens):
            raise
        return None
    if isinstance(expr, syntax.Comparison | syntax.Constant) or (isinstance(expr, syntax.Number) and not shown.units):
        return None
    return syntax.Assign(expr.source, _remark(line), "", expr, shown, display)


def _assignment(tokens: Tokens, line: LogicalLine, display: Display) -> syntax.Assign:
    name = tokens.take("name", "a name to assign")
    parameters: tuple[str, ...] | None = None
    if tokens.accept("("):
        parameters = _names(tokens, "a parameter's name")
        tokens.expect(")")
        if len(set(parameters)) < len(parameters):
            raise InputError(f"{name.text} has two parameters of one name", name.source)
    if tokens.sees("."):
        raise InputError("a line assigns only to a plain name of its own scope", name.source, "use --set for an input")
    if not tokens.accept("="):
        hint = did_you_mean(name.text, _WORDS) if tokens.peek().kind in ("name", "text", "sheet") else ""
        message = f'expected "=" after {name.text}'
        raise InputError(message, tokens.peek().source, hint or "a line is name = formula, or check name: condition")
    expr, shown = parse_expression(tokens), replace(parse_shown(tokens), symbol=name.text)
    tokens.end()
    return syntax.Assign(name.source, _remark(line), name.text, expr, shown, display, parameters)


def _names(tokens: Tokens, what: str) -> tuple[str, ...]:
    names = [tokens.take("name", what).text]
    while tokens.accept(","):
        names.append(tokens.take("name", what).text)
    return tuple(names)


def _editions(tokens: Tokens, source: Source) -> syntax.Editions:
    names: list[syntax.Constant] = []
    while not names or tokens.accept(","):
        name = tokens.take("text", 'an edition in double quotes, such as "ACI 318-19"')
        names.append(syntax.Constant(name.source, name.text))
    return syntax.Editions(source, tuple(names))


def _warn(tokens: Tokens, remark: Remark) -> syntax.Warn:
    name = tokens.take("name", "the warning's name")
    example = "write: warn tall if h > 20 ft  # The wall is unusually tall"
    tokens.expect("if", example)
    if not remark.description:
        raise InputError("a warning needs its message as a comment", name.source, example)
    return syntax.Warn(name.source, remark, name.text, parse_expression(tokens))


def _compare(tokens: Tokens, source: Source, remark: Remark) -> syntax.Compare:
    computed = parse_expression(tokens)
    tokens.expect("with", "write: compare V_n with 491 kip")
    published = parse_expression(tokens)
    within = parse_expression(tokens) if tokens.accept("within") else None
    reason = tokens.take("text", "a reason in double quotes").text if tokens.accept("because") else ""
    return syntax.Compare(source, remark, computed, published, within, reason)


def _input(tokens: Tokens, remark: Remark) -> syntax.Input:
    name = tokens.take("name", "the input's name")
    tokens.expect(":", "write: input h: length where h > 0")
    kind = tokens.take("name", "a kind, such as length")
    if kind.text not in KIND_NAMES:
        hint = did_you_mean(kind.text, KIND_NAMES) or f"the kinds are {', '.join(KIND_NAMES)}"
        raise InputError(f"{kind.text} is not a kind of input", kind.source, hint)
    vector = tokens.accept("[")
    if vector:
        tokens.expect("]")
    default = parse_expression(tokens) if tokens.accept("=") else None
    where = parse_expression(tokens) if tokens.accept("where") else None
    return syntax.Input(name.source, remark, name.text, Kind(kind.text, vector), default, where)


def _use(
    tokens: Tokens, line: LogicalLine, body: list[LogicalLine], display: Display, errors: list[InputError], depth: int
) -> syntax.Use:
    sheet = tokens.take("sheet", "a sheet's name")
    if inline := tokens.sees(":") or tokens.peek().kind == "end":
        tag = sheet.text.rpartition("/")[2].removesuffix(".md")
    else:
        tokens.expect("as", "write: use aci318/confinement as hoops:")
        tag = tokens.take("name", "a name for the sheet's values").text
    table = parse_expression(tokens) if tokens.accept("for") else None
    keys = _names(tokens, "a column's name") if table and tokens.accept("by") else ()
    fallback = tokens.take("text", "a sheet's name in quotes").text if table and tokens.accept("else") else ""
    tokens.accept(":")
    tokens.end()
    given = assignments(_statements(body, errors, depth + 1), "a sheet's input")
    return syntax.Use(sheet.source, _remark(line), sheet.text, tag, given, display, table, keys, inline, fallback)


def assignments(statements: Sequence[Statement], what: str) -> tuple[syntax.Assign, ...]:
    """The lines of a block that may hold nothing but `name = value`."""
    for statement in statements:
        if not isinstance(statement, syntax.Assign) or statement.parameters is not None or not statement.name:
            raise InputError(f"each line here gives {what}, as name = value", statement.source, "use another block")
    return tuple(statement for statement in statements if isinstance(statement, syntax.Assign))


def _arm(
    tokens: Tokens,
    condition: Expr | None,
    line: LogicalLine,
    body: list[LogicalLine],
    errors: list[InputError],
    depth: int,
) -> syntax.Arm:
    tokens.expect(":")
    tokens.end()
    if not body and not (condition is None and line.comment):  # such an `else` only says why no rule applies
        raise InputError("no indented line follows this condition", line.source)
    if depth >= MAX_NESTING:
        raise InputError(f"conditions are nested more than {MAX_NESTING} deep", line.source)
    return syntax.Arm(line.source, _remark(line), condition, _statements(body, errors, depth + 1))


def _continue_if(
    last: list[Statement],
    previous: LogicalLine | None,
    line: LogicalLine,
    body: list[LogicalLine],
    errors: list[InputError],
    depth: int,
) -> list[Statement]:
    tokens = _tokens(line)
    word = tokens.next().text
    start = last[0] if last else None
    if not isinstance(start, syntax.If) or start.arms[-1].condition is None or previous is None:
        if errors:
            return last  # its `if` did not parse
        raise InputError(f"this {word} has no if before it", line.source)
    if previous.indent != line.indent:
        raise InputError(f"this {word} does not line up with its if", line.source)
    condition = parse_expression(tokens) if word == "elif" else None
    return [replace(start, arms=(*start.arms, _arm(tokens, condition, line, body, errors, depth)))]
