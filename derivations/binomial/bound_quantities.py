"""The bounds and their comparison, as functions of the language."""

from collections.abc import Callable
from fractions import Fraction

from derivations.binomial import coverage, formulas
from derivations.binomial.arguments import count, rationals
from derivations.binomial.bounds import crossover
from derivations.binomial.moments import clopper_pearson_moment, stopped_moment
from derivations.binomial.truncated import truncated_upper, truncated_upper_formula
from derivations.binomial.values import Value
from derivations.quantities import PRODUCT_RULES, Derived
from symbolic.errors import InputError, LimitError
from symbolic.language.parser import parse
from symbolic.language.terms import ONE, ZERO, Term, apply, fresh_symbol, number, substitute

INDEPENDENT = ("independence",)
MAX_JUMPS = 1_000

_STOPPED_COVERAGE = parse("if(R == 0 or R^n >= 1 - gamma, 1, 1 - R^(floor(log(1 - gamma)/log(R)) + 1))")


def truncated_upper_bound(n: Term, k: Term, gamma: Term) -> Derived:
    if (known := rationals(n, k, gamma)) and not truncated_upper(int(known[0]), int(known[1]), known[2]):
        raise InputError(
            "this bound exists only where (k + 1)/(n + 1) < 1 - gamma", mend="Use stopped_upper."
        )
    return Derived(truncated_upper_formula(n, k, gamma))


def series_lower(*arguments: Term) -> Derived:
    *runs, gamma = arguments
    known = rationals(*runs)
    return Derived(formulas.stopped_lower(number(min(known)) if known else apply("min", *runs), gamma))


def lindstrom_madden(*arguments: Term) -> Derived:
    *counts, gamma = arguments
    results = list(zip(counts[::2], counts[1::2], strict=True))
    return Derived(formulas.lindstrom_madden(results, gamma), is_estimate=True)


def stopped_probability(n: Term, k: Term, success: Term) -> Derived:
    """The first k trials succeed, and then the next one fails or there is none."""
    ending = apply("if", apply("<", k, n), 1 - success, 1)
    trial = fresh_symbol("j", success)
    return Derived(apply("product", success, trial, 1, k) * ending, INDEPENDENT, lambda: success**k * ending)


def stopped_coverage(n: Term, gamma: Term, success: Term) -> Derived:
    covers = _covers(lambda k: formulas.stopped_lower(k, gamma), success)
    formula = formulas.stopped_expectation(covers, n, success, gamma)
    general = substitute(_STOPPED_COVERAGE, {"n": n, "gamma": gamma, "R": success})
    return Derived(formula, INDEPENDENT, _for_numbers(coverage.stopped_coverage, general, n, gamma, success))


def clopper_pearson_coverage(n: Term, gamma: Term, success: Term) -> Derived:
    covers = _covers(lambda r: formulas.clopper_pearson_lower(n, r, gamma), success)
    formula = formulas.fixed_size_expectation(covers, n, success, gamma)
    closed_form = _for_numbers(coverage.clopper_pearson_coverage, formula, n, gamma, success)
    return Derived(formula, PRODUCT_RULES, closed_form)


def stopped_coverage_infimum(n: Term, gamma: Term) -> Derived:
    return _least_left_limit(n, gamma, lambda k: formulas.stopped_lower(k, gamma) ** k)


def clopper_pearson_coverage_infimum(n: Term, gamma: Term) -> Derived:
    def miss(successes: Term) -> Term:
        r = n - successes
        return formulas.at_most_failures(n, r, formulas.clopper_pearson_lower(n, r, gamma))

    return _least_left_limit(n, gamma, miss)


def stopped_mean(n: Term, gamma: Term, success: Term) -> Derived:
    return Derived(stopped_moment(1, n, gamma, success), INDEPENDENT)


def stopped_variance(n: Term, gamma: Term, success: Term) -> Derived:
    first, second = (stopped_moment(order, n, gamma, success) for order in (1, 2))
    return Derived(second - first**2, INDEPENDENT)


def clopper_pearson_mean(n: Term, gamma: Term, success: Term) -> Derived:
    return Derived(clopper_pearson_moment(1, n, gamma, success), PRODUCT_RULES)


def clopper_pearson_variance(n: Term, gamma: Term, success: Term) -> Derived:
    first, second = (clopper_pearson_moment(order, n, gamma, success) for order in (1, 2))
    return Derived(second - first**2, PRODUCT_RULES)


def stopped_crossover(n: Term, r: Term, gamma: Term) -> Derived:
    k = fresh_symbol("k", n, r, gamma)
    is_higher = apply(">", formulas.stopped_lower(k, gamma), formulas.clopper_pearson_lower(n, r, gamma))
    formula = apply("least", is_higher, k, 1)

    def closed_form() -> Term:
        known = rationals(n, r, gamma)
        return number(crossover(int(known[0]), int(known[1]), known[2])) if known else formula

    return Derived(formula, closed_form=closed_form)


def _covers(bound: formulas.Statistic, success: Term) -> formulas.Statistic:
    return lambda outcome: apply("if", apply("<=", bound(outcome), success), ONE, ZERO)


def _for_numbers(
    compute: Callable[[int, Fraction, Fraction], Value], otherwise: Term, *arguments: Term
) -> Callable[[], Term]:
    def closed_form() -> Term:
        known = rationals(*arguments)
        return compute(int(known[0]), *known[1:]).formula if known and 0 < known[2] < 1 else otherwise

    return closed_form


def _least_left_limit(n: Term, gamma: Term, miss_below_jump: formulas.Statistic) -> Derived:
    """The coverage falls between its jumps, so its infimum is the least of its limits from below them."""
    jumps = count(n, "n")
    if jumps > MAX_JUMPS:
        raise LimitError(f"the infimum is written out for at most {MAX_JUMPS:,} trials")
    limits = [1 - miss_below_jump(number(index)) for index in range(1, jumps + 1)]
    return Derived(apply("min", ONE, *limits), PRODUCT_RULES, lambda: gamma if jumps else ONE)
