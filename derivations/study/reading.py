"""A user's text into terms, given the names that are declared. A declared name always keeps its meaning."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from derivations.study.run_together import surely_meant
from derivations.study.sorts import CONNECTIVES, STRUCTURES, structure_operands
from derivations.study.spelling import in_latin, is_letter
from derivations.study.synonyms import (
    CONSTANTS,
    CONSTANTS_IN_WORDS,
    EULER,
    LOGARITHM_TO_A_BASE,
    RENAMED,
    Synonym,
    synonym,
)
from symbolic.errors import InputError
from symbolic.functions.catalogue import FUNCTIONS, declared_call, resolved_call
from symbolic.language.domains import Range
from symbolic.language.functions import SIGNATURES
from symbolic.language.lookalikes import appearance, check_legible
from symbolic.language.terms import BINDERS, RELATIONS, Term, apply, postorder, symbol, transform
from symbolic.language.tokens import Token
from symbolic.notation import Notation

Result = TypeVar("Result")


class Vocabulary(NamedTuple):
    """The names that have a meaning before a formula is read. With `is_open`, others may be symbols."""

    # The symbols, functions and abbreviations as they were declared. The other sets are in Latin spelling.
    written: frozenset[str] = frozenset()
    symbols: frozenset[str] = frozenset()
    functions: frozenset[str] = frozenset()
    abbreviations: frozenset[str] = frozenset()  # those with no parameters
    parts: frozenset[str] = frozenset()  # models and components
    is_open: bool = True

    def adding(
        self, keys: Iterable[str] = (), abbreviations: Iterable[str] = (), parts: Iterable[str] = ()
    ) -> Vocabulary:
        """`keys` are as in a domain: "x" for a symbol, and "f()" for a function."""
        keys, abbreviations = set(keys), set(abbreviations)
        symbols = {key for key in keys if not key.endswith("()")}
        functions = {key.removesuffix("()") for key in keys - symbols}
        return Vocabulary(
            self.written.union(symbols, functions, abbreviations),
            self.symbols.union(map(in_latin, symbols)),
            self.functions.union(map(in_latin, functions)),
            self.abbreviations.union(map(in_latin, abbreviations)),
            self.parts.union(map(in_latin, parts)),
            self.is_open,
        )

    def has_value(self, name: str) -> bool:
        return any(in_latin(name) in names for names in (self.symbols, self.abbreviations, self.parts))

    def has_symbol(self, name: str) -> bool:
        return in_latin(name) in self.symbols

    def has_function(self, name: str) -> bool:
        return in_latin(name) in self.functions


def read_structure(text: str) -> Term:
    """Every name in it is a component."""
    return Notation(text).whole(Notation.expression)


class Reader:
    """Reads the texts that belong together, such as a claim and its ranges, and gathers notes on them."""

    def __init__(self, vocabulary: Vocabulary | None = None) -> None:
        self._declared = vocabulary or Vocabulary()
        self._undeclared: dict[str, bool] = {}  # and whether an exponent follows
        self._used: set[str] = set()
        self._notes: dict[str, None] = {}

    @property
    def notes(self) -> tuple[str, ...]:
        """How each spelling that has two meanings was read."""
        return tuple(self._notes)

    def note(self, *notes: str) -> None:
        self._notes |= dict.fromkeys(notes)

    def warn(self) -> None:
        """Give the notes as warnings, where the result has no place for them."""
        for note in self._notes:
            warnings.warn(note, stacklevel=2)

    def declare(self, keys: Iterable[str]) -> None:
        """Add symbols, and functions under their keys in a domain."""
        self._declared = self._declared.adding(keys)

    def formula(self, text: str) -> Term:
        return self._read(text, _Parser.expression, _not_constants)

    def range(self, text: str) -> Range:
        return self._read(text, Notation.range, lambda over: _not_constants(over.lower, over.upper))

    def ranges(self, text: str) -> dict[str, Range]:
        """Declarations such as "x in [0, 1], n in integer [1, oo)". Their names are declared from now on."""

        def declared(ranges: Mapping[str, Range]) -> set[str]:
            self.declare(ranges)
            return _not_constants(*(end for over in ranges.values() for end in over[:2]))

        try:
            return self._read(text, Notation.domain, declared)
        except InputError as error:
            # With the whole form, since a newcomer is likely to write x > 0.
            form = "Write ranges as in: x in (0, oo), p in [0, 1], n in integer [1, oo)."
            if not {*"<>≤≥"}.isdisjoint(text):
                form += " Put any other condition in the statement, before 'implies'."
            mend = f"{error.mend}\n{form}".lstrip("\n") if error.place else error.mend
            raise InputError(error.cause, error.place, mend) from None

    def values(self, text: str) -> dict[str, Term]:
        """Pairs such as "t=100, p=0.9". Their names are declared from now on."""

        def declared(call: Term) -> set[str]:
            self.declare(pair.args[0].name for pair in call.args if pair.op == "=")
            return _not_constants(call)

        pairs = self._read(f"at({text})", _Parser.expression, declared).args
        if any(pair.op != "=" for pair in pairs):
            raise InputError(
                "each value needs a name", mend='Write --at "t=100, p=0.9", with decimal points.'
            )
        given = {pair.args[0].name: pair.args[1] for pair in pairs}
        if len(given) < len(pairs):
            raise InputError("a symbol is given two values")
        return given

    def hint(self, text: str) -> Term:
        """A hint may bring in a name of its own, such as xy for x*y, and cannot change what is claimed."""
        new = re.findall(r"^\s*substitute\(\s*(\w+)\s*=", text)
        return Reader(self._declared.adding(new)._replace(is_open=False)).formula(text)

    def _read(
        self, text: str, rule: Callable[[_Parser], Result], own_names: Callable[[Result], set[str]]
    ) -> Result:
        """A sum's variable comes after its terms, so the constants are known only after a first reading."""
        parser = _Parser(text, self._declared, {})
        result = parser.whole(rule)
        own = own_names(result)
        free = [name for name in parser.unquoted if name not in own and not self._declared.has_value(name)]
        constants = {name: CONSTANTS[name] for name in free if name in CONSTANTS}
        # A second reading also lets the names of a list of ranges serve in its ends.
        if constants or parser.declared is not self._declared:
            parser = _Parser(text, self._declared, constants)
            result = parser.whole(rule)
        self.note(*parser.notes)
        self._used |= {in_latin(name) for name in parser.values if name not in constants}
        self._undeclared |= {name: parser.unquoted[name] for name in free if name not in constants}
        if self._declared.is_open:
            self._check_undeclared()
        return result

    def _check_undeclared(self) -> None:
        """Outside a study any name may be a symbol, so a slip would silently become one."""
        known = self._declared.symbols | self._declared.abbreviations | self._used
        for name, has_exponent in self._undeclared.items():
            if name.lower() == "nan":
                raise InputError(f"{name} is not a number", mend=_as_a_symbol(name))
            others = (known | {"e"} if has_exponent else known) - {in_latin(name)}
            if meant := surely_meant(name, others):
                cause = f"{name} is not declared, and would be a symbol of its own"
                raise InputError(cause, mend=f"Write {meant}. {_as_a_symbol(name)}")
            alike = (other for other in self._declared.written if appearance(other) == appearance(name))
            check_legible([*alike, name])


