"""A simulation beside the derivation that it tests."""

import math
from typing import NamedTuple

from derivations.exhibits import Exhibit, Paragraph, Section, Table
from derivations.protection import exact
from derivations.protection.cycle import Cycle
from derivations.protection.model import Protection
from derivations.protection.regime import regime_warnings
from derivations.protection.sampling import as_float
from derivations.protection.simulation import CONFIDENCE, Sampled, Simulation
from symbolic.language.terms import INFINITY
from symbolic.numerics.digits import decimal

MOST_DEFAULT_RUNS, FEWEST_DEFAULT_RUNS = 100_000, 1_000
# About as many cycles and renewals as take ten seconds.
_DEFAULT_EVENTS = 10**8


class Derivation(NamedTuple):
    """The derived counterparts of a simulation's results, as decimals."""

    estimate: str
    exact: str | None
    mean_cycle: str
    unavailabilities: tuple[str, ...]
    warnings: tuple[str, ...]


def derive(protection: Protection, digits: int) -> Derivation:
    cycle = Cycle(protection)
    mean = None if exact.obstacle(protection) else decimal(exact.time_to_accident(protection, {}), digits)
    return Derivation(
        decimal(cycle.estimate, digits),
        mean,
        decimal(cycle.mean_cycle, digits),
        tuple(decimal(cycle.unavailability(index), digits) for index in cycle.indices),
        tuple(regime_warnings(protection, cycle)),
    )


def default_runs(protection: Protection) -> int:
    """Fewer where accidents are so rare that each run is long."""
    cycle = Cycle(protection)
    if cycle.estimate is INFINITY:
        return FEWEST_DEFAULT_RUNS
    lengths = [cycle.mean_cycle, *map(cycle.mean_life, cycle.indices)]
    periods = [0.0, *(as_float(part.test_period) for part in protection.subsystems)]
    pace = sum(
        1 / (as_float(one) + more) for one, more in zip(lengths, periods, strict=True) if one is not INFINITY
    )
    affordable = _DEFAULT_EVENTS / (pace * as_float(cycle.estimate))
    return 10 ** int(math.log10(min(MOST_DEFAULT_RUNS, max(FEWEST_DEFAULT_RUNS, affordable))))


def side_by_side(protection: Protection, simulation: Simulation, derived: Derivation) -> Section:
    accident = simulation.time_to_accident
    rows = [("time to an accident", *_shown(accident), derived.estimate, "estimate")]
    if derived.exact is not None:
        rows.append(("", "", "", derived.exact, "exact"))
    rows.append(("mean cycle", *_shown(simulation.mean_cycle), derived.mean_cycle, "exact"))
    for index, (sampled, value) in enumerate(
        zip(simulation.unavailabilities, derived.unavailabilities, strict=True), 1
    ):
        rows.append((f"unavailability {index}", *_shown(sampled), value, "exact"))
    caption = f"{simulation.runs:,} simulated runs from new, with seed {simulation.seed}."
    header = ("", "simulated", f"{CONFIDENCE:.0%} interval", "derived", "")
    exhibits: list[Exhibit] = [Table(caption, header, tuple(rows))]
    if math.isfinite(accident.mean):
        exhibits.append(Paragraph(_error_of(float(derived.estimate), accident)))
    exhibits += [Paragraph(warning, is_warning=True) for warning in derived.warnings]
    return Section(f"A simulation of {protection.name}", tuple(exhibits))


def _error_of(estimate: float, accident: Sampled) -> str:
    lower, upper = accident.interval
    if lower <= estimate <= upper:
        return "The estimate lies within the simulation's interval."
    if estimate < accident.mean / 2:
        return f"The simulated mean is {accident.mean / estimate:.2g} times the estimate."
    error = estimate / accident.mean - 1
    return f"The estimate is {100 * abs(error):.2g}% {'above' if error > 0 else 'below'} the simulated mean."


def _shown(sampled: Sampled) -> tuple[str, str]:
    """The mean and its interval, down to the second digit of the standard error."""
    if not (sampled.standard_error > 0 and sampled.mean > 0):
        return ("oo" if math.isinf(sampled.mean) else f"{sampled.mean:g}"), ""
    place = math.floor(math.log10(sampled.standard_error)) - 1
    mean, lower, upper = (f"{round(x, -place):.{max(0, -place)}f}" for x in (sampled.mean, *sampled.interval))
    return mean, f"{lower} to {upper}"
