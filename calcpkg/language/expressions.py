"""Parses expressions, by precedence climbing."""

from calcpkg.errors import InputError, Source
from calcpkg.language import syntax
from calcpkg.language.commas import Comma, doubtful_comma
from calcpkg.language.lexer import KEYWORDS, Token
from calcpkg.language.syntax import Expr
from calcpkg.units.registry import UNIT_NAMES, OwnUnits, parse_unit, unit_hint

MAX_DEPTH = 80
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=", "in", "not in")
CHOICE, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM = range(10)
PRECEDENCE = {"or": OR, "and": AND, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}
_AFTER_OPERAND = (".", "[", "(")
_CONSTANTS = {"true": True, "false": False, "none": None}


class Tokens:
    """A cursor over one statement."""

    def __init__(self, tokens: list[Token], own_units: OwnUnits = ()) -> None:
        self.own_units = own_units
        self._tokens = tokens
        self._position = 0

    def peek(self, ahead: int = 0) -> Token:
        try:
            return self._tokens[self._position + ahead]
        except IndexError:
            return self._tokens[-1]

    def __len__(self) -> int:
        return len(self._tokens)

    def next(self) -> Token:
        token = self.peek()
        self._position += 1
        return token

    def sees(self, text: str, ahead: int = 0) -> bool:
        token = self.peek(ahead)
        return token.text == text and token.kind in ("op", "name")

    def accept(self, text: str) -> bool:
        seen = self.sees(text)
        self._position += seen
        return seen

    def expect(self, text: str, hint: str = "") -> None:
        if not self.accept(text):
            raise self.unexpected(f'"{text}"', hint)

    def take(self, kind: str, wanted: str) -> Token:
        if self.peek().kind != kind or (kind == "name" and self.peek().text in KEYWORDS):
            raise self.unexpected(wanted)
        return self.next()

    def end(self) -> None:
        if self.peek().kind != "end":
            raise self.unexpected("an operator or the end of the line")

    def unexpected(self, wanted: str, hint: str = "") -> InputError:
        token = self.peek()
        found = {"end": "the end of the line", "shown": "->"}.get(token.kind, f'"{token.text[:40]}"')
        return InputError(f"expected {wanted}, but found {found}", token.source, self._advice() or hint)

    def _advice(self) -> str:
        token, before = self.peek(), self._tokens[min(self._position, len(self._tokens)) - 1]
        if not self._position:
            return ""
        if before.reading and token.kind == "name" and token.text not in KEYWORDS:
            if before.reading.value.unit and token.text in UNIT_NAMES:
                return f"a unit has no spaces in it: write {before.text}-{token.text}"
            unit = "" if before.reading.value.unit else unit_hint(token.text)
            product = f"to multiply, write {before.text} * {token.text}"
            return f"{token.text} is not a unit; {f'{unit}; ' if unit else ''}{product}".replace("?;", "? Or,")
        if token.kind == "name" and token.text in UNIT_NAMES and before.text not in "=+-*/(,":
            return f"a unit stands only after a number: write * 1 {token.text}, or -> {token.text}"
        if token.text == "," and before.reading and self.peek(1).reading:
            return "write numbers with a decimal point and no thousands separator"
        if token.text == "=":
            return "to compare, write =="
        return "to multiply, write *" if token.text == "(" or token.kind == "number" else ""

    def span(self, first: Source) -> Source:
        """From `first` to the last token taken."""
        last = self._tokens[self._position - 1].source
        if last.line != first.line:
            return first
        return Source(first.file, first.line, first.column, last.column + last.length - first.column, first.text)


def parse_expression(tokens: Tokens) -> Expr:
    expr = _expression(tokens, CHOICE, 0)
    if len(tokens) < MAX_DEPTH:
        return expr
    level = [expr]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in syntax.children(node)]
        if not level:
            return expr
    raise _too_deep(expr.source)


def _too_deep(source: Source) -> InputError:
    return InputError(f"this formula is more than {MAX_DEPTH} operations deep", source, "split it into several lines")


def _expression(tokens: Tokens, least: int, depth: int) -> Expr:
    token = tokens.peek()
    first = token.source
    if depth > MAX_DEPTH:
        raise _too_deep(first)
    is_name = token.kind == "name" and token.text not in KEYWORDS and tokens.peek(1).text not in _AFTER_OPERAND
    left = syntax.Name(first, tokens.next().text) if is_name else _operand(tokens, least, depth + 1)
    while True:
        token = tokens.peek()
        if token.text in ("", ",", ")"):  # as most expressions end
            return left
        precedence = PRECEDENCE.get(token.text, -1) if token.kind in ("op", "name") else -1
        if precedence >= least:
            tokens.next()
            right = _expression(tokens, SIGN if token.text == "^" else precedence + 1, depth + 1)
            left = syntax.Binary(tokens.span(first), token.text, left, right)
        elif least <= COMPARISON and _comparison_ahead(tokens):
            ops, operands = [], [left]
            while op := _comparison_ahead(tokens):
                for _ in op.split():
                    tokens.next()
                ops.append(op)
                operands.append(_expression(tokens, SUM, depth + 1))
            left = syntax.Comparison(tokens.span(first), tuple(ops), tuple(operands))
        elif least == CHOICE and tokens.accept("if"):
            condition = _expression(tokens, OR, depth + 1)
            tokens.expect("else", "write: a if condition else b")
            otherwise = _expression(tokens, CHOICE, depth + 1)
            left = syntax.Choice(tokens.span(first), left, condition, otherwise)
        else:
            return left


