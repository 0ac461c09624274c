import random
from fractions import Fraction
from itertools import combinations

import pytest

from derivations.structures.logic import networks
from derivations.structures.logic.building import (
    system_from_fails,
    system_from_network,
    system_from_works,
    with_components,
)
from derivations.structures.logic.coherence import is_coherent
from derivations.structures.logic.cut_sets import path_sets
from derivations.structures.probability import signatures
from derivations.structures.probability.closed_forms import reliability
from derivations.structures.system import Component, Network
from symbolic.errors import InputError, LimitError
from symbolic.language.parser import parse
from symbolic.language.terms import number
from tests.derivations.enumeration import random_chances, random_network, subsets


def grid(rows, columns, terminals=None):
    nodes = {(i, j): f"{i},{j}" for i in range(rows) for j in range(columns)}
    pairs = [(nodes[i, j], nodes[to]) for i, j in nodes for to in ((i + 1, j), (i, j + 1)) if to in nodes]
    edges = {f"e{index}": pair for index, pair in enumerate(pairs)}
    return system_from_network("grid", Network(edges, terminals or tuple(nodes.values())))


@pytest.mark.parametrize("seed", range(60))
def test_networks_against_search(seed):
    sample = random_network(random.Random(seed))
    failed = random_chances(seed, sample.names)
    values = {name: number(1 - chance) for name, chance in failed.items()}
    assert set(sample.names) == {*sample.system.network.edges, *sample.system.network.failing_nodes}
    assert reliability(sample.system, values).value == sample.chance(sample.working, failed)


def test_published_all_terminal_grid():
    system = grid(2, 3)
    assert reliability(system, dict.fromkeys(system.components, parse("1/2"))).value == Fraction(23, 128)


def test_a_grid_has_as_many_least_working_states_as_spanning_trees():
    # The matrix-tree theorem gives 557,568,000 for the 5 x 5 grid, whose trees have 24 of its 40 edges.
    assert signatures.working_counts(grid(5, 5))[16:18] == [557_568_000, 0]


def test_the_paths_across_a_grid_are_its_self_avoiding_walks():
    assert path_sets(grid(5, 5, ("0,0", "4,4"))).count() == 8512


def test_published_survival_signature():
    links = tuple((a, b) for a, b in ("s1", "12", "13", "24", "34", "25", "36", "45", "46", "5t", "6t"))
    system = system_from_network("S", Network({}, ("s", "t"), links, tuple("123456")))
    system = with_components(system, [Component(n, type="A" if n in "125" else "B") for n in "123456"])
    table = signatures.survival_signature(system)
    assert list(table.types) == ["A", "B"]
    found = [str(table.chances[row]) for row in ((1, 2), (1, 3), (2, 2), (2, 3))]
    assert found == ["1/9", "1/3", "4/9", "2/3"]


def antichains(sets, chosen=()):
    yield chosen
    for index, first in enumerate(sets):
        rest = [other for other in sets[index + 1 :] if not (first <= other or other <= first)]
        yield from antichains(rest, (*chosen, first))


@pytest.mark.parametrize(("size", "published"), [(3, 5), (4, 20), (5, 180)])
def test_published_numbers_of_coherent_systems(size, published):
    names = "abcde"[:size]
    swaps = [str.maketrans(x + y, y + x) for x, y in combinations(names, 2)]
    unseen = {frozenset(paths) for paths in antichains(subsets(names)[1:]) if paths}
    coherent = 0
    while unseen:
        alike = [unseen.pop()]
        for paths in alike:
            found = {
                frozenset(frozenset(n.translate(swap) for n in path) for path in paths) for swap in swaps
            }
            alike += found & unseen
            unseen -= found
        works = " | ".join([*(" & ".join(sorted(path)) for path in alike[0]), " & ".join(names)])
        coherent += is_coherent(system_from_works("S", parse(works)))
    assert coherent == published


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("a + b", "not a component or a structure"),
        ("a & 1", "1 is not a component"),
        ("atleast(4, a, b, c)", "from 0 to its 3 inputs"),
        ("atleast(a, b, c)", "whole number"),
        ("paralel(a, b)", "Did you mean 'parallel'"),
    ],
)
def test_what_is_no_structure_is_refused(formula, cause):
    with pytest.raises(InputError, match=cause):
        system_from_works("S", parse(formula))


def test_series_is_ambiguous_in_a_fault_tree():
    with pytest.raises(InputError, match=r"either & or \|"):
        system_from_fails("S", parse("series(a, b)"))


def test_a_network_that_is_too_wide_stops(monkeypatch):
    monkeypatch.setattr(networks, "MAX_STATES", 100)
    with pytest.raises(LimitError, match="too wide"):
        grid(4, 4)
