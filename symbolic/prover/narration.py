"""Arguments in words, short enough to read. The whole proof is in the certificate."""

from collections.abc import Iterable, Sequence

from symbolic.checker.logic import SIGNS
from symbolic.checker.reading import Function, instantiate, plain
from symbolic.language.terms import Term, apply, free_names, symbol
from symbolic.numerics.reals import to_ball
from symbolic.prover.claims import Line
from symbolic.prover.points import Point
from symbolic.prover.tactics.moves import equation, size
from symbolic.prover.witnesses import Witness
from symbolic.text import pieces

_MAX_LINES, _MAX_SIZE = 16, 150


def of_proof(lines: Sequence[Line]) -> tuple[Line, ...]:
    """The outer levels of the argument, as many as fit."""
    readable = [
        line for line in lines if all(isinstance(x, str) or size(x) <= _MAX_SIZE for x in pieces(line.text))
    ]
    kept = [line for before, line in zip([None, *readable], readable, strict=False) if line != before]
    is_whole = len(kept) <= _MAX_LINES and len(readable) == len(lines)
    while len(kept) > _MAX_LINES and (deepest := max(line.depth for line in kept)):
        kept = [line for line in kept if line.depth < deepest]
    closing = [] if is_whole else [Line("The remaining steps are in the certificate.")]
    return (*kept[:_MAX_LINES], *closing) or (Line("It is evident from the ranges of its parts."),)


def of_refutation(statement: Term, witness: Witness, lines: Sequence[Line]) -> tuple[Line, ...]:
    there, point = plain(instantiate(statement, witness)), Point({}, is_thorough=True)
    failing = there
    while failing.op in ("and", "or"):
        parts = [part for part in failing.args if point.truth(part) is not True]
        failing = parts[0 if failing.op == "and" else -1] if parts else failing.args[0]
    opening = (*place(witness, "At "), " it" if witness else "It")
    values = (
        [point.value(side) for side in failing.args]
        if failing.op in SIGNS and not free_names(failing)
        else []
    )
    left, right = values or (None, None)
    if left is None or right is None:
        return (Line((*opening, " fails.")), *(Line(line.text, line.depth + 1) for line in of_proof(lines)))
    digits = next((d for d in (6, 12, 24, 48) if _decimal(left, d) != _decimal(right, d)), 6)
    shown = [
        str(v) if len(str(v)) <= 16 and "[" not in str(v) else f"about {_decimal(v, digits)}"
        for v in (left, right)
    ]
    if failing.op == "!=" or left == right:
        return (Line((*opening, " fails, for both sides are ", shown[0], ".")),)
    relation = {"<": "to be less than", "<=": "to be at most", "==": "to equal"}[failing.op]
    return (Line((*opening, f" would need {shown[0]} {relation} {shown[1]}.")),)


def _decimal(value: object, digits: int) -> str:
    return str(to_ball(value).str(digits, radius=False))  # type: ignore[arg-type]


def of_failure(tried: Iterable[str], ran_out: bool, timeout: float) -> tuple[Line, ...]:
    methods = ", ".join(["a search for counterexamples", "rearranging", *tried])
    ending = f"The budget of {timeout:g} s ran out." if ran_out else "No method applies any further."
    return Line(f"Tried: {methods}."), Line(f"{ending} A hint or an earlier claim may help.")


def place(witness: Witness, opening: str) -> tuple[str | Term, ...]:
    """The witness as a list of equations after the opening words, or nothing if it is empty."""
    equations = [
        equation(apply(name[:-2], symbol(v.parameter)), v.body)
        if isinstance(v, Function)
        else equation(symbol(name), v)
        for name, v in witness.items()
    ]
    return tuple(
        piece for index, term in enumerate(equations) for piece in (", " if index else opening, term)
    )
