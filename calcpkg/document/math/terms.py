"""A part of a formula, and when it needs brackets."""

from dataclasses import dataclass

from calcpkg.document.math import builders as m
from calcpkg.document.math.nodes import Math, MathRow
from calcpkg.document.math.values import value_math
from calcpkg.language.expressions import ATOM, POWER, SIGN
from calcpkg.language.values import Value
from calcpkg.units.formats import NumberStyle
from calcpkg.units.quantity import Quantity


@dataclass(frozen=True)
class Term:
    """Typeset mathematics, and how tightly it holds together, which tells when it needs brackets."""

    math: Math
    binding: int = ATOM
    letters: bool = False  # it can follow another factor with no dot between
    closed: bool = False  # and such a factor can follow it
    open: bool = False  # it ends under a sign such as Σ, which would take in a factor that followed

    def within(self, least: int) -> Math:
        return self.math if self.binding >= least else m.brackets(self.math)


def value_term(value: Value, style: NumberStyle, digits: int | None = None) -> Term:
    math = value_math(value, style, digits)
    if m.is_negative(math):
        return Term(math, SIGN)
    return Term(math, POWER if isinstance(value, Quantity) and len(math.children) > 1 else ATOM)


def unsigned(term: Term, least: int) -> Math:
    """As an operand after an operator, where a leading minus needs brackets: 5 − (−3)."""
    return m.brackets(term.math) if isinstance(term.math, MathRow) and m.is_negative(term.math) else term.within(least)
