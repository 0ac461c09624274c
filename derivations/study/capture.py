"""An argument is a value, not a function. Refuse the calls whose author seems to think otherwise.

With f(G) = integral(G, t, 0, oo), the call f(exp(-t)) would rename t, and so integrate a constant.
"""

from collections.abc import Mapping

from symbolic.errors import InputError
from symbolic.language.terms import BINDERS, Term, free_names, postorder

_OVER_AN_INDEX = ("sum", "product", "least", "forall", "exists")


def check_arguments(name: str, body: Term, arguments: Mapping[str, Term]) -> None:
    for binder in (term for term in postorder(body) if term.op in BINDERS):
        variable = binder.args[1].name
        for parameter, argument in arguments.items():
            if variable in free_names(argument) and _seems_a_function(parameter, argument, binder):
                raise InputError(
                    f"the {variable} in the argument {argument} is not the {variable} of the {binder.op} "
                    f"in {name}, because {parameter} stands for a value and not for a function",
                    mend=f"Write the {binder.op} out where you use it. If the two are meant to differ, "
                    f"give the variable in {name} another name.",
                )


def _seems_a_function(parameter: str, argument: Term, binder: Term) -> bool:
    inside, variable, *ends = binder.args
    if parameter not in free_names(inside) - {variable.name}:
        return False
    if any(parameter in free_names(end) for end in ends):  # as in a convolution up to x
        return False
    if variable.name not in free_names(inside):
        return True
    return binder.op not in _OVER_AN_INDEX and not argument.is_symbol
