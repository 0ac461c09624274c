"""Ways to divide a goal before differentiating it, so that the derivative is simpler than the goal."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from symbolic.checker.conditions import derivative
from symbolic.checker.continuity import smooth
from symbolic.checker.logic import gap
from symbolic.checker.polynomials import Monomial, Polynomial
from symbolic.language.terms import FALSE, ONE, Term, free_names, postorder, substitute, symbol
from symbolic.prover.forms import Forms, quotient
from symbolic.prover.methods.moves import positive, size
from symbolic.prover.proof import Proof, binders_in

_MAX_SIZE, _MAX_SYMBOLS, _MAX_TERMS = 1500, 5, 16


class Variant(NamedTuple):
    """The gap is `multiplier * f`, and the multiplier is positive."""

    x: Term
    f: Term
    multiplier: Term
    slope: Term
    difficulty: float

    def at(self, value: Term) -> Term:
        return substitute(self.f, {self.x.name: value})


def variants(p: Proof, goal: Term) -> list[Variant]:
    """For each of the goal's symbols, the easiest first."""
    key = ("variants", goal, p.samples.assumptions)
    if key not in p.search.memo:
        symbols = [symbol(name) for name in reversed(p.samples.names) if name in free_names(goal)]
        is_usable = goal.op in ("<", "<=") and size(goal) <= _MAX_SIZE // 3
        if len(symbols) == 2 and _is_symmetric(p, goal, *symbols):
            symbols.pop()
        is_usable &= not any("if" in {part.op for part in postorder(binder)} for binder in binders_in(goal))
        usable = symbols[:_MAX_SYMBOLS] if is_usable else []
        found = [variant for x in usable for variant in _variants_in(p, gap(goal), x)]
        p.search.memo[key] = sorted(found, key=lambda variant: variant.difficulty)
    return list(p.search.memo[key])


def _is_symmetric(p: Proof, goal: Term, x: Term, y: Term) -> bool:
    swapped = substitute(gap(goal), {x.name: y, y.name: x})
    return p.evident.range(x) == p.evident.range(y) and p.samples.signs(swapped - gap(goal)) == {0}


def _variants_in(p: Proof, term: Term, x: Term) -> Iterator[Variant]:
    if smooth(term, x.name) is FALSE:
        return
    factorings = (p.forms.factored(multiplier).factors for multiplier in _multipliers(p.forms, term, x))
    varying = ([item for item in factors if x.name in free_names(item[0])] for factors in factorings)
    for unsigned in dict.fromkeys(quotient(Fraction(1), factors) for factors in varying):
        p.search.spend()
        if (signs := p.samples.signs_along(unsigned, x.name)) in ({1}, {-1}):
            multiplier = signs.pop() * unsigned
            q = p if p.knows(positive(multiplier)) else p.supposing(positive(multiplier))
            f = q.forms.neat(term / multiplier)
            if size(slope := derivative(f, x.name).slope) <= _MAX_SIZE and x.name in free_names(f):
                penalty = 0.0 if multiplier is ONE else 0.25
                if q is not p:  # the multiplier's sign has still to be proved
                    penalty = 1.5
                yield Variant(x, f, multiplier, slope, difficulty(q, slope, x) + penalty)


def _by_transcendental_part(forms: Forms, p: Polynomial, x: Term) -> dict[Monomial, Polynomial]:
    return forms.grouped(p, lambda atom: forms.mentions(atom, x.name) and forms.atom(atom) is not x)


def _multipliers(forms: Forms, term: Term, x: Term) -> Iterator[Term]:
    """Each makes one part of the term constant, or leaves a logarithm alone, so that it drops out."""
    yield ONE
    top, common = forms.fraction(term)
    outside, groups = forms.term({common: Fraction(1)}), _by_transcendental_part(forms, top, x)
    if len(groups) > 1 and len(top) <= _MAX_TERMS:
        for part, coefficient in list(groups.items())[:5]:
            exponential = tuple(item for item in part if forms.is_exponential(item[0]))
            yield outside * forms.term({exponential: Fraction(1)})
            yield outside * forms.term({exponential: Fraction(1)}) * forms.term(coefficient)
    for base, exponent in forms.factored(term).factors:
        if exponent < 0 and len(free_names(base)) > 1:
            yield base**exponent


def difficulty(p: Proof, term: Term, x: Term) -> float:
    """About how many more derivatives it takes to reach a polynomial. Each further symbol counts too."""
    forms, total = p.forms, 0.0
    for base, exponent in forms.factored(term).factors:
        if exponent % 2 and (len(p.evident.signs(base) - {0}) > 1 or size(base) > size(term) / 2):
            total += (len(free_names(base)) - 1) / 2
            groups = _by_transcendental_part(forms, forms.fraction(base)[0], x)
            if len(groups) == 1:
                continue
            for part, coefficient in groups.items():
                degree = max((e for m in coefficient for atom, e in m if forms.atom(atom) is x), default=0)
                stubborn = sum(abs(Fraction(e)) for atom, e in part if not forms.is_exponential(atom))
                total += float((degree + 1) * (1 + 2 * stubborn)) * len(free_names(base))
    return total
