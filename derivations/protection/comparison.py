"""A simulation beside the derivation that it tests."""

import math
from contextlib import suppress
from typing import NamedTuple

from derivations.exhibits import Exhibit, Paragraph, Section, Table
from derivations.protection import exact
from derivations.protection.cycle import Cycle
from derivations.protection.model import Protection
from derivations.protection.regime import regime_warnings
from derivations.protection.sampling import as_float
from derivations.protection.simulation import CONFIDENCE, Sampled, Simulation
from symbolic.errors import LimitError
from symbolic.evaluation.digits import decimal
from symbolic.language.terms import INFINITY, Term

MOST_DEFAULT_RUNS, FEWEST_DEFAULT_RUNS = 100_000, 1_000
# About as many random times as take ten seconds.
_DEFAULT_DRAWS = 3 * 10**8


class Derivation(NamedTuple):
    """The derived counterparts of a simulation's results, as decimals. None where one is out of reach."""

    estimate: str | None
    exact: str | None
    mean_cycle: str | None
    unavailabilities: tuple[str | None, ...]
    warnings: tuple[str, ...]


def derive(protection: Protection, digits: int) -> Derivation:
    def figures(formula: Term) -> str | None:
        with suppress(LimitError):  # the simulation still stands
            return decimal(formula, digits)
        return None

    cycle = Cycle(protection)
    return Derivation(
        figures(cycle.estimate),
        None if exact.obstacle(protection) else figures(exact.time_to_accident(protection, {})),
        figures(cycle.mean_cycle),
        tuple(figures(cycle.unavailability(index)) for index in cycle.indices),
        tuple(regime_warnings(protection, cycle)),
    )


def default_runs(protection: Protection) -> int:
    """Fewer where accidents are so rare that each run is long."""
    cycle = Cycle(protection)
    if cycle.estimate is INFINITY:
        return FEWEST_DEFAULT_RUNS
    pace = 0.0
    for index, part in enumerate(protection.subsystems):
        size, life = len(part.system.components), cycle.mean_life(index)
        pace += (size + 1) / as_float(cycle.mean_cycle)
        pace += 0 if life is INFINITY else size / as_float(life + part.test_period)
    affordable = _DEFAULT_DRAWS / (pace * as_float(cycle.estimate))
    return int(10 ** int(math.log10(min(MOST_DEFAULT_RUNS, max(FEWEST_DEFAULT_RUNS, affordable)))))


def side_by_side(protection: Protection, simulation: Simulation, derived: Derivation) -> Section:
    accident = simulation.time_to_accident
    rows = [_row("time to an accident", accident, derived.estimate, "estimate")]
    if derived.exact is not None:
        rows.append(("", "", "", derived.exact, "exact"))
    rows.append(_row("mean cycle", simulation.mean_cycle, derived.mean_cycle))
    pairs = zip(simulation.unavailabilities, derived.unavailabilities, strict=True)
    rows += [_row(f"unavailability {index}", *pair) for index, pair in enumerate(pairs, 1)]
    caption = f"{simulation.runs:,} simulated runs from new, with seed {simulation.seed}."
    header = ("", "simulated", f"{CONFIDENCE:.0%} interval", "derived", "")
    exhibits: list[Exhibit] = [Table(caption, header, tuple(rows))]
    if math.isfinite(accident.mean) and derived.estimate is not None:
        exhibits.append(Paragraph(_error_of(float(derived.estimate.replace("oo", "inf")), accident)))
    exhibits += [Paragraph(warning, is_warning=True) for warning in derived.warnings]
    return Section(f"A simulation of {protection.name}", tuple(exhibits))


def _row(title: str, sampled: Sampled, value: str | None, kind: str = "exact") -> tuple[str, ...]:
    return title, *_shown(sampled), value or "", kind if value else ""


def _error_of(estimate: float, accident: Sampled) -> str:
    lower, upper = accident.interval
    if lower <= estimate <= upper:
        return "The estimate lies within the simulation's interval."
    if estimate < accident.mean / 2:
        return f"The simulated mean is {accident.mean / estimate:,.1f} times the estimate."
    error = estimate / accident.mean - 1
    side, places = "above" if error > 0 else "below", int(abs(error) < 0.1)
    return f"The estimate is {abs(error):.{places}%} {side} the simulated mean."


def _shown(sampled: Sampled) -> tuple[str, str]:
    """The mean and its interval, down to the second digit of the standard error."""
    if not (sampled.standard_error > 0 and sampled.mean > 0):
        return ("oo" if math.isinf(sampled.mean) else f"{sampled.mean:g}"), ""
    place = math.floor(math.log10(sampled.standard_error)) - 1
    mean, lower, upper = (f"{round(x, -place):.{max(0, -place)}f}" for x in (sampled.mean, *sampled.interval))
    return mean, f"{lower} to {upper}"
