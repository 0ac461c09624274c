"""Systems under repeated hits, in Python."""

from typing import NamedTuple

import sympy

from derivations.structures.probability.signatures import working_counts
from derivations.survivability import describe
from derivations.survivability import hits as model
from relproof._api.arguments import check_count
from relproof._api.conversion import Formula, to_term
from relproof._api.display import Display
from relproof._api.structures import System
from symbolic.errors import InputError


class HitIndices(NamedTuple):
    mean: sympy.Expr  # of the number of hits to failure
    margin: sympy.Expr  # the mean number of hits survived
    d: sympy.Expr  # the most losses that it survives, whichever they are
    m: sympy.Expr  # the most losses that it can survive
    working_states: tuple[int, ...]  # by the number of failed components


def survivability(system: System, n: Formula = "n") -> sympy.Expr:
    """The probability that the system works after n hits, for every whole n >= 0."""
    return system._out(model.survivability(system._model, to_term(n)), n)


def hits_to_failure(system: System, n: Formula = "n") -> sympy.Expr:
    """The probability that the n-th hit is the one that fails the system."""
    return system._out(model.hits_to_failure(system._model, to_term(n)), n)


def mean_hits(system: System) -> sympy.Expr:
    """The mean number of hits to failure, `oo` if it may never come."""
    return system._out(model.mean_hits(system._model))


def hit_indices(system: System) -> HitIndices:
    """The mean number of hits to failure, and the other indices of a monotone system."""
    indices = (model.mean_hits, model.hit_margin, model.d_index, model.m_index)
    mean, margin, d, m = (system._out(index(system._model)) for index in indices)
    return HitIndices(mean, margin, d, m, tuple(working_counts(system._model)))


def compare_survivability(
    *systems: System, hits: int = describe.DEFAULT_HITS, working: bool = False, digits: int = 15
) -> Display:
    """Each system's R(n), and one table of them all. `working` adds that of both methods."""
    check_count("hits", hits, describe.MAX_HITS)
    if not systems:
        raise InputError("a comparison needs at least one system")
    return Display(describe.describe([system._model for system in systems], hits, digits, working))
