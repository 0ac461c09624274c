"""Exhibits of what a system is: its structure, its components, and its minimal sets."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, islice

from derivations.exhibits import Drawing, Equation, Exhibit, Identity, Paragraph, Table
from derivations.lifetimes.lifetime import Lifetime, Written
from derivations.structures.description.equations import SHORT
from derivations.structures.description.setting import Setting
from derivations.structures.logic.coherence import is_monotone
from derivations.structures.logic.cut_sets import as_formula, false_cut_sets, smallest_first
from derivations.structures.logic.formulas import dual
from derivations.structures.logic.orthogonal import implicant_shapes, implicants
from derivations.structures.probability.closed_forms import complement
from derivations.structures.system import Component, Network, System
from symbolic.diagrams.family import Family
from symbolic.diagrams.minimal import minimal_sets
from symbolic.language.terms import FALSE, Term, join, symbol
from symbolic.numerics.rounding import round_fraction
from symbolic.subterms import written_size
from symbolic.text import Text, counted

MAX_SETS_SHOWN = 12
MAX_IMPLICANTS_SHOWN = 32
_MAX_ORDERS_SHOWN = 6
_MAX_NAMES_SHOWN = 20
_MAX_MEMBERS_SHOWN = 60
_MAX_SETS_CERTIFIED = 200
_QUANTITIES = {"hidden cut sets": "cut_sets", "path sets": "path_sets", "false cut sets": "false_cut_sets"}


def structure(setting: Setting) -> Iterator[Exhibit]:
    system = setting.system
    size = counted(len(system.components), "component")
    opening = _network_in_words(system.network) if system.network else ""
    yield Paragraph(
        f"{opening}The system has {size}, which fail independently.{_coherence_in_words(setting)}"
    )
    yield from map(Paragraph, system.notes)
    if not system.network and written_size(system.fails) <= SHORT:
        state = "has failed" if system.is_fault_tree else "works"
        formula = system.fails if system.is_fault_tree else dual(system.fails)
        yield Equation("fails" if system.is_fault_tree else "works", formula)
        yield Paragraph(f"There each name says that its component {state}.")
    if system.trips and written_size(system.trips) <= SHORT:
        yield Paragraph(("It trips falsely when the components' false trips make ", system.trips, " true."))


def _network_in_words(network: Network) -> str:
    nodes = {node for ends in (*network.edges.values(), *network.links) for node in ends}
    joined = "all its nodes" if nodes == set(network.terminals) else f"the nodes {_listed(network.terminals)}"
    return f"This network of {counted(len(nodes), 'node')} works while {joined} are connected. "


def _coherence_in_words(setting: Setting) -> str:
    system, relevant = setting.system, set(setting.diagram.variables)
    irrelevant = [name for name in system.components if name not in relevant]
    faults = []
    if not is_monotone(system):
        faults.append("it is not monotone, since a failure can bring it back")
    if irrelevant:
        faults.append(f"{_listed(irrelevant)} {'is' if len(irrelevant) == 1 else 'are'} irrelevant")
    return f" It is not coherent: {', and '.join(faults)}." if faults else " It is coherent."


def _listed(names: tuple[str, ...] | list[str]) -> str:
    more = len(names) - _MAX_NAMES_SHOWN
    *others, last = [*names[:_MAX_NAMES_SHOWN], f"{more:,} more"] if more > 0 else names
    return f"{', '.join(others)} and {last}" if others else last


def drawing(setting: Setting) -> Iterator[Exhibit]:
    system = setting.system
    kind = "network" if system.network else "fault tree" if system.is_fault_tree else "block diagram"
    numbers = tuple(
        (name, part.unreliability if system.is_fault_tree else complement(part.unreliability))
        for name, part in system.components.items()
        if part.unreliability and written_size(complement(part.unreliability)) <= 4
    )
    meaning = f", with the components' {'unreliabilities' if system.is_fault_tree else 'reliabilities'}"
    yield Drawing(f"The {kind} of {system.name}{meaning * bool(numbers)}.", system, numbers)


def components(setting: Setting) -> Iterator[Exhibit]:
    system = setting.system
    parts = system.components.values()
    columns: dict[str, list[Text | None]] = {
        "label": [part.label for part in parts],
        "type": [part.type for part in parts],
        "failure": [_failure(part, system) for part in parts],
        "false trip": [_law(part.false_life) if part.false_life else None for part in parts],
        "exposure": [part.exposure for part in parts],
    }
    if not any(part.life or part.unreliability for part in parts):
        del columns["failure"]
    if columns := {title: cells for title, cells in columns.items() if any(cells)}:
        rows = zip(map(symbol, system.components), *columns.values(), strict=True)
        cells = tuple(tuple(cell or "" for cell in row) for row in rows)
        yield Table(f"The components of {system.name}.", ("component", *columns), cells)


def _failure(part: Component, system: System) -> Text:
    if part.life:
        return _law(part.life)
    if part.unreliability is None:
        return ("unreliability " if system.is_fault_tree else "reliability ", system.placeholder(part.name))
    opposite = complement(part.unreliability)
    if written_size(opposite) < written_size(part.unreliability):
        return ("reliability ", opposite)
    return ("unreliability ", part.unreliability)


def _law(life: Lifetime) -> Text:
    if isinstance(life, Written):
        return (f"{life.title} ", life.survival)
    values = (piece for name, value in life.parameters.items() for piece in (f", {name} ", value))
    return (life.title, *values)


def sets(setting: Setting) -> Iterator[Exhibit]:
    system = setting.system
    families = {
        "hidden cut sets": minimal_sets(setting.diagram),
        "path sets": minimal_sets(setting.diagram.dual()),
    }
    note = "The minimal false cut sets are the path sets: the system trips when a whole path does. "
    if system.trips:
        families["false cut sets"], note = false_cut_sets(system), ""
    if not is_monotone(system):
        note += "A cut set here is a least set of failures that fails the system while all else works."
    rows = tuple(
        (name, _count(family.count()), _orders(family), _first_sets(family, system))
        for name, family in families.items()
    )
    header = ("minimal", "number", "by order", "smallest first")
    identities = tuple(
        _listing(setting.call(_QUANTITIES[name]), family, system) for name, family in families.items()
    )
    yield Table(f"The minimal sets of {system.name}.", header, rows, note.strip(), identities, "minimal sets")


def _listing(quantity: Term, family: Family, system: System) -> Identity:
    """It lists every set, also where the table has room for only the first."""
    if family.count() > _MAX_SETS_CERTIFIED:
        return Identity(quantity, None)
    return Identity(quantity, as_formula(family, system))


def _count(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"about {round_fraction(Fraction(count), 4)}"


def _orders(family: Family) -> str:
    counts = [f"{_count(count)} of order {order}" for order, count in family.count_by_size().items()]
    return ", ".join(counts[:_MAX_ORDERS_SHOWN] + ["…"] * (len(counts) > _MAX_ORDERS_SHOWN))


def _first_sets(family: Family, system: System) -> str:
    first = smallest_first(family, system, MAX_SETS_SHOWN)
    fitting = sum(names <= _MAX_MEMBERS_SHOWN for names in accumulate(map(len, first)))
    sets = [f"{{{', '.join(members)}}}" for members in first[:fitting]]
    return ", ".join(sets + ["…"] * (family.count() > len(sets))) or "none"


def orthogonal_dnf(system: System) -> Iterator[Exhibit]:
    count = implicant_shapes(system).total()
    shown = list(islice(implicants(system), MAX_IMPLICANTS_SHOWN))
    yield Paragraph(
        f"An orthogonal DNF of the working states has {counted(count, 'implicant')}. "
        "They exclude each other, so their probabilities add up."
        + f" These are the first {len(shown)}."
        * (count > len(shown))
    )
    yield Equation("works", join("|", shown + [symbol("…")] * (count > len(shown)), FALSE))
