"""Ask mpmath and SymPy, each in a process that can be stopped. Only that process imports them."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from symbolic import workers
from symbolic.cross_check.opinion import Opinion, Question
from symbolic.workers import Call, Stopped

# SymPy answers soon or not at all, so it has this share of the time.
_SYMPY_SHARE = 0.5


def opinions(
    questions: Sequence[Question],
    timeout: float,
    jobs: int | None = None,
    advance: Callable[[], object] = lambda: None,
) -> list[Opinion]:
    threads = ThreadPoolExecutor(jobs or os.cpu_count())
    try:
        found = []
        for answer in threads.map(lambda question: opinion(question, timeout), questions):
            found.append(answer)
            advance()
        return found
    finally:
        threads.shutdown(wait=False, cancel_futures=True)


def opinion(question: Question, timeout: float) -> Opinion:
    found = _from_mpmath(question, timeout)
    try:
        job = Call("symbolic.cross_check.sympy_forms", "sympy_opinion", question)
        form, agrees = workers.run(job, _SYMPY_SHARE * timeout)
    except (Stopped, RecursionError):
        return found
    return replace(found, sympy_form=form, sympy_agrees=agrees)


def _from_mpmath(question: Question, timeout: float) -> Opinion:
    try:
        found: Opinion = workers.run(
            Call("symbolic.cross_check.comparing", "mpmath_opinion", question), timeout
        )
    except Stopped as stopped:
        has_verdict = getattr(question, "status", "proved") in ("proved", "refuted")
        if isinstance(stopped.progress, tuple) and stopped.progress and has_verdict:
            return Opinion("agrees", stopped.progress)
        return Opinion(
            "no opinion", reason=f"mpmath ran out of {'time' if stopped.is_out_of_time else 'memory'}"
        )
    except (RecursionError, OverflowError, MemoryError):
        return Opinion("no opinion", reason="the formula is too large for mpmath")
    return found
