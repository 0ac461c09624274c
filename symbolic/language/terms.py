"""Terms: formulas exactly as they were written, with nothing simplified away.

Equal terms are one object, so `is` and `==` agree, cost nothing, and shared parts are stored once.
A term hashes by address: where order can reach the output, keep terms in a dict, not a set.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple
from weakref import WeakValueDictionary

from symbolic.work import arithmetic_cost, spend

NUMBER, SYMBOL = "<number>", "<symbol>"
RELATIONS = ("==", "!=", "<", "<=", ">", ">=")

# A binder's arguments are (body, variable, ...), and it binds the variable in the body alone.
BINDERS = frozenset(
    {"sum", "product", "integral", "diff", "limit", "limit_above", "limit_below", "least", "forall", "exists"}
    | {"root", "tends"}
)

_NO_VALUE = Fraction(0)
_interned: WeakValueDictionary[tuple[object, ...], Term] = WeakValueDictionary()


class Term:
    """An operator with its arguments.

    `+`, `*`, `and`, `or`, `&` and `|` take any number of arguments; `-` is negation; a function's
    operator is its name. `name` holds a symbol's name, the spelling of a decimal literal, or the
    kind of a quantifier's range. The arithmetic operators below fold numbers and drop zeros and
    ones, for building formulas; `apply` builds exactly what it is told.
    """

    __slots__ = ("__weakref__", "args", "free", "is_number", "is_symbol", "name", "op", "value")
    op: str
    args: tuple[Term, ...]
    name: str
    value: Fraction
    is_number: bool
    is_symbol: bool
    free: frozenset[str] | None

    def __new__(
        cls, op: str, args: tuple[Term, ...] = (), name: str = "", value: Fraction = _NO_VALUE
    ) -> Term:
        # -3 and 2/3 are numbers however they were built, so that each text stands for one term.
        if op == "-" and args[0].is_number and args[0].value > 0:
            return Term(NUMBER, name=args[0].name and f"-{args[0].name}", value=-args[0].value)
        if op == "/" and args[0].is_whole and args[1].is_whole and args[1].value > 0:
            return number(args[0].value / args[1].value)
        key: tuple[object, ...]
        if value is _NO_VALUE or not value:
            key = op, args, name
            spend(1 + len(args) // 4)
        else:
            spend(1 + arithmetic_cost(bit_length(value)))
            # Integers can be chosen so that their hashes collide, which slows every look-up. The hash of a
            # text is salted, and `hex` takes linear time and has no limit on digits.
            key = op, args, name, hex(value.numerator), hex(value.denominator)
        term = _interned.get(key)
        if term is None:
            spend(8)
            term = object.__new__(cls)
            term.op, term.args, term.name, term.value, term.free = op, args, name, value, None
            term.is_number, term.is_symbol = op == NUMBER, op == SYMBOL
            _interned[key] = term
        return term

    def __reduce__(self) -> tuple[object, ...]:
        return Term, (self.op, self.args, self.name, self.value)

    def __repr__(self) -> str:
        from symbolic.language.printer import show

        return show(self)

    @property
    def is_whole(self) -> bool:
        """Whether it is an integer written with digits alone."""
        return self.op == NUMBER and not self.name and self.value.denominator == 1

    def with_args(self, args: Iterable[Term]) -> Term:
        new = tuple(args)
        return self if new == self.args else Term(self.op, new, self.name, self.value)

    def __add__(self, other: Operand) -> Term:
        return add(self, other)

    def __radd__(self, other: Operand) -> Term:
        return add(other, self)

    def __sub__(self, other: Operand) -> Term:
        return add(self, -as_term(other))

    def __rsub__(self, other: Operand) -> Term:
        return add(other, -self)

    def __mul__(self, other: Operand) -> Term:
        return multiply(self, other)

    def __rmul__(self, other: Operand) -> Term:
        return multiply(other, self)

    def __neg__(self) -> Term:
        if self.is_number:
            return number(-self.value)
        return self.args[0] if self.op == "-" else apply("-", self)

    def __truediv__(self, other: Operand) -> Term:
        divisor = as_term(other)
        if self.is_number and divisor.is_number and divisor.value:
            return number(self.value / divisor.value)
        if self.op == "-" or self.value < 0:
            return -(-self / divisor)
        return self if divisor is ONE else apply("/", self, divisor)

    def __rtruediv__(self, other: Operand) -> Term:
        return as_term(other) / self

    def __pow__(self, other: Operand) -> Term:
        exponent = as_term(other)
        return ONE if exponent is ZERO else self if exponent is ONE else apply("^", self, exponent)

    def __rpow__(self, other: Operand) -> Term:
        return as_term(other) ** self


Operand = Term | int | Fraction


class Function(NamedTuple):
    """A value for an arbitrary function."""

    parameter: str
    body: Term


def bit_length(value: Fraction | int) -> int:
    numerator, denominator = value.as_integer_ratio()
    return numerator.bit_length() + denominator.bit_length()


def number(value: int | Fraction) -> Term:
    return Term(NUMBER, value=value if isinstance(value, Fraction) else Fraction(value))


def symbol(name: str) -> Term:
    return Term(SYMBOL, name=name)


def as_term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else number(operand)


def apply(op: str, *args: Operand) -> Term:
    return Term(op, tuple(map(as_term, args)))


ZERO, ONE = number(0), number(1)
TRUE, FALSE, INFINITY = Term("true"), Term("false"), Term("oo")


def _flatten(op: str, operands: Iterable[Operand]) -> list[Term]:
    parts: list[Term] = []
    for term in map(as_term, operands):
        if term.op == op:
            spend(len(term.args))
            parts += term.args
        else:
            parts.append(term)
    spend(2 + len(parts) // 2)
    return parts


def _pay_for_folding(numbers: list[Fraction]) -> None:
    spend(len(numbers) * (2 + arithmetic_cost(sum(map(bit_length, numbers)))))


def add(*operands: Operand) -> Term:
    parts = _flatten("+", operands)
    numbers = [part.value for part in parts if part.is_number]
    if len(numbers) > 1:
        _pay_for_folding(numbers)
        total = sum(numbers)
        parts = [*(part for part in parts if not part.is_number), number(total)]
    return join("+", [part for part in parts if part is not ZERO], ZERO)


def multiply(*operands: Operand) -> Term:
    factors = list(map(as_term, operands))
    parts = _flatten("*", (factor.args[0] if factor.op == "-" else factor for factor in factors))
    numbers = [part.value for part in parts if part.is_number]
    _pay_for_folding(numbers)
    scale = Fraction((-1) ** sum(factor.op == "-" for factor in factors))
    for value in numbers:
        scale *= value
    others = [part for part in parts if not part.is_number]
    if not scale or not others:
        return number(scale)
    product = join("*", others if abs(scale) == 1 else [number(abs(scale)), *others], ONE)
    return product if scale > 0 else -product


def join(op: str, parts: Iterable[Term], empty: Term) -> Term:
    """`op` over the parts: a lone part stands for itself, and none give `empty`."""
    args = tuple(parts)
    return Term(op, args) if len(args) > 1 else args[0] if args else empty


def postorder(*roots: Term, skip: Container[Term] = ()) -> Iterator[Term]:
    """Each distinct subterm once, arguments first, at any depth. Terms in `skip` are not entered."""
    seen: set[Term] = set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        term, expanded = stack.pop()
        if expanded:
            yield term
        elif term not in seen and term not in skip:
            seen.add(term)
            spend(1 + len(term.args) // 2)
            if term.args:
                stack.append((term, True))
                stack += [(arg, False) for arg in reversed(term.args)]
            else:
                yield term


def transform(root: Term, rewrite: Callable[[Term], Term]) -> Term:
    """Rebuild from the leaves up, passing each rebuilt subterm through `rewrite`. Blind to binders."""
    done: dict[Term, Term] = {}
    for term in postorder(root):
        done[term] = rewrite(term.with_args([done[arg] for arg in term.args]) if term.args else term)
    return done[root]


class _FreeNamesKnown:
    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and term.free is not None


def free_names(root: Term) -> frozenset[str]:
    """The names of the symbols that no binder captures."""
    if root.free is None:
        for term in postorder(root, skip=_FreeNamesKnown()):
            names = [arg.free or frozenset() for arg in term.args]
            if term.op in BINDERS:
                names[:2] = [names[0] - names[1]]
            elif term.op == "=":  # the name of an argument is no symbol
                del names[0]
            spend(2 + sum(map(len, names)))
            term.free = frozenset([term.name]) if term.is_symbol else frozenset().union(*names)
    return root.free or frozenset()


def fresh_symbol(stem: str, *terms: Term) -> Term:
    """A symbol named after `stem` that is free in none of the terms."""
    taken = frozenset().union(*map(free_names, terms))
    spend(len(terms) + len(taken))
    candidates = (f"{stem}{index or ''}" for index in range(len(taken) + 1))
    return symbol(next(name for name in candidates if name not in taken))


def substitute(root: Term, values: Mapping[str, Operand | Function]) -> Term:
    """Put the values for the free symbols, all at once, renaming a bound variable that would capture.

    A `Function` under the key "f()" is put for each call of f.
    """
    functions = {key: value for key, value in values.items() if isinstance(value, Function)}
    terms = {key: as_term(value) for key, value in values.items() if not isinstance(value, Function)}
    done: dict[Term, Term] = {}
    spend(2 + len(values))

    def visit(term: Term) -> Term:
        if term.is_symbol:
            return terms.get(term.name, term)
        if not functions and terms.keys().isdisjoint(free_names(term)):
            return term
        if term not in done:
            spend(2 + len(term.args) + len(free_names(term)) // 8)
            done[term] = replaced(term)
        return done[term]

    def replaced(term: Term) -> Term:
        if functions and (function := functions.get(f"{term.op}()")):
            return substitute(function.body, {function.parameter: visit(term.args[0])})
        if term.op == "=":
            return term.with_args([term.args[0], visit(term.args[1])])
        if term.op not in BINDERS:
            return term.with_args([visit(arg) for arg in term.args])
        body, variable, *outside = term.args
        inner = {name: terms[name] for name in free_names(body) - {variable.name} if name in terms}
        arriving = [*inner.values(), *(f.body for f in functions.values() if f.parameter != variable.name)]
        if any(variable.name in free_names(value) for value in arriving):
            renamed = fresh_symbol(
                variable.name, body, *inner.values(), *(f.body for f in functions.values())
            )
            inner[variable.name], variable = renamed, renamed
        return term.with_args([substitute(body, {**inner, **functions}), variable, *map(visit, outside)])

    return visit(root)
