"""Whether a call names a known function, and gives it the right number of arguments."""

from collections.abc import Sequence
from itertools import pairwise

from derivations.quantities import Scope
from derivations.study.catalogue import quantities
from symbolic.errors import InputError, did_you_mean
from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.terms import Term


def is_named_call(term: Term) -> bool:
    """Whether this applies a function that the language itself does not have."""
    return term.op.isidentifier() and term.op not in SIGNATURES and term.op not in KEYWORDS


def check_call(call: Term, scope: Scope) -> None:
    signatures = _signatures(call.op, scope)
    if not any(_fits(call.args, signature) for signature in signatures):
        usage = " or ".join(f"{call.op}({signature})" for signature in signatures)
        has_decimal_comma = any(_is_digits(left) and right.is_number for left, right in pairwise(call.args))
        raise InputError(
            f"{call.op} cannot take {len(call.args)} argument{'s' * (len(call.args) != 1)}",
            mend=f"Write {usage}."
            + " Write decimals with a point: a comma parts arguments." * has_decimal_comma,
        )


def _signatures(name: str, scope: Scope) -> tuple[str, ...]:
    if parameters := scope.abbreviations.get(name, ((),))[0]:
        return (", ".join(parameters),)
    if f"{name}()" in scope.domain:
        return ("i",)
    if name in quantities():
        return quantities()[name].signatures
    if name in scope.domain or name in scope.abbreviations:
        raise InputError(f"{name} is not a function", mend=f"Write {name}*(...) for a product.")
    own = [other for other, (parameters, _) in scope.abbreviations.items() if parameters]
    own += [other.removesuffix("()") for other in scope.domain if other.endswith("()")]
    mend = did_you_mean(name, [*SIGNATURES, *quantities(), *own]) or (
        f"Write {name}*(...) for a product, or declare it with its range: {name}(i) in [0, 1]."
    )
    raise InputError(f"there is no function named {name}", mend=mend)


def _fits(arguments: Sequence[Term], signature: str) -> bool:
    wanted = [part.strip() for part in signature.split(",") if part.strip()]
    if any(part.endswith(("...", "…")) for part in wanted):
        return len(arguments) >= len(wanted) - 1
    return len(arguments) == len(wanted)


def _is_digits(term: Term) -> bool:
    return term.is_number and not term.name and term.value.denominator == 1
