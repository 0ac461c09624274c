"""What a search cost: its work, method by method, and the trace of its attempts.

Work is a count of steps, so it is the same on every machine. The clock is read only to stop the search.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, NamedTuple

from symbolic.language.terms import Term

Outcome = Literal["succeeded", "failed", "interrupted"]

# These are charged with the work that is no method's.
ENGINE, HUNT, FIRST_VALUES = "the engine", "the hunt for a counterexample", "the first integers"


class OutOfTime(Exception):
    """The time or the allowance of work is used up. Nothing but the end of the search may depend on it."""


class Attempt(NamedTuple):
    """One method on one goal. The attempts on its subgoals follow it, one level deeper."""

    depth: int
    method: str
    goal: Term
    outcome: Outcome
    work: int  # with that on its subgoals


class Statistics(NamedTuple):
    name: str
    tried: int
    succeeded: int
    work: int  # its own, without that of the methods on its subgoals


class Effort(NamedTuple):
    work: int = 0
    methods: tuple[Statistics, ...] = ()  # the most work first
    trace: tuple[Attempt, ...] = ()  # empty unless it was asked for


@dataclass
class _Tally:
    tried: int = 0
    succeeded: int = 0
    work: int = 0


@dataclass
class Running:
    """An attempt under way. It has been interrupted unless its method says otherwise."""

    method: str
    goal: Term
    depth: int
    start: int
    end: int | None = None
    outcome: Outcome = "interrupted"


class Meter:
    """One for all that is done about a claim."""

    def __init__(self, seconds: float, is_traced: bool = False, allowance: float = math.inf) -> None:
        self.work, self.allowance = 0, allowance
        self.running: list[Running] = []  # the outermost first
        self._deadline = time.process_time() + seconds  # so that a busy machine gives the same verdicts
        self._next_look = 0.0
        self._tallies = {ENGINE: _Tally()}
        self._charged = self._tallies[ENGINE]
        self._trace: list[Running] | None = [] if is_traced else None

    def spend(self, work: int) -> None:
        self.work += work
        self._charged.work += work
        if self.work > self.allowance:
            raise OutOfTime
        # Processor time is costly to read, and cannot run faster than the clock on the wall.
        if time.monotonic() > self._next_look:
            if (left := self._deadline - time.process_time()) < 0:
                raise OutOfTime
            self._next_look = time.monotonic() + left

    @contextmanager
    def attempt(self, method: str, goal: Term) -> Iterator[Running]:
        running, outer = Running(method, goal, len(self.running), self.work), self._charged
        tally = self._charged = self._tallies.get(method) or self._tallies.setdefault(method, _Tally())
        tally.tried += 1
        self.running.append(running)
        if self._trace is not None:
            self._trace.append(running)
        try:
            yield running
        finally:
            self.running.pop()
            self._charged, running.end = outer, self.work
            if running.outcome == "succeeded":
                tally.succeeded += 1
            elif self._trace and self._trace[-1] is running and running.end - running.start <= 1:
                self._trace.pop()  # those that fail at once would bury the rest

    @contextmanager
    def interlude(self) -> Iterator[None]:
        """Other work, which is no part of the attempts under way and is left out of the trace."""
        running, trace, start = self.running, self._trace, self.work
        self.running, self._trace = [], None
        try:
            yield
        finally:
            self.running, self._trace = running, trace
            for attempt in running:
                attempt.start += self.work - start

    def effort(self) -> Effort:
        """So far. Another thread may ask, so the collections are copied before they are read."""
        methods = [Statistics(name, t.tried, t.succeeded, t.work) for name, t in self._tallies.copy().items()]
        trace = [
            Attempt(r.depth, r.method, r.goal, r.outcome, (self.work if r.end is None else r.end) - r.start)
            for r in list(self._trace or ())
        ]
        return Effort(self.work, tuple(sorted(methods, key=lambda m: (-m.work, m.name))), tuple(trace))
