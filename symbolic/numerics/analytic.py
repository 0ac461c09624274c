"""A real function continued to complex balls, which is what bounds the error of a quadrature rule."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul, neg, truediv
from typing import Any

from flint import acb

from symbolic.language.terms import Term
from symbolic.numerics.evaluator import CONNECTIVES, Evaluator
from symbolic.numerics.programs import Program

_NAN = acb("nan")


def analytic_function(term: Term, name: str, at: Evaluator) -> Callable[[acb], acb]:
    """The value is finite only if the term is analytic on the whole ball."""
    program = Program(term, [name], at, acb, _semantics)

    def function(z: acb) -> acb:
        value = program(z)
        return _NAN if value is None else value

    return function


def _checked(function: Callable[..., acb]) -> Callable[..., acb | None]:
    """A bounded function of an infinite ball could come out finite, and hide a singularity."""
    return lambda *args: function(*args) if all(arg.is_finite() for arg in args) else None


def _whole_power(z: acb, power: int) -> acb:
    return z**power if power >= 0 else 1 / z**-power


def _power(z: acb, w: acb) -> acb:
    if w.is_exact() and w.imag.is_zero() and (whole := w.real.unique_fmpz()) is not None:
        return _whole_power(z, int(whole))
    return (w * z.log(analytic=True)).exp()


def _within_unit(name: str) -> Callable[[acb], acb]:
    return lambda z: getattr(z, name)() if abs(z.real) < 1 else _NAN


def _comparison(relation: str) -> Callable[[acb, acb], bool | None]:
    def step(left: acb, right: acb) -> bool | None:
        gap = (left - right).real
        return (
            relation in ("<", "<=", "!=") if gap < 0 else relation in (">", ">=", "!=") if gap > 0 else None
        )

    return step


_STEPS: dict[str, Callable[..., acb]] = {
    "/": truediv,
    "^": _power,
    "sqrt": lambda z: z.sqrt(analytic=True),
    "log": lambda z: z.log(analytic=True),
    "abs": lambda z: z.real_abs(analytic=True),
    "floor": lambda z: z.real_floor(analytic=True),
    "ceil": lambda z: z.real_ceil(analytic=True),
    "min": lambda *parts: reduce(lambda a, b: a.real_min(b, analytic=True), parts),
    "max": lambda *parts: reduce(lambda a, b: a.real_max(b, analytic=True), parts),
    "atan": lambda z: z.atan() if abs(z.imag) < 1 or abs(z.real) > 0 else _NAN,
    "Gamma": acb.gamma,
    **{name: _within_unit(name) for name in ("asin", "acos")},
    **{name: getattr(acb, name) for name in ("exp", "erf", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_OTHERS: dict[str, Callable[..., Any]] = {
    "+": lambda *parts: reduce(add, parts),
    "*": lambda *factors: reduce(mul, factors),
    "-": neg,
    "if": lambda condition, then, otherwise: None if condition is None else then if condition else otherwise,
    **{relation: _comparison(relation) for relation in ("<", "<=", ">", ">=", "==", "!=")},
}


def _semantics(term: Term) -> Callable[..., Any] | None:
    if term.op in CONNECTIVES:
        return lambda *truths: CONNECTIVES[term.op](truths)
    return _checked(_STEPS[term.op]) if term.op in _STEPS else _OTHERS.get(term.op)
