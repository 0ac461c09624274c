"""Protections and safety functions in Python."""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

import sympy

from derivations.lifetimes.lifetime import Lifetime
from derivations.protection import comparison, model, simulation, trade_off
from derivations.protection.describe import describe
from derivations.protection.longest_interval import checked_target
from derivations.protection.proof_tests import checked_interval
from derivations.protection.quantities import QUANTITIES
from derivations.protection.simulation import Sampled
from derivations.quantities import Scope
from derivations.validation import require_probability
from relproof._api.arguments import check_count, check_timeout, check_type
from relproof._api.conversion import Formula, to_term
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.structures import System
from relproof._api.symbols import in_own_symbols, positive_symbols_in
from relproof._limits import MAX_DIGITS
from symbolic.errors import InputError, did_you_mean, located
from symbolic.evaluation.closed_forms import closed_form
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, free_names, symbol

Entry: TypeAlias = "Mapping[str, System | Formula]"


@exclusive
class Simulation(Display):
    """Each result has a `mean`, a `standard_error` and a 95% `interval`. All of them are estimates."""

    def __init__(self, protection: model.Protection, result: simulation.Simulation) -> None:
        derived = comparison.derive(protection, digits=8)
        super().__init__(comparison.side_by_side(protection, result, derived))
        self.time_to_accident: Sampled = result.time_to_accident
        self.mean_cycle: Sampled = result.mean_cycle
        self.unavailabilities: tuple[Sampled, ...] = result.unavailabilities
        self.runs: int = result.runs
        self.warnings: tuple[str, ...] = derived.warnings


@exclusive
class Protection:
    """A protected object. Each entry is one kind of attack, with the keys of `[[protections.NAME]]`.

    Its methods are the quantities of the same names, and count the subsystems from 1.
    """

    def __init__(self, *entries: Entry, name: str = "P") -> None:
        if not entries:
            raise InputError("a protection needs at least one subsystem")
        self._symbols = positive_symbols_in(*entries)
        subsystems = []
        for index, entry in enumerate(entries, 1):
            with located(f"subsystem {index}"):
                subsystems.append(self._subsystem(entry))
        self._model = model.Protection(name, tuple(subsystems))

    def _subsystem(self, entry: Entry) -> model.Subsystem:
        if not isinstance(entry, Mapping) or not isinstance(system := entry.get("system"), System):
            raise InputError("expected a dict with a System under the key 'system'")
        self._symbols |= system._symbols
        values = {}
        for key, value in entry.items():
            if key in model.KEYS and not isinstance(value, System):
                values[key] = model.read_value(key, to_term(value), {})
            elif key != "system":
                raise InputError(f"unknown key {key!r}", mend=did_you_mean(str(key), model.KEYS))
        return model.subsystem(system._model, values)

    @property
    def name(self) -> str:
        return self._model.name

    def mean_run(self) -> sympy.Expr:
        """The mean time from the start of a cycle to its first attack or false trip."""
        return _value("mean_run", self)

    def mean_cycle(self) -> sympy.Expr:
        """The mean length of a cycle, with its parry or restart."""
        return _value("mean_cycle", self)

    def attack_share(self, i: int) -> sympy.Expr:
        return _value("attack_share", self, i)

    def false_trip_share(self, i: int) -> sympy.Expr:
        return _value("false_trip_share", self, i)

    def false_trip_rate(self) -> sympy.Expr:
        return _value("false_trip_rate", self)

    def unavailability(self, i: int) -> sympy.Expr:
        return _value("unavailability", self, i)

    def accident_probability(self) -> sympy.Expr:
        return _value("accident_probability", self)

    def time_to_accident_estimate(self) -> sympy.Expr:
        return _value("time_to_accident_estimate", self)

    def no_accident_estimate(self, t: Formula = "t") -> sympy.Expr:
        return _value("no_accident_estimate", self, t)

    def time_to_accident(self) -> sympy.Expr:
        """The exact mean. Where it cannot be derived, this raises an error: use `simulate`."""
        return _value("time_to_accident", self)

    def simulate(
        self, runs: int | None = None, *, seed: int = 0, timeout: float = simulation.DEFAULT_TIMEOUT
    ) -> Simulation:
        check_timeout(timeout)
        runs = comparison.default_runs(self._model) if runs is None else runs
        return Simulation(self._model, simulation.simulate(self._model, runs, seed, timeout))

    def describe(self, *, digits: int = 15, sensitivity: bool = False) -> Display:
        """The whole derivation, through named intermediate quantities."""
        check_count("digits", digits, MAX_DIGITS)
        return Display(describe(self._model, digits, _domain(self._model), sensitivity))

    def __repr__(self) -> str:
        return f"<Protection {self.name} by {', '.join(part.system.name for part in self._model.subsystems)}>"

    def _repr_html_(self) -> str:
        return self.describe()._repr_html_()


