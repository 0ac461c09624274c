"""Networks, placed so that distances on the page follow distances in the graph."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from derivations.structures.system import Network
from reports.figures.labels import Labels, caption
from reports.figures.shapes import (
    PAGE_HEIGHT,
    PAGE_WIDTH,
    Figure,
    Picture,
    Style,
    circle,
    framed,
    line,
    overlay,
)
from symbolic.text import counted

_MOST_NODES, _MOST_EDGES = 50, 90
_STARTS, _SWEEPS = 4, 60
_MOST_ENLARGEMENTS = 20
_SMALLEST_SCALE = 0.75
_BETWEEN_PARALLEL_EDGES = 1.2

Distances = dict[tuple[str, str], int]


def network_diagram(network: Network, labels: Labels) -> Figure:
    edges = [*network.edges.items(), *(("", ends) for ends in network.links)]
    nodes = list(dict.fromkeys([*network.terminals, *(node for _, ends in edges for node in ends)]))
    if len(nodes) <= _MOST_NODES and len(edges) <= _MOST_EDGES:
        picture = _picture(network, edges, _places(nodes, [ends for _, ends in edges]), labels)
        if picture.width * _SMALLEST_SCALE <= PAGE_WIDTH and picture.height <= PAGE_HEIGHT * 1.2:
            notes = ["Terminals have a double ring."]
            notes += ["Shaded nodes can fail."] * bool(network.failing_nodes)
            notes += ["An edge with no name cannot fail."] * bool(network.links)
            return Figure([picture], notes)
    size = f"{counted(len(nodes), 'node')}, {counted(len(network.terminals), 'terminal')}"
    return Figure([], [f"With {size} and {counted(len(edges), 'edge')}, the network is too large to draw."])


def _picture(
    network: Network, edges: list[tuple[str, tuple[str, str]]], places: dict[str, complex], labels: Labels
) -> Picture:
    """At the least scale that keeps the nodes and the edges' names apart, if a page allows it."""
    discs = {node: _disc(node, network, labels) for node in places}
    bundles: defaultdict[tuple[str, str], list[Picture]] = defaultdict(list)
    for name, (start, end) in edges:
        tag = framed(labels.of(name), "backing", 0.15, 0) if name else Picture()
        bundles[min(start, end), max(start, end)].append(tag)
    for step in range(_MOST_ENLARGEMENTS):
        scale = (8 if len(places) < 16 else 5) * 1.12**step
        spots = {node: place * scale for node, place in places.items()}
        things = [_at(disc, spots[node]) for node, disc in discs.items()]
        wires = []
        for (start, end), tags in bundles.items():
            for wire, places_for_tag in _strands(spots[start], spots[end], tags):
                wires.append(wire)
                things.append(
                    min(places_for_tag, key=lambda tag: sum(tag.touches(thing) for thing in things))
                )
        picture = overlay(*wires, *reversed(things))
        if not picture.fits_a_page or not any(a.touches(b) for a, b in combinations(things, 2)):
            break
    return picture


def _strands(a: complex, b: complex, tags: list[Picture]) -> Iterator[tuple[Picture, list[Picture]]]:
    """Each edge between two nodes, with the places where its name may go, the best first."""
    across = (b - a) / abs(b - a) * 1j if a != b else -1j
    room = max(abs(across.real) * tag.width + abs(across.imag) * tag.height for tag in tags)
    for index, tag in enumerate(tags):
        steps = index + 1.5 if a == b else index - (len(tags) - 1) / 2
        points = _arc(a, b, across * steps * (room + _BETWEEN_PARALLEL_EDGES))
        corners = points if steps else [a, b]
        yield line(*((z.real, z.imag) for z in corners)), [_at(tag, points[step]) for step in (8, 5, 11)]


def _at(picture: Picture, spot: complex) -> Picture:
    return picture.moved(spot.real, spot.imag)


