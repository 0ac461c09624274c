"""What a table of the study may refer to: the names declared so far, and the study's settings."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from derivations.quantities import Model, Scope
from derivations.ranges import NON_NEGATIVE, POSITIVE, PROBABILITY, is_outside
from derivations.study.names import Names
from derivations.study.sorts import check_value
from relproof._readers.study.cursor import Cursor
from symbolic.errors import located
from symbolic.language.domains import Range
from symbolic.language.terms import Term, symbol


@dataclass(frozen=True)
class Context:
    names: Names
    folder: Path
    digits: int

    @property
    def scope(self) -> Scope:
        return self.names.scope

    def value(self, entry: Cursor, *variables: str, calls: Collection[str] = ()) -> Term:
        """A formula with its names looked up. It may also mention `variables`, and apply `calls`."""
        written = entry.formula(self.names.reader(*variables))
        with located(entry.place):
            expander = self.names.expander(closed=True, kept=calls)
            formula = expander.expand(self.names.respell(written, *variables)).formula
            check_value(formula)
            self.names.check_declared(formula, variables)
        return formula

    def probability(self, entry: Cursor, *variables: str) -> Term:
        return self._within(entry, variables, PROBABILITY, "a probability must lie in [0, 1]")

    def positive(self, entry: Cursor, *variables: str) -> Term:
        return self._within(entry, variables, POSITIVE, "this must be positive and finite")

    def non_negative(self, entry: Cursor, *variables: str) -> Term:
        return self._within(entry, variables, NON_NEGATIVE, "this must be finite and not negative")

    def _within(self, entry: Cursor, variables: Collection[str], allowed: Range, rule: str) -> Term:
        value = self.value(entry, *variables)
        with located(entry.place):
            is_wrong = is_outside(value, allowed)
        if is_wrong:
            is_percentage = allowed is PROBABILITY and value.is_number and 2 <= value.value <= 100
            raise entry.error(
                f"{rule}, but it is {value}", f'For a percentage, write "{value}%".' * is_percentage
            )
        return value

    def model(self, entry: Cursor, kind: type[Model]) -> Model:
        name = symbol(entry.text())
        with located(entry.place):
            return self.scope.model(name, kind)

    def path(self, entry: Cursor) -> Path:
        """A file named in the study is looked for beside the study."""
        return self.folder / entry.text()
