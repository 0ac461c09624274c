"""The immutable model of a system: its structure and its components' data."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from derivations.lifetimes.lifetime import TIME as TIME
from derivations.lifetimes.lifetime import Lifetime
from derivations.requirements import Requirement
from symbolic.language.terms import Term, symbol


class Notation(NamedTuple):
    """How the source of a component's data would give it a life, so that advice is in its own words."""

    for_a_life: str
    for_a_distribution: str  # where its probability varies with the time
    # If the source cannot say that a probability in the time is a distribution function, that is found out.
    can_name_distributions: bool = True


LANGUAGE = Notation("Give it a rate or a life", 'If it is never repaired, write life = "cdf(...)".')


class Component(NamedTuple):
    """It has a lifetime, or a probability of being failed (which may vary with `TIME`), or no data."""

    name: str
    unreliability: Term | None = None
    life: Lifetime | None = None
    false_life: Lifetime | None = None
    label: str = ""
    type: str = ""  # components of one type are exchangeable in the survival signature
    exposure: Term | None = None  # the probability that a hit lands on it
    place: str = ""
    requirements: tuple[Requirement, ...] = ()  # on the symbols in its failure data, beyond its life's own
    notation: Notation = LANGUAGE


class Network(NamedTuple):
    """A graph that works while its terminals are connected."""

    edges: Mapping[str, tuple[str, str]]
    terminals: tuple[str, ...]
    links: tuple[tuple[str, str], ...] = ()  # edges that cannot fail
    failing_nodes: tuple[str, ...] = ()


class System(NamedTuple):
    """A structure over named components.

    `fails` and `trips` are built from symbols, `true`, `false`, `&`, `|`, `~`, `xor`, `atleast(k, ...)` and
    `if(a, b, c)`. In `fails` a symbol says that its component has failed; in `trips`, that it has tripped
    falsely. Both may be far too deep for recursion: walk them with `postorder`.
    """

    name: str
    fails: Term
    components: Mapping[str, Component]
    trips: Term | None = None  # None stands for the default, the dual of `fails`
    network: Network | None = None  # where `fails` came from one; `components` is then in a good order
    gates: Mapping[Term, str] = MappingProxyType({})  # the names that a fault tree gave to parts of `fails`
    gate_labels: Mapping[str, str] = MappingProxyType({})
    is_fault_tree: bool = False  # written as `fails`, and so drawn as a tree and not as blocks
    label: str = ""
    choices: tuple[str, ...] = ()  # what a reader chose on the user's behalf, such as a deviate's mean
    place: str = ""

    def placeholder(self, name: str) -> Term:
        """Of a component with no data: its reliability or, in a fault tree, its unreliability."""
        return symbol(f"{'q' if self.is_fault_tree else 'p'}_{name}")

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of its results must be told: its `choices`, and what is odd about its lives."""
        lives = (life for part in self.components.values() for life in (part.life, part.false_life) if life)
        early = (
            f"A life in {self.name} has the probability {life.mass_below_zero} below t = 0. "
            "That counts as a failure at the start: the law is not truncated."
            for life in lives
            if life.mass_below_zero
        )
        return (*self.choices, *dict.fromkeys(early))