class _Parser(Notation):
    def __init__(self, source: str, declared: Vocabulary, constants: Mapping[str, Term]) -> None:
        super().__init__(source)
        self.declared, self.constants = declared, constants
        # The names that stand somewhere with no bracket after them, and so are not just functions.
        self.values = {
            token.text
            for token, after in zip(self.tokens, self.tokens[1:], strict=False)
            if token.kind == "name" and after.kind not in ("(", "[", "{")
        }
        self.unquoted: dict[str, bool] = {}  # the symbols, and whether an exponent follows

    def name(self, token: Token) -> Term:
        if self.is_quoted(token):
            return symbol(token.text)
        self.unquoted[token.text] = self.unquoted.get(token.text, False) or self.next.kind == "^"
        if self.is_only_a_function(token) and self._is_at_argument():
            mend = f"Write {token.text}(x), and {token.text}(x)^2 for its square."
            if f"a{token.text}" in FUNCTIONS:
                mend += f" Its inverse is a{token.text}(x)."
            raise self.error(token, f"{token.text} needs its argument in round brackets", mend)
        if token.text == "e" and self.next.kind == "^" and "e" in self.declared.parts - self.declared.symbols:
            self.notes.append("e names a component or a model here. For the exponential, write exp(x).")
        constant = self.constants.get(token.text)
        if constant in CONSTANTS_IN_WORDS:
            self.notes.append(
                f"{token.text} is read as {CONSTANTS_IN_WORDS[constant]}, since it is not declared."
            )
        return constant or symbol(token.text)

    def _is_at_argument(self) -> bool:
        """As in log x, log^2(x) or sin^-1(x)."""
        if self.next.kind == "^":
            if self.ahead(2 if self.ahead(1).kind == "(" else 1).kind == "-":
                return any(self.ahead(steps).kind == "(" for steps in (3, 5))
            return "(" in (self.ahead(2).kind, self.ahead(4).kind) and self.ahead(3).kind != "("
        return self.next.kind in ("name", "number", "[", "{")

    def is_factor(self, name: Token) -> bool:
        text = name.text
        return self.is_quoted(name) or is_letter(text) or text in CONSTANTS or self.declared.has_value(text)

    def multiplies(self, name: Token) -> bool:
        text = name.text
        if self.is_quoted(name):
            return True
        if not is_letter(text) or self.declared.has_function(text) or in_latin(text).lower() == "gamma":
            return False
        if text in FUNCTIONS and FUNCTIONS[text].parameters:
            return False
        if self.declared.has_value(text):
            return self.declared.has_symbol(text)
        return text in self.values or text in CONSTANTS

    def is_only_a_function(self, name: Token) -> bool:
        return name.text in (*FUNCTIONS, "ln") and not self.is_factor(name)

    def is_exponential(self, base: Token) -> bool:
        return base.kind == "name" and base.text in ("e", "E")

    def expression(self, weakest: int = 0) -> Term:
        is_outermost = self.depth == 0
        term = super().expression(weakest)
        return transform(term, _as_exponential) if is_outermost and "e" in self.constants else term

    def number(self, token: Token) -> Term:
        if "e" in self.values and self.declared.has_symbol("e") and "e" in token.text:
            self.notes.append(f"{token.text} is read as a number, which has nothing to do with the symbol e.")
        return super().number(token)

    def call(self, head: Token) -> Term:
        name = head.text
        if name == "log":
            return self._logarithm(head)
        if name in SIGNATURES or name == "ln":
            return super().call(head)
        if self.declared.has_function(name):
            return declared_call(name, *self.arguments(name))
        if name in RENAMED:
            return super().call(head._replace(text=RENAMED[name]))
        call = super().call(head)
        if in_latin(name).lower() == "gamma" and (name in self.values or self.declared.has_value(name)):
            return call  # a product or the gamma function: refused when it is looked up
        if name not in FUNCTIONS and (other := synonym(name)):
            return self._synonym(head, other, call.args)
        try:
            return resolved_call(call, ())
        except InputError as error:
            raise self.error(head, error.cause, error.mend) from None

    def _logarithm(self, head: Token) -> Term:
        args = self.arguments("log")
        if len(args) != len(LOGARITHM_TO_A_BASE.parameters):
            return self.built_in(head, "log", args)
        if re.search(r"\(\s*\d+,\d+\s*\)", written := self.excerpt(head, self.next)):
            self.notes.append(
                f"{written} is read as a logarithm to the base {args[1]}. A decimal needs a point."
            )
        return LOGARITHM_TO_A_BASE.at(args)

    def _synonym(self, head: Token, other: Synonym, args: tuple[Term, ...]) -> Term:
        if len(args) != len(other.parameters) or any(arg.op == "=" for arg in args):
            if other.note:  # then this is the name's other meaning
                return apply(head.text, *args)
            usage = f"Write {head.text}({', '.join(other.parameters)})."
            raise self.error(head, f"{head.text} cannot take these arguments", usage)
        if other.note:
            self.notes.append(other.note)
        return other.at(args)


def _as_exponential(term: Term) -> Term:
    return apply("exp", term.args[1]) if term.op == "^" and term.args[0] is EULER else term


def _not_constants(*roots: Term) -> set[str]:
    """The names that the formulas themselves make a bound variable or a component."""
    names = set().union(*map(structure_operands, roots))
    for term in postorder(*roots):
        compares_structures = term.op in RELATIONS and any(arg.op in STRUCTURES for arg in term.args)
        if term.op in BINDERS:
            names.add(term.args[1].name)
        elif term.op in CONNECTIVES or compares_structures:
            names |= {arg.name for arg in term.args if arg.is_symbol}
    return names - {"True", "False"}


def _as_a_symbol(name: str) -> str:
    return f"If it is one symbol, give it a range or put it in quotes: '{name}'."
