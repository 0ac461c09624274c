"""The format's built-in probability laws, and the means of its random deviates."""

from collections.abc import Callable
from itertools import pairwise

from relproof._readers.open_psa.arithmetic import call, choose, compare, require
from symbolic.language.terms import Term, add


def positive(**values: Term) -> None:
    for name, value in values.items():
        require(compare(0, "<", value), f"the {name.replace('_', ' ')} must be positive")


def non_negative(**values: Term) -> None:
    for name, value in values.items():
        require(compare(0, "<=", value), f"the {name.replace('_', ' ')} cannot be negative")


def probability(**values: Term) -> None:
    for name, value in values.items():
        for condition in (compare(0, "<=", value), compare(value, "<=", 1)):
            require(condition, f"the {name.replace('_', ' ')} must lie in [0, 1]")


def exponential(rate: Term, time: Term) -> Term:
    non_negative(failure_rate=rate, time=time)
    return 1 - call("exp", -(rate * time))


def repairable(on_demand: Term, rate: Term, repair_rate: Term, time: Term) -> Term:
    probability(probability_of_failure_on_demand=on_demand)
    non_negative(failure_rate=rate, repair_rate=repair_rate, time=time)
    total = rate + repair_rate
    if total.is_number and not total.value:
        return on_demand
    return rate / total + (on_demand - rate / total) * call("exp", -(total * time))


def weibull(scale: Term, shape: Term, shift: Term, time: Term) -> Term:
    positive(Weibull_scale=scale, Weibull_shape=shape)
    non_negative(time_shift=shift, time=time)
    return choose(compare(time, "<=", shift), 0, 1 - call("exp", -(((time - shift) / scale) ** shape)))


def _uniform(lower: Term, upper: Term) -> Term:
    require(compare(lower, "<=", upper), "a uniform deviate's lower bound comes first")
    return (lower + upper) / 2


def _normal(mean: Term, deviation: Term) -> Term:
    non_negative(standard_deviation=deviation)
    return mean


def _lognormal(first: Term, second: Term, level: Term | None = None) -> Term:
    """Its mean, error factor and confidence level; or the mean and standard deviation of its logarithm."""
    if level is None:
        non_negative(standard_deviation=second)
        return call("exp", first + second * second / 2)
    positive(mean_of_a_lognormal_deviate=first)
    probability(confidence_level=level)
    require(compare(1, "<=", second), "an error factor must be at least 1")
    return first


def _gamma(shape: Term, scale: Term) -> Term:
    positive(shape=shape, scale=scale)
    return shape * scale


def _beta(alpha: Term, beta: Term) -> Term:
    positive(first_shape=alpha, second_shape=beta)
    return alpha / (alpha + beta)


def _histogram(start: Term, *bins: Term) -> Term:
    """The bins' upper ends alternate with their values, and each value counts by the width of its bin."""
    ends = [start, *bins[::2]]
    for lower, upper in pairwise(ends):
        require(compare(lower, "<", upper), "the ends of a histogram's bins must rise")
    areas = (
        (upper - lower) * value for (lower, upper), value in zip(pairwise(ends), bins[1::2], strict=True)
    )
    return add(*areas) / (ends[-1] - start)


DEVIATES: dict[str, tuple[tuple[int, ...], Callable[..., Term]]] = {
    "uniform-deviate": ((2,), _uniform),
    "normal-deviate": ((2,), _normal),
    "lognormal-deviate": ((2, 3), _lognormal),
    "gamma-deviate": ((2,), _gamma),
    "beta-deviate": ((2,), _beta),
    "histogram": ((), _histogram),
}
