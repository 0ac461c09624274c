"""One thread at a time inside relproof. FLINT's precision and the table of terms belong to the process."""

import os
import threading
from collections.abc import Callable
from functools import wraps
from inspect import isfunction
from typing import Any, TypeVar, cast

from symbolic.errors import LimitError

Entry = TypeVar("Entry", bound=Callable[..., Any])

_SHOWING = ("__init__", "__repr__", "__float__", "__int__", "_repr_html_", "_sympy_")

_lock = threading.RLock()


def exclusive(entry: Entry) -> Entry:
    """For a public function, or for a class and so its public methods and properties."""
    if not isinstance(entry, type):
        return cast(Entry, _locked(entry))
    for name, member in list(vars(entry).items()):
        if name.startswith("_") and name not in _SHOWING:
            continue
        if isinstance(member, property) and member.fget is not None:
            setattr(entry, name, property(_locked(member.fget)))
        elif isinstance(member, classmethod):
            setattr(entry, name, classmethod(_locked(member.__func__)))
        elif isfunction(member):
            setattr(entry, name, _locked(member))
    return cast(Entry, entry)


def _locked(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def locked(*args: Any, **kwargs: Any) -> Any:
        __tracebackhide__ = True  # pytest then points at the caller's line
        with _lock:
            try:
                return function(*args, **kwargs)
            except RecursionError:
                raise LimitError(
                    "a formula is nested too deeply to work with", mend="Name its parts."
                ) from None

    return locked


def _renew_lock() -> None:
    """The thread that held it does not exist in a forked child."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)
