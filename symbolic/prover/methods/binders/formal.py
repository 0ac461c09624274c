"""Formal algebra, for guessing: nothing is zero unless it is identically so, and factorials shift freely."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from symbolic.checker import polynomials as poly
from symbolic.checker.errors import require
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.logic import unfold
from symbolic.checker.polynomials import Exponent, Monomial, Polynomial
from symbolic.language.terms import (
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    multiply,
    number,
    postorder,
    substitute,
    symbol,
)
from symbolic.prover.forms import Factored, Forms, atoms_of

_MAX_SHIFT, _MAX_PRODUCTS = 30, 6000


class Formal(Forms):
    def times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        require(len(p) * len(q) <= _MAX_PRODUCTS, "a guess has too many terms")
        return super().times(p, q)

    def _expand(self, term: Term) -> Polynomial:
        if term.op == "binomial" and self.constant(term.args[1]) is None:
            n, k = term.args
            return self.expand(factorial(n) / (factorial(k) * factorial(n - k)))
        if term.op == "factorial" and self.constant(term.args[0]) is None:
            shift = self.expand(n := term.args[0]).get((), Fraction(0))
            if 0 < abs(shift) <= _MAX_SHIFT and shift.denominator == 1:
                return self.expand(n * factorial(n - 1) if shift > 0 else factorial(n + 1) / (n + 1))
        return super()._expand(term)

    def _power(self, base: Term, exponent: Term) -> Polynomial | None:
        value = self.constant(exponent)
        if value is not None and value < 0 and value.denominator == 1 and self.expand(base):
            return self._opened(poly.power(self._inverse(base), int(-value)))
        if value is not None or self.evident.signs(base) == {1} or not self.expand(base):
            return super()._power(base, exponent)
        scale, factors = oriented(self, base, lambda _: 0)
        parts = [self._power_of_factor(own, e * exponent) for own, e in [*factors, (number(abs(scale)), 1)]]
        return reduce(self.times, parts, self._power_of_factor(-ONE, exponent if scale < 0 else ZERO))

    def _inverse(self, term: Term) -> Polynomial:
        """Factor by factor, so that quotients cancel."""
        if unfold(term).op not in ("*", "^") and len(self.expand(term)) > 1:
            scale, factors = self.factored(term)
            if scale and [e for _, e in factors] != [1] and all(e.denominator == 1 for _, e in factors):
                return reduce(
                    self.times, (self.expand(base**-e) for base, e in factors), poly.constant(1 / scale)
                )
        return super()._inverse(term)

    def _log(self, term: Term) -> Polynomial:
        scale, factors = self.factored(term)
        if scale <= 0 or any(self.evident.signs(base) != {1} for base, _ in factors):
            return super()._log(term)
        logarithm = super()._log
        return poly.total(logarithm(number(scale)), *(poly.scaled(logarithm(base), e) for base, e in factors))

    def _power_of_factor(self, base: Term, exponent: Term) -> Polynomial:
        if self.evident.signs(base) == {1}:
            return self.expand(base**exponent)
        result = poly.constant(1)
        for monomial, count in self.expand(exponent).items():
            if monomial:
                atom = max(self._opaque(apply("^", base, self.term({monomial: Fraction(1)}))))
                result = self.times(
                    result, {poly.raised(atom, count % 2 if base is -ONE else count): Fraction(1)}
                )
            else:
                result = self.times(result, self.expand(base**count))
        return result

    def irreducible(self, term: Term, x: Term) -> dict[Term, Exponent]:
        """The factors that mention x, of the denominator too."""
        found: dict[Term, Exponent] = {}
        for outer, count in self.factored(term).factors:
            for base, exponent in oriented(self, outer, lambda _: 0).factors:
                if x.name in free_names(base):
                    found[base] = found.get(base, 0) + count * exponent
        return {base: exponent for base, exponent in found.items() if exponent}

    def by_power(self, polynomial: Term, x: Term) -> dict[int, Term]:
        groups = self.grouped(self.expand(polynomial), lambda atom: self.mentions(atom, x.name))
        return {int(sum(e for _, e in part)): self.term(weight) for part, weight in groups.items()}

    def degree(self, polynomial: Term, x: Term) -> int:
        return max(self.by_power(polynomial, x), default=0)

    def weights(self, columns: Sequence[Term], target: Term, x: Term) -> list[Term] | None:
        """Weights free of x under which the columns add up to the target. The first columns are preferred."""
        unknowns = {symbol(f"<{index}>"): index for index in range(len(columns) + 1)}
        top = self.fraction(add(*map(multiply, unknowns, [*columns, target])))[0]
        terms = {atom: self.atom(atom) for atom in atoms_of(top)}
        rows: list[dict[int, Term]] = []
        for row in self.grouped(top, lambda atom: x.name in free_names(terms[atom])).values():
            entries = self.grouped(row, lambda atom: terms[atom] in unknowns)
            if () in entries:  # one unknown was a common factor, so its column alone is not zero
                return None if self.fraction(target)[0] else [ZERO] * len(columns)
            rows.append({unknowns[terms[part[0][0]]]: self.term(entry) for part, entry in entries.items()})
        return self._solved(rows, len(columns))

    def _solved(self, rows: list[dict[int, Term]], count: int) -> list[Term] | None:
        """Gauss–Jordan elimination. The entry at `count` is a row's right-hand side."""
        pivots: dict[int, dict[int, Term]] = {}
        for index in range(count):
            if any(row.keys() == {count} for row in rows):
                return None
            if pivot := min((row for row in rows if index in row), key=len, default=None):
                rows.remove(pivot)
                lead = self.tidy(pivot.pop(index))
                pivot = {other: self.tidy(entry / lead) for other, entry in pivot.items()}
                for row in (row for row in (*rows, *pivots.values()) if index in row):
                    multiple = row.pop(index)
                    for other, entry in pivot.items():
                        row[other] = self.tidy(row.get(other, ZERO) - multiple * entry)
                        if row[other] is ZERO:
                            del row[other]
                pivots[index] = pivot
        return None if any(rows) else [pivots.get(index, {}).get(count, ZERO) for index in range(count)]


