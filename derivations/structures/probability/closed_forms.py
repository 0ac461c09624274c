"""The probability of a structure as a formula, in the form that a person would write."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import comb
from typing import NamedTuple

from flint import fmpz_poly

from derivations.lifetimes.exponents import decay, split_scale
from derivations.structures.logic.cut_sets import failure_diagram
from derivations.structures.logic.factoring import factored, vote
from derivations.structures.probability.rings import at_least, factored_chance
from derivations.structures.system import Component, System
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.probability import probability
from symbolic.language.terms import ONE, TRUE, ZERO, Term, add, join, multiply, number, postorder

# Up to here k-out-of-n is written as a polynomial, 3p^2 - 2p^3, and beyond it as a binomial tail.
_MAX_VOTERS_EXPANDED = 4
# With more components than this, plain numbers are quicker to take through the decision diagram.
_MAX_FOLDED = 60


class Outcome(NamedTuple):
    """Two probabilities with the sum 1, each in its own best form."""

    failed: Term
    working: Term


def reliability(system: System, values: Mapping[str, Term] | None = None) -> Term:
    """P(the system works). `values` holds components' reliabilities; the others come from their data."""
    return outcome(system, failure_chances(system, values)).working


def unreliability(system: System, values: Mapping[str, Term] | None = None) -> Term:
    """P(the system has failed). `values` holds reliabilities, as for `reliability`."""
    return outcome(system, failure_chances(system, values)).failed


def chance(formula: Term, chances: Mapping[str, Term]) -> Term:
    """P(the formula is true), when its symbols are independently true with these probabilities."""
    return _chances(formula, chances).true


def outcome(system: System, chances: Mapping[str, Term]) -> Outcome:
    """From each component's probability of being failed."""
    if len(chances) > _MAX_FOLDED and all(value.is_number for value in chances.values()):
        ratio = probability(failure_diagram(system), lambda x: chances[x].value.as_integer_ratio(), Budget())
        return Outcome(*_Chances.of(number(Fraction(*ratio))))
    return Outcome(*_chances(system.fails, chances))


def failure_chances(system: System, values: Mapping[str, Term] | None = None) -> dict[str, Term]:
    """Each component's probability of being failed. The reliabilities in `values` override the data."""
    given = values or {}
    return {
        name: complement(given[name]) if name in given else _failure_chance(system, component)
        for name, component in system.components.items()
    }


def _failure_chance(system: System, component: Component) -> Term:
    if component.life is not None:
        return complement(component.life.survival)
    if component.unreliability is not None:
        return component.unreliability
    unknown = system.placeholder(component.name)
    return unknown if system.is_fault_tree else complement(unknown)


def complement(probability: Term) -> Term:
    """1 - x, where 1 - (1 - x) is x."""
    if _is_complement(probability):
        return -probability.args[1]
    return 1 - probability


def _is_complement(term: Term) -> bool:
    return term.op == "+" and len(term.args) == 2 and term.args[0] is ONE and term.args[1].op == "-"


def polynomial_term(coefficients: Iterable[int], variable: Term) -> Term:
    """The polynomial with these coefficients, in rising powers."""
    return add(*(multiply(int(c), power(variable, degree)) for degree, c in enumerate(coefficients) if c))


def power(base: Term, exponent: int) -> Term:
    if base.is_number:
        return number(base.value**exponent)
    if base.op == "exp":
        return decay(-exponent * base.args[0])
    return base**exponent


def _product(factors: Iterable[Term]) -> Term:
    """Equal factors make a power, and exponentials of multiples of one term make one exponential."""
    counts = Counter(factors)
    exponents: dict[tuple[Term, ...], Fraction] = defaultdict(Fraction)
    for factor in [factor for factor in counts if factor.op == "exp"]:
        scale, others = split_scale(factor.args[0])
        exponents[others] -= scale * counts.pop(factor)
    decays = (decay(multiply(scale, *others)) for others, scale in exponents.items())
    return multiply(*decays, *(power(factor, count) for factor, count in counts.items()))


