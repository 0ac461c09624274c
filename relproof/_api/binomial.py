"""Pass-or-fail tests in Python. Each function is the language's own, for numbers or symbols."""

from collections.abc import Iterable
from os import PathLike

import sympy

from derivations.binomial import plans
from derivations.binomial.arguments import count, probability
from derivations.binomial.bounds import assess
from derivations.binomial.describe_bounds import describe_assessment
from derivations.binomial.plans import Plan, Requirement
from derivations.binomial.records import record
from derivations.quantities import Scope
from derivations.study.values import closed
from relproof._api.arguments import check_path
from relproof._api.conversion import Formula, as_list, to_term
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.symbols import in_own_symbols, symbols_in
from relproof._readers.trial_records import read_records
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_form, truth
from symbolic.language.terms import apply


@exclusive
def clopper_pearson_lower(n: Formula, r: Formula, gamma: Formula) -> sympy.Expr:
    """The one-sided lower bound on the probability of success, from r failures in n trials."""
    return _value("clopper_pearson_lower", n, r, gamma)


@exclusive
def clopper_pearson_upper(n: Formula, r: Formula, gamma: Formula) -> sympy.Expr:
    """The one-sided upper bound on the probability of success, from r failures in n trials."""
    return _value("clopper_pearson_upper", n, r, gamma)


@exclusive
def stopped_lower(k: Formula, gamma: Formula) -> sympy.Expr:
    """The lower bound on the probability of success, from k successes before the first failure."""
    return _value("stopped_lower", k, gamma)


@exclusive
def stopped_upper(n: Formula, k: Formula, gamma: Formula) -> sympy.Expr:
    """The upper bound from k successes before the first failure, in at most n trials."""
    return _value("stopped_upper", n, k, gamma)


@exclusive
def truncated_upper(n: Formula, k: Formula, gamma: Formula) -> sympy.Expr:
    """The upper bound of the truncated law. It exists only where (k + 1)/(n + 1) < 1 - gamma."""
    return _value("truncated_upper", n, k, gamma)


@exclusive
def series_lower(ks: Iterable[Formula], gamma: Formula) -> sympy.Expr:
    """The lower bound for units in series, from each one's successes before its first failure."""
    return _value("series_lower", *as_list(ks, "ks"), gamma)


@exclusive
def lindstrom_madden(results: Iterable[tuple[Formula, Formula]], gamma: Formula) -> sympy.Expr:
    """An approximate lower bound for units in series, from each one's (trials, failures)."""
    pairs = [as_list(result, "each result") for result in as_list(results, "results")]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("each result is a pair: (trials, failures)")
    return _value("lindstrom_madden", *(value for pair in pairs for value in pair), gamma)


@exclusive
def stopped_probability(n: Formula, k: Formula, R: Formula) -> sympy.Expr:
    """The probability that a test of at most n trials stops after exactly k successes."""
    return _value("stopped_probability", n, k, R)


@exclusive
def stopped_coverage(n: Formula, gamma: Formula, R: Formula) -> sympy.Expr:
    """The probability that `stopped_lower` is at most the true probability of success, R."""
    return _value("stopped_coverage", n, gamma, R)


@exclusive
def clopper_pearson_coverage(n: Formula, gamma: Formula, R: Formula) -> sympy.Expr:
    """The probability that `clopper_pearson_lower` is at most R, when all n trials are run."""
    return _value("clopper_pearson_coverage", n, gamma, R)


@exclusive
def stopped_coverage_infimum(n: Formula, gamma: Formula) -> sympy.Expr:
    """Over all R. It is approached as R rises to any `stopped_lower(k, gamma)`, k from 1 to n."""
    return _value("stopped_coverage_infimum", n, gamma)


@exclusive
def clopper_pearson_coverage_infimum(n: Formula, gamma: Formula) -> sympy.Expr:
    """Over all R. It is approached as R rises to any `clopper_pearson_lower(n, r, gamma)`, r < n."""
    return _value("clopper_pearson_coverage_infimum", n, gamma)


