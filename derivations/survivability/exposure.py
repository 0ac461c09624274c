"""Where a hit lands."""

from collections import defaultdict
from fractions import Fraction

from derivations.structures.probability.expansion import linear, linear_term
from derivations.structures.system import System
from symbolic.errors import InputError
from symbolic.forms.shortest import simplified
from symbolic.language.terms import ONE, Term, add, free_names, number


def exposures(system: System) -> dict[str, Term]:
    """For each component, the probability that a hit lands on it: 1/N unless the system says otherwise."""
    if not system.components:
        raise InputError(f"{system.name} has no component for a hit to land on")
    given = {name: part.exposure for name, part in system.components.items() if part.exposure is not None}
    if not given:
        return dict.fromkeys(system.components, number(Fraction(1, len(system.components))))
    if missing := [name for name in system.components if name not in given]:
        raise InputError(
            f"{missing[0]} has no exposure, though {next(iter(given))} has",
            mend="Give every component an exposure (0 if it is never hit), or give none.",
        )
    total = linear_term(linear(add(*given.values())))
    if total is not ONE and (total := simplified(total, {})) is not ONE:
        mend = (
            "Write the last one as 1 minus the others." if free_names(total) else "Every hit lands somewhere."
        )
        raise InputError(f"the exposures of {system.name} sum to {total}, not to 1", mend=mend)
    return given


def exposure_groups(system: System) -> dict[Term, list[str]]:
    """The components by their exposure."""
    groups = defaultdict(list)
    for name, exposure in exposures(system).items():
        groups[linear_term(linear(exposure))].append(name)
    return groups


def is_even(system: System) -> bool:
    return len(exposure_groups(system)) == 1


def require_even(system: System, method: str) -> None:
    if not is_even(system):
        raise InputError(
            f"{method} needs equal exposure, and the components of {system.name} differ in theirs",
            mend="survivability(S, n) and survivability_by_groups(S, n) take any exposure.",
        )
