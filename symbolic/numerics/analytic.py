"""A real function continued to complex balls, which is what bounds the error of a quadrature rule."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul, neg, truediv

from flint import acb

from symbolic.functions.record import Function, in_library
from symbolic.language.terms import RELATIONS, Term
from symbolic.numerics.evaluator import CONNECTIVES, Evaluator
from symbolic.numerics.programs import Arithmetic, Program, Step, chosen

_NAN = acb("nan")


def analytic_function(term: Term, name: str, at: Evaluator) -> Callable[[acb], acb]:
    """The value is finite only if the term is analytic on the whole ball."""
    program = Program(term, [name], at.value, _COMPLEX_BALLS)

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


def _comparison(relation: str) -> Callable[[acb, acb], bool | None]:
    def step(left: acb, right: acb) -> bool | None:
        gap = (left - right).real
        return (
            relation in ("<", "<=", "!=") if gap < 0 else relation in (">", ">=", "!=") if gap > 0 else None
        )

    return step


def _continued(function: Function) -> Step | None:
    continuation = in_library(function.continuation, acb)
    return None if continuation is None else _checked(continuation)


def _connective(op: str) -> Step:
    return lambda *truths: CONNECTIVES[op](truths)


_COMPLEX_BALLS = Arithmetic(
    lift=acb,
    operators={
        "+": lambda *parts: reduce(add, parts),
        "*": lambda *factors: reduce(mul, factors),
        "-": neg,
        "/": _checked(truediv),
        "^": _checked(_power),
        "if": chosen,
        **{relation: _comparison(relation) for relation in RELATIONS},
        **{op: _connective(op) for op in CONNECTIVES},
    },
    function=_continued,
)
