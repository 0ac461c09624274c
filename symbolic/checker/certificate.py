"""Certificates: what one states, what its proof must therefore show, and whether it does."""

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, NamedTuple

from symbolic.checker.conditions import conditions
from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected, require
from symbolic.checker.logic import all_of, negate, normal
from symbolic.checker.reading import INFINITIES, Function, instantiate, plain, read, read_values, spelled_out
from symbolic.checker.rules import Theorem, run
from symbolic.errors import RelproofError, located
from symbolic.language.domains import Domain, Range
from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.parser import PRECEDENCE, PREFIX_PRECEDENCE, parse, parse_range
from symbolic.language.printer import show_name
from symbolic.language.terms import (
    BINDERS,
    NUMBER,
    SYMBOL,
    TRUE,
    Term,
    apply,
    free_names,
    fresh_symbol,
    postorder,
    symbol,
)
from symbolic.stack import on_deep_stack

FORMAT, VERSION = "relproof-certificate", 1
_BUILT_IN = {NUMBER, SYMBOL, "=", *SIGNATURES, *KEYWORDS, *PRECEDENCE, *PREFIX_PRECEDENCE}

_ENTRY_KEYS = ("statement", "domain", "definitions", "verdict", "witness", "proof")

Entry = Mapping[str, Any]


class Verified(NamedTuple):
    id: str
    statement: Term
    domain: Domain
    verdict: str
    witness: Mapping[str, Term]
    rests_on: tuple[str, ...]
    definitions: tuple[tuple[Term, Term], ...]  # each call in the statement, and the formula taken for it


class Statement(NamedTuple):
    """An entry's claim with its definitions put in."""

    names: frozenset[str]
    premise: Term  # that the symbols are in their ranges
    ranges_defined: Term
    defined: Term
    claim: Term

    @property
    def theorem(self) -> Theorem:
        return Theorem(self.names, self.premise, all_of([self.defined, self.claim]))


def verify(document: object) -> Verified:
    """Check a certificate, as read from JSON, or raise `Rejected`."""
    if not isinstance(document, Mapping) or document.get("format") != FORMAT:
        raise Rejected("this is not a relproof certificate")
    require(document.get("version") == VERSION, f"only version {VERSION} of the format is known")
    try:
        with suppress(RecursionError):
            return _verify(document)
        return on_deep_stack(lambda: _verify(document))
    except RelproofError as error:
        raise Rejected(error.cause, error.place) from None
    except (RecursionError, MemoryError):
        raise Rejected("the certificate is too large or too deeply nested") from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else "a part has the wrong shape"
        raise Rejected(f"the certificate is malformed: {cause}") from error


def _verify(document: Entry) -> Verified:
    lemmas: dict[str, Theorem] = {}
    for lemma in document["lemmas"]:
        with located(f"lemma {lemma['id']}"):
            require(lemma["verdict"] == "proved", "only a proved claim can be a lemma")
            _check(lemma, lemmas)
            lemmas[lemma["id"]] = read_statement(lemma).theorem
    _check(document, lemmas)
    require(
        document["rests_on"] == rests_on(document), "`rests_on` is not what the definitions and lemmas list"
    )
    return Verified(
        str(document["id"]),
        parse(document["statement"]),
        {name: parse_range(text) for name, text in document["domain"].items()},
        document["verdict"],
        {parse(key).name or str(parse(key)): read(text) for key, text in document.get("witness", {}).items()},
        tuple(map(str, document["rests_on"])),
        tuple(_definitions(document).items()),
    )


def rests_on(document: Entry) -> list[str]:
    """Everything taken on trust, by the claim or by any of its lemmas."""
    facts: list[str] = []
    for entry in (document, *document["lemmas"]):
        facts += [fact for definition in entry["definitions"] for fact in definition["rests_on"]]
        facts += entry["cites"]
    return list(dict.fromkeys(facts))


def _check(entry: Entry, lemmas: Mapping[str, Theorem]) -> None:
    """A lemma travels in many certificates. A pass is remembered for the same text and the same lemmas."""
    text = json.dumps({key: entry[key] for key in _ENTRY_KEYS if key in entry}, check_circular=False)
    _check_text(text, tuple((name, lemma) for name, lemma in lemmas.items() if json.dumps(name) in text))


