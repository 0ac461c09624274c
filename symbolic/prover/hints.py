"""Follow an author's hints, in the order given."""

from collections.abc import Sequence
from contextlib import suppress

from symbolic.checker.logic import SIGNS, gap, normal
from symbolic.language.terms import Function, Term, apply, free_names, substitute, symbol
from symbolic.prover.methods.equations import roots
from symbolic.prover.methods.instances import use_lemma
from symbolic.prover.methods.integers import induct
from symbolic.prover.methods.moves import assume, named, readable, rewrite, split
from symbolic.prover.methods.signs import prepare
from symbolic.prover.methods.substitution import change_variable
from symbolic.prover.proof import Proof, conjuncts
from symbolic.prover.search import Stuck


class UselessHint(Stuck):
    def __init__(self, hint: Term) -> None:
        self.hint = hint


def prove_with_hints(p: Proof, statement: Term, hints: Sequence[Term]) -> None:
    """The hints apply under the statement's own premises."""

    def from_premises(q: Proof) -> None:
        conclusion = statement
        while conclusion.op == "implies":
            assume(q, conclusion.args[0])
            conclusion = conclusion.args[1]
        _follow(q, normal(conclusion), hints)

    if hints or statement.op == "implies":
        p.have(normal(statement), from_premises)
    else:
        p.prove(statement)


def use_lemmas_at_once(p: Proof, hints: Sequence[Term]) -> None:
    """Even that the claim is defined may rest on a lemma that a hint names, or on a plain one."""
    plain = [
        apply("use", symbol(name))
        for name in p.usable
        if p.search.lemmas[name].names <= p.context.names
        and all(part.op in SIGNS for part in conjuncts(p.search.claims[name]))
    ]
    for hint in (*plain, *(hint for hint in hints if hint.op == "use" and hint.args[0].name in p.usable)):
        with suppress(Stuck), p.attempt(), p.limited(2):
            _apply_lemma(p, hint)
    # Where the author says at which values a lemma applies, no others are tried.
    placed = {hint.args[0].name for hint in hints if hint.op == "use" and hint.args[1:]}
    p.usable = tuple(name for name in p.usable if name not in placed)


def _apply_lemma(p: Proof, hint: Term) -> None:
    lemma, *assignments = hint.args
    values: dict[str, Term | Function] = {
        name: p.renamed[name] for name in p.renamed if name in p.search.lemmas[lemma.name].names
    }
    for head, value in (assignment.args for assignment in assignments):
        value = substitute(value, p.renamed)
        values[head.name or head.op] = value if head.is_symbol else Function(head.args[0].name, value)
    use_lemma(p, lemma.name, values)


def _follow(p: Proof, goal: Term, hints: Sequence[Term]) -> None:
    if not hints or p.context.is_absurd:
        return p.prove(goal)
    hint, rest = hints[0], hints[1:]
    first = substitute(hint.args[0], p.renamed)
    if hint.op == "induct" and not (first.is_symbol and p.evident.is_integer(first)):
        p.search.useless_hints[hint] = None
    elif hint.op == "induct":
        return p.have(goal, lambda q: induct(q, goal, first, lambda r, case: _follow(r, case, rest)))
    if hint.op == "split":
        return p.have(goal, lambda q: split(q, normal(first), lambda r: _follow(r, goal, rest)))
    if hint.op == "substitute":
        return p.have(goal, lambda q: _follow(q, _substitute(q, goal, hint, first), rest))
    if hint.op == "take":
        p.offered += tuple(substitute(value, p.renamed) for value in hint.args)
    try:
        if hint.op == "have":
            p.say("First, ", readable(first), ".")
            p.have(normal(first), lambda q: prove_with_hints(q, first, ()), 1)
            p.keep(first)
        elif hint.op == "use" and hint.args[0].name in p.search.lemmas:
            with p.attempt():
                _apply_lemma(p, hint)
    except Stuck:
        # One case of an induction or a split may have no use for a hint that another needs.
        p.search.useless_hints[hint] = None
    return _follow(p, goal, rest)


def _substitute(p: Proof, goal: Term, hint: Term, relation: Term) -> Term:
    """Give a new symbol its meaning, and write the goal in it."""
    new = [symbol(name) for name in sorted(free_names(relation) - p.context.names)]
    if relation.op != "==" or len(new) != 1:
        raise UselessHint(hint)
    left, right = relation.args
    for value in [right] if left is new[0] else roots(p, gap(relation), new[0]):
        try:
            with p.attempt():
                prepare(p, value)
                u = named(p, value, new[0].name)
                p.say("Put ", relation, ".")
                is_named = left is u
                return (
                    _in_terms_of(p, goal, u, value)
                    if is_named
                    else change_variable(p, goal, u, value, left, right)
                )
        except Stuck:
            continue
    raise UselessHint(hint)


def _in_terms_of(p: Proof, goal: Term, u: Term, value: Term) -> Term:
    """Remove the old symbol altogether if the definition can be solved for it."""
    for x in (symbol(name) for name in sorted(free_names(value))):
        for inverse in roots(p, value - u, x):
            try:
                with p.attempt(), p.limited(2):
                    return change_variable(p, goal, u, value, x, inverse)
            except Stuck:
                continue
    return rewrite(p, goal, value, u)
