"""For commands that make millions of objects with no cycle among them."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Keep the collector from walking them again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # or it would walk them twice more as Python exits
        gc.enable()
