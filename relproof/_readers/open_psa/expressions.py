"""Parameters and the expressions of basic events, as terms."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache

from derivations.lifetimes.laws import LAWS
from derivations.lifetimes.lifetime import TIME, Lifetime
from derivations.requirements import Requirement, checked
from relproof._readers.open_psa import laws
from relproof._readers.open_psa.arithmetic import MAX_BITS, OPERATIONS, bits, choose, holds
from relproof._readers.open_psa.definitions import Definition, Definitions, unexpected
from relproof._readers.open_psa.document import Element
from relproof._readers.open_psa.periodic_test import PERIODIC_TEST
from relproof._readers.ordering import operands_first
from symbolic.errors import InputError, did_you_mean
from symbolic.language.parser import MAX_NESTING
from symbolic.language.terms import ONE, TRUE, ZERO, Term, apply, free_names, number, symbol
from symbolic.language.tokens import MAX_DIGITS, read_decimal

MAX_OPERANDS = 10_000

_CONSTANTS = ("float", "int", "bool")
_FUNCTIONS: dict[str, tuple[tuple[int, ...], Callable[..., Term]]] = {
    **OPERATIONS,
    "system-mission-time": ((0,), lambda: TIME),
}
_BUILT_INS = {**laws.LAWS, **laws.DEVIATES, "periodic-test": PERIODIC_TEST}
_LIVES = {(law.open_psa.tag, len(law.open_psa.parameters) + 1): law for law in LAWS if law.open_psa}
_CONDITIONALS = ("ite", "switch")
_EXPRESSIONS = frozenset({"parameter", *_CONSTANTS, *_CONDITIONALS, *_FUNCTIONS, *_BUILT_INS})
# No number stands for one or more.
_OPERAND_COUNTS = {
    "define-parameter": (1,),
    "ite": (3,),
    **{tag: counts for tag, (counts, _) in _FUNCTIONS.items()},
    **{tag: tuple(len(form.arguments) for form in forms) for tag, forms in _BUILT_INS.items()},
}


class Expressions:
    """The values of all parameters and of the given expressions, each of which comes with its scope."""

    def __init__(
        self, definitions: Definitions, roots: dict[Element, str], symbolic: Collection[str]
    ) -> None:
        self._definitions = definitions
        self._parameters = {parameter.element: parameter for parameter in definitions.by_kind["parameter"]}
        self._operands: dict[Element, list[Element]] = {}
        self._values: dict[Element, Term | InputError] = {}
        self._depths: dict[Element, int] = {}
        self._requirements: dict[Element, dict[Requirement, None]] = {}
        for root, scope in roots.items():
            self._collect(_as_expression(root), scope)
        for parameter in self._parameters.values():
            self._collect(parameter.element, parameter.scope)
        self._kept = self._kept_parameters(symbolic)
        for element in operands_first(self._operands, self._identify):
            try:
                self._values[element] = self._within_limits(element, self._evaluate(element))
            except InputError as error:
                # It counts only if it is used: the branch that a condition rules out may well be undefined.
                self._values[element] = error if error.place else element.error(error.cause, error.mend)

    def value(self, element: Element) -> Term:
        value = self._values[element]
        if isinstance(value, InputError):
            raise value
        return value

    def requirements(self, element: Element) -> tuple[Requirement, ...]:
        """What the laws in the expression ask of symbols, which is checked once those have values."""
        return tuple(self._requirements.get(element, ()))

    def lifetime(self, element: Element) -> Lifetime | None:
        """The lifetime whose distribution function the expression is, if it is written as such."""
        while element.tag in ("parameter", "define-parameter") and element not in self._kept:
            (element,) = self._operands[element]
        law = _LIVES.get((element.tag, len(self._operands[element])))
        if law is None or law.open_psa is None:
            return None
        *args, time = map(self.value, self._operands[element])
        if time is not TIME or any(TIME.name in free_names(arg) for arg in args):
            return None
        given = dict(zip(law.open_psa.parameters, args, strict=True))
        return law(*(given[parameter.name] for parameter in law.signature))

    def parts(self, roots: list[Element]) -> Iterator[Element]:
        """The elements that the values of the roots come from."""
        seen, pending = set(roots), list(roots)
        while pending:
            yield (element := pending.pop())
            if element not in self._kept:
                pending += (new := [part for part in self._operands[element] if part not in seen])
                seen.update(new)

    def _identify(self, element: Element) -> tuple[str, str] | None:
        return (self._parameters[element].name, element.place) if element in self._parameters else None

    def _collect(self, root: Element, scope: str) -> None:
        pending = [root]
        while pending:
            element = pending.pop()
            if element.tag == "parameter":
                parameter = self._definitions.resolve(element, scope)
                _check_units(element, parameter)
                self._operands[element] = [parameter.element]
            else:
                self._operands[element] = [_as_expression(operand) for operand in _operands_of(element)]
                pending += self._operands[element]

    def _kept_parameters(self, symbolic: Collection[str]) -> set[Element]:
        by_name = {parameter.name: element for element, parameter in self._parameters.items()}
        if unknown := [name for name in symbolic if name != "*" and name not in by_name]:
            raise InputError(
                f"the model has no parameter '{unknown[0]}'", mend=did_you_mean(unknown[0], by_name)
            )
        self._kept = set()
        kept = {by_name[name] for name in symbolic if name != "*"}
        if "*" in symbolic:
            derived = ("parameter", "system-mission-time")
            kept |= {
                root for root in self._parameters if not any(p.tag in derived for p in self.parts([root]))
            }
        if (clash := by_name.get(TIME.name)) in kept:
            raise clash.error("the parameter 't' cannot stay a symbol, since t is the time", "Rename it.")
        return kept

    def _evaluate(self, element: Element) -> Term:
        operands = self._operands[element]
        if element.tag in _CONSTANTS:
            return (ONE if element.truth_value() else ZERO) if element.tag == "bool" else _number(element)
        if element in self._kept:
            return symbol(self._parameters[element].name)
        if element.tag in _CONDITIONALS:
            return self._first_that_holds(element)
        args = [self._used_in(element, operand) for operand in operands]
        if element.tag in _BUILT_INS:
            form = next(form for form in _BUILT_INS[element.tag] if len(form.arguments) in (0, len(args)))
            self._require(
                element, (each for each in checked(form.requirements(*args)) if each.value is not TIME)
            )
            return form.formula(*args)
        return _FUNCTIONS[element.tag][1](*args) if element.tag in _FUNCTIONS else args[0]

    def _used_in(self, element: Element, operand: Element, when: Term = TRUE) -> Term:
        """The operand's value. Its requirements become the element's, wherever the condition holds."""
        if inherited := self._requirements.get(operand):
            self._require(element, (each._replace(when=_both(when, each.when)) for each in inherited))
        return self.value(operand)

    def _require(self, element: Element, requirements: Iterable[Requirement]) -> None:
        known = self._requirements.setdefault(element, {})
        known.update(dict.fromkeys(requirements))
        if len(known) > MAX_OPERANDS:
            raise InputError(f"a formula may hold {MAX_OPERANDS:,} laws with symbols, no more")

    def _first_that_holds(self, element: Element) -> Term:
        """Conditions alternate with their values, and the last operand is the default."""
        operands = self._operands[element]
        open_cases, default, reached = [], operands[-1], TRUE
        for test, branch in zip(operands[:-1:2], operands[1::2], strict=True):
            condition = holds(self._used_in(element, test, reached))
            if condition.op == "true":
                default = branch
                break
            if condition.op != "false":
                open_cases.append((condition, self._used_in(element, branch, _both(reached, condition))))
                reached = _both(reached, apply("not", condition))
        result = self._used_in(element, default, reached)
        for condition, value in reversed(open_cases):
            result = choose(condition, value, result)
        return result

    def _within_limits(self, element: Element, value: Term) -> Term:
        if value.args:
            operands = self._operands[element]
            if element.tag in _CONDITIONALS:
                own = len(operands) // 2
            else:
                own = 0 if element.tag in ("parameter", "define-parameter") else 1
            self._depths[element] = own + max((self._depths.get(part, 0) for part in operands), default=0)
            if self._depths[element] > MAX_NESTING or len(value.args) > MAX_OPERANDS:
                raise InputError(
                    f"a formula may nest {MAX_NESTING} deep and have {MAX_OPERANDS:,} operands, no more"
                )
        if any(bits(part) > MAX_BITS for part in (value, *value.args)):
            raise InputError(f"a number may have at most {MAX_DIGITS:,} digits")
        return value


def _both(first: Term, second: Term) -> Term:
    if first is TRUE or second is TRUE:
        return second if first is TRUE else first
    return apply("and", first, second)


def _as_expression(element: Element) -> Element:
    if element.tag not in _EXPRESSIONS:
        raise unexpected(element, "an expression", _EXPRESSIONS)
    return element


def _operands_of(element: Element) -> list[Element]:
    """The expressions in it, with the pairs in a switch's cases and a histogram's bins laid flat."""
    if element.tag not in ("switch", "histogram"):
        return element.operands(*_OPERAND_COUNTS.get(element.tag, (0,)))
    children, is_switch = element.operands(), element.tag == "switch"
    pairs, wanted = (children[:-1], "case") if is_switch else (children[1:], "bin")
    if not (pairs or is_switch):
        raise element.error("<histogram> takes its lower end and then at least one <bin>")
    if stray := next((pair for pair in pairs if pair.tag != wanted), None):
        raise unexpected(stray, f"<{wanted}>", ())
    flat = [operand for pair in pairs for operand in pair.operands(2)]
    return [*flat, children[-1]] if is_switch else [children[0], *flat]


def _check_units(reference: Element, parameter: Definition) -> None:
    used, defined = reference.attributes.get("unit"), parameter.element.attributes.get("unit")
    if used and defined and used != defined:
        raise reference.error(
            f"'{parameter.name}' is used in {used}, but {parameter.element.place} gives it in {defined}"
        )


def _number(element: Element) -> Term:
    value = _literal(element.attribute("value"))
    if element.tag == "int" and value.value.denominator != 1:
        raise InputError(f"<int> cannot hold {value}", mend="Write <float>.")
    return value


@lru_cache(maxsize=256)
def _literal(text: str) -> Term:
    if not (match := re.fullmatch(r"([-+]?)((?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)", text)):
        mend = "Write decimals with a point, and no thousands separator." if "," in text else ""
        raise InputError(f"'{text[:30]}' is not a number", mend=mend)
    value, _ = read_decimal(match[2])
    return number(-value if match[1] == "-" else value)
