"""A study's exhibits in reading order, each with the name by which a document refers to it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from derivations.exhibits import Certification, Equation, Exhibit, Findings, SettledClaim, certifications_of
from reports.definitions import Definitions
from reports.headings import in_reading_order, with_headings
from reports.typesetting.escaping import key
from symbolic.language.terms import Term

_KINDS = {"RawLatex": "raw", "SettledClaim": "claim"}


@dataclass(frozen=True)
class Entry:
    kind: str  # the name of its template
    exhibit: Exhibit
    depth: int  # how many sections it lies in
    key: str  # unique among the study's entries of its kind
    label: str
    # For a claim, the definitions that no earlier claim has shown.
    definitions: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Premise:
    number: int
    label: str
    claims: list[Entry]


@dataclass(frozen=True)
class Study:
    key: str
    title: str
    source: str
    entries: tuple[Entry, ...]

    @property
    def opening(self) -> list[Entry]:
        """The prose and formulas before its first heading, which can precede the table of verdicts."""
        return list(takewhile(lambda entry: entry.kind != "section", self.entries))

    @property
    def claims(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind == "claim"]

    @property
    def errata(self) -> list[Entry]:
        """A publication answers for its own refuted claims, and not for those that were added to it."""
        return [
            entry
            for entry in self.entries
            if isinstance(claim := entry.exhibit, SettledClaim)
            and (
                claim.erratum or (self.source and claim.verdict.status == "refuted" and not claim.is_addition)
            )
        ]

    @property
    def values(self) -> list[Entry]:
        return [entry for entry in self.entries if isinstance(entry.exhibit, Equation) and entry.exhibit.id]

    @property
    def certifications(self) -> list[Certification]:
        return [one for entry in self.entries for one in certifications_of(entry.exhibit)]

    @cached_property
    def premises(self) -> dict[str, Premise]:
        """What the claims rest on, numbered in the order in which it first appears."""
        found: dict[str, Premise] = {}
        for entry in self.entries:
            for text in entry.exhibit.verdict.rests_on if isinstance(entry.exhibit, SettledClaim) else ():
                number = len(found) + 1
                found.setdefault(text, Premise(number, f"{self.key}:premise:{number}", [])).claims.append(
                    entry
                )
        return found

    def claim_label(self, claim_id: str) -> str:
        labels = (e.label for e in self.claims if _own_id(e.exhibit) == claim_id)
        return next(labels, "")


def outline(studies: Sequence[Findings]) -> list[Study]:
    keys: Counter[str] = Counter()
    return [_study(findings, _unique(key(findings.id) or "study", keys)) for findings in studies]


def kind_of(exhibit: Exhibit) -> str:
    name = type(exhibit).__name__
    return _KINDS.get(name, name.lower())


def _study(findings: Findings, study_key: str) -> Study:
    entries = []
    numbers: Counter[str] = Counter()
    keys: dict[str, Counter[str]] = {}
    definitions = Definitions()
    for exhibit, depth in in_reading_order(with_headings(findings.exhibits)):
        kind = kind_of(exhibit)
        family = "figure" if kind in ("plot", "drawing") else kind
        numbers[family] += 1
        own = _unique(key(_own_id(exhibit)) or str(numbers[family]), keys.setdefault(family, Counter()))
        new = tuple(definitions.new_in(exhibit.verdict.claim)) if isinstance(exhibit, SettledClaim) else ()
        entries.append(Entry(kind, exhibit, depth, own, f"{study_key}:{family}:{own}", new))
    return Study(study_key, findings.title, findings.source, tuple(entries))


def _own_id(exhibit: Exhibit) -> str:
    if isinstance(exhibit, SettledClaim):
        return exhibit.verdict.claim.id
    return exhibit.id if isinstance(exhibit, Equation) else ""


def _unique(name: str, seen: Counter[str]) -> str:
    seen[name] += 1
    return name if seen[name] == 1 else _unique(f"{name}-{seen[name]}", seen)
