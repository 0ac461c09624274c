"""A binder's body, with what is known of its variable."""

from collections.abc import Callable
from typing import NamedTuple

from symbolic.forms.folding import value_at
from symbolic.forms.known import Known
from symbolic.forms.signs import NON_NEGATIVE, POSITIVE
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ZERO, Operand, Term, apply, free_names, postorder, substitute

# What a term comes to, under what is known, with its sums and integrals worked out.
Work = Callable[[Term, Known], Term]


class Inside(NamedTuple):
    body: Term
    x: Term
    known: Known

    def at(self, value: Operand, outside: Known) -> Term:
        return value_at(self.body, self.x, value, outside)

    def varies(self, term: Term) -> bool:
        return self.x.name in free_names(term)

    def parts(self, *ops: str) -> list[Term]:
        """The body's parts of these kinds that vary."""
        return [part for part in postorder(self.body) if part.op in ops and self.varies(part)]


def enter(body: Term, variable: Term, over: Range, known: Known) -> Inside:
    """The variable is renamed if something is known under its name."""
    x = known.fresh(variable.name, substitute(body, {variable.name: 0}), over.lower, over.upper)
    return Inside(substitute(body, {variable.name: x}), x, known.within(x, over))


def span(lower: Term, upper: Term, brackets: str = "[]", integer: bool = False) -> Range:
    """The range with these brackets at its finite ends."""
    opening, closing = "(" if lower is -INFINITY else brackets[0], ")" if upper is INFINITY else brackets[1]
    return Range(lower, upper, opening + closing, integer)


def between(lower: Term, upper: Term, brackets: str, known: Known) -> Range:
    """An integral's range. Unless its limits are seen to rise, it is closed at both ends or at neither."""
    if lower is -INFINITY or upper is INFINITY or known.signs(upper - lower) <= NON_NEGATIVE:
        return span(lower, upper, brackets)
    return Range(apply("min", lower, upper), apply("max", lower, upper), "()" if brackets == "()" else "[]")


def body_at(binder: Term, value: Operand) -> Term:
    return substitute(binder.args[0], {binder.args[1].name: value})


def over(binder: Term, lower: Term, upper: Term) -> Term:
    """The same sum, product or integral over another range."""
    return binder.with_args([*binder.args[:2], lower, upper])


def inside_of(binder: Term, known: Known) -> Inside:
    """Of a sum, a product, an integral or another binder, whose variable then lies around its point."""
    body, variable, *ends = binder.args
    if binder.op in ("sum", "product"):
        return enter(body, variable, span(ends[0], ends[1], integer=True), known)
    if binder.op == "integral" and ends[0] is not INFINITY and ends[1] is not -INFINITY:
        if ends[1] is not INFINITY and known.signs(ends[1] - ends[0]) == NON_NEGATIVE:
            known = known.assuming(apply("<", *ends))  # or else nothing lies inside
        return enter(body, variable, between(ends[0], ends[1], "()", known), known)
    if binder.op == "diff" and ends[0].is_symbol:
        own = known.domain.get(ends[0].name, Range())
        if own.brackets == "()":
            return enter(body, variable, Range(own.lower, own.upper), known)
    is_positive = binder.op.startswith(("diff", "limit")) and known.signs(ends[0]) == POSITIVE
    return enter(body, variable, Range(ZERO) if is_positive else Range(), known)
