"""What a quantity is given besides its system: a time, one value for all components, a name or an index."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import repeat
from typing import NamedTuple

from derivations.quantities import named_arguments
from derivations.requirements import checked
from derivations.structures.logic.building import component
from derivations.structures.probability.closed_forms import complement, failure_chances
from derivations.structures.probability.life import with_rate
from derivations.structures.system import TIME, System
from derivations.validation import require_non_negative, require_probability
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_form, exact_value
from symbolic.language.terms import TRUE, ZERO, Term, add, apply, free_names, join, number, substitute


class Arguments(NamedTuple):
    """`p`, `q` and `rate` take the place of every component's own data."""

    p: Term | None = None
    q: Term | None = None
    rate: Term | None = None
    t: Term | None = None

    @classmethod
    def read(
        cls, arguments: Sequence[Term], unnamed: str, allowed: Sequence[str] = ("p", "q", "rate", "t")
    ) -> Arguments:
        """From a call's last arguments, of which one may be `unnamed` and the others are `name=value`."""
        return cls(**named_arguments(arguments, allowed, repeat(unnamed)))

    def at_rate(self, system: System) -> System:
        if self.rate is None:
            return system
        require_non_negative(self.rate, "a failure rate")
        return with_rate(system, self.rate)

    def at_time(self, formula: Term) -> Term:
        if self.t is None:
            return formula
        require_non_negative(self.t, "a time")
        return substitute(formula, {TIME.name: self.t})

    def chances(self, system: System) -> dict[str, Term]:
        """Each component's probability of being failed."""
        if sum(value is not None for value in (self.p, self.q, self.rate)) > 1:
            raise InputError("p, q and rate exclude each other", mend="Keep one.")
        chances = failure_chances(self.at_rate(system))
        if (common := self.p or self.q) is not None:
            require_probability(common)
            chances = dict.fromkeys(chances, common if self.q else complement(common))
        at_time = {chance: exact_form(self.at_time(chance)) for chance in set(chances.values())}
        if self.t is not None:
            for part in system.components.values() if self.rate is None and common is None else ():
                checked(requirement.at({TIME.name: self.t}) for requirement in part.requirements)
            for chance in at_time.values():
                require_probability(chance)
        return {name: at_time[chance] for name, chance in chances.items()}


def component_name(system: System, argument: Term) -> str:
    """A number names the component that is spelt like it, as a network's nodes may be."""
    return component(system, argument.name or str(argument)).name


def lookup(table: Mapping[tuple[int, ...], Fraction], indices: Sequence[Term]) -> Term:
    """A table's entry. With a symbol among the indices it is a sum of cases, and 0 outside the table."""
    if any(map(free_names, indices)):
        cases = (
            (
                join("and", (apply("==", index, at) for index, at in zip(indices, row, strict=True)), TRUE),
                value,
            )
            for row, value in table.items()
        )
        return add(*(apply("if", condition, value, ZERO) for condition, value in cases if value))
    wanted = tuple(map(exact_value, indices))
    for row, value in table.items():
        if row == wanted:
            return number(value)
    ranges = ", ".join(f"{min(column)} to {max(column)}" for column in zip(*table, strict=True))
    raise InputError(
        f"there is no entry at {', '.join(map(str, indices))}", mend=f"Give whole numbers: {ranges}."
    )
