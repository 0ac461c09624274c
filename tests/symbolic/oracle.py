"""Random formulas, and their values by plain fractions and mpmath, with none of the code under test."""

import math
import operator
from fractions import Fraction
from functools import reduce

import mpmath

from symbolic.language.parser import parse

mp = mpmath.MPContext()
mp.dps = 120
NOISE = mp.mpf(10) ** -90


class Undefined(Exception):
    pass


class Doubtful(Exception):
    """A value is too near a boundary, or too large, for this arithmetic to be trusted."""


def real(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else x


def sign(x):
    if not isinstance(x, Fraction) and abs(x) < NOISE:
        raise Doubtful
    return (x > 0) - (x < 0)


def _mixed(function):
    def apply(x, y):
        return (
            function(x, y)
            if isinstance(x, Fraction) and isinstance(y, Fraction)
            else function(real(x), real(y))
        )

    return apply


add, multiply = _mixed(operator.add), _mixed(operator.mul)


def _power(x, y):
    if abs(y) > 500:
        raise Doubtful
    is_whole = isinstance(y, Fraction) and y.denominator == 1
    if not sign(x):
        if sign(y) < 0:
            raise Undefined
        return Fraction(y == 0)
    if x < 0 and not is_whole:
        raise Undefined if isinstance(y, Fraction) else Doubtful
    return x ** int(y) if is_whole else real(x) ** real(y)


def _log(x):
    if sign(x) <= 0:
        raise Undefined
    return Fraction(0) if x == 1 else mp.log(real(x))


def _floor(x):
    if not isinstance(x, Fraction):
        sign(x - mp.nint(x))
    return Fraction(math.floor(x) if isinstance(x, Fraction) else int(mp.floor(x)))


def _exp(x):
    if abs(x) > 50:
        raise Doubtful
    return mp.exp(real(x)) if x else Fraction(1)


def _factorial(n):
    if n < 0:
        raise Undefined
    return Fraction(math.factorial(int(n)))


STEPS = {
    "+": lambda *parts: reduce(add, parts),
    "*": lambda *parts: reduce(multiply, parts),
    "-": operator.neg,
    "/": lambda x, y: multiply(x, _power(y, Fraction(-1))),
    "^": _power,
    "sqrt": lambda x: _power(x, Fraction(1, 2)),
    "exp": _exp,
    "log": _log,
    "abs": abs,
    "floor": _floor,
    "ceil": lambda x: -_floor(-x),
    "min": lambda *parts: min(parts, key=real),
    "max": lambda *parts: max(parts, key=real),
    "factorial": _factorial,
    "binomial": lambda n, k: math.prod(((n - j) / (j + 1) for j in range(int(k))), start=Fraction(k >= 0)),
    "pi": lambda: +mp.pi,
    "Gamma": lambda x: mp.gamma(real(x)),
    **{name: lambda x, name=name: getattr(mp, name)(real(x)) for name in ("sin", "cos", "atan", "erf")},
}
SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}


def value(term, point):
    op, args = term.op, term.args
    if not args and op != "pi":
        return term.value if term.is_number else point[term.name] if term.is_symbol else op == "true"
    if op == "if":
        return value(args[1 if value(args[0], point) else 2], point)
    if op in ("and", "or"):
        return (all if op == "and" else any)(value(arg, point) for arg in args)
    if op in ("sum", "product"):
        first, last = (int(value(end, point)) for end in args[2:])
        parts = [value(args[0], {**point, args[1].name: Fraction(k)}) for k in range(first, last + 1)]
        return reduce(add if op == "sum" else multiply, parts, Fraction(op == "product"))
    values = [value(arg, point) for arg in args]
    if op in SIGNS:
        return sign(add(values[0], -values[1])) in SIGNS[op]
    result = STEPS[op](*values)
    if abs(result) > 10**25:
        raise Doubtful
    return result


def is_close(x, y, digits=60):
    return abs(real(x) - real(y)) <= max(abs(real(x)) * mp.mpf(10) ** -digits, mp.mpf(10) ** -digits)


def centre(ball):
    mantissa, exponent = ball.mid().man_exp()
    return mp.ldexp(int(mantissa), int(exponent))


def holds(ball, x):
    return abs(centre(ball) - real(x)) <= centre(ball.rad()) + NOISE * (1 + abs(real(x)))


NUMBERS = ("0", "1", "2", "3", "(-1)", "(1/2)", "(-3/4)", "0.1")
SMOOTH = (
    *("({} + {})", "({} - {})", "({}*{})", "({}/{})") * 2,
    *("{}^2", "{}^3", "{}^(-1)", "{}^(1/3)", "({})^({})", "(-{})"),
    *("exp({})", "log({})", "sqrt({})", "atan({})", "sin({})", "cos({})", "erf({})"),
)
PIECEWISE = ("abs({})", "floor({})", "ceil({})", "min({}, {})", "max({}, {})", "if({} < {}, {}, {})")


def formula(rng, names, depth, shapes=SMOOTH + PIECEWISE):
    def written(depth):
        if not depth or rng.random() < 0.15:
            return rng.choice(names if names and rng.random() < 0.6 else NUMBERS)
        shape = rng.choice(shapes)
        return f"({shape.format(*(written(depth - 1) for _ in range(shape.count('{}'))))})"

    return parse(written(depth))
