"""What the calculus proposes, and the evidence from which the prover builds its steps.

A proposal is one step of a calculation, so its value may hold simpler sums or integrals.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from symbolic.language.terms import Term


class Proposal(NamedTuple):
    """The term equals the value wherever it is defined and the conditions hold.

    The conditions include those that were seen to hold, since a proof has to establish them too.
    """

    value: Term
    conditions: tuple[Term, ...]
    evidence: Evidence


@dataclass(frozen=True, eq=False)
class Tendency:
    """A term's limit, which may be infinite, as a variable grows without bound. Each kind is a reason."""

    term: Term
    limit: Term


@dataclass(frozen=True, eq=False)
class ByParts(Tendency):
    """From the limits of its arguments, by continuity."""

    parts: tuple[Tendency, ...] = ()


@dataclass(frozen=True, eq=False)
class EqualInTheEnd(Tendency):
    other: Tendency


@dataclass(frozen=True, eq=False)
class ByLHopital(Tendency):
    """The term is `top` over `bottom`. Both vanish, or else `bottom` grows and `top` is not needed."""

    top: Tendency | None
    bottom: Tendency
    slopes: Tendency  # of the quotient of their derivatives


@dataclass(frozen=True, eq=False)
class Squeezed(Tendency):
    """It is a bounded factor times the envelope, which vanishes."""

    envelope: Tendency


@dataclass(frozen=True, eq=False)
class AtIntegers(Tendency):
    """It is another term, at the variable's floor."""

    of: Tendency


@dataclass(frozen=True, eq=False)
class OfExponentialSeries(Tendency):
    """It is a term, or a partial sum, of the series for exp(x)."""

    x: Term


class Approach(NamedTuple):
    """A tendency, with its variable. Its equalities hold beyond `start`, or from some later point on."""

    u: Term
    start: Term
    tendency: Tendency


class Cases(NamedTuple):
    """There is a different value where the condition holds and where it does not."""

    condition: Term


class Split(NamedTuple):
    """An integral is cut at this point, or a sum after this term."""

    at: Term


class Reversal(NamedTuple):
    """An integral's limits change places."""


class NoTerms(NamedTuple):
    """The range of a sum or a product is empty."""


class FiniteSupport(NamedTuple):
    """A sum's terms vanish outside these two places."""

    first: Term
    last: Term


class Rewriting(NamedTuple):
    """Each term of a sum, or factor of a product, equals this."""

    k: Term
    body: Term


class Linearity(NamedTuple):
    """Each term of a sum is the one plus the other."""

    k: Term
    first: Term
    second: Term


class ConstantFactor(NamedTuple):
    """Each term of a sum is the constant times the rest."""

    k: Term
    constant: Term
    rest: Term


class Reindexing(NamedTuple):
    """A sum's old index is `way` times the new one plus `shift`."""

    way: int
    shift: Term


class Antidifference(NamedTuple):
    """A sum's terms are g(k + 1) - g(k), plus those of some other sums with these weights."""

    k: Term
    g: Term
    weights: tuple[Term, ...] = ()


class BinomialTheorem(NamedTuple):
    """A sum's terms are related so to those of the sum of binomial(n, k)*x^k*y^(n - k)."""

    n: Term
    x: Term
    y: Term
    relation: Antidifference


class PartialSums(NamedTuple):
    """How a series' sums up to the approach's variable are written, and what they tend to."""

    closed: Term
    approach: Approach


class ZeroFactor(NamedTuple):
    at: Term


class Logarithms(NamedTuple):
    """A product of positive factors is the exponential of a sum."""


class PartialProducts(NamedTuple):
    """The product up to m, from no factors on."""

    m: Term
    closed: Term


class Antiderivative(NamedTuple):
    """With its limit at each end of the range at which it is not seen to be continuous."""

    t: Term
    g: Term
    at_lower: Approach | None
    at_upper: Approach | None


class Approaches(NamedTuple):
    """One for each side that a limit asks for, the upper first."""

    sides: tuple[Approach, ...]


class Cited(NamedTuple):
    """A textbook formula for which the checker has no law."""

    source: str


Evidence = (
    Cases
    | Split
    | NoTerms
    | Reversal
    | FiniteSupport
    | Rewriting
    | Linearity
    | ConstantFactor
    | Reindexing
    | Antidifference
    | BinomialTheorem
    | PartialSums
    | ZeroFactor
    | Logarithms
    | PartialProducts
    | Antiderivative
    | Approaches
    | Cited
)
