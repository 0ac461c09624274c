"""The plots of bounds, coverage and plans."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from math import exp, log, nan

from derivations.binomial import formulas
from derivations.binomial.coverage import clopper_pearson_jump, stopped_jump
from derivations.binomial.design import Design
from derivations.binomial.wording import shown
from derivations.exhibits import Curve, Plot
from symbolic.evaluation.digits import decimal
from symbolic.language.terms import Term, number
from symbolic.numerics.beta_tails import beta_tail
from symbolic.text import prose

MAX_TEETH = 100

_POINTS = 100
_CHART_CONFIDENCES = tuple(map(Fraction, ("0.5", "0.6", "0.7", "0.8", "0.9", "0.99")))
_RUN_LABEL = prose("successes before the first failure, `K`")
_LOWER_LABEL = "lower bound on success"


def stopped_chart() -> Plot:
    curves = tuple(
        Curve(prose("`gamma == g`", g=shown(gamma)), _stopped_points(range(1, _POINTS + 1), gamma))
        for gamma in _CHART_CONFIDENCES
    )
    return Plot(prose("The stopped-test bound `(1 - gamma)^(1/K)`."), _RUN_LABEL, _LOWER_LABEL, curves)


def side_by_side(trials: int, failures: int, confidence: Fraction) -> Plot:
    """Clopper–Pearson ignores where the first failure fell, and the stopped test ignores all else."""
    longest = trials - failures
    runs = sorted({longest * step // _POINTS for step in range(_POINTS + 1)})
    fixed = _float(formulas.clopper_pearson_lower(number(trials), number(failures), number(confidence)))
    return Plot(
        prose(
            "The two lower bounds for `n == a`, `r == b` and `gamma == g`.",
            a=number(trials),
            b=number(failures),
            g=shown(confidence),
        ),
        _RUN_LABEL,
        _LOWER_LABEL,
        (
            Curve("stopped test", _stopped_points(runs, confidence), "marks" if longest <= 30 else "line"),
            Curve("Clopper–Pearson", ((0.0, fixed), (float(longest), fixed)), "dashed"),
        ),
    )


def sawtooth(trials: int, confidence: Fraction) -> Plot:
    indices = range(1, trials + 1)
    stopped = _teeth([stopped_jump(index, confidence) for index in indices], lambda index, x: x**index)
    fixed = _teeth(
        [clopper_pearson_jump(index, trials, confidence) for index in indices],
        lambda index, x: _at_most(trials, trials - index, Fraction(x)),
    )
    level = Curve("confidence", ((0.0, float(confidence)), (1.0, float(confidence))), "dashed")
    return Plot(
        prose("Exact coverage for `n == a` and `gamma == g`.", a=number(trials), g=shown(confidence)),
        prose("true probability of success, `R`"),
        "coverage",
        (Curve("stopped test", stopped), Curve("Clopper–Pearson", fixed), level),
    )


def operating_characteristic(design: Design) -> Plot:
    """Against the probability of failure, on a scale that suits any number of nines."""
    requirement, (trials, failures) = design.requirement, design.plan
    allowance = (1 - requirement.reliability) / requirement.units
    chances = [allowance * Fraction(10 ** (3 * step / _POINTS - 2.5)) for step in range(_POINTS + 1)]
    points = tuple(
        (float(q), _at_most(requirement.units * trials, failures, 1 - q)) for q in chances if q < 1
    )
    return Plot(
        prose(
            "The operating characteristic for `n == a` and `r == b`.", a=number(trials), b=number(failures)
        ),
        "probability that a unit fails a trial",
        "probability of acceptance",
        (Curve("", points),),
        log_x=True,
    )


def _teeth(jumps: list[Term], miss: Callable[[int, float], float]) -> tuple[tuple[float, float], ...]:
    """Below the jump with this index, the bound misses with probability `miss(index, x)`."""
    edges, points = [0.0, *map(_float, jumps)], list[tuple[float, float]]()
    for index, (left, right) in enumerate(pairwise(edges), 1):
        steps = 3 + int(_POINTS * (right - left))
        tooth = (min(left + (right - left) * step / steps, right) for step in range(steps + 1))
        points += [*((x, 1 - miss(index, x)) for x in tooth), (right, nan)]
    return (*points, (edges[-1], 1.0), (1.0, 1.0))


def _stopped_points(runs: range | list[int], confidence: Fraction) -> tuple[tuple[float, float], ...]:
    risk = 1 - confidence
    log_risk = log(risk.numerator) - log(risk.denominator)
    return tuple((float(k), exp(log_risk / k) if k else 0.0) for k in runs)


def _at_most(trials: int, failures: int, success: Fraction) -> float:
    return float(beta_tail(success, trials - failures, failures + 1, 24)) if failures < trials else 1.0


def _float(term: Term) -> float:
    return float(decimal(term, 17))
