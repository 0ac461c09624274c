"""What `prove` and `evaluate` know of a formula's symbols: `where`, `using`, and SymPy's assumptions."""

from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from typing import TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from derivations.study.names import Names
from relproof._api.conversion import Formula, read
from relproof._api.structures import System
from relproof._api.symbols import Symbols, in_own_symbols, key_name, symbols_in
from relproof._api.where import Where, absorbed, read_where
from relproof._readers.study.declarations import read_names
from symbolic.errors import InputError, located
from symbolic.language.domains import Range
from symbolic.language.terms import Term, free_names, symbol
from symbolic.sympy_terms.assumptions import admits, assumed, is_surely_real
from symbolic.sympy_terms.reading import two_symbols_named

Using: TypeAlias = str | PathLike[str] | System | Iterable[System] | Mapping[str, System] | None


class Setting:
    """The symbols lie in `ranges` and meet `conditions`. `names` does not have those ranges yet."""

    def __init__(self, where: Where, using: Using, formulas: object, keys: Iterable[object] = ()) -> None:
        """`keys` are those of a dict of values."""
        if isinstance(using, str | PathLike):
            self.names, systems = read_names(using), {}
        else:
            systems = _by_name(using)
            models = {name: system._model._replace(name=name) for name, system in systems.items()}
            self.names = Names(models=models, is_open=True)
        keys = [*keys, *(where if isinstance(where, Mapping) else ())]
        # A key only names a symbol, so the one in a formula comes first.
        self.symbols = symbols_in(keys) | _joined(
            symbols_in(formulas, where), *(system._symbols for system in systems.values())
        )
        self.reader = self.names.reader(*self.symbols)
        self.conditions: list[Term] = []
        with located("where"):
            stated, conditions = read_where(where, self.reader)
        self.ranges = {self.names.key(name): over for name, over in stated.items()}
        for condition in conditions:
            self._assume(condition)
        self.left_out: dict[str, str] = {}  # the assumptions that a range and conditions cannot state
        for name, own in sorted(self.symbols.items()):
            if name not in self.names.abbreviations and name not in self.names.models:
                self._honour(name, own)
        for function in _functions_in(formulas):
            self._honour_function(function)

    def read(self, formula: Formula) -> Term:
        return read(formula, self.reader, {**self.names.domain, **self.ranges})

    def own(self) -> Symbols:
        """The caller's symbols, also under the spelling that a study gives them."""
        return {self.names.key(name): own for name, own in self.symbols.items()}

    def admits(self, name: str, value: Term) -> bool | None:
        """Whether the value meets the assumptions of the symbol, if that can be told."""
        own = self.own().get(name)
        if own is None or free_names(value) or not (own.is_real or own.is_zero is False):
            return None
        return admits(own, in_own_symbols(value, {}))

    def _assume(self, condition: Term) -> None:
        condition = self.names.respell(condition, *self.ranges)
        if narrowed := absorbed(condition, {**self.names.domain, **self.ranges}):
            name, over = narrowed
            if over != self.names.domain.get(name) or name in self.ranges:
                self.ranges[name] = over
        else:
            self.conditions.append(condition)

    def _honour(self, name: str, own: sympy.Symbol) -> None:
        key = self.names.respell(symbol(name), *self.ranges).name
        facts, given = assumed(own), self.ranges.get(key, self.names.domain.get(key))
        if given is None and not is_surely_real(own):
            cause = f"the SymPy symbol {own.name} may be complex or infinite, but must be real"
            raise InputError(cause, mend="Assume real=True, or give it a range.")
        for condition in (*facts.over.conditions(symbol(name)), *facts.conditions):
            self._assume(condition)
        if given is not None and self.ranges.get(key, given) != given:
            self.reader.note(f"SymPy's assumptions on {name} narrow {given} to {self.ranges[key]}.")
        if facts.left_out:
            self.left_out[key] = facts.left_out

    def _honour_function(self, function: type[AppliedUndef]) -> None:
        value = sympy.Symbol(str(function), **function.default_assumptions)
        facts, key = assumed(value), f"{function}()"
        ranges = {value.name: self.ranges.get(key, self.names.domain.get(key, Range()))}
        steps = []
        for condition in facts.over.conditions(symbol(value.name)):
            steps.append(narrowed := absorbed(condition, ranges))
            ranges.update([narrowed] if narrowed else [])
        if facts.conditions or facts.left_out or None in steps or not is_surely_real(value):
            cause = f"the assumptions on the function {function} cannot be stated as a range"
            raise InputError(
                cause, mend=f'Leave them out, and pass where="{function}(i) in (0, 1)" or the like.'
            )
        if steps or value.is_real:
            self.ranges[key] = ranges[value.name]


def _joined(*groups: Symbols) -> Symbols:
    """Symbols of one name in different objects are one, if their assumptions come to the same."""
    found: Symbols = {}
    for name, own in (item for group in groups for item in group.items()):
        if (first := found.setdefault(name, own)) != own and assumed(first) != assumed(own):
            raise two_symbols_named(name)
    return found


def _functions_in(formulas: object) -> Iterator[type[AppliedUndef]]:
    if isinstance(formulas, list | tuple):
        for formula in formulas:
            yield from _functions_in(formula)
    elif isinstance(formulas, sympy.Basic):
        yield from sorted({call.func for call in formulas.atoms(AppliedUndef)}, key=str)


def _by_name(using: System | Iterable[System] | Mapping[str, System] | None) -> dict[str, System]:
    if using is None:
        return {}
    if isinstance(using, Mapping):
        pairs = [(key_name(name), system) for name, system in using.items()]
    else:
        given = using if isinstance(using, Iterable) else [using]
        pairs = [(getattr(system, "name", ""), system) for system in given]
    systems: dict[str, System] = {}
    for name, system in pairs:
        if not isinstance(system, System):
            raise InputError("using must be a file, a System, or a list or dict of Systems")
        if name in systems:
            raise InputError(f"two systems are named {name}", "using", "Pass a dict of names and systems.")
        systems[name] = system
    return systems
