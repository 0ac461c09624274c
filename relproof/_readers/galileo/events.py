"""A Galileo basic event's keys, and the law that they describe."""

import re
from collections.abc import Collection

from derivations.lifetimes.laws import LAWS
from derivations.ranges import PROBABILITY
from derivations.requirements import Requirement, checked, folded
from derivations.structures.system import Component, Notation
from relproof._readers.galileo.statements import Statement
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.parser import parse
from symbolic.language.terms import ONE, ZERO, Term, free_names, number, postorder

_SPELLINGS = {law.galileo: law for law in LAWS if law.galileo}
_NOTATION = Notation("Give it a rate, such as lambda=1e-4", "")
# What each of these means, and the value at which it changes nothing in a static tree.
_NOT_MODELLED = {
    "cov": ("imperfect coverage", ONE),
    "res": ("restoration", ZERO),
    "repl": ("replication", ONE),
    "repair": ("repair", ZERO),
    "interval": ("inspection", ZERO),
}
# Dormancy matters only under a spare gate.
_KEYS = frozenset(
    {"prob", "dorm", *_NOT_MODELLED, *(key for spelling in _SPELLINGS for key in spelling.keys)}
)


def read_event(statement: Statement, parameters: Collection[str]) -> tuple[Component, list[str]]:
    """The component, and notes on how its keys were understood."""
    with located(statement.place):
        values = _values(statement.name, " ".join(statement.words), parameters)
        component, notes = _component(statement.name, values)
        requirements = checked(
            Requirement(f"the {what} of '{statement.name}'", values[key], PROBABILITY)
            for key, what in (("prob", "probability"), ("dorm", "dormancy factor"))
            if key in values
        )
    return component._replace(place=statement.place, requirements=requirements, notation=_NOTATION), notes


def _values(name: str, text: str, parameters: Collection[str]) -> dict[str, Term]:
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


def _value(source: str, parameters: Collection[str]) -> Term:
    value = parse(source)
    if any(
        (part.args and part.op not in ("+", "-", "*", "/", "^")) or part.op in ("oo", "true", "false")
        for part in postorder(value)
    ):
        raise InputError(f"'{source[:30]}' is not made of numbers, parameters and + - * / ^")
    if unknown := sorted(free_names(value).difference(parameters)):
        raise InputError(
            f"the parameter '{unknown[0]}' is not declared", mend=f"Add the line: param {unknown[0]};"
        )
    return number(value.value) if value.is_number else folded(value)


def _component(name: str, values: dict[str, Term]) -> tuple[Component, list[str]]:
    given = values.keys() - _NOT_MODELLED.keys() - {"dorm"}
    if given == {"prob"}:
        return Component(name, unreliability=values["prob"]), []
    for spelling, law in _SPELLINGS.items():
        if given == set(spelling.keys):
            life = law(*(values[key] for key in spelling.keys))
            return Component(name, life=life), [spelling.note] if spelling.note else []
    mend = f"Give prob; or {'; or '.join(' and '.join(spelling.keys) for spelling in _SPELLINGS)}."
    raise InputError(
        f"the keys of '{name}' ({', '.join(sorted(given)) or 'none'}) describe no single law", mend=mend
    )
