"""The syntax tree. The same tree is evaluated and typeset."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from operator import attrgetter
from types import MappingProxyType
from typing import Any, Literal, TypeAlias

from calcpkg.errors import Source
from calcpkg.language.kinds import Kind
from calcpkg.units.literals import ParsedLiteral
from calcpkg.units.registry import Unit


@dataclass(frozen=True, slots=True)
class Number:
    source: Source
    reading: ParsedLiteral


@dataclass(frozen=True, slots=True)
class Constant:
    source: Source
    value: str | bool | None


@dataclass(frozen=True, slots=True)
class BarSize:
    source: Source
    text: str


@dataclass(frozen=True, slots=True)
class Name:
    source: Source
    name: str


@dataclass(frozen=True, slots=True)
class Field:
    source: Source
    base: "Expr"
    name: str


@dataclass(frozen=True, slots=True)
class Index:
    source: Source
    base: "Expr"
    index: "Expr"
    is_column: bool = False  # the second position of Z[1, 2], which is read as Z[1][2]


@dataclass(frozen=True, slots=True)
class Call:
    source: Source
    function: "Name | Field"
    args: tuple["Expr", ...]
    named: tuple[tuple[str, "Expr"], ...] = ()
    doubtful_comma: Source | None = None  # one that may be meant as a decimal mark


@dataclass(frozen=True, slots=True)
class Unary:
    source: Source
    op: str  # - not
    operand: "Expr"


@dataclass(frozen=True, slots=True)
class Binary:
    source: Source
    op: str  # + - * / ^ and or
    left: "Expr"
    right: "Expr"


@dataclass(frozen=True, slots=True)
class Comparison:
    source: Source
    ops: tuple[str, ...]  # < <= > >= == != in, "not in"
    operands: tuple["Expr", ...]


@dataclass(frozen=True, slots=True)
class Choice:
    source: Source
    then: "Expr"
    condition: "Expr"
    otherwise: "Expr"


@dataclass(frozen=True, slots=True)
class ListOf:
    source: Source
    items: tuple["Expr", ...]
    doubtful_comma: Source | None = None


Expr: TypeAlias = (
    Number | Constant | BarSize | Name | Field | Index | Call | Unary | Binary | Comparison | Choice | ListOf
)
Display: TypeAlias = Literal["full", "brief", "hide"]


@dataclass(frozen=True, slots=True)
class Remark:
    """A line's comment: its description, as inline Markdown, and the clause in brackets at its end."""

    description: str = ""
    clause: str = ""


NO_REMARK = Remark()


@dataclass(frozen=True, slots=True)
class ResultFormat:
    """What follows `->`."""

    units: tuple[Unit, ...] = ()  # one, or the US and the SI one
    digits: int | None = None
    source: Source | None = None
    symbol: str = ""  # the name that the line assigns, which can tell a moment per width from a force
    decimals: int | None = None


@dataclass(frozen=True, slots=True)
class Assign:
    source: Source
    remark: Remark
    name: str  # empty for a result that is only printed
    expr: Expr
    shown: ResultFormat
    display: Display
    parameters: tuple[str, ...] | None = None  # a function has them


@dataclass(frozen=True, slots=True)
class CheckLine:
    source: Source
    remark: Remark
    name: str
    expr: Expr
    detailing: bool  # written `limit`


@dataclass(frozen=True, slots=True)
class Require:
    source: Source
    remark: Remark
    expr: Expr


@dataclass(frozen=True, slots=True)
class Warn:
    source: Source
    remark: Remark  # the message, which may have {{ }} in it
    name: str
    expr: Expr


@dataclass(frozen=True, slots=True)
class Output:
    source: Source
    names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Editions:
    """The editions that a sheet is written for."""

    source: Source
    names: tuple[Constant, ...]


@dataclass(frozen=True, slots=True)
class Compare:
    source: Source
    remark: Remark
    computed: Expr
    published: Expr
    within: Expr | None
    reason: str


@dataclass(frozen=True, slots=True)
class TextLine:
    source: Source
    word: str  # note, unchecked or unconfirmed
    text: str


@dataclass(frozen=True, slots=True)
class Input:
    source: Source
    remark: Remark
    name: str
    kind: Kind
    default: Expr | None
    where: Expr | None
    explicit: bool = False  # written `option`: it is not taken from a value that happens to have its name
    hidden: bool = False  # an option that is listed only where a user gives it


@dataclass(frozen=True, slots=True)
class Arm:
    source: Source
    remark: Remark
    condition: Expr | None  # None for `else`
    body: tuple["Statement", ...]


@dataclass(frozen=True, slots=True)
class If:
    source: Source
    arms: tuple[Arm, ...]
    display: Display


@dataclass(frozen=True, slots=True)
class Use:
    """Runs a sheet: a block's header with its lines, or a statement with its indented lines."""

    source: Source
    remark: Remark
    sheet: str
    tag: str
    given: tuple[Assign, ...]
    display: Display
    table: Expr | None = None
    keys: tuple[str, ...] = ()
    inline: bool = False  # written without a tag: its checks, warnings and outputs take the caller's name
    fallback: str = ""  # the sheet to run, with the input `reason`, for a member of the table that `sheet` refuses


Statement: TypeAlias = Assign | CheckLine | Require | Warn | Output | Editions | Compare | TextLine | Input | If | Use


def children(expr: Expr) -> tuple[Expr, ...]:
    """The sub-expressions of `expr`, in the order that a Trace keeps them."""
    parts = _CHILDREN.get(type(expr))
    return parts(expr) if parts else ()


_CHILDREN: Mapping[type, Callable[[Any], tuple[Expr, ...]]] = MappingProxyType(
    {
        Field: lambda expr: (expr.base,),
        Index: attrgetter("base", "index"),
        Call: lambda expr: (*expr.args, *(value for _, value in expr.named)) if expr.named else expr.args,
        Unary: lambda expr: (expr.operand,),
        Binary: attrgetter("left", "right"),
        Comparison: attrgetter("operands"),
        Choice: attrgetter("then", "condition", "otherwise"),
        ListOf: attrgetter("items"),
    }
)
