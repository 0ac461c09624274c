"""What a structure is when components are alike: its polynomial, state counts and signatures."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise, product
from math import comb, prod
from typing import NamedTuple

from flint import fmpz_mpoly_ctx, fmpz_poly

from derivations.structures.logic.coherence import require_monotone
from derivations.structures.logic.formulas import in_natural_order
from derivations.structures.probability.rings import ring_chance
from derivations.structures.system import System
from symbolic.errors import InputError, LimitError

MAX_SURVIVAL_SIGNATURE_ROWS = 200_000


class SurvivalSignature(NamedTuple):
    """`chances[l]` is the probability that the system works when l[k] components of type k work."""

    types: dict[str, list[str]]
    chances: dict[tuple[int, ...], Fraction]


def reliability_polynomial(system: System) -> list[int]:
    """The coefficients of p^0 ... p^N in the reliability with every component at p."""
    return _working_polynomial(system, fmpz_poly([1, -1]))


def working_counts(system: System) -> list[int]:
    """For k = 0 ... N, the number of working states with exactly k failed components."""
    return _in_state_basis(_working_polynomial(system, fmpz_poly([0, 1])))


def signature(system: System) -> list[Fraction]:
    """For i = 1 ... N, the probability that the i-th failure among alike components fails the system."""
    require_monotone(system, "a signature")
    counts, size = working_counts(system), len(system.components)
    if counts[0] == counts[-1]:
        raise InputError(f"{system.name} never {'fails' if counts[0] else 'works'}, so it has no signature")
    survival = [Fraction(count, comb(size, failed)) for failed, count in enumerate(counts)]
    return [before - after for before, after in pairwise(survival)]


def component_types(system: System) -> dict[str, list[str]]:
    """The components of each type, with the types in alphabetical order.

    Components that have no type are alike if their data are, and come last.
    """
    groups: dict[object, list[str]] = defaultdict(list)
    for name, component in system.components.items():
        data = component.life.survival if component.life else None, component.unreliability
        groups[component.type or data].append(name)
    types = {
        key if isinstance(key, str) else f"{{{names[0]}{', …' * (len(names) > 1)}}}": names
        for key, names in groups.items()
    }
    return {name: types[name] for name in in_natural_order(types)}


def survival_signature(system: System) -> SurvivalSignature:
    types = component_types(system)
    sizes = [len(names) for names in types.values()]
    if prod(size + 1 for size in sizes) > MAX_SURVIVAL_SIGNATURE_ROWS:
        raise LimitError(
            f"with {len(types)} types of component, the survival signature of {system.name} has more than "
            f"{MAX_SURVIVAL_SIGNATURE_ROWS:,} rows",
            mend="Give components that are alike the same `type`.",
        )
    ring = fmpz_mpoly_ctx.get(("p", len(types)))
    failed = {name: 1 - p for p, names in zip(ring.gens(), types.values(), strict=True) for name in names}
    working = 1 - ring_chance(system.fails, failed, ring.constant(1))
    counts = {tuple(map(int, powers)): int(count) for powers, count in working.terms()}
    for axis, size in enumerate(sizes):
        counts = _as_state_counts(counts, axis, size)
    rows = product(*(range(size + 1) for size in sizes))
    return SurvivalSignature(
        types, {row: Fraction(counts.get(row, 0), prod(map(comb, sizes, row))) for row in rows}
    )


def _as_state_counts(terms: dict[tuple[int, ...], int], axis: int, size: int) -> dict[tuple[int, ...], int]:
    """Rewrite one variable's powers p^j over the basis p^l (1 - p)^(size - l)."""
    lines: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0] * (size + 1))
    for powers, coefficient in terms.items():
        lines[powers[:axis] + powers[axis + 1 :]][powers[axis]] = coefficient
    return {
        (*others[:axis], working, *others[axis:]): count
        for others, line in lines.items()
        for working, count in enumerate(_in_state_basis(line))
    }


def _in_state_basis(coefficients: list[int]) -> list[int]:
    """The c[k] with f(x) = sum of c[k] x^k (1 - x)^(N - k): those of (1 + z)^N f(z / (1 + z))."""
    shifted = fmpz_poly(coefficients[::-1])(fmpz_poly([1, 1]))
    return [int(shifted[degree]) for degree in reversed(range(len(coefficients)))]


def _working_polynomial(system: System, failed: fmpz_poly) -> list[int]:
    working = 1 - ring_chance(system.fails, dict.fromkeys(system.components, failed), fmpz_poly([1]))
    return [int(working[degree]) for degree in range(len(system.components) + 1)]
