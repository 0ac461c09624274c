"""A layer as exhibits: its curve and shape or its parts, and what comes of it over its horizon."""

from collections.abc import Iterator

from derivations.exhibits import Equation, Exhibit, Paragraph, Section, Table
from derivations.structures.description.equations import cell, equation, standing_for
from derivations.structures.system import TIME
from derivations.wear import figures, measures
from derivations.wear.model import Layer, without_scores
from derivations.wear.period import best_period
from derivations.wear.schedule import cycle
from derivations.wear.shape import first_exit, is_bathtub, minimum, shape
from symbolic.calculus.calculation import worked_out
from symbolic.errors import RelproofError
from symbolic.evaluation.closed_forms import closed_form
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import truth
from symbolic.evaluation.floats import as_function
from symbolic.language.domains import Domain
from symbolic.language.terms import BINDERS, INFINITY, ZERO, Term, apply, free_names, symbol
from symbolic.subterms import has_operator
from symbolic.text import Text, pieces, prose

_TABLE_DIGITS = 6
_MAX_LEAVES_CLOSED = 2  # with more, the mean's closed form is too long to be read
_TRENDS = {(): "constant", (1,): "rising", (-1,): "falling", (-1, 1): "a bathtub"}


def describe(layer: Layer, digits: int, domain: Domain) -> Section:
    own = _curve(layer, digits, domain) if layer.structure is None else _structure(layer, digits)
    return Section(f"The layer {layer.name}", (*own, *_over_horizon(layer, digits, domain)))


def _figure(left: Text, formula: Term, digits: int, id: str = "") -> Exhibit:
    """A number that only a root or an integral gives is shown by its digits alone."""
    if not free_names(formula) and has_operator(formula, BINDERS):
        return Equation(left, None, decimal(formula, digits), id)
    return equation(left, worked_out(formula, {}), digits, id)


def _of(layer: Layer, quantity: str, exhibit: Exhibit, *arguments: Term) -> Exhibit:
    return standing_for(apply(quantity, symbol(layer.name), *arguments), exhibit)


def moment(time: Term) -> str:
    """When a peak is reached. At a renewal it may be only approached."""
    return "at the start" if time is ZERO else f"at or just before the time {decimal(time, _TABLE_DIGITS)}"


def _is_numeric(layer: Layer) -> bool:
    return free_names(layer.at_age()) <= {TIME.name}


def _curve(layer: Layer, digits: int, domain: Domain) -> Iterator[Exhibit]:
    yield _of(layer, "layer_curve", equation(apply("p", TIME), layer.curve, digits, f"{layer.name}-curve"))
    try:
        if not _is_numeric(layer):
            yield from _symbolic_shape(layer, digits, domain)
        elif free_names(layer.curve):
            yield from _shape(layer, digits)
    except RelproofError as error:
        yield Paragraph(f"Its shape is not settled: {error.cause}.", is_warning=_is_numeric(layer))


def _symbolic_shape(layer: Layer, digits: int, domain: Domain) -> Iterator[Exhibit]:
    yield Paragraph(("It is a bathtub curve exactly when ", worked_out(is_bathtub(layer), domain), "."))
    yield _of(
        layer,
        "layer_minimum_time",
        equation(symbol("t_min"), minimum(layer, domain).time, digits, f"{layer.name}-minimum-time"),
    )


def _shape(layer: Layer, digits: int) -> Iterator[Exhibit]:
    exit, lowest = first_exit(layer), minimum(layer, {})
    yield Paragraph(f"The curve is {_trend(layer)}. With no renewal, its least value is:")
    yield _of(layer, "layer_minimum", _figure(symbol("p_min"), lowest.value, digits, f"{layer.name}-minimum"))
    yield _of(
        layer,
        "layer_minimum_time",
        _figure(symbol("t_min"), lowest.time, digits, f"{layer.name}-minimum-time"),
    )
    if exit is None:
        yield Paragraph("It is a probability at every age.")
    else:
        yield Paragraph(f"It is a probability only up to this age, where {exit}:")
        yield _of(
            layer, "valid_until", _figure(symbol("t_max"), exit.time, digits, f"{layer.name}-valid-until")
        )
    ages = [as_function(turn.time)() for turn in shape(layer).turns if turn.time not in (ZERO, INFINITY)]
    try:
        period = best_period(layer)
    except RelproofError:
        pass
    else:
        with_cost = " plus the cost of renewals" * (measures.cost_rate(layer) is not ZERO)
        yield Paragraph(f"Taken alone, it has the least mean failure probability{with_cost} at the period:")
        yield _of(layer, "best_period", _figure(symbol("tau"), period, digits, f"{layer.name}-best-period"))
        ages.append(as_function(period)())
    if ages:
        yield figures.bathtub(layer, min(4 * min(ages), max(ages)) if exit else 3 * max(ages))


