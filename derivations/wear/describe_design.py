"""The outcome of a design problem, as exhibits."""

from collections.abc import Iterator
from fractions import Fraction

from derivations.exhibits import Equation, Exhibit, Paragraph, Section, Table
from derivations.wear import figures
from derivations.wear.describe import moment
from derivations.wear.design import Design, Outcome
from derivations.wear.measures import cost_rate
from derivations.wear.problem import Problem
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import truth
from symbolic.language.terms import ZERO, apply, number, symbol
from symbolic.numerics.reals import to_fraction

_DIGITS = 6
_VALUE_DIGITS = 15  # enough to show in full any value that the search gives


def describe_design(problem: Problem, outcome: Outcome, digits: int) -> Section:
    layer, design = problem.layer, outcome.design
    has_cost = cost_rate(layer) is not ZERO
    aim = (
        f"The aim is the least mean failure probability{' plus cost of renewals' * has_cost} up to the time "
    )
    limit = "" if layer.critical is None else f", staying below {decimal(layer.critical, digits)}"
    rows = tuple(
        (symbol(name), str(bounds.range), decimal(design.values[name], _VALUE_DIGITS))
        for name, bounds in problem.bounds.items()
    )
    caption = "The design." if design.is_feasible else "The design that comes closest to being feasible."
    exhibits: list[Exhibit] = [
        Paragraph((aim, problem.horizon, f"{limit}.")),
        Table(caption, ("symbol", "bounds", "value"), rows),
        *(_feasible(problem, outcome, digits) if design.is_feasible else [_infeasible(outcome)]),
    ]
    if design.exit is None:
        exhibits += figures.schedules(design.layer, design.horizon)
    return Section(f"A design for {layer.name}", tuple(exhibits))


def _feasible(problem: Problem, outcome: Outcome, digits: int) -> Iterator[Exhibit]:
    design = outcome.design
    yield Equation(symbol("P_mean"), None, decimal(design.mean, digits))
    if (cost := cost_rate(design.layer)) is not ZERO:
        yield Equation("cost of renewals", None, decimal(cost, digits))
        yield Equation("objective", None, decimal(design.objective, digits))
    yield Paragraph(
        "Ball arithmetic over the whole horizon shows that every curve is a probability, and that the "
        f"failure probability is at most {_ceiling(design)}"
        + ", which is below the critical level" * (problem.layer.critical is not None)
        + "."
    )
    floor = outcome.floor and decimal(number(outcome.floor), _DIGITS, "down")
    if outcome.is_proved:
        tolerance = decimal(number(100 * problem.tolerance), _DIGITS)
        yield Paragraph(
            f"The design is proved optimal to within {tolerance}%, by branch and bound with rigorous bounds"
            + f": no feasible design gets below {floor}" * bool(floor)
            + "."
        )
    else:
        yield Paragraph(
            "This is the best design found by a search, and is not proved optimal."
            + f" No feasible design gets below {floor}." * bool(floor)
        )


def _ceiling(design: Design) -> str:
    """A bound on the peak, with enough digits to be seen to lie below the critical level."""
    assert design.peak is not None
    bound, level = number(to_fraction(design.peak.value.upper())), design.layer.critical
    texts = [decimal(bound, digits, "up") for digits in range(_DIGITS, 4 * _DIGITS)]
    return next((x for x in texts if level is None or truth(apply("<", Fraction(x), level))), texts[-1])


def _infeasible(outcome: Outcome) -> Paragraph:
    design = outcome.design
    verdict = (
        "No design within the bounds is feasible: branch and bound with rigorous bounds proves it."
        if outcome.is_proved
        else "The search found no feasible design, though it is not proved that there is none."
    )
    if design.exit is not None:
        fault = f"{design.exit} at the time {decimal(design.exit.time, _DIGITS)}"
    else:
        assert design.peak is not None and design.layer.critical is not None
        peak = number(to_fraction(design.peak.value))
        fault = (
            f"the failure probability reaches about {decimal(peak, _DIGITS)} {moment(design.peak.time)}, "
            f"which is too high by about {decimal(peak - design.layer.critical, _DIGITS)}"
        )
    return Paragraph(f"{verdict} In this one, {fault}.", is_warning=True)
