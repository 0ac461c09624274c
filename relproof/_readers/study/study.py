"""A whole study file, with its contents in the order in which they were written."""

from collections.abc import Callable, Iterator
from pathlib import Path

from derivations.exhibits import Equation, Exhibit, Paragraph, RawLatex
from derivations.study.contents import Content, Heading, Request, Study
from derivations.study.tables import notation
from relproof._readers.study.claims import read_claims
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.declarations import declare, model_keys, placed_notes
from relproof._readers.study.displays import read_derived, read_figure, read_table
from relproof._readers.study.document import read_document
from relproof._readers.study.topics import TOPIC_KEYS, Exhibits, Models, reader_of
from relproof._readers.text import FilePath, read_text
from symbolic.errors import InputError, did_you_mean
from symbolic.language.terms import Term
from symbolic.text import pieces

_DISPLAYS = {"derive": read_derived, "tables": read_table, "figures": read_figure}
_DEEPEST_LEVEL = 2


def read_study(path: FilePath) -> Study:
    from relproof._readers.models import is_model_file

    if is_model_file(path):
        mend = "Run 'relproof analyze' on it, or name it in a study: [systems.tree] file = \"...\"."
        raise InputError("this is a model, not a study", str(path), mend)
    return parse_study(read_text(path), Path(path))


def parse_study(source: str, path: Path) -> Study:
    return study_of(read_document(source, str(path)), path)


def study_of(document: Cursor, path: Path) -> Study:
    context = declare(document, path.parent)
    claims = _entries(document, "claims")
    placed: list[tuple[int, list[Content]]] = [
        (entry.line, [claim]) for entry, claim in zip(claims, read_claims(claims, context), strict=True)
    ]
    on_declarations = [note for notes in context.names.notes.values() for note in notes]
    notes = list(on_declarations)
    for key in ("sections", "paragraphs", "show", *_DISPLAYS, *TOPIC_KEYS):
        if key in document and key not in model_keys(document):
            for entry in document[key].entries():
                items = list(_contents(key, entry, document, context))
                on_entry = placed_notes(entry) if key != "derive" else ()  # a value carries its own
                placed.append((entry.line, [*items, *map(Paragraph, on_entry)]))
                notes += on_entry
    _refuse_repeated_ids(_entries(document, "derive"))

    body = [item for _, items in sorted(placed, key=lambda pair: pair[0]) for item in items]
    contents = (*_prose(document), *map(Paragraph, on_declarations), *_unplaced(document, context), *body)
    title, publication = (
        " ".join(document[key].text().split()) if key in document else "" for key in ("title", "source")
    )
    return Study(path.stem, title or path.stem, publication, context.names, contents, tuple(notes))


def _entries(document: Cursor, key: str) -> list[Cursor]:
    return document[key].entries() if key in document else []


def _contents(key: str, entry: Cursor, document: Cursor, context: Context) -> Iterator[Content]:
    if key == "sections":
        entry.only("title", "text", "level")
        yield Heading(
            entry["title"].prose(), entry["level"].integer(1, _DEEPEST_LEVEL) if "level" in entry else 1
        )
    if key not in TOPIC_KEYS:
        yield from _prose(entry)
    if key == "paragraphs" and entry.only("text", "latex").one_of("text", "latex") == "latex":
        yield RawLatex(entry["latex"].text())
    elif key == "show":
        yield from _shown(entry, document, context)
    elif key in _DISPLAYS:
        yield Request(_DISPLAYS[key](entry, context), entry.place)
    elif key in TOPIC_KEYS:
        reader = reader_of(key)
        assert isinstance(reader, Exhibits)
        yield Request(reader.read(entry, context), entry.place)


def _prose(entry: Cursor) -> Iterator[Exhibit]:
    """A paragraph that is nothing but a formula is displayed."""
    for text in entry["text"].paragraphs() if "text" in entry else ():
        first, *rest = pieces(text) or ("",)
        yield Equation(first) if isinstance(first, Term) and rest in ([], ["."], [","]) else Paragraph(text)


def _shown(entry: Cursor, document: Cursor, context: Context) -> Iterator[Content]:
    if entry.one_of("model", "notation") == "notation":
        if entry.only("notation", "text").is_set("notation") and (table := notation(context.names)):
            yield table
        return
    name = entry["model"].text()
    if name not in context.names.models:
        raise entry["model"].error(
            f"there is no model named {name}", did_you_mean(name, context.names.models)
        )
    yield Request(_description(name, entry.without("model", "text"), document, context), entry.place)


def _unplaced(document: Cursor, context: Context) -> Iterator[Content]:
    """The notation and the models come first, unless the author says where they go."""
    shown = _entries(document, "show")
    if not any("notation" in entry for entry in shown) and (table := notation(context.names)):
        yield table
    if not any("model" in entry for entry in shown):
        for key in model_keys(document):
            for name, entry in document[key].items():
                yield Request(_description(name, entry.emptied(), document, context), entry.place)


def _description(name: str, options: Cursor, document: Cursor, context: Context) -> Callable[[], Exhibit]:
    reader = reader_of(next(key for key in model_keys(document) if name in document[key]))
    assert isinstance(reader, Models)
    return reader.show(context.names.models[name], options, context)


def _refuse_repeated_ids(entries: list[Cursor]) -> None:
    first: dict[str, Cursor] = {}
    for entry in (entry["id"] for entry in entries if "id" in entry):
        if (other := first.setdefault(entry.text(), entry)) is not entry:
            raise entry.error(f"the id {entry.text()!r} is already used on line {other.line}")
