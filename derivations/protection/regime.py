"""Where the estimate of the time to an accident can be trusted."""

from derivations.protection.cycle import Cycle, mean_of
from derivations.protection.lives import can_fail, never_works
from derivations.protection.model import Protection
from symbolic.evaluation.floats import as_function
from symbolic.language.terms import free_names

# Each of the ratios below is of the order of the relative error that it causes.
TOLERANCE = 0.05


def regime_warnings(protection: Protection, cycle: Cycle) -> list[str]:
    """Why attacks may not meet their subsystems afresh and in the long-run state, as the estimate has it."""
    if free_names(cycle.estimate):
        return []
    length, risk, estimate = (
        as_function(term)() for term in (cycle.mean_cycle, cycle.accident_probability, cycle.estimate)
    )
    warnings = []
    for index, part in enumerate(protection.subsystems):
        if not can_fail(part.system) or never_works(part.system):
            continue
        share, down = as_function(cycle.attack_share(index))(), as_function(cycle.unavailability(index))()
        weight = share * down / risk
        name = f"subsystem {index + 1} ({part.system.name})"
        attacks = share / length * as_function(part.test_period + 2 * mean_of(part.repair_time))()
        if weight * attacks > 2 * TOLERANCE:
            warnings.append(
                f"Attacks on {name} are not rare: about {_roughly(attacks / 2)} fall within one hidden "
                "failure, and the estimate counts them as independent chances, which makes it too low."
            )
        lives = as_function(cycle.mean_life(index))() / estimate
        if weight * lives > 2 * TOLERANCE:
            warnings.append(
                f"The accident comes within about {_roughly(1 / lives)} times the mean life of {name}, "
                "too soon for the long-run unavailability to apply to a subsystem that starts new."
            )
    if risk > TOLERANCE:
        warnings.append(f"Accidents are not rare among the cycles: r is about {risk:.2g}.")
    return warnings


def _roughly(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"
