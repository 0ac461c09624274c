"""Settle the signs and conditions inside a term, without which the algebra leaves its parts opaque."""

from symbolic.checker.logic import SIGNS, negate, normal, unfold
from symbolic.language.terms import BINDERS, Term, apply
from symbolic.prover.methods.moves import has_sign
from symbolic.prover.proof import Proof
from symbolic.subterms import has_operator


def prepare(p: Proof, term: Term) -> list[Term]:
    """Prove what is cheap to prove, and return the conditions of `if`, `max` and the like that stay open."""
    open_conditions: list[Term] = []
    seen: set[Term] = set()

    def decide(condition: Term) -> bool | None:
        if (truth := p.evident.truth(condition)) is not None:
            return truth
        if condition.op in ("and", "or"):
            for part in condition.args:
                if decide(part) in (None, condition.op == "or"):
                    break
            return p.evident.truth(condition)
        visit(condition)
        truths = p.samples.truths(condition)
        for truth, wanted in ((True, condition), (False, negate(condition))):
            if truths <= {truth} and (p.can_prove_cheaply(wanted) if truths else p.can_prove(wanted, 0)):
                return truth
        open_conditions.append(condition)
        return None

    def visit(part: Term) -> None:
        if part in seen or not part.args:
            return
        seen.add(part)
        op, args = part.op, part.args
        if op == "if":
            condition, then, otherwise = args
            if (truth := decide(normal(condition))) is not None:
                visit(then if truth else otherwise)
            return
        inner = (*args[2:], *(p.evident.unrolled(part) or ())) if op in BINDERS else args
        for arg in inner:
            visit(arg)
        if op == "atleast":
            visit(unfold(unfold(part)))
        elif op in ("abs", "min") or (op == "max" and len(args) != 2):
            visit(unfold(part))
        elif op == "max" and not p.knows(apply("<=", *args)) and not p.knows(apply(">=", *args)):
            first, second = args
            is_second_larger = 1 in p.samples.signs(second - first)
            decide(apply("<=", first, second) if is_second_larger else apply("<=", second, first))
        elif op in ("/", "log", "sqrt"):
            settle_sign(p, args[-1])
        elif op == "^" and not (args[1].is_whole and args[1].value >= 0):
            settle_sign(p, args[0])
            if 0 in p.evident.signs(args[0]):
                settle_sign(p, args[1])
        elif len(args) == 1:
            _recall_range(p, part)

    for side in term.args if term.op in SIGNS else (term,):
        visit(side)
    return open_conditions


def settle_sign(p: Proof, term: Term) -> None:
    """Prove the strongest statement about the term's sign that the samples allow, if that is cheap."""
    known = p.evident.signs(term)
    if len(known) == 1 or not p.first_time("sign", term, len(p.samples.assumptions)):
        return
    seen = p.samples.signs(term)
    if not seen and has_operator(term, BINDERS):
        return  # it is to be worked out first
    guesses = [
        (has_sign(term, sign, strict), {sign} if strict else {0, sign})
        for strict in (True, False)
        for sign in (1, -1)
    ]
    for statement, signs in [(apply("==", term, 0), {0}), *guesses, (apply("!=", term, 0), {-1, 1})]:
        if (
            seen <= signs
            and known & signs
            and not known <= signs
            and p.can_prove(statement, 2 if seen else 0)
        ):
            return


def _recall_range(p: Proof, call: Term) -> None:
    """The values of a declared function lie in its range."""
    if f"{call.op}()" in p.samples.domain and p.first_time("range", call):
        for fact in list(p.context.knowledge.facts):
            if fact.op == "forall" and fact.name == "()" and _is_range_of(fact, call.op):
                p.keep(p.step("instance", fact=fact, value=call.args[0]))


def _is_range_of(fact: Term, name: str) -> bool:
    first = fact.args[0].args[0] if fact.args[0].op == "and" else fact.args[0]
    return fact.args[3].op == "oo" and apply(name, fact.args[1]) in first.args
