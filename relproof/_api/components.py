"""Components' data from Python, under the keys of a study file, and the caller's own SymPy symbols."""

from collections.abc import Mapping
from typing import TypeAlias

import sympy

from derivations.structures.components import data
from derivations.structures.logic.building import component, with_components
from derivations.structures.system import Component, System
from relproof._api.conversion import Formula, to_term
from relproof._api.sympy_digits import with_digits
from symbolic.errors import InputError, LimitError, did_you_mean, located
from symbolic.language.terms import Term
from symbolic.subterms import written_size
from symbolic.sympy_terms.writing import to_sympy

MAX_SYMPY_SIZE = 1_000_000

Data: TypeAlias = "Mapping[str, Formula]"


def with_data(system: System, components: Mapping[str, Data], defaults: Data) -> System:
    with located("defaults"):
        shared = _component(defaults)
    parts = {name: data.over(shared._replace(name=name), own) for name, own in system.components.items()}
    for key, given in components.items():
        name = component(system, str(key)).name
        with located(f"the component {name}"):
            parts[name] = data.over(parts[name], _component(given))
    return with_components(system, parts.values())


def _component(given: Data) -> Component:
    if not isinstance(given, Mapping):
        raise InputError(
            f"{given!r} does not say what it is", mend='Write, for example, {"reliability": 0.9}.'
        )
    for keys in (data.FAILURE_KEYS, data.FALSE_TRIP_KEYS):
        if len(present := [key for key in keys if key in given]) > 1:
            raise InputError(f"'{present[0]}' and '{present[1]}' exclude each other", mend="Keep one.")
    part = Component("")
    for key, value in given.items():
        if key in data.TEXT_KEYS:
            part = data.with_text(part, key, str(value))
        elif key in data.FORMULA_KEYS:
            part = data.with_formula(part, key, to_term(value), {})
        else:
            raise InputError(
                f"unknown key {key!r}", mend=did_you_mean(key, data.FORMULA_KEYS + data.TEXT_KEYS)
            )
    return part


def symbols_in(*values: object) -> set[sympy.Symbol]:
    """The SymPy symbols in these values, or in the dicts among them."""
    found: set[sympy.Symbol] = set()
    for value in values:
        if isinstance(value, Mapping):
            found |= symbols_in(*value.values())
        elif isinstance(value, sympy.Basic):
            found |= value.free_symbols
    return found


def in_own_symbols(formula: Term, symbols: set[sympy.Symbol]) -> sympy.Expr:
    """The formula in SymPy. The caller's symbols come back with their assumptions, so `subs` finds them."""
    if written_size(formula) > MAX_SYMPY_SIZE:
        raise LimitError(
            f"written out, the formula has more than {MAX_SYMPY_SIZE:,} parts",
            mend="Give the components numbers, or one symbol for all.",
        )
    return to_sympy(formula, special=with_digits).xreplace({sympy.Symbol(own.name): own for own in symbols})
