"""What a certificate's claim or lemma states, with its definitions put in."""

from collections.abc import Callable, Mapping
from functools import cache
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from symbolic.checker.conditions import defined, is_statement
from symbolic.checker.errors import reject, require
from symbolic.checker.functions import LATER, RESERVED, is_built_in
from symbolic.checker.logic import all_of, normal
from symbolic.checker.reading import INFINITIES, marked, plain, spelled_out, text_of, written
from symbolic.checker.rules import Theorem
from symbolic.language.domains import Domain, Range
from symbolic.language.lookalikes import check_legible, names_in
from symbolic.language.parser import parse_range
from symbolic.language.printer import show_name
from symbolic.language.terms import BINDERS, Term, apply, free_names, fresh_symbol, postorder, symbol
from symbolic.work import spend

Entry = Mapping[str, Any]

# These vary a symbol around its own values, and so leave it its range.
_KEEP_THE_RANGE = {"diff", "limit", "limit_above", "limit_below", "tends"}


class Wording:
    """An entry's formulas as they were written, and what they stand for."""

    def __init__(self, entry: Entry) -> None:
        self.names = frozenset(map(text_of, entry["domain"]))
        calls = [written(definition["call"]) for definition in entry["definitions"]]
        own = {name[:-2] for name in self.names if name.endswith("()")} | {call.op for call in calls}
        self.own_functions = LATER & own
        self.statement = self.read(entry["statement"])
        self.domain = {name: self._read_range(text) for name, text in entry["domain"].items()}
        self.definitions = {self.read(d["call"]): self.read(d["formula"]) for d in entry["definitions"]}
        require(len(self.definitions) == len(calls), "a call is defined twice")
        for call in self.definitions:
            require(call.is_symbol or not is_built_in(call), call, "is built in, and cannot be defined")
            require(_key(call) not in self.names, call, "has both a range and a definition")
        self.expand = expander(self.definitions)
        self._ranges = {
            name: over._replace(lower=self.expand(over.lower), upper=self.expand(over.upper))
            for name, over in self.domain.items()
        }

    def read(self, text: object) -> Term:
        return written(text, self.own_functions)

    def _read_range(self, text: object) -> Range:
        over = parse_range(text_of(text))
        lower, upper = (marked(end, self.own_functions) for end in over[:2])
        return over._replace(lower=lower, upper=upper)

    def meaning(self, term: Term) -> Term:
        """With nothing left that is shorthand for something else."""
        return spelled_out(one_sided(self.expand(term), self._ranges))

    def has_limit_from_inside(self) -> bool:
        parts = map(self.expand, self.terms())
        return any(one_sided(part, self._ranges) is not part for part in parts)

    def terms(self) -> list[Term]:
        return [self.statement, *(end for over in self.domain.values() for end in over[:2])]

    def require_legible(self, *also: Term) -> None:
        terms = (*self.terms(), *self.definitions, *self.definitions.values(), *also)
        check_legible([*(name.removesuffix("()") for name in self.domain), *names_in(*terms)])


def expander(definitions: Mapping[Term, Term]) -> Callable[[Term], Term]:
    """A function that replaces each defined call by its formula, outermost first."""
    entered: set[Term] = set()

    @cache
    def expand(term: Term) -> Term:
        spend(2 + len(term.args))
        if term in definitions:
            require(term not in entered, term, "is defined through itself")
            entered.add(term)
            return expand(definitions[term])
        if term.op in BINDERS:
            require(term.args[1] not in definitions, term.args[1], "is both bound and defined")
        return term.with_args(map(expand, term.args))

    return expand


def one_sided(root: Term, domain: Domain) -> Term:
    """A limit at an end of its variable's range is taken from inside that range.

    Under a quantifier, a sum or the like that binds the same name, the range is another symbol's.
    """

    @cache
    def sided(term: Term, bound: frozenset[str]) -> Term:
        spend(2 + len(term.args) + len(bound))
        if term.op not in BINDERS:
            return term.with_args(sided(arg, bound) for arg in term.args)
        body, variable, *outside = term.args
        inner = bound if term.op in _KEEP_THE_RANGE else bound | {variable.name}
        op = _side(term, domain, bound) if term.op == "limit" else term.op
        return Term(op, (sided(body, inner), variable, *(sided(arg, bound) for arg in outside)), term.name)

    return sided(root, frozenset()) if any(term.op == "limit" for term in postorder(root)) else root