@exclusive
def stopped_mean(n: Formula, gamma: Formula, R: Formula) -> sympy.Expr:
    """The mean of `stopped_lower`."""
    return _value("stopped_mean", n, gamma, R)


@exclusive
def stopped_variance(n: Formula, gamma: Formula, R: Formula) -> sympy.Expr:
    """The variance of `stopped_lower`."""
    return _value("stopped_variance", n, gamma, R)


@exclusive
def clopper_pearson_mean(n: Formula, gamma: Formula, R: Formula) -> sympy.Expr:
    """The mean of `clopper_pearson_lower`."""
    return _value("clopper_pearson_mean", n, gamma, R)


@exclusive
def clopper_pearson_variance(n: Formula, gamma: Formula, R: Formula) -> sympy.Expr:
    """The variance of `clopper_pearson_lower`."""
    return _value("clopper_pearson_variance", n, gamma, R)


@exclusive
def stopped_crossover(n: Formula, r: Formula, gamma: Formula) -> sympy.Expr:
    """The least k at which `stopped_lower` is above `clopper_pearson_lower`."""
    return _value("stopped_crossover", n, r, gamma)


@exclusive
def trials_needed(R: Formula, gamma: Formula, r: Formula = 0) -> sympy.Expr:
    """The fewest trials that show the reliability R with confidence gamma, with r failures allowed."""
    return _value("trials_needed", R, gamma, r)


@exclusive
def acceptance_probability(n: Formula, r: Formula, R: Formula, units: Formula = 1) -> sympy.Expr:
    """The operating characteristic: the probability of at most r failures in n trials of each unit."""
    return _value("acceptance_probability", n, r, R, units)


@exclusive
def consumer_risk(n: Formula, r: Formula, R: Formula) -> sympy.Expr:
    """The probability of accepting a unit that has just the required reliability, R."""
    return _value("consumer_risk", n, r, R)


@exclusive
def producer_risk(n: Formula, r: Formula, R: Formula, units: Formula = 1) -> sympy.Expr:
    """The probability of rejecting units of reliability R."""
    return _value("producer_risk", n, r, R, units)


@exclusive
def smallest_plan(R: Formula, gamma: Formula, good: Formula, alpha: Formula, units: Formula = 1) -> Plan:
    """The (trials, failures) that show R with confidence gamma, and reject `good` units with risk alpha."""
    requirement = Requirement(
        probability(to_term(R), "the required reliability"),
        probability(to_term(gamma), "the confidence"),
        count(to_term(units), "the number of units", least=1),
    )
    return plans.smallest_plan(
        requirement,
        probability(to_term(good), "the reliability of a good unit"),
        probability(to_term(alpha), "the producer's risk"),
    )


@exclusive
def accepts(n: Formula, r: Formula, R: Formula, gamma: Formula) -> bool:
    """Whether r failures in n trials show the reliability R with confidence gamma. All must be numbers."""
    return truth(closed(apply("accepts", *map(to_term, (n, r, R, gamma))), Scope()))


@exclusive
def confidence_bounds(
    file: str | PathLike[str] | None = None,
    *,
    gamma: Formula,
    n: Formula | None = None,
    r: Formula | None = None,
    k: Formula | None = None,
    digits: int = 15,
) -> Display:
    """Every bound side by side, for one test or for a CSV file of records, rounded to nearest."""
    if file is not None:
        check_path("file", file)
    counts = [
        None if value is None else count(to_term(value), name)
        for name, value in zip("nrk", (n, r, k), strict=True)
    ]
    if file is not None and counts != [None] * 3:
        raise InputError("give either a file of records or the counts of one test, not both")
    records = [record("", *counts)] if file is None else read_records(file)
    return Display(
        describe_assessment(assess(records, probability(to_term(gamma), "the confidence")), digits)
    )


def _value(quantity: str, *arguments: Formula) -> sympy.Expr:
    formula = closed(apply(quantity, *map(to_term, arguments)), Scope())
    return in_own_symbols(exact_form(formula), symbols_in(*arguments))
