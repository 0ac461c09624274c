"""Euler's two integrals, which give the moments of Weibull, gamma and beta laws."""

from collections.abc import Iterator
from typing import NamedTuple

from symbolic.calculus.antidifferences import MAX_NUMERIC_TERMS
from symbolic.calculus.conditions import provided
from symbolic.calculus.evidence import Cited, Proposal
from symbolic.calculus.inside import Inside
from symbolic.forms.expansion import Expander
from symbolic.forms.folding import fold
from symbolic.forms.known import Known
from symbolic.forms.monomials import Expansion, Monomial, in_order, monomial_term
from symbolic.forms.regularity import is_continuous
from symbolic.forms.shortest import shortest
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, add, apply, free_names


class _Powers(NamedTuple):
    """scale * t^exponent * rest, where the rest is other factors that vary."""

    scale: Term
    exponent: Term
    rest: Monomial


def by_euler_integral(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    lower, upper = term.args[2:]
    is_constant = not free_names(term)
    if lower is not ZERO or (is_constant and not is_continuous(inside.body, inside.x, inside.known)):
        return
    forms = Expander(inside.known, MAX_NUMERIC_TERMS) if is_constant else Expander(inside.known)
    parts, conditions = [], []
    for monomial, scale in forms.expand(inside.body).ordered():
        own, exponent, rest = _powers(monomial, inside)
        rise = shortest(exponent + 1, known)
        found = (
            _gamma(rise, rest, inside, known)
            if upper is INFINITY
            else _beta(rise, rest, upper, inside, known)
        )
        if found is None:
            return
        parts.append(scale * own * found[0])
        conditions += [apply(">", value, 0) for value in (*found[1], rise)]
    evidence = Cited("DLMF 5.9.1" if upper is INFINITY else "DLMF 5.12.1")
    yield from provided(term, shortest(add(*parts), known), conditions, evidence, known)


def _powers(monomial: Monomial, inside: Inside) -> _Powers:
    exponents, rest = [], set()
    for atom, count in in_order(monomial):
        base, exponent = atom.args if atom.op == "^" else (atom, ONE)
        if base is inside.x and not inside.varies(exponent):
            exponents.append(count * exponent)
        elif inside.varies(atom):
            rest.add((atom, count))
    constant = frozenset(item for item in monomial if not inside.varies(item[0]))
    return _Powers(monomial_term(constant), Expander(inside.known).expanded(add(*exponents)), frozenset(rest))


def _gamma_of(x: Term, known: Known) -> Term:
    return fold(apply("Gamma", shortest(x, known)), known)


def _gamma(rise: Term, rest: Monomial, inside: Inside, known: Known) -> tuple[Term, list[Term]] | None:
    """Of t^(rise - 1)*exp(-c*t^k) from 0 to oo, with the constants that must be positive."""
    if not rest or any(atom.op != "exp" for atom, _ in rest):
        return None
    forms = Expander(inside.known)
    decay = Expansion.total(forms.expand(atom.args[0]).scaled(-count) for atom, count in rest)
    parts = [(scale, _powers(monomial, inside)) for monomial, scale in decay.ordered()]
    if any(part.rest for _, part in parts) or len({part.exponent for _, part in parts}) != 1:
        return None
    rate, shape = add(*(scale * part.scale for scale, part in parts)), parts[0][1].exponent
    order = shortest(rise / shape, known)
    # Gamma(1 + 1/k) is how a Weibull mean is written, and Gamma(a) how a gamma law is.
    forms_of_value = _gamma_of(order + 1, known) / rise, _gamma_of(order, known) / shape
    return forms_of_value[int(shape is ONE)] / rate**order, [rate, shape]


def _beta(
    rise: Term, rest: Monomial, upper: Term, inside: Inside, known: Known
) -> tuple[Term, list[Term]] | None:
    """Of t^(rise - 1)*(upper - t)^s from 0 to upper, with the constants that must be positive."""
    forms, scale, exponents = Expander(inside.known), ONE, []
    for atom, count in in_order(rest):
        base, exponent = atom.args if atom.op == "^" else (atom, ONE)
        multiple = forms.constant(base / (upper - inside.x))
        if multiple is None or inside.varies(exponent) or (multiple < 0 and not (count * exponent).is_whole):
            return None
        scale *= fold(apply("^", multiple, count * exponent), known)
        exponents.append(count * exponent)
    fall = shortest(add(*exponents, 1), known)
    beta = _gamma_of(rise, known) * _gamma_of(fall, known) / _gamma_of(rise + fall, known)
    return scale * fold(apply("^", upper, shortest(rise + fall - 1, known)), known) * beta, [upper, fall]
