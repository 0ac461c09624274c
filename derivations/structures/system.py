"""The immutable model of a system: its structure and its components' data."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from symbolic.language.terms import Term, symbol

TIME = symbol("t")


class Lifetime(NamedTuple):
    """The law of a time to failure. `survival` is P(life > t), a formula in `TIME` for t >= 0."""

    law: str  # "exponential" (rate), "weibull" (shape, scale), "erlang", "lognormal" or "written"
    parameters: Mapping[str, Term]
    survival: Term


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
    notes: tuple[str, ...] = ()  # what a reader chose on the user's behalf, such as a deviate's mean
    place: str = ""
