import random
from itertools import combinations, product

import pytest

from derivations.exhibits import Drawing
from derivations.structures.logic.building import system_from_fails, system_from_works
from derivations.structures.system import Component, Network, System
from reports.figures.drawings import draw
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, apply, symbol


def drawn(system, **numbers):
    return draw(Drawing("", system, tuple(numbers.items())))


def texts(figure):
    return [shape for sheet in figure.sheets for shape in sheet.shapes if shape.kind == "text"]


def collisions(figure):
    def overlap(a, b):
        return all(
            a.points[0][i] < b.points[1][i] - 0.01 > b.points[0][i] < a.points[1][i] - 0.01 for i in (0, 1)
        )

    return [
        (a.text, b.text)
        for sheet in figure.sheets
        for a, b in combinations([shape for shape in sheet.shapes if shape.kind == "text"], 2)
        if overlap(a, b)
    ]


def random_structure(chance, depth):
    if depth == 0 or chance.random() < 0.25:
        return symbol(f"pump_{chance.randrange(15)}")
    parts = [random_structure(chance, depth - 1) for _ in range(chance.randint(2, 3))]
    op = chance.choice(["&", "|", "atleast"])
    return apply(op, *[2] * (op == "atleast"), *parts)


def network(edges, terminals):
    return System("net", FALSE, {name: Component(name) for name in edges}, network=Network(edges, terminals))


def grid(size):
    steps = [((x, y), (x + dx, y + 1 - dx)) for x, y, dx in product(range(size), range(size), (0, 1))]
    ends = [tuple(f"{x}{y}" for x, y in step) for step in steps if max(step[1]) < size]
    return network({f"e{index}": pair for index, pair in enumerate(ends)}, ("00", f"{size - 1}{size - 1}"))


@pytest.mark.parametrize("build", [system_from_works, system_from_fails])
@pytest.mark.parametrize("seed", range(12))
def test_a_small_system_shows_every_component_and_its_number_in_the_clear(build, seed):
    system = build("S", random_structure(random.Random(seed), 3))
    numbers = {name: f"0.{index}1" for index, name in enumerate(system.components)}
    figure = drawn(system, **numbers)
    assert {*numbers, *numbers.values()} <= {shape.text for shape in texts(figure)}
    assert all(sheet.fits_a_page for sheet in figure.sheets)
    assert collisions(figure) == []


def test_blocks_show_what_must_work():
    figure = drawn(system_from_works("S", parse("a & (b | c) & atleast(3, d, e, f, g)")))
    places = {shape.text: shape.centre for shape in texts(figure)}
    assert places["a"][0] < places["b"][0] == pytest.approx(places["c"][0])
    assert places["b"][1] < places["a"][1] < places["c"][1]
    assert "3/4" in places


def test_a_structure_that_blocks_cannot_show_becomes_a_tree():
    assert "tree of failures" in drawn(system_from_works("S", parse("xor(a, b)"))).notes[0]


@pytest.mark.parametrize("build", [system_from_works, system_from_fails])
def test_a_chain_of_thousands_of_gates_is_summarised_and_says_so(build):
    chain = symbol("x")
    for index in range(1500):
        chain = apply("&|"[index % 2], symbol(f"x{index}"), chain)
    figure = drawn(build("S", chain))
    assert figure.sheets[0].fits_a_page
    assert "With 1,501" in figure.notes[-1]
    assert "too large" in figure.notes[-1]


def test_a_grid_is_drawn_as_a_grid():
    figure = drawn(grid(4))
    places = {shape.text: complex(*shape.centre) for shape in texts(figure)}
    sides = [abs(places[a] - places[b]) for a, b in grid(4).network.edges.values()]
    assert max(sides) < 1.15 * min(sides)
    assert collisions(figure) == []


def test_parallel_edges_loops_and_islands_are_kept_apart():
    edges = {"a": ("s", "t"), "b": ("t", "s"), "c": ("s", "s"), "d": ("u", "v")}
    figure = drawn(network(edges, ("s", "t")))
    assert {shape.text for shape in texts(figure)} == set("abcdstuv")
    assert collisions(figure) == []


def test_a_large_network_is_described_instead():
    assert drawn(grid(9)) == (
        [],
        ["With 81 nodes, 2 terminals and 144 edges, the network is too large to draw."],
    )
