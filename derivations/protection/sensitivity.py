"""How strongly a result depends on each parameter: the per cent that it gains for one per cent more."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from derivations.lifetimes.lifetime import Lifetime
from derivations.protection.model import DURATION_KEYS, Duration, Protection
from derivations.structures.system import System
from symbolic.calculus.derivatives import derivative
from symbolic.language.terms import ONE, ZERO, Term, free_names, substitute, symbol, transform

# No formula can spell an empty name, so this one is free of clashes.
FACTOR = symbol("")


def elasticity(scaled: Term) -> Term:
    """Of a result in which one parameter has been multiplied by `FACTOR`."""
    if FACTOR.name not in free_names(scaled):
        return ZERO
    slope = transform(derivative(scaled, FACTOR.name), _under_the_sign)
    return substitute(slope / scaled, {FACTOR.name: ONE})


def _under_the_sign(term: Term) -> Term:
    """A mean's slope is the mean of the slopes, since each survival function is monotone in its factor."""
    if term.op != "diff" or term.args[1] is not FACTOR or term.args[0].op not in ("sum", "integral"):
        return term
    whole = term.args[0]
    body, variable, lower, upper = whole.args
    slope = derivative(transform(body, _worked_out), FACTOR.name)
    inside = whole.with_args([transform(slope, _under_the_sign), variable, lower, upper])
    if FACTOR.name not in free_names(upper):
        return inside
    return inside + derivative(upper, FACTOR.name) * substitute(body, {variable.name: upper})


def _worked_out(term: Term) -> Term:
    if term.op != "diff":
        return term
    body, variable, point = term.args
    return substitute(derivative(body, variable.name), {variable.name: point})


def _longer(duration: Duration) -> Duration:
    return duration.faster(1 / FACTOR) if isinstance(duration, Lifetime) else FACTOR * duration


def varied_systems(system: System) -> Iterator[tuple[str, System]]:
    """The system with each rate, and each false rate, scaled in turn. Equal ones count as one parameter."""
    for key, field in (("rate", "life"), ("false rate", "false_life")):
        alike: dict[Term, list[str]] = defaultdict(list)
        for name, part in system.components.items():
            if (life := getattr(part, field)) and life.survival is not ONE:
                alike[life.survival].append(name)
        for names in alike.values():
            faster: dict[str, Any] = {field: getattr(system.components[names[0]], field).faster(FACTOR)}
            scaled = {name: system.components[name]._replace(**faster) for name in names}
            yield f"{key} of {', '.join(names)}", system._replace(components={**system.components, **scaled})


def varied_protections(protection: Protection) -> Iterator[tuple[int, str, Protection]]:
    """The protection with each parameter scaled in turn, and the number of its subsystem, from 1."""
    parts = protection.subsystems
    for index, part in enumerate(parts):
        variants = [("attack rate", part._replace(attack=part.attack.faster(FACTOR)))]
        variants += [(name, part._replace(system=system)) for name, system in varied_systems(part.system)]
        for key in ("test_interval", "test_duration", *DURATION_KEYS):
            if (duration := getattr(part, key)) is not ZERO:
                longer: dict[str, Any] = {key: _longer(duration)}
                variants.append((key.replace("_", " "), part._replace(**longer)))
        for name, variant in variants:
            yield (
                index + 1,
                name,
                protection._replace(subsystems=(*parts[:index], variant, *parts[index + 1 :])),
            )
