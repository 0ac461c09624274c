"""Greek letters and their names: a λ pasted from a paper is the `lambda` that was declared."""

from collections.abc import Iterable

from symbolic.errors import InputError
from symbolic.language.terms import Term, postorder, symbol, transform

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_SMALL = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _NAMES.split(), strict=True))
_IN_LATIN = str.maketrans(_SMALL | {letter.upper(): name.title() for letter, name in _SMALL.items()})


def in_latin(name: str) -> str:
    return name.translate(_IN_LATIN)


def spellings(names: Iterable[str]) -> dict[str, str]:
    """Each name under its Latin spelling. Two names that would be typeset alike are refused."""
    found: dict[str, str] = {}
    for name in names:
        if (other := found.setdefault(in_latin(name), name)) != name:
            raise InputError(f"both {other} and {name} are used", mend="They are typeset alike: keep one.")
    return found


def respell(root: Term, known: Iterable[str]) -> Term:
    """Spell each symbol and function as it is spelt among the known names. A later one takes precedence."""
    declared = {in_latin(name): name for name in known}

    def respelt(term: Term) -> Term:
        if term.is_symbol:
            return symbol(declared.get(in_latin(term.name), term.name))
        return Term(declared.get(in_latin(term.op), term.op), term.args, term.name, term.value)

    result = transform(root, respelt)
    spellings(term.name for term in postorder(result) if term.is_symbol)
    return result
