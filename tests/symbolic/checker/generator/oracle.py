"""A second opinion on a certificate's verdict, from its text alone. It never looks at the proof."""

import json
import random
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator import quantities
from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.syntax import (
    INFINITIES,
    Unreadable,
    free_names,
    parse,
    parse_range,
    subterms,
)
from tests.symbolic.checker.generator.truth import LANDMARKS, Truth, compare

AGREES, NO_OPINION, FALSE = "agrees", "no opinion", "false"
POINTS = 12
WORK = 3000  # operations for one claim, over all its points

_CLAIM_KEYS = ("statement", "domain", "definitions", "systems", "verdict", "witness")


class Opinion(NamedTuple):
    outcome: str
    reason: str = ""


class Contradicted(Exception):
    """The verdict is wrong, for the reason given."""


class Claim(NamedTuple):
    """With the definitions put in."""

    statement: object
    domain: dict

    @classmethod
    def of(cls, entry):
        expand, domain = _expander(entry), {}
        for name, text in entry["domain"].items():
            over = parse_range(text)
            domain[name] = over._replace(lower=expand(over.lower), upper=expand(over.upper))
        return cls(expand(parse(entry["statement"])), domain)


def _expander(entry):
    definitions = {parse(item["call"]): parse(item["formula"]) for item in entry["definitions"]}

    def expand(tree, depth=0):
        if depth > 150:
            raise Unreadable("a definition through itself")
        if tree in definitions:
            return expand(definitions[tree], depth + 1)
        if tree.op == "=":  # the name of an argument is no symbol
            return tree.with_args([tree.args[0], expand(tree.args[1], depth)])
        return tree.with_args(expand(arg, depth) for arg in tree.args)

    return expand


def opinion_on(document):
    """Of a certificate that was accepted, so that its lemmas are asserted too."""
    for lemma in document["lemmas"]:
        opinion = _opinion_on_entry(lemma)
        if opinion.outcome == FALSE:
            return Opinion(FALSE, f"lemma {lemma['id']}: {opinion.reason}")
    return _opinion_on_entry(document)


def _opinion_on_entry(entry):
    return _opinion(json.dumps({key: entry[key] for key in _CLAIM_KEYS if key in entry}))


@lru_cache(maxsize=1 << 10)
def _opinion(text):
    entry = json.loads(text)
    try:
        claim = Claim.of(entry)
        flagged = [parse(item["call"]) for item in entry["definitions"] if item.get("confirmed") is True]
        are_right = [_is_the_quantity(call, entry, random.Random(text)) for call in flagged]
        if entry["verdict"] == "proved":
            agrees = _holds(claim, random.Random(text))
        else:
            agrees = _fails_at(claim, entry["witness"])
        agrees = agrees and all(are_right)
    except Contradicted as error:
        return Opinion(FALSE, str(error))
    except (Unsure, Unreadable):
        agrees = False
    return Opinion(AGREES if agrees else NO_OPINION)


def _is_the_quantity(call, entry, rng):
    """Whether a confirmed definition was seen to be right. It must be so outside the domain too."""
    expand, name = _expander(entry), call.args[0] if call.args else call
    if name.label not in entry.get("systems", {}):
        raise Contradicted(f"there is no system {name}")
    formula, arguments = expand(call), [expand(arg) for arg in call.args[1:]]
    try:
        expected = quantities.formula_for(
            call.with_args([name, *arguments]) if call.args else call, entry["systems"][name.label]
        )
    except (Undefined, KeyError):
        raise Contradicted(f"the system does not say what {call} is") from None
    except Unsure:
        return False
    if call.op.endswith("_sets"):
        if quantities.sets_in(formula) != quantities.sets_in(expected):
            raise Contradicted(f"{call} is {expected}")
        return True
    values, truths = LANDMARKS[:2] if call.op == "symbol" else LANDMARKS[:9], []
    for _ in range(POINTS if call.op == "symbol" else 3):
        meaning = Meaning(work=4 * WORK)  # a sum over all states is long
        at = {x: rng.choice(values) for x in sorted(free_names(formula) | free_names(expected))}
        with suppress(Undefined, Unsure):
            found = meaning.value(formula, at)
            try:
                truths.append(compare("==", found, meaning.value(expected, at)))
            except Undefined:
                raise Contradicted(f"{call} is undefined at {_shown(at)}") from None
        if Truth.FALSE in truths:
            raise Contradicted(f"{call} has another value at {_shown(at)}")
    return bool(truths)