@lru_cache(maxsize=256)
def _check_text(text: str, lemmas: tuple[tuple[str, Theorem], ...]) -> None:
    entry = json.loads(text)
    context, goal = obligation(entry)
    run(entry["proof"], context, dict(lemmas))
    require(context.knows(goal), "the proof ends before it has established", goal)


def obligation(entry: Entry) -> tuple[Context, Term]:
    """What the entry's proof starts from, and what it must establish."""
    statement, context = read_statement(entry), Context()
    context.names = statement.names
    if entry["verdict"] == "proved":
        require("witness" not in entry, "a proof has no witness")
        context.add(statement.premise)
        require(not context.is_absurd, "the domain is empty")
        return context, statement.theorem.conclusion
    require(entry["verdict"] == "refuted", "the verdict must be 'proved' or 'refuted'")
    witness = read_values(entry["witness"])
    require(witness.keys() == statement.names, "the witness must give each symbol a value, and no other")
    defined = [_value_is_defined(name, value) for name, value in witness.items()]
    there = all_of([statement.ranges_defined, statement.premise, statement.defined, negate(statement.claim)])
    return context, normal(plain(all_of([*defined, instantiate(there, witness)])))


def _value_is_defined(name: str, value: Term | Function) -> Term:
    if isinstance(value, Function):
        _require_declared(value.body, frozenset([value.parameter]))
        return Range().quantify("forall", symbol(value.parameter), conditions(value.body))
    is_number = not (free_names(value) or value in INFINITIES or name.endswith("()"))
    require(is_number, "the witness cannot give", name, "the value", value)
    _require_declared(value, frozenset())
    return conditions(value)


def read_statement(entry: Entry) -> Statement:
    definitions, names = _definitions(entry), frozenset(entry["domain"])
    for call in definitions:
        require((call.name or f"{call.op}()") not in names, call, "has both a range and a definition")
    written = spelled_out(expand(parse(entry["statement"]), definitions))
    premises, ends = [], []
    for name, text in entry["domain"].items():
        over = parse_range(text)
        over = over._replace(lower=expand(over.lower, definitions), upper=expand(over.upper, definitions))
        ends += [spelled_out(over.lower), spelled_out(over.upper)]
        if name.endswith("()"):
            require(name[:-2] not in _BUILT_IN and show_name(name[:-2]) == name[:-2], name, "is no function")
            i = fresh_symbol("i", over.lower, over.upper)
            premises.append(Range().quantify("forall", i, all_of(over.conditions(apply(name[:-2], i)))))
        else:
            premises += over.conditions(symbol(name))
    _require_declared(apply("and", written, *premises), names)
    ranges_defined, defined = all_of(list(map(conditions, ends))), conditions(apply("and", TRUE, written))
    parts = (all_of(premises), ranges_defined, defined, written)
    return Statement(names, *(normal(plain(part)) for part in parts))


def _require_declared(term: Term, names: frozenset[str]) -> None:
    calls = [part for part in postorder(term) if part.op not in _BUILT_IN]
    undeclared = (free_names(term) | {f"{call.op}()" for call in calls}) - names
    require(not undeclared, "there is no range for", ", ".join(sorted(undeclared)))
    for call in calls:
        require(len(call.args) == 1, call, "must have one argument")
    for name in free_names(term):
        require(not name.endswith("()"), show_name(name), "is a symbol with the name of a function")


def _definitions(entry: Entry) -> dict[Term, Term]:
    definitions = {parse(d["call"]): parse(d["formula"]) for d in entry["definitions"]}
    require(len(definitions) == len(entry["definitions"]), "a call is defined twice")
    for call in definitions:
        require(call.is_symbol or call.op not in _BUILT_IN, call, "is built in, and cannot be defined")
    return definitions


def expand(root: Term, definitions: Mapping[Term, Term]) -> Term:
    """With each defined call replaced by its formula, outermost first."""
    entered: set[Term] = set()

    @cache
    def visit(term: Term) -> Term:
        if term in definitions:
            require(term not in entered, term, "is defined through itself")
            entered.add(term)
            return visit(definitions[term])
        if term.op in BINDERS:
            require(term.args[1] not in definitions, term.args[1], "is both bound and defined")
        return term.with_args(map(visit, term.args))

    return visit(root)
