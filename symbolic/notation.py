"""Formulas as people write them: 3p^2, (1-p)(1+p), 1-[1-p]^2, n!, √x, |x| and a single =.

This extends the strict grammar, and the checker never imports it. A spelling with two meanings is refused
where both are likely, and otherwise a note says which was taken.
"""

import re
from collections.abc import Callable
from typing import Self

from symbolic.functions.catalogue import function_of
from symbolic.language.functions import SIGNATURES
from symbolic.language.parser import PRECEDENCE, PREFIX_PRECEDENCE, Parser, Result
from symbolic.language.terms import Term, apply, symbol
from symbolic.language.tokens import Token
from symbolic.stack import on_deep_stack

_CLOSING = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
_ENCLOSED_BY = {"⌊": "floor", "⌈": "ceil"}
# What older books mean by these brackets.
_ALSO_MEANS = {"[": "the integer part, write floor(x)", "{": "the fractional part, write x - floor(x)"}
_ENDS_A_VALUE = {"number", "name", "oo", "!", *_CLOSING.values()}
_LONGEST_EXCERPT = 40

# The first pattern that matches around an unexpected token gives the mend.
_MENDS = {
    r"=\s*>": "Write >= for 'at least', or implies.",
    r"=\s*<": "Write <=.",
    r"<>|~=|/=": "Write != for 'not equal'.",
    r"===": "Write == or =.",
    r"&&|\|\|": "Join statements with and, or. Join components with & and |.",
    r"(?<![\w)\]])!": "Write not before a statement, ~ before a component, and n! for a factorial.",
    r"\bchoose\b": "Write choose(n, k).",
    r"\bmod\b": "Write mod(n, m).",
    r"\|": "Write abs(x), with * before it in a product.",
    r"[\w)]\[|_\{": "Write an index as in x_1, or as an argument: f(i). Write * for a product.",
}


