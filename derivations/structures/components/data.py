"""A component's data, from the keys under which a study file or a Python caller gives them."""

from derivations.lifetimes.laws import Exponential
from derivations.lifetimes.lifetime import Lifetime, Written
from derivations.lifetimes.reading import lifetime
from derivations.structures.probability.closed_forms import complement
from derivations.structures.system import TIME, Component
from derivations.validation import checked_lifetime, require_probability
from symbolic.errors import InputError
from symbolic.evaluation.closed_forms import closed_form
from symbolic.evaluation.exact import exact_form
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ZERO, Term, free_names, transform
from symbolic.subterms import has_operator

# A component has at most one key of each of the first two kinds.
FAILURE_KEYS = ("reliability", "unreliability", "rate", "life")
FALSE_TRIP_KEYS = ("false_rate", "false_life")
FORMULA_KEYS = (*FAILURE_KEYS, *FALSE_TRIP_KEYS, "exposure")
TEXT_KEYS = ("label", "type")


def with_formula(part: Component, key: str, value: Term, domain: Domain, sharers: int = 1) -> Component:
    """The component with one more datum. An exposure is divided evenly among the `sharers`."""
    value = transform(value, _with_numbers_worked_out)
    if key in FALSE_TRIP_KEYS:
        return part._replace(false_life=_life(key, value, domain))
    if key in ("rate", "life"):
        return part._replace(life=_life(key, value, domain), unreliability=None)
    require_probability(value, domain)
    if key == "exposure":
        if TIME.name in free_names(value):
            raise InputError("an exposure cannot depend on the time t")
        return part._replace(exposure=value / sharers)
    return part._replace(life=None, unreliability=value if key == "unreliability" else complement(value))


def with_text(part: Component, key: str, text: str) -> Component:
    return part._replace(label=text) if key == "label" else part._replace(type=text)


def over(below: Component, above: Component) -> Component:
    """The data of `above`, completed from `below`, under the name of `below`."""
    failure = above if above.life or above.unreliability else below
    return Component(
        below.name,
        failure.unreliability,
        failure.life,
        above.false_life or below.false_life,
        above.label or below.label,
        above.type or below.type,
        above.exposure or below.exposure,
        above.place or below.place,
        failure.requirements,
        failure.notation,
    )


def _with_numbers_worked_out(term: Term) -> Term:
    """A rate such as 1/(5*8760) is a plain number, which is quicker, and is known for what it is."""
    is_arithmetic = term.op in ("+", "-", "*", "/", "^") and all(arg.is_number for arg in term.args)
    return exact_form(term) if is_arithmetic else term


def _life(key: str, value: Term, domain: Domain) -> Lifetime:
    life = Exponential(value) if key.endswith("rate") else lifetime(value)
    if isinstance(life, Written) and has_operator(life.survival, {"integral"}):
        life = Written(closed_form(life.survival, {**domain, TIME.name: Range(ZERO, INFINITY, "[)")}))
    return checked_lifetime(life, domain)