def _side(limit: Term, domain: Domain, bound: frozenset[str]) -> str:
    _, variable, point = limit.args
    over = domain.get(variable.name)
    if over is None or point in INFINITIES or not bound.isdisjoint({variable.name, *free_names(point)}):
        return "limit"
    if point is over.lower:
        return "limit_above"
    return "limit_below" if point is over.upper else "limit"


class Declaration(NamedTuple):
    """One entry of the domain."""

    name: str
    over: Range
    defined: Term  # that the ends of the range are
    premise: Term  # that the symbol, or each value of the function, lies in the range


class Statement(NamedTuple):
    wording: Wording
    declarations: tuple[Declaration, ...]  # each after those that its range mentions
    premise: Term
    ranges_defined: Term
    defined: Term
    claim: Term

    @property
    def theorem(self) -> Theorem:
        return Theorem(self.wording.names, self.premise, all_of([self.defined, self.claim]))


def read_statement(entry: Entry) -> Statement:
    wording = Wording(entry)
    claim = wording.meaning(wording.statement)
    # Not on the claim: `meaning` turns `y < oo` into `true`, which would hide an undeclared y.
    for term in wording.terms():
        require_declared(wording.expand(term), wording.names)
    declarations, needs = {}, {}
    for name, over in wording.domain.items():
        ends = wording.meaning(over.lower), wording.meaning(over.upper)
        needs[name] = require_declared(apply("+", *ends), wording.names)
        declarations[name] = _declaration(name, over._replace(lower=ends[0], upper=ends[1]))
    statement = Statement(
        wording,
        tuple(declarations[name] for name in _in_order(needs)),
        all_of([declaration.premise for declaration in declarations.values()]),
        all_of([declaration.defined for declaration in declarations.values()]),
        normal(plain(is_statement(claim))),
        normal(plain(claim)),
    )
    # A definition or a derivative can bring in the built-in function, and a value must not be put for that.
    parts = (statement.premise, statement.ranges_defined, statement.defined, statement.claim)
    for part in postorder(*parts) if wording.own_functions else ():
        require(
            part.name or part.op not in wording.own_functions, "the name", part.op, "has two meanings here"
        )
    return statement


def _declaration(name: str, over: Range) -> Declaration:
    if name.endswith("()"):
        function = name[:-2]
        require(function not in RESERVED and show_name(function) == function, name, "is no function")
        i = fresh_symbol("i", over.lower, over.upper)
        call = marked(apply(function, i), LATER & {function})
        premise = Range().quantify("forall", i, all_of(over.conditions(call)))
    else:
        premise = all_of(over.conditions(symbol(name)))
    ends_defined = all_of([defined(over.lower), defined(over.upper)])
    return Declaration(name, over, normal(plain(ends_defined)), normal(plain(premise)))


def _in_order(needs: Mapping[str, list[str]]) -> list[str]:
    """A range that mentions no symbol comes before all that do, so that their proofs may use it."""
    try:
        return list(TopologicalSorter({**dict.fromkeys(needs, ()), **needs}).static_order())
    except CycleError as error:
        reject("these ranges depend on each other:", " → ".join(error.args[1]))


def require_declared(term: Term, names: frozenset[str]) -> list[str]:
    """Return the symbols and functions of the term, as the keys of a domain."""
    calls = [part for part in postorder(term) if not is_built_in(part)]
    mentioned = free_names(term) | set(map(_key, calls))
    undeclared = {name for name in mentioned if name not in names}
    require(not undeclared, "there is no range for", ", ".join(sorted(undeclared)))
    for call in calls:
        require(len(call.args) == 1, call, "must have one argument")
    for name in free_names(term):
        require(not name.endswith("()"), show_name(name), "is a symbol with the name of a function")
    return sorted(mentioned)


def _key(call: Term) -> str:
    return call.name if call.is_symbol else f"{call.op}()"
