"""The notation for each operator of the language. Nothing is reordered or simplified."""

from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import groupby, pairwise
from typing import NamedTuple

from reports.typesetting.boxes import WIDEST, Box, bracketed, flattened, gap, row, scripted, separated, solid
from reports.typesetting.names import Literal, Names
from reports.typesetting.numbers import decimal
from reports.typesetting.shortening import OMITTED, abridged
from symbolic.language.domains import Domain, Range
from symbolic.language.printer import is_chain, show_fraction
from symbolic.language.terms import INFINITY, RELATIONS, Term, number, postorder, symbol


class Level(IntEnum):
    """How tightly a piece of notation holds together, as it is printed."""

    QUANTIFIED = auto()
    IMPLICATION = auto()
    CONNECTIVE = auto()
    RELATION = auto()
    STRUCTURE = auto()
    SUM = auto()
    NEGATIVE = auto()
    OPEN = auto()  # reaches as far to the right as it can, as Σ does
    SLASH = auto()
    PRODUCT = auto()
    FRACTION = auto()
    POWER = auto()
    ATOM = auto()


class Formula(NamedTuple):
    box: Box
    level: Level = Level.ATOM

    def at_least(self, level: Level) -> Box:
        return self.box if self.level >= level else bracketed(self.box)


def _words(text: str) -> Box:
    return solid(f"\\text{{{text}}}", len(text) / 2)


def _sign(source: str, penalty: int, width: float = 1.35) -> Box:
    return row(gap(penalty), solid(f" {source} ", width))


