"""Formulas as trees, with a parser, a printer and a substitution that owe nothing to `symbolic`."""

import re
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import NamedTuple

RELATIONS = ("==", "!=", "<", "<=", ">", ">=")
QUANTIFIERS = ("forall", "exists")
LIMITS = {"limit": (1, -1), "limit_above": (1,), "limit_below": (-1,)}  # the sides from which each comes
BINDERS = {"sum", "product", "integral", "diff", "least", "root", "tends", *QUANTIFIERS, *LIMITS}

_INFIX = {"iff": 1, "implies": 2, "or": 3, "and": 4, **dict.fromkeys(RELATIONS, 6)}
_INFIX |= {"|": 7, "&": 8, "+": 9, "-": 9, "*": 10, "/": 10, "^": 12}
_PREFIX = {"not": 5, "-": 10, "~": 11}
_CONSTANTS = ("oo", "true", "false")
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?%?|[^\W\d]\w*|'(?:[^']|'')+'|[<>=!]=|\S")


class Unreadable(Exception):
    pass


class Node(NamedTuple):
    """A binder's arguments are its body, its variable, and then what lies outside its scope.

    `label` is the text of a number, the name of a symbol, or the kind of a quantifier's range.
    """

    op: str
    args: tuple = ()
    label: str = ""

    def __str__(self):
        op, args, label = self
        if op == "number":
            return f"({label})" if "-" in label or "/" in label else label
        if op == "symbol":
            return label if label.isidentifier() else "'" + label.replace("'", "''") + "'"
        if op in _CONSTANTS:
            return op
        if op in QUANTIFIERS:
            return f"{op}({args[1]} in {Range.of(self)}, {args[0]})"
        if op == "diff":
            return f"diff({args[0]}, {args[1]}, at={args[2]})"
        if op == "=":
            return f"{args[0]}={args[1]}"
        if op in _PREFIX and len(args) == 1:
            return f"({op} {args[0]})"
        if op in _INFIX or not op.isidentifier():
            return "(" + f" {op} ".join(map(str, args)) + ")"
        return f"{op}({', '.join(map(str, args))})"

    def with_args(self, args):
        return Node(self.op, tuple(args), self.label)


def node(op, *args):
    return Node(op, args)


def number(value):
    return Node("number", (), str(value))


def symbol(name):
    return Node("symbol", (), name)


TRUE, FALSE, INFINITY = Node("true"), Node("false"), Node("oo")
MINUS_INFINITY = node("-", INFINITY)
INFINITIES = (INFINITY, MINUS_INFINITY)


class Range(NamedTuple):
    lower: Node = MINUS_INFINITY
    upper: Node = INFINITY
    brackets: str = "()"
    whole: bool = False

    @classmethod
    def of(cls, quantifier):
        return cls(*quantifier.args[2:], quantifier.label[-2:], quantifier.label.startswith("integer"))

    def quantify(self, op, variable, body):
        kind = "integer" if self.whole else ""
        return Node(op, (body, variable, self.lower, self.upper), kind + self.brackets)

    def __str__(self):
        kind = "integer " if self.whole else ""
        return f"{kind}{self.brackets[0]}{self.lower}, {self.upper}{self.brackets[1]}"


@lru_cache(maxsize=1 << 12)
def literal(label):
    return Fraction(label[:-1]) / 100 if label.endswith("%") else Fraction(label)


@lru_cache(maxsize=1 << 12)
def parse(text):
    return _Parser(text).whole(_Parser.expression)


@lru_cache(maxsize=1 << 12)
def parse_range(text):
    return _Parser(text).whole(_Parser.range)


