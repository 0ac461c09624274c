"""The strict grammar, by precedence climbing. Certificates are read with it, and the printer writes it.

The checker trusts this module, so conveniences for people belong in `symbolic.notation`.
"""

import re
from collections.abc import Callable
from typing import Self, TypeVar

from symbolic.errors import InputError
from symbolic.language.domains import Range
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import BINDERS, INFINITY, NUMBER, RELATIONS, Term, apply, join, number, symbol
from symbolic.language.tokens import Token, read_decimal, syntax_error, tokenize

MAX_NESTING = 150
MAX_DERIVATIVE_ORDER = 20

PRECEDENCE = {"iff": 1, "implies": 2, "or": 3, "and": 4, **dict.fromkeys(RELATIONS, 6)}
PRECEDENCE |= {"|": 7, "&": 8, "+": 9, "-": 9, "*": 10, "/": 10, "^": 12}
PREFIX_PRECEDENCE = {"not": 5, "-": 10, "+": 10, "~": 11}

Result = TypeVar("Result")


def parse(source: str) -> Term:
    """A formula, a structure or a statement. Names that are not built in are left for the caller."""
    return Parser(source).whole(Parser.expression)


def parse_range(source: str) -> Range:
    """A range such as `[0, 1)` or `integer [1, oo)`."""
    return Parser(source).whole(Parser.range)


def parse_domain(source: str) -> dict[str, Range]:
    """Declarations such as `x, y in [0, 1], n in integer [1, oo), f(i) in (0, 1)`."""
    return Parser(source).whole(Parser.domain)


