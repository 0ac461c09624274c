"""Results, ready to be shown. The terminal, LaTeX and notebooks all render these, and compute nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from derivations.structures.system import System
from symbolic.cross_check.opinion import Opinion
from symbolic.language.domains import Domain
from symbolic.language.terms import Term
from symbolic.prover.claims import Verdict
from symbolic.text import Text


@dataclass(frozen=True)
class Paragraph:
    text: Text
    is_warning: bool = False


@dataclass(frozen=True)
class RawLatex:
    """What an author asked, by an explicit key, to have passed to TeX as it is."""

    source: str


@dataclass(frozen=True)
class Identity:
    """What a result asserts: that the expression has this closed form or, without one, these digits.

    With neither, the result is too large to be stated.
    """

    expression: Term
    value: Term | None
    decimal: str | None = None
    where: Domain = field(default_factory=dict)  # takes the place of the declared ranges
    at: Mapping[str, Term] = field(default_factory=dict)
    is_requested: bool = False  # by name, and not as a part of some model's description


@dataclass(frozen=True)
class Certification:
    """Whether the checker has accepted a proof of an identity."""

    id: str
    expression: Term
    certificate: Mapping[str, Any] | None = None
    rests_on: tuple[str, ...] = ()
    obstacle: Text = ""  # why there is no certificate
    is_refuted: bool = False

    @property
    def is_certified(self) -> bool:
        return self.certificate is not None

    @property
    def status(self) -> str:
        return "certified" if self.is_certified else "refuted" if self.is_refuted else "not certified"


@dataclass(frozen=True)
class Equation:
    """`left = exact ≈ decimal`, with either of the last two left out."""

    left: Text
    exact: Term | None = None
    decimal: str | None = None
    id: str = ""  # the name of its macro and of its label
    condition: Text = ""
    parts: tuple[tuple[Term, Term], ...] = ()  # the named parts that `exact` mentions, and their formulas
    is_estimate: bool = False
    notes: tuple[str, ...] = ()  # on how its formula was read
    formula: Term | None = None  # equal to the value, for working with it where `exact` is left out
    identity: Identity | None = None
    certification: Certification | None = None  # None where nobody has tried
    opinion: Opinion | None = None  # mpmath's and SymPy's, where they were asked


@dataclass(frozen=True)
class Table:
    caption: Text
    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    note: Text = ""
    identities: tuple[Identity, ...] = ()  # of the closed forms in its cells
    subject: str = "closed forms"  # what those are, in the plural
    certifications: tuple[Certification, ...] = ()
    opinions: tuple[Opinion, ...] = ()


@dataclass(frozen=True)
class Curve:
    label: Text
    points: tuple[tuple[float, float], ...]  # a NaN ordinate lifts the pen, as at a jump
    style: Literal["line", "dashed", "marks", "steps"] = "line"


@dataclass(frozen=True)
class Plot:
    caption: Text
    x_label: Text
    y_label: Text
    curves: tuple[Curve, ...]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Drawing:
    """A block diagram, a fault tree or a network, whichever suits the system."""

    caption: Text
    system: System
    numbers: tuple[tuple[str, Text], ...] = ()  # what to write beside a component or a named gate


@dataclass(frozen=True)
class SettledClaim:
    verdict: Verdict
    text: Text = ""  # the claim in words
    expected: str = "proved"
    is_reading: bool = False  # rebuilt from a damaged source
    is_addition: bool = False  # not the source's own claim
    erratum: Text = ""  # the missing condition, and which conclusions still stand
    opinion: Opinion | None = None


@dataclass(frozen=True)
class Section:
    title: Text
    exhibits: tuple[Exhibit, ...]


Exhibit = Paragraph | RawLatex | Equation | Table | Plot | Drawing | SettledClaim | Section


def marks_of(table: Table) -> Text:
    """In words, which of the table's closed forms are certified."""
    if not table.certifications:
        return ""
    statuses = {entry.status for entry in table.certifications}
    if len(statuses) == 1:
        return f"The {table.subject} are {statuses.pop()}."
    words: list[str | Term] = [f"The {table.subject} are certified, with these exceptions:"]
    for entry in table.certifications:
        if not entry.is_certified:
            words += [" ", entry.expression, f" is {entry.status}."]
    return tuple(words)


def certifications_of(exhibit: Exhibit) -> tuple[Certification, ...]:
    if isinstance(exhibit, Equation) and exhibit.certification:
        return (exhibit.certification,)
    return exhibit.certifications if isinstance(exhibit, Table) else ()


@dataclass(frozen=True)
class Findings:
    """Everything that came of one study."""

    id: str
    title: str
    exhibits: tuple[Exhibit, ...]
    source: str = ""  # the publication under audit, if there is one
    notes: tuple[str, ...] = ()  # on how it was read, apart from those that a claim or a value carries
