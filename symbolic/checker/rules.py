"""The rules of inference. Each looks at a step, and returns the fact that it establishes or rejects it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from symbolic.checker.algebra import Algebra
from symbolic.checker.context import Context
from symbolic.checker.diagrams import ALWAYS, Diagrams
from symbolic.checker.errors import over_budget, reject, require
from symbolic.checker.evaluation import DEFAULT_BITS, Evaluator
from symbolic.checker.laws import law
from symbolic.checker.limits import limit_of
from symbolic.checker.logic import SIGNS, all_of, at_member, gap, negate, normal
from symbolic.checker.reading import (
    INFINITIES,
    Values,
    instantiate,
    plain,
    plain_values,
    read,
    written_values,
)
from symbolic.checker.taylor import taylor_range
from symbolic.errors import located
from symbolic.language.terms import BINDERS, Term, free_names
from symbolic.work import OverBudget, remembered, spend

MAX_BITS = 40_000

Step = Mapping[str, Any]


class Theorem(NamedTuple):
    """For all values of the names, the premise implies the conclusion."""

    names: frozenset[str]
    premise: Term
    conclusion: Term


Lemmas = Mapping[str, Theorem]


def run(steps: list[Step], context: Context, lemmas: Lemmas) -> None:
    require(isinstance(steps, list), "a proof must be a list of steps")
    for index, step in enumerate(steps, 1):
        if context.is_absurd:  # everything follows
            return
        spend(10)
        with located(f"step {index}"):
            require(step["rule"] in RULES, "there is no rule named", repr(step["rule"]))
            try:
                context.add(RULES[step["rule"]](step, context, lemmas))
            except OverBudget:
                raise over_budget() from None


def have(step: Step, context: Context, lemmas: Lemmas) -> Term:
    """A claim holds if its proof leads from its negation to a contradiction."""
    claim = read(step["claim"], context.own_functions)
    inner = context.assuming(negate(claim))
    inner.names |= free_names(claim)
    run(step["proof"], inner, lemmas)
    require(inner.is_absurd, "the proof does not establish", claim)
    return claim


def obtain(step: Step, context: Context, _: Lemmas) -> Term:
    """What exists may be given a new name."""
    fact, name = _fact(step["fact"], context, "exists"), read(step["name"], context.own_functions)
    require(name.is_symbol and name.name not in context.names | free_names(fact), name, "is not a new name")
    context.names |= {name.name}
    return all_of(list(at_member(fact, name)))


def instance(step: Step, context: Context, _: Lemmas) -> Term:
    """What holds throughout a range holds of any member."""
    return _detach(
        *at_member(_fact(step["fact"], context, "forall"), read(step["value"], context.own_functions)),
        context,
    )


def use_law(step: Step, context: Context, _: Lemmas) -> Term:
    return _detach(*law(step["name"], _values(step, context)), context)


def use_lemma(step: Step, context: Context, lemmas: Lemmas) -> Term:
    require(step["name"] in lemmas, "no earlier lemma is named", repr(step["name"]))
    lemma, values = lemmas[step["name"]], _values(step, context)
    require(values.keys() <= lemma.names, "the lemma has no symbol", *sorted(values.keys() - lemma.names))
    require(not any(value in INFINITIES for value in values.values()), "oo is not a number")
    return _detach(
        plain(instantiate(lemma.premise, values)), plain(instantiate(lemma.conclusion, values)), context
    )


def rewrite(step: Step, context: Context, _: Lemmas) -> Term:
    """Equals may be put for equals."""
    return replace(_fact(step["fact"], context), *_fact(step["equation"], context, "==").args)


def sign(step: Step, context: Context, _: Lemmas) -> Term:
    """A relation between a and b holds if b - a is identically a form whose range has the right sign."""
    claim, bits = normal(read(step["claim"], context.own_functions)), step.get("bits", DEFAULT_BITS)
    require(claim.op in SIGNS, claim, "is not a relation")
    require(isinstance(bits, int) and 16 <= bits <= MAX_BITS, f"`bits` must be from 16 to {MAX_BITS:,}")
    evident = context.evident if bits == DEFAULT_BITS else Evaluator(context.knowledge, bits)
    form = read(step["form"], context.own_functions) if "form" in step else gap(claim)
    require(Algebra(evident).equal(gap(claim), form), gap(claim), "is not identically", form)
    signs = taylor_range(form, step["order"], evident).signs if "order" in step else evident.signs(form)
    require(signs <= SIGNS[claim.op], "the range of", form, "does not show", claim)
    return claim


def limit(step: Step, context: Context, _: Lemmas) -> Term:
    """A term tends to what the limits of its parts make of it."""
    claim, start = read(step["claim"], context.own_functions), read(step["beyond"], context.own_functions)
    require(claim.op == "tends", claim, "is not about a limit")
    term, u, value = claim.args
    found = limit_of(term, u, start, context)
    finite = found not in INFINITIES and value not in INFINITIES
    require(
        found is value or (finite and Algebra(context.evident).equal(found, value)), "the limit is", found
    )
    return claim


def boolean(step: Step, context: Context, _: Lemmas) -> Term:
    claim = read(step["claim"], context.own_functions)
    require(Diagrams(context.evident).of(normal(claim)) == ALWAYS, claim, "is false in some state")
    return claim


RULES: dict[str, Callable[[Step, Context, Lemmas], Term]] = {
    "have": have,
    "obtain": obtain,
    "instance": instance,
    "law": use_law,
    "lemma": use_lemma,
    "rewrite": rewrite,
    "sign": sign,
    "limit": limit,
    "boolean": boolean,
}


def _fact(text: object, context: Context, op: str | None = None) -> Term:
    fact = normal(read(text, context.own_functions))
    require(op in (None, fact.op), "expected a fact of the kind", op, "but found", fact)
    require(context.knows(fact), fact, "has not been established")
    return fact


def _detach(premise: Term, conclusion: Term, context: Context) -> Term:
    if not context.knows(premise):
        reject("the premise", missing_part(premise, context), "has not been established")
    return conclusion


def missing_part(statement: Term, context: Context) -> Term:
    """For a message: the first conjunct that is not known."""
    whole = normal(statement)
    parts = whole.args if whole.op == "and" else ()
    return next((part for part in parts if not context.knows(part)), whole)


def _values(step: Step, context: Context) -> Values:
    return plain_values(written_values(step["values"], context.own_functions))


@remembered(1 << 12)
def replace(term: Term, old: Term, new: Term) -> Term:
    """With `new` for `old`, except where a binder would change what either means."""
    if term is old:
        return new
    if not term.args or term.op == "converges" or term in INFINITIES:
        return term
    spend(1 + len(term.args))
    if term.op not in BINDERS:
        return term.with_args(replace(arg, old, new) for arg in term.args)
    body, variable, *ends = term.args
    if variable.name not in free_names(old) | free_names(new):
        body = replace(body, old, new)
    return term.with_args([body, variable, *(replace(end, old, new) for end in ends)])
