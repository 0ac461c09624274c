"""Sums of products of powers of numbered atoms, with rational coefficients and exponents."""

import math
from fractions import Fraction

from symbolic.checker.errors import require

Exponent = int | Fraction
Monomial = tuple[tuple[int, Exponent], ...]  # sorted by atom, with no zero exponent
Polynomial = dict[Monomial, Fraction]  # with no zero coefficient

MAX_PRODUCTS = 500_000
MAX_BITS = 4_000_000
_MAX_BITS_TO_FACTOR = 20_000


def constant(value: Fraction | int) -> Polynomial:
    return {(): Fraction(value)} if value else {}


def constant_value(p: Polynomial) -> Fraction | None:
    return p.get((), Fraction(0)) if p.keys() <= {()} else None


def total(*parts: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for part in parts:
        for monomial, coefficient in part.items():
            result[monomial] = result[monomial] + coefficient if monomial in result else coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def scaled(p: Polynomial, factor: Fraction | Exponent) -> Polynomial:
    return {monomial: coefficient * factor for monomial, coefficient in p.items() if factor}


def merged(first: Monomial, second: Monomial) -> Monomial:
    if not first or not second:
        return first or second
    exponents = dict(first)
    for atom, exponent in second:
        exponents[atom] = exponents.get(atom, 0) + exponent
    return tuple(sorted(item for item in exponents.items() if item[1]))


def raised(monomial: Monomial, power: Exponent) -> Monomial:
    products = ((atom, exponent * power) for atom, exponent in monomial if power)
    return tuple((atom, int(e) if e.denominator == 1 else e) for atom, e in products)


def _bits(p: Polynomial) -> float:
    return max((math.log2(abs(c.numerator)) + math.log2(c.denominator) for c in p.values()), default=0)


def product(p: Polynomial, q: Polynomial) -> Polynomial:
    require(len(p) * len(q) <= MAX_PRODUCTS, "an expansion has too many terms")
    require(_bits(p) + _bits(q) <= MAX_BITS, "an expansion has too large a coefficient")
    return total(*({merged(m, n): c * d for n, d in q.items()} for m, c in p.items()))


def power(p: Polynomial, exponent: int) -> Polynomial:
    size = _bits(p) + len(p) - 1
    require(size <= 0 or exponent <= MAX_BITS / size, "a power is too large to expand")
    if len(p) <= 1 and exponent:
        return {raised(monomial, exponent): coefficient**exponent for monomial, coefficient in p.items()}
    result = constant(1)
    for left in range(exponent, 0, -1):
        require(left * len(p) * len(result) <= MAX_PRODUCTS, "a power is too large to expand")
        result = product(p, result)
    return result


def small_factors(n: int) -> list[tuple[int, int]]:
    """n as a product of powers: of its small primes, and of whatever is left."""
    if n.bit_length() > _MAX_BITS_TO_FACTOR:
        return [(n, 1)]
    factors, divisor = [], 2
    while divisor < 10_000 and divisor * divisor <= n:
        count = 0
        while n % divisor == 0:
            n, count = n // divisor, count + 1
        factors += [(divisor, count)] * (count > 0)
        divisor += 1
    count = 1
    while n > 1 and math.isqrt(n) ** 2 == n:
        n, count = math.isqrt(n), 2 * count
    return factors + [(n, count)] * (n > 1)
