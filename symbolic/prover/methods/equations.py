"""Equations among the hypotheses, and solving for a symbol."""

from fractions import Fraction

from symbolic.checker import polynomials as poly
from symbolic.checker.logic import gap
from symbolic.language.terms import Term, apply, free_names, number, postorder, substitute, symbol
from symbolic.prover.forms import atoms_of, coefficients
from symbolic.prover.method import (
    ATOMIC,
    Cost,
    reduction,
)
from symbolic.prover.methods.moves import (
    conclude,
    equation,
    is_plain_bound,
    is_transcendental,
    ordered,
    rewrite,
    size,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends


@reduction(
    "substituting equals",
    ATOMIC,
    Cost.LOW,
    example=("x, y in (-oo, oo)", "x + y == 1 implies x*y <= 1/4"),
    source="Leibniz's law",
)
def substitute_equals(p: Proof, goal: Term) -> Term | None:
    """Remove a symbol that a hypothesis, or a pair of bounds, determines."""
    facts = p.relevant(goal)
    for name in sorted(frozenset().union(*map(free_names, [goal, *facts]))):
        if (only := p.evident.range(x := symbol(name)).only_value) is not None and p.first_time("pinned", x):
            return rewrite(p, goal, x, number(only))
    inside = frozenset().union(*(free_names(part) for part in postorder(goal) if _is_not_algebraic(part)))
    for fact in (fact for fact in facts if fact.op == "==" and ("defining", fact) not in p.done):
        # A later symbol goes first, unless that would put a fraction where an integer is known to be.
        for name in (name for name in reversed(p.samples.names) if name in free_names(fact)):
            value = linear_root(p, gap(fact), symbol(name))
            if value is not None and name in inside and any(map(_is_not_algebraic, postorder(value))):
                continue  # it would pile one function on another
            if value is not None and (p.evident.is_integer(value) or not p.evident.is_integer(symbol(name))):
                slope = p.forms.tidy(substitute(gap(fact), {name: symbol(name) + 1}) - gap(fact))
                conclude(p, equation(symbol(name), value), apply("/", gap(fact), -slope))
                p.drop(fact)
                return rewrite(p, goal, symbol(name), value)
    return None


@reduction(
    "isolating a symbol",
    ATOMIC,
    Cost.LOW,
    example=("x in (-oo, oo)", "2*x - 1 > 3 implies x^2 > 4"),
    source="the order axioms of a field",
)
def isolate_symbols(p: Proof, goal: Term) -> Term | None:
    """A hypothesis that is linear in its only symbol is a bound, and x != c makes two ranges."""
    before = p.hypotheses
    for fact in (
        fact for fact in p.relevant(goal) if fact.op in ("<", "<=", "!=") and len(free_names(fact)) == 1
    ):
        x = symbol(min(free_names(fact)))
        if x in fact.args and is_plain_bound(fact):
            if fact.op == "!=" and p.evident.signs(gap(fact)) == {-1, 1} and not p.is_aside:
                raise Depends(apply("<", *fact.args))
        elif size(fact) < 30 and (root := linear_root(p, gap(fact), x)) is not None:
            slope = p.forms.tidy(substitute(gap(fact), {x.name: x + 1}) - gap(fact))
            sign = max(p.evident.signs(slope))
            bound = ordered(fact.op, root, x, sign)
            conclude(p, bound, apply("/", gap(fact), sign * slope))
            p.have(bound, lambda _: None, None)  # as a fact, even if it was only evident
            p.drop(fact)
            p.keep(bound)
    return goal if p.hypotheses != before else None


def _is_not_algebraic(term: Term) -> bool:
    return is_transcendental(term) or (term.op == "^" and not term.args[1].is_number)


def linear_root(p: Proof, term: Term, x: Term) -> Term | None:
    """The value of x at which a term that is linear in it vanishes."""
    forms = p.forms
    top = forms.expand(term)
    involved = [atom for atom in atoms_of(top) if forms.mentions(atom, x.name)]
    if len(involved) != 1 or forms.atom(involved[0]) is not x:
        return None
    by_power = coefficients(top, involved[0])
    if not by_power.keys() <= {0, 1} or 0 in p.evident.signs(slope := forms.tidy(forms.term(by_power[1]))):
        return None
    root = -forms.term(by_power.get(0, {})) / slope
    return forms.expanded(root) if slope.is_number else forms.tidy(root)


def roots(p: Proof, term: Term, x: Term) -> list[Term]:
    """Guesses at the values of x where a term vanishes, from factors that can be inverted step by step."""
    found = []
    for base, exponent in p.forms.factored(term).factors:
        if exponent > 0 and x.name in free_names(base):
            found += _inverted(p, base, x, 3)
    return list(dict.fromkeys(found))


def _inverted(p: Proof, term: Term, x: Term, depth: int) -> list[Term]:
    forms = p.forms
    by_part = forms.grouped(forms.fraction(term)[0], lambda atom: forms.mentions(atom, x.name))
    parts = sorted(by_part)
    weights = [forms.term(by_part[part]) for part in parts]
    if (
        len(parts) == 3
        and [forms.term({part: Fraction(1)}) for part in parts[1:]] == [x, x**2]
        and not parts[0]
    ):
        c, b, a = weights
        return [(sign * apply("sqrt", forms.expanded(b * b - 4 * a * c)) - b) / (2 * a) for sign in (1, -1)]
    if len(parts) != 2 or not depth:
        if term is x:
            return [number(0)]
        return _inverted(p, term.args[0] - 1, x, depth - 1) if term.op == "log" and depth else []
    part, value = poly.merged(parts[1], poly.raised(parts[0], -1)), forms.tidy(-weights[0] / weights[1])
    if all(forms.is_exponential(atom) for atom, _ in part):
        inner = forms.term(forms.exponent_of(part)) - apply("log", value)
    elif len(part) == 1:
        base, value = forms.atom(part[0][0]), value ** (1 / Fraction(part[0][1]))
        if base is x:
            return [value] if part[0][1].numerator % 2 else [value, -value]
        inner = base.args[0] - apply("exp", value) if base.op == "log" else base - value
    else:
        return []
    return _inverted(p, inner, x, depth - 1)
