"""How sure the oracle is of a comparison, and of what lies in a range."""

from contextlib import suppress
from enum import IntEnum
from fractions import Fraction

from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator.arithmetic import Unsure, is_exact, iv, mp

# The signs of a - b that make each relation between a and b true.
SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}

LANDMARKS = list(map(Fraction, [0, 1, -1, 2, "1/2", -2, 3, "-1/2", "3/2", "1/3", -3, 5, "-7/3", "1/100", 12]))
LONGEST_RANGE = 150  # of whole numbers that are gone through one by one


class Truth(IntEnum):
    """Of a statement, if it is defined. The middle two rest on samples, or on digits that agree."""

    FALSE = -2
    UNLIKELY = -1
    LIKELY = 1
    TRUE = 2

    def __invert__(self):
        return Truth(-self)


def surely(holds):
    return Truth.TRUE if holds else Truth.FALSE


def compare(relation, a, b):
    difference = real.subtract(a, b)
    found = real.signs(difference)
    if found <= SIGNS[relation] or found.isdisjoint(SIGNS[relation]):
        return surely(found <= SIGNS[relation])
    if real.largest(difference) > 1e-2 * (1 + real.smallest(a)):
        raise Unsure
    return Truth.LIKELY if 0 in SIGNS[relation] else Truth.UNLIKELY


class Span:
    """A range whose ends have been evaluated. An infinite end is None."""

    def __init__(self, low, high, brackets="[]", whole=False):
        self.low, self.high, self.brackets, self.whole = low, high, brackets, whole

    def holds(self, x):
        truths = [surely(real.is_whole(x))] if self.whole else []
        if self.low is not None:
            truths.append(compare("<=" if self.brackets[0] == "[" else "<", self.low, x))
        if self.high is not None:
            truths.append(compare("<=" if self.brackets[1] == "]" else "<", x, self.high))
        return min(truths, default=Truth.TRUE)

    def all_members(self):
        """If they are few, and otherwise None."""
        if self.low is None or self.high is None:
            return None
        if real.signs(real.subtract(self.high, self.low)) == {-1}:
            return []
        if not (is_exact(self.low) and is_exact(self.high)):
            return None
        if self.low == self.high:
            candidates = [self.low]
        elif self.whole and self.high - self.low <= LONGEST_RANGE:
            candidates = map(Fraction, range(int(self.low) - 1, int(self.high) + 2))
        else:
            return None
        return [x for x in candidates if self.holds(x) is Truth.TRUE]

    def some_members(self):
        """Its ends or their neighbours, and then others. Each is surely a member."""
        if (members := self.all_members()) is not None:
            return members
        steps = [0, 1, 2, 3] if self.whole else [0, Fraction(1, 1000), Fraction(1, 3)]
        candidates = []
        for step in map(Fraction, steps):
            for end, inwards in ((self.low, step), (self.high, -step)):
                if end is not None:
                    with suppress(Unsure):
                        candidates.append(real.add(self._rounded(end), inwards))
        if not self.whole and self.low is not None and self.high is not None:
            candidates.append(self._rounded(real.multiply(real.add(self.low, self.high), Fraction(1, 2))))
        members = []
        for x in dict.fromkeys(filter(is_exact, candidates + LANDMARKS)):
            with suppress(Unsure):
                if self.holds(x) is Truth.TRUE:
                    members.append(x)
        return members

    def _rounded(self, x):
        if self.whole:
            return real.floor(x)
        if is_exact(x) or not 1e-9 < real.largest(x) < 1e9:
            return x
        return Fraction(int(real.ends(x)[0] * 10**15), 10**15)

    def hull(self):
        low = -mp.inf if self.low is None else real.ends(self.low)[0]
        high = mp.inf if self.high is None else real.ends(self.high)[1]
        if low > high:
            raise Unsure
        return iv.mpf([low, high])
