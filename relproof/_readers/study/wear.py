"""The `[layers.NAME]` tables and the `[[layer_designs]]` entries of a study."""

from collections.abc import Callable
from dataclasses import replace

from derivations.exhibits import Exhibit
from derivations.structures.logic.building import system_from_fails, system_from_works
from derivations.structures.system import TIME, System
from derivations.wear import curves, model
from derivations.wear.model import Layer
from relproof._limits import MAX_DIGITS
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.topics import Exhibits, Models
from symbolic.errors import located
from symbolic.language.terms import Term
from symbolic.language.tokens import normal_name

_FORMS = ("model", "curve", "works", "fails", "like")


def read_layer(name: str, entry: Cursor, context: Context) -> Layer:
    kind = curves.MODELS[entry["model"].choice(curves.MODELS)] if "model" in entry else None
    entry.only(*_FORMS, "scores", *model.SETTINGS, *(kind.keys + kind.optional if kind else ()))
    form = entry.one_of(*_FORMS)
    if kind is not None:
        keys = (*kind.keys, *(key for key in kind.optional if key in entry))
        given = {key: _value(key, entry[key], context) for key in keys}
        layer = model.from_ageing(name, curves.ageing(entry["model"].text(), given))
    elif form == "curve":
        layer = Layer(name, _value(form, entry[form], context))
    elif form == "like":
        layer = replace(context.model(entry[form], Layer), name=name)
    else:
        formula = entry[form].structure()
        known = {key: x for key, x in context.names.models.items() if isinstance(x, Layer | System)}
        with located(entry[form].place):
            structure = (system_from_works if form == "works" else system_from_fails)(name, formula)
            layer = model.from_structure(structure, known)
    if table := entry.get("scores"):
        scores = {normal_name(key): _value("score", score, context) for key, score in table.items()}
        with located(table.place):
            layer = model.with_scores(layer, scores)
    return _with_settings(layer, entry, context)


def _value(key: str, entry: Cursor, context: Context) -> Term:
    value = context.value(entry, TIME.name)
    with located(entry.place):
        return curves.checked(key, value, context.scope.domain)


def _with_settings(layer: Layer, entry: Cursor, context: Context) -> Layer:
    given = {key: _value(key, entry[key], context) for key in model.SETTINGS if key in entry}
    with located(entry.place):
        return model.with_settings(layer, given)


def show_layer(layer: Layer, options: Cursor, context: Context) -> Callable[[], Exhibit]:
    shown = _with_settings(layer, options.only("horizon", "critical", "digits"), context)
    digits = options["digits"].integer(1, MAX_DIGITS) if "digits" in options else context.digits

    def described() -> Exhibit:
        from derivations.wear.describe import describe

        return describe(shown, digits, context.scope.domain)

    return described


def read_design(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    from derivations.wear.describe_design import describe_design
    from derivations.wear.design import optimise
    from derivations.wear.problem import DEFAULT_TOLERANCE, problem

    entry.only("layer", "vary", "horizon", "critical", "tolerance")
    layer = _with_settings(context.model(entry["layer"], Layer), entry, context)
    tolerance = context.positive(entry["tolerance"]) if "tolerance" in entry else DEFAULT_TOLERANCE
    written = entry["vary"].domain(context.names.reader())
    with located(entry["vary"].place):
        ranges = context.names.where(written).domain
        bounds = {key: ranges[key] for key in map(context.names.key, written)}
    with located(entry.place):
        posed = problem(layer, bounds, tolerance, context.scope.domain)
    return lambda: describe_design(posed, optimise(posed), context.digits)


TABLES = {"layers": Models(read_layer, show_layer), "layer_designs": Exhibits(read_design)}
