"""How the checker says no."""

from symbolic.errors import RelproofError


class Rejected(RelproofError):
    """The certificate does not establish its verdict."""


def require(condition: object, *cause: object) -> None:
    """Reject unless the condition holds. The parts of the cause are printed only then."""
    if not condition:
        raise Rejected(" ".join(map(str, cause)))
