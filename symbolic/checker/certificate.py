"""Certificates: what one states, what its proof must therefore show, and whether it does."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from symbolic.checker.conditions import conditions
from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected, require
from symbolic.checker.logic import all_of, negate, normal
from symbolic.checker.reading import INFINITIES, Function, instantiate, plain, read_values, spelled_out
from symbolic.checker.rules import Theorem, run
from symbolic.errors import RelproofError, located
from symbolic.language.domains import Domain, Range
from symbolic.language.functions import SIGNATURES
from symbolic.language.parser import parse, parse_range
from symbolic.language.terms import TRUE, Term, apply, free_names, fresh_symbol, postorder, symbol

FORMAT, VERSION = "relproof-certificate", 1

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
        return _verify(document)
    except RelproofError as error:
        raise Rejected(error.cause, error.place) from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else "a part has the wrong shape or size"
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
        {name: parse(text) for name, text in document.get("witness", {}).items()},
        tuple(map(str, document["rests_on"])),
        tuple(_definitions(document).items()),
    )


def rests_on(document: Entry) -> list[str]:
    """Everything taken on trust, by the claim or by any of its lemmas."""
    entries = [document, *document["lemmas"]]
    lists = [
        part for entry in entries for part in (*(d["rests_on"] for d in entry["definitions"]), entry["cites"])
    ]
    return list(dict.fromkeys(item for part in lists for item in part))


def _check(entry: Entry, lemmas: Mapping[str, Theorem]) -> None:
    context, goal = obligation(entry)
    run(entry["proof"], context, lemmas)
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
    require(
        witness.keys() == statement.names, "the witness must give a value to each symbol, and to no other"
    )
    defined = []
    for name, value in witness.items():
        body, own = (value.body, {value.parameter}) if isinstance(value, Function) else (value, set())
        require(free_names(body) <= own and body not in INFINITIES, "the value of", name, "is not a number")
        _require_declared(body, frozenset(own))
        defined.append(
            Range().quantify("forall", symbol(*own), conditions(body)) if own else conditions(body)
        )
    there = all_of([statement.premise, statement.defined, negate(statement.claim)])
    return context, normal(plain(all_of([*defined, instantiate(there, witness)])))


def read_statement(entry: Entry) -> Statement:
    definitions, names = _definitions(entry), frozenset(entry["domain"])
    require(
        not any(call.is_symbol and call.name in names for call in definitions), "a symbol is also defined"
    )
    premises, written = [], spelled_out(expand(parse(entry["statement"]), definitions))
    for name, text in entry["domain"].items():
        over = parse_range(text)
        over = over._replace(lower=expand(over.lower, definitions), upper=expand(over.upper, definitions))
        if name.endswith("()"):
            require(_is_call(Term(name[:-2])), name, "cannot be declared")
            i = fresh_symbol("i", over.lower, over.upper)
            premises.append(Range().quantify("forall", i, all_of(over.conditions(apply(name[:-2], i)))))
        else:
            premises += over.conditions(symbol(name))
    _require_declared(apply("and", written, *premises), names)
    defined = conditions(apply("and", TRUE, written))
    return Statement(names, *(normal(plain(part)) for part in (all_of(premises), defined, written)))


def _require_declared(term: Term, names: frozenset[str]) -> None:
    calls = {f"{part.op}()" for part in postorder(term) if _is_call(part)}
    require(
        (free_names(term) | calls) <= names,
        "there is no range for",
        *sorted((free_names(term) | calls) - names),
    )


def _is_call(term: Term) -> bool:
    """Whether the operator is a name that the language gives no meaning."""
    logical = ("and", "or", "not", "implies", "iff", "true", "false", "oo")
    return term.op.isidentifier() and term.op not in SIGNATURES and term.op not in logical


def _definitions(entry: Entry) -> dict[Term, Term]:
    definitions = {parse(d["call"]): parse(d["formula"]) for d in entry["definitions"]}
    require(all(call.is_symbol or _is_call(call) for call in definitions), "a built-in cannot be defined")
    return definitions


def expand(root: Term, definitions: Mapping[Term, Term]) -> Term:
    """With each defined call replaced by its formula, outermost first."""
    done: dict[Term, Term] = {}

    def visit(term: Term) -> Term:
        if term not in done:
            done[term] = (
                visit(definitions[term]) if term in definitions else term.with_args(map(visit, term.args))
            )
        return done[term]

    return visit(root)
