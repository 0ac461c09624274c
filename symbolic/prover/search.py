"""What all parts of one search for a proof share, and the ways in which a part ends early."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from symbolic.checker.rules import Theorem
from symbolic.language.terms import (
    Term,
)


class Stuck(Exception):
    """This way leads to no proof."""


class Depends(Stuck):
    """This way is open only in one of two cases."""

    def __init__(self, condition: Term) -> None:
        self.condition = condition


class OutOfTime(Exception):
    pass


class OutOfTurn(Exception):
    """A guess has had its share of the work, for now."""


@dataclass
class Search:
    """What all parts of one proof share."""

    strategy: Callable[[Any, Term], None]  # establishes a goal in a `Proof`
    deadline: float  # in processor time, so that a busy machine gives the same verdicts
    lemmas: Mapping[str, Theorem] = field(default_factory=dict)
    claims: Mapping[str, Term] = field(
        default_factory=dict
    )  # what each lemma says, without its side conditions
    failures: dict[object, float] = field(default_factory=dict)  # the depth at which each attempt failed
    notes: dict[object, Any] = field(default_factory=dict)  # what is costly to work out again
    tried: dict[str, None] = field(default_factory=dict)
    useless_hints: dict[Term, None] = field(default_factory=dict)
    was_cut_short: bool = False
    steps_taken: int = 0
    next_look: float = 0
    # Work is counted in looks at the clock, so that the same proof is found on every machine.
    work_left: float = math.inf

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
        except Stuck:
            if depth is not None:
                self.failures[attempt] = depth if self.was_cut_short else math.inf
            self.was_cut_short |= before
            raise Stuck from None
        self.was_cut_short = before

    def check_clock(self) -> None:
        # Processor time is costly to read, and cannot run faster than the clock on the wall.
        if time.monotonic() > self.next_look:
            if (left := self.deadline - time.process_time()) < 0:
                raise OutOfTime
            self.next_look = time.monotonic() + left
        self.work_left -= 1
        if self.work_left < 0:
            raise OutOfTurn
