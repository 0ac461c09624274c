"""Model quantities: the functions that reliability theory adds to the language."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from symbolic.errors import InputError, did_you_mean
from symbolic.language.domains import Domain
from symbolic.language.terms import Term

Model = TypeVar("Model")

# The facts behind a probability that is multiplied over independent parts and added over cases.
PRODUCT_RULES = ("independence", "total-probability")


@dataclass(frozen=True)
class Scope:
    """What the names in a formula can refer to."""

    models: Mapping[str, object] = field(default_factory=dict)
    domain: Domain = field(default_factory=dict)
    abbreviations: Mapping[str, tuple[tuple[str, ...], Term]] = field(default_factory=dict)

    def model(self, name: Term, kind: type[Model]) -> Model:
        """The model that an argument names."""
        found = self.models.get(name.name) if name.is_symbol else None
        if isinstance(found, kind):
            return found
        known = [other for other, model in self.models.items() if isinstance(model, kind)]
        raise InputError(
            f"there is no {kind.__name__.lower()} named {name}", mend=did_you_mean(str(name), known)
        )


@dataclass(frozen=True)
class Derived:
    """A quantity's value.

    `formula` is what the prover gets. It stays as close to the definition as it can (an integral, a sum
    over outcomes), so that the checker re-derives the rest, and it holds wherever it is defined.
    `closed_form` gives the same value as a person would write it, where that differs.
    """

    formula: Term
    facts: tuple[str, ...] = ()  # keys of `derivations.facts.FACTS`
    closed_form: Callable[[], Term] | None = None
    is_estimate: bool = False


@dataclass(frozen=True)
class Quantity:
    """`derive(scope, *arguments)` gets the arguments as terms, with the quantities inside them expanded."""

    name: str
    signatures: tuple[str, ...]  # such as ("S", "S, p")
    meaning: str
    derive: Callable[..., Derived]


def named_arguments(
    arguments: Iterable[Term], names: Sequence[str], positions: Iterable[str] | None = None
) -> dict[str, Term]:
    """Each argument is `name=value`, or takes its name from its position: by default, in `names`."""
    given: dict[str, Term] = {}
    for position, argument in zip(positions or names, arguments, strict=False):
        name, value = (
            (argument.args[0].name, argument.args[1]) if argument.op == "=" else (position, argument)
        )
        if name not in names:
            raise InputError(f"there is no argument named {name}", mend=did_you_mean(name, names))
        if name in given:
            raise InputError(f"{name} is given twice", mend="Name the time, as in t=100." * ("t" in names))
        given[name] = value
    return given
