"""A system's life: its mean, its density and its hazard rate.

A component with a constant probability in place of a lifetime is failed from the start, or never fails.
"""

from collections.abc import Iterable
from contextlib import suppress

from derivations.lifetimes.exponents import decay
from derivations.lifetimes.laws import Exponential, Weibull
from derivations.lifetimes.lifetime import Lifetime, Written
from derivations.structures.logic.coherence import require_monotone
from derivations.structures.logic.factoring import factored
from derivations.structures.logic.formulas import component_names
from derivations.structures.probability.closed_forms import reliability
from derivations.structures.probability.distributions import with_lives
from derivations.structures.probability.expansion import expansion, integrated
from derivations.structures.system import TIME, Component, System
from symbolic.calculus.calculation import worked_out
from symbolic.calculus.derivatives import derivative
from symbolic.errors import InputError, LimitError
from symbolic.evaluation.closed_forms import closed_form
from symbolic.evaluation.digits import sign
from symbolic.forms.shortest import simplified
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, add, apply, free_names, multiply, number
from symbolic.subterms import written_size

# A density with more terms than this reads better as the derivative of the nested product.
_MAX_EXPONENTIALS = 16
# Simplifying a longer formula takes long, and gains little.
_MAX_SIZE_TIDIED = 300


def with_rate(system: System, rate: Term) -> System:
    """The system with an exponential life of this rate for every component."""
    life = Exponential(rate)
    parts = {name: part._replace(life=life, unreliability=None) for name, part in system.components.items()}
    return system._replace(components=parts)


def constant_rates(parts: Iterable[Component]) -> dict[str, Term] | None:
    """Each one's failure rate, if all have one that is constant."""
    rates = {}
    for part in parts:
        if part.life is None or part.life.constant_rate is None:
            return None
        rates[part.name] = part.life.constant_rate
    return rates


def survival(system: System) -> Term:
    """P(the system's life exceeds t), once it is known that the system has a life."""
    require_monotone(system, "a time to failure")
    system = with_lives(system)
    for part in _deciding(system):
        if part.life is None and part.unreliability is None:
            raise InputError(
                f"the component {part.name} of {system.name} has no lifetime",
                part.place,
                f"{part.notation.for_a_life}, or give all components one rate, "
                f"as in mttf({system.name}, lambda).",
            )
        if part.life is None and TIME.name in free_names(part.unreliability or ZERO):
            raise InputError(
                f"{part.name} has no lifetime, and its probability in t may allow for repair",
                part.place,
                part.notation.for_a_distribution,
            )
    return reliability(system)


def mttf_integral(system: System) -> Term:
    """The definition of the mean time to failure; `oo` where the system may survive for ever."""
    system = with_lives(system)
    integral = apply("integral", survival(system), TIME, 0, INFINITY)
    lasting = _lasting_chance(system)
    if free_names(lasting):
        return apply("if", apply(">", lasting, 0), INFINITY, integral)
    return INFINITY if sign(lasting) > 0 else integral


def mttf(system: System, domain: Domain) -> Term:
    """The mean time to failure in closed form, or as an integral where none is found."""
    system = with_lives(system)
    definition, domain = mttf_integral(system), _with_parameters(system, domain)
    if definition.op != "integral":
        return definition
    lives = {part.name: part.life for part in _deciding(system) if part.life}
    if len(lives) == len(_deciding(system)):
        try:
            return _known_mean(system, lives) or closed_form(definition, domain)
        except LimitError:
            return definition
    return closed_form(definition, domain)


def density(system: System, domain: Domain) -> Term:
    """-R'(t)."""
    system = with_lives(system)
    if terms := _few_exponentials(system):
        return add(*(multiply(c, rate, decay(rate * TIME)) for rate, c in terms.items()))
    return _tidied(-derivative(survival(system), TIME.name), _with_parameters(system, domain))