def _holds(claim, rng):
    meaning, truths, seen = Meaning(work=WORK), [], set()
    for index in range(POINTS):
        try:
            at = sample(claim.domain, meaning, rng, corner=index if index < 2 else None)
            if at is None or _shown(at) in seen:
                continue
            seen.add(_shown(at))
            truths.append(_truth(claim, meaning, at))
        except Unsure:
            continue
        if truths[-1] is Truth.FALSE:
            raise Contradicted(f"the statement is false at {_shown(at)}")
    return min(truths, default=Truth.UNLIKELY) >= Truth.LIKELY


def _truth(claim, meaning, at):
    try:
        return meaning.truth(claim.statement, at)
    except Undefined:
        raise Contradicted(f"the statement is undefined at {_shown(at)}") from None


def _span(name, over, meaning, at):
    try:
        return meaning.span(over, at)
    except Undefined:
        raise Contradicted(f"the range of {name} is undefined at {_shown(at)}") from None


class _Cycling(NamedTuple):
    """An arbitrary function: it takes its values in turn, with a step at each whole number."""

    values: tuple

    def __call__(self, x):
        if len(self.values) == 1:
            return self.values[0]
        step = real.floor(x)
        if not real.is_exact(step):
            raise Unsure
        return self.values[int(step) % len(self.values)]

    def __str__(self):
        return "in turn " + " ".join(map(str, self.values))


def sample(domain, meaning, rng, corner=None):
    """A point of the domain, or None if a range offered none. Corner 0 is the least, and 1 the greatest."""
    at = {}
    for name in _in_order(domain):
        members = _members(name, domain[name], meaning, at)
        if not members:
            return None
        if name.endswith("()"):
            at[name] = _Cycling(tuple(rng.choices(members, k=rng.choice([1, 3]))))
        elif corner is None:
            at[name] = rng.choice(members)
        else:
            at[name] = max(members) if corner else min(members)
    return at


def _members(name, over, meaning, at):
    if all(end in INFINITIES or not _mentioned(end) for end in over[:2]):
        return _fixed_members(name, over)
    return _span(name, over, meaning, at).some_members()


@lru_cache(maxsize=1 << 10)
def _fixed_members(name, over):
    return _span(name, over, Meaning(work=WORK), {}).some_members()


@lru_cache(maxsize=1 << 12)
def _mentioned(tree):
    """Its free symbols, and its calls of names that may be those of arbitrary functions."""
    calls = {part.op for part in subterms(tree) if len(part.args) == 1 and part.op not in real.FUNCTIONS}
    return free_names(tree) | {f"{name}()" for name in calls}


def _in_order(domain):
    """The names, each after those that its range mentions."""
    left = {name: _mentioned(over.lower) | _mentioned(over.upper) for name, over in domain.items()}
    while left:
        name = next((name for name in left if left[name].isdisjoint(left)), None)
        if name is None:
            raise Unsure
        del left[name]
        yield name


def _fails_at(claim, witness):
    meaning, at = Meaning(work=WORK), {}
    for key, text in witness.items():
        head, value = parse(key), parse(text)
        try:
            if head.op == "symbol":
                at[head.label] = meaning.value(value, {})
            else:
                parameter = head.args[0].label
                at[f"{head.op}()"] = lambda x, name=parameter, body=value: meaning.value(body, {name: x})
        except Undefined:
            raise Contradicted(f"the witness for {key} is undefined") from None
    if at.keys() != claim.domain.keys():
        raise Contradicted("the witness and the domain have different names")
    truths = [_membership(name, over, meaning, at) for name, over in claim.domain.items()]
    if Truth.FALSE in truths:
        raise Contradicted("the witness lies outside the domain")
    truths.append(~_truth(claim, meaning, at))
    if truths[-1] is Truth.FALSE:
        raise Contradicted("the statement is true at the witness")
    return min(truths) >= Truth.LIKELY


def _membership(name, over, meaning, at):
    span = _span(name, over, meaning, at)
    if not name.endswith("()"):
        return span.holds(at[name])
    try:
        return min(span.holds(at[name](x)) for x in LANDMARKS)
    except Undefined:
        raise Contradicted(f"the witness for {name} is undefined somewhere") from None


def _shown(at):
    numbers = {name: x for name, x in at.items() if isinstance(x, (Fraction, _Cycling))}
    return ", ".join(f"{name} = {x}" for name, x in numbers.items()) or "any point"
