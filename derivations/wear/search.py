"""A global search over bounded symbols, by differential evolution. It is seeded, and proves nothing."""

from collections.abc import Callable, Sequence

import numpy as np

from derivations.wear.problem import Bounds
from symbolic.evaluation.arrays import Array

# Of two points, the one with the lesser rank is the better.
Rank = tuple[float, ...]

_CROSSOVER = 0.9
_WIDE = 100  # bounds this many times apart are searched on a logarithmic scale


class Search:
    """The population lives in the unit cube, and carries over from one call of `best` to the next."""

    def __init__(self, bounds: Sequence[Bounds]) -> None:
        self._bounds, self._random = bounds, np.random.default_rng(0)
        size = min(16 + 8 * len(bounds), 64)
        strata = self._random.permuted(np.tile(np.arange(size), (len(bounds), 1)), axis=1).T
        self._population: Array = strata / (size - 1)

    def best(self, rank: Callable[[Sequence[float]], Rank], spread: float) -> list[float]:
        """It stops early once the ranks differ by no more than this share."""
        members, random = self._population, self._random
        ranks = [rank(self._point(member)) for member in members]
        for _ in range(min(50 + 25 * len(self._bounds), 160)):
            for index, member in enumerate(members):
                first, second, third = random.choice(len(members), 3, replace=False)
                base = min(first, random.integers(len(members)), key=ranks.__getitem__)
                mutant = members[base] + random.uniform(0.4, 1) * (members[second] - members[third])
                trial = np.where(random.random(len(member)) < _CROSSOVER, mutant.clip(0, 1), member)
                if (found := rank(self._point(trial))) <= ranks[index]:
                    members[index], ranks[index] = trial, found
            if np.allclose(min(ranks), max(ranks), rtol=spread, atol=0):
                break
        return self._point(members[ranks.index(min(ranks))])

    def scatter(self) -> None:
        """Loosen a population that has converged, so that it can follow a small change in the ranks."""
        self._population = (self._population + self._random.normal(0, 0.02, self._population.shape)).clip(
            0, 1
        )

    def _point(self, member: Array) -> list[float]:
        point = []
        for share, bounds in zip(member.tolist(), self._bounds, strict=True):
            lower, upper = float(bounds.lower), float(bounds.upper)
            is_wide = 0 < _WIDE * lower <= upper
            value = lower * (upper / lower) ** share if is_wide else lower + share * (upper - lower)
            point.append(float(round(value)) if bounds.is_whole else value)
        return point