def factorial(term: Term) -> Term:
    return apply("factorial", term)


def oriented(forms: Forms, term: Term, sign_of: Callable[[Term], int]) -> Factored:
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


def is_rational(term: Term, x: Term) -> bool:
    return all(
        part is x or part.op in ("+", "-", "*", "/") or (part.op == "^" and part.args[1].is_whole)
        for part in postorder(term)
        if x.name in free_names(part)
    )


def by_kernel(forms: Forms, term: Term, x: Term) -> dict[Monomial, Term]:
    """The term as a sum of kernels, such as 2^x*factorial(x), each with a weight that is rational in x."""
    expansion = forms.expand(term)
    varying = {atom for atom in atoms_of(expansion) if forms.mentions(atom, x.name)}
    special = {atom for atom in varying if not is_rational(forms.atom(atom), x)}
    groups: dict[Monomial, Polynomial] = {}
    for monomial, coefficient in expansion.items():
        kernel = tuple((a, e) for a, e in monomial if a in special or (a in varying and e.denominator > 1))
        groups.setdefault(kernel, {})[tuple(item for item in monomial if item not in kernel)] = coefficient
    return {kernel: forms.term(weight) for kernel, weight in groups.items()}


def divisors(evident: Evaluator, guess: Term, x: Term) -> list[Term]:
    """The constants that a guess takes not to be zero: denominators, and bases whose powers fall."""
    formal, found = Formal(evident), []
    for part in postorder(guess):
        if part.op == "/" or (part.op == "^" and part.args[1].value < 0):
            found += [base for base, _ in formal.factored(part.args[part.op == "/"]).factors]
        elif part.op == "^":
            slope = formal.constant(substitute(part.args[1], {x.name: x + 1}) - part.args[1])
            found += [part.args[0]] * ((slope or 0) < 0)
    return [divisor for divisor in dict.fromkeys(found) if x.name not in free_names(divisor)]
