"""Terms as text that the parser reads back to the same term."""

from decimal import Decimal
from fractions import Fraction

from symbolic.errors import LimitError
from symbolic.language.domains import Domain, Range
from symbolic.language.functions import KEYWORDS
from symbolic.language.parser import PRECEDENCE, PREFIX_PRECEDENCE
from symbolic.language.terms import NUMBER, RELATIONS, Term, bit_length, postorder
from symbolic.language.tokens import normal_name
from symbolic.work import arithmetic_cost, spend

MAX_LENGTH = 20_000_000
_ATOM = 13


def show(root: Term) -> str:
    texts: dict[Term, str] = {}
    for term in postorder(root):
        length = sum(len(texts[arg]) for arg in term.args)
        spend(2 + len(term.args) + length // 10)
        if length > MAX_LENGTH:
            raise LimitError(f"written out, the formula is longer than {MAX_LENGTH:,} characters")
        texts[term] = _text(term, texts)
    return texts[root]


def show_fraction(value: Fraction) -> str:
    """Like `str`, for any number of digits."""
    spend(arithmetic_cost(bit_length(value)))
    numerator = format(Decimal(value.numerator), "f")
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator):f}"


def show_name(name: str) -> str:
    """The name, in quotes if it would not be read as one without them."""
    is_plain = name.isidentifier() and name not in KEYWORDS and normal_name(name) == name and "·" not in name
    return name if is_plain else "'" + name.replace("'", "''") + "'"


def show_domain(domain: Domain) -> str:
    return ", ".join(
        f"{name if name.endswith('()') else show_name(name)} in {over}" for name, over in domain.items()
    )


def printable(text: str) -> str:
    """The text without control characters, so that a label in a file cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def precedence(term: Term) -> int:
    """How tightly the term's outermost operator binds."""
    if term.is_number:
        if not term.name and term.value.denominator != 1:
            return PRECEDENCE["/"]
        return PREFIX_PRECEDENCE["-"] if term.value < 0 else _ATOM
    if len(term.args) == 1:
        return PREFIX_PRECEDENCE.get(term.op, _ATOM)
    return PRECEDENCE.get(term.op, _ATOM)


def _text(term: Term, texts: dict[Term, str]) -> str:
    op, args, level = term.op, term.args, precedence(term)

    def operand(arg: Term, weakest: int = level + 1) -> str:
        return texts[arg] if precedence(arg) >= weakest else f"({texts[arg]})"

    if term.is_number:
        return term.name or show_fraction(term.value)
    if term.is_symbol:
        return show_name(term.name)
    if op in ("oo", "true", "false"):
        return op
    if op in ("forall", "exists"):
        return f"{op}({texts[args[1]]} in {Range.of(term)}, {texts[args[0]]})"
    if op == "diff":
        point = "" if args[2] is args[1] else f", at={texts[args[2]]}"
        return f"diff({texts[args[0]]}, {texts[args[1]]}{point})"
    if op == "=":
        return f"{texts[args[0]]}={texts[args[1]]}"
    if level == _ATOM:
        return f"{op}({', '.join(texts[arg] for arg in args)})"
    if len(args) == 1:
        weakest = level + (op != "-" or _is_signed(args[0]))
        return ("not " if op == "not" else op) + operand(args[0], weakest)
    if op == "+":
        pieces = [operand(args[0])]
        for arg in args[1:]:
            if arg.op == "-":
                pieces.append(f"- {operand(arg.args[0])}")
            elif arg.is_number and arg.value < 0:
                pieces.append(f"- {Term(NUMBER, name=arg.name[1:], value=-arg.value)}")
            else:
                pieces.append(f"+ {operand(arg)}")
        return " ".join(pieces)
    if op in ("*", "/"):
        first = operand(args[0], level + (op == "*" == args[0].op or _is_signed(args[0])))
        return op.join([first, *map(operand, args[1:])])
    if op == "and" and len(args) == 2 and is_chain(*args):
        return f"{texts[args[0]]} {args[1].op} {operand(args[1].args[1], PRECEDENCE['=='] + 1)}"
    return (op if op == "^" else f" {op} ").join(map(operand, args))


def _is_signed(term: Term) -> bool:
    return term.op == "-" or term.value < 0


def is_chain(first: Term, second: Term) -> bool:
    """Whether `first and second` can be written like a < b <= c."""
    return first.op in RELATIONS and second.op in RELATIONS and first.args[1] is second.args[0]
