"""The cycle of demands, the hidden failures, and the estimate of the time to an accident that joins them."""

from collections.abc import Callable
from functools import cache, cached_property, partial

from derivations.lifetimes.lifetime import Lifetime
from derivations.protection.curves import MAX_SYMBOLIC_TERMS, Curve, chance_of_winning, earliest
from derivations.protection.lives import can_fail, false_trips, never_works
from derivations.protection.model import Duration, Protection
from derivations.structures.probability.life import mttf
from derivations.structures.system import TIME, Component, System
from symbolic.errors import InputError
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, add, apply, symbol

# Is given each intermediate quantity's name and formula, and returns what later formulas are to use for it.
Naming = Callable[[str, Term], Term]


class Cycle:
    """The quantities of one protection, with its subsystems counted from 0.

    With `closed` they are closed forms, where those are known and have at most `most_terms` symbolic
    terms. Otherwise they are their definitions.
    """

    def __init__(
        self,
        protection: Protection,
        closed: bool = True,
        naming: Naming = lambda _, formula: formula,
        most_terms: int = MAX_SYMBOLIC_TERMS,
    ) -> None:
        self._earliest = partial(earliest, most_symbolic=most_terms)
        self._subsystems, self._closed, self._naming = protection.subsystems, closed, naming
        self.indices = range(len(self._subsystems))
        self._racers = [Curve.of_law(part.attack, closed) for part in self._subsystems]
        self._racers += [Curve.of_system(false_trips(part.system), closed) for part in self._subsystems]
        self._share = cache(self._derive_share)
        self.mean_life = cache(self._mean_life)
        self.unavailability = cache(self._unavailability)

    @cached_property
    def mean_run(self) -> Term:
        """Eτ″: from the start of a cycle to its first attack or false trip."""
        return self._naming("tau_prime_prime", self._earliest(self._racers).mean())

    def attack_share(self, index: int) -> Term:
        return self._share(index)

    def false_trip_share(self, index: int) -> Term:
        return self._share(len(self.indices) + index)

    def _derive_share(self, position: int) -> Term:
        own, (kind, index) = self._racers[position], divmod(position, len(self.indices))
        if (rate := own.constant_rate) is not None:
            share = rate * self.mean_run
        else:
            share = chance_of_winning(
                own, self._earliest(self._racers[:position] + self._racers[position + 1 :])
            )
        return self._naming(f"{'af'[kind]}_{index + 1}", share)

    @cached_property
    def mean_cycle(self) -> Term:
        """Eτ′: the run, and the parry or the restart after it."""
        pauses = [part.parry_time for part in self._subsystems] + [
            part.restart_time for part in self._subsystems
        ]
        run = self.mean_run
        lost = (
            mean_of(pause, self._closed) * self._share(at)
            for at, pause in enumerate(pauses)
            if pause is not ZERO
        )
        return self._naming("tau_prime", add(run, *lost))

    def _mean_life(self, index: int) -> Term:
        return self._naming(f"m_{index + 1}", mean_life(self._subsystems[index].system, self._closed))

    def _unavailability(self, index: int) -> Term:
        part = self._subsystems[index]
        if not can_fail(part.system) or never_works(part.system):
            return self._naming(f"q_{index + 1}", ONE if can_fail(part.system) else ZERO)
        life = self.mean_life(index)
        if life is INFINITY:
            cause = f"the mean life of {part.system.name} is infinite, so its failures have no long-run rate"
            raise InputError(cause, part.system.place, "Give its components laws with a finite mean.")
        periods = Curve.of_system(part.system, self._closed).periods_begun(part.test_period)
        tests, repair = self._naming(f"n_{index + 1}", periods), mean_of(part.repair_time, self._closed)
        if repair is ZERO and life.op == tests.op == "/":  # as one fraction, not three nested
            up = life.args[0] * tests.args[1] / (life.args[1] * part.test_period * tests.args[0])
        else:
            up = life / (repair + part.test_period * tests)
        return self._naming(f"q_{index + 1}", 1 - up)

    @cached_property
    def accident_probability(self) -> Term:
        """r: that a cycle ends in an accident, if each attack meets its subsystem in the long-run state."""
        return self._naming("r", add(*(self.unavailability(i) * self.attack_share(i) for i in self.indices)))

    @cached_property
    def estimate(self) -> Term:
        if not any(can_fail(part.system) for part in self._subsystems):
            return INFINITY
        return self.mean_run + self.mean_cycle * (1 - self.accident_probability) / self.accident_probability

    def no_accident_by(self, time: Term = TIME) -> Term:
        return apply("exp", -(self.accident_probability * time / self.mean_cycle))

    def false_trip_rate(self) -> Term:
        """False trips for each unit of time, in the long run of the demands."""
        return add(*map(self.false_trip_share, self.indices)) / self.mean_cycle


def mean_life(system: System, closed: bool) -> Term:
    if not can_fail(system) or never_works(system):
        return ZERO if can_fail(system) else INFINITY
    curve = Curve.of_system(system, closed)
    return mttf(system, {}) if closed and curve.modes is None else curve.mean()


def mean_of(duration: Duration, closed: bool = True) -> Term:
    if isinstance(duration, Lifetime):
        return mean_life(System("time", symbol("x"), {"x": Component("x", life=duration)}), closed)
    return duration
