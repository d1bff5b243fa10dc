"""Roots, integrals and extremes of a project's function. A search that fails is an error, never its last trial."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from calcpkg.errors import InputError, Notice
from calcpkg.language.arithmetic import alike, multiply
from calcpkg.language.batch import uniform
from calcpkg.language.context import Context
from calcpkg.language.kinds import Kind, conform, is_bare_zero
from calcpkg.language.values import Value
from calcpkg.units.formats import format_quantity
from calcpkg.units.quantity import Quantity

_PANELS = 16  # that a range is cut into first, so that a short load or a second root is seen
_SAMPLES = 128  # of a function whose extreme is wanted
_PEAKS = 4  # the best of those, which are refined


@dataclass
class _Curve:
    """A project's function as one of plain floats, which is what scipy takes."""

    name: str
    function: Callable[[Quantity], Value]
    x: Quantity  # has the unit of the argument
    context: Context
    y: Quantity = field(default_factory=lambda: Quantity(0.0))  # has the unit of the result
    known: dict[float, float] = field(default_factory=dict)

    def __call__(self, x: float) -> float:
        if (x := float(x)) not in self.known:
            try:
                y = uniform(self.function(self.x.with_si(x)))
            except InputError as error:
                if type(error) is not InputError:  # a limit on the work
                    raise
                raise InputError(f"{error.message}, in {self.name}({self.place(x)})", hint=error.hint) from None
            y = conform(y, Kind("quantity"), f"the result of {self.name}", self.context)
            if y.dimension != self.y.dimension or is_bare_zero(self.y):
                self.y = alike((self.y, y), f"have {self.name} give").with_si(y.si or self.y.si)
            self.known[x] = float(y.si)
        return self.known[x]

    def place(self, x: float) -> str:
        return format_quantity(self.x.with_si(x), self.context.style)

    def value(self, x: float) -> str:
        return format_quantity(self.y.with_si(self(x)), self.context.style)


def run_solver(
    solver: str, name: str, function: Callable[[Quantity], Value], ends: tuple[Value, Value], context: Context
) -> Quantity:
    """What `root`, `integral`, `minimize` or `maximize` gives for the project's function `name` between two ends."""
    a, b = (conform(uniform(end), Kind("quantity"), f"each end of {solver}", context) for end in ends)
    curve = _Curve(name, function, alike((a, b), "span"), context)
    low, high = sorted((float(a.si), float(b.si)))
    if not np.isfinite(b.si - a.si):
        raise InputError(f"each end of {solver} needs a value")
    if solver == "integral":
        area = _integral(curve, low, high) * (1 if a.si <= b.si else -1)
        step = Quantity(1.0, curve.x.dimension, curve.x.unit if any(curve.x.dimension) else None)  # angles in radians
        return multiply(curve.y, step, 1).with_si(area + 0.0)
    if solver == "root":
        return curve.x.with_si(_root(curve, low, high))
    return curve.x.with_si(_extreme(curve, low, high, 1 if solver == "minimize" else -1))


def _root(f: _Curve, a: float, b: float) -> float:
    """Brent's method closes in on any change of sign. It is a root only if the function is far smaller there than
    a little to each side, which it is not at a pole or a jump."""
    from scipy.optimize import brentq

    def beside(x: float) -> float:
        step = 1e-3 * min(b - a, max(abs(x), 1e-6 * (b - a)))
        return min(abs(f(side)) for side in (x - step, x + step) if a <= side <= b)

    places = sorted(set(np.linspace(a, b, _PANELS + 1).tolist()))
    signed = [x for x in places if f(x)]
    crossings = [(left, right) for left, right in pairwise(signed) if (f(left) > 0) != (f(right) > 0)]
    end = min(a, b, key=lambda x: abs(f(x)))
    if f(a) and f(b) and (f(a) > 0) != (f(b) > 0):
        left, right = crossings[0]
        x, outcome = brentq(f, left, right, xtol=1e-18 * (b - a) + 1e-300, maxiter=300, full_output=True, disp=False)
        if not outcome.converged:
            raise InputError(f"the search for a root of {f.name} does not converge", hint="narrow the range")
        if abs(f(x)) > 1e-3 * beside(x):
            message = f"{f.name} changes sign at {f.place(x)} without passing through zero: it has a pole or a jump"
            raise InputError(message, hint="choose a range on one side of that place")
    elif abs(f(end)) <= 1e-9 * beside(end):  # zero but for round-off
        x, crossings = end, [(end, end), *crossings]
    else:
        message = f"{f.name} does not change sign: it is {f.value(a)} at {f.place(a)}, and {f.value(b)} at {f.place(b)}"
        within = " and ".join(map(f.place, crossings[0])) if crossings else ""
        raise InputError(message, hint=f"it does between {within}" if within else "give a range that holds the root")
    if len(crossings) > 1 or len(places) - len(signed) > 1:
        message = f"{f.name} may have more than one root in this range; narrow it to the root that is meant"
        f.context.notices.append(Notice(message, None, "several_roots"))
    return float(x)


