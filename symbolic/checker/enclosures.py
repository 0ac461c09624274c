"""The range of each special function over ranges of its arguments, from where it rises and falls.

The arguments are known to lie in the function's domain, though their ranges may reach beyond it.
"""

from collections.abc import Callable
from fractions import Fraction

from symbolic.checker import special_values as at
from symbolic.checker.functions import SPECIAL
from symbolic.checker.intervals import NON_NEGATIVE, ONLY_ONE, ONLY_ZERO, REALS, End, Interval, Value
from symbolic.checker.special_values import PLUS_MINUS_ONE, POSITIVE, complement, over, point

_HALF = point(Fraction(1, 2))
# Γ falls up to a point between these two, and rises after it (DLMF 5.4(iii)).
_BEFORE_LEAST, _AFTER_LEAST = End(Fraction("1.4616321449")), End(Fraction("1.4616321450"))
_LEAST_GAMMA = Interval(End(Fraction("0.8856031944")))


def _image(x: Interval, at_low: Interval, at_high: Interval) -> Interval:
    """Under a strictly rising function, from its values or limits at the ends. An open end stays open."""
    return Interval(
        End(at_low.low.value, at_low.low.is_open or x.low.is_open),
        End(at_high.high.value, at_high.high.is_open or x.high.is_open),
    )


def _rising(f: Callable[[Value], Interval], x: Interval) -> Interval:
    at_low = f(x.low.value)
    return _image(x, at_low, at_low if x.only_value is not None else f(x.high.value))


def _falling(f: Callable[[Value], Interval], x: Interval) -> Interval:
    return -_rising(lambda end: -f(end), x)


def _sin(x: Interval, bits: int) -> Interval:
    low, high = x.low.value, x.high.value
    if isinstance(low, float) or isinstance(high, float):
        return PLUS_MINUS_ONE
    # It is 1 or -1 where x/π - 1/2 is even or odd, and strictly monotone in between.
    turns = over(x, at.pi(bits + 64)).plus(-_HALF).integers()
    if not turns.is_empty and turns.only_value is None:
        return PLUS_MINUS_ONE
    first, last = at.sin(low, bits), at.sin(high, bits)
    ends = _image(Interval(x.low, x.low), first, first).hull(_image(Interval(x.high, x.high), last, last))
    if turns.only_value is not None:
        ends = ends.hull(point(-1 if turns.only_value % 2 else 1))
    return ends.intersection(PLUS_MINUS_ONE)


def _cos(x: Interval, bits: int) -> Interval:
    """1 - 2 sin(x/2)^2."""
    return complement(_sin(x.times(_HALF), bits).power(2, bits).times(point(2)))


def _erf_at(x: Value, bits: int) -> Interval:
    share = at.gamma_share(Fraction(1, 2), x * x, bits)  # DLMF 8.4.1
    return -share if x < 0 else share


def _gamma(x: Interval, bits: int) -> Interval:
    def value(end: Value) -> Interval:
        return at.gamma(end, bits)

    if x.low.value >= _AFTER_LEAST.value:
        return _rising(value, x)
    if x.high.value <= _BEFORE_LEAST.value:
        return _falling(value, x).intersection(_LEAST_GAMMA)
    highest = value(x.low.value).hull(value(x.high.value)).high  # it is convex
    return Interval(_LEAST_GAMMA.low, highest)


def _gamma_lower(a: Interval, x: Interval, bits: int) -> Interval:
    """Its share of Γ(a) falls with a."""
    least = at.gamma_share(a.high.value, x.low.value, bits)
    most = at.gamma_share(a.low.value, x.high.value, bits)
    return _image(x.intersection(NON_NEGATIVE), least, most).times(_gamma(a, bits))


