"""What a model asks of its data. One record serves for a value in a file and for one that is given later."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from derivations.ranges import is_outside
from symbolic.errors import InputError
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, TRUE, ZERO, Term, free_names, substitute


class Requirement(NamedTuple):
    """`value` must lie in `allowed`, wherever the condition `when` holds."""

    what: str  # such as "a failure rate"
    value: Term
    allowed: Range
    when: Term = TRUE

    def at(self, point: Mapping[str, Term]) -> Requirement:
        return self._replace(value=substitute(self.value, point), when=substitute(self.when, point))

    def error(self) -> InputError:
        wanted = "be finite" if self.value in (INFINITY, -INFINITY) else _in_words(self.allowed)
        return InputError(f"{self.what} must {wanted}, but it is {self.value}")


def checked(requirements: Iterable[Requirement]) -> tuple[Requirement, ...]:
    """Refuse any that fails, and return those that cannot be judged until their symbols have values."""
    still_open = []
    for requirement in requirements:
        if free_names(requirement.value) or free_names(requirement.when):
            still_open.append(requirement)
        elif _holds(requirement.when) and _fails(requirement):
            raise requirement.error()
    return tuple(still_open)


def folded(value: Term) -> Term:
    """A plain number, if the value is rational. Only a formula without symbols needs python-flint."""
    if not value.args or free_names(value):
        return value
    from symbolic.evaluation.exact import exact_form

    return exact_form(value)


def _holds(condition: Term) -> bool:
    if condition is TRUE:
        return True
    from symbolic.evaluation.exact import truth

    return truth(condition)


def _fails(requirement: Requirement) -> bool:
    value, allowed = folded(requirement.value), requirement.allowed
    return is_outside(value, allowed) or (allowed.integer and not value.is_number)


def _in_words(allowed: Range) -> str:
    if allowed == Range():
        return "be finite"
    if allowed.upper is not INFINITY:
        return f"lie in {allowed}"
    if allowed.integer:
        return f"be a whole number from {allowed.lower} up"
    if allowed.brackets[0] == "[":
        return f"be at least {allowed.lower}"
    return "be positive" if allowed.lower is ZERO else f"be above {allowed.lower}"
