"""Room for deep recursion."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

STACK_BYTES, RECURSION_LIMIT = 256 << 20, 30_000

Result = TypeVar("Result")


def on_deep_stack(work: Callable[[], Result]) -> Result:
    """Do the work in a thread that has as much stack as the prover, and put the limits back afterwards."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    usual_limit, usual_bytes = sys.getrecursionlimit(), threading.stack_size(STACK_BYTES)
    sys.setrecursionlimit(RECURSION_LIMIT)
    try:
        threading.Thread(target=run, daemon=True).start()
        return outcome.result()
    finally:
        threading.stack_size(usual_bytes)
        sys.setrecursionlimit(usual_limit)
