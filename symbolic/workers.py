"""Processes that run jobs, so that one which overruns its time can be stopped wherever it is.

A job is any picklable callable with no arguments, such as a `functools.partial` of a module's function.
Workers are started afresh and not forked, so a user's script needs no guard and may have threads.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from importlib import import_module
from typing import IO, Any, TypeVar, cast

from symbolic.stack import RECURSION_LIMIT, STACK_BYTES

# Where it can, a worker ends itself when its processor time is up, and the wall clock is only a backstop.
_HAS_TIMER = hasattr(signal, "setitimer")
_PATIENCE = 10 if _HAS_TIMER else 1
_LONGEST = 1e8  # seconds that a timer can hold
_MEMORY_BYTES = 6 << 30
_SECONDS_BETWEEN_REPORTS = 0.2

Result = TypeVar("Result")

_idle: list["Worker"] = []

# In a worker only:
_to_parent: IO[bytes] | None = None
_describe_progress: Callable[[], object] | None = None
_sending = threading.RLock()


class Stopped(Exception):
    """The job ran out of time or memory, and its process has ended."""

    def __init__(self, is_out_of_time: bool, progress: object = None) -> None:
        super().__init__(is_out_of_time, progress)
        self.is_out_of_time = is_out_of_time
        self.progress = progress  # what the job last said through `report_progress`


class Call:
    """A job that names its function, so that only the worker imports the function's module."""

    def __init__(self, module: str, function: str, *arguments: object) -> None:
        self._parts: tuple[Any, ...] = (module, function, *arguments)

    def __call__(self) -> Any:
        return _bound(*self._parts)()

    def __reduce__(self) -> tuple[object, ...]:
        return _bound, self._parts


def _bound(module: str, function: str, *arguments: object) -> Callable[[], Any]:
    return partial(getattr(import_module(module), function), *arguments)


class _Message(Enum):
    STARTED = auto()
    PROGRESS = auto()
    RETURNED = auto()
    RAISED = auto()


def run(job: Callable[[], Result], seconds: float) -> Result:
    """What the job returns or raises in a worker, or else `Stopped` after that much processor time."""
    worker = Worker.borrow()
    try:
        return worker.run(job, seconds)
    finally:
        worker.give_back()


def report_progress(describe: Callable[[], object]) -> None:
    """Let the parent know how far the job has come, in case it is stopped. Outside a worker, do nothing.

    Another thread calls `describe` a few times a second, so it must only read, and must build no term.
    """
    global _describe_progress
    if is_worker():
        _describe_progress = describe


def is_worker() -> bool:
    return _to_parent is not None


class Worker:
    def __init__(self) -> None:
        start = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as workers; workers.serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-c", start, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # idle threads would use up a job's time
            start_new_session=True,  # Ctrl-C is for the parent, which then stops its workers
        )
        self._parent = os.getpid()
        self._is_overdue = False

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

    def run(self, job: Callable[[], Result], seconds: float) -> Result:
        """The time starts once the worker has unpickled the job, and so has imported what it names."""
        message, content = self._outcome(pickle.dumps((job, seconds)), seconds)
        if message is _Message.RAISED:
            raise pickle.loads(content)
        return cast(Result, pickle.loads(content))

    def _outcome(self, request: bytes, seconds: float) -> tuple[_Message, bytes]:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        backstop = threading.Timer(min(_PATIENCE * seconds, threading.TIMEOUT_MAX), self._end_overdue)
        progress = pickle.dumps(None)
        try:
            requests.write(request)
            requests.flush()
            while True:
                message, content = pickle.load(answers)
                if message is _Message.STARTED:
                    backstop.start()
                elif message is _Message.PROGRESS:
                    progress = content
                else:
                    return message, content
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            is_timed_out = _HAS_TIMER and self._process.returncode == -signal.SIGPROF
            raise Stopped(is_timed_out or self._is_overdue, pickle.loads(progress)) from None
        except BaseException:  # as on Ctrl-C: the job must not run on
            self.stop()
            raise
        finally:
            backstop.cancel()

    def _end_overdue(self) -> None:
        self._is_overdue = True
        self._process.kill()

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
    """The worker's side."""
    global _to_parent
    _to_parent = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a job prints must not pass for an answer
    with suppress(ImportError, ValueError, OSError):  # not every platform can cap memory
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    gc.set_threshold(500_000)  # the jobs make many small objects, and few cycles
    sys.setrecursionlimit(RECURSION_LIMIT)
    threading.stack_size(STACK_BYTES)
    threading.Thread(target=_send_progress, daemon=True).start()
    thread = threading.Thread(target=_answer_requests)
    thread.start()
    thread.join()


def _answer_requests() -> None:
    global _describe_progress
    with suppress(EOFError, BrokenPipeError):
        while True:
            job, seconds = pickle.load(sys.stdin.buffer)
            _send(_Message.STARTED, None)
            _set_timer(min(seconds, _LONGEST))
            try:
                message, content = _Message.RETURNED, job()
            except Exception as error:
                message, content = _Message.RAISED, error
            _set_timer(0)
            with _sending:
                _describe_progress = None
                _send(message, content)


def _send_progress() -> None:
    with suppress(BrokenPipeError):
        while True:
            time.sleep(_SECONDS_BETWEEN_REPORTS)
            with _sending:
                if _describe_progress:
                    _send(_Message.PROGRESS, _describe_progress())


def _set_timer(seconds: float) -> None:
    if _HAS_TIMER:
        signal.setitimer(signal.ITIMER_PROF, seconds)


def _send(message: _Message, content: object) -> None:
    """The content is pickled apart, so that the parent need not unpickle progress that it never uses."""
    assert _to_parent is not None
    _to_parent.write(pickle.dumps((message, pickle.dumps(content))))
    _to_parent.flush()
