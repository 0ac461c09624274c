"""Identities: both sides are expanded over atoms, and their difference must vanish.

An atom is a number that stands for a real value. It is one of:
- a *group*: a polynomial that stands under a root or a fraction bar;
- an *exponential*: exp of a monomial;
- a *logarithm*: log of a positive atom;
- *opaque*: any other term. Two are one atom if their operators are the same and their arguments are equal.

Invariants, wherever the facts at hand hold:
- VALUE: the expansion of a term has the term's value.
- NONZERO: an atom has a negative exponent only if it is not zero.
- NON-NEGATIVE: an atom has a fractional exponent only if it is not negative.
- AGE: a group holds only atoms older than itself, so that opening groups comes to an end.

NONZERO and NON-NEGATIVE are what allow exponents to be added. So a rule such as x/x = 1 or
log(x*y) = log(x) + log(y) is used only where its condition is evident, and elsewhere the term is opaque.
Where the facts contradict each other the invariants say nothing, and any answer is right.
"""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import reduce

from symbolic.checker import polynomials as poly
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.functions import SPECIAL, arguments_of, at_arguments, key_of
from symbolic.checker.logic import BOUND, STATEMENTS, nameless, unfold
from symbolic.checker.polynomials import Exponent, Monomial, Polynomial
from symbolic.language.terms import BINDERS, Term, apply, postorder
from symbolic.work import spend

_MAX_FALLING_FACTORS = 200