def hazard(system: System, domain: Domain) -> Term:
    """-R'(t)/R(t)."""
    system = with_lives(system)
    alive = survival(system)
    if alive is ZERO:
        raise InputError(f"{system.name} never works, so it has no hazard rate")
    terms = _few_exponentials(system)
    if len(terms) == 1:
        return next(iter(terms))
    quotient = density(system, domain) / alive
    return quotient if terms else _tidied(quotient, _with_parameters(system, domain))


def _deciding(system: System) -> list[Component]:
    """The components that the factored structure still mentions, in the system's order."""
    mentioned = set(component_names(factored(system.fails)))
    return [part for name, part in system.components.items() if name in mentioned]


def _with_parameters(system: System, domain: Domain) -> Domain:
    """A lifetime's symbols are positive unless they have a range. Some parameters may have any sign."""
    lives = [part.life for part in system.components.values() if part.life]
    names = {name for life in lives for name in free_names(life.survival)}
    signed = {
        name
        for life in lives
        for requirement in life.requirements
        if requirement.allowed.lower is -INFINITY
        for name in free_names(requirement.value)
    }
    positive = dict.fromkeys(sorted(names - signed), Range(ZERO, INFINITY))
    return {**positive, TIME.name: Range(ZERO, INFINITY, "[)"), **domain}


def _lasting_chance(system: System) -> Term:
    """The reliability once every component that can wear out has."""
    lives = {name: part.life for name, part in system.components.items() if part.life}
    limits = {life.survival: isinstance(life, Written) for life in lives.values()}
    lasting = {
        alive: _limit(alive) if is_written or alive is ONE else ZERO for alive, is_written in limits.items()
    }
    return reliability(system, {name: lasting[life.survival] for name, life in lives.items()})


def _limit(alive: Term) -> Term:
    """Where the limit is not a plain number, 0 is a safe answer: it leaves the matter to the integral."""
    if free_names(alive) - {TIME.name}:
        return ZERO
    limit = worked_out(apply("limit", alive, TIME, INFINITY), {})
    return limit if limit.is_number else ZERO


def _known_mean(system: System, lives: dict[str, Lifetime]) -> Term | None:
    if (rates := constant_rates(system.components[name] for name in lives)) is not None:
        return integrated(expansion(system, rates))
    first, *others = lives.values()
    if not others:
        return first.mean()
    if all(isinstance(life, Weibull) for life in lives.values()) and all(
        life.parameters.get(key) is first.parameters.get(key)
        for life in others
        for key in ("shape", "location")
    ):
        return _mean_of_weibulls(system, lives)
    return None


def _mean_of_weibulls(system: System, lives: dict[str, Lifetime]) -> Term:
    """With one shape and location, each term of R(t) is exp(-w (t/scale)^shape), whose integral is known."""
    first = next(iter(lives.values())).parameters
    shape, scale = first["shape"], first["scale"]

    def weight(own: Term) -> Term:
        ratio = ONE if own is scale else scale / own
        is_rational = ratio.is_number and shape.is_number and shape.value.denominator == 1
        return (
            ONE if ratio is ONE else number(ratio.value ** int(shape.value)) if is_rational else ratio**shape
        )

    def root(total: Term) -> Term:
        return ONE if total is ONE else apply("sqrt", total) if shape is number(2) else total ** (1 / shape)

    terms = expansion(system, {name: weight(life.parameters["scale"]) for name, life in lives.items()})
    shares = (abs(c) / root(total) if c > 0 else -(abs(c) / root(total)) for total, c in terms.items())
    return first.get("location", ZERO) + multiply(Weibull(shape, scale).mean(), add(*shares))


def _few_exponentials(system: System) -> dict[Term, int]:
    """R(t) as a short sum of exponentials, by their rates; empty if it is not one."""
    survival(system)
    rates = constant_rates(_deciding(system))
    with suppress(LimitError):
        if rates is not None and len(terms := expansion(system, rates)) <= _MAX_EXPONENTIALS:
            return terms
    return {}


def _tidied(formula: Term, domain: Domain) -> Term:
    return simplified(formula, domain) if written_size(formula) <= _MAX_SIZE_TIDIED else formula