def _comparison_ahead(tokens: Tokens) -> str:
    token = tokens.peek()
    if token.text not in COMPARISONS:
        return "not in" if tokens.sees("not") and tokens.sees("in", 1) else ""
    if tokens.sees("in") and (tokens.peek(1).kind in ("end", "shown") or tokens.peek(1).text in PRECEDENCE):
        return ""  # meant as inches, and `unexpected` says so
    return token.text if tokens.sees(token.text) else ""


def _operand(tokens: Tokens, least: int, depth: int) -> Expr:
    _, word, first, _ = tokens.peek()
    if word == "not" and least <= NOT and tokens.accept("not"):
        operand = _expression(tokens, NOT, depth)
        return syntax.Unary(tokens.span(first), "not", operand)
    if word == "-" and tokens.accept("-"):
        operand = _expression(tokens, SIGN, depth)
        return syntax.Unary(tokens.span(first), "-", operand)
    if word == "+" and tokens.accept("+"):
        return _expression(tokens, SIGN, depth)
    expr = _atom(tokens, depth)
    while tokens.peek().text in _AFTER_OPERAND and not isinstance(expr, syntax.Number):
        if tokens.accept("."):
            name = tokens.next() if tokens.peek().kind == "name" else tokens.take("name", "a name after the dot")
            expr = syntax.Field(tokens.span(first), expr, name.text)
        elif tokens.accept("["):
            index = _expression(tokens, CHOICE, depth)
            if is_column := tokens.accept(","):
                expr, index = syntax.Index(tokens.span(first), expr, index), _expression(tokens, CHOICE, depth)
            tokens.expect("]")
            expr = syntax.Index(tokens.span(first), expr, index, is_column)
        elif isinstance(expr, syntax.Name | syntax.Field) and tokens.accept("("):
            args, named, comma = _arguments(tokens, expr.name, depth)
            expr = syntax.Call(tokens.span(first), expr, args, named, comma)
        else:
            break
    return expr


def _atom(tokens: Tokens, depth: int) -> Expr:
    token = tokens.peek()
    if token.reading:
        return syntax.Number(tokens.next().source, token.reading)
    if token.kind == "text":
        return syntax.Constant(tokens.next().source, token.text)
    if token.kind == "bar":
        return syntax.BarSize(tokens.next().source, token.text)
    if token.kind == "name" and token.text in KEYWORDS and token.text.lower() in _CONSTANTS:
        return syntax.Constant(tokens.next().source, _CONSTANTS[token.text.lower()])
    if token.kind == "name" and token.text not in KEYWORDS:
        return syntax.Name(tokens.next().source, token.text)
    if tokens.accept("("):
        expr = _expression(tokens, CHOICE, depth)
        tokens.expect(")")
        return expr
    if tokens.accept("["):
        items, named, comma = _arguments(tokens, "", depth)
        if named:
            raise InputError("a list holds values without names", named[0][1].source)
        return syntax.ListOf(tokens.span(token.source), items, comma)
    raise tokens.unexpected("a value")


def _arguments(
    tokens: Tokens, function: str, depth: int
) -> tuple[tuple[Expr, ...], tuple[tuple[str, Expr], ...], Source | None]:
    """Those of a call, or without a `function` the items of a list; and a comma that may be a decimal mark."""
    closing = ")" if function else "]"
    commas: list[Comma] = []
    args: list[Expr] = []
    named: dict[str, Expr] = {}
    while not tokens.accept(closing):
        if tokens.peek().kind == "name" and tokens.sees("=", 1):
            name = tokens.next()
            tokens.next()
            if name.text in named:
                raise InputError(f"{name.text} is given twice", name.source)
            named[name.text] = _expression(tokens, CHOICE, depth)
        elif named:
            raise InputError("a value without a name cannot follow a named one", tokens.peek().source)
        else:
            args.append(_expression(tokens, CHOICE, depth))
        if not tokens.sees(closing):
            commas.append(Comma(tokens.peek(-1), tokens.peek(), tokens.peek(1)))
            tokens.expect(",")
    only_numbers = all(isinstance(arg, syntax.Number) or _is_negative_number(arg) for arg in args)
    return tuple(args), tuple(named.items()), doubtful_comma(commas, function, only_numbers=only_numbers)


def _is_negative_number(node: Expr) -> bool:
    return isinstance(node, syntax.Unary) and isinstance(node.operand, syntax.Number)


def parse_shown(tokens: Tokens) -> syntax.ResultFormat:
    """The units and figures after `->`, if there is one."""
    if tokens.peek().kind != "shown":
        return syntax.ResultFormat()
    token = tokens.next()
    units, _, last = token.text.rpartition(",")
    count, _, word = last.strip().partition(" ")
    digits = decimals = None
    if word.strip() in ("figures", "figure"):
        if count not in map(str, range(1, 16)):
            raise InputError("the number of figures is from 1 to 15", token.source)
        digits = int(count)
    elif word.strip() in ("decimals", "decimal"):
        if count not in map(str, range(13)):
            raise InputError("the number of decimals is from 0 to 12", token.source)
        decimals = int(count)
    elif not (units := token.text) or "," in units or units.count("|") > 1:
        raise InputError("expected a unit after ->", token.source, "write -> kip, or -> kip, 3 figures")
    try:
        found = tuple(parse_unit(unit, tokens.own_units) for unit in units.split("|")) if units else ()
    except InputError as error:
        raise error.at(token.source) from None
    return syntax.ResultFormat(found, digits, token.source, decimals=decimals)
