"""A system with values for its symbols. Each gets the checks that it would have had in the file."""

from collections.abc import Mapping

from derivations.lifetimes.lifetime import Lifetime
from derivations.requirements import checked, folded
from derivations.structures.system import Component, System
from derivations.validation import checked_lifetime, require_probability
from symbolic.errors import located
from symbolic.language.terms import Term, free_names, substitute


def symbols_of(system: System) -> frozenset[str]:
    """Those in its components' data, the time included, and those that stand for missing data."""
    parts = system.components.values()
    unknown = frozenset(system.placeholder(part.name).name for part in parts if _has_no_data(part))
    return unknown.union(*map(_symbols_of, parts))


def with_values(system: System, point: Mapping[str, Term]) -> System:
    parts = dict(system.components)
    for name, part in system.components.items():
        if _has_no_data(part) and (unknown := system.placeholder(name)).name in point:
            with located(f"the component {name}"):
                require_probability(point[unknown.name])
            part = part._replace(unreliability=unknown if system.is_fault_tree else 1 - unknown)
        if not _symbols_of(part).isdisjoint(point):
            with located(f"the component {name}"):
                parts[name] = _with_values(part, point)
    return system._replace(components=parts)


def _has_no_data(part: Component) -> bool:
    return part.life is None and part.unreliability is None


def _symbols_of(part: Component) -> frozenset[str]:
    lives = [life for life in (part.life, part.false_life) if life]
    terms = [
        *(term for life in lives for term in (life.survival, *life.values)),
        *(term for requirement in part.requirements for term in (requirement.value, requirement.when)),
        *filter(None, (part.unreliability, part.exposure)),
    ]
    return frozenset().union(*map(free_names, terms))


def _with_values(part: Component, point: Mapping[str, Term]) -> Component:
    def life_at(life: Lifetime) -> Lifetime:
        is_affected = any(not free_names(term).isdisjoint(point) for term in (life.survival, *life.values))
        return checked_lifetime(life.with_values(point)) if is_affected else life

    def probability_at(formula: Term) -> Term:
        require_probability(value := folded(substitute(formula, point)))
        return value

    return part._replace(
        requirements=checked(requirement.at(point) for requirement in part.requirements),
        life=part.life and life_at(part.life),
        false_life=part.false_life and life_at(part.false_life),
        unreliability=part.unreliability and probability_at(part.unreliability),
        exposure=part.exposure and probability_at(part.exposure),
    )
