"""Limits on the nodes, memory and time that a computation may take."""

from __future__ import annotations

import _thread
import os
from collections.abc import Callable, Iterable, Iterator
from math import inf
from time import monotonic
from typing import TypeVar

from symbolic.errors import LimitError

Result = TypeVar("Result")

DEFAULT_MEGABYTES = 4000
_BYTES_PER_NODE = 64  # in the store, the unique table and the cache, with room for the tables to double
_FEW_BYTES = 1 << 20
_STACK_BYTES = 255 << 20  # the kernel recurses once for each variable; untouched pages cost nothing


class Budget:
    """The clock starts when it is made. Whatever runs past it raises `LimitError`."""

    def __init__(
        self, seconds: float = inf, nodes: int | None = None, megabytes: int = DEFAULT_MEGABYTES
    ) -> None:
        self.seconds, self.deadline = seconds, monotonic() + seconds
        self.megabytes = min(megabytes, _address_space_megabytes() // 3)
        affordable = min((self.megabytes << 20) // _BYTES_PER_NODE, 1 << 31)
        self.nodes = affordable if nodes is None else min(nodes, affordable)
        self._is_bound_by_memory = self.nodes == affordable
        self._next_look = 0.0

    def part(self, seconds: float = inf, nodes: int | None = None) -> Budget:
        """A budget for one step, with no more than is left of this one."""
        part = Budget(min(seconds, self.seconds_left), min(self.nodes, nodes or self.nodes), self.megabytes)
        part.seconds = self.seconds
        return part

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - monotonic(), 0)

    def check(self) -> None:
        """Cheap enough to call in any loop."""
        now = monotonic()
        if now >= self._next_look:
            if now >= self.deadline:
                raise self._out_of_time()
            self._check_memory()
            self._next_look = now + 0.01

    def over(self, items: Iterable[Result]) -> Iterator[Result]:
        """The items, with a check before each."""
        for item in items:
            self.check()
            yield item

    def reserve(self, size: int) -> None:
        """Refuse to go on unless `size` more bytes fit. A few are left to the next `check`."""
        if size > _FEW_BYTES:
            self._check_memory(size)

    def _check_memory(self, more: int = 0) -> None:
        if _resident_bytes() + more > self.megabytes << 20:
            raise self._out_of_memory()

    def out_of_nodes(self) -> LimitError:
        if self._is_bound_by_memory:
            return self._out_of_memory()
        return LimitError(f"the decision diagram needs more than the limit of {self.nodes:,} nodes")

    def supervise(self, work: Callable[[Budget], Result]) -> Result:
        """Run `work` in a thread with a deep stack, and stop waiting at the deadline or at Ctrl-C.

        One operation of the kernel cannot be interrupted. The thread then ends as soon as it is over.
        """
        results: list[Result] = []
        errors: list[BaseException] = []
        running = _thread.allocate_lock()

        def run() -> None:
            try:
                results.append(work(self))
            except BaseException as error:
                errors.append(error)
            finally:
                running.release()

        running.acquire()
        usual = _thread.stack_size(min(_STACK_BYTES, max(self.megabytes // 8, 16) << 20))
        worker = _thread.start_new_thread(run, ())
        try:
            _thread.stack_size(usual)
            while not running.acquire(timeout=0.05):
                self.check()
        except BaseException:
            if running.locked():
                _interrupt(worker)
                running.acquire(timeout=0.2)
            raise
        if errors:
            raise errors.pop()
        return results.pop()

    def _out_of_time(self) -> LimitError:
        return LimitError(f"the time limit of {self.seconds:g} s was reached")

    def _out_of_memory(self) -> LimitError:
        return LimitError(f"the memory limit of {self.megabytes:,} MB was reached")


def _interrupt(thread: int) -> None:
    """Raise SystemExit in a thread, at its next step of Python."""
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))


def _resident_bytes() -> int:
    """Where the system does not say, only the limit on nodes bounds the memory."""
    try:
        with open("/proc/self/statm", "rb") as pages:
            return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def _address_space_megabytes() -> int:
    """Under `ulimit -v` the kernel would abort the process, so the budget has to give out first."""
    unlimited = 1 << 40
    try:
        import resource
    except ImportError:
        return unlimited
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return unlimited if limit == resource.RLIM_INFINITY else limit >> 20
