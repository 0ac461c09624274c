"""A term as a straight-line program, to be run many times on balls or intervals."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from symbolic.errors import LimitError
from symbolic.language.terms import BINDERS, Term, free_names, postorder, symbol
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import Real, excerpt

# Given a step, gives the function that carries it out, or None if there is none.
Semantics = Callable[[Term], Callable[..., Any] | None]


class _Constant:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names

    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and free_names(term).isdisjoint(self.names)


class Program:
    """The parts that mention none of `names` are evaluated once, and `lift` turns them into operands.

    An operand of None means "not known here". It spreads, except through the branch of an `if` not taken.
    """

    def __init__(
        self,
        term: Term,
        names: Sequence[str],
        at: Evaluator,
        lift: Callable[[Real], Any],
        semantics: Semantics,
    ) -> None:
        varying = [part for part in postorder(term, skip=_Constant(names)) if not part.is_symbol]
        needed = (term, *(arg for part in varying for arg in _operands(part)))
        constants = list(dict.fromkeys(part for part in needed if part in _Constant(names)))
        slots: Mapping[Term, int] = {
            part: index for index, part in enumerate((*map(symbol, names), *constants, *varying))
        }
        self.steps = []
        for part in varying:
            if (function := semantics(part)) is None:
                raise LimitError(f"relproof cannot bound {excerpt(part)} as {names[0]} varies")
            self.steps.append((function, [slots[arg] for arg in _operands(part)], part.op == "if"))
        self.constants = [_operand(at.value(part), lift) for part in constants]
        self.result = slots[term]

    def trace(self, *inputs: Any) -> list[Any]:
        """The value of every step."""
        values = [*inputs, *self.constants]
        for function, slots, is_lazy in self.steps:
            args = [values[slot] for slot in slots]
            values.append(function(*args) if is_lazy or all(arg is not None for arg in args) else None)
        return values

    def __call__(self, *inputs: Any) -> Any:
        return self.trace(*inputs)[self.result]


def _operands(term: Term) -> Sequence[Term]:
    """A binder's body is left to the step itself."""
    return term.args[2:] if term.op in BINDERS else term.args


def _operand(value: Real | float | bool, lift: Callable[[Real], Any]) -> Any:
    return value if isinstance(value, bool) else None if isinstance(value, float) else lift(value)
