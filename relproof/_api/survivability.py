"""Systems under repeated hits, in Python."""

from typing import NamedTuple

import sympy

from derivations.structures.probability.signatures import working_counts
from derivations.structures.system import System as Structure
from derivations.survivability import describe
from derivations.survivability import hits as model
from relproof._api.arguments import check_count, check_type
from relproof._api.conversion import Formula, to_term
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.structures import System
from symbolic.errors import InputError


class HitIndices(NamedTuple):
    mean: sympy.Expr  # of the number of hits to failure
    margin: sympy.Expr  # the mean number of hits survived
    d: sympy.Expr  # the most losses that it survives, whichever they are
    m: sympy.Expr  # the most losses that it can survive
    working_states: tuple[int, ...]  # by the number of failed components


@exclusive
def survivability(system: System, n: Formula = "n") -> sympy.Expr:
    """The probability that the system works after n hits, for every whole n >= 0."""
    formula = model.survivability(_model(system), to_term(n))
    return system._out(formula, n)


@exclusive
def hits_to_failure(system: System, n: Formula = "n") -> sympy.Expr:
    """The probability that the n-th hit is the one that fails the system."""
    formula = model.hits_to_failure(_model(system), to_term(n))
    return system._out(formula, n)


@exclusive
def mean_hits(system: System) -> sympy.Expr:
    """The mean number of hits to failure, `oo` if it may never come."""
    formula = model.mean_hits(_model(system))
    return system._out(formula)


@exclusive
def hit_indices(system: System) -> HitIndices:
    """The mean number of hits to failure, and the other indices of a monotone system."""
    indices = (model.mean_hits, model.hit_margin, model.d_index, model.m_index)
    formulas = [index(_model(system)) for index in indices]
    mean, margin, d, m = map(system._out, formulas)
    return HitIndices(mean, margin, d, m, tuple(working_counts(_model(system))))


@exclusive
def compare_survivability(
    *systems: System, hits: int = describe.DEFAULT_HITS, working: bool = False, digits: int = 15
) -> Display:
    """Each system's R(n), and one table of them all. `working` adds that of both methods."""
    check_count("hits", hits, describe.MAX_HITS)
    if not systems:
        raise InputError("a comparison needs at least one system")
    return Display(describe.describe(list(map(_model, systems)), hits, digits, working))


def _model(system: System) -> Structure:
    check_type("system", system, System)
    return system._model
