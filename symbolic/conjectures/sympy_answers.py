"""What SymPy makes of a sum, a product, an integral or a limit. Only a worker imports this module.

SymPy fails in many ways, and some of its answers are outside our language. Then there is no answer.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import sympy
from sympy.integrals.manualintegrate import manualintegrate

from symbolic.conjectures.spot_checks import points_of_agreement
from symbolic.forms.folding import folded
from symbolic.forms.known import Known
from symbolic.language.domains import Domain
from symbolic.language.terms import BINDERS, Term
from symbolic.subterms import has_operator
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.writing import to_sympy

_MAX_SIMPLIFIED = 60  # operations


def antiderivative(body: Term, t: Term, domain: Domain) -> Term | None:
    f, x = to_sympy(body, domain), to_sympy(t, domain)
    ways = (lambda: sympy.integrate(f, x, conds="none", meijerg=False), lambda: manualintegrate(f, x))
    return next(_answers(ways, domain), None)


def value(term: Term, domain: Domain) -> tuple[Term, int] | None:
    """The first answer that agrees with the term wherever the two were compared, and at how many points."""
    given = to_sympy(term, domain)
    for answer in _answers([lambda: _shortest(given.doit())], domain):
        if points := points_of_agreement(term, answer, domain):
            return answer, points
    return None


def _answers(ways: Iterable[Callable[[], Any]], domain: Domain) -> Iterator[Term]:
    for way in ways:
        try:
            answer = folded(from_sympy(way(), domain), Known(domain))
        except Exception:
            continue
        if not has_operator(answer, BINDERS):
            yield answer


def _shortest(answer: Any) -> Any:
    if answer.has(sympy.Integral, sympy.Sum, sympy.Product) or sympy.count_ops(answer) > _MAX_SIMPLIFIED:
        return answer
    simple = sympy.simplify(answer)
    forms = (simple, sympy.factor(simple), answer)
    return min(forms, key=lambda form: (form.has(sympy.I, sympy.exp_polar), sympy.count_ops(form)))