class Notation(Parser):
    """It knows no names, and so takes none as a factor. `derivations.study.reading` adds them."""

    def __init__(self, source: str) -> None:
        super().__init__(source, "!√{}⌊⌋⌈⌉")
        self.tokens = [token._replace(kind="==") if token.kind == "=" else token for token in self.tokens]
        self.notes: list[str] = []

    # What depends on the meaning of names

    def name(self, token: Token) -> Term:
        return symbol(token.text)

    def is_factor(self, name: Token) -> bool:
        """Whether the name may stand in a product with no sign. Otherwise 'x is 3' would be a product."""
        return False

    def multiplies(self, name: Token) -> bool:
        """Whether name(a + b) is a product, and not a function's value."""
        return False

    def is_only_a_function(self, name: Token) -> bool:
        """Whether any kind of bracket after the name holds its arguments."""
        return False

    def is_exponential(self, base: Token) -> bool:
        """Whether a whole product is often written after `base^` with no brackets."""
        return False

    # Tokens

    def ahead(self, steps: int) -> Token:
        """Negative steps look back. Past either end of the text, this is the end."""
        index = self.position + steps
        return self.tokens[index] if 0 <= index < len(self.tokens) else self.tokens[-1]

    def follows_closely(self, token: Token) -> bool:
        return not self.source[token.offset - 1].isspace()

    def excerpt(self, first: Token, after: Token) -> str:
        text = " ".join(self.source[first.offset : after.offset].split())
        return text if len(text) <= _LONGEST_EXCERPT else f"{text[:_LONGEST_EXCERPT]}…"

    def expect(self, wanted: str, *kinds: str) -> Token:
        if self.next.kind not in kinds:
            start = self.ahead(-1).offset if self.position else 0
            around = self.source[start : self.next.offset + max(2, len(self.next.text))]
            for pattern, mend in _MENDS.items():
                if re.search(pattern, around):
                    seen = "the end" if self.next.kind == "end" else repr(self.next.text[:30])
                    raise self.error(self.next, f"expected {wanted}, found {seen}", mend)
        return super().expect(wanted, *kinds)

    # The grammar

    def whole(self, read: Callable[[Self], Result]) -> Result:
        whole = super().whole
        try:
            return whole(read)
        except RecursionError:  # the deepest nesting that the grammar allows outgrows Python's usual stack
            self.position = self.depth = 0
            return on_deep_stack(lambda: whole(read))

    def expression(self, weakest: int = 0) -> Term:
        base, operator, first = self.ahead(-2), self.ahead(-1), self.next
        term = super().expression(weakest)
        if operator.kind == "/" and _is_unwritten(self.next):
            mend = "Write a/(b*c) or (a/b)*c, whichever is meant."
            raise self.error(self.next, "it is unclear whether this factor is part of the divisor", mend)
        if operator.kind == "^" and first.kind not in _CLOSING:
            self._check_end_of_exponent(base, first)
        return term

    def operand(self, weakest: int) -> Term:
        if self.next.kind in PREFIX_PRECEDENCE:
            return super().operand(weakest)
        earlier, operator, first = self.ahead(-2), self.ahead(-1), self.next
        term = self._primary()
        if self._accept_factorial(first):
            term = apply("factorial", term)
            if operator.kind == "^" or (_is_unwritten(operator) and earlier.kind == "number"):
                self.notes.append(
                    f"In {self.excerpt(earlier, self.next)}, the factorial is of {term.args[0]} alone."
                )
        if self._is_at_factor():
            self._check_product(term, first)
            self.tokens.insert(self.position, Token("*", "", self.next.offset))
        return term

    def argument(self, function: str) -> Term:
        """A built-in function has no named arguments, so there a single = is an equation."""
        takes_names = function not in SIGNATURES or function == "diff"
        if takes_names and self.next.kind == "name" and self.ahead(1).text == "=":
            name = symbol(self.next.text)
            self.position += 2
            return apply("=", name, self.expression())
        return self.expression()

    def _primary(self) -> Term:
        if opening := self.accept(*_CLOSING):
            return self._bracketed(opening)
        if self.accept("|"):
            inner = self.expression(PRECEDENCE["+"])
            self.expect("'|'", "|")
            return apply("abs", inner)
        if self.accept("√"):
            return self._root()
        if name := self.accept("name"):
            if self.next.kind in ("[", "{") and self.is_only_a_function(name):
                self._make_brackets_round()
            if self._is_at_bracketed_sum() and self.multiplies(name):
                self.notes.append(f"{name.text}(…) is read as the product {name.text}*(…).")
            elif not self.is_quoted(name) and self.accept("("):
                return self.call(name)
            return self.name(name)
        return super().operand(0)

    def _make_brackets_round(self) -> None:
        """Of the pair that opens next, so that exp[-x] and max{a, b} are calls."""
        opening, depth = self.next.kind, 0
        for index in range(self.position, len(self.tokens)):
            kind = self.tokens[index].kind
            depth += (kind == opening) - (kind == _CLOSING[opening])
            if depth == 0:
                self.tokens[self.position] = self.next._replace(kind="(")
                self.tokens[index] = self.tokens[index]._replace(kind=")")
                return

    def _bracketed(self, opening: Token) -> Term:
        is_exponent = self.ahead(-2).kind == "^"
        inner = self.expression()
        self.expect(f"'{_CLOSING[opening.kind]}'", _CLOSING[opening.kind])
        if opening.kind in _ENCLOSED_BY:
            return apply(_ENCLOSED_BY[opening.kind], inner)
        needs_brackets = is_exponent or (inner.op in PRECEDENCE and inner.op not in ("*", "/"))
        if opening.kind in _ALSO_MEANS and not needs_brackets:
            written = self.excerpt(opening, self.next)
            self.notes.append(f"The brackets of {written} only group. For {_ALSO_MEANS[opening.kind]}.")
        return inner

    def _root(self) -> Term:
        self.descend()
        is_enclosed = self.next.kind in (*_CLOSING, "|")
        if self.next.kind in PREFIX_PRECEDENCE:
            raise self.error(self.next, "a sign cannot follow √", "Write √(…).")
        radicand = self._primary()
        self.depth -= 1
        if not is_enclosed and (self.next.kind in ("^", "!") or self._is_at_factor()):
            mend = "Put what is under the root in brackets: √(2*x) or √(2)*x."
            raise self.error(self.next, "it is unclear whether this is under the root", mend)
        return apply("sqrt", radicand)

    def _accept_factorial(self, first: Token) -> bool:
        sign, after = self.next, self.ahead(1)
        if sign.text == "!=" and self.follows_closely(sign):
            operand = self.excerpt(first, sign)
            if after.text != "=":
                mend = f"For a factorial, write {operand}! = … with a space."
                self.notes.append(f"{operand}!=… is read as 'not equal'. {mend}")
                return False
            self.notes.append(f"{operand}!==… is read as a factorial. For 'not equal', write !=.")
        elif sign.kind != "!":
            return False
        self.position += 1
        if self.next.text in ("!", "!=") and self.follows_closely(self.next):
            mend = "Write (n!)! for the factorial of a factorial, and a double factorial as a product(…)."
            raise self.error(sign, "!! has two meanings", mend)
        return True

    # Products with no sign

    def _is_at_factor(self) -> bool:
        if self.next.kind == "name":
            return self.is_factor(self.next) or self.ahead(1).kind == "("
        if self.next.kind == "number":  # as in 3!2!
            return self.ahead(-1).kind == self.ahead(1).kind == "!"
        return self.next.kind in (*_CLOSING, "√")

    def _is_at_bracketed_sum(self) -> bool:
        """Whether one argument follows in brackets, and is a sum. R(t) and f(a + b, c) are never products."""
        if self.next.kind not in ("(", "[", "{"):
            return False
        depth, is_sum = 0, False
        for index in range(self.position, len(self.tokens)):
            kind = self.tokens[index].kind
            depth += (kind in _CLOSING) - (kind in _CLOSING.values())
            if depth == 0 or (depth == 1 and kind == ","):
                return is_sum and depth == 0
            if depth == 1 and kind in ("+", "-") and self.tokens[index - 1].kind in _ENDS_A_VALUE:
                is_sum = True
        return is_sum

    def _check_product(self, left: Term, first: Token) -> None:
        """Refuse what only looks like a product of `left`, which began at `first`, and the next factor."""
        last, factor = self.ahead(-1), self.next
        if last.kind == "number":
            self._check_after_number(last, factor)
        elif last.kind == "name":
            is_index = factor.kind in ("[", "{") and not (
                self._is_at_bracketed_sum() and self.multiplies(last)
            )
            if is_index or not self.is_factor(last):
                self.expect("an operator")
        elif last.kind in ("oo", "true", "false"):
            self.expect("an operator")
        elif first.kind == "name" and factor.kind == "(" and _may_be_a_function(left):
            mend = "Write * for a product, and diff(f, x, at=0) or reliability(S, t=1) for a value."
            raise self.error(factor, "it is unclear whether this is a factor or an argument", mend)

    def _check_after_number(self, number: Token, factor: Token) -> None:
        rest = self.source[factor.offset : factor.offset + 20]
        if number.text.endswith("%"):
            mend = "Write * after a percentage, and mod(n, m) for a remainder."
        elif re.match("[eE][-+−]", rest) and self.follows_closely(factor):
            mend = (
                "Write 2*exp(-x) or 2*e - x, whichever is meant. The exponent of a number is in digits: 2e-3."
            )
        elif re.match(r"[xX]10\b", rest):
            mend = "Write 1.5*10^-3 or 1.5e-3."
        elif re.match(r"C\d", rest) and self.follows_closely(factor):
            mend = "Write choose(n, k), or * for a product."
        elif re.match("[¼½¾⅐-⅞]", rest):
            mend = "Write a mixed number as 2 + 1/2."
        elif "." in number.text and re.match(r"\(\d+\)", rest):
            mend = "Write a recurring decimal as a fraction, and * for a product."
        else:
            return
        raise self.error(factor, f"it is unclear how this goes with {number.text}", mend)

    def _check_end_of_exponent(self, base: Token, first: Token) -> None:
        """After an exponent that has no brackets, and began at `first`."""
        power = f"…^{self.excerpt(first, self.next)}"
        if _is_unwritten(self.next):
            factor = self.ahead(1)
            is_joined = factor.kind == "name" and self.follows_closely(factor)
            if is_joined or first.kind in ("+", "-") or self.is_exponential(base):
                mend = "Write a^(b*c) or a^b*c, whichever is meant."
                raise self.error(factor, "it is unclear whether this factor is part of the exponent", mend)
            self.notes.append(f"The factor after {power} is not part of the exponent.")
        elif self.next.kind in ("*", "/"):
            is_decay = first.kind == "-" and self.is_exponential(base)
            if is_decay or (power == "…^1" and self.next.kind == "/"):
                self.notes.append(f"What follows {power} is not part of the exponent, which has no brackets.")


def _is_unwritten(token: Token) -> bool:
    return token.kind == "*" and not token.text


def _may_be_a_function(call: Term) -> bool:
    """As a derivative, a model's quantity or an abbreviation is, of the time."""
    return call.op == "diff" or (
        call.op.isidentifier() and call.op not in SIGNATURES and not function_of(call)
    )
