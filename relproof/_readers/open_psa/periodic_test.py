"""The unavailability of a component that is tested periodically, as a closed form in the time."""

from collections.abc import Iterator
from typing import NamedTuple

from derivations.ranges import NON_NEGATIVE, POSITIVE, PROBABILITY
from derivations.requirements import Requirement
from relproof._readers.open_psa.arithmetic import call, choose, compare, holds
from relproof._readers.open_psa.laws import MOMENT, RATE, REPAIR_RATE, BuiltIn, exponential, unless_all_zero
from symbolic.language.domains import Range
from symbolic.language.terms import ONE, ZERO, Term, apply, fresh_symbol


def _periodic_test(*args: Term) -> Term:
    rate, time = args[0], args[-1]
    interval, first_test = args[3:5] if len(args) == 11 else args[-3:-1]
    untested = exponential(rate, time)
    # At the very moment of an instantaneous test, the value is that just before it.
    tests = (time - first_test) / interval
    periods = call("floor", tests) if len(args) == 11 else call("ceil", tests) - 1
    age = time - first_test - interval * periods
    if len(args) == 4:
        tested = exponential(rate, age)
    elif len(args) == 5:
        tested = _repaired_in_time(rate, args[1], interval, first_test, periods, age)
    else:
        tested = _Plan(*args[:-1]).unavailability(periods, age)
    return choose(compare(time, "<=", first_test), untested, tested)


def _lasts(rate: Term, time: Term) -> Term:
    return call("exp", -(rate * time))


def _repaired_and_working(rate: Term, repair_rate: Term, time: Term) -> Term:
    """The probability that a repair under way at 0 has ended by `time`, with no new failure since."""
    at_equal_rates = rate * time * _lasts(rate, time)
    if rate is repair_rate:
        return at_equal_rates
    general = repair_rate / (repair_rate - rate) * (_lasts(rate, time) - _lasts(repair_rate, time))
    return choose(compare(rate, "==", repair_rate), at_equal_rates, general)


def _repaired_in_time(
    rate: Term, repair_rate: Term, interval: Term, first_test: Term, periods: Term, age: Term
) -> Term:
    """What is down at a test is under repair after it, so the values at the tests converge geometrically."""
    if rate is ZERO:
        return ZERO

    def carried(time: Term) -> Term:
        return _lasts(rate, time) - _repaired_and_working(rate, repair_rate, time)

    steady = unless_all_zero(
        (rate, repair_rate), lambda: exponential(rate, interval) / (1 - carried(interval)), ZERO
    )
    at_last_test = steady + (exponential(rate, first_test) - steady) * carried(interval) ** periods
    return exponential(rate, age) + at_last_test * carried(age)


class _State(NamedTuple):
    failed: Term
    in_repair: Term

    @property
    def working(self) -> Term:
        return 1 - self.failed - self.in_repair


class _Plan(NamedTuple):
    """The law with eleven arguments. Repairs of what a test finds begin when that test ends."""

    rate: Term
    rate_in_test: Term
    repair_rate: Term
    interval: Term
    first_test: Term
    failure_at_test: Term
    duration: Term
    available_in_test: Term
    coverage: Term
    bad_restart: Term

    def unavailability(self, periods: Term, age: Term) -> Term:
        # If tests find nothing, any repair rate will do, and a positive one keeps the steady state unique.
        plan = self._replace(repair_rate=choose(compare(self.coverage, "==", 0), ONE, self.repair_rate))
        return plan.at_age(plan.after_periods(periods), age)

    def at_age(self, state: _State, age: Term) -> Term:
        in_test = choose(
            holds(self.available_in_test), self.testing(state, age).working, self.restored(state, age)
        )
        after_test = self.running(self.testing(state, self.duration), age - self.duration).working
        return 1 - choose(compare(age, "<=", self.duration), in_test, after_test)

    def restored(self, state: _State, time: Term) -> Term:
        return (
            state.in_repair
            * (1 - self.bad_restart)
            * _repaired_and_working(self.rate, self.repair_rate, time)
        )

    def testing(self, state: _State, time: Term) -> _State:
        unharmed = state.working * (1 - self.failure_at_test) * _lasts(self.rate_in_test, time)
        found = self.coverage * (1 - state.in_repair - unharmed)
        in_repair = state.in_repair * _lasts(self.repair_rate, time) + found
        return _State(1 - unharmed - self.restored(state, time) - in_repair, in_repair)

    def running(self, state: _State, time: Term) -> _State:
        working = state.working * _lasts(self.rate, time) + self.restored(state, time)
        in_repair = state.in_repair * _lasts(self.repair_rate, time)
        return _State(1 - working - in_repair, in_repair)

    def after_periods(self, periods: Term) -> _State:
        """One period maps x to Mx + b, so n periods give s + Mⁿ(x − s), where s is the steady state."""
        offset, of_failed, of_repair = (
            self.running(self.testing(_State(*start), self.duration), self.interval - self.duration)
            for start in ((ZERO, ZERO), (ONE, ZERO), (ZERO, ONE))
        )
        a, b = of_failed.failed - offset.failed, of_repair.failed - offset.failed
        c, d = of_failed.in_repair - offset.in_repair, of_repair.in_repair - offset.in_repair
        trace, determinant = a + d, a * d - b * c
        # A unit that cannot fail has no offset, and stays in the steady state 0.
        causes = (
            self.rate * (self.interval - self.duration),
            self.rate_in_test * self.duration,
            self.failure_at_test,
        )
        divisor = unless_all_zero(causes, lambda: 1 - trace + determinant, ONE)
        failed = ((1 - d) * offset.failed + b * offset.in_repair) / divisor
        in_repair = (c * offset.failed + (1 - a) * offset.in_repair) / divisor
        x, y = exponential(self.rate, self.first_test) - failed, -in_repair
        # By Cayley–Hamilton, Mⁿ = u(n)·I + u(n − 1)·(M − trace·I).
        now, before = (_lucas(trace, determinant, n) for n in (periods, periods - 1))
        return _State(
            failed + now * x + before * (b * y - d * x), in_repair + now * y + before * (c * x - a * y)
        )


def _lucas(trace: Term, determinant: Term, n: Term) -> Term:
    """u(n) = trace·u(n − 1) − determinant·u(n − 2), from u(−1) = 0 and u(0) = 1, whatever the eigenvalues."""
    k = fresh_symbol("k", trace, determinant, n)
    summand = apply("binomial", n - k, k) * trace ** (n - 2 * k) * (-determinant) ** k
    return apply("sum", summand, k, 0, call("floor", n / 2))


def _test_fits(*args: Term) -> Iterator[Requirement]:
    plan = _Plan(*args[:-1])
    yield Requirement(
        "the time between tests less a test's duration", plan.interval - plan.duration, NON_NEGATIVE
    )


_SCHEDULE = (("the time between tests", POSITIVE), ("the time of the first test", NON_NEGATIVE))
_PLAN = (
    RATE,
    ("a failure rate in a test", NON_NEGATIVE),
    REPAIR_RATE,
    *_SCHEDULE,
    ("the probability that a test causes a failure", PROBABILITY),
    ("a test's duration", NON_NEGATIVE),
    ("the availability in a test", Range()),
    ("a test's coverage", PROBABILITY),
    ("the probability of a bad restart", PROBABILITY),
)
PERIODIC_TEST = (
    BuiltIn(_periodic_test, (RATE, *_SCHEDULE, MOMENT)),
    BuiltIn(_periodic_test, (RATE, REPAIR_RATE, *_SCHEDULE, MOMENT)),
    BuiltIn(_periodic_test, (*_PLAN, MOMENT), _test_fits),
)
