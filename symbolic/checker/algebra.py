"""Identities: both sides are expanded over atoms, and their difference must vanish.

A rule such as x/x = 1 or log(x*y) = log(x) + log(y) is used only where its condition is evident.
Elsewhere the term stays an atom of which nothing is known.
"""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import reduce

from symbolic.checker import polynomials as poly
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.logic import BOUND, STATEMENTS, nameless, unfold
from symbolic.checker.polynomials import Exponent, Monomial, Polynomial
from symbolic.language.terms import BINDERS, Term, apply, postorder


class Algebra:
    def __init__(self, evident: Evaluator) -> None:
        self.evident = evident
        self._expansions: dict[Term, Polynomial] = {}
        self._atoms: dict[Hashable, int] = {}
        self._nonnegative: set[int] = set()
        # Atoms for a polynomial under a root or a fraction bar, for exp of a monomial, for log of an atom.
        self._groups: dict[int, Polynomial] = {}
        self._exponentials: dict[int, Monomial] = {}
        self._logarithms: dict[int, int] = {}

    def equal(self, left: Term, right: Term) -> bool:
        p = {} if left is right else poly.total(self.expand(left), poly.scaled(self.expand(right), -1))
        for group in reversed(self._groups):  # a group holds only atoms older than itself
            lowest = min((dict(monomial).get(group, 0) for monomial in p), default=0)
            if lowest < 0:  # so the group is not zero, and the equation may be multiplied by it
                p = self._times(p, {((group, -math.floor(lowest)),): Fraction(1)})
        return not p

    def expand(self, term: Term) -> Polynomial:
        if term not in self._expansions:
            self._expansions[term] = self._expand(term)
        return self._expansions[term]

    def _expand(self, term: Term) -> Polynomial:
        op, args, evident = term.op, term.args, self.evident
        if term.is_number:
            return poly.constant(term.value)
        if unfold(term) is not term:
            return self.expand(unfold(term))
        if (parts := args if op in ("+", "*") else evident.unrolled(term)) is not None:
            expanded = map(self.expand, parts)
            return poly.total(*expanded) if op in ("+", "sum") else self._product(expanded)
        if op == "exp":
            return self._exp(self.expand(args[0]))
        if op == "log" and evident.signs(args[0]) == {1}:
            return self._log(args[0])
        if op == "^" and (power := self._power(*args)) is not None:
            return power
        if op == "if" and (chosen := evident.truth(args[0])) is not None:
            return self.expand(args[1 if chosen else 2])
        if op == "max" and (larger := [a for a, b in (args, args[::-1]) if evident.truth(apply(">=", a, b))]):
            return self.expand(larger[0])
        if op == "floor" and evident.is_integer(args[0]):
            return self.expand(args[0])
        if op not in BINDERS and (value := evident.range(term).only_value) is not None:
            return poly.constant(value)
        if op == "floor" and (value := poly.constant_value(self.expand(args[0]))) is not None:
            return poly.constant(math.floor(value))
        if op == "binomial" and (k := evident.whole_value(args[1])) is not None and 0 <= k <= 200:
            return self._product(self.expand((args[0] - j) / (j + 1)) for j in range(k))
        return self._opaque(term)

    def _opaque(self, term: Term) -> Polynomial:
        """An atom, which is the same one for equal arguments."""
        literal = 2 if term.op in BINDERS else 1 if term.op == "if" else 0
        head = self._shape(nameless(term).args[0]) if literal else ()
        arguments = tuple(frozenset(self._cancel(self.expand(arg)).items()) for arg in term.args[literal:])
        atom = self._atom((term.op, term.name, head, arguments), -1 not in self.evident.signs(term))
        return {((atom, 1),): Fraction(1)}

    def _shape(self, root: Term) -> Hashable:
        """A body or a condition as it is written, but with the parts that no binder touches expanded."""
        shapes: dict[Term, int] = {}
        for term in postorder(root):
            if term.op in (BOUND, "oo", *STATEMENTS) or any(arg in shapes for arg in term.args):
                parts = (shapes.get(arg) or frozenset(self.expand(arg).items()) for arg in term.args)
                shapes[term] = 1 + self._atom(("shape", term.op, term.name, term.value, *parts))
        return shapes.get(root) or frozenset(self.expand(root).items())

    def _atom(self, key: Hashable, nonnegative: bool = False) -> int:
        atom = self._atoms.setdefault(key, len(self._atoms))
        if nonnegative:
            self._nonnegative.add(atom)
        return atom

    def _group(self, p: Polynomial, nonnegative: bool) -> int:
        atom = self._atom(frozenset(p.items()), nonnegative)
        self._groups[atom] = p
        return atom

    def _times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        return self._opened(poly.product(p, q))

    def _product(self, factors: Iterable[Polynomial]) -> Polynomial:
        return reduce(self._times, factors, poly.constant(1))

    def _opened(self, p: Polynomial) -> Polynomial:
        """With the whole positive powers of groups multiplied out."""
        group = max((a for m in p for a, e in m if e >= 1 and a in self._groups), default=None)
        if group is None:
            return p
        by_power: dict[int, Polynomial] = {}
        for monomial, coefficient in p.items():
            whole = max(0, math.floor(dict(monomial).get(group, 0)))
            rest = poly.merged(monomial, poly.raised(((group, -1),), whole))
            by_power.setdefault(whole, {})[rest] = coefficient
        parts = (poly.product(poly.power(self._groups[group], n), q) for n, q in by_power.items())
        return self._opened(poly.total(*parts))

    def _cancel(self, p: Polynomial) -> Polynomial:
        """Divide numerators by their denominators as far as that goes, so that x/(x + 1) + 1/(x + 1) is 1."""
        for monomial, coefficient in p.items():
            for group, value in ((a, self._groups[a]) for a, e in monomial if e <= -1 and a in self._groups):
                lead = max(value, key=lambda m: m[::-1])
                plain = all(e > 0 and e.denominator == 1 for m in value for _, e in m)
                if plain and all(dict(monomial).get(atom, 0) >= e for atom, e in lead):
                    quotient = {poly.merged(monomial, poly.raised(lead, -1)): coefficient / value[lead]}
                    zero = poly.total({((group, 1),): Fraction(1)}, poly.scaled(value, -1))
                    return self._cancel(poly.total(p, self._times(quotient, zero)))
        return p

    def _power(self, base: Term, exponent: Term) -> Polynomial | None:
        y, signs = poly.constant_value(self._cancel(self.expand(exponent))), self.evident.signs(base)
        if y is not None and y.denominator == 1 and (y >= 0 or 0 not in signs):
            return self._opened(poly.power(self.expand(base) if y >= 0 else self._inverse(base), abs(int(y))))
        if signs == {1}:
            return self._exp(self._times(self.expand(exponent), self._log(base)))
        if not self.expand(base):
            return {} if self.evident.signs(exponent) == {1} else None
        if y is not None and y > 0 and -1 not in signs:
            return self._opened({poly.raised(self._factors(self.expand(base)), y): Fraction(1)})
        return None

    def _inverse(self, term: Term) -> Polynomial:
        """Of a term that is not zero. A product is inverted factor by factor, to keep denominators small."""
        core = unfold(term)
        if core.op == "*":
            return reduce(self._times, map(self._inverse, core.args))
        if core.op == "^" and core.args[1].is_whole and core.args[1].value > 0:
            return self._opened(poly.power(self._inverse(core.args[0]), int(core.args[1].value)))
        p = self.expand(term)
        if len(p) > 1:
            scale = abs(p[max(p)])
            p = {((self._group(poly.scaled(p, 1 / scale), self.evident.signs(term) == {1}), 1),): scale}
        return self._opened({poly.raised(monomial, -1): 1 / c for monomial, c in p.items()})

    def _factors(self, p: Polynomial) -> Monomial:
        """A polynomial that is not negative, as a product of powers of atoms that are not negative."""
        monomial = max(p)
        scale = abs(p[monomial])
        if len(p) > 1 or p[monomial] < 0 or any(atom not in self._nonnegative for atom, _ in monomial):
            monomial = ((self._group(poly.scaled(p, 1 / scale), True), 1),)
        for whole, sign in ((scale.numerator, 1), (scale.denominator, -1)):
            for factor, count in poly.small_factors(whole):
                monomial = poly.merged(monomial, ((self._group(poly.constant(factor), True), sign * count),))
        return monomial

    def _log(self, term: Term) -> Polynomial:
        """Of a positive term."""
        core = unfold(term)
        if core.op == "*" and all(self.evident.signs(arg) == {1} for arg in core.args):
            return poly.total(*map(self._log, core.args))
        if core.op == "^" and self.evident.signs(core.args[0]) == {1}:
            return self._times(self.expand(core.args[1]), self._log(core.args[0]))
        p = self._cancel(self.expand(term))
        return poly.total(*(self._log_of_atom(*factor) for factor in self._factors(p))) if p else {}

    def _log_of_atom(self, atom: int, exponent: Exponent) -> Polynomial:
        if atom in self._exponentials:
            return {self._exponentials[atom]: Fraction(exponent)}
        logarithm = self._atom(("log", atom))
        self._logarithms[logarithm] = atom
        return {((logarithm, 1),): Fraction(exponent)}

    def _exp(self, p: Polynomial) -> Polynomial:
        result: Monomial = ()
        for monomial, coefficient in self._cancel(p).items():
            if len(monomial) == 1 and monomial[0][1] == 1 and monomial[0][0] in self._logarithms:
                atom = self._logarithms[monomial[0][0]]
            else:
                atom = self._atom(("exp", monomial), nonnegative=True)
                self._exponentials[atom] = monomial
            result = poly.merged(result, poly.raised(((atom, 1),), coefficient))
        return self._opened({result: Fraction(1)})
