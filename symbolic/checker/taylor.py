"""The range of a smooth term over a box, by Taylor's theorem with Lagrange's remainder."""

import math
from fractions import Fraction
from itertools import combinations_with_replacement

from symbolic.checker.conditions import derivative
from symbolic.checker.errors import require
from symbolic.checker.evaluation import Evaluator, Knowledge
from symbolic.checker.intervals import End, Interval
from symbolic.language.terms import Term, free_names, symbol
from symbolic.work import spend

MAX_ORDER, MAX_TERMS = 30, 2000


def taylor_range(term: Term, order: int, evident: Evaluator) -> Interval:
    box, centre, offsets = Knowledge(), Knowledge(), {}
    for name in sorted(free_names(term)):
        x = symbol(name)
        low, high = (end.value for end in evident.range(x))
        box.bounds[x] = centre.bounds[x] = evident.range(x)
        if isinstance(low, Fraction) and isinstance(high, Fraction) and low < high:
            centre.bounds[x] = Interval.point((low + high) / 2)
            offsets[name] = Interval(End((low - high) / 2), End((high - low) / 2))
    require(offsets, "no symbol of", term, "varies between finite ends")
    require(isinstance(order, int) and 1 <= order <= MAX_ORDER, f"`order` must be from 1 to {MAX_ORDER}")
    require(math.comb(order + len(offsets), order) <= MAX_TERMS, "Taylor's polynomial has too many terms")
    # The remainder is taken between the centre and the point, where of all the facts only the box holds.
    on_box, at_centre = Evaluator(box, evident.bits), Evaluator(centre, evident.bits)
    for name in offsets:
        require(on_box.truth(derivative(term, name).condition), term, "is not evidently smooth")
    total = Interval.point(0)
    for degree in range(order + 1):
        for names in combinations_with_replacement(offsets, degree):
            spend(8 * len(offsets) + degree)
            partial = term
            for name in names:
                partial = derivative(partial, name).slope
            part = (on_box if degree == order else at_centre).range(partial)
            for name, offset in offsets.items():
                weight = Interval.point(Fraction(1, math.factorial(names.count(name))))
                part = part.times(offset.power(names.count(name), evident.bits)).times(weight)
            total = total.plus(part)
    return total
