"""The special functions, from mpmath. Each is undefined where it has no real value.

Where books differ on whether there is one, as for Γ left of 0, the oracle is unsure.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import product

from mpmath.libmp import NoConvergence

from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator.arithmetic import ONE, ZERO, Undefined, Unsure, is_exact, iv, mp, sign

FINEST_BITS = 700  # beyond them mpmath takes too long, and so it does beyond these parameters
LEAST_PARAMETER, GREATEST_PARAMETER = 1e-4, 200
_GUARD_BITS = 40


def _at_corners(function, *args):
    """The range of a function that is monotone in each argument."""
    if iv.prec > FINEST_BITS:
        raise Unsure
    corners = product(*(set(real.ends(real.tame(x))) for x in args))
    values = [_value(function, corner, iv.prec) for corner in corners]
    error = 8 * mp.eps * max(map(abs, values))
    return real.widened(iv.mpf([min(values), max(values)]), error)


@lru_cache(maxsize=1 << 12)
def _value(function, args, bits):
    try:
        with real.precision(bits + _GUARD_BITS):
            value = mp.re(function(*args))
    except (NoConvergence, ValueError, ZeroDivisionError, OverflowError):
        raise Unsure from None
    if not mp.isfinite(value):
        raise Unsure
    return value


def _is_narrow(x):
    low, high = real.ends(x)
    return high - low <= 2**20 * mp.eps * (1 + abs(high))


def _within(x, low=None, high=None):
    """A number that cannot be told from an end of this closed range is taken to lie inside it."""
    for end, outwards, clip in ((low, -1, real.maximum), (high, 1, real.minimum)):
        beyond = set() if end is None else real.signs(real.subtract(x, end))
        if beyond == {outwards}:
            raise Undefined
        if outwards in beyond:
            if not _is_narrow(x):
                raise Unsure
            x = clip(x, end)
    return x


def _require_positive(*numbers):
    if min(map(sign, numbers)) <= 0:
        raise Undefined


def _require_moderate(*parameters):
    for a in parameters:
        if not (_is_narrow(a) and LEAST_PARAMETER < real.largest(a) <= GREATEST_PARAMETER):
            raise Unsure


def _require_right_of_poles(x):
    if sign(x) <= 0:
        raise Undefined if real.is_whole(x) else Unsure


def _monotone(function):
    return lambda x: _at_corners(function, x)


def sin(x):
    return iv.sin(real.tame(x))


def cos(x):
    return iv.cos(real.tame(x))


def erfc(x):
    if real.smallest(x) > 1e6:
        return real.widened(Fraction(1 - sign(x)), mp.mpf(2) ** -(10**9))
    return _at_corners(mp.erfc, x)


def digamma(x):
    _require_right_of_poles(x)
    return _at_corners(mp.digamma, x)


def harmonic(x):
    if is_exact(x) and x.denominator == 1 and 0 <= x < 200:
        return sum((Fraction(1, k + 1) for k in range(int(x))), ZERO)
    _require_right_of_poles(real.add(x, ONE))
    return _at_corners(mp.harmonic, x)


def beta(a, b):
    return real.divide(real.multiply(real.gamma(a), real.gamma(b)), real.gamma(real.add(a, b)))


def _head(a, x):
    return mp.gammainc(a, 0, x) if x < 1e4 else mp.gamma(a)


def gamma_lower(a, x):
    x = _within(x, ZERO)
    _require_right_of_poles(a)
    _require_moderate(a)
    return ZERO if real.signs(x) == {0} else _at_corners(_head, a, x)


def gamma_upper(a, x):
    x = _within(x, ZERO)
    if sign(x) == 0:
        _require_positive(a)
        return real.gamma(a)
    if sign(a):
        _require_moderate(a)
    return _at_corners(mp.gammainc, a, x)


def _beta_share(a, b, x):
    return mp.betainc(a, b, 0, x, regularized=True)


def beta_regularized(a, b, x):
    x = _within(x, ZERO, ONE)
    _require_positive(a, b)
    _require_moderate(a, b)
    return x if is_exact(x) and x in (0, 1) else _at_corners(_beta_share, a, b, x)


def _lower_w(x):
    return mp.lambertw(x, -1)


def lambert_w(x, branch=ZERO):
    if not is_exact(branch) or branch not in (0, -1):
        raise Unsure
    x = _within(x, -real.exp(-ONE))
    if branch:
        _require_positive(-x)
    found = _at_corners(_lower_w if branch else mp.lambertw, x)
    # At the branch point the slope is infinite, so that half of the digits are lost.
    return real.widened(found, 64 * mp.sqrt(mp.eps)) if real.smallest(found + 1) < 1e-6 else found


def _solved(rising, slope, y):
    """The z at which a function on the whole line is y: roughly by bisection, and then by Newton's method."""
    with real.precision(53):
        low, high = mp.mpf(-1), mp.mpf(1)
        while rising(low) > y:
            low *= 2
        while rising(high) < y:
            high *= 2
            if high > 64:
                raise Unsure
        while high - low > 1e-2 and low > -1e6:
            middle = (low + high) / 2
            low, high = (middle, high) if rising(middle) < y else (low, middle)
    z = high
    for _ in range(20):
        step = (rising(z) - y) / slope(z)
        if abs(step) > 1:
            break
        z -= step
        if abs(step) < mp.eps * 2 ** (_GUARD_BITS // 2):
            return z
    raise Unsure


def _normal_quantile(u):
    if u >= 0.5:
        return -_normal_quantile(1 - u) if u > 0.5 else mp.zero
    return mp.sqrt(2) * mp.erfinv(2 * u - 1) if u > 0.1 else _solved(mp.ncdf, mp.npdf, u)


def normal_quantile(u):
    _require_positive(u, real.subtract(ONE, u))
    if real.smallest(u) < 1e-200:
        raise Unsure
    return _at_corners(_normal_quantile, u)


def _chi2_quantile(u, df):
    """Solved for z, the logarithm of half the quantile."""
    a = df / 2
    z = _solved(lambda z: _head(a, mp.exp(z)), lambda z: mp.exp(a * z - mp.exp(z)), u * mp.gamma(a))
    return 2 * mp.exp(z)


def chi2_quantile(u, df):
    u = _within(u, ZERO)
    _require_positive(df, real.subtract(ONE, u))
    _require_moderate(df)
    if sign(u) == 0:
        return ZERO
    if real.largest(u) > 1 - 1e-6:
        raise Unsure
    return _at_corners(_chi2_quantile, u, df)


def _beta_quantile(c, a, b):
    """Solved for z, the logarithm of the quantile's odds."""
    if c > 0.5:
        return 1 - _beta_quantile(1 - c, b, a)

    def x(z):
        return 1 / (1 + mp.exp(-z))

    return x(_solved(lambda z: _beta_share(a, b, x(z)), lambda z: x(z) ** a * x(-z) ** b / mp.beta(a, b), c))


def beta_quantile(c, a, b):
    c = _within(c, ZERO, ONE)
    _require_positive(a, b)
    _require_moderate(a, b)
    if is_exact(c) and c in (0, 1):
        return c
    if not (real.smallest(c) > 0 and real.largest(c) < 1):
        raise Unsure
    return real.widened(_at_corners(_beta_quantile, c, a, b), mp.eps)


FUNCTIONS = {
    "pi": lambda: +iv.pi,
    "sin": sin,
    "cos": cos,
    "tan": lambda x: real.divide(sin(x), cos(x)),
    "asin": lambda x: _at_corners(mp.asin, _within(x, -ONE, ONE)),
    "acos": lambda x: _at_corners(mp.acos, _within(x, -ONE, ONE)),
    **{name: _monotone(getattr(mp, name)) for name in ("atan", "erf", "sinh", "tanh")},
    "cosh": lambda x: _at_corners(mp.cosh, abs(x)),
    "erfc": erfc,
    "Phi": lambda x: erfc(real.divide(-x, iv.sqrt(2))) / 2,
    "Gamma": real.gamma,
    "Beta": beta,
    "digamma": digamma,
    "harmonic": harmonic,
    "gamma_lower": gamma_lower,
    "gamma_upper": gamma_upper,
    "expint_e1": lambda x: gamma_upper(ZERO, x),
    "beta_regularized": beta_regularized,
    "lambert_w": lambert_w,
    "normal_quantile": normal_quantile,
    "chi2_quantile": chi2_quantile,
    "beta_quantile": beta_quantile,
}
