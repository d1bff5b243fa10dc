"""Calls Python functions with the language's values, checked against their annotations.

    @builtin(elementwise=("P",))
    def depth(section: Section, P: Forces, *, side: Literal["+y", "-y"] = "+y", context: Context) -> Quantity: ...

An annotation is a kind from `kinds`, `Quantity` (any dimension, vector or not), `Table`, `Record` or another object,
`Bar`, `str`, `bool`, `int`, `float`, a `Literal` of texts, `Sequence[str]`, `Value` or `Column` (unchecked), or a union
of those and None. `*args` and `**kwargs` work. A parameter named `context` is given the project's Context.
A function raises InputError without a source, and the caller adds the place.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from types import MappingProxyType, ModuleType, NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import numpy as np

from calcpkg.errors import InputError, Source, did_you_mean
from calcpkg.language.batch import is_batch, uniform
from calcpkg.language.context import Context
from calcpkg.language.kinds import Kind, conform
from calcpkg.language.syntax import Call, Expr
from calcpkg.language.values import ObjectValue, Value, cells, like
from calcpkg.structure.bars import Bar
from calcpkg.units.quantity import Quantity

SOLVERS = ("root", "integral", "minimize", "maximize")
SPECIAL_FORMS = ("given", "map", *SOLVERS)  # written like functions, but worked out by the evaluator itself

_MARK = "calcpkg_builtins"
_F = TypeVar("_F", bound=Callable[..., Any])
_PLAIN_KINDS = {
    Quantity: Kind("quantity", True),
    Bar: Kind("bar"),
    str: Kind("text"),
    bool: Kind("boolean"),
    int: Kind("integer"),
    float: Kind("number"),
}


@dataclass(frozen=True)
class Builtin:
    name: str
    function: Callable[..., Any]
    elementwise: tuple[str, ...] = ()
    batched: bool = False
    symbol: str = ""
    private: bool = False
    selects: bool = False


def builtin(
    name: str = "",
    *,
    elementwise: tuple[str, ...] = (),
    batched: bool = False,
    symbol: str = "",
    private: bool = False,
    selects: bool = False,
) -> Callable[[_F], _F]:
    """Marks a function of a module of `library` as callable from calculations.

    The first line of its docstring is its entry in the manual, unless it is `private` to the shipped sheets.
    The `elementwise` arguments arrive as 1-D vectors of one length, and the function returns a vector of that length;
    the caller restores their shape. That is how one call serves all the members of a schedule. A `batched` function
    takes the 2-D arrays of `batch` as they are. Any other argument is the same for all members in the call.
    `symbol` is a name to typeset in place of the function's own, such as "phiM_n".
    A function that `selects` is given its arguments unevaluated. It returns one of them, or the name of another
    built-in function to call with them, and that is evaluated and printed in place of the call.
    """

    def mark(function: _F) -> _F:
        entry = Builtin(name or function.__name__, function, elementwise, batched, symbol, private, selects)
        setattr(function, _MARK, (*getattr(function, _MARK, ()), entry))
        return function

    return mark


def builtins_of(*modules: ModuleType) -> Mapping[str, Builtin]:
    """The marked functions that the modules hold, at their top level or in a dict there, by name."""
    found: dict[str, Builtin] = {}
    for held in (held for module in modules for name, held in vars(module).items() if not name.startswith("__")):
        for function in filter(inspect.isfunction, held.values() if isinstance(held, dict) else [held]):
            for entry in getattr(function, _MARK, ()):
                if found.setdefault(entry.name, entry) is not entry:
                    raise ValueError(f"two built-in functions are named {entry.name}")
    return MappingProxyType(found)


def selected(entry: Builtin, call: Call, context: Context) -> Expr | str:
    """What a function that `selects` puts in place of its call."""
    parameters = [name for name in _signature(entry.function).parameters if name != "context"]
    named = dict(call.named)
    if len(call.args) > len(parameters) or set(named) != set(parameters[len(call.args) :]):
        raise InputError(f"{entry.name} takes {' and '.join(parameters)}")
    return entry.function(*call.args, **named, context=context)


def call_builtin(entry: Builtin, args: Sequence[Value], named: Mapping[str, Value], context: Context) -> Value:
    """Checks the arguments against the function's annotations, and calls it. See `builtin` for their shapes."""
    if entry.batched and not named and (annotations := _plain_annotations(entry.function, len(args))) is not None:
        checked = (
            _converted(one, kind, f"{name} of {entry.name}", context)
            for one, (name, kind) in zip(args, annotations, strict=True)
        )
        return _as_value(entry.function(*checked))
    bound = _bind(entry.function, entry.name, args, named, context, {}, entry.elementwise, entry.batched)
    given = {name: value for name in entry.elementwise if (value := bound.arguments.get(name)) is not None}
    if not given:
        return _as_value(entry.function(*bound.args, **bound.kwargs))
    shape = common_shape(list(given.values()))
    for name, value in given.items():
        bound.arguments[name] = like(value, np.broadcast_to(cells(value), shape).ravel())
    result = _as_value(entry.function(*bound.args, **bound.kwargs))
    return like(result, cells(result).reshape(shape))


def is_elementwise(entry: Builtin, argument: int | str) -> bool:
    """Of an argument given by position or by name."""
    names = dict(enumerate(_signature(entry.function).parameters))
    return (argument if isinstance(argument, str) else names.get(argument)) in entry.elementwise


