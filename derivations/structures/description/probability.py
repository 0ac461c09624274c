"""Exhibits of how likely a system is to work: closed forms, signatures, its life, and importance."""

from collections.abc import Iterator

from derivations.exhibits import Curve, Exhibit, Identity, Paragraph, Plot, Table
from derivations.ranges import PROBABILITY
from derivations.structures.description.equations import cell, standing_for
from derivations.structures.description.setting import Setting
from derivations.structures.importance.closed_forms import all_importances
from derivations.structures.importance.measures import MEASURES, definitions
from derivations.structures.importance.numeric import importance_table
from derivations.structures.logic.coherence import is_monotone
from derivations.structures.probability import life as lives
from derivations.structures.probability import signatures
from derivations.structures.probability.closed_forms import outcome, polynomial_term
from derivations.structures.probability.failure_data import numeric_data
from derivations.structures.system import TIME
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.minimal import minimal_sets
from symbolic.diagrams.unions import Unions
from symbolic.evaluation.floats import as_function
from symbolic.language.terms import INFINITY, Term, apply, free_names, number, symbol
from symbolic.text import Text, pieces, prose

MAX_SIGNATURE_ROWS = 200
_TABLE_DIGITS = 6
_PLOT_POINTS = 120
_PLOTTED_MEAN_LIVES = 3


def reliability(setting: Setting) -> Iterator[Exhibit]:
    system, chances = setting.system, setting.chances()
    fails, works = outcome(system, chances)
    unknown = [name for name, part in system.components.items() if not (part.life or part.unreliability)]
    if unknown:
        meaning = "unreliability" if system.is_fault_tree else "reliability"
        example = system.placeholder(unknown[0])
        yield Paragraph(("With ", example, f" for the {meaning} of ", symbol(unknown[0]), ", and so on:"))
    time = setting.time or (TIME if TIME.name in free_names(works) else None)
    is_constant = not free_names(works)
    at = [apply("=", TIME, setting.time)] if setting.time else []
    if is_constant or not system.is_fault_tree:
        yield setting.quantity(apply("R", time) if time else symbol("R"), works, "reliability", *at)
    if is_constant or system.is_fault_tree:
        left = apply("Q", time) if time else symbol("Q")
        yield setting.quantity(left, fails, "unreliability", *at)


def polynomial(setting: Setting) -> Iterator[Exhibit]:
    p = symbol("p")
    formula = polynomial_term(signatures.reliability_polynomial(setting.system), p)
    yield Paragraph(prose("The reliability polynomial, with every component at reliability `p`:"))
    shown = setting.equation(apply("h", p), formula, "polynomial")
    yield standing_for(setting.call("reliability", p), shown, {p.name: PROBABILITY})


def signature(setting: Setting) -> Iterator[Exhibit]:
    shares = (piece for share in signatures.signature(setting.system) for piece in (", ", number(share)))
    meaning = prose("Among alike components, the `i`-th failure fails the system with probability `s_i`. ")
    yield Paragraph((*pieces(meaning), "This signature is (", *list(shares)[1:], ")."))


def survival_signature(setting: Setting) -> Iterator[Exhibit]:
    table = signatures.survival_signature(setting.system)
    rows: list[tuple[Text, ...]] = [
        (*map(str, counts), number(value)) for counts, value in table.chances.items() if value
    ]
    types = "; ".join(f"{name}: {', '.join(members)}" for name, members in table.types.items())
    rest = f", and so are {more:,} more" if (more := len(rows) - MAX_SIGNATURE_ROWS) > 0 else ""
    yield Table(
        f"The survival signature of {setting.system.name}: the probability that it works, "
        "given how many components of each type do.",
        (*table.types, symbol("Phi")),
        tuple(rows[:MAX_SIGNATURE_ROWS]),
        f"The types are {types}. Rows with probability 0 are left out{rest}.",
    )


def life(setting: Setting) -> Iterator[Exhibit]:
    system, domain = setting.system, setting.domain
    mean = lives.mttf(system, domain)
    density, hazard = lives.density(system, domain), lives.hazard(system, domain)
    yield Paragraph(
        prose("The time to failure has the density `f(t)`, the hazard rate `z(t)` and the mean MTTF:")
    )
    f, survival = apply("f", TIME), apply("R", TIME)
    meanings = {f: density, survival: lives.survival(system)}
    yield setting.quantity(f, density, "density")
    is_quotient = hazard is density / meanings[survival]
    shown = setting.equation(apply("z", TIME), f / survival if is_quotient else hazard, "hazard")
    yield standing_for(setting.call("hazard"), shown, meanings=meanings if is_quotient else None)
    yield setting.quantity("MTTF", mean, "mttf")
    if (
        mean is not INFINITY
        and not free_names(mean)
        and (end := _PLOTTED_MEAN_LIVES * as_function(mean)()) > 0
    ):
        alive = as_function(lives.survival(system), TIME.name)
        times = (end * step / _PLOT_POINTS for step in range(_PLOT_POINTS + 1))
        curve = Curve(system.name, tuple((time, alive(time)) for time in times))
        yield Plot(f"The reliability of {system.name} over time.", TIME, apply("R", TIME), (curve,))


def importance(setting: Setting) -> Iterator[Exhibit]:
    system = setting.system
    table = _importance_in_digits(setting) or _importance_in_formulas(setting)
    time = [apply("=", TIME, setting.time)] if setting.time else []
    identities = tuple(
        Identity(setting.call("birnbaum", symbol(name), *time), formula)
        for name, row in table.items()
        if isinstance(formula := row.get("birnbaum"), Term)
    )
    keys = list(next(iter(table.values()), ()))
    at = (" at ", apply("==", TIME, setting.time)) if setting.time else ()
    yield Table(
        (f"The importance of the components of {system.name}", *at, "."),
        ("component", *(MEASURES[key].heading for key in keys)),
        tuple((symbol(name), *table[name].values()) for name in system.components),
        prose(definitions(keys)),
        identities,
        "formulas for Birnbaum's measure",
    )


def _importance_in_digits(setting: Setting) -> dict[str, dict[str, Text]]:
    system, budget, digits = setting.system, Budget(), min(setting.digits, _TABLE_DIGITS)
    if (data := numeric_data(system, setting.time)) is None:
        return {}
    unions = Unions(minimal_sets(setting.diagram), budget)
    table = importance_table(
        setting.diagram, data, digits, budget, is_monotone=is_monotone(system), unions=unions
    )
    return {name: {key: figure.decimal or "–" for key, figure in row.items()} for name, row in table.items()}


def _importance_in_formulas(setting: Setting) -> dict[str, dict[str, Text]]:
    """The other measures follow from Birnbaum's, and the language has each of them."""
    system, chances = setting.system, setting.chances()
    birnbaum, structural = (all_importances(system, key, chances) for key in ("birnbaum", "structural"))
    return {
        name: {"birnbaum": cell(birnbaum[name], setting.digits), "structural": structural[name]}
        for name in system.components
    }