class _Parser:
    def __init__(self, text):
        self.tokens = ["", *reversed(_TOKEN.findall(text))]

    def take(self, *expected):
        if len(self.tokens) == 1 or (expected and self.tokens[-1] not in expected):
            raise Unreadable(self.tokens[-1])
        return self.tokens.pop()

    def skip(self, token):
        return self.tokens[-1] == token and self.take()

    def whole(self, read):
        result = read(self)
        if len(self.tokens) > 1:
            raise Unreadable(self.tokens[-1])
        return result

    def expression(self, weakest=0):
        left = self.operand(weakest)
        while (level := _INFIX.get(op := self.tokens[-1], -1)) >= weakest:
            if op in RELATIONS:
                links = []
                while self.tokens[-1] in RELATIONS:
                    links.append(node(self.take(), left, self.expression(level + 1)))
                    left = links[-1].args[1]
                left = conjunction(links)
            elif op in ("^", "implies"):
                left = node(self.take(), left, self.expression(level))
            elif op in ("/", "iff"):
                left = node(self.take(), left, self.expression(level + 1))
            else:
                parts, signs = [left], ("+", "-") if op in "+-" else (op,)
                while self.tokens[-1] in signs:
                    sign, part = self.take(), self.expression(level + 1)
                    parts.append(node("-", part) if sign == "-" else part)
                left = node(signs[0], *parts)
        return left

    def operand(self, weakest):
        token = self.take()
        if token in _PREFIX:
            level = _PREFIX[token]
            return node(token, self.expression(level if token == "not" else max(level, weakest)))
        if token == "(":
            inner = self.expression()
            self.take(")")
            return inner
        if token in _CONSTANTS:
            return Node(token)
        if token.lstrip(".")[:1].isdigit():
            return number(token)
        if token[0] == "'" and len(token) > 1:
            return symbol(token[1:-1].replace("''", "'"))
        if not token.isidentifier() or token in _INFIX:
            raise Unreadable(token)
        return self.call(token) if self.skip("(") else symbol(token)

    def call(self, name):
        if name in QUANTIFIERS:
            variable, _, over, _ = self.operand(0), self.take("in"), self.range(), self.take(",")
            body, _ = self.expression(), self.take(")")
            return over.quantify(name, variable, body)
        args = []
        while not self.skip(")"):
            if args:
                self.take(",")
            arg = self.expression()
            args.append(node("=", arg, self.expression()) if self.skip("=") else arg)
        if name in BINDERS and (len(args) < 2 or args[1].op != "symbol"):
            raise Unreadable(name)
        return _derivative(*args) if name == "diff" else node("log" if name == "ln" else name, *args)

    def range(self):
        whole = bool(self.skip("integer"))
        if whole and self.tokens[-1] in ("", ","):
            return Range(whole=True)
        opening, lower, _ = self.take("[", "("), self.expression(), self.take(",")
        upper, closing = self.expression(), self.take("]", ")")
        return Range(lower, upper, opening + closing, whole)


def _derivative(body, variable, *extra):
    if extra and extra[0].op == "=":
        return node("diff", body, variable, extra[0].args[1])
    if extra and not extra[0].label.isdigit():
        raise Unreadable("diff")
    for _ in range(int(extra[0].label) if extra else 1):
        body = node("diff", body, variable, variable)
    return body


def conjunction(parts):
    return node("and", *parts) if len(parts) > 1 else parts[0] if parts else TRUE


def conjuncts(statement):
    if statement.op != "and":
        return [statement]
    return [part for arg in statement.args for part in conjuncts(arg)]


def subterms(tree):
    """The tree and all its parts, but for the variables that binders name."""
    yield tree
    for index, arg in enumerate(tree.args):
        if index != 1 or tree.op not in BINDERS:
            yield from subterms(arg)


@lru_cache(maxsize=1 << 14)
def free_names(tree):
    if tree.op == "symbol":
        return frozenset([tree.label])
    names = [free_names(arg) for arg in tree.args]
    if tree.op in BINDERS:
        names[:2] = [names[0] - names[1]]
    return frozenset().union(*names)


def replace(tree, old, new):
    """With `new` wherever `old` is written, blind to binders."""
    if tree == old:
        return new
    args = [replace(arg, old, new) for arg in tree.args]
    if tree.op in BINDERS and args[1].op != "symbol":
        args[1] = tree.args[1]
    return tree.with_args(args)


class Function(NamedTuple):
    parameter: str
    body: Node


def substitute(tree, values, capturing=False):
    """With a node put for each free symbol "x" of `values`, and a `Function` for each "f()".

    If `capturing`, no bound variable is renamed out of the way, as in a checker with that fault.
    """
    if tree.op == "symbol":
        return values.get(tree.label, tree)
    if tree.op not in BINDERS:
        args = [substitute(arg, values, capturing) for arg in tree.args]
        if (function := values.get(f"{tree.op}()")) and args:
            return substitute(function.body, {function.parameter: args[0]}, capturing)
        return tree.with_args(args)
    body, variable, *outside = tree.args
    inner = {name: value for name, value in values.items() if name != variable.label}
    brought_in = frozenset().union(*map(_brought_in, inner.values()))
    if variable.label in brought_in and not capturing:
        names = (f"{variable.label}{index}" for index in count(1))
        renamed = symbol(next(name for name in names if name not in brought_in | free_names(body)))
        inner[variable.label], variable = renamed, renamed
    outside = [substitute(arg, values, capturing) for arg in outside]
    return tree.with_args([substitute(body, inner, capturing), variable, *outside])


def _brought_in(value):
    if isinstance(value, Function):
        return free_names(value.body) - {value.parameter}
    return free_names(value)
