"""One budget of work for everything that is done with terms inside a `metered` block.

A unit is about a microsecond, and at most about fifty bytes. Each loop whose length depends on the input
pays for itself with `spend`, before it runs wherever that is possible. Outside a block, work is free.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from functools import _lru_cache_wrapper

Result = TypeVar("Result")

_UNITS_BETWEEN_CLOCKS = 10_000


class OverBudget(Exception):
    """No `RelproofError`, so that nothing on its way takes it for the failure of a single step."""


class Meter:
    """The clock is a backstop, for work that costs more than it is charged."""

    def __init__(self, units: float, seconds: float) -> None:
        self.units, self.spent = units, 0
        self._deadline = time.process_time() + seconds
        self.next_look = min(units, _UNITS_BETWEEN_CLOCKS)

    def look(self) -> None:
        if self.spent > self.units or time.process_time() > self._deadline:
            raise OverBudget
        self.next_look = min(self.units, self.spent + _UNITS_BETWEEN_CLOCKS)


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered(meter: Meter) -> Iterator[None]:
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


def spend(units: int) -> None:
    meter = _meter.get()
    if meter is not None:
        meter.spent += units
        if meter.spent > meter.next_look:
            meter.look()


def spent() -> int:
    meter = _meter.get()
    return meter.spent if meter else 0


def arithmetic_cost(bits: int) -> int:
    """Of one operation on a fraction of this length. Its greatest common divisor takes quadratic time."""
    return bits // 256 + bits * bits // 2_000_000


_caches: list[_lru_cache_wrapper[object]] = []


def remembered(size: int) -> Callable[[Callable[..., Result]], _lru_cache_wrapper[Result]]:
    """`lru_cache`, for results that `forget` must be able to drop."""

    def decorate(function: Callable[..., Result]) -> _lru_cache_wrapper[Result]:
        cached = lru_cache(maxsize=size)(function)
        _caches.append(cached)
        return cached

    return decorate


def forget() -> None:
    for cached in _caches:
        cached.cache_clear()