@exclusive
def pfd_avg(system: System, test_interval: Formula, beta: Formula = 0) -> sympy.Expr:
    """The exact mean unavailability, if each test renews every component."""
    return _value("pfd_avg", system, test_interval, beta, beta=beta)


@exclusive
def pfd_leading_term(system: System, test_interval: Formula, beta: Formula = 0) -> sympy.Expr:
    """The usual approximation of `pfd_avg`, derived from the exact value."""
    return _value("pfd_leading_term", system, test_interval, beta, beta=beta)


@exclusive
def longest_test_interval(system: System, target: Formula, beta: Formula = 0) -> sympy.Expr:
    """The interval at which `pfd_avg` reaches the target. `sympy.N` gives its digits."""
    return _value("longest_test_interval", system, target, beta, beta=beta)


@exclusive
def mean_time_to_false_trip(system: System, test_interval: Formula | None = None) -> sympy.Expr:
    """With an interval, each test also clears the false signals that have not yet tripped the system."""
    return _value("mean_time_to_false_trip", system, *([] if test_interval is None else [test_interval]))


@exclusive
def false_trip_rate(system: System, test_interval: Formula | None = None) -> sympy.Expr:
    """False trips per unit of time, in the long run."""
    return _value("false_trip_rate", system, *([] if test_interval is None else [test_interval]))


@exclusive
def compare_safety_functions(
    *systems: System,
    test_interval: Formula,
    beta: Formula = 0,
    target: Formula | None = None,
    sensitivity: bool = False,
    digits: int = 15,
) -> Display:
    """The systems' failures to act and their false trips, in one table."""
    check_count("digits", digits, MAX_DIGITS)
    if not systems:
        raise InputError("a comparison needs a system")
    for system in systems:
        check_type("each system", system, System)
    require_probability(share := to_term(beta))
    policy = trade_off.Policy(
        checked_interval(to_term(test_interval)),
        share,
        None if target is None else checked_target(to_term(target)),
    )
    models = [system._model for system in systems]
    domain = _domain(models, policy, beta=share)
    return Display(trade_off.trade_off(models, policy, digits, domain, sensitivity))


def _value(name: str, owner: System | Protection, *arguments: Formula, beta: Formula = 0) -> sympy.Expr:
    if not isinstance(owner, Protection):
        check_type("system", owner, System)
    quantity = next(quantity for quantity in QUANTITIES if quantity.name == name)
    terms, model_name = list(map(to_term, arguments)), symbol(owner.name)
    domain = _domain(owner._model, terms, beta=to_term(beta))
    derived = quantity.derive(Scope({owner.name: owner._model}, domain), model_name, *terms)
    formula = derived.closed_form() if derived.closed_form else derived.formula
    return in_own_symbols(closed_form(formula, domain), owner._symbols | positive_symbols_in(*arguments))


def _domain(*holders: object, beta: Term = ZERO) -> Domain:
    """Every symbol here is a rate, a time or a share, and so is taken as positive."""
    domain = dict.fromkeys(sorted(_names_in(holders)), Range(ZERO, INFINITY))
    return domain | ({beta.name: Range(ZERO, ONE)} if beta.is_symbol else {})


def _names_in(holder: object) -> Iterator[str]:
    if isinstance(holder, Term):
        yield from free_names(holder)
    elif isinstance(holder, Lifetime):
        yield from _names_in((holder.survival, holder.values))
    elif isinstance(holder, tuple | list | Mapping):
        for part in holder.values() if isinstance(holder, Mapping) else holder:
            yield from _names_in(part)
