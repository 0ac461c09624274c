"""The orthogonal DNF of `works`: implicants that exclude each other, so that their probabilities add."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import add, mul

from flint import fmpz_mpoly_ctx

from derivations.structures.logic.factoring import factored, vote
from derivations.structures.system import System
from symbolic.language.terms import FALSE, TRUE, Term, apply, join, postorder

# When a formula is true and when it is false, each with exclusive alternatives and independent factors.
_Cases = tuple[Term, Term]
_ALWAYS, _NEVER = (TRUE, FALSE), (FALSE, TRUE)


def implicants(system: System) -> Iterator[Term]:
    """Each implicant in turn, lazily: a conjunction in which `a` works and `~a` has failed."""
    position = {name: index for index, name in enumerate(system.components)}
    branches: list[tuple[list[Term], list[Term]]] = [([], [_working_cases(system)])]
    while branches:
        letters, pending = branches.pop()
        while pending and pending[-1].op not in ("|", "false"):
            term = pending.pop()
            if term.op == "&":
                pending += reversed(term.args)
            elif term is not TRUE:
                letters.append(term)
        if not pending:
            letters.sort(key=lambda letter: position[letter.name or letter.args[0].name])
            yield join("&", letters, TRUE)
        else:
            branches += [(letters[:], [*pending[:-1], case]) for case in reversed(pending[-1].args)]


def implicant_shapes(system: System) -> Counter[tuple[int, int]]:
    """How many implicants have s letters, l of them negated, for each (s, l). They are not listed."""
    ring = fmpz_mpoly_ctx.get(("letter", "negation"))
    letter, negation = ring.gens()
    root = _working_cases(system)
    done = {TRUE: ring.constant(1), FALSE: ring.constant(0)}
    for term in postorder(root, skip=(TRUE, FALSE)):
        if term.op in ("&", "|"):
            done[term] = reduce(mul if term.op == "&" else add, (done[part] for part in term.args))
        else:
            done[term] = letter if term.is_symbol else letter * negation
    return Counter({(int(size), int(negated)): int(count) for (size, negated), count in done[root].terms()})


def _working_cases(system: System) -> Term:
    root = factored(system.fails)
    done: dict[Term, _Cases] = {TRUE: _ALWAYS, FALSE: _NEVER}
    for term in postorder(root, skip=(TRUE, FALSE)):
        if not term.is_number:
            done[term] = _gate(term, [done[part] for part in term.args if not part.is_number])
    return done[root][1]


def _gate(gate: Term, inputs: Sequence[_Cases]) -> _Cases:
    if gate.is_symbol:
        return apply("~", gate), gate
    if gate.op == "~":
        return inputs[0][1], inputs[0][0]
    if gate.op == "if":
        return _pivoted(*inputs)
    needed = len(inputs) if gate.op == "&" else 1 if gate.op == "|" else int(gate.args[0].value)
    return vote(needed, inputs, _pivoted, _ALWAYS, _NEVER)


def _pivoted(condition: _Cases, then: _Cases, otherwise: _Cases) -> _Cases:
    def side(index: int) -> Term:
        branches = ((condition[1], otherwise[index]), (condition[0], then[index]))
        cases = (
            case if rest is TRUE else apply("&", case, rest) for case, rest in branches if rest is not FALSE
        )
        return join("|", cases, FALSE)

    return side(0), side(1)
