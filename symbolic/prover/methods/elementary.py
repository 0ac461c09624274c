"""That exp and log rise, and that exp lies above its tangents."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

from symbolic.checker.logic import SIGNS, gap
from symbolic.checker.polynomials import Monomial, Polynomial
from symbolic.language.terms import ONE, ZERO, Term, apply, free_names, postorder
from symbolic.prover.forms import atoms_of
from symbolic.prover.method import (
    ATOMIC,
    INEQUALITIES,
    RELATIONS,
    Cost,
    guess,
    may_guess,
    reduction,
)
from symbolic.prover.methods.combinations import by_linear_combination, by_products
from symbolic.prover.methods.moves import (
    both_inequalities,
    conclude,
    has_sign,
    is_plain_bound,
    only_sign,
    ordered,
    positive,
    readable,
    require,
    size,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck
from symbolic.subterms import has_operator

_MAX_COMPARED = 6
_DEPTH_OF_PRODUCTS = 4  # they cost as much as several guesses, and so wait for a later round


def _exponentials(relation: Term) -> Term:
    return relation.with_args(apply("exp", side) for side in relation.args)


def _logarithmic(p: Proof, relation: Term, is_goal: bool) -> tuple[Term, Term]:
    """For a*exp(u) <= b*exp(v): its logarithm, and the positive factor that was divided out first."""
    forms = p.forms
    is_product = [side.op != "+" and p.evident.signs(side) == {1} for side in relation.args]
    if all(is_product) and any(side.op == "^" and free_names(side.args[1]) for side in relation.args):
        return relation.with_args(forms.expanded(apply("log", side)) for side in relation.args), ONE
    top, multiplier = forms.cleared(gap(relation))
    groups = forms.grouped(top, forms.is_exponential)
    require(len(groups) == 2 and any(free_names(forms.term({part: Fraction(1)})) for part in groups))
    require(is_goal or all(len(coefficient) <= 2 for coefficient in groups.values()))
    sides: dict[int, Term] = {}
    for part, coefficient in groups.items():
        weight = forms.term(coefficient)
        require((sign := only_sign(p, weight)) and sign not in sides)
        if 0 in p.samples.signs(weight):
            require(is_goal and p.first_time("weight", weight))
            raise Depends(has_sign(weight, sign))
        weight = forms.tidy(sign * weight)
        require(p.can_prove(positive(weight), 2))
        sides[sign] = forms.term(forms.exponent_of(part)) + (ZERO if weight is ONE else apply("log", weight))
    return apply(relation.op, sides[-1], sides[1]), multiplier


@reduction(
    "logarithms of a hypothesis",
    ATOMIC,
    Cost.LAST_RESORT,
    when=may_guess,
    example=("x, y in (-oo, oo)", "exp(x) < 2*exp(y) implies x < y + 1"),
    source="that exp rises",
)
def take_logarithms_of_hypotheses(p: Proof, goal: Term) -> Term | None:
    """A hypothesis that compares two exponentials also compares their exponents."""
    before = p.hypotheses
    for fact in p.relevant(goal):
        if fact.op in ("<", "<=", "==") and p.first_time("logarithm of", fact):
            for relation in both_inequalities(fact):
                with suppress(Stuck), p.attempt():
                    logarithmic, multiplier = _logarithmic(p, relation, is_goal=False)
                    conclude(p, relation, gap(fact) if relation.args == fact.args else -gap(fact))
                    conclude(p, _exponentials(logarithmic), apply("/", gap(relation), multiplier))
                    p.law("exp rises", x=logarithmic.args[0], y=logarithmic.args[1])
                    p.keep(logarithmic)
                    p.first_time("logarithm of", logarithmic)
    return goal if p.hypotheses != before else None


def _compares_powers(p: Proof, goal: Term) -> bool:
    """Whether it is short, and has a symbolic exponent or hypotheses for its logarithms to match."""
    if any(size(side) >= 40 for side in goal.args):
        return False
    if any(part.op == "^" and free_names(part.args[1]) for part in postorder(goal)):
        return True
    return not has_operator(goal, {"log"}) and not all(map(is_plain_bound, p.relevant(goal)))


@guess(
    "taking logarithms",
    INEQUALITIES,
    Cost.LAST_RESORT,
    suits=_compares_powers,
    example=("x in (0, oo)", "(1 + 1/x)^x < exp(1)"),
    source="that exp rises",
)
def by_logarithms(p: Proof, goal: Term) -> None:
    """Compare two products of powers by their logarithms."""
    require(("exponentiated",) not in p.done)
    logarithmic, multiplier = _logarithmic(p, goal, is_goal=True)
    p.first_time("took logarithms")
    p.say("Taking logarithms, it is enough that ", readable(logarithmic), ".")
    p.prove(logarithmic)
    p.law("exp rises", x=logarithmic.args[0], y=logarithmic.args[1])
    conclude(p, goal, apply("*", multiplier, gap(_exponentials(logarithmic))))


@guess(
    "exponentiating",
    INEQUALITIES,
    Cost.LAST_RESORT,
    probe=may_guess,
    example=("x, y in (0, oo)", "log(x) + log(y) <= 2*log((x + y)/2)"),
    source="that exp rises",
)
def by_exponentiating(p: Proof, goal: Term) -> None:
    """Put the logarithms on one side, and apply exp."""
    require(("took logarithms",) not in p.done and p.first_time("exponentiated"))
    forms = p.forms
    top, multiplier = forms.cleared(gap(goal))
    groups = forms.grouped(top, lambda atom: forms.is_logarithm(atom) and bool(free_names(forms.atom(atom))))
    rest = forms.term(groups.pop((), {}))
    require(groups and all(len(part) == 1 and part[0][1] == 1 for part in groups))
    weight = forms.term(next(iter(groups.values())))
    scale = ONE if weight.is_number and len(groups) > 1 else only_sign(p, weight) * weight
    require(scale is not ZERO)
    p.need(positive(scale))
    logarithms = [p.forms.tidy(forms.term(c) / scale) * forms.atom(part[0][0]) for part, c in groups.items()]
    isolated = apply(goal.op, p.forms.expanded(-rest / scale), sum(logarithms, ZERO))
    p.say("Apply exp to both sides of ", readable(isolated), ".")
    p.prove(_exponentials(isolated))
    p.law("exp rises", x=isolated.args[0], y=isolated.args[1])
    conclude(p, goal, apply("*", multiplier, scale, gap(isolated)))


def _exponents(p: Proof, goal: Term) -> tuple[list[Term], list[Term]]:
    """The u of each exp(u) in play, and each logarithm in play."""
    forms = p.forms
    facts = [goal, *(fact for fact in reversed(p.relevant(goal)) if fact.op in SIGNS)]
    expansions = [forms.expand(gap(fact)) for fact in facts]
    monomials = (monomial for q in expansions for monomial in q)
    exponents = list({frozenset(u.items()): u for m in monomials if (u := _whole_exponent(p, m))}.values())
    logarithms = [forms.atom(a) for a in atoms_of(*expansions, *exponents) if forms.is_logarithm(a)]
    return [forms.term(e) for e in exponents][:_MAX_COMPARED], logarithms[:_MAX_COMPARED]


def _whole_exponent(p: Proof, monomial: Monomial) -> Polynomial:
    """The u of the monomial's exp(u), where x*x^n counts as x^(n + 1)."""
    forms = p.forms
    exponent = forms.exponent_of(monomial)
    logarithms = {forms.atom(atom): atom for atom in atoms_of(exponent) if forms.is_logarithm(atom)}
    bases = [(logarithms.get(apply("log", forms.atom(atom))), e) for atom, e in monomial]
    return exponent | {((log, 1),): Fraction(e) for log, e in bases if log is not None}


