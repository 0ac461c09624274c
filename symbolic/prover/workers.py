"""Processes that judge claims, so that one which overruns its budget can be stopped wherever it is.

They are started afresh and not forked, so a user's script needs no guard and may have threads.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from symbolic.prover.claims import Claim, Verdict
from symbolic.stack import RECURSION_LIMIT, STACK_BYTES

_GRACE = 0.5  # seconds beyond the budget, in which a worker may still check and send its result
# Where it can, a worker ends itself when its processor time is up, and the wall clock is only a backstop.
_HAS_TIMER = hasattr(signal, "setitimer")
_PATIENCE = 3 if _HAS_TIMER else 1
_LONGEST = 1e8  # seconds that a timer can hold
_MEMORY_BYTES = 6 << 30

_idle: list["Worker"] = []


class Worker:
    def __init__(self) -> None:
        start = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as workers; workers.serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-c", start, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the parent, which then stops its workers
        )
        self._parent = os.getpid()

    @classmethod
    def borrow(cls) -> "Worker":
        with suppress(IndexError):
            while not (worker := _idle.pop()).is_usable:
                pass
            return worker
        return cls()

    @property
    def is_usable(self) -> bool:
        return self._parent == os.getpid() and self._process.poll() is None

    def give_back(self) -> None:
        _idle.append(self)

    def judge(self, claim: Claim, proved: Sequence[Mapping[str, Any]], timeout: float) -> Verdict | None:
        """None if the worker had to be stopped, or died."""
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        alarm = threading.Timer(min(_PATIENCE * timeout + _GRACE, threading.TIMEOUT_MAX), self._process.kill)
        try:
            requests.write(pickle.dumps((claim, proved, timeout)))
            requests.flush()
            pickle.load(answers)  # it has started, so the time is now the claim's own
            alarm.start()
            answer = pickle.load(answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            return None
        finally:
            alarm.cancel()
        assert isinstance(answer, Verdict)
        return answer

    def stop(self) -> None:
        if self._parent == os.getpid():
            self._process.kill()
            with suppress(OSError, ValueError), self._process:
                pass


@atexit.register
def _stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def serve() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every platform can cap memory
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    gc.set_threshold(100_000)  # the search makes many small objects, and few cycles
    sys.setrecursionlimit(RECURSION_LIMIT)
    threading.stack_size(STACK_BYTES)
    threading.Thread(target=_answer_requests).start()


def _answer_requests() -> None:
    from symbolic.prover.judge import judge

    def send(answer: Verdict | None) -> None:
        if _HAS_TIMER:
            signal.setitimer(signal.ITIMER_PROF, 0)
        sys.stdout.buffer.write(pickle.dumps(answer))
        sys.stdout.buffer.flush()

    with suppress(EOFError, BrokenPipeError):
        while True:
            claim, proved, timeout = pickle.load(sys.stdin.buffer)
            send(None)
            if _HAS_TIMER:
                signal.setitimer(signal.ITIMER_PROF, min(timeout + _GRACE, _LONGEST))
            try:
                send(judge(claim, proved, timeout))
            except Exception as error:  # the search is untrusted: a fault in it costs one verdict and no more
                send(Verdict(claim, "undecided", notes=(f"The search failed, which is a bug: {error!r}.",)))