_SIGNS = {"==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "=": "="}
RELATION_SIGNS = {op: _sign(source, 150) for op, source in _SIGNS.items()}
# Each infix operator's sign, its level, and the least level of an operand without brackets.
_INFIX = {
    **{op: (sign, Level.RELATION, Level.STRUCTURE) for op, sign in RELATION_SIGNS.items()},
    "iff": (_sign(r"\;\Longleftrightarrow\;", 0, 3), Level.IMPLICATION, Level.CONNECTIVE),
    "implies": (_sign(r"\;\Longrightarrow\;", 0, 2.8), Level.IMPLICATION, Level.CONNECTIVE),
    "or": (_sign(r"\mathrel{\;\text{or}\;}", 20, 2.1), Level.CONNECTIVE, Level.RELATION),
    "and": (_sign(r"\mathrel{\;\text{and}\;}", 20, 2.8), Level.CONNECTIVE, Level.RELATION),
    "|": (_sign(r"\vee", 400), Level.STRUCTURE, Level.PRODUCT),
    "&": (_sign(r"\wedge", 400), Level.STRUCTURE, Level.PRODUCT),
    "xor": (_sign(r"\oplus", 400), Level.STRUCTURE, Level.PRODUCT),
    "rounds_to": (_sign(r"\mathrel{\text{rounds to}}", 150, 4.9), Level.RELATION, Level.STRUCTURE),
}
_CONSTANTS = {
    "oo": solid(r"\infty ", 1),
    "true": _words("true"),
    "false": _words("false"),
    "pi": solid(r"\pi ", 0.6),
    OMITTED.op: solid(r"\cdots ", 1.4),
}
_FENCES = {
    "abs": (r"\lvert ", r"\rvert "),
    "floor": (r"\lfloor ", r"\rfloor "),
    "ceil": (r"\lceil ", r"\rceil "),
}
_LIMIT_SIDES = {"limit": "", "limit_above": "+", "limit_below": "-"}
COMMA = row(solid(", ", 0.45), gap(500))
_IN, _THIN, _MINUS = solid(r" \in ", 1.3), solid(r"\,", 0.17), solid("-", 0.8)
_ANY_ARGUMENT = solid(r"(\cdot)", 1.1)
_LONGEST_SCRIPT = 18.0
_LONGEST_JUXTAPOSITION = 22.0


MOST_NODES = 3000
MOST_DIGITS = 10_000


def typeset(
    term: Term, literal: Literal, display: bool, most_nodes: int = MOST_NODES, most_digits: int = MOST_DIGITS
) -> Box:
    shown = abridged(term, most_nodes)
    return _notation([shown], literal, most_digits).of(shown, display).box


def ranges(domain: Domain, literal: Literal) -> Iterator[Box]:
    """The symbols' ranges, such as x, y ∈ [0, 1]. An arbitrary function is shown as f(·)."""
    symbols = {name: symbol(name.removesuffix("()")) for name in domain}
    ends = [end for over in domain.values() for end in (over.lower, over.upper)]
    notation = _notation([*symbols.values(), *ends], literal)
    for over, names in groupby(domain, lambda name: domain[name]):
        members = (
            row(notation.script(symbols[name]), *[_ANY_ARGUMENT] * name.endswith("()")) for name in names
        )
        yield notation.membership(separated(COMMA, members), over)


def _notation(terms: list[Term], literal: Literal, most_digits: int = MOST_DIGITS) -> "Notation":
    names = (term.name if term.is_symbol else term.op for term in postorder(*terms))
    return Notation(Names(names, literal), most_digits)


class Notation:
    """A `display` stacks its fractions and cases, where they fit; a line of text does not."""

    def __init__(self, names: Names, most_digits: int) -> None:
        self.names, self.most_digits = names, most_digits

    def of(self, term: Term, display: bool = False) -> Formula:
        if term.is_number:
            return self.number(term, display)
        if term.is_symbol:
            return Formula(self.names.symbol(term.name))
        if term.op in _CONSTANTS:
            return Formula(_CONSTANTS[term.op])
        if term.op in _INFIX:
            return self.infix(term, display)
        if term.op in _FENCES:
            return Formula(bracketed(self.of(term.args[0], display).box, *_FENCES[term.op]))
        return self._RULES.get(term.op, Notation.call)(self, term, display)

    def script(self, term: Term) -> Box:
        return self.of(term).box.whole

    def number(self, term: Term, display: bool) -> Formula:
        if not term.name and term.value.denominator != 1:
            quotient = Term("/", (number(abs(term.value.numerator)), number(term.value.denominator)))
            return self.of(Term("-", (quotient,)) if term.value < 0 else quotient, display)
        literal = term.name or show_fraction(term.value)
        level = Level.NEGATIVE if literal[0] == "-" else Level.SLASH if "e" in literal.lower() else Level.ATOM
        return Formula(decimal(literal, self.most_digits), level)

    def call(self, term: Term, display: bool) -> Formula:
        arguments = separated(COMMA, (self.of(arg, display).box for arg in term.args))
        called = row(self.names.function(term.op), bracketed(arguments))
        return Formula(flattened(called) if arguments.height == 0 else called)

    def infix(self, term: Term, display: bool) -> Formula:
        sign, level, weakest = _INFIX[term.op]
        boxes, links = [self.of(term.args[0], display).at_least(weakest)], 0
        for before, arg in pairwise(term.args):
            if term.op == "and" and is_chain(before, arg):
                boxes += [RELATION_SIGNS[arg.op], self.of(arg.args[1], display).at_least(Level.STRUCTURE)]
                links += 1
            else:
                boxes += [sign, self.of(arg, display).at_least(weakest)]
        is_one_chain = term.op in RELATIONS or links == len(term.args) - 1
        return Formula(row(*boxes), Level.RELATION if is_one_chain else level)

    def sum(self, term: Term, display: bool) -> Formula:
        boxes = [self.of(term.args[0], display).at_least(Level.NEGATIVE)]
        for arg in term.args[1:]:
            part = self.of(arg, display)
            if part.level is Level.NEGATIVE:
                boxes += [_sign("-", 400), part.box._replace(pieces=part.box.pieces[1:])]
            else:
                boxes += [_sign("+", 400), part.at_least(Level.OPEN)]
        return Formula(row(*boxes), Level.SUM)

    def negative(self, term: Term, display: bool) -> Formula:
        return Formula(row(_MINUS, self.of(term.args[0], display).at_least(Level.OPEN)), Level.NEGATIVE)

    def negation(self, term: Term, display: bool) -> Formula:
        operand = self.of(term.args[0], display).at_least(Level.ATOM)
        if term.op == "not":
            return Formula(row(_words("not "), operand), Level.RELATION)
        return Formula(row(solid(r"\neg ", 0.7), operand), Level.PRODUCT)

    def product(self, term: Term, display: bool) -> Formula:
        first, *others = term.args
        if (positive := _without_sign(first)) is not None:
            return self.negative(Term("-", (term.with_args([positive, *others]),)), display)
        *factors, last = (self.of(arg, display) for arg in term.args)
        is_open = last.level is Level.OPEN
        boxes = [factor.at_least(Level.PRODUCT) for factor in factors]
        boxes.append(last.box if is_open else last.at_least(Level.PRODUCT))
        is_long = sum(box.width for box in boxes) > _LONGEST_JUXTAPOSITION
        joined = [boxes[0]]
        for before, box in pairwise(boxes):
            if is_long or _needs_a_dot(before, box):
                joined += [_sign(r"\cdot", 600, 0.8), box]
            else:
                is_tight = before.width < 1.3 and box.width < 1.3
                joined += [box] if is_tight else [_THIN, gap(4000), box]
        return Formula(row(*joined), Level.OPEN if is_open else Level.PRODUCT)

    def quotient(self, term: Term, display: bool) -> Formula:
        top, bottom = term.args
        if (positive := _without_sign(top)) is not None:
            return self.negative(Term("-", (term.with_args([positive, bottom]),)), display)
        if display and (stacked := _stacked(r"\frac", self.of(top).box, self.of(bottom).box)):
            return Formula(stacked, Level.FRACTION)
        above = self.of(top, display).at_least(Level.PRODUCT)
        below = self.of(bottom, display).at_least(Level.POWER)
        slash = solid(r"\big/" if above.width + below.width > WIDEST else "/", 0.55)
        return Formula(row(above, gap(500 if above.width > 6 else 3000), slash, below), Level.SLASH)

    def power(self, term: Term, display: bool) -> Formula:
        base, exponent = self.of(term.args[0], display).at_least(Level.ATOM), self.of(term.args[1], False)
        if exponent.box.width > WIDEST:
            caret = _sign(r"\mathbin{\hat{\ }}", 600)
            return Formula(row(base, caret, bracketed(exponent.box)), Level.SLASH)
        if base.source.endswith("}") and "^" in base.pieces[-1].source:
            base = bracketed(base)
        return Formula(scripted(base, upper=exponent.box), Level.POWER)

    def exponential(self, term: Term, display: bool) -> Formula:
        exponent = self.script(term.args[0])
        if exponent.width > _LONGEST_SCRIPT / 2 or "^" in exponent.source:
            return self.call(term, display)
        return Formula(scripted(solid(r"\mathrm{e}", 0.45), upper=exponent), Level.POWER)

    def root(self, term: Term, display: bool) -> Formula:
        inner = self.of(term.args[0], display).box
        if inner.width > WIDEST - 2:
            return Formula(scripted(bracketed(inner), upper=solid("1/2", 1.5)), Level.POWER)
        height = max(inner.height, 1)
        return Formula(solid(f"\\sqrt{{{inner.whole.source}}}", inner.width + 1, height), Level.POWER)

    def factorial(self, term: Term, display: bool) -> Formula:
        return Formula(row(self.of(term.args[0], display).at_least(Level.ATOM), solid("!", 0.3)), Level.POWER)

    def binomial(self, term: Term, display: bool) -> Formula:
        if stacked := _stacked(r"\binom", *map(self.script, term.args)):
            return Formula(row(stacked, solid("", 1.2))._replace(height=3 if display else 1))
        return self.call(term, display)

    def predicate(self, term: Term, display: bool) -> Formula:
        said = row(_IN, solid(r"\mathbb{Z}", 0.7)) if term.op == "integer" else _words(" converges")
        return Formula(row(self.of(term.args[0], display).at_least(Level.SUM), said), Level.RELATION)

    def cases(self, term: Term, display: bool) -> Formula:
        branches = []
        while term.op == "if":
            condition, value, term = term.args
            branches.append((self.of(value).box, row(_words("if "), self.of(condition).box)))
        branches.append((self.of(term).box, _words("otherwise")))
        width = 2.5 + sum(max(box.width for box in column) for column in zip(*branches, strict=True))
        if display and width <= WIDEST and len(branches) <= 8:
            rows = r" \\ ".join(f"{{{value.whole.source}}} & {when.whole.source}" for value, when in branches)
            return Formula(solid(f"\\begin{{cases}} {rows} \\end{{cases}}", width, 4), Level.OPEN)
        clauses = [row(value, solid(r"\;", 0.3), gap(400), when) for value, when in branches]
        return Formula(bracketed(separated(row(solid(r",\;", 0.8), gap(100)), clauses)))

    def big_operator(self, term: Term, display: bool) -> Formula:
        body, variable, *ends = term.args
        lower, upper = map(self.script, ends)
        if max(lower.width, upper.width) > _LONGEST_SCRIPT * 1.5:
            return self.call(term, display)
        inner = self.of(body, display).at_least(Level.OPEN)
        if term.op == "integral":
            head = scripted(solid(r"\int", 1.2), lower, upper)
            inner = row(inner, solid(r"\,\mathrm{d}", 0.75), self.script(variable))
        else:
            sign = solid(r"\sum" if term.op == "sum" else r"\prod", 1.2)
            head = scripted(sign, row(self.script(variable), solid("=", 0.8), lower), upper)
        head = head._replace(height=3 if display else 1)
        return Formula(row(head, *[gap(6000)] * (head.width > 6), inner), Level.OPEN)

    def derivative(self, term: Term, display: bool) -> Formula:
        body, variable, point = term.args
        order = 1
        while body.op == "diff" and body.args[1] is body.args[2] is variable:
            body, order = body.args[0], order + 1
        power, name = f"^{{{order}}}" * (order > 1), self.script(variable)
        source = f"\\frac{{\\mathrm{{d}}{power}}}{{\\mathrm{{d}}{{{name.source}}}{power}}}"
        inner = self.of(body, display).at_least(Level.POWER)
        box = row(solid(source, name.width + 1.3, 3 if display else 1), inner)
        if point is variable:
            return Formula(box, Level.OPEN)
        at = row(name, solid("=", 0.8), self.script(point))
        if at.width > _LONGEST_SCRIPT:
            return Formula(bracketed(row(box, _words(" at "), name, _sign("=", 150), self.of(point).box)))
        return Formula(scripted(bracketed(box, "[", "]"), lower=at), Level.POWER)

    def limit(self, term: Term, display: bool) -> Formula:
        body, variable, point = term.args
        target = self.script(point)
        if side := _LIMIT_SIDES[term.op]:
            target = solid(f"{{{self.of(point).at_least(Level.ATOM).whole.source}}}^{side}", target.width + 1)
        if target.width > _LONGEST_SCRIPT:
            return self.call(term, display)
        head = scripted(
            solid(r"\lim", 1.6, 2 * display), row(self.script(variable), solid(r"\to ", 1), target)
        )
        return Formula(row(head, self.of(body, display).at_least(Level.OPEN)), Level.OPEN)

    def tends(self, term: Term, display: bool) -> Formula:
        body, variable, value = (self.of(arg, display).at_least(Level.SUM) for arg in term.args)
        when = row(gap(100), _words(" as "), variable, solid(r" \to \infty ", 2.6))
        return Formula(row(body, _sign(r"\to", 150), value, when), Level.CONNECTIVE)

    def least(self, term: Term, display: bool) -> Formula:
        condition, variable, start = term.args
        among = self.membership(self.script(variable), Range(start, INFINITY, "[)", integer=True))
        members = row(among, solid(" : ", 0.9), gap(100), self.of(condition, display).box)
        return Formula(row(solid(r"\min ", 1.8), bracketed(members, r"\{", r"\}")))

    def quantified(self, term: Term, display: bool) -> Formula:
        sign = solid(r"\forall " if term.op == "forall" else r"\exists ", 0.6)
        among = self.membership(self.script(term.args[1]), Range.of(term))
        body = self.of(term.args[0], display).box
        return Formula(row(sign, among, solid(r"\colon\; ", 1), gap(50), body), Level.QUANTIFIED)

    def membership(self, member: Box, over: Range) -> Box:
        """`member` lies in the range."""
        if over.lower is -INFINITY and over.upper is INFINITY:
            return row(member, _IN, solid(r"\mathbb{Z}" if over.integer else r"\mathbb{R}", 0.7))
        lower, upper = (self.of(end).box for end in (over.lower, over.upper))
        dots = solid(r"\ldots ", 1.3)
        if over.integer and over.lower.is_number and over.lower.value.denominator == 1:
            if over.brackets == "[)" and over.upper is INFINITY:
                members = [lower, self.of(over.lower + 1).box, dots]
                return row(member, _IN, bracketed(separated(COMMA, members), r"\{", r"\}"))
            if over.brackets == "[]":
                return row(member, _IN, bracketed(separated(COMMA, [lower, dots, upper]), r"\{", r"\}"))
        interval = bracketed(row(lower, COMMA, upper), *over.brackets)
        return row(member, _IN, *[solid(r"\mathbb{Z} \cap ", 1.8)] * over.integer, interval)

    _RULES = {  # noqa: RUF012
        "+": sum,
        "-": negative,
        "*": product,
        "/": quotient,
        "^": power,
        "exp": exponential,
        "sqrt": root,
        "factorial": factorial,
        "binomial": binomial,
        "if": cases,
        "diff": derivative,
        "least": least,
        "tends": tends,
        **dict.fromkeys(("not", "~"), negation),
        **dict.fromkeys(("integer", "converges"), predicate),
        **dict.fromkeys(("sum", "product", "integral"), big_operator),
        **dict.fromkeys(_LIMIT_SIDES, limit),
        **dict.fromkeys(("forall", "exists"), quantified),
    }


def _without_sign(term: Term) -> Term | None:
    if term.is_number and term.value < 0:
        return Term(term.op, name=term.name[1:], value=-term.value)
    return term.args[0] if term.op == "-" else None


def _needs_a_dot(before: Box, after: Box) -> bool:
    """Whether the two, side by side, could be read as one number, one word or a mixed fraction."""
    start = after.pieces[0].source
    is_word = before.pieces[-1].is_word or after.pieces[0].is_word
    is_mixed = start.startswith(r"\frac") and before.source[-1].isdigit()
    return start[0] in "0123456789." or start.startswith(r"\cdots") or is_word or is_mixed


def _stacked(command: str, above: Box, below: Box) -> Box | None:
    width = max(above.width, below.width) + 0.3
    return (
        solid(f"{command}{{{above.whole.source}}}{{{below.whole.source}}}", width, 3)
        if width <= WIDEST
        else None
    )
