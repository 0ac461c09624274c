"""Instances of lemmas and of `forall` hypotheses, found by matching their terms with those in play."""

from collections.abc import Iterator, Mapping

from symbolic.checker.logic import STATEMENTS, at_member, negate
from symbolic.checker.reading import instantiate, plain
from symbolic.language.domains import Range
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    ZERO,
    Function,
    Term,
    free_names,
    postorder,
    substitute,
    symbol,
)
from symbolic.prover.method import (
    ATOMIC,
    Cost,
    reduction,
)
from symbolic.prover.methods.moves import outermost, size
from symbolic.prover.proof import Proof, as_texts, conjuncts
from symbolic.prover.search import Stuck

Binding = dict[str, Term]
_MAX_INSTANCES, _MAX_ROUNDS = 6, 3
_ARITHMETIC = {"+", "-", "*", "/", "if", *STATEMENTS}


@reduction(
    "instances of lemmas",
    ATOMIC,
    Cost.MEDIUM,
    example=(
        "f(i) in (0, oo), n in integer [1, oo)",
        "forall(i in integer [0, n], f(i) >= i) implies f(n) + f(1) >= n + 1",
    ),
    source="E-matching (Detlefs, Nelson and Saxe 2005)",
)
def add_instances(p: Proof, goal: Term) -> Term | None:
    """Apply lemmas and `forall` hypotheses wherever their terms match those of the goal."""
    universal = [fact for fact in p.hypotheses if fact.op == "forall"]
    rounds = p.count("round")
    if not (universal or p.usable) or rounds >= _MAX_ROUNDS:
        return None
    before = p.hypotheses
    own = [fact for fact in p.relevant(goal) if ("instance", fact) not in p.done]
    terms = list(dict.fromkeys(part for fact in [goal, *own] for part in outermost(p, fact, _is_distinctive)))
    usable, p.usable = p.usable, ()  # a premise must not call for further instances
    for fact in universal:
        _instantiate_hypothesis(p, fact, terms, goal)
    for name in usable:
        _instantiate_lemma(p, name, terms)
    p.usable = usable
    if p.hypotheses == before:
        return None
    p.done |= {("round", rounds), *(("instance", fact) for fact in p.hypotheses if fact not in before)}
    return goal


def _is_distinctive(term: Term) -> bool:
    return bool(term.args) and term.op not in _ARITHMETIC and not (term.op == "^" and term.args[1].is_number)


def _instantiate_hypothesis(p: Proof, fact: Term, terms: list[Term], goal: Term) -> None:
    body, x = fact.args[:2]
    values = [binding[x.name] for binding in _matches(p, body, {x.name}, terms)]
    over = Range.of(fact)
    ends = [end for end in (over.lower, over.upper) if end not in (INFINITY, -INFINITY)]
    fallback = [] if values else [*map(symbol, sorted(free_names(goal))), *ends]
    for value in [*p.offered, *values, *fallback][:_MAX_INSTANCES]:
        inside = at_member(fact, value)[0]
        if p.first_time("forall", fact, p.forms.expanded(value), len(p.samples.assumptions)) and p.can_prove(
            inside
        ):
            p.keep(p.step("instance", fact=fact, value=value))


def _instantiate_lemma(p: Proof, name: str, terms: list[Term]) -> None:
    lemma = p.search.lemmas[name]
    variables = {name for name in lemma.names if "(" not in name}
    default = {v: p.renamed.get(v, symbol(v)) for v in sorted(variables) if v in p.context.names}
    bindings = [default | binding for binding in _matches(p, lemma.conclusion, variables, terms)]
    complete = [binding for binding in [*bindings, default] if binding.keys() == variables]
    distinct = {
        tuple(p.forms.expanded(binding[v]) for v in sorted(variables)): binding
        for binding in reversed(complete)
    }
    for key, binding in list(reversed(distinct.items()))[:_MAX_INSTANCES]:
        if ("lemma", name, key) not in p.done and p.first_time(
            "lemma", name, key, len(p.samples.assumptions)
        ):
            try:
                with p.attempt(), p.limited(1):
                    use_lemma(p, name, binding)
                p.first_time("lemma", name, key)
            except Stuck:
                continue


def use_lemma(p: Proof, name: str, values: Mapping[str, Term | Function]) -> None:
    lemma = p.search.lemmas[name]
    keyed = {f"{key}()" if isinstance(value, Function) else key: value for key, value in values.items()}
    p.prove_aside(plain(instantiate(lemma.premise, keyed)))
    p.step("lemma", name=name, values=as_texts(values))
    claim = plain(instantiate(p.search.claims[name], keyed))
    for part in conjuncts(claim):
        if part.op == "or" and part not in p.context.knowledge.facts and not p.knows(part):
            p.have(part, lambda _: None, None)
    p.keep(claim)


def _matches(p: Proof, statement: Term, variables: set[str], terms: list[Term]) -> Iterator[Binding]:
    """Ways to make one of the statement's distinctive terms equal to one in play, the fullest first."""
    patterns = [
        part for part in postorder(statement) if _is_distinctive(part) and free_names(part) & variables
    ]
    patterns = [part for part in patterns if free_names(part) <= free_names(statement)]
    patterns.sort(key=lambda part: (-len(free_names(part) & variables), -size(part)))
    for pattern in patterns:
        for term in terms:
            if (binding := _match(p, pattern, term, variables, {})) is not None:
                yield binding


def _match(p: Proof, pattern: Term, term: Term, variables: set[str], binding: Binding) -> Binding | None:
    unbound = (free_names(pattern) & variables) - binding.keys()
    if not unbound:
        filled = substitute(pattern, binding)
        is_same = filled is term or (filled.op not in STATEMENTS and p.forms.equal(filled, term))
        return binding if is_same or (filled.op in STATEMENTS and negate(filled) is negate(term)) else None
    if pattern.is_symbol:
        return binding | {pattern.name: term}
    if pattern.op == term.op and len(pattern.args) == len(term.args):
        args = list(zip(pattern.args, term.args, strict=True))
        if pattern.op in BINDERS:  # the bound variables must correspond
            marker = p.fresh("bound", pattern, term)
            bodies = tuple(substitute(t.args[0], {t.args[1].name: marker}) for t in (pattern, term))
            args = [(bodies[0], bodies[1]), *args[2:]]
        found: Binding | None = binding
        for inner, other in args:
            found = None if found is None else _match(p, inner, other, variables, found)
        if found is not None and all(
            free_names(value) <= free_names(term) | p.context.names for value in found.values()
        ):
            return found
    loose = [arg for arg in pattern.args if free_names(arg) & unbound]
    if pattern.op == "+" and len(loose) == 1 and loose[0].is_symbol:
        rest = substitute(pattern, binding | {loose[0].name: ZERO})
        return binding | {loose[0].name: p.forms.expanded(term - rest)}
    return None