def _arc(a: complex, b: complex, aside: complex) -> list[complex]:
    """From a to b, passing `aside` from the middle. A loop is opened out sideways."""
    times = [step / 16 for step in range(17)]
    opening = 12 * (a == b)
    return [a + (b - a) * t + t * (1 - t) * (4 * aside + opening * (2 * t - 1)) for t in times]


def _disc(node: str, network: Network, labels: Labels) -> Picture:
    can_fail = node in network.failing_nodes
    label = labels.of(node) if can_fail else caption(node)
    style: Style = "filled" if can_fail else "blank"
    rings = 2 if node in network.terminals else 1
    if label.width > 3.5:
        return framed(framed(label, style), "blank", 0.25) if rings == 2 else framed(label, style)
    radius = max(abs(complex(label.width, label.height)) / 2 + 0.1, 0.85)
    return overlay(*[circle(0, 0, radius + 0.2, "blank")] * (rings - 1), circle(0, 0, radius, style), label)


def _places(nodes: list[str], edges: list[tuple[str, str]]) -> dict[str, complex]:
    """The best of a few seeded runs of gradient descent on the stress, turned to lie along the page."""
    distances = _distances(nodes, edges)

    def stress(places: dict[str, complex]) -> float:
        return round(sum((abs(places[a] - places[b]) / d - 1) ** 2 for (a, b), d in distances.items()), 3)

    best = min((_relaxed(nodes, distances, random.Random(seed)) for seed in range(_STARTS)), key=stress)
    # The first two nodes are terminals. A lattice looks better square to the page than on a corner.
    direction = best[nodes[1]] - best[nodes[0]] if len(nodes) > 1 else 1
    lattice = sum(((best[a] - best[b]) / abs(best[a] - best[b])) ** 4 for a, b in edges if a != b)
    if len(nodes) > 4 and abs(lattice) > 0.8 * len(edges):
        turns = [complex(lattice) ** 0.25 * 1j**quarter for quarter in range(4)]
        direction = max(turns, key=lambda turn: round((direction / turn).real, 3))
    turned = [best[node] / direction * abs(direction) for node in nodes]
    xs, ys = _aligned([place.real for place in turned]), _aligned([place.imag for place in turned])
    return dict(zip(nodes, map(complex, xs, ys), strict=True))


def _aligned(values: list[float]) -> list[float]:
    """Coordinates that nearly agree, made equal, so that rows and columns are straight."""
    rows: list[list[float]] = []
    for value in sorted(values):
        if not rows or value - rows[-1][0] > 0.2:
            rows.append([])
        rows[-1].append(value)
    means = {value: sum(row) / len(row) for row in rows for value in row}
    return [means[value] for value in values]


def _relaxed(nodes: list[str], distances: Distances, chance: random.Random) -> dict[str, complex]:
    places = {node: complex(chance.random(), chance.random()) for node in nodes}
    pairs = [pair for pair in distances if pair[0] < pair[1]]
    longest = max(distances.values(), default=1)
    for sweep in range(_SWEEPS):
        pace = longest**2 * (0.002 / longest**2) ** (sweep / (_SWEEPS - 1))
        for a, b in sorted(pairs, key=lambda _: chance.random()):
            apart, wanted = places[a] - places[b], distances[a, b]
            pull = min(pace / wanted**2, 1) * apart * (1 - wanted / abs(apart)) / 2
            places[a] -= pull
            places[b] += pull
    return places


def _distances(nodes: list[str], edges: list[tuple[str, str]]) -> Distances:
    """Between distinct nodes. Those with no path between them count as a little farther than any others."""
    found = {pair: 1 for a, b in edges if a != b for pair in ((a, b), (b, a))}
    pairs = [(a, b) for a in nodes for b in nodes if a != b]
    for via in nodes:
        for a, b in pairs:
            if (a, via) in found and (via, b) in found:
                found[a, b] = min(found.get((a, b), len(nodes)), found[a, via] + found[via, b])
    apart = max(found.values(), default=0) + 1
    return {pair: found.get(pair, apart) for pair in pairs}
