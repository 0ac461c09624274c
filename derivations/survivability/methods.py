"""Three separate routes to R(n), each as its working and as the sum of powers that the working comes to."""

from fractions import Fraction
from math import prod

from flint import fmpz_mpoly_ctx, fmpz_poly

from derivations.structures.logic.orthogonal import implicant_shapes
from derivations.structures.probability.rings import ring_chance
from derivations.structures.probability.signatures import working_counts
from derivations.structures.system import System
from derivations.survivability.exposure import exposure_groups, require_even
from derivations.survivability.hits import Powers
from symbolic.errors import LimitError
from symbolic.language.terms import ONE, Term, add, apply, fresh_symbol, multiply, number

MAX_GROUPS = 6
MAX_GROUP_TERMS = 100_000

# With y^j standing for j^n, the Morgan number L(n, k) is the k-th power of this.
_MORGAN_STEP = fmpz_poly([-1, 1])


def implicant_chance(letters: Term, negated: Term, size: Term, hits: Term) -> Term:
    """P(hits on `size` components spare an implicant's plain letters and reach all its negated ones)."""
    spared = fresh_symbol("j", letters, negated, size, hits)
    term = (
        (-1) ** spared
        * apply("binomial", negated, spared)
        * (1 - (letters - negated + spared) / size) ** hits
    )
    return apply("sum", term, spared, 0, negated)


def morgan(hits: Term, struck: Term) -> Term:
    """The Morgan number: the ways in which the hits can land on `struck` components, missing none."""
    reached = fresh_symbol("j", hits, struck)
    term = (-1) ** (struck - reached) * apply("binomial", struck, reached) * reached**hits
    return apply("sum", term, reached, 0, struck)


def dnf_working(system: System, hits: Term) -> Term:
    """Method 1: the sum of the probabilities of the orthogonal implicants."""
    require_even(system, "the method of implicants")
    size = len(system.components)
    shapes = sorted(implicant_shapes(system).items())
    return add(*(count * apply("implicant_chance", *shape, size, hits) for shape, count in shapes))


def dnf_powers(system: System) -> Powers:
    require_even(system, "the method of implicants")
    total = sum(
        (count * _implicant(*shape) for shape, count in implicant_shapes(system).items()), fmpz_poly()
    )
    return _spared_powers(total, len(system.components))


def implicant_powers(letters: int, negated: int, size: int) -> Powers:
    return _spared_powers(_implicant(letters, negated), size)


def _implicant(letters: int, negated: int) -> fmpz_poly:
    """x^j stands for (1 - j/N)^n, the probability that j given components are spared."""
    return (fmpz_poly([1, -1]) ** negated).left_shift(letters - negated)


def _spared_powers(total: fmpz_poly, size: int) -> Powers:
    return {number(Fraction(size - j, size)): int(c) for j, c in enumerate(total.coeffs()) if c}


def morgan_working(system: System, hits: Term) -> Term:
    """Method 2: the working states, each weighted by the sequences of hits that lead to it."""
    require_even(system, "the method of Morgan numbers")
    counts = enumerate(working_counts(system))
    sequences = add(*(count * apply("morgan", hits, struck) for struck, count in counts))
    return sequences / len(system.components) ** hits


def morgan_powers(system: System) -> Powers:
    require_even(system, "the method of Morgan numbers")
    return _reached_powers(fmpz_poly(working_counts(system))(_MORGAN_STEP), len(system.components))


def morgan_terms(struck: int) -> Powers:
    """L(n, k) as a sum of powers."""
    return _reached_powers(_MORGAN_STEP**struck, 1)


def _reached_powers(total: fmpz_poly, size: int) -> Powers:
    return {number(Fraction(j, size)): int(total[j]) for j in range(total.degree(), -1, -1) if total[j]}


def multinomial_working(system: System, hits: Term) -> Term:
    """The mean, over the multinomial shares of the hits among the groups, of R given those shares."""
    groups = exposure_groups(system)
    sizes = [len(names) for names in groups.values()]
    if len(groups) > MAX_GROUPS or prod(size + 1 for size in sizes) > MAX_GROUP_TERMS:
        raise LimitError(
            f"the multinomial sum over the {len(groups)} exposure groups of {system.name} is too long",
            mend="survivability(S, n) has the same value.",
        )
    shares: list[Term] = []
    remaining = [hits]
    for index in range(1, len(groups)):
        shares.append(fresh_symbol(f"k_{index}", hits, *groups))
        remaining.append(remaining[-1] - shares[-1])
    counts = [*shares, remaining[-1]]
    weight = multiply(
        *(apply("binomial", left, share) for left, share in zip(remaining, shares, strict=False)),
        *((size * exposure) ** count for size, exposure, count in zip(sizes, groups, counts, strict=True)),
    )
    total = weight * _given_shares(system, list(groups.values()), counts)
    for share, left in reversed(list(zip(shares, remaining, strict=False))):
        total = apply("sum", total, share, 0, left)
    return total


def _given_shares(system: System, groups: list[list[str]], counts: list[Term]) -> Term:
    """R when each group takes a known number of hits, spread evenly over its members."""
    ring = fmpz_mpoly_ctx.get(("p", len(groups)))
    failed = {name: 1 - p for p, names in zip(ring.gens(), groups, strict=True) for name in names}
    terms = []
    for spared, coefficient in (1 - ring_chance(system.fails, failed, ring.constant(1))).terms():
        bases = (number(1 - Fraction(int(j), len(names))) for j, names in zip(spared, groups, strict=True))
        factors = (base**count for base, count in zip(bases, counts, strict=True) if base is not ONE)
        terms.append(multiply(int(coefficient), *factors))
    return add(*reversed(terms))
