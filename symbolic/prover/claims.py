"""What the prover is asked, and what it answers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from symbolic.checker.verified import Structure
from symbolic.language.domains import Domain
from symbolic.language.terms import Term
from symbolic.prover.effort import Effort
from symbolic.text import Text

DEFAULT_TIMEOUT = 10.0

Status = Literal["proved", "refuted", "checked", "undecided"]

# Each hint is written as a call, and they apply in the order given.
HINTS = {
    "induct": "induct(n): induction on the integer n, upwards from the least value of its range",
    "split": "split(x <= 1): treat the condition and its opposite as two cases",
    "substitute": "substitute(u == exp(x)): name a part of the claim; substitute(x == u^2): change variable",
    "have": "have(statement): prove this first, then use it",
    "use": "use(id, x=value, ...): an earlier claim, at these values of its symbols",
    "take": "take(value, ...): values for the claim's `exists`, or at which to apply a `forall` it assumes",
    "at": "at(x=value, ...): try this point first as a counterexample",
}


@dataclass(frozen=True)
class Definition:
    """A call, such as `mttf(bridge, lambda)` or `odds(p)`, and the formula that stands for it.

    The checker puts the formula wherever the call occurs, letter for letter, and goes on to the calls
    inside it. Unless it can confirm the formula from a `system`, it takes the definition on trust.
    An abbreviation rests on nothing.
    """

    call: Term
    formula: Term
    rests_on: tuple[str, ...] = ()
    system: Structure | None = field(default=None, compare=False)
    # To confirm the call, the checker must know what its arguments stand for.
    of_arguments: tuple["Definition", ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Claim:
    """A statement about every point of a domain, which gives a range to each of its free symbols."""

    id: str
    statement: Term
    domain: Domain = field(default_factory=dict)
    definitions: tuple[Definition, ...] = ()
    # A derivation's relations, one for each line after the first. `statement` is their conjunction.
    steps: tuple[Term, ...] = ()
    uses: tuple[str, ...] = ()
    hints: tuple[Term, ...] = ()
    # Facts that the wording of the statement relies on. They are listed, and never assumed in the proof.
    cites: tuple[str, ...] = ()
    allowance: float = math.inf  # the units of work that it is worth


@dataclass(frozen=True)
class Line:
    """One sentence of an argument. Cases and lemmas are indented by `depth`."""

    text: Text
    depth: int = 0


@dataclass(frozen=True)
class Obstacle:
    """Why a claim was neither proved nor refuted."""

    text: Text  # in a sentence or two
    at: Term | None = None  # the function's call, the integral or the subgoal at which the search stuck
    is_out_of_time: bool = False  # or else the search gave up, and more time would not help
    points: int = 0  # at how many the claim was seen to hold


@dataclass(frozen=True)
class Verdict:
    claim: Claim
    status: Status
    witness: Mapping[str, Term] = field(default_factory=dict)
    rests_on: tuple[str, ...] = ()
    # The proof or the counterexample in words; for an undecided claim, its obstacle and what was tried.
    argument: tuple[Line, ...] = ()
    # What a reader must be told: where the statement is undefined, that it is vacuous, what was checked.
    notes: tuple[Text, ...] = ()
    failed_step: int | None = None
    # Ready for `json.dump`. Present exactly when the claim is proved or refuted.
    certificate: Mapping[str, Any] | None = None
    obstacle: Obstacle | None = None  # present exactly when the claim is undecided or only checked
    effort: Effort = field(default=Effort(), compare=False)
    seconds: float = field(default=0.0, compare=False)
