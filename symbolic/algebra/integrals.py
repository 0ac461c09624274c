"""Closed forms of definite integrals."""

from contextlib import suppress

from symbolic.algebra.derivatives import derivative, is_piecewise
from symbolic.algebra.expansion import expand
from symbolic.algebra.exponentials import expanded_body, integrate, provided
from symbolic.algebra.monomials import Expansion, Monomial, monomial_term
from symbolic.algebra.pieces import pieces
from symbolic.algebra.quotients import TooComplex
from symbolic.algebra.signs import NON_NEGATIVE, POSITIVE, bound, is_continuous, signs
from symbolic.algebra.tidying import folded, shortest
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    postorder,
    substitute,
    transform,
)


def inside_integral(term: Term, domain: Domain, brackets: str = "()") -> tuple[Term, Term, Domain]:
    """The integrand, its variable, and the domain on which that lies between the limits."""
    lower, upper = term.args[2:]
    rising = upper is INFINITY or lower is -INFINITY or signs(upper - lower, domain) <= NON_NEGATIVE
    closed = ("(" if lower is -INFINITY else brackets[0]) + (")" if upper is INFINITY else brackets[1])
    return bound(term, Range(lower, upper, closed) if rising else Range(), domain)


def closed_integral(term: Term, domain: Domain) -> Term | None:
    lower, upper = term.args[2:]
    if lower is upper and lower not in (INFINITY, -INFINITY):
        return ZERO
    results = [_of_one_piece(part, domain) for part in divided(term)]
    return None if None in results else add(*filter(None, results))


def divided(term: Term) -> list[Term]:
    """The integrals over the pieces of a piecewise integrand."""
    body, t, lower, upper = term.args
    is_rising = lower.is_number and (upper is INFINITY or (upper.is_number and lower.value < upper.value))
    if not is_rising or not is_piecewise(body, t.name):
        return [term]
    return [apply("integral", x.formula, t, x.lower, x.upper) for x in pieces(body, t.name, lower, upper)]


def _of_one_piece(term: Term, domain: Domain) -> Term | None:
    lower, upper = term.args[2:]
    body, t, inside = inside_integral(term, domain)
    if not free_names(term) and not is_continuous(body, t.name, inside):
        return None
    with suppress(TooComplex):
        result = integrate(body, t.name, lower, upper, inside)
        if result is None and signs(t, inside) == POSITIVE:
            result = _of_powers(body, t, term, inside)
        if result is None and (moved := _shifted(term, domain)) is not None:
            body, t, inside = inside_integral(moved, domain)
            if signs(t, inside) == POSITIVE and (result := _of_powers(body, t, moved, inside)) is not None:
                return transform(result, lambda part: term if part is moved else part)
        return result
    return None


def _shifted(term: Term, domain: Domain) -> Term | None:
    """The integral in u = t + c, if the integrand has a power of a line, as a Pareto life does."""
    body, t, inside = inside_integral(term, domain)
    bases = (part.args[part.op == "/"] for part in postorder(body) if part.op in ("^", "/", "sqrt"))
    for base in (part for outer in bases for part in postorder(outer) if part.op == "+"):
        slope = expand(derivative(base, t.name), inside).term()
        is_line = t.name not in free_names(slope) and not is_piecewise(base, t.name)
        if is_line and signs(slope, inside) == POSITIVE:
            offset = expand(substitute(base, {t.name: 0}) / slope, inside).term()
            ends = (end if end in (INFINITY, -INFINITY) else end + offset for end in term.args[2:])
            return apply("integral", substitute(body, {t.name: t - offset}), t, *ends)
    return None


def _of_powers(body: Term, t: Term, whole: Term, domain: Domain) -> Term | None:
    """Sums of t^s, and from 0 to infinity sums of t^s*exp(-c*t^k), as Weibull lives give."""
    lower, upper = whole.args[2:]
    parts, conditions = [], []
    for monomial, scale in expanded_body(body, t.name, domain).ordered():
        decaying = frozenset(
            item for item in monomial if item[0].op == "exp" and t.name in free_names(item[0])
        )
        power = _as_power(monomial - decaying, t, domain)
        if power is None:
            return None
        coefficient, rise = scale * power[0], shortest(power[1] + 1, domain)
        if decaying:
            decay = _decay(decaying, t, domain)
            if decay is None or (lower, upper) != (ZERO, INFINITY):
                return None
            conditions += [apply(">", value, 0) for value in (*decay, rise)]
            order = shortest(rise / decay[1], domain)
            gamma = folded(apply("Gamma", shortest(order + 1, domain)), domain)
            parts.append(coefficient * gamma / (rise * decay[0] ** order))
        elif rise is ZERO:
            if upper is INFINITY:
                return None
            conditions.append(apply(">", lower, 0))
            parts.append(coefficient * apply("log", upper / lower))
        else:
            relations = ["<"] * (upper is INFINITY) + [">"] * (0 in signs(lower, domain))
            conditions += [apply(relation, rise, 0) for relation in relations or ["!="]]
            ends = [ZERO if end in (ZERO, INFINITY) else end**rise for end in (lower, upper)]
            parts.append(coefficient * (ends[1] - ends[0]) / rise)
    return provided(conditions, shortest(add(*parts), domain), whole, domain)


def _as_power(monomial: Monomial, t: Term, domain: Domain) -> tuple[Term, Term] | None:
    """The c and s for which a monomial is c*t^s."""
    varying = frozenset(item for item in monomial if t.name in free_names(item[0]))
    exponents = []
    for atom, power in sorted(varying, key=str):
        base, exponent = atom.args if atom.op == "^" else (atom, ONE)
        if base is not t or t.name in free_names(exponent):
            return None
        exponents.append(power * exponent)
    return monomial_term(monomial - varying), expand(add(*exponents), domain).term()


def _decay(exponentials: Monomial, t: Term, domain: Domain) -> tuple[Term, Term] | None:
    """The c and k for which a product of exponentials is exp(-c*t^k)."""
    exponent = Expansion.total(expand(atom.args[0], domain).scaled(-power) for atom, power in exponentials)
    rates, shapes = [], set()
    for monomial, scale in exponent.ordered():
        power = _as_power(monomial, t, domain)
        if power is None:
            return None
        rates.append(scale * power[0])
        shapes.add(power[1])
    return (add(*rates), shapes.pop()) if len(shapes) == 1 else None