class Parser:
    def __init__(self, source: str, more_signs: str = "") -> None:
        self.source, self.tokens = source, tokenize(source, more_signs)
        self.position = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def accept(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.position += 1
        return self.tokens[self.position - 1]

    def expect(self, wanted: str, *kinds: str) -> Token:
        if token := self.accept(*kinds):
            return token
        found, mend = self.next, ""
        if found.kind == "=":
            mend = "Write == for equality."
        elif found.kind in ("name", "number", "(") and self.position and "name" not in kinds:
            mend = "Write * for a product."
        elif found.kind == "," and self.tokens[self.position - 1].kind == "number":
            mend = "Write decimals with a point, and no thousands separator."
        seen = "the end" if found.kind == "end" else repr(found.text[:30])
        raise self.error(found, f"expected {wanted}, found {seen}", mend)

    def error(self, token: Token, cause: str, mend: str = "") -> InputError:
        return syntax_error(self.source, token.offset, cause, mend)

    def whole(self, read: Callable[[Self], Result]) -> Result:
        result = read(self)
        self.expect("an operator or the end", "end")
        return result

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(self.next, f"a formula may nest at most {MAX_NESTING} deep", "Name its parts.")

    def expression(self, weakest: int = 0) -> Term:
        depth = self.depth
        self.descend()
        left = self.operand(weakest)
        while (level := PRECEDENCE.get(op := self.next.kind, -1)) >= weakest:
            if op in RELATIONS:
                links = []
                while relation := self.accept(*RELATIONS):
                    links.append(apply(relation.kind, left, left := self.expression(level + 1)))
                left = join("and", links, left)
            elif op in ("^", "implies", "iff", "/"):
                self.accept(op)
                right = self.expression(level + (op in ("iff", "/")))
                left = apply(op, left, right)
                self.descend()
            else:
                parts, signs = [left], ("+", "-") if op in "+-" else (op,)
                while sign := self.accept(*signs):
                    part = self.expression(level + 1)
                    parts.append(apply("-", part) if sign.kind == "-" else part)
                left = Term(signs[0], tuple(parts))
        self.depth = depth
        return left

    def operand(self, weakest: int) -> Term:
        token = self.expect("a value", "number", "name", "(", "oo", "true", "false", *PREFIX_PRECEDENCE)
        if token.kind in PREFIX_PRECEDENCE:
            # A sign covers a whole product, but in a/-b*c and a^-b*c it stops where its operand must.
            level = PREFIX_PRECEDENCE[token.kind]
            inner = self.expression(level if token.kind == "not" else max(level, weakest))
            return inner if token.kind == "+" else apply(token.kind, inner)
        if token.kind == "(":
            inner = self.expression()
            self.expect("')'", ")")
            return inner
        if token.kind == "number":
            return self.number(token)
        if token.kind != "name":
            return Term(token.kind)
        if not self.is_quoted(token) and self.accept("("):
            return self.call(token)
        return symbol(token.text)

    def is_quoted(self, name: Token) -> bool:
        return self.source[name.offset] == "'"

    def number(self, token: Token) -> Term:
        if token.text[0] == "0" and token.text[1:2].isdigit():
            raise self.error(token, f"{token.text} starts with a zero", "Write numbers without separators.")
        try:
            value, _ = read_decimal(token.text)
        except InputError as error:
            raise self.error(token, error.cause) from None
        return number(value) if token.text.isdigit() else Term(NUMBER, name=token.text, value=value)

    def call(self, head: Token) -> Term:
        name = "log" if head.text == "ln" else head.text
        if not name.isidentifier():  # ② is a name, and would be printed as 2
            raise self.error(head, f"{name[:30]!r} cannot be the name of a function")
        if name in ("forall", "exists"):
            variable = symbol(self.expect("a variable", "name").text)
            self.expect("'in'", "in")
            over = self.range()
            self.expect("','", ",")
            body = self.expression()
            self.expect("')'", ")")
            return over.quantify(name, variable, body)
        args = self.arguments(name)
        return self.built_in(head, name, args) if name in SIGNATURES else apply(name, *args)

    def arguments(self, function: str) -> list[Term]:
        args: list[Term] = []
        while not self.accept(")"):
            if args:
                self.expect("',' or ')'", ",")
            args.append(self.argument(function))
        return args

    def argument(self, function: str) -> Term:
        arg = self.expression()
        return apply("=", arg, self.expression()) if arg.is_symbol and self.accept("=") else arg

    def built_in(self, head: Token, name: str, args: list[Term]) -> Term:
        wanted = SIGNATURES[name].split(", ") if SIGNATURES[name] else []
        usage = f"Write {name}({SIGNATURES[name]})."
        extra = args.pop() if name == "diff" and len(args) == 3 else None
        if len(args) < len(wanted) - 1 if "..." in wanted else len(args) != len(wanted):
            if re.search(r"\d,\d", self.source[head.offset : self.next.offset]):
                usage += " Write decimals with a point."
            raise self.error(head, f"{name} cannot take {len(args)} arguments", usage)
        if any(arg.op == "=" for arg in args):
            raise self.error(head, f"{name} takes no named arguments", f"{usage} Write == for equality.")
        if name in BINDERS and not args[1].is_symbol:
            raise self.error(head, f"the second argument of {name} must be a variable", usage)
        if name == "rounds_to" and not (args[1].is_number and (args[1].name or args[1].is_whole)):
            raise self.error(head, "the second argument of rounds_to must be a decimal, such as 0.66", usage)
        return self.derivative(head, args[0], args[1], extra) if name == "diff" else apply(name, *args)

    def derivative(self, head: Token, body: Term, variable: Term, extra: Term | None) -> Term:
        """`diff(f, x)` holds a third argument, the point, so that a value can be put for x."""
        if extra is not None and extra.op == "=" and extra.args[0].name == "at":
            return apply("diff", body, variable, extra.args[1])
        order = extra or number(1)
        if not (order.is_whole and 1 <= order.value <= MAX_DERIVATIVE_ORDER):
            cause = f"the order of a derivative must be a whole number from 1 to {MAX_DERIVATIVE_ORDER}"
            raise self.error(head, cause, "Write diff(f, x), diff(f, x, 2) or diff(f, x, at=0).")
        for _ in range(int(order.value)):
            body = apply("diff", body, variable, variable)
        return body

    def range(self) -> Range:
        integer = self.next.text == "integer" and self.accept("name") is not None
        if integer and self.next.kind in ("end", ","):
            return Range(integer=True)
        opening = self.expect("a range such as [0, 1] or integer [1, oo)", "[", "(")
        lower = self.expression()
        self.expect("','", ",")
        upper = self.expression()
        closing = self.expect("']' or ')'", "]", ")")
        if lower is INFINITY or upper is -INFINITY:
            raise self.error(opening, "the range is empty", "Put the lower end first.")
        left = "(" if lower is -INFINITY else opening.kind
        return Range(lower, upper, left + (")" if upper is INFINITY else closing.kind), integer)

    def domain(self) -> dict[str, Range]:
        ranges: dict[str, Range] = {}
        names: list[str] = []
        while names or self.next.kind != "end":
            token = self.expect("a name", "name")
            name = token.text
            if self.accept("("):
                self.accept("name")
                name += "(" + self.expect("')'", ")").text
            if name in ranges or name in names:
                raise self.error(token, f"{name} is given two ranges")
            names.append(name)
            if self.expect("'in'", "in", ",").kind == "in":
                ranges |= dict.fromkeys(names, self.range())
                names = []
                if self.next.kind != "end":
                    self.expect("','", ",", "and")
        return ranges