def _gamma_upper(a: Interval, x: Interval, bits: int) -> Interval:
    if a.signs == {0}:
        return _falling(lambda end: at.expint_e1(end, bits), x).intersection(POSITIVE)
    if a.signs != {1}:
        return POSITIVE
    least = at.gamma_upper_share(a.low.value, x.high.value, bits)
    most = at.gamma_upper_share(a.high.value, x.low.value, bits)
    return _image(-x.intersection(NON_NEGATIVE), least, most).times(_gamma(a, bits)).intersection(POSITIVE)


def _beta_regularized(a: Interval, b: Interval, x: Interval, bits: int) -> Interval:
    """It falls with a, and rises with b."""
    least = at.beta_share(a.high.value, b.low.value, x.low.value, bits)
    most = at.beta_share(a.low.value, b.high.value, x.high.value, bits)
    return _image(x.intersection(Interval(NON_NEGATIVE.low, ONLY_ONE.high)), least, most)


def _times_exp(w: Fraction, bits: int) -> Interval:
    return point(w).times(point(w).exp(bits))


def _lambert_w(x: Interval, bits: int) -> Interval:
    within = Interval(End(Fraction(-1)))
    return _inverse_image(lambda y: at.inverse(_times_exp, y, within, bits) if y else ONLY_ZERO, x)


def _lower_lambert_w(x: Interval, _: Interval, bits: int) -> Interval:
    """Minus the inverse of v → -v exp(-v), which rises from v = 1."""
    within = Interval(ONLY_ONE.low)
    return -_inverse_image(lambda y: at.inverse(lambda v, b: _times_exp(-v, b), y, within, bits), x)


def _inverse_image(inverse: Callable[[Value], Interval], y: Interval) -> Interval:
    """An end of y may lie past the domain, where the inverse no longer rises. Only 0 is sure not to."""
    ends = [end if end.value == 0 else End(end.value) for end in y]
    return _rising(inverse, Interval(*ends))


def _normal_quantile(u: Interval, bits: int) -> Interval:
    """√2 times the inverse of erf, at 2u - 1."""

    def quantile(y: Value) -> Interval:
        return at.inverse(_erf_at, 2 * y - 1, REALS, bits) if 0 < y < 1 else REALS

    return _rising(quantile, u).times(point(2).sqrt(bits))


def _chi2_quantile(u: Interval, df: Interval, bits: int) -> Interval:
    """It rises with both."""

    def quantile(y: Value, degrees: Value) -> Interval:
        if not 0 < y < 1:
            return NON_NEGATIVE
        return at.inverse(lambda x, b: at.gamma_share(degrees / 2, x / 2, b), y, POSITIVE, bits)

    least, most = quantile(u.low.value, df.low.value), quantile(u.high.value, df.high.value)
    return Interval(least.low, most.high).intersection(POSITIVE if u.signs == {1} else NON_NEGATIVE)


# Each takes the ranges of the arguments, and the bits.
_OF_SPECIAL: dict[str, Callable[..., Interval]] = {
    "sin(x)": _sin,
    "cos(x)": _cos,
    "atan(x)": lambda x, bits: _rising(lambda end: at.atan(end, bits), x),
    "erf(x)": lambda x, bits: _rising(lambda end: _erf_at(end, bits), x),
    "Gamma(x)": _gamma,
    "digamma(x)": lambda x, bits: _rising(lambda end: at.digamma(end, bits), x),
    "gamma_upper(a, x)": _gamma_upper,
    "beta_regularized(a, b, x)": _beta_regularized,
    "lambert_w(x)": _lambert_w,
    "lambert_w(x, -1)": _lower_lambert_w,
    "normal_quantile(u)": _normal_quantile,
    "chi2_quantile(u, df)": _chi2_quantile,
}

# For each key of `functions.py`: where its enclosure holds, and that enclosure.
ENCLOSURES = {key: (special.domain, _OF_SPECIAL[key]) for key, special in SPECIAL.items()}
# Its definition is a difference, which would hide its sign.
ENCLOSURES["gamma_lower(a, x)"] = "0 < a and 0 <= x", _gamma_lower
