"""Enclosures of a term for all large values of a variable, as a few scales with balls for coefficients.

Exact coefficients stay exact, so the ones in 1 - (1 - R1)*(1 - R2) cancel and leave what decays.
`Imprecise` is raised when the bounds need a later start.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce

from flint import arb, fmpq

from symbolic.errors import LimitError
from symbolic.functions.catalogue import FUNCTIONS, function_of
from symbolic.functions.record import Function
from symbolic.language.terms import ONE, Term, apply, free_names, symbol
from symbolic.numerics.evaluator import COMPARISONS, CONNECTIVES, Evaluator
from symbolic.numerics.reals import Imprecise, Real, excerpt, is_nil, to_ball, to_fmpq, to_fraction
from symbolic.numerics.scales import LOG_LOG, Scale

Asymptote = dict[Scale, Real]

_KEPT = 6
_FLAT, _X = Scale(), symbol("x")
_THETA = symbol("<theta>")  # no user can write this name
_EXP = apply("exp", _X)
_HALF = Fraction(1, 2)


def _between(lower: Real | int, upper: Real | int) -> arb:
    return to_ball(lower).union(to_ball(upper))


class Asymptotes:
    """Bounds that hold wherever the variable is at least `start`, which is 4 or more."""

    def __init__(self, name: str, start: int | arb, at: Evaluator) -> None:
        self.name, self.start, self.at = name, arb(start), at.bind(_THETA, _between(0, 1))
        self.known: dict[Term, Asymptote] = {symbol(name): {Scale.of(1): fmpq(1)}}

    def of(self, term: Term) -> Asymptote:
        if term not in self.known:
            self.known[term] = (
                self._of(term) if self._varies(term) else self._sum([(_FLAT, self.at.real(term))])
            )
        return self.known[term]

    def overall(self, term: Term) -> Asymptote:
        """For a term that nothing will be added to: then one scale for each factor is enough."""
        if term.op == "-":
            return {scale: -c for scale, c in self.overall(term.args[0]).items()}
        if term.op != "*":
            return self.of(term)
        leads: list[Asymptote] = [dict([self.leading(self.overall(arg))]) for arg in term.args]
        return reduce(self._times, leads)

    def leading(self, form: Asymptote) -> tuple[Scale, arb]:
        """One scale and one coefficient that cover the whole."""
        lead = max(form, default=_FLAT)
        return lead, sum((c * (scale / lead).span(self.start) for scale, c in form.items()), arb(0))

    def _varies(self, term: Term) -> bool:
        return self.name in free_names(term)

    def _of(self, term: Term) -> Asymptote:
        op, args = term.op, term.args
        match op:
            case "+":
                return self._sum(item for arg in args for item in self.of(arg).items())
            case "-":
                return {scale: -c for scale, c in self.of(args[0]).items()}
            case "*":
                return reduce(self._times, map(self.of, args))
            case "/":
                return self._times(self.of(args[0]), self.of(_inverse(args[1])))
            case "^":
                return self._power(*args)
            case "exp":
                return self._exp(self.of(args[0]))
            case "log":
                return self._log(args[0])
            case "abs":
                scale, c = self.leading(self.of(args[0]))
                return self.of(args[0] if c > 0 else -args[0]) if abs(c) > 0 else {scale: c.union(-c)}
            case "min" | "max":
                return self.of(
                    reduce(lambda a, b: a if (self._sign(a - b) > 0) == (op == "max") else b, args)
                )
            case "if":
                return self.of(args[1] if self._truth(args[0]) else args[2])
            case "integral" if not any(map(self._varies, args[1:])):
                lower, upper = map(self.at.real, args[2:])
                anywhere = Asymptotes(self.name, self.start, self.at.bind(args[1], _between(lower, upper)))
                return self._times(anywhere.of(args[0]), {_FLAT: upper - lower})
            case _ if function := function_of(term):
                return self._function(function, term)
        raise LimitError(f"relproof cannot bound {excerpt(term)} for large {self.name}")

    def _sum(self, items: Iterable[tuple[Scale, Real]]) -> Asymptote:
        total: Asymptote = {}
        for scale, c in items:
            total[scale] = self.at.fit(total[scale] + c) if scale in total else c
        ranked = sorted(((scale, c) for scale, c in total.items() if not is_nil(c)), key=_scale, reverse=True)
        return dict(
            ranked
            if len(ranked) <= _KEPT
            else [*ranked[: _KEPT - 1], self.leading(dict(ranked[_KEPT - 1 :]))]
        )

    def _times(self, left: Asymptote, right: Asymptote) -> Asymptote:
        return self._sum((a * b, c * d) for a, c in left.items() for b, d in right.items())

    def _sign(self, term: Term) -> int:
        _, c = self.leading(self.of(term))
        if not (c.is_zero() or abs(c) > 0):
            raise Imprecise
        return (c > 0) - (c < 0)

    def _truth(self, condition: Term) -> bool:
        if not self._varies(condition):
            return self.at.truth(condition)
        if condition.op in COMPARISONS:
            return COMPARISONS[condition.op](self._sign(condition.args[0] - condition.args[1]), 0)
        if condition.op in CONNECTIVES:
            return CONNECTIVES[condition.op](list(map(self._truth, condition.args)))
        raise LimitError(f"relproof cannot decide {excerpt(condition)} for large {self.name}")

    def _value(self, function: Term, x: Real) -> Real:
        return type(self.at)({_X.name: x}, self.at.exact_bits).real(function)

    def _smooth(self, function: Term, derivative: Term, form: Asymptote) -> Asymptote:
        """A function of x at a bounded argument, by the mean value theorem around its constant part."""
        centre = form.get(_FLAT, fmpq(0))
        rest = {scale: c for scale, c in form.items() if scale != _FLAT}
        slope = self._value(derivative, self._range(form).union(to_ball(centre)))
        return self._sum([(_FLAT, self._value(function, centre)), *((s, c * slope) for s, c in rest.items())])

    def _range(self, form: Asymptote) -> arb:
        return sum((c * scale.span(self.start) for scale, c in form.items()), arb(0))

    def _relative(self, term: Term) -> tuple[Scale, Asymptote]:
        """A term of one sign, as its leading scale times the rest."""
        if not self._sign(term):
            raise Imprecise
        lead = max(self.of(term))
        return lead, {scale / lead: c for scale, c in self.of(term).items()}

    def _power(self, base: Term, exponent: Term) -> Asymptote:
        power = None if self._varies(exponent) else self.at.real(exponent)
        if isinstance(power, fmpq) and power.q == 1 and power >= 0:
            half = self.of(base ** int(power.p // 2))
            return self._times(self._times(half, half), self.of(base if power.p % 2 else ONE))
        if not self.of(base) and self._sign(exponent) > 0:
            return {}
        if isinstance(power, fmpq):
            lead, rest = self._relative(base)
            p = to_fraction(power)
            return self._times({lead**p: fmpq(1)}, self._smooth(_X**p, p * _X ** (p - 1), rest))
        size = self._exp(self._times(self.of(exponent), self._log(apply("abs", base))))
        return size if self._sign(base) > 0 else self._times(size, {_FLAT: _between(-1, 1)})

    def _log(self, term: Term) -> Asymptote:
        if self._varies(term) and _is_exponential(term):
            return self.of(self._large_form(term).args[0])
        lead, rest = self._relative(term)
        items = list(self._smooth(apply("log", _X), 1 / _X, rest).items())
        for basis, c in lead.parts:
            if basis == LOG_LOG:  # it lies between 0 and sqrt(log(t))
                items.append((Scale.of(0, _HALF), _between(0, to_fmpq(c))))
            else:
                items.append((Scale.of(*basis), to_fmpq(c)))
        return self._sum(items)

    def _exp(self, form: Asymptote) -> Asymptote:
        growing = {scale: c for scale, c in form.items() if scale.trend > 0}
        if any(scale.powers is None for scale in growing):
            # What falls faster than any power falls at least in proportion to t.
            lead, c = self.leading(form)
            if not (c < 0 and Scale.of(1) < lead):
                raise Imprecise
            form = growing = {Scale.of(1): c.upper() / (Scale.of(1) / lead).span(self.start).upper()}
        bounds = (
            (scale.powers or LOG_LOG, to_fraction(c if isinstance(c, fmpq) else c.upper()))
            for scale, c in growing.items()
        )
        is_exact = all(isinstance(c, fmpq) for c in growing.values())
        bounded = self._smooth(_EXP, _EXP, {s: c for s, c in form.items() if s not in growing})
        return self._times({Scale(bounds): fmpq(1) if is_exact else _between(0, 1)}, bounded)

    def _function(self, function: Function, call: Term) -> Asymptote:
        if len(call.args) == 1 and max(form := self.of(call.args[0]), default=_FLAT).trend <= 0:
            if function.regularity == "steps":
                span = self._range(form)
                ends = (
                    self._value(call.with_args([_X]), to_fmpq(to_fraction(x)))
                    for x in (span.lower(), span.upper())
                )
                return self._sum([(_FLAT, _between(*ends))])
            if function.enclosure and (slope := function.derivative(0, [_X])) is not None:
                return self._smooth(call.with_args([_X]), slope, form)
        return self.of(self._large_form(call))

    def _large_form(self, call: Term) -> Term:
        """An equal formula in simpler functions: one of the record's asymptotes, or its definition."""
        function = FUNCTIONS[call.op]
        for condition, formula in function.large_forms(call.args, _THETA):
            if self._truth(condition):
                return formula
        if (unfolded := function.unfolded(call.args)) is not None:
            return self._large_form(unfolded) if _is_exponential(unfolded) else unfolded
        if function.asymptotes or function.derivatives:
            raise Imprecise
        raise LimitError(f"relproof cannot bound {excerpt(call)} for large {self.name}")


def _is_exponential(term: Term) -> bool:
    """Whether it is a call whose asymptotes give its logarithm, as Stirling's formula does."""
    function = function_of(term)
    if function is None:
        return False
    if function.asymptotes:
        return all(formula.op == "exp" for _, formula in function.large_forms(term.args, _THETA))
    return (formula := function.unfolded(term.args)) is not None and _is_exponential(formula)


def _scale(item: tuple[Scale, Real]) -> Scale:
    return item[0]


def _inverse(term: Term) -> Term:
    """One over a term, moved inside where possible, since an upper bound on a divisor is of no use."""
    if term.op == "*":
        return apply("*", *map(_inverse, term.args))
    if term.op == "exp":
        return apply("exp", -term.args[0])
    if _is_exponential(term) and free_names(term):
        return apply("exp", -apply("log", term))
    return apply("^", term.args[0], -term.args[1]) if term.op == "^" else apply("^", term, -ONE)
