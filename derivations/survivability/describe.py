"""Systems under hits, as exhibits: each one's formula and working, and all of them side by side."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from derivations.exhibits import Curve, Exhibit, Paragraph, Plot, Section, Table
from derivations.structures.description.equations import cell, equation, standing_for
from derivations.structures.description.logic import orthogonal_dnf
from derivations.structures.logic.coherence import is_monotone
from derivations.structures.logic.orthogonal import implicant_shapes
from derivations.structures.probability.signatures import working_counts
from derivations.structures.system import System
from derivations.survivability import hits, methods
from derivations.survivability.exposure import exposure_groups, is_even
from symbolic.errors import InputError
from symbolic.evaluation.floats import as_function
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ZERO, Term, add, apply, free_names, fresh_symbol, number, symbol
from symbolic.text import Text, counted, prose

DEFAULT_HITS, MAX_HITS = 10, 10_000
# Beyond this the two methods' tables are too long to follow.
MAX_COMPONENTS_WORKED = 16
_MAX_TABLE_HITS = 12
_TABLE_DIGITS = 6
_OMEGA = symbol("omega")


def describe(systems: Sequence[System], last_hit: int, digits: int, with_working: bool) -> Section:
    exhibits: list[Exhibit] = []
    for system in systems:
        exhibits += _formula(system, digits)
        if with_working:
            exhibits += _working(system, digits)
    exhibits += [_comparison_table(systems, last_hit, digits), *_comparison_plot(systems, last_hit)]
    title = f"Survivability of {systems[0].name}" if len(systems) == 1 else "Survivability compared"
    return Section(title, tuple(exhibits))


def _formula(system: System, digits: int) -> Iterator[Exhibit]:
    terms = hits.powers(system)
    count = fresh_symbol("n", *terms)
    size = counted(len(system.components), "component")
    exposed = "equally exposed" if is_even(system) else "not equally exposed"
    start = apply("==", apply("R", 0), sum(terms.values()))
    yield Paragraph((f"The system {system.name} has {size}, {exposed}. It starts from ", start, "."))
    yield _closed("survivability", system, terms, count, digits, f"{system.name}-survivability")
    if is_monotone(system):
        mean = equation(_OMEGA, hits.mean_hits(system), digits, f"{system.name}-mean-hits")
        yield standing_for(apply("mean_hits", symbol(system.name)), mean)


def _closed(
    quantity: str, system: System, terms: hits.Powers, count: Term, digits: int, id: str = ""
) -> Exhibit:
    formula = hits.sum_of_powers(hits.after_a_hit(terms), count)
    first = number(int(ZERO in terms))
    shown = equation(apply("R", count), formula, digits, id, ("for ", apply(">=", count, first)))
    over = Range(first, INFINITY, "[)", integer=True)
    return standing_for(apply(quantity, symbol(system.name), count), shown, {count.name: over})


def _working(system: System, digits: int) -> Iterator[Exhibit]:
    if not is_even(system):
        groups = exposure_groups(system).items()
        yield Table(
            f"The exposure groups of {system.name}. The numbers of hits on them are multinomial.",
            ("components", "exposure of each", "of the group"),
            tuple((", ".join(names), exposure, len(names) * exposure) for exposure, names in groups),
        )
    elif len(system.components) > MAX_COMPONENTS_WORKED:
        yield Paragraph(f"The two methods' working is shown for up to {MAX_COMPONENTS_WORKED} components.")
    else:
        yield from _by_dnf(system, digits)
        yield from _by_morgan(system, digits)


def _by_dnf(system: System, digits: int) -> Iterator[Exhibit]:
    count, size = symbol("n"), len(system.components)
    yield Paragraph("Method 1 adds up the probabilities of implicants.")
    yield from orthogonal_dnf(system)
    rows = tuple(
        (
            str(shape[0]),
            str(shape[1]),
            str(times),
            hits.sum_of_powers(methods.implicant_powers(*shape, size), count),
        )
        for shape, times in sorted(implicant_shapes(system).items())
    )
    yield Table(
        prose(f"The implicants by their `s` letters, `l` of them negated, with `N == {size}`."),
        (symbol("s"), symbol("l"), "implicants", "probability of each"),
        rows,
    )
    yield _closed("survivability_by_dnf", system, methods.dnf_powers(system), count, digits)


def _by_morgan(system: System, digits: int) -> Iterator[Exhibit]:
    count, size = symbol("n"), len(system.components)
    counts = [(k, states) for k, states in enumerate(working_counts(system)) if states]
    yield Paragraph(
        prose(
            "Method 2 counts sequences of hits. There are `B_k` working states with `k` failed components, "
            "and the Morgan number `L(n, k)` of sequences leads to each."
        )
    )
    rows = tuple(
        (str(k), str(states), hits.sum_of_powers(methods.morgan_terms(k), count)) for k, states in counts
    )
    yield Table(
        "The working states and the Morgan numbers.", (symbol("k"), symbol("B_k"), prose("`L(n, k)`")), rows
    )
    sequences = add(*(states * apply("L", count, k) for k, states in counts))
    yield equation(apply("R", count), sequences / size**count, digits)
    yield _closed("survivability_by_morgan", system, methods.morgan_powers(system), count, digits)


def _comparison_table(systems: Sequence[System], last_hit: int, digits: int) -> Table:
    digits = min(digits, _TABLE_DIGITS)
    missing: dict[str, None] = {}

    def entry(quantity: Callable[[System], Term], system: System) -> Text:
        try:
            return cell(quantity(system), digits)
        except InputError:
            missing[f"{system.name} {'never works' if is_monotone(system) else 'is not monotone'}"] = None
            return "–"

    indices: list[tuple[Text, Callable[[System], Term]]] = [
        (prose("components, `N`"), lambda system: number(len(system.components))),
        (prose("losses always survived, `d`"), hits.d_index),
        (prose("most losses survived, `m`"), hits.m_index),
        (prose("mean hits to failure, `omega`"), hits.mean_hits),
        (prose("mean margin, `omega - 1`"), hits.hit_margin),
    ]
    rows = [(title, *(entry(quantity, system) for system in systems)) for title, quantity in indices]
    powers = [hits.powers(system) for system in systems]
    for count in map(number, _spread(1, last_hit, _MAX_TABLE_HITS)):
        rows.append(
            (apply("R", count), *(cell(hits.sum_of_powers(terms, count), digits) for terms in powers))
        )
    note = f"A dash marks what is not defined: {', and '.join(missing)}." if missing else ""
    return Table(
        "Survivability under repeated hits.", ("", *(system.name for system in systems)), tuple(rows), note
    )


def _comparison_plot(systems: Sequence[System], last_hit: int) -> Iterator[Plot]:
    curves = []
    style: Literal["marks", "line"] = "marks" if len(systems) == 1 else "line"
    for system in systems:
        terms = hits.powers(system)
        if not any(map(free_names, terms)):
            values = ((count, hits.sum_of_powers(terms, number(count))) for count in _spread(0, last_hit, 60))
            curves.append(
                Curve(system.name, tuple((count, as_function(value)()) for count, value in values), style)
            )
    if curves:
        caption = prose("The probability `R(n)` of still working after `n` hits.")
        yield Plot(caption, prose("hits, `n`"), prose("`R(n)`"), tuple(curves))


def _spread(first: int, last: int, most: int) -> range:
    """At most `most` whole numbers, evenly spaced, that end at `last`."""
    step = (last - first) // most + 1
    return range(first + (last - first) % step, last + 1, step)
