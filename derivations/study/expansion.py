"""Abbreviations, model quantities and systems' names, replaced by the formulas that they stand for.

An abbreviation is a macro: in `integral(F, t, 0, oo)` the integral binds the `t` inside `F`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from derivations.facts import FACTS
from derivations.quantities import Scope
from derivations.structures.logic.formulas import dual
from derivations.structures.probability.closed_forms import complement, failure_chances
from derivations.structures.system import System
from derivations.study.calls import check_call, is_named_call
from derivations.study.capture import check_arguments
from derivations.study.catalogue import quantities
from symbolic.checker.quantities import can_be_confirmed, takes_own_data
from symbolic.checker.verified import Structure
from symbolic.errors import InputError, located
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    Term,
    free_names,
    fresh_symbol,
    postorder,
    substitute,
    symbol,
    transform,
)
from symbolic.prover.claims import Definition


class Expansion(NamedTuple):
    formula: Term  # with nothing left to replace
    rests_on: tuple[str, ...] = ()
    is_estimate: bool = False
    definitions: tuple[Definition, ...] = ()  # what takes the term as it was written to `formula`

    @property
    def brought_in(self) -> frozenset[str]:
        """The symbols that came from inside a model, such as the time, and not from an argument."""
        modelled = (entry for entry in self.definitions if entry.rests_on)
        return frozenset().union(*(free_names(entry.formula) - free_names(entry.call) for entry in modelled))


class Expander:
    """With `closed`, quantities become their closed forms, and otherwise the formulas that define them.

    `cited` holds the facts on which an abbreviation rests, and `kept` the functions to leave as they are.
    """

    def __init__(
        self,
        scope: Scope,
        *,
        closed: bool,
        cited: Mapping[str, tuple[str, ...]] | None = None,
        kept: Collection[str] = (),
    ) -> None:
        self._scope, self._closed, self._cited, self._kept = scope, closed, cited or {}, kept
        self._done: dict[Term, Expansion] = {}

    def expand(self, root: Term) -> Expansion:
        for term in postorder(root, skip=self):
            self._done[term] = _joined(term, [self._part(arg) for arg in term.args])
        return self._part(root)

    def __contains__(self, term: object) -> bool:
        """Whether the walk stops here: the term is done, or its parts cannot be expanded one by one."""
        assert isinstance(term, Term)
        if term.is_symbol:
            return self._is_defined(term.name)
        return term in self._done or term.op in BINDERS or term.op == "=" or self._is_replaced(term)

    def at(self, body: Term, values: Mapping[str, Term]) -> Expansion:
        """Expand with values for some symbols, also where these occur only inside a model or a macro."""
        values = {name: value for name, value in values.items() if value is not symbol(name)}
        for call in postorder(body) if values else ():  # while the arguments still show their symbols
            self._check_arguments(call, call.args)
        # Values go in before and after expanding. Stand-ins keep p → 1 - p from being applied twice.
        clashing = sorted(
            name for name in values if any(name in free_names(value) for value in values.values())
        )
        stand_ins = {name: fresh_symbol(f"{name}_", body, *values.values()) for name in clashing}
        ranges = {new.name: self._scope.domain.get(old, Range()) for old, new in stand_ins.items()}
        written = substitute(body, {name: substitute(value, stand_ins) for name, value in values.items()})
        inner = self._within(ranges).expand(written)
        restored = {new.name: symbol(old) for old, new in stand_ins.items()}
        return inner._replace(formula=substitute(inner.formula, {**values, **restored}))

    def _is_defined(self, name: str) -> bool:
        return name in self._scope.abbreviations or name in self._scope.models

    def _is_replaced(self, term: Term) -> bool:
        return is_named_call(term) and term.op not in self._kept

    def _within(self, ranges: Domain) -> Expander:
        if not ranges:
            return self
        scope = replace(self._scope, domain={**self._scope.domain, **ranges})
        return Expander(scope, closed=self._closed, cited=self._cited, kept=self._kept)

    def _part(self, term: Term) -> Expansion:
        if term not in self._done:
            self._done[term] = self._whole(term)
        return self._done[term]

    def _whole(self, term: Term) -> Expansion:
        if term.op in BINDERS:
            return self._binder(term)
        if term.op == "=":
            return _joined(term, [Expansion(term.args[0]), self.expand(term.args[1])])
        if term.is_symbol:
            return self._abbreviation(term) if term.name in self._scope.abbreviations else self._model(term)
        check_call(term, self._scope)
        if self._scope.abbreviations.get(term.op, ((),))[0]:
            return self._abbreviation(term)
        if f"{term.op}()" in self._scope.domain:
            return _joined(term, [self.expand(arg) for arg in term.args])
        return self._quantity(term)

    def _binder(self, term: Term) -> Expansion:
        body, variable, *others = term.args
        if self._is_defined(variable.name):
            cause = f"the variable {variable} of this {term.op} has the name of an abbreviation or a model"
            raise InputError(cause, mend="Give the variable another name.")
        outside = [Expansion(variable), *map(self.expand, others)]
        over = _bound_range(term.with_args([body, *(part.formula for part in outside)]), self._scope.domain)
        return _joined(term, [self._within({variable.name: over}).expand(body), *outside])

    def _argument(self, arg: Term) -> Expansion:
        return Expansion(arg) if arg.is_symbol and arg.name in self._scope.models else self.expand(arg)

    def _abbreviation(self, call: Term) -> Expansion:
        name = call.name or call.op
        parameters, body = self._scope.abbreviations[name]
        if len(parameters) != len(call.args):
            raise InputError(f"{name} needs its arguments", mend=f"Write {name}({', '.join(parameters)}).")
        if any(arg.op == "=" for arg in call.args):
            raise InputError(f"{name} takes no named arguments", mend="Write == for equality.")
        arguments = [self._argument(arg) for arg in call.args]
        self._check_arguments(call, [argument.formula for argument in arguments])
        with located(f"in {name}"):
            value = self.at(body, {key: arg.formula for key, arg in zip(parameters, arguments, strict=True)})
        own = tuple(FACTS[fact] for fact in self._cited.get(name, ()))
        own = (f"the definition of {name}", *own) if own else ()
        whole = _defined(call, value.formula, own, [value, *arguments])
        written = substitute(body, dict(zip(parameters, call.args, strict=True)))
        if not self._closed and (stepwise := self.expand(written)).formula is value.formula:
            # The certificate can then show the abbreviation as its author wrote it.
            return whole._replace(definitions=(Definition(call, written, own), *stepwise.definitions))
        return whole

    def _check_arguments(self, call: Term, arguments: Sequence[Term]) -> None:
        if call.op in self._scope.abbreviations:
            parameters, body = self._scope.abbreviations[call.op]
            check_arguments(call.op, body, dict(zip(parameters, arguments, strict=False)))

    def _model(self, name: Term) -> Expansion:
        model = self._scope.models[name.name]
        if not isinstance(model, System):
            raise InputError(f"{name} is a model, not a value", mend="Pass it to one of its quantities.")
        works = dual(model.fails)
        if taken := sorted(filter(self._is_defined, free_names(works))):
            raise InputError(
                f"{taken[0]} is both a component of {name} and something else", mend="Rename one."
            )
        return _about(_defined(name, works, (model_fact(name),), []), Structure(works, model.trips, {}), [])

    def _quantity(self, call: Term) -> Expansion:
        quantity = quantities()[call.op]
        arguments = [self._argument(arg) for arg in call.args]
        with located(f"in {call.op}"):
            derived = quantity.derive(self._scope, *(argument.formula for argument in arguments))
            formula = derived.closed_form() if self._closed and derived.closed_form else derived.formula
            value = self.expand(transform(formula, self._with_unused_variable))
        own = (
            *(model_fact(arg) for arg in call.args if arg.is_symbol and arg.name in self._scope.models),
            f"the definition of {quantity.name}: {quantity.meaning.rstrip('.')}",
            *(FACTS[fact] for fact in derived.facts),
        )
        whole = _defined(call, value.formula, own, [value, *arguments])
        if not self._closed and can_be_confirmed(call):
            whole = _about(whole, self._structure(call), arguments)
        return whole._replace(is_estimate=whole.is_estimate or derived.is_estimate)

    def _structure(self, call: Term) -> Structure:
        """The call's system, with as much of its data as the call takes."""
        system = self._scope.model(call.args[0], System)
        works, chances = dual(system.fails), {}
        if takes_own_data(call):
            for name, failed in failure_chances(system).items():
                if name in free_names(works):
                    chances[name] = self.expand(complement(failed)).formula
        return Structure(works, system.trips, chances)

    def _with_unused_variable(self, term: Term) -> Term:
        """A model's formula may bind a name to which the study has given another meaning."""
        if term.op not in BINDERS or not self._is_defined(term.args[1].name):
            return term
        body, variable, *others = term.args
        taken = map(symbol, (*self._scope.abbreviations, *self._scope.models))
        unused = fresh_symbol(variable.name, body, *taken)
        return term.with_args([substitute(body, {variable.name: unused}), unused, *others])


