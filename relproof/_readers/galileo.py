"""The static part of the Galileo format, with the keys and their meanings as Storm reads them."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from derivations import lifetimes
from derivations.structures.system import TIME, Component, Lifetime, System
from relproof._readers.ordering import operands_first
from relproof._readers.text import place_of
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.parser import parse
from symbolic.language.terms import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Term,
    apply,
    free_names,
    join,
    number,
    postorder,
    symbol,
)

_TOKEN = (
    r"(?s)(?P<gap>\s+|//[^\n]*|/\*.*?\*/)"
    r'|["“”](?P<name>[^"“”\n]*)["“”]'
    r'|(?P<word>(?:[^\s;"“”/]|/(?![/*]))++)'
    r"|(?P<other>.)"
)
_VOTING = r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})"
_DYNAMIC = r"pand|por|[wch]sp|spare|seq|mutex|[fpr]dep|[0-9]*insp"
_LAWS: dict[tuple[str, ...], Callable[..., Lifetime]] = {
    ("lambda",): lifetimes.exponential,
    ("phases", "lambda"): lifetimes.erlang,
    ("shape", "rate"): lifetimes.weibull,
    ("mean", "stddev"): lifetimes.lognormal,
}
_NOTES = {
    "rate": "A Weibull rate is taken as the scale, as Storm does: the survival is exp(-(t/rate)^shape).",
    "stddev": "The mean and stddev of a lognormal law are taken as those of its logarithm, as Storm does.",
}
# What each of these means, and the value at which it changes nothing in a static tree.
_NOT_MODELLED = {
    "cov": ("imperfect coverage", ONE),
    "res": ("restoration", ZERO),
    "repl": ("replication", ONE),
    "repair": ("repair", ZERO),
    "interval": ("inspection", ZERO),
}
# Dormancy matters only under a spare gate.
_KEYS = frozenset({"prob", "dorm", *_NOT_MODELLED, *(key for keys in _LAWS for key in keys)})


class _Statement(NamedTuple):
    words: list[str]
    is_keyword: bool  # it starts with a bare `toplevel` or `param`
    place: str


def read_galileo(file: str, text: str, top: str | None, symbolic: Collection[str]) -> System:
    statements = list(_statements(file, text))
    parameters = _parameters(statements, symbolic)
    elements: dict[str, _Statement] = {}
    for statement in statements:
        if (
            not statement.is_keyword
            and (earlier := elements.setdefault(statement.words[0], statement)) is not statement
        ):
            mend = f"The other definition is at {earlier.place}."
            raise InputError(f"'{statement.words[0]}' is defined twice", statement.place, mend)
    components, notes, inputs = {}, {}, {}
    for name, statement in elements.items():
        with located(statement.place):
            if _is_basic_event(statement):
                values = _values(name, " ".join(statement.words[1:]), parameters)
                components[name] = _component(name, values)._replace(place=statement.place)
                notes[name] = [_NOTES[key] for key in values if key in _NOTES]
            else:
                inputs[name] = [_defined(child, elements) for child in statement.words[2:]]
    terms = {name: symbol(name) for name in components}
    for name in operands_first(inputs, lambda name: (name, elements[name].place)):
        if name in inputs:
            with located(elements[name].place):
                terms[name] = _gate(name, elements[name].words[1], [terms[child] for child in inputs[name]])
    top = _top_event(file, statements, elements, top)
    gates = {terms[name]: name for name in [*reversed(inputs), top]}
    parts = list(postorder(terms[top]))
    used = {part.name: components[part.name] for part in parts if part.is_symbol}
    return System(
        top,
        terms[top],
        used,
        gates={part: gates[part] for part in parts if part.args},
        is_fault_tree=True,
        notes=tuple(dict.fromkeys(note for name in used for note in notes[name])),
        place=elements[top].place,
    )


def _statements(file: str, text: str) -> Iterator[_Statement]:
    line, statement = 1, None
    for token in re.finditer(_TOKEN, text):
        kind = token.lastgroup
        if kind == "gap":
            line += token[0].count("\n")
        elif kind in ("name", "word"):
            statement = statement or _Statement([], token[0] in ("toplevel", "param"), place_of(file, line))
            if (
                kind == "name"
                and any("=" in word for word in statement.words[1:2])
                and _is_basic_event(statement)
            ):
                raise InputError("this statement does not end with a semicolon", statement.place)
            statement.words.append(token[kind])
        elif token[0] != ";":
            raise InputError(
                f"a {'comment' if token[0] == '/' else 'quotation'} is not closed", place_of(file, line)
            )
        elif statement:
            if len(statement.words) != 2 if statement.is_keyword else len(statement.words) < 2:
                mend = 'Write toplevel "T"; or param x; or "G" and "A" "B"; or "A" lambda=0.5;'
                raise InputError(
                    f"the statement that starts with '{statement.words[0]}' is malformed",
                    statement.place,
                    mend,
                )
            yield statement
            statement = None
    if statement:
        raise InputError("this statement does not end with a semicolon", statement.place)


def _parameters(statements: list[_Statement], symbolic: Collection[str]) -> set[str]:
    places = {s.words[1]: s.place for s in statements if s.is_keyword and s.words[0] == "param"}
    if TIME.name in places:
        raise InputError("a parameter cannot be named t, which is the time", places[TIME.name], "Rename it.")
    if unknown := [name for name in symbolic if name != "*" and name not in places]:
        raise InputError(f"the model has no parameter '{unknown[0]}'", mend=did_you_mean(unknown[0], places))
    return set(places)


def _top_event(file: str, statements: list[_Statement], elements: Collection[str], chosen: str | None) -> str:
    declared = [s for s in statements if s.is_keyword and s.words[0] == "toplevel"]
    if len(declared) > 1:
        raise InputError("toplevel is given twice", declared[1].place)
    if chosen is None and not declared:
        raise InputError("no top event is named", file, 'Add a line such as toplevel "System";')
    with located(declared[0].place if chosen is None else file):
        return _defined(declared[0].words[1] if chosen is None else chosen, elements)


def _defined(name: str, elements: Collection[str]) -> str:
    if name not in elements:
        is_statement = name in ("and", "or") or "=" in name or re.fullmatch(_VOTING, name)
        mend = "Is a semicolon missing?" if is_statement else did_you_mean(name, elements)
        raise InputError(f"the event '{name}' is not defined", mend=mend)
    return name


def _is_basic_event(statement: _Statement) -> bool:
    """Any other statement is a gate. A dynamic one is refused at once, before its inputs can mislead."""
    name, kind = statement.words[:2]
    if not statement.is_keyword and re.match(_DYNAMIC, kind.lower()):
        cause = f"'{name}' is a dynamic gate ({kind}), which is not supported"
        raise InputError(cause, mend="relproof models static fault trees: and, or and voting gates.")
    return "=" in kind or kind in _KEYS


def _gate(name: str, kind: str, inputs: list[Term]) -> Term:
    voting = re.fullmatch(_VOTING, kind.lower())
    if not voting and kind.lower() not in ("and", "or"):
        raise InputError(f"'{name}' has the unknown type '{kind}'", mend="Write and, or, vot2 or 2of3.")
    if not inputs:
        raise InputError(f"the gate '{name}' has no input")
    if not voting:
        return join("&", inputs, TRUE) if kind.lower() == "and" else join("|", inputs, FALSE)
    least = int(voting[1] or voting[2])
    if int(voting[3] or len(inputs)) != len(inputs) or not 1 <= least <= len(inputs):
        raise InputError(f"'{name}' is a {kind} gate, but it has {len(inputs)} inputs")
    return apply("atleast", least, *inputs)


def _values(name: str, text: str, parameters: set[str]) -> dict[str, Term]:
    stray, *pieces = re.split(r"(?<!\w)(\w+) ?=", text)
    if stray.strip():
        raise InputError(f"expected key=value after '{name}', found '{stray.strip()[:30]}'")
    values: dict[str, Term] = {}
    for key, source in zip(pieces[::2], pieces[1::2], strict=True):
        if key not in _KEYS:
            raise InputError(f"'{name}' has the unknown key '{key}'", mend=did_you_mean(key, _KEYS))
        if key in values:
            raise InputError(f"'{name}' is given its {key} twice", mend="Is a semicolon missing?")
        with located(f"the {key} of '{name}'"):
            values[key] = _value(source.strip(), parameters)
        if key in _NOT_MODELLED and values[key] is not _NOT_MODELLED[key][1]:
            raise InputError(
                f"'{name}' has {_NOT_MODELLED[key][0]} ({key}={source.strip()}), which is not supported"
            )
    return values


def _value(source: str, parameters: set[str]) -> Term:
    value = parse(source)
    if any(
        (part.args and part.op not in ("+", "-", "*", "/", "^")) or part.op in ("oo", "true", "false")
        for part in postorder(value)
    ):
        raise InputError(f"'{source[:30]}' is not made of numbers, parameters and + - * / ^")
    if unknown := sorted(free_names(value) - parameters):
        raise InputError(
            f"the parameter '{unknown[0]}' is not declared", mend=f"Add the line: param {unknown[0]};"
        )
    if value.is_number or free_names(value):
        return number(value.value) if value.is_number else value
    from symbolic.numerics.exact import exact_value

    return value if (exact := exact_value(value)) is None else number(exact)


def _component(name: str, values: dict[str, Term]) -> Component:
    given = values.keys() - _NOT_MODELLED.keys() - {"dorm"}
    if given == {"prob"}:
        if values["prob"].is_number and not 0 <= values["prob"].value <= 1:
            raise InputError(f"the probability of '{name}' must lie in [0, 1], but it is {values['prob']}")
        return Component(name, unreliability=values["prob"])
    for keys, law in _LAWS.items():
        if given == set(keys):
            return Component(name, life=law(*(values[key] for key in keys)))
    mend = "Give prob; or lambda; or lambda and phases; or shape and rate; or mean and stddev."
    raise InputError(
        f"the keys of '{name}' ({', '.join(sorted(given)) or 'none'}) describe no single law", mend=mend
    )
