"""The numeric analysis of one system: all that is asked for or cheap, and that the budget allows."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from derivations.structures.analysis.approximations import Approximation, approximations
from derivations.structures.logic.cut_sets import cheapest_first, failure_diagram
from derivations.structures.probability.failure_data import (
    FailureData,
    Figure,
    numeric_data,
    varies_with_time,
)
from derivations.structures.system import System
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.family import Family
from symbolic.diagrams.logic import is_monotone
from symbolic.diagrams.minimal import minimal_sets
from symbolic.diagrams.modular import Modular, modular_diagram
from symbolic.diagrams.probability import probability
from symbolic.errors import LimitError
from symbolic.language.terms import Term

if TYPE_CHECKING:
    from derivations.structures.analysis.bounds import Bounds

Part = TypeVar("Part")

CUT_SET_NOTION = (
    "A cut set here is a least set of failures that fails the system while all else works. "
    "These are not the prime implicants, which would name working components too."
)

_FIRST_SHARE = 0.75  # of the time; the rest is kept for a lesser answer, such as bounds

# A part that was not asked for is tried up to these sizes, and is dropped if it outgrows its allowance.
_CHEAP_NODES = {"cut_sets": 100_000, "false_cut_sets": 2_000, "approximations": 25_000, "fussell_vesely": 300}
_CHEAP_COMPONENTS = 20
ALLOWED_SECONDS, _ALLOWED_NODES = 3, 1 << 20


class Sets(NamedTuple):
    """`first` has the likeliest few, with their `probabilities`, or else the smallest."""

    family: Family
    by_order: dict[int, int]
    first: list[tuple[str, ...]]
    probabilities: list[Figure] | None


class Analysis:
    """A result is None if the data do not allow it, or if it is among those `not_asked` or `cut_short`.

    `wanted` may hold "cut_sets", "false_cut_sets", "approximations", "importance" and "fussell_vesely".
    """

    size = 0  # of the diagram
    unreliability: Figure | None = None
    bounds: Bounds | None = None
    is_monotone: bool | None = None
    irrelevant: list[str] | None = None
    cut_sets: Sets | None = None
    false_cut_sets: Sets | None = None
    path_sets: Sets | None = None
    approximations: dict[str, Approximation] | None = None
    importance: dict[str, dict[str, Figure]] | None = None

    def __init__(
        self,
        system: System,
        time: Term | None = None,
        digits: int = 15,
        sets: int = 10,
        wanted: Collection[str] = (),
        budget: Budget | None = None,
    ) -> None:
        self.system, self.digits = system, digits
        self.time = time if varies_with_time(system) else None
        self.data = numeric_data(system, time)
        self.not_asked: list[str] = []
        self.cut_short: dict[str, str] = {}  # with the limit that each one met
        self._listed, self._wanted, self._budget = sets, wanted, budget or Budget()
        try:
            self._solve(self._budget.part(self._budget.seconds * (_FIRST_SHARE if self.data else 1)))
        except LimitError as error:
            self.cut_short = {"unreliability": error.cause}
        if "unreliability" in self.cut_short:
            self._bound()
            return
        self._examine()
        if self.data:
            self._weigh(self.data)

    def _solve(self, budget: Budget) -> None:
        self._failure = failure_diagram(self.system, budget)
        self.size = self._failure.size
        if not self.data:
            return
        try:
            self.unreliability = self._unreliability(self.data, self.digits, budget)
        except LimitError as error:
            if not self.data.is_rational:
                raise
            self.cut_short["fraction"] = error.cause
        if "fraction" in self.cut_short:  # balls stay short where fractions do not, and give the digits
            self.unreliability = self._unreliability(self.data, self.digits, budget)

    def _unreliability(self, data: FailureData, digits: int, budget: Budget) -> Figure:
        exactly = "fraction" not in self.cut_short
        return data.figure(lambda chance: probability(self._failure, chance, budget), digits, exactly)

    def _bound(self) -> None:
        if self.data:
            from derivations.structures.analysis.bounds import unreliability_bounds

            self._failure = Modular({}, frozenset())  # the bounds need the memory
            self.bounds = unreliability_bounds(self.system, self.data, self.digits, self._budget)

    def _examine(self) -> None:
        failure, trips = self._failure, self.system.trips
        relevant = set(failure.variables)
        self.irrelevant = [name for name in self.system.components if name not in relevant]
        self.is_monotone = self._attempt("coherence", lambda budget: is_monotone(failure, budget))
        self.cut_sets = self._attempt(
            "cut_sets",
            lambda budget: self._sets(failure, self.data, budget),
            None if self.is_monotone else failure.size,
        )
        self.path_sets = self._attempt(
            "false_cut_sets", lambda budget: self._sets(failure.dual(), None, budget), failure.size
        )
        self.false_cut_sets = self.path_sets
        if trips is not None and self.path_sets:
            self.false_cut_sets = self._attempt(
                "false_cut_sets",
                lambda budget: self._sets(modular_diagram(trips, None, budget), None, budget),
            )

    def _sets(self, function: Modular, data: FailureData | None, budget: Budget) -> Sets:
        family = minimal_sets(function, budget)
        cost = data.cost if data else lambda _: 1
        first = cheapest_first(family, self.system, cost, self._listed, budget)
        chances = [data.of_all(members, self.digits) for members in budget.over(first)] if data else None
        return Sets(family, family.count_by_size(budget), first, chances)

    def _weigh(self, data: FailureData) -> None:
        monotone, sets = bool(self.is_monotone), self.cut_sets

        @cache
        def unreliability(digits: int) -> Figure:
            known = self.unreliability
            if known and (known.exact or digits == self.digits):
                return known
            return self._unreliability(data, digits, self._budget)

        if sets:
            self.approximations = self._attempt(
                "approximations",
                lambda budget: approximations(
                    sets.family, data, unreliability, self.digits, budget, is_monotone=monotone
                ),
                sets.family.size,
            )
        if "importance" not in self._wanted and len(self.system.components) > _CHEAP_COMPONENTS:
            self.not_asked.append("importance")
            return
        from derivations.structures.importance.numeric import importance_table
        from symbolic.diagrams.unions import Unions

        def table(budget: Budget, unions: Unions | None = None) -> dict[str, dict[str, Figure]]:
            return importance_table(
                self._failure, data, self.digits, budget, is_monotone=monotone, unions=unions
            )

        def full_table(family: Family, budget: Budget) -> dict[str, dict[str, Figure]]:
            budget = budget.part(budget.seconds_left * _FIRST_SHARE)
            return table(budget, Unions(family, budget))

        if sets:
            work = partial(full_table, sets.family)
            self.importance = self._attempt("fussell_vesely", work, sets.family.size)
        if self.importance is None:
            self.importance = self._attempt("importance", table)

    def _attempt(self, part: str, work: Callable[[Budget], Part], size: int | None = None) -> Part | None:
        """With a `size`, the part is optional."""
        is_optional = size is not None and part not in self._wanted
        try:
            if not is_optional:
                return work(self._budget)
            if (size or 0) <= _CHEAP_NODES[part]:
                return work(self._budget.part(ALLOWED_SECONDS, _ALLOWED_NODES))
        except LimitError as error:
            if not is_optional:
                self.cut_short[part] = error.cause
                return None
        self.not_asked.append(part)
        return None
