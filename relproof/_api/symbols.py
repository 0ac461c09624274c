"""The caller's own SymPy symbols, in which results come back."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import sympy

from relproof._api.long_numbers import printable
from relproof._api.sympy_digits import with_digits
from symbolic.errors import InputError, LimitError
from symbolic.language.terms import Term, free_names
from symbolic.subterms import written_size
from symbolic.sympy_terms.assumptions import name_of
from symbolic.sympy_terms.reading import two_symbols_named
from symbolic.sympy_terms.writing import to_sympy

MAX_SYMPY_SIZE = 1_000_000

Symbols: TypeAlias = dict[str, sympy.Symbol]
Item = TypeVar("Item")

t = sympy.Symbol("t")


def symbols_in(*values: object) -> Symbols:
    """The free symbols of the SymPy objects among these values, or inside their dicts and lists."""
    found: Symbols = {}
    for own in _free_symbols(values):
        if found.setdefault(name_of(own), own) != own:
            raise two_symbols_named(own.name)
    return found


def positive_symbols_in(*values: object) -> Symbols:
    """For a model that takes every symbol as positive."""
    found = symbols_in(*values)
    if others := [name for name, own in found.items() if own.is_positive is False]:
        raise InputError(f"every symbol here is taken as positive, but {others[0]} is assumed not to be")
    return found


def _free_symbols(values: Iterable[object]) -> Iterator[sympy.Symbol]:
    for value in values:
        if isinstance(value, Mapping):
            yield from _free_symbols(value.values())
        elif isinstance(value, list | tuple | set | frozenset):
            yield from _free_symbols(value)
        elif isinstance(held := as_sympy(value), sympy.Basic):
            yield from (own for own in held.free_symbols if isinstance(own, sympy.Symbol))


def as_sympy(value: object) -> object:
    """A `Value`, or anything else that offers itself to SymPy, as its SymPy object."""
    return value._sympy_() if hasattr(value, "_sympy_") and not isinstance(value, type) else value


def key_name(key: object) -> str:
    """The name in a dict's key or a set's member, which may be a SymPy symbol."""
    return name_of(key) if isinstance(key, sympy.Symbol) else str(key)


def own_symbol(name: str, symbols: Symbols) -> sympy.Symbol:
    return symbols[name] if name in symbols else sympy.Symbol(name)


def check_size(formula: Term) -> None:
    if written_size(formula) > MAX_SYMPY_SIZE:
        raise LimitError(
            f"written out, the formula has more than {MAX_SYMPY_SIZE:,} parts",
            mend="Give the components numbers, or one symbol for all.",
        )


def in_own_symbols(formula: Term, symbols: Symbols) -> sympy.Expr:
    """The formula in SymPy. The caller's symbols come back with their assumptions, so `subs` finds them."""
    check_size(formula)
    free = free_names(formula)  # an index need not meet the assumptions of a symbol that has its name

    def special(term: Term, args: Sequence[Any]) -> Any:
        return symbols.get(term.name) if term.is_symbol and term.name in free else with_digits(term, args)

    return printable(to_sympy(formula, special=special))


class BySymbol(dict[str, Item]):
    """A dict by name that also answers to the caller's symbols, and that `subs` takes."""

    def __init__(self, items: Mapping[str, Item], symbols: Symbols) -> None:
        super().__init__(items)
        self._symbols = symbols

    def __reduce__(self) -> tuple[object, ...]:
        return BySymbol, (dict(super().items()), self._symbols)

    def __getitem__(self, key: object) -> Item:
        return super().__getitem__(key_name(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key_name(key))

    def get(self, key: object, default: Any = None) -> Any:
        return super().get(key_name(key), default)

    def items(self) -> Any:
        """Names for everyone but SymPy, whose `subs` would take a name for a symbol with no assumptions.

        No key can serve both: `json` wants a `str`, and `subs` makes its own symbol of any `str`.
        """
        if sys._getframe(1).f_globals.get("__name__", "").startswith("sympy."):
            return {own_symbol(name, self._symbols): item for name, item in super().items()}.items()
        return super().items()
