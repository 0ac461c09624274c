"""How the checker says no."""

from symbolic.errors import RelproofError

_LONGEST_PART = 300


class Rejected(RelproofError):
    """The certificate does not establish its verdict."""


def require(condition: object, *cause: object) -> None:
    """Reject unless the condition holds. The parts of the cause are printed only then."""
    if not condition:
        raise Rejected(" ".join(map(_clipped, cause)))


def _clipped(part: object) -> str:
    text = str(part)
    return text if len(text) <= _LONGEST_PART else f"{text[:_LONGEST_PART]}…"
