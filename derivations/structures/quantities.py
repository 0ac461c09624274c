"""What the language can say about a system."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

from derivations.quantities import PRODUCT_RULES, Derived, Quantity, Scope
from derivations.structures.importance.closed_forms import factored_importance, importance
from derivations.structures.importance.measures import MEASURES
from derivations.structures.logic import coherence
from derivations.structures.logic.cut_sets import as_formula, cut_sets, false_cut_sets, path_sets
from derivations.structures.probability import life, signatures
from derivations.structures.probability.arguments import Arguments, component_name, lookup
from derivations.structures.probability.closed_forms import outcome
from derivations.structures.system import TIME, System
from symbolic.diagrams.family import Family
from symbolic.errors import InputError, LimitError
from symbolic.language.terms import FALSE, TRUE, Term, apply, number

MAX_SETS_LISTED = 10_000

_FAMILIES: dict[str, Callable[[System], Family]] = {
    "cut_set": cut_sets,
    "false_cut_set": false_cut_sets,
    "path_set": path_sets,
}
_NAMED = ("S, t=time", "S, p=value", "S, q=value", "S, q=value, t=time")


def _reliability(scope: Scope, name: Term, *rest: Term) -> Derived:
    system = scope.model(name, System)
    return Derived(outcome(system, Arguments.read(rest, "p").chances(system)).working, PRODUCT_RULES)


def _unreliability(scope: Scope, name: Term, *rest: Term) -> Derived:
    system = scope.model(name, System)
    if rest and rest[0].op != "=":
        raise InputError(
            f"{rest[0]} could be the components' reliability or their unreliability",
            mend=f"Write unreliability({name}, q={rest[0]}), or p={rest[0]} if it is their reliability.",
        )
    return Derived(outcome(system, Arguments.read(rest, "p").chances(system)).failed, PRODUCT_RULES)


def _mttf(scope: Scope, name: Term, *rest: Term) -> Derived:
    system = Arguments.read(rest, "rate", allowed=("rate",)).at_rate(scope.model(name, System))
    facts = (*PRODUCT_RULES, "tail-formula")
    return Derived(life.mttf_integral(system), facts, partial(life.mttf, system, scope.domain))


def _failure_rate(is_hazard: bool, scope: Scope, name: Term, *rest: Term) -> Derived:
    arguments = Arguments.read(rest, "rate", allowed=("rate", "t"))
    system = arguments.at_rate(scope.model(name, System))
    alive = life.survival(system)
    density = -apply("diff", alive, TIME, TIME)
    closed = life.hazard if is_hazard else life.density
    return Derived(
        arguments.at_time(density / alive if is_hazard else density),
        PRODUCT_RULES,
        lambda: arguments.at_time(closed(system, scope.domain)),
    )


def _importance(measure: str, scope: Scope, name: Term, part: Term, *rest: Term) -> Derived:
    system = scope.model(name, System)
    given = system, component_name(system, part), measure, Arguments.read(rest, "p").chances(system)
    return Derived(importance(*given), PRODUCT_RULES, partial(factored_importance, *given))


def _signature(scope: Scope, name: Term, index: Term) -> Derived:
    shares = signatures.signature(scope.model(name, System))
    return Derived(lookup({(i,): share for i, share in enumerate(shares, 1)}, [index]))


def _survival_signature(scope: Scope, name: Term, *working: Term) -> Derived:
    table = signatures.survival_signature(scope.model(name, System))
    if len(working) != len(table.types):
        raise InputError(
            f"one count is needed for each type of component in {name}, and {len(working)} were given",
            mend=f"Its types are, in order: {', '.join(table.types)}.",
        )
    return Derived(lookup(table.chances, working))


def _working_states(scope: Scope, name: Term, failed: Term) -> Derived:
    counts = signatures.working_counts(scope.model(name, System))
    return Derived(lookup({(k,): Fraction(count) for k, count in enumerate(counts)}, [failed]))


def _set_count(kind: str, scope: Scope, name: Term, *order: Term) -> Derived:
    system = scope.model(name, System)
    family = _FAMILIES[kind](system)
    if not order:
        return Derived(number(family.count()))
    counts = family.count_by_size()
    orders = range(len(system.components) + 1)
    return Derived(lookup({(size,): Fraction(counts.get(size, 0)) for size in orders}, order))


def _is_set(kind: str, scope: Scope, name: Term, *members: Term) -> Derived:
    system = scope.model(name, System)
    names = {component_name(system, member) for member in members}
    family = _FAMILIES[kind](system)
    # No minimal set holds another, so if one of the same size lies inside this one, it is this one.
    inside = family.total(lambda member: int(member in names))
    return _truth(inside == 1 and family.total(lambda member: 2 * (member in names)) == 2 ** len(names))


def _sets(kind: str, scope: Scope, name: Term) -> Derived:
    system = scope.model(name, System)
    family = _FAMILIES[kind](system)
    if family.count() > MAX_SETS_LISTED:
        raise LimitError(
            f"{name} has {family.count():,} such sets, and a formula may list {MAX_SETS_LISTED:,}",
            mend=f"{kind}_count({name}) counts them.",
        )
    return Derived(as_formula(family, system))


def _property(holds: Callable[[System], bool], scope: Scope, name: Term) -> Derived:
    return _truth(holds(scope.model(name, System)))


def _is_relevant(scope: Scope, name: Term, part: Term) -> Derived:
    system = scope.model(name, System)
    return _truth(component_name(system, part) not in coherence.irrelevant_components(system))


def _component_count(scope: Scope, name: Term) -> Derived:
    return Derived(number(len(scope.model(name, System).components)))


def _truth(holds: bool) -> Derived:
    return Derived(TRUE if holds else FALSE)


def _importance_quantities() -> Iterable[Quantity]:
    for key, measure in MEASURES.items():
        meaning = f"the {measure.title} importance of the component a"
        if key == "structural":
            yield Quantity("structural_importance", ("S, a",), meaning, partial(_importance, key))
        else:
            forms = ("S, a", "S, a, p", "S, a, t=time", "S, a, q=value, t=time")
            yield Quantity(
                key, forms, meaning.replace("worth importance", "worth"), partial(_importance, key)
            )


def _set_quantities() -> Iterable[Quantity]:
    for kind in _FAMILIES:
        words = f"minimal {kind.replace('_', ' ')}"
        yield Quantity(f"{kind}s", ("S",), f"the {words}s, joined by |", partial(_sets, kind))
        meaning = f"the number of {words}s, in all or of one order"
        yield Quantity(f"{kind}_count", ("S", "S, order"), meaning, partial(_set_count, kind))
        yield Quantity(f"is_{kind}", ("S, ...",), f"these components are a {words}", partial(_is_set, kind))


_RATES = ("S", "S, lambda", "S, t=time", "S, lambda, t=time")

QUANTITIES = (
    Quantity("reliability", ("S", "S, p", *_NAMED), "the probability that the system works", _reliability),
    Quantity("unreliability", ("S", *_NAMED), "the probability that the system is failed", _unreliability),
    Quantity("mttf", ("S", "S, lambda"), "the mean time to failure, the integral of R(t)", _mttf),
    Quantity("density", _RATES, "the density of the time to failure, -R'(t)", partial(_failure_rate, False)),
    Quantity("hazard", _RATES, "the hazard rate, -R'(t)/R(t)", partial(_failure_rate, True)),
    *_importance_quantities(),
    *_set_quantities(),
    Quantity("signature", ("S, i",), "the probability that the i-th failure fails the system", _signature),
    Quantity(
        "survival_signature",
        ("S, working, ...",),
        "the probability that the system works when so many components of each type do",
        _survival_signature,
    ),
    Quantity("working_states", ("S, k",), "the number of working states with k failures", _working_states),
    Quantity("component_count", ("S",), "the number of components", _component_count),
    Quantity("is_monotone", ("S",), "no failure mends the system", partial(_property, coherence.is_monotone)),
    Quantity("is_relevant", ("S, a",), "the component a can decide the system's state", _is_relevant),
    Quantity(
        "is_coherent",
        ("S",),
        "the system is monotone, and every component is relevant",
        partial(_property, coherence.is_coherent),
    ),
)