class Algebra:
    """A search may read the public tables, to write a polynomial back as a term."""

    def __init__(self, evident: Evaluator) -> None:
        self.evident = evident
        self.expansions: dict[Term, Polynomial] = {}
        self.groups: dict[int, Polynomial] = {}
        self.exponentials: dict[int, Monomial] = {}
        self.logarithms: dict[int, int] = {}
        self._atoms: dict[Hashable, int] = {}
        self._nonnegative: set[int] = set()

    def equal(self, left: Term, right: Term) -> bool:
        if left is right:
            return True
        p = poly.total(self.expand(left), poly.scaled(self.expand(right), -1))
        for group in reversed(self.groups):  # by AGE, clearing one group brings back no later one
            lowest = min(poly.exponents(p, group), default=0)
            if lowest < 0:  # by NONZERO, the equation may be multiplied by the group
                p = self.times(p, poly.atom(group, -math.floor(lowest)))
        return not p

    def expand(self, term: Term) -> Polynomial:
        if term not in self.expansions:
            spend(3 + len(term.args))
            self.expansions[term] = self._expand(term)
        return self.expansions[term]

    def _expand(self, term: Term) -> Polynomial:
        op, args, evident = term.op, term.args, self.evident
        if term.is_number:
            return poly.constant(term.value)
        if unfold(term) is not term:
            return self.expand(unfold(term))
        match op:
            case "+":
                return poly.total(*map(self.expand, args))
            case "*":
                return self._product(map(self.expand, args))
            case "sum" if (terms := evident.unrolled(term)) is not None:
                return poly.total(*map(self.expand, terms))
            case "product" if (factors := evident.unrolled(term)) is not None:
                return self._product(map(self.expand, factors))
            case "exp":
                return self._exp(self.expand(args[0]))
            case "log" if evident.signs(args[0]) == {1}:
                return self._log(args[0])
            case "^" if (power := self._power(*args)) is not None:
                return power
            case "if" if (holds := evident.truth(args[0])) is not None:
                return self.expand(args[1] if holds else args[2])
            case "max" if evident.truth(apply(">=", args[0], args[1])):
                return self.expand(args[0])
            case "max" if evident.truth(apply(">=", args[1], args[0])):
                return self.expand(args[1])
            case "floor" if evident.is_integer(args[0]):
                return self.expand(args[0])
        if op not in BINDERS and (value := evident.range(term).only_value) is not None:
            return poly.constant(value)
        if (special := self._special_value(term)) is not None:
            return self.expand(special)
        if op == "floor" and (value := poly.constant_value(self.expand(args[0]))) is not None:
            return poly.constant(math.floor(value))
        k = evident.whole_value(args[1]) if op == "binomial" else None
        if k is not None and 0 <= k <= _MAX_FALLING_FACTORS:
            return self._product(self.expand((args[0] - j) / (j + 1)) for j in range(k))
        return self._opaque(term)

    def _special_value(self, call: Term) -> Term | None:
        if (special := SPECIAL.get(key_of(call))) is None:
            return None
        for (parameter, point), value in special.values.items():
            there = {parameter: at_arguments(point, call)}
            is_there = self.expand(arguments_of(call)[parameter]) == self.expand(there[parameter])
            domain = at_arguments(special.domain, call, **there)
            if is_there and self.evident.truth(domain):
                return at_arguments(value, call)
        return None

    def _opaque(self, term: Term) -> Polynomial:
        if term.op in BINDERS:
            head, values = self._shape(nameless(term).args[0]), term.args[2:]
        elif term.op == "if":
            head, values = self._shape(nameless(term).args[0]), term.args[1:]
        else:
            head, values = (), term.args
        arguments = tuple(poly.frozen(self.cancel(self.expand(value))) for value in values)
        return poly.atom(
            self._atom((term.op, term.name, head, arguments), -1 not in self.evident.signs(term))
        )

    def _shape(self, root: Term) -> Hashable:
        """A body or a condition as it is written, but with the parts that no binder touches expanded.

        The facts say nothing of a bound variable, so a part that holds one is never expanded.
        """
        shapes: dict[Term, int] = {}

        def key(term: Term) -> Hashable:
            return shapes[term] if term in shapes else poly.frozen(self.expand(term))

        for term in postorder(root):
            if term.op in (BOUND, "oo") or term.op in STATEMENTS or any(arg in shapes for arg in term.args):
                spend(4)
                shapes[term] = self._atom(("shape", term.op, term.name, term.value, *map(key, term.args)))
        return key(root)

    def _atom(self, key: Hashable, nonnegative: bool = False) -> int:
        atom = self._atoms.setdefault(key, len(self._atoms))
        if nonnegative:
            self._nonnegative.add(atom)
        return atom

    def _group(self, p: Polynomial, nonnegative: bool) -> int:
        """It is numbered after the atoms of p, which keeps AGE."""
        atom = self._atom(poly.frozen(p), nonnegative)
        self.groups[atom] = p
        return atom

    def times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        return self._opened(poly.product(p, q))

    def _product(self, factors: Iterable[Polynomial]) -> Polynomial:
        return reduce(self.times, factors, poly.constant(1))

    def _opened(self, p: Polynomial) -> Polynomial:
        """With the whole positive powers of groups multiplied out, the youngest first."""
        if not self.groups:
            return p
        group = max((a for m in p for a, e in m if a in self.groups and e >= 1), default=None)
        if group is None:
            return p
        by_power: dict[int, Polynomial] = {}
        for monomial, coefficient in p.items():
            whole = max(0, math.floor(dict(monomial).get(group, 0)))
            rest = poly.merged(monomial, poly.raised(((group, -1),), whole))
            by_power.setdefault(whole, {})[rest] = coefficient
        parts = (poly.product(poly.power(self.groups[group], n), q) for n, q in by_power.items())
        return self._opened(poly.total(*parts))

    def cancel(self, p: Polynomial) -> Polynomial:
        """Divide numerators by their denominators as far as that goes, so that x/(x + 1) + 1/(x + 1) is 1."""
        while self.groups and (zero := self._step_of_division(p)) is not None:
            p = poly.total(p, zero)
        return p

    def _step_of_division(self, p: Polynomial) -> Polynomial | None:
        """A multiple of (group - its polynomial), which is zero, that takes one numerator away."""
        for monomial, coefficient in p.items():
            for group, exponent in monomial:
                if group not in self.groups or exponent > -1:
                    continue
                divisor = self.groups[group]
                spend(2 * len(divisor) + len(monomial))
                lead = max(divisor, key=lambda m: m[::-1])
                is_plain = all(e > 0 and e.denominator == 1 for m in divisor for _, e in m)
                # The lead divides the monomial, so no exponent turns negative, and NONZERO is kept.
                if is_plain and all(dict(monomial).get(atom, 0) >= e for atom, e in lead):
                    quotient = {poly.merged(monomial, poly.raised(lead, -1)): coefficient / divisor[lead]}
                    return self.times(quotient, poly.total(poly.atom(group), poly.scaled(divisor, -1)))
        return None

    def _power(self, base: Term, exponent: Term) -> Polynomial | None:
        """None where no rule's condition is evident."""
        y, signs = poly.constant_value(self.cancel(self.expand(exponent))), self.evident.signs(base)
        is_whole = y is not None and y.denominator == 1
        if y is not None and is_whole and y >= 0:
            return self._opened(poly.power(self.expand(base), int(y)))
        if y is not None and is_whole and 0 not in signs:
            return self._opened(poly.power(self._inverse(base), -int(y)))
        if signs == {1}:
            return self._exp(self.times(self.expand(exponent), self._log(base)))
        if not self.expand(base):  # 0^y is 0 for a positive y alone
            return {} if self.evident.signs(exponent) == {1} else None
        if y is not None and y > 0 and -1 not in signs:
            return self._opened({poly.raised(self._factors(self.expand(base)), y): Fraction(1)})
        return None

    def _inverse(self, term: Term) -> Polynomial:
        """Of a term that is not zero. Then none of its factors is, which keeps NONZERO.

        A product is inverted factor by factor, to keep denominators small.
        """
        spend(2)
        core = unfold(term)
        if core.op == "*":
            return reduce(self.times, map(self._inverse, core.args))
        if core.op == "^" and core.args[1].is_whole and core.args[1].value > 0:
            return self._opened(poly.power(self._inverse(core.args[0]), int(core.args[1].value)))
        p = self.expand(term)
        if len(p) > 1:
            scale = abs(p[max(p)])
            group = self._group(poly.scaled(p, 1 / scale), self.evident.signs(term) == {1})
            p = {((group, 1),): scale}
        return self._opened({poly.raised(monomial, -1): 1 / c for monomial, c in p.items()})

    def _factors(self, p: Polynomial) -> Monomial:
        """A polynomial that is not negative, as a product of powers of atoms that are not negative.

        So any positive power of the result keeps NON-NEGATIVE.
        """
        monomial = max(p)
        scale = abs(p[monomial])
        if len(p) > 1 or p[monomial] < 0 or any(atom not in self._nonnegative for atom, _ in monomial):
            monomial = ((self._group(poly.scaled(p, 1 / scale), True), 1),)
        for whole, sign in ((scale.numerator, 1), (scale.denominator, -1)):
            for factor, count in poly.small_factors(whole):
                monomial = poly.merged(monomial, ((self._group(poly.constant(factor), True), sign * count),))
        return monomial

    def _log(self, term: Term) -> Polynomial:
        """Of a positive term. Each of its `_factors` is then positive too."""
        spend(2 + len(term.args))
        core = unfold(term)
        if core.op == "*" and all(self.evident.signs(arg) == {1} for arg in core.args):
            return poly.total(*map(self._log, core.args))
        if core.op == "^" and self.evident.signs(core.args[0]) == {1}:
            return self.times(self.expand(core.args[1]), self._log(core.args[0]))
        p = self.cancel(self.expand(term))
        if not p:  # positive and zero: the facts contradict each other
            return {}
        return poly.total(*(self._log_of_atom(*factor) for factor in self._factors(p)))

    def _log_of_atom(self, atom: int, exponent: Exponent) -> Polynomial:
        if atom in self.exponentials:
            return {self.exponentials[atom]: Fraction(exponent)}
        logarithm = self._atom(("log", atom))
        self.logarithms[logarithm] = atom
        return {((logarithm, 1),): Fraction(exponent)}

    def _exp(self, p: Polynomial) -> Polynomial:
        """A product of powers of positive atoms, so that any exponents keep NONZERO and NON-NEGATIVE."""
        result: Monomial = ()
        for monomial, coefficient in self.cancel(p).items():
            spend(3 + len(result))
            if len(monomial) == 1 and monomial[0][1] == 1 and monomial[0][0] in self.logarithms:
                atom = self.logarithms[monomial[0][0]]
            else:
                atom = self._atom(("exp", monomial), nonnegative=True)
                self.exponentials[atom] = monomial
            result = poly.merged(result, poly.raised(((atom, 1),), coefficient))
        return self._opened({result: Fraction(1)})
