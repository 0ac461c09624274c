"""Powers whose base may be zero or negative, of which the algebra by itself knows nothing."""

from collections.abc import Callable
from fractions import Fraction

from symbolic.language.terms import ONE, ZERO, Term, apply, free_names, number
from symbolic.prover.forms import Factored, Forms, quotient
from symbolic.prover.method import (
    RELATIONS,
    Cost,
    guess,
)
from symbolic.prover.methods.binders.values import (
    by_law,
    discharges,
    first_of,
    follows,
    restated,
    rewritable_terms,
    use,
    with_part,
)
from symbolic.prover.methods.moves import by_cases, equation, only_sign, positive, require
from symbolic.prover.methods.signs import settle_sign
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck


def is_opaque_power(p: Proof, term: Term) -> bool:
    return (
        term.op == "^"
        and bool(free_names(term.args[1]))
        and p.evident.signs(term.args[0]) != {1}
        and p.evident.range(term).only_value is None
        and p.forms.constant(term.args[1]) is None
    )


def simpler_power(p: Proof, term: Term, others: list[Term]) -> Term:
    base, exponent = term.args
    require(p.evident.is_integer(exponent) and p.forms.expand(base))
    is_nonzero = 0 not in p.evident.signs(base) or discharges(p, apply("!=", base, 0))
    require(is_nonzero or discharges(p, positive(exponent, is_strict=False)))
    return first_of(
        p,
        lambda: _by_factors(p, term),
        lambda: _by_monomials(p, term) if is_nonzero else _by_lower_power(p, term, others),
    )


def _by_factors(p: Proof, term: Term) -> Term:
    base, n = term.args
    scale, factors = _oriented(p.forms, base, lambda factor: only_sign(p, factor))
    if scale == 1 and len(factors) == 1:
        inner, count = factors[0]
        if count == 1 and inner.op == "^" and p.evident.is_integer(inner.args[1]):
            inner, power = inner.args
        else:
            require(count != 1 and count.denominator == 1)
            power = number(count)
        settle_sign(p, inner)
        if power.is_number and power.value > 0:
            return _product(p, term, inner, inner ** (power - 1))
        fact = restated(p, use(p, "power of a power", x=inner, a=power, b=n), apply("^", inner, power), base)
        return follows(p, term, fact.args[0], (-1, fact))
    if abs(scale) != 1 and (factors or scale < 0):
        return _product(p, term, number(abs(scale)), quotient(scale / abs(scale), factors))
    require(factors and (len(factors) > 1 or p.samples.points or only_sign(p, base) < 0))
    first, rest = (-ONE, factors) if scale < 0 else (quotient(Fraction(1), factors[:1]), factors[1:])
    return _product(p, term, first, quotient(Fraction(1), rest))


def _product(p: Proof, term: Term, x: Term, y: Term) -> Term:
    for factor in (x, y):
        settle_sign(p, factor)
    fact = restated(p, use(p, "power of a product", x=x, y=y, n=term.args[1]), apply("*", x, y), term.args[0])
    return follows(p, term, fact.args[1], fact)


def _by_monomials(p: Proof, term: Term) -> Term:
    """With a base that is not zero, any exponent may be taken apart."""
    x, exponent = term.args
    require(p.evident.signs(x) != {1})
    (monomial, count), *rest = p.forms.expand(exponent).items()
    first, unit = p.forms.term({monomial: count}), p.forms.term({monomial: Fraction(1)})
    require(count.denominator == 1 and (rest or count != 1))
    if rest:
        return by_law(p, term, "sum of exponents", x=x, a=first, b=p.forms.term(dict(rest)))
    if p.forms.constant(x) == -1:
        fact = use(p, "power of a power", x=x, a=count, b=unit)
        fact = restated(p, fact, apply("^", x, count), number(-1 if count % 2 else 1))
        return follows(p, term, fact.args[1], fact)
    return by_law(p, term, "power of a power", x=x, a=unit, b=count)


def _by_lower_power(p: Proof, term: Term, others: list[Term]) -> Term:
    x, exponent = term.args
    for lower in (other.args[1] for other in others if p.forms.equal(other.args[0], x)):
        excess = p.forms.expanded(exponent - lower)
        is_linear = all(len(monomial) <= 1 for monomial in p.forms.expand(excess))
        is_simpler = excess.is_number or len(free_names(excess) | free_names(lower)) <= len(
            free_names(exponent)
        )
        is_simpler |= len(free_names(excess)) < len(free_names(lower))
        is_useful = excess is not ZERO and is_linear and is_simpler and p.evident.is_integer(lower)
        if is_useful and all(discharges(p, positive(part, is_strict=False)) for part in (excess, lower)):
            return by_law(p, term, "sum of exponents", x=x, a=lower, b=excess)
    raise Stuck


def has_logarithm(p: Proof, term: Term) -> bool:
    """Whether the algebra takes the logarithm of its first argument."""
    is_taken = term.op == "log" or (term.op == "^" and not term.args[1].is_number)
    return is_taken and bool(free_names(term.args[0])) and p.evident.signs(term.args[0]) == {1}


def with_factored_base(p: Proof, term: Term, _: list[Term]) -> Term:
    """The algebra takes a logarithm apart only as far as its argument is written in factors."""
    base = term.args[0]
    factored = _oriented(p.forms, base, lambda factor: only_sign(p, factor))
    require(factored.scale > 0 and [e for _, e in factored.factors] not in ([], [1], [-1]))
    require(all(discharges(p, positive(factor)) for factor, _ in factored.factors))
    require(not p.forms.equal(apply("log", base), apply("log", factored.term)))
    return with_part(p, term, base, factored.term)


@guess(
    "cases of a power's base",
    RELATIONS,
    Cost.LOW,
    example=("n in integer [0, oo), x in (-oo, oo)", "x^(2*n) >= 0"),
    source="case analysis",
)
def by_cases_of_a_power(p: Proof, goal: Term) -> None:
    """Whether its base is zero, or positive; for 0^n whether n is zero; for (-1)^n whether n is even."""
    for term in sorted(
        rewritable_terms(p, goal, is_opaque_power), key=lambda term: not term.args[0].is_number
    ):
        base, exponent = term.args
        value, signs = p.forms.constant(base), p.evident.signs(base)
        if value == 0 or signs == {0}:
            condition = equation(exponent, 0)
        elif value is not None:
            condition = positive(term)
        else:
            condition = positive(base) if signs >= {-1, 1} else equation(base, 0)
        if p.evident.truth(condition) is None and p.first_time("power", condition):
            p.extend_search()
            return by_cases(p, condition, goal)
    raise Stuck


def _oriented(forms: Forms, term: Term, sign_of: Callable[[Term], int]) -> Factored:
    """Factored so that no factor seems negative, and so that x - y and y - x have the same factor."""
    scale, factors = forms.factored(term)
    turned = []
    for base, exponent in factors:
        named = {
            tuple(sorted((str(forms.atom(atom)), e) for atom, e in monomial)): coefficient
            for monomial, coefficient in forms.expand(base).items()
        }
        sign = sign_of(base) or (1 if -1 not in forms.evident.signs(base) else named[min(named)])
        if sign < 0 and exponent.denominator == 1 and len(named) + abs(sign_of(base)) > 1:
            base, scale = forms.expanded(-base), scale * Fraction(-1) ** int(exponent)
        turned.append((base, exponent))
    return Factored(scale, turned)