def _sum(first: Term, second: Term) -> Term:
    """Unlike `+`, it leaves a complement 1 - x in one piece."""
    if first.is_number and second.is_number:
        return first + second
    return join("+", (term for term in (first, second) if term is not ZERO), ZERO)


class _Chances(NamedTuple):
    true: Term
    false: Term

    @classmethod
    def of(cls, true: Term) -> "_Chances":
        return cls(true, complement(true))

    def swapped(self) -> "_Chances":
        return _Chances(self.false, self.true)


def _chances(formula: Term, chances: Mapping[str, Term]) -> _Chances:
    root = factored(formula)
    shared = _shared_chances(root, chances)
    # What is not series-parallel reads best as a polynomial, if its components are all alike.
    alike = {term: value for term, value in shared.items() if term.op == "if" and value is not None}
    polynomials: dict[Term, dict[Term, fmpz_poly]] = {}
    done: dict[Term, _Chances] = {}

    def of(term: Term) -> _Chances:
        if term not in done:
            done[term] = _as_polynomial(term, alike[term], polynomials.setdefault(alike[term], {}))
        return done[term]

    for term in postorder(root, skip=alike):
        if term.is_symbol:
            done[term] = _Chances.of(chances[term.name])
        elif not term.is_number:
            done[term] = _gate(term, [of(part) for part in term.args if not part.is_number])
    return of(root)


def _shared_chances(root: Term, chances: Mapping[str, Term]) -> dict[Term, Term | None]:
    """For each subterm, the probability that all of its components have, if they have the same one."""
    shared: dict[Term, Term | None] = {}
    for term in postorder(root):
        found = {chances[term.name]} if term.is_symbol else {shared[a] for a in term.args if not a.is_number}
        shared[term] = found.pop() if len(found) == 1 else None
    return shared


def _gate(gate: Term, inputs: Sequence[_Chances]) -> _Chances:
    if gate.op == "&":
        return _Chances.of(_product(part.true for part in inputs))
    if gate.op == "|":
        return _Chances.of(_product(part.false for part in inputs)).swapped()
    if gate.op == "~":
        return inputs[0].swapped()
    if gate.op == "if":
        return _pivoted(*inputs)
    if gate.op == "atleast":
        return _at_least(int(gate.args[0].value), inputs)
    return _Chances.of(ONE if gate is TRUE else ZERO)


def _pivoted(condition: _Chances, then: _Chances, otherwise: _Chances) -> _Chances:
    if then == otherwise:
        return then
    return _Chances(
        _sum(condition.false * otherwise.true, condition.true * then.true),
        _sum(condition.false * otherwise.false, condition.true * then.false),
    )


def _at_least(needed: int, inputs: Sequence[_Chances]) -> _Chances:
    if len(set(inputs)) == 1:
        return _binomial_tail(needed, len(inputs), inputs[0])
    return vote(needed, inputs, _pivoted, _Chances.of(ONE), _Chances.of(ZERO))


def _binomial_tail(needed: int, count: int, each: _Chances) -> _Chances:
    if count <= _MAX_VOTERS_EXPANDED:
        variable, true = _variable(each.true)
        return _from_polynomial(at_least(needed, [true] * count, fmpz_poly([1])), variable)

    def outcomes(numbers: range) -> _Chances:
        terms = (multiply(comb(count, k), power(each.true, k), power(each.false, count - k)) for k in numbers)
        return _Chances.of(add(*terms))

    return outcomes(range(needed, count + 1)) if 2 * needed > count else outcomes(range(needed)).swapped()


def _variable(chance: Term) -> tuple[Term, fmpz_poly]:
    """The simpler of a probability and its complement, and the probability as a polynomial in that."""
    return (complement(chance), fmpz_poly([1, -1])) if _is_complement(chance) else (chance, fmpz_poly([0, 1]))


def _from_polynomial(true: fmpz_poly, variable: Term) -> _Chances:
    return _Chances(*(polynomial_term(map(int, side.coeffs()), variable) for side in (true, 1 - true)))


def _as_polynomial(root: Term, each: Term, done: dict[Term, fmpz_poly]) -> _Chances:
    variable, true = _variable(each)
    return _from_polynomial(factored_chance(root, lambda _: true, fmpz_poly([1]), done), variable)
