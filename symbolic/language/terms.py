"""Terms: formulas exactly as they were written, with nothing simplified away.

Equal terms are one object, so `is` and `==` agree, cost nothing, and shared parts are stored once.
A term hashes by address: where order can reach the output, keep terms in a dict, not a set.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from fractions import Fraction
from weakref import WeakValueDictionary

NUMBER, SYMBOL = "<number>", "<symbol>"
RELATIONS = ("==", "!=", "<", "<=", ">", ">=")

# A binder's arguments are (body, variable, ...), and it binds the variable in the body alone.
BINDERS = frozenset(
    {"sum", "product", "integral", "diff", "limit", "limit_above", "limit_below", "least", "forall", "exists"}
    | {"root", "tends"}
)

_interned: WeakValueDictionary[tuple[object, ...], Term] = WeakValueDictionary()


class Term:
    """An operator with its arguments.

    `+`, `*`, `and`, `or`, `&` and `|` take any number of arguments; `-` is negation; a function's
    operator is its name. `name` holds a symbol's name, the spelling of a decimal literal, or the
    kind of a quantifier's range. The arithmetic operators below fold numbers and drop zeros and
    ones, for building formulas; `apply` builds exactly what it is told.
    """

    __slots__ = ("__weakref__", "args", "free", "name", "op", "value")
    op: str
    args: tuple[Term, ...]
    name: str
    value: Fraction
    free: frozenset[str] | None

    def __new__(
        cls, op: str, args: tuple[Term, ...] = (), name: str = "", value: Fraction = Fraction(0)
    ) -> Term:
        # -3 and 2/3 are numbers however they were built, so that each text stands for one term.
        if op == "-" and args[0].is_number and args[0].value > 0:
            return Term(NUMBER, name=args[0].name and f"-{args[0].name}", value=-args[0].value)
        if op == "/" and args[0].is_whole and args[1].is_whole and args[1].value > 0:
            return number(args[0].value / args[1].value)
        key = (op, args, name, value.numerator, value.denominator)
        term = _interned.get(key)
        if term is None:
            term = object.__new__(cls)
            term.op, term.args, term.name, term.value, term.free = op, args, name, value, None
            _interned[key] = term
        return term

    def __reduce__(self) -> tuple[object, ...]:
        return Term, (self.op, self.args, self.name, self.value)

    def __repr__(self) -> str:
        from symbolic.language.printer import show

        return show(self)

    @property
    def is_number(self) -> bool:
        return self.op == NUMBER

    @property
    def is_whole(self) -> bool:
        """Whether it is an integer written with digits alone."""
        return self.op == NUMBER and not self.name and self.value.denominator == 1

    @property
    def is_symbol(self) -> bool:
        return self.op == SYMBOL

    def with_args(self, args: Iterable[Term]) -> Term:
        return Term(self.op, tuple(args), self.name, self.value)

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


def number(value: int | Fraction) -> Term:
    return Term(NUMBER, value=Fraction(value))


def symbol(name: str) -> Term:
    return Term(SYMBOL, name=name)


def as_term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else number(operand)


def apply(op: str, *args: Operand) -> Term:
    return Term(op, tuple(map(as_term, args)))


ZERO, ONE = number(0), number(1)
TRUE, FALSE, INFINITY = Term("true"), Term("false"), Term("oo")


def _flatten(op: str, operands: Iterable[Operand]) -> list[Term]:
    return [part for term in map(as_term, operands) for part in (term.args if term.op == op else (term,))]


def add(*operands: Operand) -> Term:
    parts = _flatten("+", operands)
    numbers = [part.value for part in parts if part.is_number]
    if len(numbers) > 1:
        parts = [*(part for part in parts if not part.is_number), number(sum(numbers))]
    return join("+", [part for part in parts if part is not ZERO], ZERO)


def multiply(*operands: Operand) -> Term:
    factors = list(map(as_term, operands))
    parts = _flatten("*", (factor.args[0] if factor.op == "-" else factor for factor in factors))
    scale = Fraction((-1) ** sum(factor.op == "-" for factor in factors))
    for part in parts:
        scale *= part.value if part.is_number else 1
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
            stack.append((term, True))
            stack.extend((arg, False) for arg in reversed(term.args))


def transform(root: Term, rewrite: Callable[[Term], Term]) -> Term:
    """Rebuild from the leaves up, passing each rebuilt subterm through `rewrite`. Blind to binders."""
    done: dict[Term, Term] = {}
    for term in postorder(root):
        done[term] = rewrite(term.with_args(done[arg] for arg in term.args) if term.args else term)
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
            term.free = frozenset([term.name]) if term.is_symbol else frozenset().union(*names)
    return root.free or frozenset()


def fresh_symbol(stem: str, *terms: Term) -> Term:
    """A symbol named after `stem` that is free in none of the terms."""
    taken = frozenset().union(*map(free_names, terms))
    candidates = (f"{stem}{index or ''}" for index in range(len(taken) + 1))
    return symbol(next(name for name in candidates if name not in taken))


def substitute(root: Term, values: Mapping[str, Operand]) -> Term:
    """Put the values for the free symbols, all at once, renaming a bound variable that would capture."""
    terms = {name: as_term(value) for name, value in values.items()}
    done: dict[Term, Term] = {}

    def visit(term: Term) -> Term:
        if free_names(term).isdisjoint(terms):
            return term
        if term.is_symbol:
            return terms[term.name]
        if term not in done:
            if term.op in BINDERS:
                body, variable, *outside = term.args
                inner = {name: terms[name] for name in free_names(body) - {variable.name} if name in terms}
                if any(variable.name in free_names(value) for value in inner.values()):
                    renamed = fresh_symbol(variable.name, body, *inner.values())
                    inner[variable.name], variable = renamed, renamed
                done[term] = term.with_args([substitute(body, inner), variable, *map(visit, outside)])
            elif term.op == "=":
                done[term] = term.with_args([term.args[0], visit(term.args[1])])
            else:
                done[term] = term.with_args([visit(arg) for arg in term.args])
        return done[term]

    return visit(root)
