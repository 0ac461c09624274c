"""A proof under construction. Each step goes through the checker's own rule as it is added."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from functools import lru_cache
from typing import Any

from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.laws import law
from symbolic.checker.logic import SIGNS, gap, negate, normal
from symbolic.checker.rules import RULES, Step
from symbolic.errors import RelproofError
from symbolic.language.printer import show, show_name
from symbolic.language.terms import (
    BINDERS,
    Function,
    Operand,
    Term,
    apply,
    as_term,
    free_names,
    fresh_symbol,
    postorder,
    substitute,
    symbol,
)
from symbolic.prover.claims import Line
from symbolic.prover.forms import Forms
from symbolic.prover.samples import Samples
from symbolic.prover.search import Depends, OutOfWork, Search, Stuck
from symbolic.text import pieces

_WORK_FOR_CONDITIONS = 200

_text = lru_cache(maxsize=1 << 12)(show)

Tactic = Callable[["Proof", Term], None]
Arguments = Mapping[str, Operand | Function]


class Proof:
    """Its fields are replaced and never changed in place, so a shallow copy is a snapshot."""

    def __init__(self, search: Search, context: Context, samples: Samples) -> None:
        self.search, self.context, self.samples = search, context, samples
        self.steps: tuple[Step, ...] = ()
        self.lines: tuple[Line, ...] = ()
        self.hypotheses: tuple[Term, ...] = ()  # the facts that methods work with
        self.done: frozenset[tuple[object, ...]] = frozenset()  # what must not be done again on this branch
        self.open_goals: frozenset[object] = frozenset()  # those being attacked, which must not recur
        self.depth: int | None = None  # the guesses left; None until the first is needed
        self.is_aside = False
        self.usable: tuple[str, ...] = ()  # the lemmas to try
        self.renamed: Mapping[str, Term] = {}  # what the claim's own symbols stand for on this branch
        self.offered: tuple[Term, ...] = ()  # values from `take` hints
        self.values: Mapping[Term, tuple[Term, tuple[Line, ...]]] = {}  # what terms equal, and why
        self._forms = Forms(context.evident)

    @property
    def evident(self) -> Evaluator:
        return self.context.evident

    @property
    def forms(self) -> Forms:
        if self._forms.evident is not self.context.evident:
            self._forms = Forms(self.context.evident)
        return self._forms

    def knows(self, statement: Term) -> bool:
        return self.context.knows(statement)

    def say(self, *pieces: str | Term) -> None:
        self.lines += (Line(pieces),)

    def first_time(self, *key: object) -> bool:
        is_new = key not in self.done
        self.done |= {key}
        return is_new

    def count(self, kind: str) -> int:
        """How often something of this kind has been done on this branch."""
        return sum(1 for key in self.done if key[0] == kind)

    def fresh(self, stem: str, *others: Term) -> Term:
        functions = (name.removesuffix("()") for name in self.context.names)  # n beside n(i) would mislead
        return fresh_symbol(stem, *map(symbol, functions), *others)

    def step(self, rule: str, **fields: Any) -> Term:
        """Add a step, and return the fact that it establishes."""
        self.search.spend()
        context = Context(self.context)
        context.evident = self.context.evident  # its cache is still right
        try:
            step = {"rule": rule} | {key: _text(v) if isinstance(v, Term) else v for key, v in fields.items()}
            fact = RULES[rule](step, context, self.search.lemmas)
        except RelproofError as error:
            raise Stuck(f"{rule}: {error}") from None
        context.add(fact)
        self.context, self.steps = context, (*self.steps, step)
        return normal(fact)

    def adopt(self, claim: Term, steps: list[Step]) -> None:
        """Add a long proof that was built apart. The checker first sees it in the certificate."""
        self.context = self.context.assuming(claim)
        self.steps += ({"rule": "have", "claim": _text(claim), "proof": steps},)

    def supposing(self, statement: Term) -> Proof:
        """A new, empty proof with one more fact."""
        inner = copy(self)
        inner.context, inner.steps, inner.lines = self.context.assuming(statement), (), ()
        return inner

    def have(self, claim: Term, tactic: Callable[[Proof], object], indent: int | None = 0) -> None:
        """Establish the claim from its negation. With no `indent`, the argument leaves the reasons out."""
        if self.context.is_absurd:
            return
        if claim.op in SIGNS and self.evident.signs(gap(claim)) <= SIGNS[claim.op]:
            self.step("sign", claim=claim)  # its negation need not be evidently false
            return
        inner = self.supposing(negate(claim))
        inner.context.names |= free_names(claim)
        if not inner.context.is_absurd:
            try:
                tactic(inner)
            except (Stuck, Rejected) as error:
                if not inner.context.is_absurd:
                    raise error if isinstance(error, Stuck) else Stuck(str(error)) from None
        if not inner.context.is_absurd:
            raise Stuck(f"no contradiction for {claim.op}")
        self.context = self.context.assuming(claim)
        is_one_step = len(inner.steps) == 1 and inner.steps[0].get("claim") == _text(claim)
        if is_one_step and inner.steps[0]["rule"] == "have":
            self.steps += inner.steps
        else:
            self.steps += ({"rule": "have", "claim": _text(claim), "proof": list(inner.steps)},)
        if indent is not None:
            self.lines += tuple(Line(line.text, line.depth + indent) for line in inner.lines)

    def prove(self, statement: Term) -> None:
        self.search.spend()
        if not self.knows(statement):
            self.search.strategy(self, normal(statement))

    def prove_aside(self, statement: Term) -> None:
        """Prove a side condition, which the argument need not dwell on."""
        lines, was_aside, self.is_aside = self.lines, self.is_aside, True
        try:
            self.prove(statement)
        finally:
            self.lines, self.is_aside = lines, was_aside

    def can_prove(self, statement: Term, depth: int = 1, is_aside: bool = True) -> bool:
        """Prove a side condition if that takes no more than a few guesses."""
        try:
            with self.attempt(), self.limited(depth):
                if is_aside:
                    self.prove_aside(statement)
                else:
                    self.prove(statement)
        except Stuck:
            return False
        return True

    def can_prove_cheaply(self, statement: Term, is_aside: bool = True) -> bool:
        """For a condition on which the proof could also split: it is worth only a little work."""
        with self.rationed(_WORK_FOR_CONDITIONS):
            return self.can_prove(statement, 2 if self.samples.points else 1, is_aside)
        return False

    def need(self, condition: Term) -> None:
        """Prove a side condition, or ask for a split into cases if it holds only in some."""
        for part in conjuncts(condition):
            if not self.knows(part) and len(self.samples.truths(part)) == 2:
                raise Depends(part)
            self.prove_aside(part)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Undo everything if the block is stuck."""
        snapshot = dict(vars(self))
        try:
            yield
        except (Stuck, Rejected) as error:
            if not self.context.is_absurd:
                vars(self).update(snapshot)
                raise error if isinstance(error, Stuck) else Stuck(str(error)) from None

    @contextmanager
    def rationed(self, work: float) -> Iterator[None]:
        """Undo the block, and go on after it, if it takes more work than this."""
        snapshot = dict(vars(self))
        with self.search.allowance(work):
            try:
                yield
            except OutOfWork:
                vars(self).update(snapshot)
                raise

    @contextmanager
    def limited(self, depth: int) -> Iterator[None]:
        before, self.depth = self.depth, depth if self.depth is None else min(depth, self.depth)
        try:
            yield
        finally:
            self.depth = before

    def require_depth(self, depth: int) -> None:
        """Be stuck, until a later round, unless this many guesses are left."""
        if self.depth is not None and self.depth < depth:
            self.search.was_cut_short = True
            raise Stuck

    def extend_search(self, work: int = 0) -> None:
        """The guess in hand is sure to make progress, so it does not count against the depth."""
        self.depth = None if self.depth is None else self.depth + 1
        self.search.work_left += work

    def rename_in_lines(self, old: Term, new: Term) -> None:
        def renamed(piece: str | Term) -> str | Term:
            return piece if isinstance(piece, str) else substitute(piece, {old.name: new})

        self.lines = tuple(Line(tuple(map(renamed, pieces(line.text))), line.depth) for line in self.lines)

    def law(self, name: str, by: Tactic | None = None, **arguments: Operand | Function) -> Term:
        """Prove a law's premise and return its conclusion. `by` proves the quantified parts of it."""
        premise, _ = law(name, as_values(arguments))
        for part in conjuncts(premise):
            if by and part.op == "forall" and not self.knows(part):
                by(self, part)
            else:
                self.need(part)
        return self.step("law", name=name, values=as_texts(arguments))

    def note(self, statement: Term, name: Term | None = None) -> None:
        """Let the samples respect a fact that narrows the case in hand, and its new symbol."""
        self.samples = self.samples.given(conjuncts(statement), name.name if name else None)

    def keep(self, statement: Term) -> None:
        """Let the methods work with a fact."""
        self.hypotheses = tuple(dict.fromkeys([*self.hypotheses, *conjuncts(statement)]))

    def drop(self, *facts: Term) -> None:
        self.hypotheses = tuple(fact for fact in self.hypotheses if fact not in facts)

    def relevant(self, goal: Term) -> list[Term]:
        """The hypotheses linked to the goal through shared symbols."""
        names, size = set(free_names(goal)), 0
        while len(names) > size:
            size = len(names)
            for fact in self.hypotheses:
                names |= free_names(fact) if names & free_names(fact) else set()
        facts = self.hypotheses
        if self.is_aside:  # working on other sums and integrals again would cost more than it gains
            own = binders_in(goal)
            facts = tuple(f for f in facts if binders_in(f) <= own or (f.op in SIGNS and binders_in(f) & own))
        if not self.samples.points:
            return list(facts)
        return [fact for fact in facts if names & free_names(fact) or not free_names(fact)]


@lru_cache(maxsize=1 << 12)
def binders_in(term: Term) -> frozenset[Term]:
    """Its sums, integrals and the like."""
    return frozenset(part for part in postorder(term) if part.op in BINDERS - {"forall", "exists"})


def conjuncts(statement: Term) -> list[Term]:
    term = normal(statement)
    if term.op == "true":
        return []
    return list(term.args) if term.op == "and" else [term]


def function(variable: Term, body: Operand) -> Function:
    return Function(variable.name, as_term(body))


def as_values(arguments: Arguments) -> dict[str, Term | Function]:
    values: dict[str, Term | Function] = {}
    for name, value in arguments.items():
        if isinstance(value, Function):
            values[f"{name}()"] = value
        else:
            values[name] = as_term(value)
    return values


def as_texts(arguments: Arguments) -> dict[str, str]:
    texts = {}
    for name, value in arguments.items():
        if isinstance(value, Function):
            texts[str(apply(name, symbol(value.parameter)))] = _text(value.body)
        else:
            texts[show_name(name)] = _text(as_term(value))
    return texts
