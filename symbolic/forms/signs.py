"""The sets of signs that terms may have, and their arithmetic."""

from itertools import product

Signs = frozenset[int]
ANY, POSITIVE, NEGATIVE, NIL = frozenset({-1, 0, 1}), frozenset({1}), frozenset({-1}), frozenset({0})
NON_NEGATIVE, NON_POSITIVE, NON_ZERO = POSITIVE | NIL, NEGATIVE | NIL, POSITIVE | NEGATIVE

# The signs of a - b that make each relation between a and b true.
OF_RELATION = {
    "==": NIL,
    "!=": NON_ZERO,
    "<": NEGATIVE,
    "<=": NON_POSITIVE,
    ">": POSITIVE,
    ">=": NON_NEGATIVE,
}


def of_negation(possible: Signs) -> Signs:
    return frozenset(-sign for sign in possible)


def of_product(left: Signs, right: Signs) -> Signs:
    return frozenset(a * b for a, b in product(left, right))


def of_sum(left: Signs, right: Signs) -> Signs:
    return frozenset().union(*(ANY if a * b < 0 else {a or b} for a, b in product(left, right)))


def of_maximum(left: Signs, right: Signs) -> Signs:
    return frozenset(map(max, product(left, right)))


def of_minimum(left: Signs, right: Signs) -> Signs:
    return frozenset(map(min, product(left, right)))


def between(lower: Signs, upper: Signs, brackets: str) -> Signs:
    """The signs of a linear function on an interval, from those at its ends, whichever is the greater."""
    possible = of_sum(lower, upper)
    if brackets[0] == "[":
        possible |= lower
    if brackets[1] == "]":
        possible |= upper
    return possible
