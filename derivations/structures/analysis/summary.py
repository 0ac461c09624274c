"""An analysis in words and tables. They are plain text, which the terminal shows without loading exhibits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from derivations.structures.analysis.numeric import CUT_SET_NOTION, Analysis, Sets
from derivations.structures.probability.failure_data import Figure

_MOST_NAMES = 10
_APPROXIMATIONS = {"rare_event": "rare event", "min_cut_upper_bound": "min-cut upper bound"}
_PART_TITLES = {
    "unreliability": "exact unreliability",
    "fraction": "unreliability as a fraction",
    "coherence": "test of coherence",
    "fussell_vesely": "Fussell–Vesely measure",
    "csv": "CSV file",
    "mttf": "MTTF",
    "orthogonal_dnf": "orthogonal DNF",
}


class Listing(NamedTuple):
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""  # it may hold formulas between backticks, and so never a user's text


def opening(analysis: Analysis) -> Iterator[str]:
    system, count = analysis.system, len(analysis.system.components)
    noun = "basic event" if system.is_fault_tree else "component"
    yield f"{count:,} independent {noun}{'s' * (count != 1)}.{_coherence(analysis)}"
    if analysis.time is not None:
        yield f"Mission time: t = {analysis.time}."
    yield from system.notes
    if bounds := analysis.bounds:
        yield (
            f"The unreliability Q was not found exactly. Proven bounds, rounded outward: "
            f"{bounds.lower} <= Q <= {bounds.upper} (width {bounds.width})."
        )


def shortfalls(analysis: Analysis) -> Iterator[str]:
    for part, cause in analysis.cut_short.items():
        yield f"Gave up on the {_PART_TITLES.get(part, part.replace('_', ' '))}: {cause}."


def _coherence(analysis: Analysis) -> str:
    if analysis.is_monotone is None:
        return ""
    faults = [] if analysis.is_monotone else ["a failure can bring the system back"]
    if names := analysis.irrelevant:
        more = f" and {len(names) - _MOST_NAMES:,} more" * (len(names) > _MOST_NAMES)
        faults.append(f"{', '.join(names[:_MOST_NAMES])}{more} never matter{'s' * (len(names) == 1)}")
    return f" Not coherent: {'; '.join(faults)}." if faults else " Coherent."


def listings(analysis: Analysis) -> Iterator[Listing]:
    if analysis.approximations:
        yield Listing(
            "Approximations from the minimal cut sets:",
            ("method", "value", "relative error"),
            [
                (_APPROXIMATIONS[key], _cell(each.value), _signed(each.relative_error))
                for key, each in analysis.approximations.items()
            ],
        )
    has_own_trips = analysis.system.trips is not None
    families = {
        "cut sets": analysis.cut_sets,
        "false cut sets" if has_own_trips else "false cut sets (the path sets)": analysis.false_cut_sets,
        "path sets": analysis.path_sets if has_own_trips else None,
    }
    for title, sets in families.items():
        if sets:
            is_plain = analysis.is_monotone or sets is not analysis.cut_sets
            yield from _sets(title, sets, "" if is_plain else CUT_SET_NOTION)
    if analysis.importance:
        yield _importance(analysis.importance)


def _sets(title: str, sets: Sets, note: str) -> Iterator[Listing]:
    count = sets.family.count()
    orders = [(str(order), f"{number:,}") for order, number in sets.by_order.items()]
    caption = f"Minimal {title}: {count:,}"
    if len(sets.first) < count:
        yield Listing(caption, ("order", "number"), orders, note)
        caption, note = f"The {'most probable' if sets.probabilities else 'smallest'} {len(sets.first)}:", ""
    names = [f"{{{', '.join(members)}}}" for members in sets.first]
    if sets.probabilities:
        rows = list(zip(map(_cell, sets.probabilities), names, strict=True))
        yield Listing(caption, ("probability", "set"), rows, note)
    elif names or not count:
        yield Listing(
            caption,
            ("order", "set"),
            [(str(len(s)), name) for s, name in zip(sets.first, names, strict=True)],
            note,
        )


def _importance(table: dict[str, dict[str, Figure]]) -> Listing:
    from derivations.structures.importance.measures import MEASURES, definitions

    keys = list(next(iter(table.values())))
    ranked = sorted(table, key=lambda name: -Decimal(table[name]["criticality"].decimal or 0))
    return Listing(
        "Importance, by criticality:",
        ("component", *(MEASURES[key].heading for key in keys)),
        [(name, *(_cell(table[name][key]) for key in keys)) for name in ranked],
        definitions(keys),
    )


def _cell(figure: Figure) -> str:
    return figure.decimal or "-"


def _signed(decimal: str | None) -> str:
    return "-" if decimal is None else decimal if decimal == "0" or decimal[0] == "-" else f"+{decimal}"
