"""The `[[protections.NAME]]` and `[[safety_functions]]` entries of a study."""

from collections.abc import Callable
from functools import partial

from derivations.exhibits import Exhibit, Section
from derivations.lifetimes.reading import LIFE_CALLS
from derivations.protection import model
from derivations.protection.describe import describe
from derivations.protection.longest_interval import checked_target
from derivations.protection.model import Protection, Subsystem
from derivations.protection.trade_off import Policy, trade_off
from derivations.structures.system import TIME, System
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.topics import Exhibits, Models
from symbolic.errors import located
from symbolic.language.terms import ZERO


def read_protection(name: str, entry: Cursor, context: Context) -> Protection:
    entries = entry.several()
    if not entries:
        raise entry.error("a protection needs at least one subsystem")
    return Protection(name, tuple(_subsystem(one, context) for one in entries))


def _subsystem(entry: Cursor, context: Context) -> Subsystem:
    entry.only("system", *model.KEYS).one_of(*model.ATTACK_KEYS)
    system, values = context.model(entry["system"], System), {}
    for key in (key for key in model.KEYS if key in entry or key == "test_interval"):
        value = context.value(entry[key], TIME.name, calls=LIFE_CALLS)
        with located(entry[key].place):
            values[key] = model.read_value(key, value, context.scope.domain)
    return model.subsystem(system, values)


def show_protection(protection: Protection, options: Cursor, context: Context) -> Callable[[], Exhibit]:
    options.only("sensitivity", "runs", "seed")
    derivation = partial(
        describe, protection, context.digits, context.scope.domain, options.is_set("sensitivity")
    )
    if "runs" not in options and "seed" not in options:
        return derivation
    from derivations.protection.comparison import derive, side_by_side
    from derivations.protection.simulation import MAX_RUNS, MAX_SEED, MIN_RUNS, simulate

    runs = options["runs"].integer(MIN_RUNS, MAX_RUNS)
    seed = options["seed"].integer(0, MAX_SEED) if "seed" in options else 0

    def with_simulation() -> Section:
        with located(options["runs"].place):
            simulation = simulate(protection, runs, seed)
        # The derivation has the warnings already.
        beside = side_by_side(
            protection, simulation, derive(protection, context.digits)._replace(warnings=())
        )
        whole = derivation()
        return Section(whole.title, (*whole.exhibits, *beside.exhibits))

    return with_simulation


def read_safety_functions(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    entry.only("systems", "test_interval", "beta", "target", "sensitivity")
    policy = Policy(
        context.positive(entry["test_interval"]),
        context.probability(entry["beta"]) if "beta" in entry else ZERO,
    )
    if target := entry.get("target"):
        value = context.value(target)
        with located(target.place):
            policy = policy._replace(target=checked_target(value))
    systems = [context.model(name, System) for name in entry["systems"].several()]
    if not systems:
        raise entry["systems"].error("no system is named")
    return partial(
        trade_off, systems, policy, context.digits, context.scope.domain, entry.is_set("sensitivity")
    )


TABLES = {
    "protections": Models(read_protection, show_protection),
    "safety_functions": Exhibits(read_safety_functions),
}
