"""Re-checking a certificate. Unless it is compared with a study, that takes the standard library alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any

from relproof._api.exclusive import exclusive
from relproof._certificates import verified
from symbolic.checker.errors import Rejected
from symbolic.checker.files import read_certificate
from symbolic.errors import InputError, LimitError, RelproofError

if TYPE_CHECKING:
    from relproof._api.setting import Using

__all__ = ["InputError", "LimitError", "Rejected", "RelproofError", "Verification", "verify"]


@dataclass(frozen=True, repr=False)
class Verification:
    """What a certificate establishes. Formulas are text in relproof's language, exactly as checked."""

    status: str
    statement: str
    domain: Mapping[str, str]
    witness: Mapping[str, str]
    definitions: Mapping[str, str]
    rests_on: tuple[str, ...]
    _text: str = field(compare=False)
    notes: tuple[str, ...] = ()
    confirmed: tuple[str, ...] = ()  # the definitions that the checker derived from a structure function

    def __repr__(self) -> str:
        return self._text


@exclusive
def verify(
    certificate: Mapping[str, object] | str | PathLike[str], *, using: "Using" = None, effort: float = 1
) -> Verification:
    """Re-check a certificate, or the file that holds one. Raise `Rejected` unless it stands.

    With `using`, a study or systems as in `prove`, it must also have the definitions that those give.
    `effort` multiplies the budget of work that a check may take.
    """
    if not isinstance(certificate, Mapping | str | PathLike):
        mend = "Pass a verdict's certificate, or a file's path. An undecided claim has no certificate."
        raise InputError(f"a value of type {type(certificate).__name__} is not a certificate", mend=mend)
    document = certificate if isinstance(certificate, Mapping) else read_certificate(certificate, effort)
    found = verified(document, effort)
    if using is not None:
        found = found._replace(notes=(*found.notes, _compared(document, using, effort)))
    return Verification(
        found.verdict,
        str(found.statement),
        {name: str(over) for name, over in found.domain.items()},
        {name: str(value) for name, value in found.witness.items()},
        {str(call): str(formula) for call, formula in found.definitions},
        found.rests_on,
        "\n".join(found.lines()),
        found.notes,
        tuple(map(str, found.confirmed)),
    )


def _compared(document: Any, using: "Using", effort: float) -> str:
    from derivations.study.comparison import Source, compare
    from relproof._readers.study.sources import read_source

    if isinstance(using, str | PathLike):
        source = read_source(using)
    else:
        from relproof._api.setting import Setting

        source = Source("the given systems", Setting(None, using, []).names, {})
    return compare(document, [source], effort).note