def _integral(f: _Curve, a: float, b: float) -> float:
    """Adaptive Gauss-Kronrod quadrature. The two sides of a pole could cancel, so the size of a function that
    changes sign must have an integral too."""
    from scipy.integrate import quad

    if a == b:
        return 0 * f(a)
    edges = np.linspace(a, b, _PANELS + 1)
    scale = (b - a) * float(np.median([abs(f(x)) for x in (edges[:-1] + edges[1:]) / 2]))

    def area(function: Callable[[float], float], tolerance: float) -> float:
        found, error, _, *trouble = quad(
            function, a, b, points=edges[1:-1], epsabs=tolerance * scale, epsrel=tolerance, limit=400, full_output=True
        )
        # Jumps can keep it from the accuracy that is asked for, which is far more than is needed.
        if not np.isfinite(found) or (trouble and error > 1e-6 * max(scale, abs(found))):
            raise _no_integral(f)
        return float(found)

    total, values = area(f, 1e-10), list(f.known.values())
    size = area(lambda x: abs(f(x)), 1e-5) if min(values) < 0 < max(values) else total * np.sign(sum(values))
    if size < (1 - 1e-3) * abs(total) or _grows_as_a_pole(f, a, b):
        raise _no_integral(f)
    return total if abs(total) > 1e-13 * size else 0.0


def _grows_as_a_pole(f: _Curve, a: float, b: float) -> bool:
    """Quadrature can extrapolate to a finite number beside a pole. There, height times distance does not fall."""
    peak = max(f.known, key=lambda x: abs(f(x)))
    gap = min(abs(x - peak) for x in f.known if x != peak)
    near, far = 30 * gap, 3000 * gap
    sides = [side for side in (-1, 1) if a < peak + side * far < b and far < 0.1 * (b - a)]
    return any(abs(f(peak + side * near)) * near > 0.8 * abs(f(peak + side * far)) * far > 0 for side in sides) and all(
        abs(f(peak)) > 10 * abs(f(peak + side * near)) for side in sides
    )


def _no_integral(f: _Curve) -> InputError:
    peak = max(f.known, key=lambda x: abs(f(x)))
    hint = f"it is largest near {f.place(peak)}; if it has no pole there, add up the integrals of shorter ranges"
    return InputError(f"the integral of {f.name} does not converge", hint=hint)


def _extreme(f: _Curve, a: float, b: float, sign: int) -> float:
    """Where `sign` times the function is least. The whole range is sampled, since the nearest dip need not be the
    deepest, and the best dips are refined by Brent's method. Of equal ones the first is taken."""
    xs = np.linspace(a, b, _SAMPLES + 1)
    ys = np.array([sign * f(x) for x in xs])
    padded = np.concatenate(([np.inf], ys, [np.inf]))
    dips = np.flatnonzero((ys < padded[:-2]) & (ys <= padded[2:])).tolist()
    best = a
    for dip in sorted(sorted(dips, key=lambda n: ys[n])[:_PEAKS]) if a < b else ():
        for x in (xs[dip], _refined(f, sign, xs[max(dip - 1, 0)], xs[min(dip + 1, _SAMPLES)])):
            best = float(x) if sign * (f(x) - f(best)) < -1e-13 * abs(f(best)) else best
    steps = [step for step in (a - b, b - a) if a <= best + 1e-2 * step <= b]
    rises = [(f(best), f(best + 1e-5 * step), f(best + 1e-2 * step)) for step in steps]
    if a < best < b and all(abs(at - near) > 0.5 * abs(near - far) + 1e-7 * abs(at) for at, near, far in rises):
        message = f"{f.name} has no {'minimum' if sign > 0 else 'maximum'}: it has a pole at {f.place(best)}"
        raise InputError(message, hint="choose a range on one side of that place")
    return best


def _refined(f: _Curve, sign: int, left: float, right: float) -> float:
    from scipy.optimize import minimize_scalar

    def at(share: float) -> float:
        return left + share * (right - left)

    found = minimize_scalar(lambda share: sign * f(at(share)), bounds=(0, 1), options={"xatol": 1e-9})
    if not found.success:
        raise InputError(f"the search for an extreme of {f.name} does not converge", hint="narrow the range")
    return at(float(found.x))