def _ordered(p: Proof, terms: list[Term]) -> Iterator[Term]:
    """What the samples say of the order of each pair."""
    for a, b in combinations([*terms, ZERO], 2):
        signs = p.samples.signs(b - a)
        if not p.samples.points:
            yield from (apply("<=", a, b), apply("<=", b, a))
        elif free_names(b - a) and len(signs - {0}) == 1:
            yield ordered("<=" if 0 in signs else "<", a, b, max(signs - {0}))


@guess(
    "the order of powers",
    RELATIONS,
    Cost.MEDIUM,
    example=("x, y in (-oo, oo)", "x < y implies x + exp(x) < y + exp(y)"),
    source="Polya (Avigad, Lewis and Roux 2016)",
)
def by_order_of_powers(p: Proof, goal: Term) -> None:
    """Logarithms are in the order of their arguments, and powers in that of their exponents."""
    require(len(free_names(goal)) > 1)
    (exponents, logarithms), before = _exponents(p, goal), p.hypotheses
    for order in _ordered(p, logarithms):
        if not p.knows(order) and p.can_prove(_exponentials(order), 0):
            p.law("exp rises", x=order.args[0], y=order.args[1])
            p.keep(order)
    for order in _ordered(p, exponents):
        if not p.knows(_exponentials(order)) and p.can_prove(order, 0):
            p.law("exp rises", x=order.args[0], y=order.args[1])
            p.keep(_exponentials(order))
    require(p.hypotheses != before)
    p.say("Use that exp and log rise.")
    _by_arithmetic(p, goal)


def _by_arithmetic(p: Proof, goal: Term) -> None:
    with suppress(Stuck), p.attempt():
        return by_linear_combination(p, goal)
    p.require_depth(_DEPTH_OF_PRODUCTS)
    return by_products(p, goal)


@guess(
    "tangents of exp and log",
    RELATIONS,
    Cost.HIGH,
    example=("x, y in (-oo, oo)", "exp(x) + exp(y) >= 2 + x + y"),
    source="the convexity of exp",
)
def by_tangents(p: Proof, goal: Term) -> None:
    """Add that exp(u) >= 1 + u for each exponent and each logarithm u, and go on by arithmetic."""
    exponents, logarithms = _exponents(p, goal)
    places = [*exponents, *(-u for u in exponents), *logarithms, *(-u for u in logarithms)]
    require(places and size(goal) < 200 and (len(free_names(goal)) > 1 or size(goal) < 30))
    for u in filter(free_names, places):
        is_strict = goal.op == "<" and len(p.samples.signs(u)) == 1 and p.can_prove(apply("!=", u, 0), 0)
        p.law("tangent of exp", x=u)
        tangent = apply("<" if is_strict else "<=", apply("+", 1, u), apply("exp", u))
        if p.knows(tangent):
            p.keep(tangent)
    p.say("Use that exp lies above its tangent at 0.")
    _by_arithmetic(p, goal)
