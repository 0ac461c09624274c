"""Probabilities as Open-PSA expressions."""

from decimal import Decimal
from fractions import Fraction
from xml.etree.ElementTree import Element

from derivations.structures.system import TIME, Component
from symbolic.errors import InputError, LimitError
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import Term, free_names, substitute

MAX_ELEMENTS = 100_000
# More than a double holds, which is what other tools compute with.
DIGITS = 20

_TAGS = {"+": "add", "-": "neg", "*": "mul", "/": "div", "^": "pow", "if": "ite"}
_TAGS |= {"==": "eq", "!=": "df", "<": "lt", "<=": "leq", ">": "gt", ">=": "geq"}
_TAGS |= {op: op for op in ("exp", "log", "sqrt", "abs", "floor", "ceil", "min", "max", "pi")}
_TAGS |= {op: op for op in ("sin", "cos", "atan", "and", "or", "not")}


def node(tag: str, *children: Element, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def probability_of(component: Component, values: dict[str, Term]) -> Element | None:
    """That it has failed by the mission time. `values` are for its symbols, and may fix the time."""
    life = component.life
    if life and life.open_psa:
        given = {parameter.name: value for parameter, value in zip(life.signature, life.values, strict=True)}
        arguments = [*(given[name] for name in life.open_psa.parameters), TIME]
        return node(life.open_psa.tag, *(_expression(substitute(value, values)) for value in arguments))
    chance = 1 - life.survival if life else component.unreliability
    if chance is None:
        return None
    expression = _expression(chance := substitute(chance, values))
    if not chance.args:
        return expression
    # SCRAM refuses a formula unless its own rough bounds on it lie in [0, 1].
    return node("min", _number(Fraction(1)), node("max", _number(Fraction(0)), expression))


def _expression(root: Term) -> Element:
    if unknown := sorted(free_names(root) - {TIME.name}):
        raise InputError(
            f"Open-PSA needs a number for {unknown[0]}", mend=f"Give one with --at {unknown[0]}=VALUE."
        )
    written = 0

    def write(term: Term) -> Element:
        nonlocal written
        if (written := written + 1) > MAX_ELEMENTS:
            raise LimitError(f"written out, the probability has more than {MAX_ELEMENTS:,} elements")
        if term.is_number:
            return _number(term.value)
        if term is TIME:
            return node("system-mission-time")
        if term.op in ("min", "max") and len(term.args) == 1:
            return write(term.args[0])
        if term.op in _TAGS:
            return node(_TAGS[term.op], *map(write, term.args))
        function = function_of(term)
        if function and function.regularity == "smooth" and (formula := function.unfolded(term.args)):
            return write(formula)
        if free_names(term):
            raise InputError(
                f"Open-PSA has no function {term.op}", mend="Fix the time with --time, to write its value."
            )
        from symbolic.evaluation.digits import decimal

        return node("float", value=decimal(term, DIGITS))

    return write(root)


def _number(value: Fraction) -> Element:
    """A decimal where one is exact, and otherwise a quotient."""
    places = value.denominator.bit_length()
    scaled, remainder = divmod(value.numerator * 10**places, value.denominator)
    if remainder:
        return node("div", _number(Fraction(value.numerator)), _number(Fraction(value.denominator)))
    whole, _, decimals = f"{Decimal(f'{Decimal(scaled):f}e-{places}'):f}".partition(".")
    return node("float", value=f"{whole}.{decimals.rstrip('0')}".rstrip("."))
