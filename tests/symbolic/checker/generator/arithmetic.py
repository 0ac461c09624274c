"""Real numbers, each a fraction or an mpmath interval that contains it."""

import math
from contextlib import contextmanager
from fractions import Fraction

from mpmath import MPContext
from mpmath.ctx_iv import MPIntervalContext

mp, iv = MPContext(), MPIntervalContext()
mp.prec = iv.prec = 128

LONGEST_FRACTION = 6000  # bits
LARGEST_ARGUMENT = mp.mpf(2) ** 300  # beyond it, mpmath's exp and sin take too long
ZERO, ONE = Fraction(0), Fraction(1)


class Undefined(Exception):
    """The term is surely undefined."""


class Unsure(Exception):
    """The numbers are too large, or too close together, to tell."""


@contextmanager
def precision(bits):
    before, mp.prec, iv.prec = iv.prec, bits, bits
    try:
        yield
    finally:
        mp.prec = iv.prec = before


def is_exact(x):
    return type(x) is Fraction


def interval(x):
    if not is_exact(x):
        return x
    return iv.mpf(x.numerator) if x.denominator == 1 else iv.mpf(x.numerator) / x.denominator


def ends(x):
    return tuple(map(mp.make_mpf, interval(x)._mpi_))


def hull(*values):
    lows, highs = zip(*map(ends, values), strict=True)
    return iv.mpf([min(lows), max(highs)])


def widened(x, error):
    return interval(x) + iv.mpf([-error, error])


def largest(x):
    """The greatest absolute value that x may have."""
    return max(map(abs, ends(x)))


def smallest(x):
    low, high = ends(x)
    return max(low, -high, 0)


def signs(x):
    """The signs that x may have."""
    if is_exact(x):
        return {(x > 0) - (x < 0)}
    low, high = ends(x)
    return {sign for sign, may in ((-1, low < 0), (0, low <= 0 <= high), (1, high > 0)) if may}


def sign(x):
    found = signs(x)
    if len(found) != 1:
        raise Unsure
    return found.pop()


def _short(x):
    return x if x.numerator.bit_length() + x.denominator.bit_length() < LONGEST_FRACTION else interval(x)


def add(x, y):
    return _short(x + y) if is_exact(x) and is_exact(y) else interval(x) + interval(y)


def subtract(x, y):
    return add(x, -y)


def multiply(x, y):
    if is_exact(x) and is_exact(y):
        return _short(x * y)
    if any(is_exact(factor) and not factor for factor in (x, y)):
        return ZERO
    return interval(x) * interval(y)


def reciprocal(x):
    if not sign(x):
        raise Undefined
    return 1 / x


def divide(x, y):
    return multiply(x, reciprocal(y))


def maximum(x, y):
    order = signs(subtract(x, y))
    if -1 not in order:
        return x
    if 1 not in order:
        return y
    return iv.mpf(list(map(max, ends(x), ends(y))))


def minimum(x, y):
    return -maximum(-x, -y)


def floor(x):
    if is_exact(x):
        return Fraction(math.floor(x))
    if largest(x) > 2**100:
        raise Unsure
    low, high = (int(mp.floor(end)) for end in ends(x))
    return Fraction(low) if low == high else iv.mpf([low, high])


def is_whole(x):
    if is_exact(x):
        return x.denominator == 1
    below = floor(x)
    if is_exact(below) and signs(subtract(x, below)) == {1}:
        return False
    raise Unsure


def whole(x):
    """As an int, where the language needs one."""
    if not is_whole(x):
        raise Undefined
    return int(x)


def tame(x):
    if largest(x) > LARGEST_ARGUMENT:
        raise Unsure
    return interval(x)


def exp(x):
    if is_exact(x) and not x:
        return ONE
    if ends(x)[0] < -LARGEST_ARGUMENT:
        return hull(ZERO, exp(iv.mpf(max(ends(x)[1], -LARGEST_ARGUMENT))))
    return iv.exp(tame(x))


def log(x):
    if 1 not in signs(x):
        raise Undefined
    sign(x)
    return ZERO if is_exact(x) and x == 1 else iv.ln(interval(x))


def power(x, y):
    if is_exact(y) and y.denominator == 1:
        return _whole_power(x, int(y))
    if sign(x) == 0:
        if sign(y) < 0:
            raise Undefined
        return ZERO if sign(y) else ONE
    if sign(x) < 0:
        return _whole_power(x, whole(y))
    if is_exact(x) and is_exact(y) and y.denominator == 2:
        root = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
        if root * root == x:
            return _whole_power(root, y.numerator)
    return exp(multiply(y, log(x)))


def _whole_power(x, n):
    if n <= 0:
        return _whole_power(reciprocal(x), -n) if n else ONE
    if is_exact(x) and (x in (-1, 0, 1) or n * (x.numerator * x.denominator).bit_length() < LONGEST_FRACTION):
        return x ** (2 + n % 2 if x in (-1, 0, 1) else n)
    if n < 1000:
        return interval(x) ** n
    size = exp(multiply(Fraction(n), log(abs(x)))) if sign(x) else ZERO
    return -size if sign(x) < 0 and n % 2 else size


def factorial(x):
    n = whole(x)
    if n < 0:
        raise Undefined
    return Fraction(math.factorial(n)) if n < 500 else gamma(x + 1)


def binomial(x, y):
    k = whole(y)
    if k < 0 or (is_exact(x) and x.denominator == 1 and 0 <= x < k):
        return ZERO
    if k > 300:
        raise Unsure
    if is_exact(x) and x.denominator == 1 and 0 <= x < 1000:
        return Fraction(math.comb(int(x), k))
    result = ONE
    for j in range(k):
        result = multiply(result, multiply(add(x, Fraction(-j)), Fraction(1, j + 1)))
    return result


def gamma(x):
    if sign(x) > 0:
        return factorial(x - 1) if is_exact(x) and x.denominator == 1 and x < 500 else iv.gamma(tame(x))
    raise Undefined if is_whole(x) else Unsure


FUNCTIONS = {
    "-": lambda x: -x,
    "/": divide,
    "^": power,
    "abs": abs,
    "exp": exp,
    "log": log,
    "sqrt": lambda x: power(x, Fraction(1, 2)),
    "floor": floor,
    "ceil": lambda x: -floor(-x),
    "factorial": factorial,
    "binomial": binomial,
}
FOLDS = {"+": add, "*": multiply, "max": maximum, "min": minimum}
