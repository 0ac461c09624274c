"""A layer's failure probability against its age: an ageing term plus a run-in term."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from derivations.structures.system import TIME
from derivations.validation import require_non_negative, require_probability
from symbolic.calculus.calculation import worked_out
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_value
from symbolic.language.domains import Domain
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, apply, free_names, number


class Ageing(NamedTuple):
    """a*(exp(rate*t) - 1) + b*exp(-decay*t). Only `a` may vary with the age, as the attackers progress."""

    a: Term
    rate: Term
    b: Term
    decay: Term
    given: tuple[tuple[str, Term], ...] = ()  # its model's own parameters, by their keys

    @property
    def ageing(self) -> Term:
        return worked_out(self.a * (apply("exp", self.rate * TIME) - 1), {})

    @property
    def run_in(self) -> Term:
        return worked_out(self.b * apply("exp", -self.decay * TIME), {})

    def with_each(self, change: Callable[[Term], Term]) -> "Ageing":
        given = tuple((key, change(value)) for key, value in self.given)
        return Ageing(change(self.a), change(self.rate), change(self.b), change(self.decay), given)


class Model(NamedTuple):
    keys: tuple[str, ...]
    ageing: Callable[[Mapping[str, Term]], tuple[Term, Term, Term, Term]]
    optional: tuple[str, ...] = ()  # these are 0 unless given


def _attacked(given: Mapping[str, Term], rate: Term) -> tuple[Term, Term, Term, Term]:
    return given["a_0"] + given["a_plus"], rate / given["T"], given["b"], given["beta_0"] / given["T_0"]


_TECHNICAL = ("a_0", "beta", "T", "b", "beta_0", "T_0")
MODELS = {
    "bathtub": Model(("a", "lambda", "b", "mu"), lambda x: (x["a"], x["lambda"], x["b"], x["mu"])),
    "organisational": Model(
        ("alpha", "T", "b", "T_0"), lambda x: (ONE, x["alpha"] / x["T"], x["b"], 1 / x["T_0"])
    ),
    "technical": Model(_TECHNICAL, lambda x: _attacked(x, x["beta"]), ("a_plus",)),
    "software": Model(
        _TECHNICAL,
        lambda x: _attacked(x, x["beta"] + x["errors_gained"] - x["errors_removed"]),
        ("a_plus", "errors_gained", "errors_removed"),
    ),
    "physical": Model(
        ("a_0", "delta_wear", "delta_recovery", "T", "b", "delta_0", "T_0"),
        lambda x: (
            x["a_0"],
            (x["delta_wear"] - x["delta_recovery"]) / x["T"],
            x["b"],
            x["delta_0"] / x["T_0"],
        ),
    ),
}
_POSITIVE = ("T", "T_0", "period", "horizon", "critical")
_WORDS = {"critical": "the critical level", "renewal_cost": "the cost of a renewal"}
_ANY_SIGN = ("lambda", "shift", "a_plus", "curve")


def checked(key: str, value: Term, domain: Domain) -> Term:
    """What is given for a layer under this key, once it is known to make sense there."""
    what = _WORDS.get(key, f"the {key}")
    if TIME.name in free_names(value) and key not in ("a_plus", "curve"):
        raise InputError(f"{what} cannot vary with t", mend="Write the whole curve instead.")
    if value in (INFINITY, -INFINITY):
        raise InputError(f"{what} must be finite")
    value = worked_out(value, domain) if (exact := exact_value(value)) is None else number(exact)
    if key in _POSITIVE and value.is_number and value.value <= 0:
        raise InputError(f"{what} must be positive, but it is {value}")
    if key in ("b", "critical") or (key == "curve" and TIME.name not in free_names(value)):
        require_probability(value, domain)
    elif key not in _ANY_SIGN:
        require_non_negative(value, what, domain)
    return value


def ageing(model: str, given: Mapping[str, Term]) -> Ageing:
    """From what `checked` gave for each of the model's keys."""
    parameters = MODELS[model].ageing(dict.fromkeys(MODELS[model].optional, ZERO) | dict(given))
    a, rate, b, decay = (worked_out(parameter, {}) for parameter in parameters)
    return Ageing(a, rate, b, decay, tuple(given.items()))
