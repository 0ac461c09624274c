"""How the checker says no."""

from typing import NoReturn, Self

from symbolic.errors import RelproofError
from symbolic.language.terms import Term, postorder

_LONGEST_PART = 300
_LARGEST_TERM_SHOWN = 2_000


class Rejected(RelproofError):
    """The certificate does not establish its verdict."""

    @classmethod
    def because(cls, *cause: object) -> Self:
        return cls(" ".join(map(_clipped, cause)))


class Unsupported(Rejected):
    """The checker has no rule for a term. That says nothing of whether the term is defined."""


def over_budget() -> Rejected:
    mend = "That says nothing of the claim. If you trust its source, allow more with --effort."
    return Rejected("the certificate takes more work than the checker's budget allows", mend=mend)


def require(condition: object, *cause: object) -> None:
    """Reject unless the condition holds. The parts of the cause are printed only then."""
    if not condition:
        reject(*cause)


def reject(*cause: object) -> NoReturn:
    raise Rejected.because(*cause)


def _clipped(part: object) -> str:
    if isinstance(part, Term) and _is_vast(part):
        return "(a long formula)"
    text = str(part)
    return text if len(text) <= _LONGEST_PART else f"{text[:_LONGEST_PART]}…"


def _is_vast(root: Term) -> bool:
    """A term shares its parts, so that its text can be exponentially longer than the term."""
    sizes: dict[Term, int] = {}
    for term in postorder(root):
        sizes[term] = 1 + sum(sizes[arg] for arg in term.args)
        if sizes[term] > _LARGEST_TERM_SHOWN:
            return True
    return False
