"""A term as a straight-line program, to be run many times in one kind of arithmetic.

Floats, arrays, intervals and complex balls all go through here. Each supplies its operators, and says
how it computes a function from that function's record.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from symbolic.errors import LimitError
from symbolic.functions.catalogue import function_of
from symbolic.functions.record import Function
from symbolic.language.terms import BINDERS, Term, free_names, postorder, symbol, transform
from symbolic.numerics.reals import Real, Value, excerpt

Step = Callable[..., Any]


class Arithmetic(NamedTuple):
    lift: Callable[[Real], Any]  # a constant as an operand
    operators: Mapping[str, Step]
    function: Callable[[Function], Step | None]
    # It is given the binder itself, and its step then takes the binder's limits.
    binder: Callable[[Term], Step | None] = lambda _: None

    def step(self, term: Term) -> Step | None:
        if function := function_of(term):
            return self.function(function)
        return self.binder(term) if term.op in BINDERS else self.operators.get(term.op)


class _Constant:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names

    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and free_names(term).isdisjoint(self.names)


class Program:
    """The parts that mention none of `names` are evaluated once, by `constant`.

    An operand of None means "not known here". It spreads, except through the branch of an `if` not taken.
    """

    def __init__(
        self, term: Term, names: Sequence[str], constant: Callable[[Term], Value], arithmetic: Arithmetic
    ) -> None:
        term = _with_definitions(term, names, arithmetic)
        varying = [part for part in postorder(term, skip=_Constant(names)) if not part.is_symbol]
        needed = (term, *(arg for part in varying for arg in _operands(part)))
        constants = list(dict.fromkeys(part for part in needed if part in _Constant(names)))
        slots: Mapping[Term, int] = {
            part: index for index, part in enumerate((*map(symbol, names), *constants, *varying))
        }
        self.steps = []
        for part in varying:
            if (function := arithmetic.step(part)) is None:
                raise LimitError(f"relproof cannot bound {excerpt(part)} as {names[0]} varies")
            self.steps.append((function, [slots[arg] for arg in _operands(part)], part.op == "if"))
        self.constants = [_operand(constant(part), arithmetic.lift) for part in constants]
        self.result = slots[term]

    def trace(self, *inputs: Any) -> list[Any]:
        """The value of every step."""
        values = [*inputs, *self.constants]
        for function, slots, is_lazy in self.steps:
            args = [values[slot] for slot in slots]
            for arg in args:
                if arg is None and not is_lazy:
                    values.append(None)
                    break
            else:
                values.append(function(*args))
        return values

    def __call__(self, *inputs: Any) -> Any:
        return self.trace(*inputs)[self.result]


def _with_definitions(term: Term, names: Sequence[str], arithmetic: Arithmetic) -> Term:
    """With the definition of each smooth function that this arithmetic lacks."""

    def is_lacking(part: Term) -> bool:
        function = function_of(part)
        if function is None or not function.definition or function.regularity != "smooth":
            return False
        return part not in _Constant(names) and arithmetic.function(function) is None

    def unfolded(part: Term) -> Term:
        if (function := function_of(part)) is None or not is_lacking(part):
            return part
        return transform(function.at(function.definition, part.args), unfolded)

    return transform(term, unfolded) if any(map(is_lacking, postorder(term))) else term


def _operands(term: Term) -> Sequence[Term]:
    """A binder's body is left to the step itself."""
    if function := function_of(term):
        return function.completed(term.args)
    return term.args[2:] if term.op in BINDERS else term.args


def _operand(value: Value, lift: Callable[[Real], Any]) -> Any:
    return value if isinstance(value, bool) else None if isinstance(value, float) else lift(value)


def chosen(condition: bool | None, then: Any, otherwise: Any) -> Any:
    """The step for `if`, where a condition is true, false or not known."""
    if condition is None:
        return None
    return then if condition else otherwise
