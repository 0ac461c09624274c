"""Certificates: what the proof of one must show, and whether it does."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from hashlib import sha256

from symbolic.checker.conditions import defined
from symbolic.checker.context import Context
from symbolic.checker.domains import check_ranges, new_context, remarks_on_emptiness
from symbolic.checker.errors import Rejected, over_budget, reject, require
from symbolic.checker.laws import CITATIONS
from symbolic.checker.logic import all_of, negate, normal
from symbolic.checker.quantities import can_be_confirmed, confirm_all, confirmed_calls
from symbolic.checker.reading import (
    INFINITIES,
    instantiate,
    plain,
    plain_values,
    spelled_out,
    text_of,
    written,
    written_values,
)
from symbolic.checker.rules import Lemmas, Theorem, missing_part, run
from symbolic.checker.statements import Entry, Statement, read_statement, require_declared
from symbolic.checker.systems import read_systems, terms_of
from symbolic.checker.verified import Verified
from symbolic.errors import InputError, RelproofError, located
from symbolic.language.domains import Range
from symbolic.language.terms import Function, Term, free_names, symbol
from symbolic.stack import on_deep_stack
from symbolic.work import Meter, OverBudget, forget, metered, spend, spent

FORMAT, VERSION = "relproof-certificate", 2
KNOWN_VERSIONS = (1, 2)

# The budget of a whole check, lemmas and all.
UNITS, SECONDS = 10_000_000, 15
_UNITS_WORTH_FORGETTING = 2_000_000

_FROM_INSIDE = "A limit at an end of its variable's range is taken from inside that range."


def verify(document: object, effort: float = 1) -> Verified:
    """Check a certificate, as read from JSON, or raise `Rejected`. `effort` multiplies the budget."""
    if not effort > 0:
        raise InputError("the effort must be a positive number")
    if not isinstance(document, Mapping) or document.get("format") != FORMAT:
        reject("this is not a relproof certificate")
    version = document.get("version")
    require(
        type(version) is int and version in KNOWN_VERSIONS, "only versions 1 and 2 of the format are known"
    )
    meter = Meter(UNITS * effort, SECONDS * effort)

    def within_budget() -> Verified:
        with metered(meter):
            return _verify(document)._replace(work=meter.spent)

    try:
        with suppress(RecursionError):
            return within_budget()
        return on_deep_stack(within_budget)
    except Rejected:
        raise
    except RelproofError as error:
        raise Rejected(error.cause, error.place) from None
    except OverBudget:
        raise over_budget() from None
    except (RecursionError, MemoryError):
        raise Rejected("the certificate is too large or too deeply nested") from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else "a part has the wrong shape"
        raise Rejected(f"the certificate is malformed: {cause}") from error
    finally:
        if meter.spent > _UNITS_WORTH_FORGETTING:
            forget()


def _verify(document: Entry) -> Verified:
    lemmas: dict[str, Theorem] = {}
    for lemma in document["lemmas"]:
        name = text_of(lemma["id"])[:100]
        with located(f"lemma {name if name.isprintable() else ascii(name)}"):
            require(lemma["verdict"] == "proved", "only a proved claim can be a lemma")
            lemmas[lemma["id"]] = _checked(lemma, lemmas).theorem
    statement = _checked(document, lemmas)
    require(
        document["rests_on"] == rests_on(document), "`rests_on` is not what the definitions and lemmas list"
    )
    wording = statement.wording
    witness = {written(key): wording.read(text) for key, text in document.get("witness", {}).items()}
    for key in witness:
        require(key.is_symbol or str(key) not in wording.names, key, "is also the name of a symbol")
    systems, confirmed = read_systems(document, wording), confirmed_calls(document, wording)
    wording.require_legible(*witness, *witness.values(), *terms_of(systems))
    notes = [_FROM_INSIDE] if wording.has_limit_from_inside() else []
    if trusted := [str(call) for call in wording.definitions.keys() - confirmed if can_be_confirmed(call)]:
        notes.append(
            f"Taken on trust, and not confirmed from a structure function: {'; '.join(sorted(trusted))}."
        )
    if document["verdict"] == "proved":
        notes += remarks_on_emptiness(statement, document["proof"], lemmas)
    verified = Verified(
        text_of(document["id"]),
        wording.statement,
        wording.domain,
        document["verdict"],
        {key.name if key.is_symbol else str(key): value for key, value in witness.items()},
        tuple(document["rests_on"]),
        tuple(wording.definitions.items()),
        systems,
        tuple(confirmed),
        tuple(notes),
    )
    verified.lines()  # a formula can be far longer in print, and that too must be within the budget
    return verified


def rests_on(document: Entry) -> list[str]:
    """Everything taken on trust, by the claim or by any of its lemmas."""
    facts: list[object] = []
    for entry in (document, *document["lemmas"]):
        for listed in (*(definition["rests_on"] for definition in entry["definitions"]), entry["cites"]):
            require(isinstance(listed, list), "`rests_on` and `cites` must be lists")
            facts += listed
        for proof in (entry["proof"], *entry.get("ranges", {}).values()):
            facts += _cited_laws(proof)
    return list(dict.fromkeys(map(text_of, facts)))


def _cited_laws(proof: object) -> Iterator[str]:
    """The checker passes over whatever follows a contradiction, so a step may have any shape."""
    waiting = [proof]
    while waiting:
        part = waiting.pop()
        spend(1)
        if isinstance(part, list):
            waiting += reversed(part)
        elif isinstance(part, Mapping):
            if part.get("rule") == "law" and isinstance(name := part.get("name"), str) and name in CITATIONS:
                yield CITATIONS[name]
            waiting.append(part.get("proof"))


# A lemma travels in many certificates. A pass is remembered, with its cost, for the same text and lemmas.
_passes: dict[tuple[bytes, tuple[tuple[str, Theorem], ...]], int] = {}
_MOST_PASSES = 512
_CHECKED_KEYS = ("statement", "domain", "definitions", "systems", "verdict", "witness", "ranges", "proof")
_STRING_AFTER_NAME = re.compile(r'"name": ("(?:[^"\\]|\\.)*+")')


def _checked(entry: Entry, lemmas: Lemmas) -> Statement:
    text = json.dumps({key: entry[key] for key in _CHECKED_KEYS if key in entry}, check_circular=False)
    spend(len(text) // 8)
    names = map(json.loads, dict.fromkeys(_STRING_AFTER_NAME.findall(text)))
    used = {name: lemmas[name] for name in names if name in lemmas}
    key = sha256(text.encode()).digest(), tuple(used.items())
    statement = read_statement(entry)
    if key in _passes:
        spend(_passes[key])
        return statement
    before = spent()
    _check(entry, statement, used)
    if len(_passes) >= _MOST_PASSES:
        _passes.clear()
    _passes[key] = spent() - before
    return statement


def _check(entry: Entry, statement: Statement, lemmas: Lemmas) -> None:
    confirm_all(entry, statement.wording)
    if entry["verdict"] == "proved":
        require("witness" not in entry, "a proof has no witness")
        check_ranges(statement, entry.get("ranges", {}), lemmas)
        context, goal = to_prove(statement)
    else:
        require(entry["verdict"] == "refuted", "the verdict must be 'proved' or 'refuted'")
        context, goal = to_refute(statement, entry["witness"])
    run(entry["proof"], context, lemmas)
    if not context.knows(goal):
        reject("the proof ends before it has established", missing_part(goal, context))


def to_prove(statement: Statement) -> tuple[Context, Term]:
    """What a proof starts from, once the ranges are shown to be defined, and what it must establish."""
    context = new_context(statement)
    context.add(statement.premise)
    require(not context.is_absurd, "the domain is empty")
    return context, statement.theorem.conclusion


def to_refute(statement: Statement, witness: Mapping[str, str]) -> tuple[Context, Term]:
    """From nothing: that the witness is a point of the domain, where the claim is defined and false."""
    values = written_values(witness, statement.wording.own_functions)
    require(
        values.keys() == statement.wording.names, "the witness must give each symbol a value, and no other"
    )
    are_defined = [_value_is_defined(name, value) for name, value in values.items()]
    there = all_of([statement.ranges_defined, statement.premise, statement.defined, negate(statement.claim)])
    goal = all_of([*are_defined, instantiate(there, plain_values(values))])
    return new_context(statement), normal(plain(goal))


def _value_is_defined(name: str, value: Term | Function) -> Term:
    if isinstance(value, Function):
        require_declared(value.body, frozenset([value.parameter]))
        return Range().quantify("forall", symbol(value.parameter), defined(spelled_out(value.body)))
    is_number = not (free_names(value) or value in INFINITIES or name.endswith("()"))
    require(is_number, "the witness cannot give", name, "the value", value)
    require_declared(value, frozenset())
    return defined(spelled_out(value))
