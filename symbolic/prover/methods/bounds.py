"""The bounds that the hypotheses put on one symbol."""

from fractions import Fraction
from typing import NamedTuple

from symbolic.checker.logic import gap
from symbolic.language.terms import Term, free_names, number, postorder, substitute
from symbolic.prover.methods.equations import linear_root
from symbolic.prover.methods.moves import only_sign, ordered
from symbolic.prover.proof import Proof


class Bound(NamedTuple):
    value: Term
    is_strict: bool


def bounds_on(p: Proof, x: Term, side: int) -> list[Bound]:
    """The lower if `side` is 1 and the upper if it is -1: the latest first, and none that another beats."""
    found = []
    for fact in reversed(p.hypotheses):
        if fact.op not in ("<", "<=") or not free_names(x) <= free_names(fact):
            continue
        smaller, larger = fact.args
        far, near = (smaller, larger) if side > 0 else (larger, smaller)
        if near is x and x not in postorder(far):
            found.append(Bound(far, fact.op == "<"))
        elif x.is_symbol and (root := linear_root(p, gap(fact), x)) is not None:
            slope = p.forms.tidy(substitute(gap(fact), {x.name: x + 1}) - gap(fact))
            if only_sign(p, slope) == side:
                found.append(Bound(root, fact.op == "<"))
    if p.evident.is_integer(x):
        found = [
            Bound(b.value + side, False) if b.is_strict and p.evident.is_integer(b.value) else b
            for b in found
        ]
    span = p.evident.range(x)
    end = span.low if side > 0 else span.high
    if (
        isinstance(end.value, Fraction)
        and end.value.denominator < 10**9
        and not any(b.value.is_number for b in found)
    ):
        found.append(Bound(number(end.value), end.is_open))
    kept: list[Bound] = []
    for bound in sorted(found, key=lambda b: -side * b.value.value if b.value.is_number else float("-inf")):
        if not any(p.knows(ordered("<=", bound.value, other.value, side)) for other in kept):
            kept.append(bound)
    return kept