def merged(definitions: Iterable[Definition]) -> tuple[Definition, ...]:
    """Each definition once. A call can stand for only one formula, wherever it occurs."""
    found: dict[Term, Definition] = {}
    for definition in definitions:
        if found.setdefault(definition.call, definition).formula is not definition.formula:
            cause = f"{definition.call} has two meanings here, since its variable is also bound"
            raise InputError(cause, mend="Give the bound variable another name.")
    return tuple(found.values())


def model_fact(name: Term) -> str:
    return f"the definition of the model {name.name}"


def _joined(term: Term, parts: list[Expansion]) -> Expansion:
    if not any(part.definitions for part in parts):
        return Expansion(term)
    return Expansion(
        term.with_args(part.formula for part in parts),
        tuple(dict.fromkeys(fact for part in parts for fact in part.rests_on)),
        any(part.is_estimate for part in parts),
        merged(definition for part in parts for definition in part.definitions),
    )


def _defined(call: Term, formula: Term, own: tuple[str, ...], parts: list[Expansion]) -> Expansion:
    rests_on = tuple(dict.fromkeys((*own, *(fact for part in parts for fact in part.rests_on))))
    is_estimate = any(part.is_estimate for part in parts)
    return Expansion(formula, rests_on, is_estimate, (Definition(call, formula, rests_on),))


def _about(expansion: Expansion, system: Structure, arguments: list[Expansion]) -> Expansion:
    of_arguments = tuple(definition for argument in arguments for definition in argument.definitions)
    definition = replace(expansion.definitions[0], system=system, of_arguments=of_arguments)
    return expansion._replace(definitions=(definition,))


def _bound_range(binder: Term, domain: Domain) -> Range:
    """What a quantity under this binder may assume of its variable."""
    if binder.op in ("forall", "exists"):
        return Range.of(binder)
    if binder.op in ("sum", "product", "least"):
        upper = INFINITY if binder.op == "least" else binder.args[3]
        return Range(binder.args[2], upper, "[)" if upper is INFINITY else "[]", integer=True)
    if binder.op == "integral":
        return Range(binder.args[2], binder.args[3])
    return domain.get(binder.args[1].name, Range())
