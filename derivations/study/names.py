"""The names that a study declares, and the ranges of those that it need not declare."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from derivations.quantities import Scope
from derivations.ranges import BOOLEAN, NON_NEGATIVE, PROBABILITY, is_empty, mentioned, restricted
from derivations.structures.system import TIME, System
from derivations.study.expansion import Expander, Expansion
from derivations.study.reading import Reader, Vocabulary
from derivations.study.run_together import surely_meant
from derivations.study.sorts import check_value, structure_operands
from derivations.study.spelling import respell, spellings
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.domains import Domain, Range
from symbolic.language.lookalikes import check_legible, names_in
from symbolic.language.terms import Term, free_names, symbol
from symbolic.text import Text


class Abbreviation(NamedTuple):
    parameters: tuple[str, ...]
    formula: Term
    meaning: Text = ""
    cites: tuple[str, ...] = ()


@dataclass(frozen=True)
class Names:
    """With `is_open` there is no study to declare anything, and other symbols range over the reals."""

    domain: Domain = field(default_factory=dict)
    abbreviations: Mapping[str, Abbreviation] = field(default_factory=dict)
    models: Mapping[str, object] = field(default_factory=dict)
    meanings: Mapping[str, Text] = field(default_factory=dict)
    is_open: bool = False
    notes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # on how a name's declaration was read

    @cached_property
    def scope(self) -> Scope:
        formulas = {name: (entry.parameters, entry.formula) for name, entry in self.abbreviations.items()}
        return Scope(self.models, self.domain, formulas)

    @cached_property
    def systems(self) -> Mapping[str, System]:
        return {name: model for name, model in self.models.items() if isinstance(model, System)}

    @cached_property
    def components(self) -> frozenset[str]:
        return frozenset(name for system in self.systems.values() for name in system.components)

    @property
    def declared(self) -> list[str]:
        return [*(key.removesuffix("()") for key in self.domain), *self.abbreviations, *self.models]

    @property
    def functions(self) -> list[str]:
        arbitrary = (key.removesuffix("()") for key in self.domain if key.endswith("()"))
        return [*arbitrary, *(name for name, entry in self.abbreviations.items() if entry.parameters)]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        keys = [*self.domain, *(f"{name}()" for name in self.functions)]
        if self.is_open:  # then a system's data declare their own symbols
            keys += [name for system in self.systems.values() for name in _symbols_of(system)]
        values = [name for name, entry in self.abbreviations.items() if not entry.parameters]
        return Vocabulary(is_open=self.is_open).adding(keys, values, [*self.models, *self.components])

    def reader(self, *variables: str) -> Reader:
        return Reader(self.vocabulary.adding(variables) if variables else self.vocabulary)

    def expander(self, *, closed: bool, kept: Collection[str] = ()) -> Expander:
        cited = {name: entry.cites for name, entry in self.abbreviations.items()}
        scope = replace(self.scope, domain={TIME.name: NON_NEGATIVE, **self.domain})
        return Expander(scope, closed=closed, cited=cited, kept=kept)

    def respell(self, term: Term, *variables: str) -> Term:
        return respell(term, [*self.components, *self.declared, *variables], self.functions)

    def key(self, name: str) -> str:
        """The domain's key for a symbol or a function, in the spelling that was declared."""
        return self.respell(symbol(name.removesuffix("()"))).name + "()" * name.endswith("()")

    def where(self, ranges: Domain) -> Names:
        """These names with more ranges, which take the place of any declared before."""
        written = {self.key(name): over for name, over in ranges.items()}
        spellings(written)
        if taken := [name for name in written if name in self.abbreviations or name in self.models]:
            raise InputError(f"{taken[0]} is an abbreviation or a model, and so cannot be given a range")
        names = replace(self, domain={**self.domain, **written})
        resolved = {}
        for name, over in written.items():
            with located(f"the range of {name}"):
                resolved[name] = names._resolved(over)
        restricted({**self.domain, **resolved}, resolved)
        return replace(self, domain={**self.domain, **resolved})

    def _resolved(self, over: Range) -> Range:
        lower, upper = (self.expander(closed=False).expand(self.respell(end)).formula for end in over[:2])
        for end in (lower, upper):
            check_value(end)
            self._ranges_of(end)
        resolved = over._replace(lower=lower, upper=upper)
        if is_empty(resolved):
            raise InputError(f"{over} is empty", mend="Any claim would hold on it. Put the lower end first.")
        return resolved

    def domain_of(self, expansion: Expansion, stated: Container[str] = ()) -> dict[str, Range]:
        """The domain that a formula needs. `stated` names the ranges that were given for it alone.

        A component's state is 0 or 1, even where its name is also declared to stand for its probability.
        """
        states = structure_operands(expansion.formula)
        states |= (expansion.brought_in & self.components).difference(self.domain)
        for name in sorted(states):
            over = self.domain.get(name, BOOLEAN)
            if over != BOOLEAN and (name in stated or name not in self.components):
                raise InputError(
                    f"{name} is an operand of a structure, and so is 0 or 1, but its range is {over}",
                    mend="Join statements with and, or, not. For a probability, write reliability(S, p).",
                )
        names = replace(self, domain={**self.domain, **dict.fromkeys(sorted(states), BOOLEAN)})
        domain = names._ranges_of(expansion.formula, is_timed=TIME.name in expansion.brought_in)
        calls = (definition.call for definition in expansion.definitions)
        check_legible([*names_in(expansion.formula, *calls), *(key.removesuffix("()") for key in domain)])
        return domain

    def _ranges_of(self, formula: Term, *, is_timed: bool = False) -> dict[str, Range]:
        domain = dict(self.domain)
        needed = mentioned(formula)
        ends = mentioned(*(end for over in restricted(domain, needed).values() for end in over[:2]))
        for name in (*needed, *ends):
            if name not in domain and not name.endswith("()"):
                domain[name] = self._default_range(name, is_timed)
        return restricted(domain, needed)

    def _default_range(self, name: str, is_timed: bool) -> Range:
        if name == TIME.name and (is_timed or not self.is_open):
            return NON_NEGATIVE
        if self.is_unknown_probability(name):
            return PROBABILITY
        if self.is_open:
            return Range()
        raise self.undeclared(name)

    def known_range(self, name: str) -> Range:
        """The range that a value given for this symbol must lie in."""
        if name in self.domain:
            return self.domain[name]
        if name == TIME.name and self.models:
            return NON_NEGATIVE
        return PROBABILITY if self.is_unknown_probability(name) else Range()

    def is_unknown_probability(self, name: str) -> bool:
        """A component with no data has the reliability p_NAME or, in a fault tree, the chance q_NAME."""
        return name[:2] in ("p_", "q_") and name[2:] in self.components

    def check_declared(self, term: Term, variables: Iterable[str] = ()) -> None:
        for name in sorted(free_names(term).difference(self.domain, variables)):
            if not self.is_open and not self.is_unknown_probability(name):
                raise self.undeclared(name)

    def undeclared(self, name: str) -> InputError:
        guess = did_you_mean(name, self.declared)
        mend = guess if guess.startswith("Did") else ""
        if name in self.components:
            mend = f"{name} is a component: as a number it needs a range of its own."
        elif meant := surely_meant(name, self.vocabulary.symbols | self.vocabulary.abbreviations):
            mend = f"Write {meant}. {mend}" if len(set(name)) == 1 else f"Write {meant}."
        if name == "E" or (name == "e" and name in self.components):
            mend += " For the exponential, write exp(x)."
        example = (
            f'To declare it, write {name if name.isascii() else repr(name)} = "[0, oo)" under [symbols].'
        )
        return InputError(f"the symbol {name} is not declared", mend=f"{mend} {example}".strip())


def _symbols_of(system: System) -> Iterator[str]:
    for part in system.components.values():
        lives = (life.survival for life in (part.life, part.false_life) if life)
        for formula in filter(None, (part.unreliability, part.exposure, *lives)):
            yield from free_names(formula)
