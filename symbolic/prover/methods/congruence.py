"""Identities whose sides are built alike, and so can be compared part by part."""

from collections.abc import Iterator

from symbolic.language.terms import BINDERS, ZERO, Term
from symbolic.prover.method import EQUATIONS, Cost, closer
from symbolic.prover.methods.moves import conclude, equation, require, rewrite, size
from symbolic.prover.proof import Proof, binders_in

_ARITHMETIC = frozenset("+-*/")
_TOO_LARGE_TO_EXPAND = 150


def _are_built_alike(left: Term, right: Term) -> bool:
    return left.op == right.op and left.op not in BINDERS and len(left.args) == len(right.args) > 0


def _is_worth_parting(p: Proof, goal: Term) -> bool:
    """Algebra does as well with a short sum or product, but it does not clear fractions inside a call."""
    left, right = goal.args
    is_beyond_algebra = left.op not in _ARITHMETIC or size(goal) > _TOO_LARGE_TO_EXPAND
    return _are_built_alike(left, right) and is_beyond_algebra and not binders_in(goal)


@closer(
    "equal parts",
    EQUATIONS,
    Cost.LOW,
    when=_is_worth_parting,
    example=("x in (0, oo)", "sin(1/x - 1/(x + 1)) == sin(1/(x^2 + x))"),
    source="Leibniz's law",
)
def by_equal_parts(p: Proof, goal: Term) -> None:
    """Where the sides differ, their parts expand to the same form."""
    pairs = list(dict.fromkeys(_differences(p, *goal.args)))
    require(pairs != [goal.args] and all(p.forms.equal(*pair) for pair in pairs))
    for old, new in sorted(pairs, key=lambda pair: -size(pair[0])):  # a whole before its own parts
        conclude(p, equation(old, new), ZERO)
        goal = rewrite(p, goal, old, new)
    conclude(p, goal, ZERO)
    p.say("The sides are built alike, from parts that expand to the same form.")


def _differences(p: Proof, left: Term, right: Term) -> Iterator[tuple[Term, ...]]:
    """The smallest parts that are written differently and seem to be equal."""
    if left is right:
        return
    if _are_built_alike(left, right):
        pairs = list(zip(left.args, right.args, strict=True))
        if all(a is b or p.samples.signs(a - b) == {0} for a, b in pairs):
            for a, b in pairs:
                yield from _differences(p, a, b)
            return
    yield left, right
