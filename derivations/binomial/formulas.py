"""The definitions of the bounds and of the two test plans, as formulas.

n is the number of trials, r that of failures, k that of successes before the first failure, gamma the
confidence, and `success` the true probability of success. Each holds for symbolic arguments too.
"""

from collections.abc import Callable

from symbolic.language.terms import ONE, ZERO, Term, apply, fresh_symbol, multiply

# A function of an outcome: of k in a stopped test, of r in a test of fixed size.
Statistic = Callable[[Term], Term]


def clopper_pearson_lower(n: Term, r: Term, gamma: Term) -> Term:
    return _unless_equal(r, n, ZERO, lambda: quantile(1 - gamma, n - r, r + 1))


def clopper_pearson_upper(n: Term, r: Term, gamma: Term) -> Term:
    return _unless_equal(r, ZERO, ONE, lambda: quantile(gamma, n - r + 1, r))


def stopped_lower(k: Term, gamma: Term) -> Term:
    return _unless_equal(k, ZERO, ZERO, lambda: (1 - gamma) ** (1 / k))


def stopped_upper(n: Term, k: Term, gamma: Term) -> Term:
    return _unless_equal(k, n, ONE, lambda: gamma ** (1 / (k + 1)))


def lindstrom_madden(results: list[tuple[Term, Term]], gamma: Term) -> Term:
    """Clopper–Pearson for the least n of the pairs (n, r), at the system's estimated share of successes."""
    sizes = [n for n, _ in results]
    fewest = min(sizes, key=lambda n: n.value) if all(n.is_number for n in sizes) else apply("min", *sizes)
    return _unless_equal(
        fewest,
        ZERO,
        ZERO,
        lambda: clopper_pearson_lower(
            fewest, fewest * (1 - multiply(*((n - r) / n for n, r in results))), gamma
        ),
    )


def binomial_probability(n: Term, r: Term, success: Term) -> Term:
    return apply("binomial", n, r) * (1 - success) ** r * success ** (n - r)


def at_most_failures(n: Term, r: Term, success: Term) -> Term:
    if r is ZERO:
        return success**n
    j = fresh_symbol("j", n, r, success)
    return apply("sum", binomial_probability(n, j, success), j, 0, r)


def fixed_size_expectation(statistic: Statistic, n: Term, success: Term, *others: Term) -> Term:
    """`others` are the terms that the statistic mentions, which the index must not capture."""
    r = fresh_symbol("r", n, success, *others)
    return apply("sum", statistic(r) * binomial_probability(n, r, success), r, 0, n)


def stopped_expectation(statistic: Statistic, n: Term, success: Term, *others: Term) -> Term:
    """The test ends with a failure after k < n successes, or with n successes."""
    k = fresh_symbol("k", n, success, *others)
    return apply("sum", statistic(k) * success**k * (1 - success), k, 0, n - 1) + statistic(n) * success**n


def quantile(level: Term, a: Term, b: Term) -> Term:
    if b is ONE:
        return level ** (1 / a)
    return 1 - (1 - level) ** (1 / b) if a is ONE else apply("beta_quantile", level, a, b)


def _unless_equal(left: Term, right: Term, then: Term, otherwise: Callable[[], Term]) -> Term:
    if left.is_number and right.is_number:
        return then if left.value == right.value else otherwise()
    return apply("if", apply("==", left, right), then, otherwise())
