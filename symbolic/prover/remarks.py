"""What a reader must be told beside a verdict."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from symbolic.checker.logic import negate
from symbolic.checker.reading import instantiate, plain
from symbolic.language.printer import show_domain
from symbolic.language.terms import FALSE, INFINITY, Term, free_names, number, postorder, symbol
from symbolic.prover.case import Case
from symbolic.prover.methods.moves import assume, readable, size
from symbolic.prover.narration import place
from symbolic.prover.points import Point
from symbolic.prover.proof import conjuncts
from symbolic.prover.search import OutOfTime, Stuck
from symbolic.prover.witnesses import Hunt, Witness
from symbolic.text import Text, prose

_ZERO_TO_ZERO = prose("Where `0^0` occurs, it is taken as 1.")
_VALUES_CHECKED = 12


def on_proof(case: Case, deadline: float) -> tuple[Text, ...]:
    p, statement = case.begin_proof(deadline), case.expanded(case.claim.statement)
    powers = [part for part in postorder(statement) if part.op == "^" and free_names(part) <= p.context.names]
    notes = [_ZERO_TO_ZERO] * any(all(0 in p.evident.signs(arg) for arg in power.args) for power in powers)
    while statement.op == "implies":
        p = p.supposing(statement.args[0])
        assume(p, statement.args[0])
        statement = statement.args[1]
    with suppress(OutOfTime):
        p.usable = ()
        if not p.samples.points and p.can_prove(FALSE, 2):
            notes.append("The claim is vacuous: no point of the domain meets its hypotheses.")
    return tuple(notes)


def on_refutation(statement: Term, witness: Witness) -> list[Text]:
    powers = [part for part in postorder(plain(instantiate(statement, witness))) if part.op == "^"]
    return [_ZERO_TO_ZERO] * any(all(Point({}).value(arg) == 0 for arg in power.args) for power in powers)


def on_undefined(case: Case, hunt: Hunt) -> Text | None:
    """A point at which the claim has no meaning, if one is found."""
    for witness in islice(hunt.witnesses([], 1), 1):
        for needed in conjuncts(case.statement.defined):
            there = plain(instantiate(needed, witness))
            if Point({}).truth(there, trusts_ties=True) is False:
                cause = (", where ", readable(negate(needed))) if size(needed) < 60 else ()
                return ("The claim is undefined", *place(witness, " at "), *cause, ".")
    return None


def on_first_values(case: Case, deadline: float) -> Text | None:
    """Prove the claim for the first values of the integers that have no end."""
    domain, evident = dict(case.claim.domain), case.begin_proof(deadline).evident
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
    part = Case(replace(case.claim, domain=domain), ())
    p = part.begin_proof(deadline)
    try:
        p.prove(part.statement.theorem.conclusion)
    except Stuck:
        return None
    part.certified(p)
    first_values = show_domain({name: domain[name] for name in endless})
    return f"It holds for {first_values}. That is no proof for the rest."
