"""What a reader must be told beside a verdict."""

import math
from contextlib import suppress
from dataclasses import replace

from symbolic.checker.logic import negate
from symbolic.checker.reading import instantiate, plain
from symbolic.language.printer import show_domain
from symbolic.language.terms import FALSE, INFINITY, Term, free_names, number, postorder, symbol
from symbolic.prover.case import Case, prove_ranges
from symbolic.prover.claims import Claim
from symbolic.prover.effort import OutOfTime
from symbolic.prover.methods.moves import assume, readable, size
from symbolic.prover.narration import place
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof, conjuncts
from symbolic.prover.search import Search, Stuck
from symbolic.prover.witnesses import Witness
from symbolic.text import Text, prose

_ZERO_TO_ZERO = prose("Where `0^0` occurs, it is taken as 1.")
_VALUES_CHECKED, _WORK_FOR_VACUITY = 12, 10_000


def on_proof(case: Case, search: Search, has_points: bool) -> tuple[Text, ...]:
    """`has_points` if the claim was seen to hold at a point that meets its hypotheses."""
    p, statement = case.begin_proof(search), case.expanded(case.claim.statement)
    notes: list[Text] = []
    powers = [part for part in postorder(statement) if part.op == "^" and free_names(part) <= p.context.names]
    if any(all(0 in p.evident.signs(arg) for arg in power.args) for power in powers):
        notes.append(_ZERO_TO_ZERO)
    if not has_points and _is_vacuous(p, statement):
        notes.append("The claim is vacuous: no point of the domain meets its hypotheses.")
    return tuple(notes)


def _is_vacuous(p: Proof, statement: Term) -> bool:
    while statement.op == "implies":
        p = p.supposing(statement.args[0])
        assume(p, statement.args[0])
        statement = statement.args[1]
    p.usable = ()
    with suppress(OutOfTime), p.rationed(_WORK_FOR_VACUITY):
        return not p.samples.points and p.can_prove(FALSE, 2)
    return False


def on_refutation(statement: Term, witness: Witness) -> list[Text]:
    powers = [part for part in postorder(plain(instantiate(statement, witness))) if part.op == "^"]
    has_zero_to_zero = any(all(Point({}).value(arg) == 0 for arg in power.args) for power in powers)
    return [_ZERO_TO_ZERO] if has_zero_to_zero else []


def on_undefined(subject: str, case: Case, defined: Term, witness: Witness) -> Text | None:
    """Which of the conditions for the claim to have a meaning fails at the point, if one does."""
    for needed in conjuncts(defined):
        there = plain(instantiate(needed, witness))
        if Point({}).truth(there, trusts_ties=True) is False:
            cause = (", where ", readable(negate(needed))) if size(needed) < 60 else ()
            if _needs_more_than_a_meaning(case):
                reason = ": the checker has no rule for it there."
                return (f"{subject} may be undefined", *place(witness, " at "), *cause, reason)
            return (f"{subject} is undefined", *place(witness, " at "), *cause, ".")
    return None


def _needs_more_than_a_meaning(case: Case) -> bool:
    """The checker asks a derivative to be smooth, and Gamma to have a positive argument."""
    wording = case.statement.wording
    return any(part.op in ("diff", "Gamma") for part in postorder(*map(wording.expand, wording.terms())))


def on_first_values(claim: Claim, search: Search) -> Text | None:
    """Prove the claim for the first values of the integers that have no end."""
    domain, evident = dict(claim.domain), Case(claim, ()).begin_proof(search).evident
    endless = [
        name for name, over in domain.items() if over.integer and over.upper is INFINITY and "(" not in name
    ]
    for name in endless:
        if (first := evident.range(symbol(name)).low.value) == -math.inf:
            return None
        last = int(first) + _VALUES_CHECKED // len(endless) - 1
        domain[name] = domain[name]._replace(upper=number(last), brackets=domain[name].brackets[0] + "]")
    if not endless:
        return None
    part = Case(replace(claim, domain=domain), ())
    p = part.begin_proof(search)
    try:
        p.prove(part.statement.theorem.conclusion)
        ranges = prove_ranges(part.statement, search)
    except Stuck:
        return None
    part.certified(p, ranges)
    first_values = show_domain({name: domain[name] for name in endless})
    return f"It holds for {first_values}. That is no proof for the rest."
