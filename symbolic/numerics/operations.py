"""Arithmetic and the built-in functions on finite reals: exact where that is cheap, else in balls."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, reduce
from math import comb
from typing import Protocol, cast

from flint import arb, ctx, fmpq, fmpz

from symbolic.errors import LimitError
from symbolic.functions.catalogue import FUNCTIONS, function_of
from symbolic.functions.record import Function, in_library, points_of
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, number
from symbolic.numerics.reals import (
    MAX_EXACT_BITS,
    MAX_EXPONENT,
    Imprecise,
    Real,
    binary_exponent,
    excerpt,
    greater,
    lesser,
    to_ball,
    to_fmpq,
    to_fraction,
    too_large,
    undefined,
)

_MAX_LOGARITHM = MAX_EXPONENT * 2303 // 1000


class Place(Protocol):
    """What an operation may ask of the evaluation that it is a part of."""

    exact_bits: int

    def real(self, term: Term) -> Real: ...
    def truth(self, term: Term) -> bool: ...
    def sign(self, term: Term, value: Real | float) -> int: ...
    def whole(self, term: Term, value: Real) -> int | None: ...
    def nearest_whole(self, ball: arb) -> int: ...
    def fit(self, value: Real) -> Real: ...
    def spend(self, term: Term, count: int) -> None: ...


def _add(at: Place, term: Term, *parts: Real) -> Real:
    return reduce(lambda total, part: at.fit(total + part), parts)


def _multiply(at: Place, term: Term, *factors: Real) -> Real:
    if any(isinstance(factor, fmpq) and not factor for factor in factors):
        return fmpq(0)
    return reduce(lambda product, factor: at.fit(product * factor), factors)


def _divide(at: Place, term: Term, dividend: Real, divisor: Real) -> Real:
    if not at.sign(term.args[1], divisor):
        raise undefined(term, "it divides by zero")
    return dividend if isinstance(dividend, fmpq) and not dividend else at.fit(dividend / divisor)


def _power(at: Place, term: Term, base: Real, exponent: Real) -> Real:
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


def _positive_power(at: Place, term: Term, base: Real, exponent: Real) -> Real:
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


def _called(at: Place, term: Term, *values: Real) -> Real:
    """A built-in function, by its record."""
    function = FUNCTIONS[term.op]
    for condition, requirement in zip(_conditions(term), function.domain, strict=True):
        if not at.truth(condition):
            raise undefined(term, requirement.reason, requirement.mend)
    if function.name in _ALGORITHMS:
        return _ALGORITHMS[function.name](at, term, *values)
    if function.defaults:
        values = tuple(map(at.real, function.completed(term.args)))
    for place, result in _known_values(function):
        if result.is_number and all(
            isinstance(x, fmpq) and x == y for x, y in zip(values, place, strict=True)
        ):
            return to_fmpq(result.value)
    if (enclosure := in_library(function.enclosure, arb)) is None:
        if (formula := function.unfolded(term.args)) is None:
            raise LimitError(f"relproof cannot evaluate {excerpt(term)}")
        return at.real(formula)
    ball: arb = enclosure(*map(to_ball, values))
    if len(values) == 1 and _overflows(function, values[0], ball):
        raise too_large(term)
    return ball if ball.is_finite() else _at_an_edge(at, term, values)


@lru_cache(maxsize=4096)
def _conditions(call: Term) -> tuple[Term, ...]:
    return FUNCTIONS[call.op].conditions(call.args)


@cache
def _known_values(function: Function) -> list[tuple[list[fmpq], Term]]:
    """Those of the record's values whose arguments are all numbers."""
    places = filter(lambda place: all(x.is_number for x in place), map(points_of, function.values))
    return [([to_fmpq(x.value) for x in place], function.value(place) or ZERO) for place in places]


