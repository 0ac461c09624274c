"""Systems in Python."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from typing import Literal

import sympy

from derivations.structures import system as models
from derivations.structures.description.describe import PARTS, describe
from derivations.structures.importance.closed_forms import all_importances
from derivations.structures.importance.measures import MEASURES
from derivations.structures.logic import building, coherence, cut_sets, orthogonal
from derivations.structures.logic.formulas import dual
from derivations.structures.probability import life, signatures
from derivations.structures.probability.arguments import Arguments
from derivations.structures.probability.closed_forms import outcome, polynomial_term
from relproof._api.components import Data, in_own_symbols, symbols_in, with_data
from relproof._api.conversion import Formula, to_term
from relproof._api.display import Display
from relproof._readers.models import read_models
from symbolic.diagrams.family import Family
from symbolic.errors import InputError, LimitError, did_you_mean
from symbolic.language.terms import Term

MAX_LISTED = 1_000_000

Node = str | int


class System:
    """A structure over independent components. It never changes, and gives its results as SymPy objects.

    Give `works` or `fails`, as text or as a SymPy Boolean. `components` and `defaults` take the keys of a
    study file: reliability, unreliability, rate, life, false_rate, false_life, exposure, type and label.

    Where a method takes them, `p`, `q` or `rate` is every component's reliability, unreliability or
    failure rate, in place of its own data, and `t` is the time.
    """

    def __init__(
        self,
        works: Formula | None = None,
        *,
        fails: Formula | None = None,
        trips: Formula | None = None,
        components: Mapping[str, Data] | None = None,
        defaults: Data | None = None,
        name: str = "S",
    ) -> None:
        if works is not None and fails is None:
            model = building.system_from_works(name, to_term(works))
        elif fails is not None and works is None:
            model = building.system_from_fails(name, to_term(fails))
        else:
            raise InputError("a system needs either works or fails, and not both")
        if trips is not None:
            model = building.with_trips(model, to_term(trips))
        self._model = with_data(model, components or {}, defaults or {})
        self._symbols = symbols_in(components, defaults)

    @classmethod
    def _of(cls, model: models.System) -> System:
        system = cls.__new__(cls)
        system._model, system._symbols = model, set()
        return system

    @classmethod
    def from_network(
        cls,
        edges: Mapping[str, tuple[Node, Node]],
        terminals: Iterable[Node] | Literal["all"],
        *,
        links: Iterable[tuple[Node, Node]] = (),
        failing_nodes: Iterable[Node] | Literal["all"] = (),
        components: Mapping[str, Data] | None = None,
        defaults: Data | None = None,
        name: str = "S",
    ) -> System:
        """A system that works while its terminals are connected. `links` are edges that cannot fail."""
        named = {str(key): _ends(edge) for key, edge in edges.items()}
        perfect = tuple(map(_ends, links))
        every_node = tuple(dict.fromkeys(node for ends in (*named.values(), *perfect) for node in ends))
        chosen, failing = (
            every_node if nodes == "all" else (nodes,) if isinstance(nodes, str) else tuple(map(str, nodes))
            for nodes in (terminals, failing_nodes)
        )
        model = building.system_from_network(name, models.Network(named, chosen, perfect, failing))
        return cls._of(model).with_data(components, defaults)

    @classmethod
    def from_file(
        cls, *paths: str | PathLike[str], top: str | None = None, symbolic: Iterable[str] = ()
    ) -> System:
        """An Open-PSA or Galileo fault tree. `symbolic` names the parameters to keep as symbols."""
        kept = [symbolic] if isinstance(symbolic, str) else list(symbolic)
        return cls._of(building.only_top(read_models(paths, top, kept)))

    def with_data(self, components: Mapping[str, Data] | None = None, defaults: Data | None = None) -> System:
        """A copy with new data for some components. `defaults` serve where a component has none."""
        system = self._of(with_data(self._model, components or {}, defaults or {}))
        system._symbols = self._symbols | symbols_in(components, defaults)
        return system

    # What it is

    @property
    def name(self) -> str:
        return self._model.name

    @property
    def components(self) -> tuple[str, ...]:
        return tuple(self._model.components)

    @property
    def works(self) -> sympy.Basic:
        """The structure function, over symbols that are true where their components work."""
        return self._out(dual(self._model.fails))

    @property
    def is_monotone(self) -> bool:
        return coherence.is_monotone(self._model)

    @property
    def is_coherent(self) -> bool:
        return coherence.is_coherent(self._model)

    @property
    def irrelevant_components(self) -> tuple[str, ...]:
        return tuple(coherence.irrelevant_components(self._model))

    def cut_sets(self, limit: int | None = None) -> list[frozenset[str]]:
        """The minimal hidden cut sets, smallest first."""
        return self._listed(cut_sets.cut_sets(self._model), limit)

    def false_cut_sets(self, limit: int | None = None) -> list[frozenset[str]]:
        return self._listed(cut_sets.false_cut_sets(self._model), limit)

    def path_sets(self, limit: int | None = None) -> list[frozenset[str]]:
        return self._listed(cut_sets.path_sets(self._model), limit)

    def cut_set_counts(self) -> dict[int, int]:
        """The number of minimal cut sets of each order, however many they are."""
        return cut_sets.cut_sets(self._model).count_by_size()

    def orthogonal_dnf(self) -> Iterator[sympy.Basic]:
        """Implicants of `works` that exclude each other, one at a time."""
        return map(self._out, orthogonal.implicants(self._model))

    # How likely it is to work

    def reliability(
        self,
        p: Formula | None = None,
        *,
        q: Formula | None = None,
        rate: Formula | None = None,
        t: Formula | None = None,
    ) -> sympy.Expr:
        return self._out(outcome(self._model, self._chances(p, q, rate, t)).working, p, q, rate, t)

    def unreliability(
        self,
        *,
        p: Formula | None = None,
        q: Formula | None = None,
        rate: Formula | None = None,
        t: Formula | None = None,
    ) -> sympy.Expr:
        return self._out(outcome(self._model, self._chances(p, q, rate, t)).failed, p, q, rate, t)

    def polynomial(self, p: Formula = "p") -> sympy.Expr:
        """The reliability polynomial, multiplied out."""
        return self._out(polynomial_term(signatures.reliability_polynomial(self._model), to_term(p)), p)

    def signature(self) -> tuple[sympy.Rational, ...]:
        return tuple(map(sympy.Rational, signatures.signature(self._model)))

    @property
    def types(self) -> dict[str, list[str]]:
        """The components by type, in the order that `survival_signature` uses."""
        return signatures.component_types(self._model)

    def survival_signature(self) -> dict[tuple[int, ...], sympy.Rational]:
        """The probability that it works, by the number of working components of each type."""
        table = signatures.survival_signature(self._model)
        return {working: sympy.Rational(value) for working, value in table.chances.items()}

    def mttf(self, rate: Formula | None = None) -> sympy.Expr:
        """The mean time to failure: a closed form, or else an integral that `relproof.evaluate` takes."""
        return self._out(life.mttf(_arguments(rate=rate).at_rate(self._model), {}), rate)

    def density(self, rate: Formula | None = None, *, t: Formula | None = None) -> sympy.Expr:
        given = _arguments(rate=rate, t=t)
        return self._out(given.at_time(life.density(given.at_rate(self._model), {})), rate, t)

    def hazard(self, rate: Formula | None = None, *, t: Formula | None = None) -> sympy.Expr:
        given = _arguments(rate=rate, t=t)
        return self._out(given.at_time(life.hazard(given.at_rate(self._model), {})), rate, t)

    def importance(
        self,
        measure: str = "birnbaum",
        *,
        p: Formula | None = None,
        q: Formula | None = None,
        rate: Formula | None = None,
        t: Formula | None = None,
    ) -> dict[str, sympy.Expr]:
        """Each component's birnbaum, structural, criticality, diagnostic, fussell_vesely,
        risk_achievement_worth or risk_reduction_worth."""
        if measure not in MEASURES:
            raise InputError(
                f"there is no importance measure named {measure}", mend=did_you_mean(measure, MEASURES)
            )
        values = all_importances(self._model, measure, self._chances(p, q, rate, t))
        return {name: self._out(value, p, q, rate, t) for name, value in values.items()}

    # Showing it

    def describe(self, *parts: str, t: Formula | None = None, digits: int = 15) -> Display:
        """Tables and formulas to read: the named parts, or else all that are cheap for its size."""
        if unknown := [part for part in parts if part not in PARTS]:
            raise InputError(f"there is no part named {unknown[0]}", mend=did_you_mean(unknown[0], PARTS))
        return Display(describe(self._model, digits, parts or None, _arguments(t=t).t))

    def __repr__(self) -> str:
        return f"<System {self.name}: {len(self.components):,} components>"

    def _repr_html_(self) -> str:
        return self.describe()._repr_html_()

    def _chances(
        self, p: Formula | None, q: Formula | None, rate: Formula | None, t: Formula | None
    ) -> dict[str, Term]:
        return _arguments(p=p, q=q, rate=rate, t=t).chances(self._model)

    def _out(self, formula: Term, *given: object) -> sympy.Expr:
        return in_own_symbols(formula, self._symbols | symbols_in(*given))

    def _listed(self, family: Family, limit: int | None) -> list[frozenset[str]]:
        if limit is not None and limit < 0:
            raise InputError(f"the limit cannot be negative, but it is {limit}")
        if limit is None and family.count() > MAX_LISTED:
            raise LimitError(
                f"there are {family.count():,} such sets", mend="Pass a limit to get the smallest."
            )
        return list(map(frozenset, cut_sets.smallest_first(family, self._model, limit)))


def _arguments(**given: Formula | None) -> Arguments:
    return Arguments(**{name: to_term(value) for name, value in given.items() if value is not None})


def _ends(edge: Iterable[Node]) -> tuple[str, str]:
    if isinstance(edge, str) or len(ends := tuple(map(str, edge))) != 2:
        raise InputError(f"an edge joins two nodes, so it cannot be {edge!r}")
    return ends[0], ends[1]
