"""The functions that pass-or-fail tests add to the language, and the checks on their arguments."""

from collections.abc import Callable, Sequence

from derivations.binomial import bound_quantities as bounds
from derivations.binomial import formulas
from derivations.binomial import plan_quantities as plans
from derivations.binomial.arguments import check_probability, known_count
from derivations.quantities import Derived, Quantity, Scope
from symbolic.errors import InputError
from symbolic.language.terms import Term, number

_COUNTS = {"n": "the number of trials", "r": "the number of failures", "k": "the number of successes"}
_PROBABILITIES = {
    "gamma": "the confidence",
    "R_T": "the required reliability",
    "alpha": "the producer's risk",
}


def _checked(names: Sequence[str], arguments: Sequence[Term]) -> list[Term]:
    """The arguments, with counts as plain numbers, once those that are numbers are known to be in range."""
    checked, trials = [], None
    for name, argument in zip(names, arguments, strict=False):
        value = None
        if name == "R":
            check_probability(argument, "the probability of success", ends_allowed=True)
        elif name in _PROBABILITIES:
            check_probability(argument, _PROBABILITIES[name])
        elif name == "m":
            value = known_count(argument, "the number of units", least=1)
        else:
            value = known_count(argument, _COUNTS[name])
            if name == "n":
                trials = value
            elif value is not None and trials is not None and value > trials and "m" not in names:
                raise InputError(f"{_COUNTS[name]}, {value}, is above the number of trials, {trials}")
        checked.append(argument if value is None else number(value))
    return checked


def _quantity(name: str, signatures: str, meaning: str, derive: Callable[..., Derived | Term]) -> Quantity:
    """`signatures` are parted by bars. In one such as `n, r, ..., gamma`, what precedes the dots repeats."""
    forms = tuple(signatures.split(" | "))

    def checked(_: Scope, *arguments: Term) -> Derived:
        names = forms[-1].split(", ")
        if "..." in names:
            group = names[: names.index("...")]
            repeats, extra = divmod(len(arguments) - 1, len(group))
            if extra or not repeats:
                raise InputError(
                    f"it cannot take {len(arguments)} arguments", mend=f"Write {name}({forms[-1]})."
                )
            names = [*group * repeats, names[-1]]
        result = derive(*_checked(names[: len(arguments)], arguments))
        return result if isinstance(result, Derived) else Derived(result)

    return Quantity(name, forms, meaning, checked)


QUANTITIES = (
    _quantity(
        "clopper_pearson_lower",
        "n, r, gamma",
        "the one-sided lower bound on the probability of success, from r failures in n trials",
        formulas.clopper_pearson_lower,
    ),
    _quantity(
        "clopper_pearson_upper",
        "n, r, gamma",
        "the one-sided upper bound on the probability of success, from r failures in n trials",
        formulas.clopper_pearson_upper,
    ),
    _quantity(
        "stopped_lower",
        "k, gamma",
        "the lower bound on the probability of success, from k successes before the first failure",
        formulas.stopped_lower,
    ),
    _quantity(
        "stopped_upper",
        "n, k, gamma",
        "the upper bound from k successes before the first failure, in at most n trials",
        formulas.stopped_upper,
    ),
    _quantity(
        "truncated_upper",
        "n, k, gamma",
        "the upper bound that treats k as truncated geometric, where it exists",
        bounds.truncated_upper_bound,
    ),
    _quantity(
        "series_lower",
        "k, ..., gamma",
        "the stopped-test lower bound for units in series, from the least k",
        bounds.series_lower,
    ),
    _quantity(
        "lindstrom_madden",
        "n, r, ..., gamma",
        "the approximate lower bound for units in series, from each one's trials and failures",
        bounds.lindstrom_madden,
    ),
    _quantity(
        "stopped_probability",
        "n, k, R",
        "the probability that a test of at most n trials stops after exactly k successes",
        bounds.stopped_probability,
    ),
    _quantity(
        "stopped_coverage",
        "n, gamma, R",
        "the probability that the stopped-test lower bound is at most R",
        bounds.stopped_coverage,
    ),
    _quantity(
        "clopper_pearson_coverage",
        "n, gamma, R",
        "the probability that the Clopper–Pearson lower bound is at most R, when all n trials are run",
        bounds.clopper_pearson_coverage,
    ),
    _quantity(
        "stopped_coverage_infimum",
        "n, gamma",
        "the least limit of the stopped-test bound's coverage from below one of its jumps",
        bounds.stopped_coverage_infimum,
    ),
    _quantity(
        "clopper_pearson_coverage_infimum",
        "n, gamma",
        "the least limit of the Clopper–Pearson bound's coverage from below one of its jumps",
        bounds.clopper_pearson_coverage_infimum,
    ),
    _quantity("stopped_mean", "n, gamma, R", "the mean of the stopped-test lower bound", bounds.stopped_mean),
    _quantity(
        "stopped_variance",
        "n, gamma, R",
        "the variance of the stopped-test lower bound",
        bounds.stopped_variance,
    ),
    _quantity(
        "clopper_pearson_mean",
        "n, gamma, R",
        "the mean of the Clopper–Pearson lower bound",
        bounds.clopper_pearson_mean,
    ),
    _quantity(
        "clopper_pearson_variance",
        "n, gamma, R",
        "the variance of the Clopper–Pearson lower bound",
        bounds.clopper_pearson_variance,
    ),
    _quantity(
        "stopped_crossover",
        "n, r, gamma",
        "the least k at which the stopped-test lower bound is above Clopper–Pearson's",
        bounds.stopped_crossover,
    ),
    _quantity(
        "trials_needed",
        "R_T, gamma | R_T, gamma, r",
        "the fewest trials that show the reliability R_T with confidence gamma, with r failures allowed",
        plans.trials_needed,
    ),
    _quantity(
        "accepts",
        "n, r, R_T, gamma",
        "whether r failures in n trials show the reliability R_T with confidence gamma",
        plans.accepts,
    ),
    _quantity(
        "acceptance_probability",
        "n, r, R | n, r, R, m",
        "the probability of at most r failures when each of m units is tried n times",
        plans.acceptance_probability,
    ),
    _quantity(
        "consumer_risk",
        "n, r, R_T",
        "the probability of at most r failures in n trials at the required reliability",
        plans.acceptance_probability,
    ),
    _quantity(
        "producer_risk",
        "n, r, R | n, r, R, m",
        "the probability of more than r failures when each of m units is tried n times",
        plans.producer_risk,
    ),
    _quantity(
        "plan_trials",
        "R_T, gamma, R, alpha | R_T, gamma, R, alpha, m",
        "the trials of the smallest plan whose producer's risk at R is at most alpha",
        plans.plan_trials,
    ),
    _quantity(
        "plan_failures",
        "R_T, gamma, R, alpha | R_T, gamma, R, alpha, m",
        "the failures allowed by the smallest plan whose producer's risk at R is at most alpha",
        plans.plan_failures,
    ),
)
