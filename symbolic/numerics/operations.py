"""Arithmetic and the built-in functions on finite reals: exact where that is cheap, else in balls."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from math import comb
from typing import TYPE_CHECKING

from flint import arb, ctx, fmpq, fmpz

from symbolic.language.terms import ONE, Term, apply, number
from symbolic.numerics.reals import (
    MAX_EXACT_BITS,
    MAX_EXPONENT,
    Real,
    binary_exponent,
    greater,
    lesser,
    to_ball,
    to_fmpq,
    to_fraction,
    too_large,
    undefined,
)

if TYPE_CHECKING:
    from symbolic.numerics.evaluator import Evaluator

# Functions that Arb has under the same name, each with the one rational point where it is rational.
SMOOTH = {
    "exp": (0, 1),
    "log": (1, 0),
    "erf": (0, 0),
    "sin": (0, 0),
    "cos": (0, 1),
    "tan": (0, 0),
    "asin": (0, 0),
    "acos": (1, 0),
    "atan": (0, 0),
    "sinh": (0, 0),
    "cosh": (0, 1),
    "tanh": (0, 0),
}
_MAX_LOGARITHM = MAX_EXPONENT * 2303 // 1000
_HALF = fmpq(1, 2)


def _add(at: Evaluator, term: Term, *parts: Real) -> Real:
    return reduce(lambda total, part: at.fit(total + part), parts)


def _multiply(at: Evaluator, term: Term, *factors: Real) -> Real:
    if any(isinstance(factor, fmpq) and not factor for factor in factors):
        return fmpq(0)
    return reduce(lambda product, factor: at.fit(product * factor), factors)


def _divide(at: Evaluator, term: Term, dividend: Real, divisor: Real) -> Real:
    if not at.sign(term.args[1], divisor):
        raise undefined(term, "it divides by zero")
    return dividend if isinstance(dividend, fmpq) and not dividend else at.fit(dividend / divisor)


def _power(at: Evaluator, term: Term, base: Real, exponent: Real) -> Real:
    if isinstance(exponent, fmpq) and exponent.q == 1 and 0 <= exponent.p <= 64 and isinstance(base, arb):
        return reduce(lambda product, _: product * base, range(int(exponent.p)), arb(1))
    sign = at.sign(term.args[0], base)
    if not sign:
        direction = at.sign(term.args[-1], exponent)
        if direction < 0:
            raise undefined(term, "it divides by zero")
        return fmpq(int(not direction))
    if sign > 0:
        return _positive_power(at, term, base, exponent)
    whole = at.whole(term.args[-1], exponent)
    if whole is None:
        raise undefined(term, "a negative number has no real root or fractional power")
    magnitude = _positive_power(at, term, -base, fmpq(whole))
    return -magnitude if whole % 2 else magnitude


def _positive_power(at: Evaluator, term: Term, base: Real, exponent: Real) -> Real:
    if isinstance(base, fmpq) and base == 1:
        return base
    if isinstance(base, fmpq) and isinstance(exponent, fmpq):
        root = base if exponent.q == 1 else exact_root(base, int(exponent.q))
        if root is not None and abs(exponent.p) * (root.height_bits() - 1) <= at.exact_bits:
            return root ** int(exponent.p)
    logarithm = to_ball(base).log() * exponent
    if logarithm > _MAX_LOGARITHM:
        raise too_large(term)
    is_small = isinstance(exponent, fmpq) and exponent.height_bits() < 64
    return to_ball(base) ** exponent if is_small else logarithm.exp()


def exact_root(value: fmpq, degree: int) -> fmpq | None:
    """The rational root of a positive rational, if it has one."""
    if degree > value.height_bits():
        return value if value == 1 else None
    root = fmpq(value.p.root(degree), value.q.root(degree))
    return root if root**degree == value else None


def _smooth(at: Evaluator, term: Term, x: Real) -> Real:
    op, argument = term.op, term.args[0]
    if op == "log" and at.sign(argument, x) <= 0:
        raise undefined(term, "only a positive number has a logarithm")
    if op in ("asin", "acos"):
        side = at.sign(apply("abs", argument) - ONE, greater(x, -x) - 1)
        if side > 0:
            raise undefined(term, "its argument must lie in [-1, 1]")
        x = x if side else fmpq(at.sign(argument, x))
    if op == "tan" and not at.sign(apply("cos", argument), to_ball(x).cos()):
        raise undefined(term, "it divides by zero")
    if op in ("exp", "sinh", "cosh") and (x if op == "exp" else greater(x, -x)) > _MAX_LOGARITHM:
        raise too_large(term)
    if isinstance(x, fmpq) and x == SMOOTH[op][0]:
        return fmpq(SMOOTH[op][1])
    result: arb = getattr(to_ball(x), op)()
    return result


def _floor(at: Evaluator, term: Term, x: Real) -> Real:
    if isinstance(x, fmpq):
        return fmpq(x.floor() if term.op == "floor" else x.ceil())
    if binary_exponent(x) > MAX_EXACT_BITS:
        return x + arb(0, 1)
    nearest = at.nearest_whole(x)
    side = at.sign(term.args[0] - number(nearest), x - nearest)
    return fmpq(nearest - (side < 0) if term.op == "floor" else nearest + (side > 0))


def _factorial(at: Evaluator, term: Term, n: Real) -> Real:
    whole = at.whole(term.args[0], n)
    if whole is None or whole < 0:
        raise undefined(term, "it needs a whole number from 0 up", "Gamma(x + 1) extends it to the reals.")
    return _gamma(at, term, fmpq(whole + 1))


def _gamma(at: Evaluator, term: Term, x: Real) -> Real:
    if not x > 0 and (whole := at.whole(term.args[0], x)) is not None and whole <= 0:
        raise undefined(term, "it has a pole there")
    if x > 2 and to_ball(x).lgamma() > _MAX_LOGARITHM:
        raise too_large(term)
    if isinstance(x, fmpq) and x.q == 1 and x.p * (x.height_bits() - 2) <= at.exact_bits:
        return fmpq(fmpz.fac_ui(x.p - 1))
    return to_ball(x).gamma()


def _binomial(at: Evaluator, term: Term, n: Real, lower: Real) -> Real:
    k = at.whole(term.args[1], lower)
    if k is None:
        raise undefined(term, "its second argument must be a whole number")
    if isinstance(n, fmpq) and n.q == 1:
        top, sign = (int(n.p), 1) if n >= 0 else (k - int(n.p) - 1, (-1) ** (k % 2))
        k = min(k, top - k)
        if k <= 0 or min(top, k * top.bit_length()) <= at.exact_bits:
            return fmpq(0 if k < 0 else sign * (fmpz.bin_uiui(top, k) if top < 2**32 else comb(top, k)))
        with ctx.extraprec(top.bit_length() + 8):
            logarithm = arb(top + 1).lgamma() - arb(k + 1).lgamma() - arb(top - k + 1).lgamma()
        if logarithm > _MAX_LOGARITHM:
            raise too_large(term)
        return sign * logarithm.exp()
    if k < 0:
        return fmpq(0)
    at.spend(term, k)
    return _multiply(at, term, fmpq(1), *((n - j) / (j + 1) for j in range(k)))


def _beta_quantile(at: Evaluator, term: Term, level: Real, first: Real, second: Real) -> Real:
    from symbolic.numerics.beta import beta_quantile, exact_beta_quantile

    if not (isinstance(first, fmpq) and isinstance(second, fmpq) and first > 0 and second > 0):
        raise undefined(term, "its last two arguments must be positive rationals")
    sides = at.sign(term.args[0], level), at.sign(ONE - term.args[0], 1 - level)
    if min(sides) < 0:
        raise undefined(term, "its first argument must lie in [0, 1]")
    if 0 in sides:
        return fmpq(sides[0])
    a, b = to_fraction(first), to_fraction(second)
    if isinstance(level, arb):
        return beta_quantile(level, a, b, ctx.prec)
    is_whole = a.denominator == b.denominator == 1
    exact = exact_beta_quantile(to_fraction(level), int(a), int(b)) if is_whole else None
    return beta_quantile(to_fraction(level), a, b, ctx.prec) if exact is None else to_fmpq(exact)


OPERATIONS: dict[str, Callable[..., Real]] = {
    "+": _add,
    "-": lambda at, term, x: -x,
    "*": _multiply,
    "/": _divide,
    "^": _power,
    "sqrt": lambda at, term, x: _power(at, term, x, _HALF),
    "abs": lambda at, term, x: abs(x),
    "floor": _floor,
    "ceil": _floor,
    "min": lambda at, term, *values: reduce(lesser, values),
    "max": lambda at, term, *values: reduce(greater, values),
    "factorial": _factorial,
    "Gamma": _gamma,
    "binomial": _binomial,
    "beta_quantile": _beta_quantile,
    "pi": lambda at, term: arb.pi(),
    **dict.fromkeys(SMOOTH, _smooth),
}
