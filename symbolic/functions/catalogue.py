"""Which record a call refers to. A name that a study declares wins over a built-in one."""

from collections.abc import Container

from symbolic.errors import InputError
from symbolic.functions import elementary, piecewise, special
from symbolic.functions.record import Function
from symbolic.language.terms import Term, apply

FUNCTIONS: dict[str, Function] = {
    function.name: function for family in (elementary, piecewise, special) for function in family.RECORDS
}
_SPELLINGS = {spelling: function for function in FUNCTIONS.values() for spelling in function.spellings}


def function_of(term: Term) -> Function | None:
    """The record of the built-in function that this term calls. Never look one up by `term.op` alone."""
    return None if term.name else FUNCTIONS.get(term.op)


def declared_call(name: str, *args: Term) -> Term:
    """A call of a study's own function. It prints as any call does, but no record ever applies to it."""
    return Term(name, args, name) if name in FUNCTIONS else apply(name, *args)


def resolved_call(call: Term, declared: Container[str]) -> Term:
    """A call as a user wrote it, given the names of the study's own functions. Any other term stays."""
    if call.name or not call.op.isidentifier():
        return call
    if call.op in declared:
        return declared_call(call.op, *call.args)
    function = FUNCTIONS.get(call.op) or _SPELLINGS.get(call.op)
    if function is None:
        return call
    usage, count = f"Write {function.usage}.", len(call.args)
    if not function.takes(count):
        raise InputError(f"{call.op} cannot take {count} argument{'' if count == 1 else 's'}", mend=usage)
    if any(arg.op == "=" for arg in call.args):
        raise InputError(f"{call.op} takes no named arguments", mend=f"{usage} Write == for equality.")
    return apply(function.name, *call.args)