def _trend(layer: Layer) -> str:
    trends = shape(layer).trends
    return _TRENDS.get(trends) or ", then ".join(_TRENDS[(trend,)] for trend in trends)


def _structure(layer: Layer, digits: int) -> Iterator[Exhibit]:
    chances = {name: symbol(f"p_{name}") for name in layer.parts}
    yield equation(symbol("P"), layer.combined(chances), digits, f"{layer.name}-structure")
    digits = min(digits, _TABLE_DIGITS)
    header: tuple[Text, ...] = ("part", "curve", "minimum", "at age", "valid until", "period", "shift")
    rows = []
    for name, part in layer.parts.items():
        renewal = [cell(time, digits) for time in part.renewal[:2]] if part.renewal else ["–", "–"]
        scored = (layer.scores[name], layer.weight(name), layer.power(name)) if layer.scores else ()
        rows.append((name, *_shape_cells(part, digits), *renewal, *(cell(x, digits) for x in scored)))
    header += ("score", "weight", "power") * bool(layer.scores)
    yield Table(f"The parts of {layer.name}. Shapes are those with no renewal.", header, tuple(rows))


def _shape_cells(layer: Layer, digits: int) -> list[Text]:
    try:
        lowest, exit = minimum(layer, {}), first_exit(layer)
        values = lowest.value, lowest.time, INFINITY if exit is None else exit.time
        return [_trend(layer), *(cell(value, digits) for value in values)]
    except RelproofError:
        return ["–"] * 4


def _over_horizon(layer: Layer, digits: int, domain: Domain) -> Iterator[Exhibit]:
    if layer.horizon is None and cycle(layer) in (None, ZERO):
        if layer.parts and not free_names(constant := layer.at_age()):
            yield _of(
                layer, "layer_failure", equation(symbol("P"), constant, digits, f"{layer.name}-failure")
            )
        elif layer.critical is not None or any(part.renewal for part in layer.walk()):
            yield Paragraph("Its mean and its peak need a horizon, since it is not seen to repeat.")
        return
    horizon = measures.horizon_of(layer)
    if layer.renewal:
        period, shift, _ = layer.renewal
        yield Paragraph(prose("It is renewed with the period `x` and the shift `y`.", x=period, y=shift))
    try:
        if exit := measures.exit_within(layer, horizon):
            yield Paragraph(
                f"At the time {decimal(exit.time, _TABLE_DIGITS)}, {exit}. It is no probability after that, "
                f"so there is no mean and no peak over the horizon {horizon}.",
                is_warning=True,
            )
            return
        yield from _mean(layer, horizon, digits, domain)
        if not layer.symbols | free_names(horizon):
            yield from _peak(layer, horizon, digits)
            yield from figures.schedules(layer, horizon)
    except RelproofError as error:
        yield Paragraph(f"The rest is left out: {error.cause}.", is_warning=True)


def _mean(layer: Layer, horizon: Term, digits: int, domain: Domain) -> Iterator[Exhibit]:
    yield Paragraph(("Its mean failure probability from the time 0 to ", horizon, " is:"))
    formula = measures.mean(layer, horizon, domain)
    if free_names(formula) or len(layer.leaves) <= _MAX_LEAVES_CLOSED:
        formula = closed_form(formula, domain)
    yield _of(layer, "layer_mean", _figure(symbol("P_mean"), formula, digits, f"{layer.name}-mean"), horizon)
    if (plain := without_scores(layer)) != layer and not free_names(formula):
        yield Paragraph(
            f"Without scores it would be {decimal(measures.mean(plain, horizon, domain), digits)}."
        )


def _peak(layer: Layer, horizon: Term, digits: int) -> Iterator[Exhibit]:
    time, value = measures.peak(layer, horizon)
    words: Text = f"Its peak, {moment(time)}, is"
    is_too_high = False
    if layer.critical is not None and not free_names(layer.critical):
        is_too_high = truth(apply(">=", value, layer.critical))
        words = (f"{words} {'not ' * is_too_high}below the critical level ", decimal(layer.critical, digits))
    yield Paragraph((*pieces(words), ":"), is_warning=is_too_high)
    yield Equation(symbol("P_max"), None, decimal(value, digits), f"{layer.name}-peak")
