"""What the second opinion is asked, and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from symbolic.language.domains import Domain
from symbolic.language.terms import Term
from symbolic.text import Text

Outcome = Literal["agrees", "disagrees", "no opinion"]

ALARM = "THE CROSS-CHECK DISAGREES"
ADVICE = "Do not rely on this result until the difference is explained."


@dataclass(frozen=True)
class ValueQuestion:
    """Whether a formula has our closed form and our decimal, of which either may be missing."""

    formula: Term
    domain: Domain = field(default_factory=dict)
    exact: Term | None = None
    decimal: str | None = None
    digits: int = 0  # that the decimal stands for, if it was cut short because the rest are zeros
    rounding: Literal["nearest", "down", "up"] = "nearest"


@dataclass(frozen=True)
class ClaimQuestion:
    """Whether a statement has our verdict: true on the domain if proved, false at the witness if refuted."""

    statement: Term
    domain: Domain
    status: str
    witness: Mapping[str, Term] = field(default_factory=dict)


Question = ValueQuestion | ClaimQuestion


@dataclass(frozen=True)
class Comparison:
    """What each side found at one point."""

    point: Mapping[str, Term]
    ours: str
    mpmath: str
    agrees: bool


@dataclass(frozen=True)
class Opinion:
    """mpmath decides the outcome. SymPy's form stands beside it, since SymPy cannot vouch for its answers."""

    outcome: Outcome
    comparisons: tuple[Comparison, ...] = ()  # a disagreement comes first
    reason: str = ""  # why there is no opinion
    sympy_form: Term | None = None  # for a claim, that of its left side minus its right
    sympy_agrees: bool | None = None  # whether that form has the values that it should

    @property
    def summary(self) -> str:
        if self.outcome == "no opinion":
            return f"no opinion: {self.reason}"
        is_counted = self.outcome == "agrees" and len(self.comparisons) > 1
        return f"agrees at {len(self.comparisons)} points" if is_counted else self.outcome


class CrossChecked(NamedTuple):
    name: Text
    opinion: Opinion
