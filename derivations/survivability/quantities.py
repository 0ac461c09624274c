"""What the language can say about a system under hits."""

from collections.abc import Callable
from functools import partial

from derivations.quantities import Derived, Quantity, Scope
from derivations.structures.system import System
from derivations.survivability import hits, methods
from derivations.survivability.hits import Powers, require_count
from symbolic.errors import InputError
from symbolic.forms.known import Known
from symbolic.forms.signs import POSITIVE
from symbolic.language.terms import INFINITY, ZERO, Term, apply, fresh_symbol

_FACTS = ("independence", "inclusion-exclusion")
_ADDED_UP = ("total-probability",)


def _hit_count(count: Term) -> Term:
    return require_count(count, "a number of hits")


def _closed(powers: Callable[[System], Powers], system: System, count: Term, scope: Scope) -> Term:
    """The term in 0^n goes where the range of n leaves out 0."""
    terms = powers(system)
    return hits.sum_of_powers(
        hits.after_a_hit(terms) if Known(scope.domain).signs(count) == POSITIVE else terms, count
    )


def _route(
    working: Callable[[System, Term], Term],
    powers: Callable[[System], Powers],
    facts: tuple[str, ...],
    scope: Scope,
    name: Term,
    count: Term,
) -> Derived:
    system, count = scope.model(name, System), _hit_count(count)
    return Derived(working(system, count), facts, partial(_closed, powers, system, count, scope))


def _mean_hits(scope: Scope, name: Term) -> Derived:
    system = scope.model(name, System)
    mean = hits.mean_hits(system)
    if mean is INFINITY:
        return Derived(mean, _FACTS)
    count = fresh_symbol("n", *hits.powers(system))
    series = apply("sum", hits.survivability(system, count), count, 0, INFINITY)
    return Derived(series, (*_FACTS, "tail-formula"), lambda: mean)


def _hit_margin(scope: Scope, name: Term) -> Derived:
    margin = hits.hit_margin(scope.model(name, System))
    return Derived(margin if margin is INFINITY else apply("mean_hits", name) - 1)


def _hits_to_failure(scope: Scope, name: Term, count: Term) -> Derived:
    return Derived(hits.hits_to_failure(scope.model(name, System), count), _FACTS)


def _index(index: Callable[[System], Term], scope: Scope, name: Term) -> Derived:
    return Derived(index(scope.model(name, System)))


def _morgan(_: Scope, count: Term, struck: Term) -> Derived:
    formula = methods.morgan(_hit_count(count), require_count(struck, "a number of components"))
    return Derived(formula, ("inclusion-exclusion",))


def _implicant_chance(_: Scope, *arguments: Term) -> Derived:
    letters, negated, size, count = (require_count(argument, "a count") for argument in arguments)
    known = [value.value for value in (negated, letters, size) if value.is_number]
    if size is ZERO or known != sorted(known):
        raise InputError("an implicant needs l <= s <= N, with N at least 1")
    return Derived(methods.implicant_chance(letters, negated, size, count), _FACTS)


QUANTITIES = (
    Quantity(
        "survivability",
        ("S, n",),
        "the probability that the system works after n hits",
        partial(_route, hits.survivability, hits.powers, _FACTS),
    ),
    Quantity(
        "survivability_by_dnf",
        ("S, n",),
        "the sum of the probabilities of the orthogonal implicants after n hits",
        partial(_route, methods.dnf_working, methods.dnf_powers, _ADDED_UP),
    ),
    Quantity(
        "survivability_by_morgan",
        ("S, n",),
        "the share of the sequences of n hits that end in a working state, counted by Morgan numbers",
        partial(_route, methods.morgan_working, methods.morgan_powers, _ADDED_UP),
    ),
    Quantity(
        "survivability_by_groups",
        ("S, n",),
        "the survivability as a mean over the multinomial shares of n hits among the exposure groups",
        partial(_route, methods.multinomial_working, hits.powers, (*_FACTS, *_ADDED_UP)),
    ),
    Quantity(
        "hits_to_failure", ("S, n",), "the probability that the n-th hit fails the system", _hits_to_failure
    ),
    Quantity("mean_hits", ("S",), "the mean number of hits to failure, the sum of R(n)", _mean_hits),
    Quantity("hit_margin", ("S",), "the mean number of hits survived", _hit_margin),
    Quantity("d_index", ("S",), "the least order of a cut set, less one", partial(_index, hits.d_index)),
    Quantity(
        "m_index",
        ("S",),
        "the most failed components with which the system can work",
        partial(_index, hits.m_index),
    ),
    Quantity("morgan", ("n, k",), "the number of ways for n hits to reach all of k components", _morgan),
    Quantity(
        "implicant_chance",
        ("s, l, N, n",),
        "the probability, after n hits on N components, of an implicant with s letters, l of them negated",
        _implicant_chance,
    ),
)
