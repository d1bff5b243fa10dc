"""Gives a formula the project's words and separators."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import TypeVar

from calcpkg.document.math.nodes import Math, MathToken, Numeral, Operator, Words
from calcpkg.units.formats import NumberStyle

_KEYS = {word: f"math.{word.split()[-1]}" for word in ("and", "or", "not", "if", "otherwise", "since", "← applies")}

_Node = TypeVar("_Node")


def localized(style: NumberStyle, make: Callable[[NumberStyle], tuple[Math, ...]]) -> tuple[Math, ...]:
    """What `make` builds. It works with a point and a comma, so that typed and computed numbers change alike."""
    if style.decimal == "." and style.thousands is None:
        return _changed(make(style), replace(style, thousands=",")) if style.say.texts else make(style)
    return _changed(make(replace(style, decimal=".", thousands=",")), style)


def _changed(node: _Node, style: NumberStyle) -> _Node:
    changed: object = node
    if isinstance(node, MathToken):
        changed = replace(node, text=_text(node, style))
    elif isinstance(node, tuple):
        changed = tuple(_changed(one, style) for one in node)
    elif is_dataclass(node) and not isinstance(node, type):
        changed = replace(node, **{one.name: _changed(getattr(node, one.name), style) for one in fields(node)})
    assert isinstance(changed, type(node))
    return changed


def _text(token: MathToken, style: NumberStyle) -> str:
    match token:
        case Numeral(text):
            return style.grouped(text)
        case Operator(",") if style.decimal == ",":
            return ";"
        case Words(text) if text in _KEYS:
            return style.say(_KEYS[text])
    return token.text
