"""What a reader must be told about a formula's names, wherever its value or its verdict is shown."""

from collections.abc import Iterable

from derivations.study.names import Names
from derivations.study.run_together import perhaps_meant
from derivations.study.spelling import in_latin
from derivations.study.synonyms import CONSTANTS, CONSTANTS_IN_WORDS, EULER
from symbolic.language.domains import Domain, Range
from symbolic.language.lookalikes import names_in
from symbolic.language.printer import show_name
from symbolic.language.terms import Term


def notes_on(written: Iterable[Term], domain: Domain, names: Names) -> tuple[str, ...]:
    """`domain` is the one that the formulas need, and `names` has the ranges that were given."""
    return (*_on_declarations([*names_in(*written), *domain], names), *_on_assumed_ranges(domain, names))


def _on_declarations(used: list[str], names: Names) -> list[str]:
    """How the declarations behind these names were read."""
    notes: list[str] = []
    seen: set[str] = set()
    while used:
        if (name := used.pop(0)) not in seen:
            seen.add(name)
            notes += names.notes.get(name, ())
            if name in names.systems:
                notes += names.systems[name].notes
            if name in names.abbreviations:
                used += names_in(names.abbreviations[name].formula)
    return list(dict.fromkeys(notes))


def _on_assumed_ranges(domain: Domain, names: Names) -> list[str]:
    real = [name for name, over in domain.items() if name not in names.domain and over == Range()]
    if not real:
        return []
    known = set(map(in_latin, [*domain, *names.domain]))
    return [
        f"No range was given for {', '.join(map(show_name, real))}: the real numbers are assumed.",
        *filter(None, (_on_symbol(name, known - {in_latin(name)}) for name in real)),
    ]


def _on_symbol(name: str, known: set[str]) -> str:
    """For a name that could have been meant as something else."""
    if name == "I":
        return "I is a symbol here: there are no complex numbers."
    if constant := CONSTANTS.get(name, EULER if name == "E" else None):
        in_words = CONSTANTS_IN_WORDS.get(constant, "the constant")
        return f"{name} is a symbol here. For {in_words}, write {constant}."
    product = perhaps_meant(name, known)
    return f"{name} is read as one symbol. For a product, write {product}." if product else ""
