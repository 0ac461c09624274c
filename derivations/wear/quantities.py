"""What the language can say about a layer."""

from collections.abc import Callable, Sequence
from functools import partial

from derivations.quantities import PRODUCT_RULES, Derived, Quantity, Scope
from derivations.structures.system import TIME
from derivations.validation import require_non_negative
from derivations.wear import measures, shape
from derivations.wear.model import Layer, with_values
from derivations.wear.period import best_period
from symbolic.calculus.calculation import worked_out
from symbolic.errors import InputError, did_you_mean
from symbolic.evaluation.exact import truth
from symbolic.language.terms import FALSE, INFINITY, TRUE, Term, apply, free_names

# The checker takes a quantity's formula on trust, so a reader is told where numerical work went into it.
_UNCHECKED = "located in ball arithmetic, which the checker does not repeat"


def _derive(
    formula: Callable[..., Term | Derived], counts: Sequence[int], scope: Scope, name: Term, *rest: Term
) -> Derived:
    """Arguments of the form `symbol=value` give values to the layer's symbols."""
    layer = scope.model(name, Layer)
    values = {arg.args[0].name: arg.args[1] for arg in rest if arg.op == "="}
    positional = [arg for arg in rest if arg.op != "="]
    if len(positional) not in counts:
        wanted = " or ".join(str(count + 1) for count in counts)
        raise InputError(f"expected {wanted} unnamed arguments, found {len(positional) + 1}")
    settings = (layer.horizon, layer.critical, measures.cost_rate(layer))
    known = layer.symbols.union(*(free_names(term) for term in settings if term))
    if unknown := sorted(values.keys() - known):
        raise InputError(f"{name} has no symbol {unknown[0]}", mend=did_you_mean(unknown[0], known))
    result = formula(with_values(layer, values) if values else layer, scope, *positional)
    return result if isinstance(result, Derived) else Derived(result, _facts(layer))


def _facts(layer: Layer) -> tuple[str, ...]:
    return PRODUCT_RULES if layer.parts else ()


def _time(time: Term) -> Term:
    require_non_negative(time, "a time")
    return time


def _valid_until(layer: Layer, _: Scope) -> Term:
    exit = shape.first_exit(layer)
    return INFINITY if exit is None else exit.time


def _bounded(relation: str, layer: Layer, scope: Scope, level: Term, *given: Term) -> Derived:
    horizon = measures.horizon_of(layer, *given)
    statement = measures.bounded(layer, relation, level, horizon, scope.domain)

    def decided() -> Term:
        if free_names(statement):
            return statement
        return TRUE if truth(apply(relation, measures.peak(layer, horizon).value, level)) else FALSE

    return Derived(statement, _facts(layer), decided)


def _is_bathtub(layer: Layer, _: Scope) -> Derived:
    condition = shape.is_bathtub(layer)
    return Derived(condition, _facts(layer), partial(worked_out, condition, {}))


def _part(layer: Layer, name: Term) -> str:
    if name.name not in layer.parts:
        raise InputError(f"{layer.name} has no part named {name}", mend=did_you_mean(str(name), layer.parts))
    return name.name


def _quantity(name: str, usage: str, meaning: str, formula: Callable[..., Term | Derived]) -> Quantity:
    """`usage` lists the arguments after the layer. One in brackets may be left out."""
    names = usage.split()
    counts = range(sum(not name.startswith("[") for name in names), len(names) + 1)
    plain = [", ".join(["L", *(name.strip("[]") for name in names[:count])]) for count in counts]
    return Quantity(
        name, (*plain, f"{plain[0]}, symbol=value, ..."), meaning, partial(_derive, formula, counts)
    )


QUANTITIES = (
    _quantity(
        "layer_curve",
        "[t]",
        "the layer's formula at an age, with no renewals, whether or not it is a probability there",
        lambda layer, _, age=TIME: layer.at_age(_time(age)),
    ),
    _quantity(
        "layer_failure",
        "[t]",
        "the layer's failure probability at a time, with its renewals",
        lambda layer, _, time=TIME: measures.failure_at(layer, _time(time)),
    ),
    _quantity(
        "layer_mean",
        "[horizon]",
        "the layer's mean failure probability over the horizon",
        lambda layer, scope, *given: measures.mean(layer, measures.horizon_of(layer, *given), scope.domain),
    ),
    _quantity(
        "layer_peak",
        "[horizon]",
        f"the least upper bound of the layer's failure probability over the horizon, {_UNCHECKED}",
        lambda layer, _, *given: measures.peak(layer, measures.horizon_of(layer, *given)).value,
    ),
    _quantity(
        "stays_below",
        "level [horizon]",
        "that the layer's failure probability is below the level at all times, and as each renewal nears",
        partial(_bounded, "<"),
    ),
    _quantity(
        "never_exceeds",
        "level [horizon]",
        "that the layer's failure probability is at most the level at all times",
        partial(_bounded, "<="),
    ),
    _quantity(
        "is_bathtub",
        "",
        f"that the curve falls and then rises: 0 < a*lambda < b*mu, or else with its turns {_UNCHECKED}",
        _is_bathtub,
    ),
    _quantity(
        "layer_minimum_time",
        "",
        f"the age of the curve's minimum: log(b*mu/(a*lambda))/(lambda + mu), or else {_UNCHECKED}",
        lambda layer, scope: shape.minimum(layer, scope.domain).time,
    ),
    _quantity(
        "layer_minimum",
        "",
        "the curve's value at layer_minimum_time",
        lambda layer, scope: shape.minimum(layer, scope.domain).value,
    ),
    _quantity(
        "valid_until",
        "",
        f"the age up to which every curve in the layer lies in [0, 1], {_UNCHECKED}",
        _valid_until,
    ),
    _quantity(
        "best_period",
        "",
        f"the period with the least mean plus cost of renewals, {_UNCHECKED}",
        lambda layer, _: best_period(layer),
    ),
    _quantity(
        "layer_weight",
        "part",
        "the part's share of the scores",
        lambda layer, _, part: Derived(layer.weight(_part(layer, part))),
    ),
    _quantity(
        "layer_power",
        "part",
        "the power exp(1/N - weight) to which the part's failure probability is raised",
        lambda layer, _, part: Derived(layer.power(_part(layer, part))),
    ),
)
