"""A Galileo basic event's keys, and the law that they describe."""

import re
from collections.abc import Callable, Collection

from derivations import lifetimes
from derivations.structures.system import Component, Lifetime
from relproof._readers.galileo.statements import Statement
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.parser import parse
from symbolic.language.terms import ONE, ZERO, Term, free_names, number, postorder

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


def read_event(statement: Statement, parameters: Collection[str]) -> tuple[Component, list[str]]:
    """The component, and notes on how its keys were understood."""
    with located(statement.place):
        values = _values(statement.name, " ".join(statement.words), parameters)
        component = _component(statement.name, values)
    return component._replace(place=statement.place), [_NOTES[key] for key in values if key in _NOTES]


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
