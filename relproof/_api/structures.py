"""Systems in Python."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral
from os import PathLike
from typing import Any, Literal, overload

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
from relproof._api.arguments import check_path, check_type
from relproof._api.components import Data, DataByComponent, with_data
from relproof._api.conversion import Formula, as_dict, as_list, to_probability, to_structure, to_term
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.sets_and_edges import Node, Sets, any_whole_set, ends_of, members_of
from relproof._api.symbols import (
    BySymbol,
    Symbols,
    check_size,
    in_own_symbols,
    key_name,
    own_symbol,
    symbols_in,
)
from relproof._readers.models import read_models
from symbolic.diagrams.family import Family
from symbolic.errors import InputError, LimitError, did_you_mean
from symbolic.language.terms import Term, symbol
from symbolic.sympy_terms.structures import to_boolean

MAX_LISTED = 1_000_000


@exclusive
class System:
    """A structure over independent components. It never changes, and gives its results as SymPy objects.

    Give `works` or `fails`, as text or in SymPy. `components` and `defaults` take the keys of a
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
        components: DataByComponent | None = None,
        defaults: Data | None = None,
        name: str = "S",
    ) -> None:
        check_type("name", name, str)
        if works is not None and fails is None:
            model = building.system_from_works(name, to_structure(works))
        elif fails is not None and works is None:
            model = building.system_from_fails(name, to_structure(fails))
        else:
            raise InputError("a system needs either works or fails, and not both")
        if trips is not None:
            model = building.with_trips(model, to_structure(trips))
        self._states = symbols_in(works, fails, trips)  # the components' own symbols
        self._symbols = symbols_in(components, defaults)  # those of their data
        self._model = with_data(model, components, defaults, self._symbols)

    @classmethod
    def _of(cls, model: models.System, states: Symbols) -> System:
        system = cls.__new__(cls)
        system._model, system._states, system._symbols = model, states, {}
        return system

    @classmethod
    def from_cut_sets(
        cls,
        cut_sets: Sets,
        *,
        false_cut_sets: Sets | None = None,
        components: DataByComponent | None = None,
        defaults: Data | None = None,
        name: str = "S",
    ) -> System:
        """A system that fails when all of a cut set fail, and trips when all of a false cut set trip."""
        hidden = members_of(cut_sets)
        false = [] if false_cut_sets is None else members_of(false_cut_sets)
        model = building.system_from_fails(name, any_whole_set(hidden))
        if false_cut_sets is not None:
            # A component that only trips falsely is irrelevant to the failure, but is still a component.
            only_false = building.system_from_fails(name, any_whole_set(false)).components
            model = model._replace(components={**model.components, **only_false})
            model = building.with_trips(model, any_whole_set(false))
        return cls._of(model, symbols_in(hidden, false)).with_data(components, defaults)

    @classmethod
    def from_path_sets(
        cls,
        path_sets: Sets,
        *,
        components: DataByComponent | None = None,
        defaults: Data | None = None,
        name: str = "S",
    ) -> System:
        """A system that works while all of a path set work."""
        paths = members_of(path_sets)
        model = building.system_from_works(name, any_whole_set(paths))
        return cls._of(model, symbols_in(paths)).with_data(components, defaults)

    @classmethod
    def from_network(
        cls,
        edges: Mapping[Any, tuple[Node, Node]],
        terminals: Iterable[Node] | Literal["all"],
        *,
        links: Iterable[tuple[Node, Node]] = (),
        failing_nodes: Iterable[Node] | Literal["all"] = (),
        components: DataByComponent | None = None,
        defaults: Data | None = None,
        name: str = "S",
    ) -> System:
        """A system that works while its terminals are connected. `links` are edges that cannot fail."""
        named = {key_name(key): ends_of(edge) for key, edge in as_dict(edges, "edges").items()}
        perfect = tuple(map(ends_of, as_list(links, "links")))
        every_node = tuple(dict.fromkeys(node for ends in (*named.values(), *perfect) for node in ends))
        chosen, failing = (
            every_node if nodes == "all" else tuple(map(key_name, as_list(nodes, "the nodes")))
            for nodes in (terminals, failing_nodes)
        )
        model = building.system_from_network(name, models.Network(named, chosen, perfect, failing))
        return cls._of(model, symbols_in(list(edges), edges)).with_data(components, defaults)

    @classmethod
    def from_file(
        cls, *paths: str | PathLike[str], top: str | None = None, symbolic: Iterable[str] = ()
    ) -> System:
        """An Open-PSA or Galileo fault tree. `symbolic` names the parameters to keep as symbols."""
        for path in paths:
            check_path("each file", path)
        kept = list(map(key_name, as_list(symbolic, "symbolic")))
        return cls._of(building.only_top(read_models(paths, top, kept)), {})

    def with_data(self, components: DataByComponent | None = None, defaults: Data | None = None) -> System:
        """A copy with new data for some components. `defaults` serve where a component has none."""
        symbols = self._symbols | symbols_in(components, defaults)
        system = self._of(with_data(self._model, components, defaults, symbols), self._states)
        system._symbols = symbols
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
        return self._boolean(dual(self._model.fails))

    @property
    def fails(self) -> sympy.Basic:
        """When it is failed, over symbols that are true where their components are failed."""
        return self._boolean(self._model.fails)

    @property
    def trips(self) -> sympy.Basic:
        """When it trips falsely, over symbols that are true where their components do."""
        return self._boolean(self._model.trips or dual(self._model.fails))

    def structure_function(self) -> sympy.Expr:
        """`works` as a polynomial in symbols that are 1 or 0. Of reliabilities, it gives the system's."""
        chances = {name: 1 - symbol(name) for name in self._model.components}
        return in_own_symbols(outcome(self._model, chances).working, self._states)

    def failure_expression(self) -> sympy.Basic:
        """`fails` in series-parallel form: the minimal cut sets in series, each one's members in parallel."""
        if not self.is_monotone:
            raise InputError(
                f"{self.name} is not monotone, so its cut sets do not say when it fails", mend="Use fails."
            )
        return self._boolean(any_whole_set(self.cut_sets()))

    @property
    def is_monotone(self) -> bool:
        return coherence.is_monotone(self._model)

    @property
    def is_coherent(self) -> bool:
        return coherence.is_coherent(self._model)

    @property
    def irrelevant_components(self) -> tuple[str, ...]:
        return tuple(coherence.irrelevant_components(self._model))

    @overload
    def cut_sets(self, limit: int | None = None) -> list[frozenset[str]]: ...
    @overload
    def cut_sets(self, limit: int | None = None, *, as_sympy: Literal[True]) -> sympy.FiniteSet: ...
    def cut_sets(self, limit: int | None = None, *, as_sympy: bool = False) -> Any:
        """The minimal hidden cut sets, smallest first, or as a FiniteSet of FiniteSets of symbols."""
        return self._listed(cut_sets.cut_sets(self._model), limit, as_sympy)

    @overload
    def false_cut_sets(self, limit: int | None = None) -> list[frozenset[str]]: ...
    @overload
    def false_cut_sets(self, limit: int | None = None, *, as_sympy: Literal[True]) -> sympy.FiniteSet: ...
    def false_cut_sets(self, limit: int | None = None, *, as_sympy: bool = False) -> Any:
        return self._listed(cut_sets.false_cut_sets(self._model), limit, as_sympy)

    @overload
    def path_sets(self, limit: int | None = None) -> list[frozenset[str]]: ...
    @overload
    def path_sets(self, limit: int | None = None, *, as_sympy: Literal[True]) -> sympy.FiniteSet: ...
    def path_sets(self, limit: int | None = None, *, as_sympy: bool = False) -> Any:
        return self._listed(cut_sets.path_sets(self._model), limit, as_sympy)

    def cut_set_counts(self) -> dict[int, int]:
        """The number of minimal cut sets of each order, however many they are."""
        return cut_sets.cut_sets(self._model).count_by_size()

    def orthogonal_dnf(self) -> Iterator[sympy.Basic]:
        """Implicants of `works` that exclude each other, one at a time."""
        implicants = iter(orthogonal.implicants(self._model))

        @exclusive
        def following() -> sympy.Basic | None:
            implicant = next(implicants, None)
            return None if implicant is None else self._boolean(implicant)

        return iter(following, None)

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
        return self._out(
            polynomial_term(signatures.reliability_polynomial(self._model), to_probability(p, self._symbols)),
            p,
        )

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
        return self._out(life.mttf(self._arguments(rate=rate).at_rate(self._model), {}), rate)

    def density(self, rate: Formula | None = None, *, t: Formula | None = None) -> sympy.Expr:
        given = self._arguments(rate=rate, t=t)
        return self._out(given.at_time(life.density(given.at_rate(self._model), {})), rate, t)

    def hazard(self, rate: Formula | None = None, *, t: Formula | None = None) -> sympy.Expr:
        given = self._arguments(rate=rate, t=t)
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
        check_type("measure", measure, str)
        if measure not in MEASURES:
            raise InputError(
                f"there is no importance measure named {measure}", mend=did_you_mean(measure, MEASURES)
            )
        values = all_importances(self._model, measure, self._chances(p, q, rate, t))
        return BySymbol(
            {name: self._out(value, p, q, rate, t) for name, value in values.items()}, self._states
        )

    # Showing it

    def describe(self, *parts: str, t: Formula | None = None, digits: int = 15) -> Display:
        """Tables and formulas to read: the named parts, or else all that are cheap for its size."""
        check_type("digits", digits, Integral)
        if unknown := [part for part in parts if part not in PARTS]:
            raise InputError(f"there is no part named {unknown[0]}", mend=did_you_mean(unknown[0], PARTS))
        return Display(describe(self._model, digits, parts or None, self._arguments(t=t).t))

    def __repr__(self) -> str:
        return f"<System {self.name}: {len(self.components):,} components>"

    def _repr_html_(self) -> str:
        return self.describe()._repr_html_()

    def _chances(
        self, p: Formula | None, q: Formula | None, rate: Formula | None, t: Formula | None
    ) -> dict[str, Term]:
        return self._arguments(p=p, q=q, rate=rate, t=t).chances(self._model)

    def _out(self, formula: Term, *given: object) -> sympy.Expr:
        return in_own_symbols(formula, self._symbols | symbols_in(*given))

    def _boolean(self, structure: Term) -> sympy.Basic:
        check_size(structure)
        states = {name: own for name, own in self._states.items() if own.is_zero is None}
        if states != self._states:
            warnings.warn(
                "SymPy takes a positive or nonzero symbol for True, so a plain symbol stands in its place.",
                stacklevel=3,
            )
        return to_boolean(structure, lambda name: own_symbol(name, states))

    def _listed(self, family: Family, limit: int | None, as_sympy: bool) -> Any:
        if limit is not None:
            check_type("limit", limit, Integral)
            if limit < 0:
                raise InputError(f"the limit cannot be negative, but it is {limit}")
        elif family.count() > MAX_LISTED:
            raise LimitError(
                f"there are {family.count():,} such sets", mend="Pass a limit to get the smallest."
            )
        sets = cut_sets.smallest_first(family, self._model, limit)
        if not as_sympy:
            return list(map(frozenset, sets))
        return sympy.FiniteSet(
            *(sympy.FiniteSet(*(own_symbol(x, self._states) for x in each)) for each in sets)
        )

    def _arguments(self, **given: Formula | None) -> Arguments:
        terms = {}
        for name, value in given.items():
            if value is not None:
                convert = to_probability if name in ("p", "q") else to_term
                terms[name] = convert(value, self._symbols, self._model.components)
        return Arguments(**terms)
