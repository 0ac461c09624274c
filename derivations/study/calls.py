"""Whether a call names a known function, and gives it the right number of arguments."""

from collections.abc import Sequence
from difflib import get_close_matches
from itertools import pairwise

from derivations.quantities import Scope
from derivations.study.catalogue import quantities
from derivations.study.run_together import surely_meant
from derivations.study.spelling import in_latin, is_letter
from derivations.study.synonyms import ADVICE
from symbolic.errors import InputError
from symbolic.functions.catalogue import FUNCTIONS, function_of
from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.terms import Term

_LEAST_LIKENESS = 0.75


def is_named_call(term: Term) -> bool:
    """Whether this applies a function that the language itself does not have."""
    is_built_in = term.op in SIGNATURES or term.op in KEYWORDS or function_of(term) is not None
    return term.op.isidentifier() and not is_built_in


def check_call(call: Term, scope: Scope) -> None:
    signatures = _signatures(call, scope)
    if not any(_fits(call.args, signature) for signature in signatures):
        usage = " or ".join(f"{call.op}({signature})" for signature in signatures)
        has_decimal_comma = any(_is_digits(left) and right.is_number for left, right in pairwise(call.args))
        raise InputError(
            f"{call.op} cannot take {len(call.args)} argument{'s' * (len(call.args) != 1)}",
            mend=f"Write {usage}."
            + " Write decimals with a point: a comma parts arguments." * has_decimal_comma,
        )


def _signatures(call: Term, scope: Scope) -> tuple[str, ...]:
    name = call.op
    if parameters := scope.abbreviations.get(name, ((),))[0]:
        return (", ".join(parameters),)
    if f"{name}()" in scope.domain:
        return ("i",)
    if name in quantities():
        return quantities()[name].signatures
    if in_latin(name) in map(in_latin, [*scope.domain, *scope.abbreviations]):
        mend = f"Write {name}*(...) for a product." if len(call.args) == 1 else ""
        if in_latin(name).lower() == "gamma":
            mend += " Write Gamma(x) for the gamma function."
        elif name in scope.abbreviations:
            mend += f' To give it an argument, define "{name}(t)" under [let].'
        raise InputError(f"{name} is not a function", mend=mend.strip())
    raise InputError(f"there is no function named {name}", mend=_mend(call, scope))


def _mend(call: Term, scope: Scope) -> str:
    """Advice that keeps the meaning: sinh is no misspelling of sin."""
    name = call.op
    if name in ADVICE and (len(call.args) != 1 or name not in ("B", "beta")):
        return ADVICE[name]
    own = [other for other, (parameters, _) in scope.abbreviations.items() if parameters]
    own += [other.removesuffix("()") for other in scope.domain if other.endswith("()")]
    values = {in_latin(other) for other in (*scope.domain, *scope.abbreviations)}
    for function in ("exp", "log", "ln", "sqrt", *own):
        factor = name.removesuffix(function)
        if factor != name and (in_latin(factor) in values or is_letter(factor)):
            return f"Write {factor}*{function}(...)."
    built_in = dict.fromkeys([*SIGNATURES, *FUNCTIONS])
    known = [*built_in, *quantities(), *own]
    unrelated = [other for other in known if other not in built_in or other.lower() not in name.lower()]
    same_letters = [other for other in known if other.lower() == name.lower()]
    if nearest := same_letters or get_close_matches(name, unrelated, n=1, cutoff=_LEAST_LIKENESS):
        return f"Did you mean '{nearest[0]}'?"
    if len(call.args) != 1:
        return "Define it under [let] in a study, or write its formula out."
    if product := name if is_letter(name) else surely_meant(name, values):
        return f"Write {product}*(...) for a product, or declare it with its range: {name}(i) in [0, 1]."
    return (
        f"Write its formula out. If it is any function with values in a range, declare {name}(i) in [0, 1]."
    )


def _fits(arguments: Sequence[Term], signature: str) -> bool:
    wanted = [part.strip() for part in signature.split(",") if part.strip()]
    if any(part.endswith(("...", "…")) for part in wanted):
        return len(arguments) >= len(wanted) - 1
    return len(arguments) == len(wanted)


def _is_digits(term: Term) -> bool:
    return term.is_number and not term.name and term.value.denominator == 1
