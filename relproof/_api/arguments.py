"""The arguments that `prove` and `evaluate` share: `where`, `using`, and the assumptions of SymPy symbols."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TypeAlias

import sympy

from derivations.ranges import read_ranges
from derivations.study.names import Names
from relproof._api.conversion import to_term
from relproof._api.structures import System
from relproof._limits import MAX_SECONDS
from relproof._readers.study.declarations import read_names
from symbolic.errors import InputError, located
from symbolic.language.domains import Domain, Range
from symbolic.language.parser import parse_range
from symbolic.language.terms import ZERO

Where: TypeAlias = (
    "str | Mapping[str, str | sympy.Interval] | Mapping[sympy.Symbol, str | sympy.Interval] | None"
)
Using: TypeAlias = str | PathLike[str] | System | Iterable[System] | Mapping[str, System] | None


def names_of(using: Using) -> Names:
    """A file's names, or those of some systems: under their own names, or under the keys of a dict."""
    if isinstance(using, str | PathLike):
        return read_names(using)
    models: dict[str, object] = {}
    for name, system in _named(using):
        if name in models:
            raise InputError(f"two systems are named {name}", "using", "Pass a dict of names and systems.")
        models[name] = system._model._replace(name=name)
    return Names(models=models, is_open=True)


def own_symbols(using: Using) -> set[sympy.Symbol]:
    """The SymPy symbols in the systems' data."""
    systems = [] if isinstance(using, str | PathLike) else _named(using)
    return {own for _, system in systems for own in system._symbols}


def ranges_of(where: Where, symbols: Iterable[sympy.Symbol], names: Names) -> Domain:
    """`where`, and for symbols that neither it nor `names` mentions, what their own assumptions say."""
    assumed: dict[str, Range] = {}
    for own in sorted(symbols, key=str):
        if assumed.setdefault(own.name, _assumed_range(own)) != _assumed_range(own):
            raise InputError(f"two different SymPy symbols are named {own.name}", mend="Use one of them.")
    with located("where"):
        if isinstance(where, str):
            stated = read_ranges(where)
        else:
            stated = {str(name): _range(over) for name, over in (where or {}).items()}
    taken = {*names.domain, *names.abbreviations, *names.models}
    return {name: over for name, over in assumed.items() if over != Range() and name not in taken} | stated


def check_count(name: str, value: object, most: int) -> None:
    if type(value) is not int or not 1 <= value <= most:
        raise InputError(f"{name} must be a whole number from 1 to {most:,}")


def check_timeout(timeout: object) -> None:
    if not (isinstance(timeout, int | float) and 0 < timeout <= MAX_SECONDS):
        raise InputError(f"timeout must be a number of seconds above 0 and at most {MAX_SECONDS:,}")


def _named(using: System | Iterable[System] | Mapping[str, System] | None) -> list[tuple[str, System]]:
    given = (
        using.values() if isinstance(using, Mapping) else using if isinstance(using, Iterable) else [using]
    )
    systems = [system for system in given if system is not None]
    if not all(isinstance(system, System) for system in systems):
        raise InputError("using must be a file, a System, or a list or dict of Systems")
    return (
        list(using.items()) if isinstance(using, Mapping) else [(system.name, system) for system in systems]
    )


def _range(over: object) -> Range:
    if isinstance(over, str):
        return parse_range(over)
    if not isinstance(over, sympy.Interval):
        raise InputError(f"{over!r} is not a range", mend='Write "[0, 1]", or pass a SymPy Interval.')
    brackets = ("(" if over.left_open else "[") + (")" if over.right_open else "]")
    return Range(to_term(over.start), to_term(over.end), brackets)


def _assumed_range(own: sympy.Symbol) -> Range:
    over = Range(integer=bool(own.is_integer))
    if own.is_nonnegative:
        return over._replace(lower=ZERO, brackets="()" if own.is_positive else "[)")
    if own.is_nonpositive:
        return over._replace(upper=ZERO, brackets="()" if own.is_negative else "(]")
    return over
