"""The `[systems.NAME]` tables of a study."""

from collections.abc import Callable
from functools import partial

from derivations.exhibits import Exhibit
from derivations.structures.description.describe import PARTS, describe
from derivations.structures.logic import building
from derivations.structures.system import Network, System
from relproof._readers.models import read_models
from relproof._readers.study import components
from relproof._readers.study.components import written_name
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.topics import Models
from symbolic.errors import located
from symbolic.language.tokens import normal_name

# Each way of giving a structure, with the keys that go only with it.
_FORMS = {
    "works": (),
    "fails": (),
    "edges": ("links", "terminals", "failing_nodes"),
    "file": ("top", "symbolic"),
}
_COMMON_KEYS = ("label", "trips", *components.KEYS)


def read_system(name: str, entry: Cursor, context: Context) -> System:
    entry.only(*_FORMS, *(key for keys in _FORMS.values() for key in keys), *_COMMON_KEYS)
    form = entry.one_of(*_FORMS, required="links" not in entry) or "edges"
    for other, keys in _FORMS.items():
        if stray := [key for key in keys if key in entry and other != form]:
            raise entry[stray[0]].error(f"'{stray[0]}' goes with '{other}', and not with '{form}'")
    if form == "file":
        system = _from_file(entry, context)._replace(name=name)
    elif form == "edges":
        system = _from_network(name, entry)
    else:
        system = _from_formula(name, form, entry, context)
    if trips := entry.get("trips"):
        formula = trips.structure()
        with located(trips.place):
            system = building.with_trips(system, formula)
    label = entry["label"].text() if "label" in entry else system.label
    return components.with_data(system._replace(label=label, place=entry.place), entry, context)


def _from_formula(name: str, form: str, entry: Cursor, context: Context) -> System:
    """The name of an earlier system stands for that system, unless it is also a component's."""
    build = building.system_from_works if form == "works" else building.system_from_fails
    formula = entry[form].structure()
    with located(entry[form].place):
        system = build(name, formula)
    listed = [key for key, _ in entry["components"].items()] if "components" in entry else []
    others = system.components.keys() - listed - context.names.components
    inner = {key: model for key, model in context.names.systems.items() if key in others}
    with located(entry[form].place):
        return building.with_subsystems(system, inner)


def _from_network(name: str, entry: Cursor) -> System:
    edges = (
        {normal_name(key): _ends(edge) for key, edge in entry["edges"].items()} if "edges" in entry else {}
    )
    links = tuple(map(_ends, entry["links"].entries())) if "links" in entry else ()
    every_node = tuple(dict.fromkeys(node for ends in (*edges.values(), *links) for node in ends))

    def nodes(listed: Cursor) -> tuple[str, ...]:
        if listed.is_text and listed.text() == "all":
            return every_node
        return tuple(map(written_name, listed.several()))

    failing = nodes(entry["failing_nodes"]) if "failing_nodes" in entry else ()
    network = Network(edges, nodes(entry["terminals"]), links, failing)
    with located(entry.place):
        return building.system_from_network(name, network)


def _ends(edge: Cursor) -> tuple[str, str]:
    if not edge.is_array or len(ends := edge.entries()) != 2:
        raise edge.error("expected the two nodes that the edge joins", 'Write, for example, ["s", "u"].')
    return written_name(ends[0]), written_name(ends[1])


def _from_file(entry: Cursor, context: Context) -> System:
    paths = [context.path(file) for file in entry["file"].several()]
    top = entry["top"].text() if "top" in entry else None
    symbolic = entry["symbolic"].texts() if "symbolic" in entry else ()
    with located(entry["file"].place):
        return building.only_top(read_models(paths, top, symbolic))


def show_system(system: System, options: Cursor, context: Context) -> Callable[[], Exhibit]:
    options.only("parts", "time")
    parts = [part.choice(PARTS) for part in options["parts"].several()] if "parts" in options else None
    time = context.non_negative(options["time"]) if "time" in options else None
    return partial(describe, system, context.digits, parts, time, context.scope.domain)


TABLES = {"systems": Models(read_system, show_system)}
