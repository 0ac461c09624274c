"""Sums of products of powers of numbered atoms, with rational coefficients and exponents."""

import math
from fractions import Fraction

from symbolic.checker.errors import require
from symbolic.language.terms import bit_length
from symbolic.work import arithmetic_cost, spend

Exponent = int | Fraction
Monomial = tuple[tuple[int, Exponent], ...]  # sorted by atom, with no zero exponent
Polynomial = dict[Monomial, Fraction]  # with no zero coefficient

MAX_PRODUCTS = 500_000
MAX_BITS = 4_000_000
_MAX_BITS_TO_FACTOR = 20_000


def constant(value: Fraction | int) -> Polynomial:
    return {(): Fraction(value)} if value else {}


def atom(index: int, exponent: Exponent = 1) -> Polynomial:
    return {((index, exponent),): Fraction(1)}


def exponents(p: Polynomial, index: int) -> list[Exponent]:
    """Those that an atom has, in the monomials in which it occurs."""
    spend(1 + sum(map(len, p)) // 8)
    return [exponent for monomial in p for other, exponent in monomial if other == index]


def frozen(p: Polynomial) -> frozenset[tuple[Monomial, Fraction]]:
    spend(2 * len(p) * _cost_per_term(p))
    return frozenset(p.items())


def constant_value(p: Polynomial) -> Fraction | None:
    return p.get((), Fraction(0)) if p.keys() <= {()} else None


def total(*parts: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for part in parts:
        spend(len(part) * _cost_per_term(part))
        for monomial, coefficient in part.items():
            result[monomial] = result[monomial] + coefficient if monomial in result else coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def scaled(p: Polynomial, factor: Fraction | Exponent) -> Polynomial:
    if not factor:
        return {}
    spend(len(p) * (_cost_per_term(p) + arithmetic_cost(bit_length(factor))))
    return {monomial: coefficient * factor for monomial, coefficient in p.items()}


def merged(first: Monomial, second: Monomial) -> Monomial:
    if not first or not second:
        return first or second
    exponents = dict(first)
    for atom, exponent in second:
        exponents[atom] = exponents.get(atom, 0) + exponent
    return tuple(sorted(item for item in exponents.items() if item[1]))


def raised(monomial: Monomial, power: Exponent) -> Monomial:
    if not power:
        return ()
    spend(sum(1 + arithmetic_cost(bit_length(exponent) + bit_length(power)) for _, exponent in monomial))
    products = ((atom, exponent * power) for atom, exponent in monomial)
    return tuple((atom, int(e) if e.denominator == 1 else e) for atom, e in products)


def _bits(p: Polynomial) -> int:
    """Of its longest coefficient, where 1 has none."""
    return max(map(bit_length, p.values()), default=2) - 2


def _cost_per_term(p: Polynomial) -> int:
    return 1 + max(map(len, p), default=0) // 4 + arithmetic_cost(_bits(p))


def product(p: Polynomial, q: Polynomial) -> Polynomial:
    require(len(p) * len(q) <= MAX_PRODUCTS, "an expansion has too many terms")
    bits = _bits(p) + _bits(q)
    require(bits <= MAX_BITS, "an expansion has too large a coefficient")
    atoms = max(map(len, p), default=0) + max(map(len, q), default=0)
    spend(2 + len(p) * len(q) * (3 + atoms + arithmetic_cost(bits)))
    result: Polynomial = {}
    for m, c in p.items():
        for n, d in q.items():
            monomial, coefficient = merged(m, n), d if c == 1 else c * d
            result[monomial] = result[monomial] + coefficient if monomial in result else coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def power(p: Polynomial, exponent: int) -> Polynomial:
    size = _bits(p) + len(p) - 1
    require(size <= 0 or exponent <= MAX_BITS / size, "a power is too large to expand")
    if len(p) <= 1 and exponent:
        spend(arithmetic_cost(_bits(p) * exponent) // 8)  # no common divisor is sought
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
    spend(
        min(math.isqrt(n), 10_000) * (1 + n.bit_length() // 1000) // 4 + 8 * arithmetic_cost(n.bit_length())
    )
    factors, divisor = [], 2
    while divisor < 10_000 and divisor * divisor <= n:
        count = 0
        while n % divisor == 0:
            n, count = n // divisor, count + 1
        if count:
            factors.append((divisor, count))
        divisor += 1
    count = 1
    while n > 1 and math.isqrt(n) ** 2 == n:
        n, count = math.isqrt(n), 2 * count
    if n > 1:
        factors.append((n, count))
    return factors
