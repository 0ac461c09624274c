"""Values for the symbols inside the models that a formula uses."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from derivations.lifetimes.lifetime import TIME
from derivations.structures.components.values import with_values
from derivations.structures.probability.arguments import Arguments
from derivations.structures.system import System
from derivations.study.names import Names
from symbolic.errors import located
from symbolic.language.terms import BINDERS, Term, postorder


def for_point(written: Term, names: Names, point: Mapping[str, Term]) -> Names:
    """The names with which to work out the formula at this point, once its models are seen to allow it.

    A closed form such as the mean life 1/rate holds where rates are positive. So a zero goes into the
    systems before anything is derived, unless the formula varies that symbol too, as a derivative does.
    """
    if not (point and names.models):
        return names
    parts = list(_reached([written, *point.values()], names))
    varied = {part.args[1].name for part in parts if part.op in BINDERS}
    if any(part.op == "=" and part.args[0] is TIME and part.args[1] is not TIME for part in parts):
        varied.add(TIME.name)
    for call in (part for part in parts if part.op in names.abbreviations):
        varied.update(names.abbreviations[call.op].parameters)
    zeros = {
        name: value
        for name, value in point.items()
        if value.is_number and value.value == 0 and name not in varied and name != TIME.name
    }
    models = dict(names.models)
    data = {name: value for name, value in point.items() if name != TIME.name}
    for name in dict.fromkeys(part.name for part in parts if part.is_symbol and part.name in models):
        with located(f"in {name}"):
            _check(model := models[name], data)
            if isinstance(model, System) and TIME.name in point and TIME.name not in varied:
                Arguments(t=point[TIME.name]).chances(with_values(model, data))
            if zeros and isinstance(model, System):
                models[name] = with_values(model, zeros)
    return replace(names, models=models) if zeros else names


def _reached(roots: list[Term], names: Names) -> Iterator[Term]:
    """The subterms of the roots, and of the abbreviations that they use."""
    opened: set[str] = set()
    while roots:
        for part in postorder(roots.pop()):
            yield part
            if (name := part.name or part.op) in names.abbreviations and name not in opened:
                opened.add(name)
                roots.append(names.abbreviations[name].formula)


def _check(model: object, values: Mapping[str, Term]) -> None:
    if isinstance(model, System):
        with_values(model, values)
    elif values:
        # Imported late, so that a study of systems alone does not wait for the other topics.
        from derivations.protection import values as protection
        from derivations.protection.model import Protection
        from derivations.wear.model import Layer, check_values

        if isinstance(model, Protection):
            protection.with_values(model, values)
        if isinstance(model, Layer):
            check_values(model, values)
