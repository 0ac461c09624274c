"""The errors that a user may meet. Anything else that escapes is a bug."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class RelproofError(Exception):
    """A failure with its cause and, where they are known, its place and its mend."""

    def __init__(self, cause: str, place: str = "", mend: str = "") -> None:
        super().__init__(cause, place, mend)
        self.cause, self.place, self.mend = cause, place, mend

    def __str__(self) -> str:
        message = f"{self.place}: {self.cause}" if self.place else self.cause
        return f"{message}\n{self.mend}" if self.mend else message


class InputError(RelproofError, ValueError):
    """The input is wrong. The command line exits with 2."""


class LimitError(RelproofError):
    """The input is fine, but a budget of time, memory or size ran out. The command line exits with 3."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the place of any error raised inside."""
    try:
        yield
    except RelproofError as error:
        error.place = ", ".join(part for part in (place, error.place) if part)
        error.args = (error.cause, error.place, error.mend)
        raise


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The mend for a misspelt name: the nearest known one, or else the choices if they are few."""
    from difflib import get_close_matches

    choices = sorted(known)
    same_letters = [choice for choice in choices if choice.lower() == name.lower()]
    if nearest := same_letters or get_close_matches(name, choices, n=1):
        return f"Did you mean '{nearest[0]}'?"
    return f"Choose from: {', '.join(choices)}." if 0 < len(choices) <= 20 else ""
