"""Simulate a protection until its accident, many times over, and set the result beside the estimate."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from relproof._cli.options import add_digits, add_values, seconds, values, whole_number
from symbolic.errors import InputError, did_you_mean, located

if TYPE_CHECKING:
    from derivations.protection.model import Protection
    from derivations.protection.simulation import Sampled

EXAMPLE = "relproof simulate study.toml plant --runs 1000000 --seed 7"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY")
    parser.add_argument("protection", nargs="?", metavar="PROTECTION", help="its name, if there are several")
    parser.add_argument(
        "--runs",
        type=whole_number(100, 10**8),
        metavar="N",
        help="default: 100000, or fewer if runs are long",
    )
    parser.add_argument("--seed", type=whole_number(0, 2**63 - 1), default=0, metavar="N", help="default: 0")
    parser.add_argument("--timeout", type=seconds, default=600.0, metavar="SECONDS", help="default: 600")
    add_values(parser)
    add_digits(parser, default=8)


def run(arguments: Namespace) -> int:
    from derivations.protection.comparison import default_runs, derive, side_by_side
    from derivations.protection.simulation import CONFIDENCE, simulate
    from relproof._cli.printing import print_json, progress
    from relproof._cli.terminal import show

    protection = _chosen(arguments)
    runs = arguments.runs or default_runs(protection)
    with progress(runs, "runs") as advance:
        simulation = simulate(protection, runs, arguments.seed, arguments.timeout, advance)
    derived = derive(protection, arguments.digits)
    if not arguments.json:
        show(side_by_side(protection, simulation, derived))
        return 0
    unavailabilities = zip(simulation.unavailabilities, derived.unavailabilities, strict=True)
    print_json(
        {
            "protection": protection.name,
            "runs": runs,
            "seed": arguments.seed,
            "confidence": CONFIDENCE,
            "time_to_accident": _entry(simulation.time_to_accident, derived.exact)
            | {"estimate": derived.estimate},
            "mean_cycle": _entry(simulation.mean_cycle, derived.mean_cycle),
            "unavailabilities": [_entry(*pair) for pair in unavailabilities],
            "warnings": derived.warnings,
        }
    )
    return 0


def _entry(sampled: Sampled, exact: str | None) -> dict[str, object]:
    """JSON has no infinity, so a mean that is infinite is null."""
    known = math.isfinite(sampled.mean)
    simulated = {"mean": sampled.mean, "standard_error": sampled.standard_error, "interval": sampled.interval}
    return {key: value if known else None for key, value in simulated.items()} | {"exact": exact}


def _chosen(arguments: Namespace) -> Protection:
    from derivations.protection.model import Protection
    from derivations.protection.values import with_values
    from derivations.study.values import point_of
    from relproof._readers.study.declarations import read_names

    names, name = read_names(arguments.study), arguments.protection
    known = {key: model for key, model in names.models.items() if isinstance(model, Protection)}
    if not known:
        raise InputError("the study has no protection", arguments.study, "Add a [[protections.NAME]] entry.")
    if name is None and len(known) > 1:
        raise InputError(
            "the study has several protections", arguments.study, f"Name one: {', '.join(known)}."
        )
    if name is not None and name not in known:
        raise InputError(f"there is no protection named {name}", arguments.study, did_you_mean(name, known))
    with located("--at"):
        return with_values(known[name or next(iter(known))], point_of(values(arguments, names), names))