def _overflows(function: Function, x: Real, ball: arb) -> bool:
    if not greater(x, -x) > _MAX_LOGARITHM:
        return False
    is_unbounded = function.limit([INFINITY if x > 0 else -INFINITY]) in (INFINITY, -INFINITY)
    return is_unbounded and (not ball.is_finite() or binary_exponent(ball) > 3 * MAX_EXPONENT)


def _at_an_edge(at: Place, term: Term, values: Sequence[Real]) -> Real:
    """A ball around an end of the domain reaches beyond it, as in asin(sqrt(2)^2/2). Algebra can tell."""
    function = FUNCTIONS[term.op]
    for place, result in _known_values(function):
        triples = zip(function.completed(term.args), values, place, strict=True)
        if not any(at.sign(arg - to_fraction(edge), x - edge) for arg, x, edge in triples):
            return at.real(result)
    raise Imprecise


def _abs(at: Place, term: Term, x: Real) -> Real:
    return cast(Real, abs(x))


def _floor(at: Place, term: Term, x: Real) -> Real:
    if isinstance(x, fmpq):
        return fmpq(x.floor() if term.op == "floor" else x.ceil())
    if binary_exponent(x) > MAX_EXACT_BITS:
        return x + arb(0, 1)
    nearest = at.nearest_whole(x)
    side = at.sign(term.args[0] - number(nearest), x - nearest)
    return fmpq(nearest - (side < 0) if term.op == "floor" else nearest + (side > 0))


def _factorial(at: Place, term: Term, n: Real) -> Real:
    return _gamma(at, term, fmpq(_whole(at, n) + 1))


def _whole(at: Place, value: Real) -> int:
    """An argument that the function's domain has shown to be whole."""
    return int(value.p) if isinstance(value, fmpq) else at.nearest_whole(value)


def _gamma(at: Place, term: Term, x: Real) -> Real:
    if x > 2 and to_ball(x).lgamma() > _MAX_LOGARITHM:
        raise too_large(term)
    if isinstance(x, fmpq) and x.q == 1 and x.p * (x.height_bits() - 2) <= at.exact_bits:
        return fmpq(fmpz.fac_ui(x.p - 1))
    return to_ball(x).gamma()


def _binomial(at: Place, term: Term, n: Real, lower: Real) -> Real:
    k = _whole(at, lower)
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


def _beta_quantile(at: Place, term: Term, level: Real, first: Real, second: Real) -> Real:
    from symbolic.numerics.beta import beta_quantile, exact_beta_quantile

    if not (isinstance(first, fmpq) and isinstance(second, fmpq)):
        raise undefined(term, "its last two arguments must be positive rationals")
    sides = at.sign(term.args[0], level), at.sign(ONE - term.args[0], 1 - level)
    if 0 in sides:
        return fmpq(sides[0])
    a, b = to_fraction(first), to_fraction(second)
    if isinstance(level, arb):
        return beta_quantile(level, a, b, ctx.prec)
    is_whole = a.denominator == b.denominator == 1
    exact = exact_beta_quantile(to_fraction(level), int(a), int(b)) if is_whole else None
    return beta_quantile(to_fraction(level), a, b, ctx.prec) if exact is None else to_fmpq(exact)


# For the functions whose exact values or enclosures take more than one call of Arb's.
_ALGORITHMS: dict[str, Callable[..., Real]] = {
    "abs": _abs,
    "floor": _floor,
    "ceil": _floor,
    "min": lambda at, term, *values: reduce(lesser, values),
    "max": lambda at, term, *values: reduce(greater, values),
    "factorial": _factorial,
    "Gamma": _gamma,
    "binomial": _binomial,
    "beta_quantile": _beta_quantile,
}
_OPERATORS: dict[str, Callable[..., Real]] = {
    "+": _add,
    "-": lambda at, term, x: -x,
    "*": _multiply,
    "/": _divide,
    "^": _power,
}


def operation_of(term: Term) -> Callable[..., Real] | None:
    """It takes the evaluator, the term and the values of its arguments."""
    return _called if function_of(term) else _OPERATORS.get(term.op)