def call_with(
    function: Callable[..., Any],
    name: str,
    options: Mapping[str, Value],
    context: Context,
    sources: Mapping[str, Source],
) -> Any:
    """Call a figure's or drawing's function with the options of its block. An error points at the option's line."""
    bound = _bind(function, name, (), options, context, sources, (), False)
    return function(*bound.args, **bound.kwargs)


def common_shape(values: Sequence[Value]) -> tuple[int, ...]:
    """The shape that element-by-element work on these gives. Vectors must be of one length."""
    shapes = {array.shape for value in values if isinstance(array := getattr(value, "si", value), np.ndarray)} - {()}
    if len(shapes) < 2:
        return shapes.pop() if shapes else ()
    lengths = {shape[-1] for shape in shapes if len(shape) == 1 or shape[-1] != 1}
    if len(lengths) > 1:
        raise InputError(f"these vectors differ in length: {' and '.join(map(str, sorted(lengths)))} values")
    return np.broadcast_shapes(*shapes)


@cache
def _signature(function: Callable[..., Any]) -> inspect.Signature:
    return inspect.signature(function)


@cache
def _offered(function: Callable[..., Any]) -> tuple[tuple[str, ...], bool]:
    """The names of the arguments that it takes, and whether it takes any other name too."""
    parameters = _signature(function).parameters
    offered = tuple(name for name, p in parameters.items() if name != "context" and p.kind != p.VAR_KEYWORD)
    return offered, any(p.kind == p.VAR_KEYWORD for p in parameters.values())


@lru_cache(maxsize=1024)
def _plain_annotations(function: Callable[..., Any], count: int) -> tuple[tuple[str, Any], ...] | None:
    """The name and annotation for each of so many arguments by position. None unless they are all that it needs."""
    signature = _signature(function)
    try:
        bound = signature.bind(*range(count))
    except TypeError:
        return None
    found: list[tuple[str, Any]] = []
    for name, given in bound.arguments.items():
        names = ["each argument"] * len(given) if isinstance(given, tuple) else [name]
        found += [(one, signature.parameters[name].annotation) for one in names]
    return None if "context" in signature.parameters else tuple(found)


def _bind(
    function: Callable[..., Any],
    title: str,
    args: Sequence[Value],
    named: Mapping[str, Value],
    context: Context,
    sources: Mapping[str, Source],
    elementwise: tuple[str, ...],
    batched: bool,
) -> inspect.BoundArguments:
    signature = _signature(function)
    parameters = signature.parameters
    offered, takes_any = _offered(function)
    for name in named:
        if name == "context" or not (takes_any or name in offered):
            hint = did_you_mean(name, offered) or f"it takes {', '.join(offered)}"
            raise InputError(f"{title} takes no {name}", sources.get(name), hint)
    try:
        bound = signature.bind(*args, **named, **({"context": context} if "context" in parameters else {}))
    except TypeError as error:
        raise InputError(f"{title}: {error}", hint=f"it takes {', '.join(offered)}") from None

    def checked(name: str, value: Value, annotation: Any) -> Any:
        if is_batch(value) and not batched and name not in elementwise:
            value = uniform(value)
        try:
            return _converted(value, annotation, f"{name} of {title}", context)
        except InputError as error:
            raise error.at(sources.get(name)) from None

    for name, value in bound.arguments.items():
        parameter = parameters[name]
        if parameter.kind == parameter.VAR_POSITIONAL:
            bound.arguments[name] = tuple(checked("each argument", one, parameter.annotation) for one in value)
        elif parameter.kind == parameter.VAR_KEYWORD:
            bound.arguments[name] = {key: checked(key, one, parameter.annotation) for key, one in value.items()}
        elif name != "context":
            bound.arguments[name] = checked(name, value, parameter.annotation)
    bound.apply_defaults()
    return bound


def _converted(value: Value, annotation: Any, name: str, context: Context) -> Any:
    if annotation is Quantity and type(value) is Quantity:
        return value
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return conform(value, arguments[1], name, context)
    if origin in (Union, UnionType):
        return _first_that_fits(value, arguments, name, context)
    if origin is Literal:
        if not isinstance(value, str) or value not in arguments:
            raise InputError(f"{name} must be one of " + ", ".join(f'"{choice}"' for choice in arguments))
        return value
    if origin is Sequence and arguments == (str,):
        empty = isinstance(value, Quantity) and not cells(value).size
        return () if empty else tuple(cells(conform(value, Kind("text", True), name, context)).flat)
    if isinstance(annotation, type) and issubclass(annotation, ObjectValue) and annotation is not ObjectValue:
        return conform(value, Kind(annotation.kind), name, context)
    if annotation in _PLAIN_KINDS:
        conformed = conform(value, _PLAIN_KINDS[annotation], name, context)
        return annotation(conformed.si) if annotation in (int, float) else conformed
    return value


def _first_that_fits(value: Value, choices: Sequence[Any], name: str, context: Context) -> Any:
    if value is None and NoneType in choices:
        return None
    errors = []
    for choice in choices:
        if choice is not NoneType:
            try:
                return _converted(value, choice, name, context)
            except InputError as error:
                errors.append(error)
    raise errors[0]


def _as_value(result: Any) -> Value:
    """Lets a function return plain Python and numpy numbers."""
    if type(result) is Quantity:
        return result
    if isinstance(result, bool | np.bool_):
        return bool(result)
    if isinstance(result, int | float | np.number):
        return Quantity(float(result))
    if isinstance(result, np.ndarray) and result.dtype.kind in "iuf":
        return Quantity(0.0).with_si(result)
    if isinstance(result, np.ndarray) and result.dtype.kind == "U":
        return result.astype(object)
    return result
