"""What all parts of one search for a proof share, and the ways in which a part ends early."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from symbolic.checker.rules import Theorem
from symbolic.language.terms import Term
from symbolic.prover.effort import Meter


class Stuck(Exception):
    """This way leads to no proof."""

    goal: Term | None = None  # the innermost that the proof could not do without


class Depends(Stuck):
    """This way is open only in one of two cases."""

    def __init__(self, condition: Term) -> None:
        self.condition = condition


class OutOfWork(Exception):
    """An attempt has used up its allowance."""


@dataclass
class Search:
    """What all parts of one proof share."""

    strategy: Callable[[Any, Term], None]  # establishes a goal in a `Proof`
    meter: Meter
    lemmas: Mapping[str, Theorem] = field(default_factory=dict)
    claims: Mapping[str, Term] = field(default_factory=dict)  # each lemma without its side conditions
    failures: dict[object, float] = field(default_factory=dict)  # the depth at which each attempt failed
    memo: dict[object, Any] = field(default_factory=dict)  # what is costly to work out again
    useless_hints: dict[Term, None] = field(default_factory=dict)
    # The goals in hand that owe nothing to a guess, the outermost first. A time-out leaves them here.
    needed: list[Term] = field(default_factory=list)
    was_cut_short: bool = False  # by the limit on depth
    work_left: float = math.inf
    # When the meter reaches `pause_at`, `on_pause` does other work, and says when to pause next.
    pause_at: float = math.inf
    on_pause: Callable[[], float] = lambda: math.inf

    def spend(self, work: int = 1) -> None:
        self.meter.spend(work)
        if self.meter.work >= self.pause_at:
            self.pause_at = self.on_pause()
        self.work_left -= work
        if self.work_left < 0:
            raise OutOfWork

    @contextmanager
    def allowance(self, work: float) -> Iterator[None]:
        """End the block quietly if it takes more work than this. What it takes counts further out too."""
        reserve = self.work_left - work if work < self.work_left else 0
        self.work_left = min(self.work_left, work)
        try:
            yield
        except OutOfWork:
            if not reserve:  # it is the allowance further out that is used up
                raise
        finally:
            self.work_left += reserve

    @contextmanager
    def remembering_failure(self, attempt: object, depth: int | None) -> Iterator[None]:
        """An attempt is not made again, unless it was cut short and may now go deeper."""
        failed_at = self.failures.get(attempt, -1)
        if depth is not None and depth <= failed_at:
            self.was_cut_short |= failed_at < math.inf
            raise Stuck
        before, self.was_cut_short = self.was_cut_short, False
        try:
            yield
        except Stuck as stuck:
            if depth is not None:
                self.failures[attempt] = depth if self.was_cut_short else math.inf
            self.was_cut_short |= before
            raise (Stuck() if isinstance(stuck, Depends) else stuck) from None
        self.was_cut_short = before
