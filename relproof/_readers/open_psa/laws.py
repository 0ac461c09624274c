"""The format's built-in probability laws, and the means of its random deviates."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from derivations.ranges import NON_NEGATIVE, POSITIVE, PROBABILITY
from derivations.requirements import Requirement
from relproof._readers.open_psa.arithmetic import call, choose, compare
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ONE, Term, add

# What an argument is called in a message, and where it must lie.
Argument = tuple[str, Range]

RATE: Argument = ("a failure rate", NON_NEGATIVE)
REPAIR_RATE: Argument = ("a repair rate", NON_NEGATIVE)
MOMENT: Argument = ("a time", NON_NEGATIVE)


class BuiltIn(NamedTuple):
    formula: Callable[..., Term]
    arguments: tuple[Argument, ...]
    relations: Callable[..., Iterable[Requirement]] = lambda *_: ()  # between the arguments

    def requirements(self, *values: Term) -> Iterator[Requirement]:
        for (what, allowed), value in zip(self.arguments, values, strict=False):
            yield Requirement(what, value, allowed)
        yield from self.relations(*values)


def exponential(rate: Term, time: Term) -> Term:
    return 1 - call("exp", -(rate * time))


def unless_all_zero(rates: Iterable[Term], formula: Callable[[], Term], otherwise: Term) -> Term:
    """For a formula that is 0/0 where these rates, none of them negative, all vanish."""
    total = add(*(rates := list(rates)))
    if any(rate.is_number and rate.value > 0 for rate in rates):
        return formula()
    return otherwise if total.is_number else choose(compare(total, "==", 0), otherwise, formula())


def _repairable(on_demand: Term, rate: Term, repair_rate: Term, time: Term) -> Term:
    total = rate + repair_rate
    return unless_all_zero(
        (rate, repair_rate),
        lambda: rate / total + (on_demand - rate / total) * call("exp", -(total * time)),
        on_demand,
    )


def _weibull(scale: Term, shape: Term, shift: Term, time: Term) -> Term:
    return choose(compare(time, "<=", shift), 0, 1 - call("exp", -(((time - shift) / scale) ** shape)))


def _histogram(start: Term, *bins: Term) -> Term:
    """The bins' upper ends alternate with their values, and each value counts by the width of its bin."""
    ends = [start, *bins[::2]]
    areas = (
        (upper - lower) * value for (lower, upper), value in zip(pairwise(ends), bins[1::2], strict=True)
    )
    return add(*areas) / (ends[-1] - start)


def _bins_rise(start: Term, *bins: Term) -> Iterator[Requirement]:
    for lower, upper in pairwise([start, *bins[::2]]):
        yield Requirement("the width of a histogram's bin", upper - lower, POSITIVE)


def _bounds_rise(lower: Term, upper: Term) -> Iterator[Requirement]:
    yield Requirement("a uniform deviate's upper bound less its lower", upper - lower, NON_NEGATIVE)


_GLM = BuiltIn(_repairable, (("a probability of failure on demand", PROBABILITY), RATE, REPAIR_RATE, MOMENT))
_WEIBULL = (
    ("a Weibull scale", POSITIVE),
    ("a Weibull shape", POSITIVE),
    ("a Weibull time shift", NON_NEGATIVE),
    MOMENT,
)
_MEAN: Argument = ("a mean", Range())
_DEVIATION: Argument = ("a standard deviation", NON_NEGATIVE)
_BY_ERROR_FACTOR = (
    ("the mean of a lognormal deviate", POSITIVE),
    ("an error factor", Range(ONE, INFINITY, "[)")),
    ("a confidence level", PROBABILITY),
)

# The forms of each, which differ in their number of arguments. One that lists none takes any number.
LAWS = {
    "exponential": (BuiltIn(exponential, (RATE, MOMENT)), _GLM),
    "GLM": (_GLM,),
    "Weibull": (BuiltIn(_weibull, _WEIBULL),),
}
DEVIATES = {
    "uniform-deviate": (
        BuiltIn(lambda lower, upper: (lower + upper) / 2, (("a bound", Range()),) * 2, _bounds_rise),
    ),
    "normal-deviate": (BuiltIn(lambda mean, _: mean, (_MEAN, _DEVIATION)),),
    "lognormal-deviate": (
        BuiltIn(lambda mu, sigma: call("exp", mu + sigma * sigma / 2), (_MEAN, _DEVIATION)),
        BuiltIn(lambda mean, *_: mean, _BY_ERROR_FACTOR),
    ),
    "gamma-deviate": (
        BuiltIn(
            lambda shape, scale: shape * scale, (("a gamma shape", POSITIVE), ("a gamma scale", POSITIVE))
        ),
    ),
    "beta-deviate": (BuiltIn(lambda a, b: a / (a + b), (("a beta shape", POSITIVE),) * 2),),
    "histogram": (BuiltIn(_histogram, (), _bins_rise),),
}
