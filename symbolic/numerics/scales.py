"""Orders of growth as t tends to infinity, with bounds that hold from a given t onwards."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import total_ordering

from flint import arb

from symbolic.numerics.reals import Imprecise, to_ball

# (p, q) stands for t^p * log(t)^q, which must grow; (0, 0) stands for log(log(t)).
Basis = tuple[Fraction, Fraction]
_NIL = Fraction(0)
LOG, LOG_LOG = (_NIL, Fraction(1)), (_NIL, _NIL)


@total_ordering
class Scale:
    """exp(sum of c * basis), so that powers, exponentials and Weibull and lognormal tails are all scales."""

    def __init__(self, parts: Iterable[tuple[Basis, Fraction]] = ()) -> None:
        total: dict[Basis, Fraction] = {}
        for basis, c in parts:
            total[basis] = total.get(basis, _NIL) + c
        self.parts = tuple(sorted((item for item in total.items() if item[1]), reverse=True))

    @classmethod
    def of(cls, p: Fraction | int, q: Fraction | int = 0) -> Scale:
        """t^p * log(t)^q."""
        return cls([(LOG, Fraction(p)), (LOG_LOG, Fraction(q))])

    @property
    def powers(self) -> Basis | None:
        """The p and q, if this is t^p * log(t)^q."""
        parts = dict(self.parts)
        return (parts.get(LOG, _NIL), parts.get(LOG_LOG, _NIL)) if parts.keys() <= {LOG, LOG_LOG} else None

    @property
    def trend(self) -> int:
        return 0 if not self.parts else 1 if self.parts[0][1] > 0 else -1

    def __mul__(self, other: Scale) -> Scale:
        return Scale(self.parts + other.parts)

    def __pow__(self, power: Fraction | int) -> Scale:
        return Scale((basis, c * power) for basis, c in self.parts)

    def __truediv__(self, other: Scale) -> Scale:
        return self * other**-1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scale) and self.parts == other.parts

    def __lt__(self, other: Scale) -> bool:
        return (self / other).trend < 0

    def __hash__(self) -> int:
        return hash(self.parts)

    def at(self, t: arb) -> arb:
        log = t.log()
        values = (
            to_ball(c) * (t ** to_ball(p) * log ** to_ball(q) if p or q else log.log())
            for (p, q), c in self.parts
        )
        return sum(values, arb(0)).exp()

    def span(self, start: arb) -> arb:
        """A ball around all the values from `start` on, for a scale that does not grow."""
        if not self.trend:
            return arb(1)
        self.decay(start)
        return self.at(start).upper().union(arb(0))

    def decay(self, start: arb) -> arb:
        """An s >= 0 such that from `start` on the scale falls at least as fast as t^-s."""
        slopes: dict[Scale, Fraction] = {}  # of the logarithm, against log(t)
        for (p, q), c in self.parts:
            for scale, slope in ((Scale.of(p, q), c * p), (Scale.of(p, q - 1), c * q if p or q else c)):
                if slope:
                    slopes[scale] = slopes.get(scale, _NIL) + slope
        lead = max(slopes)
        steepness = -sum((to_ball(c) * (scale / lead).span(start) for scale, c in slopes.items()), arb(0))
        if not steepness > 0:
            raise Imprecise
        return arb(0) if lead.trend < 0 else (steepness.lower() / (lead**-1).span(start).upper()).lower()
