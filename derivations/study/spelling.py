"""Greek letters and their names: a λ pasted from a paper is the `lambda` that was declared."""

import re
from collections.abc import Iterable

from symbolic.errors import InputError
from symbolic.functions.catalogue import declared_call, function_of
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import Term, postorder, symbol, transform

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_SMALL = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _NAMES.split(), strict=True))
_IN_LATIN = str.maketrans(_SMALL | {letter.upper(): name.title() for letter, name in _SMALL.items()})


def in_latin(name: str) -> str:
    return name.translate(_IN_LATIN)


def is_greek(name: str) -> bool:
    """Whether it is one Greek letter, or that letter's name."""
    return in_latin(name) in _IN_LATIN.values()


def is_letter(name: str) -> bool:
    """Whether it is one letter, perhaps with an index: x, lambda, p1, λ_D."""
    stem = re.sub(r"(?<=.)(_.+|\d+)$", "", name)
    return (len(stem) == 1 and stem.isalpha()) or is_greek(stem)


def spellings(names: Iterable[str]) -> dict[str, str]:
    """Each name under its Latin spelling. Two names that would be typeset alike are refused."""
    found: dict[str, str] = {}
    for name in names:
        if (other := found.setdefault(in_latin(name), name)) != name:
            raise InputError(f"both {other} and {name} are used", mend="They are typeset alike: keep one.")
    return found


def respell(root: Term, known: Iterable[str], functions: Iterable[str] = ()) -> Term:
    """Spell each symbol and function as it is spelt among the known names. A later one takes precedence.

    Only `functions` are looked for in calls, so a symbol π leaves pi() as it is.
    """
    declared, applied = ({in_latin(name): name for name in names} for names in (known, functions))

    def respelt(term: Term) -> Term:
        if term.is_symbol:
            return symbol(declared.get(in_latin(term.name), term.name))
        if (own := applied.get(in_latin(term.op))) is None:
            return term
        if function_of(term) and term.op not in SIGNATURES:
            cause = f"{own} is a function of this study, so the built-in {term.op} cannot stand beside it"
            raise InputError(cause, mend=f"Rename the study's {own}.")
        return declared_call(own, *term.args)

    result = transform(root, respelt)
    spellings(term.name for term in postorder(result) if term.is_symbol)
    return result
