"""The best renewal period of one layer."""

from derivations.structures.system import TIME
from derivations.wear.model import Layer, require_numbers
from derivations.wear.shape import first_exit, shape
from symbolic.calculus.calculation import closed_binder
from symbolic.errors import InputError, LimitError
from symbolic.evaluation.charts import sign_runs
from symbolic.evaluation.exact import truth
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ZERO, Term, apply, free_names, fresh_symbol

_MEND = "A design finds the best period within bounds."


def best_period(layer: Layer) -> Term:
    """The period at which the mean plus the cost of renewals is least, with the layer renewed as a whole.

    That sum has the slope (t*p(t) - integral of p - cost)/t^2, whose numerator has the slope t*p'(t). So if
    the curve ends by rising and has no other rise, the numerator's one change of sign is the minimum.
    """
    cost = layer.renewal.cost if layer.renewal else ZERO
    require_numbers(layer, "the best period", free_names(cost))
    if any(part.renewal for inner in layer.parts.values() for part in inner.walk()):
        raise InputError(f"parts of {layer.name} have periods of their own", mend=_MEND)
    trends = shape(layer).trends
    if 1 not in trends:
        raise InputError(f"{layer.name} has no best period: its curve never rises, so no renewal helps")
    if trends == (1,) and cost is ZERO:
        raise InputError(
            f"{layer.name} has no best period: its curve only rises, so a shorter one is always better",
            mend="Give it a renewal_cost.",
        )
    age = fresh_symbol("u", layer.at_age())
    area = closed_binder(apply("integral", layer.at_age(age), age, 0, TIME), {TIME.name: Range(ZERO)})
    if area is None or trends not in ((1,), (-1, 1)):
        raise LimitError(f"relproof finds no formula for the best period of {layer.name}", mend=_MEND)
    runs = sign_runs(TIME * layer.at_age() - area - cost, TIME.name, INFINITY)
    period, exit = next((run.start for run in runs if run.sign > 0), None), first_exit(layer)
    if period is None or (exit and truth(apply(">", period, exit.time))):
        raise InputError(f"{layer.name} has no best period: a longer one is better for as long as it holds")
    return period
