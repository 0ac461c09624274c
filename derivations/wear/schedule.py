"""Renewal schedules: the leaves' ages at a time, and the stretches of time in which nothing is renewed."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial, reduce
from math import floor
from typing import NamedTuple

from derivations.structures.system import TIME
from derivations.wear.model import Layer, Renewal
from symbolic.errors import InputError, LimitError
from symbolic.evaluation.digits import sign
from symbolic.evaluation.exact import exact_value
from symbolic.forms.expansion import expand
from symbolic.forms.known import Known
from symbolic.forms.signs import NIL, NON_NEGATIVE, NON_POSITIVE
from symbolic.language.domains import Domain
from symbolic.language.terms import ZERO, Term, apply, free_names, number

MAX_STRETCHES = 2000

# Gives the sign of a difference of two times, or raises `Unordered`.
Order = Callable[[Term], int]


class Unordered(InputError):
    """The order of two renewals depends on the values of symbols."""

    def __init__(self, difference: Term) -> None:
        super().__init__(
            f"the order of the renewals depends on the sign of {difference}",
            mend="Give the periods and shifts numbers, or ranges that fix it.",
        )
        self.difference = difference


class Stretch(NamedTuple):
    start: Term
    end: Term
    births: Mapping[str, Term]  # when each leaf was last new

    @property
    def length(self) -> Term:
        return difference(self.end, self.start)

    def ages(self, elapsed: Term) -> dict[str, Term]:
        return {name: elapsed + difference(self.start, birth) for name, birth in self.births.items()}


@lru_cache(maxsize=4096)
def difference(later: Term, earlier: Term) -> Term:
    gap = later - earlier
    return gap if gap.is_number else expand(gap, Known()).term()


def order_on(domain: Domain, *, may_tie: bool = False) -> Order:
    """With `may_tie`, a stretch may be empty at some points of the domain, which is harmless in a mean."""
    return partial(_sign_on, domain, may_tie)


def _sign_on(domain: Domain, may_tie: bool, gap: Term) -> int:
    if gap.is_number:
        return (gap.value > 0) - (gap.value < 0)
    if not free_names(gap):
        return sign(gap)
    possible = Known(domain).signs(gap)
    if len(possible) == 1 or (may_tie and possible in (NON_NEGATIVE, NON_POSITIVE)):
        return min(possible - NIL, default=0)
    raise Unordered(gap)


def ages_at(layer: Layer, time: Term) -> dict[str, Term]:
    if layer.renewal is not None:
        period, since = layer.renewal.period, time - layer.renewal.shift
        turns = apply("floor", since / period)
        time = since - period * (turns if (whole := exact_value(turns)) is None else number(whole))
    if layer.structure is None:
        return {layer.name: time}
    return {name: age for part in layer.parts.values() for name, age in ages_at(part, time).items()}


def cycle(layer: Layer) -> Term | None:
    """A time after which the failure probability repeats: 0 if it is constant, None if none is seen."""
    if layer.renewal is not None:
        return layer.renewal.period
    if layer.structure is None:
        return None if TIME.name in free_names(layer.curve) else ZERO
    common = ZERO
    for own in map(cycle, layer.parts.values()):
        if own is None:
            return None
        if own is not ZERO:
            ratio = expand((own if common is ZERO else common) / own, Known()).constant
            if ratio is None:
                return None
            common = own * ratio.numerator
    return common


def stretches(layer: Layer, horizon: Term, order: Order) -> list[Stretch]:
    """From 0 to the horizon, in order. None is empty."""
    return _within(layer, ZERO, horizon, ZERO, lambda a, b: order(difference(a, b)))


_Compare = Callable[[Term, Term], int]


def _within(layer: Layer, start: Term, end: Term, birth: Term, compare: _Compare) -> list[Stretch]:
    found: list[Stretch] = []
    lives = _lives(layer.renewal, start, end, birth, compare) if layer.renewal else [(start, end, birth)]
    for life in lives:
        whole = Stretch(life[0], life[1], {layer.name: life[2]} if layer.structure is None else {})
        parts = (_within(part, *life, compare) for part in layer.parts.values())
        found += reduce(partial(_overlaid, compare), parts, [whole])
        if len(found) > MAX_STRETCHES:
            raise _too_many()
    return found


def _lives(
    renewal: Renewal, start: Term, end: Term, origin: Term, compare: _Compare
) -> Iterator[tuple[Term, Term, Term]]:
    """The start, the end and the birth of each life that falls within this time."""
    first = origin + renewal.shift
    turns = (start - first) / renewal.period
    count = floor(turns.value) if turns.is_number else 0
    for _ in range(MAX_STRETCHES + 2):
        birth, death = first + count * renewal.period, first + (count + 1) * renewal.period
        if compare(birth, start) > 0:
            count -= 1
            continue
        count += 1
        if compare(death, start) > 0:
            is_last = compare(death, end) >= 0
            yield start, end if is_last else death, birth
            if is_last:
                return
            start = death
    raise _too_many()


def _overlaid(compare: _Compare, first: list[Stretch], second: list[Stretch]) -> list[Stretch]:
    """Two divisions of the same time, as one."""
    found, start, i, j = [], first[0].start, 0, 0
    while i < len(first) and j < len(second):
        is_last = i == len(first) - 1, j == len(second) - 1
        side = is_last[0] - is_last[1] if any(is_last) else compare(first[i].end, second[j].end)
        end = (first[i] if side < 0 else second[j]).end
        found.append(Stretch(start, end, {**first[i].births, **second[j].births}))
        start, i, j = end, i + (side <= 0), j + (side >= 0)
    return found


def _too_many() -> LimitError:
    return LimitError(
        f"there are more than {MAX_STRETCHES:,} renewals to follow",
        mend="Give a shorter horizon, or periods with a shorter common multiple.",
    )
