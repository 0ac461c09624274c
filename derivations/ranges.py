"""What can be said of a range at once: that it is empty, or that a value lies outside it."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from math import ceil, floor

from symbolic.errors import InputError
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, free_names, postorder

BOOLEAN = Range(ZERO, ONE, "[]", integer=True)
PROBABILITY = Range(ZERO, ONE, "[]")
NON_NEGATIVE = Range(ZERO, INFINITY, "[)")
POSITIVE = Range(ZERO, INFINITY, "()")


def is_empty(over: Range) -> bool:
    """False where that depends on other symbols."""
    order = _compare(over.lower, over.upper)
    if order == 1 or (order == 0 and over.brackets != "[]"):
        return True
    if over.integer and over.lower.is_number and over.upper.is_number:
        return not integers_in(over)
    return False


def integers_in(over: Range) -> range:
    """For a range whose ends are numbers."""
    lower, upper = over.lower.value, over.upper.value
    first = ceil(lower) if over.brackets[0] == "[" else floor(lower) + 1
    return range(first, floor(upper) + 1 if over.brackets[1] == "]" else ceil(upper))


def is_outside(value: Term, over: Range) -> bool:
    """False where that depends on symbols."""
    if over.integer and value.is_number and value.value.denominator != 1:
        return True
    ends = ((_compare(over.lower, value), over.brackets[0]), (_compare(value, over.upper), over.brackets[1]))
    return any(order == 1 or (order == 0 and bracket in "()") for order, bracket in ends)


def mentioned(*terms: Term) -> list[str]:
    """The keys that a domain would have for these terms' free symbols and for the functions they apply."""
    free = frozenset().union(*map(free_names, terms))
    keys = (term.name if term.is_symbol else f"{term.op}()" for term in postorder(*terms))
    return [key for key in dict.fromkeys(keys) if key in free or key.endswith("()")]


def restricted(domain: Domain, needed: Iterable[str]) -> dict[str, Range]:
    """The needed ranges and those that their ends mention, each after the ones it mentions."""
    earlier: dict[str, list[str]] = {}
    waiting = [key for key in needed if key in domain]
    while waiting:
        if (key := waiting.pop()) not in earlier:
            earlier[key] = [other for other in mentioned(*domain[key][:2]) if other in domain]
            waiting += earlier[key]
    try:
        TopologicalSorter(earlier).prepare()
    except CycleError as error:
        cause = f"these ranges depend on each other: {' → '.join(error.args[1])}"
        raise InputError(cause, mend="Give one of them a range that stands alone.") from None
    ordered: dict[str, Range] = {}
    while len(ordered) < len(earlier):
        for key in domain:
            if key in earlier and all(other in ordered for other in earlier[key]):
                ordered.setdefault(key, domain[key])
    return ordered


def _compare(left: Term, right: Term) -> int | None:
    """The sign of left - right, if that is a number."""
    if left is right:
        return 0
    if left is -INFINITY or right is INFINITY:
        return -1
    if left is INFINITY or right is -INFINITY:
        return 1
    if left.is_number and right.is_number:
        return (left.value > right.value) - (left.value < right.value)
    if free_names(left) or free_names(right):
        return None
    from symbolic.evaluation.digits import sign

    return sign(left - right)
