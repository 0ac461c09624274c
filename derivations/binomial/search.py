"""The least whole number with a property that, once it holds, holds for ever."""

from collections.abc import Callable

from derivations.binomial.arguments import MAX_COUNT
from symbolic.errors import LimitError


def least(holds: Callable[[int], bool], lowest: int) -> int:
    """Double the stride until the property holds, then bisect."""
    fails, stride = lowest - 1, 1
    while not holds(found := fails + stride):
        if found > MAX_COUNT:
            raise LimitError(f"the answer is a count above the limit of {MAX_COUNT:.0e}")
        fails, stride = found, 2 * stride
    while found - fails > 1:
        middle = (fails + found) // 2
        fails, found = (fails, middle) if holds(middle) else (middle, found)
    return found
