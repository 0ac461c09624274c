"""The values, tables and figures that a study asks for: `[[derive]]`, `[[tables]]` and `[[figures]]`."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from math import prod

from derivations.exhibits import Curve, Drawing, Equation, Exhibit, Plot, Table
from derivations.ranges import integers_in
from derivations.structures.system import System
from derivations.study.figures import Axis, abscissas, sample
from derivations.study.identities import identity_of
from derivations.study.names import Names
from derivations.study.reading import Reader
from derivations.study.tables import Cell, filled_rows, membership
from derivations.study.values import Point, equalities, equation, evaluate, point_of
from relproof._limits import MAX_DIGITS
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.declarations import field_of
from symbolic.errors import located
from symbolic.language.terms import Term, number, symbol
from symbolic.text import Text, pieces

MAX_ROWS = MAX_POINTS = 10_000
DEFAULT_POINTS = 200
STYLES = ("line", "dashed", "marks", "steps")


def read_derived(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    entry.only("formula", "id", "name", "text", "where", "at", "digits", "exact")
    names = _names(entry, "where", context)
    written, at, digits = (
        entry["formula"].formula(names.reader()),
        _at(entry, names),
        _digits(entry, context.digits),
    )
    id = entry["id"].text() if "id" in entry else ""
    with located(entry["formula"].place):
        left = entry.prose_at("name", names.respell(written))
    is_exact = entry.is_set("exact", default=True)
    narrowed = entry["where"].domain(names.reader()) if "where" in entry else {}
    conditions = [membership(name, over) for name, over in narrowed.items()] + [equalities(at)] * bool(at)
    condition = tuple(
        piece for index, part in enumerate(conditions) for piece in (", " if index else "for ", *part)
    )

    def derive() -> Equation:
        value = evaluate(written, names, digits, at, entry.notes, asks_sympy=is_exact)
        if value.decimal and not is_exact:
            value = value._replace(exact=None)
        identity = identity_of(written, value, narrowed, at)
        return replace(equation(left, value, id, condition), identity=identity)

    return derive


def read_table(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    shape = ("over", "columns") if entry.one_of("over", "rows") == "over" else ("header", "rows")
    entry.only("caption", "note", "text", "digits", "at", *shape)
    names, digits = context.names, _digits(entry, context.digits)
    at = _at(entry, names)
    rows: list[tuple[Point, list[Cell | Text]]] = []
    if "over" in entry:
        columns = entry["columns"].several()
        variables = [name for name, _ in entry["over"].items()]
        cells = [_cell(column, names.reader(*variables), digits, "title") for column in columns]
        header: list[Text] = [symbol(names.key(name)) for name in variables]
        header += [
            _remark(column, "title", cell.formula) for column, cell in zip(columns, cells, strict=True)
        ]
        rows = [
            ({**at, **point}, [*written.values(), *cells]) for written, point in _grid(entry["over"], names)
        ]
    else:
        header = [title.prose() for title in entry["header"].entries()]
        for row in entry["rows"].entries():
            if len(row.entries()) != len(header):
                raise row.error(f"this row has {len(row.entries())} cells, but the header has {len(header)}")
            rows.append((at, [_free_cell(cell, names.reader(), digits) for cell in row.entries()]))
    caption, note = entry.prose_at("caption"), entry.prose_at("note")
    return lambda: Table(caption, tuple(header), filled_rows(rows, names), note)


def read_figure(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    if entry.one_of("curves", "system") == "system":
        system = context.model(entry.only("caption", "text", "system")["system"], System)
        caption = entry.prose_at("caption", system.label or system.name)
        return lambda: Drawing(caption, system)

    entry.only("caption", "text", "at", "over", "curves", "points", "x_label", "y_label", "log_x", "log_y")
    if len(ranges := entry["over"].domain(context.names.reader())) != 1:
        raise entry["over"].error("a figure has one variable", 'Write over = "t in [0, 100]".')
    names = _names(entry, "over", context)
    variable = names.key(next(iter(ranges)))
    points = entry["points"].integer(2, MAX_POINTS) if "points" in entry else DEFAULT_POINTS
    axis = Axis(variable, names.domain[variable], points, entry.is_set("log_x"))
    with located(entry["over"].place):
        abscissas(axis)
    at = _at(entry, names)
    curves = [curve for item in entry["curves"].several() for curve in _curves(item, axis, names, at)]
    if not curves:
        raise entry["curves"].error("a figure needs a curve")
    labels = entry.prose_at("caption"), entry.prose_at("x_label", symbol(variable)), entry.prose_at("y_label")
    log_y = entry.is_set("log_y")
    return lambda: Plot(*labels, tuple(curve() for curve in curves), axis.is_logarithmic, log_y)


def _curves(entry: Cursor, axis: Axis, names: Names, at: Point) -> list[Callable[[], Curve]]:
    formula = field_of(entry, "formula", "label", "style", "for")
    style = entry["style"].choice(STYLES) if entry.is_table and "style" in entry else "line"
    family = _grid(entry["for"], names) if entry.is_table and "for" in entry else [({}, {})]
    written = formula.formula(names.reader(*family[0][0]))

    def curve(shown: Point, point: Point) -> Callable[[], Curve]:
        stem = pieces(_remark(entry, "label", () if shown else written))
        label = (*stem, *[", "] * bool(stem and shown), *equalities(shown))

        def derive() -> Curve:
            points, is_estimate = sample(written, axis, names, {**at, **point})
            return Curve((*label, *[" (estimate)"] * is_estimate), points, style)  # type: ignore[arg-type]

        return derive

    return [curve(shown, point) for shown, point in family]


def _grid(entry: Cursor, names: Names) -> list[tuple[Point, Point]]:
    """Every combination of the listed values, as it was written and with its names looked up."""
    reader = names.reader(*(name for name, _ in entry.items()))
    axes = {names.key(name): _values(values, reader) for name, values in entry.items()}
    if not 0 < prod(map(len, axes.values())) <= MAX_ROWS:
        raise entry.error(f"there must be from 1 to {MAX_ROWS:,} combinations of these values")
    written = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    with located(entry.place):
        return [(point, point_of(point, names)) for point in written]


def _values(entry: Cursor, reader: Reader) -> list[Term]:
    if not entry.is_text:
        return [value.formula(reader) for value in entry.several()]
    over = entry.range(reader)
    if not (over.integer and over.lower.is_number and over.upper.is_number):
        raise entry.error(
            "these values cannot be listed", 'Write a list, or a range such as "integer [0, 9]".'
        )
    if over.upper.value - over.lower.value > MAX_ROWS:
        raise entry.error(f"there may be at most {MAX_ROWS:,} values")
    return [number(value) for value in integers_in(over)]


def _cell(entry: Cursor, reader: Reader, digits: int, *other_keys: str) -> Cell:
    formula = field_of(entry, "formula", "digits", "exact", *other_keys).formula(reader)
    return (
        Cell(formula, _digits(entry, digits), entry.is_set("exact"))
        if entry.is_table
        else Cell(formula, digits)
    )


def _free_cell(entry: Cursor, reader: Reader, digits: int) -> Cell | Text:
    if entry.is_table:
        return _cell(entry, reader, digits)
    return entry.prose() if entry.is_text else entry.formula(reader)


def _remark(entry: Cursor, key: str, default: Text) -> Text:
    return entry.prose_at(key, default) if entry.is_table else default


def _digits(entry: Cursor, default: int) -> int:
    return entry["digits"].integer(1, MAX_DIGITS) if "digits" in entry else default


def _names(entry: Cursor, key: str, context: Context) -> Names:
    if key not in entry:
        return context.names
    ranges = entry[key].domain(context.names.reader())
    with located(entry[key].place):
        return context.names.where(ranges)


def _at(entry: Cursor, names: Names) -> Point:
    if "at" not in entry:
        return {}
    values = {name: value.formula(names.reader()) for name, value in entry["at"].items()}
    with located(entry["at"].place):
        for name in values:
            names.check_declared(symbol(names.key(name)), ["t"])
        return point_of(values, names)
