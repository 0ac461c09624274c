"""The part of a study that gives names: `[symbols]`, `[let]` and the models."""

from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from derivations import papers
from derivations.facts import FACTS
from derivations.structures.system import TIME
from derivations.study.calls import check_call, is_named_call
from derivations.study.catalogue import quantities
from derivations.study.names import Abbreviation, Names
from derivations.study.reading import Reader, Vocabulary
from derivations.study.spelling import in_latin, respell
from derivations.study.synonyms import CONSTANTS
from relproof._limits import MAX_DIGITS
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.document import read_document
from relproof._readers.study.topics import TOPIC_KEYS, Models, reader_of
from relproof._readers.text import FilePath, read_text
from symbolic.checker.statements import one_sided
from symbolic.errors import located
from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.parser import parse
from symbolic.language.terms import Term, free_names, postorder
from symbolic.text import Text

SETTINGS = ("title", "source", "text", "digits", "symbols", "let")
CONTENTS = ("sections", "paragraphs", "show", "derive", "tables", "figures", "claims")
DEFAULT_DIGITS = 15


def path_of(name: FilePath) -> FilePath:
    """A paper of the audit may be given by its name, unless a file has that name."""
    if name in papers.PAPERS and not Path(name).is_file():
        return Path(papers.__file__).with_name(f"{name}.toml")
    return name


def read_names(name: FilePath) -> Names:
    """What a study, a paper, an Open-PSA file or a Galileo file lets a formula refer to."""
    from relproof._readers.models import is_model_file, read_models

    path = path_of(name)
    if is_model_file(path):
        return Names(
            models={system.name: system for system in read_models([path], by_name=True)}, is_open=True
        )
    return declare(read_document(read_text(path), str(path)), Path(path).parent).names


def declare(document: Cursor, folder: Path) -> Context:
    if not document.items():
        raise document.error("the study is empty", "'relproof new' writes one to start from.")
    document.only(*SETTINGS, *TOPIC_KEYS, *CONTENTS)
    digits = document["digits"].integer(1, MAX_DIGITS) if "digits" in document else DEFAULT_DIGITS
    models = [(key, name, entry) for key in model_keys(document) for name, entry in document[key].items()]
    symbols, lets = (_heads(document, key) for key in ("symbols", "let"))
    _refuse_clashes([*symbols, *lets], [(name, entry) for _, name, entry in models])

    vocabulary = Vocabulary(is_open=False).adding(
        [*(_key(head) for head, _ in symbols), *(_key(head) for head, _ in lets if head.args)],
        [head.name for head, _ in lets if not head.args],
        [name for _, name, _ in models],
    )
    ranges = {
        _key(head): field_of(entry, "range", "text").range(Reader(vocabulary)) for head, entry in symbols
    }
    names = Names(ranges, meanings={_key(head): _meaning(entry) for head, entry in symbols})
    names = _with_abbreviations(names, lets, [name for _, name, _ in models], vocabulary)
    for key, name, entry in models:
        reader = reader_of(key)
        assert isinstance(reader, Models)
        model = reader.read(name, entry, Context(names, folder, digits))
        names = replace(names, models={**names.models, name: model})
        if taken := [
            part for part in CONSTANTS if part in names.components and not vocabulary.has_value(part)
        ]:
            # A component named e is what the abbreviations mean by e.
            vocabulary = vocabulary.adding(parts=taken)
            names = _with_abbreviations(names, lets, [name for _, name, _ in models], vocabulary)
    entries = [*((_name(head), entry) for head, entry in (*symbols, *lets)), *(model[1:] for model in models)]
    names = replace(names, notes={name: placed_notes(entry) for name, entry in entries if entry.notes})

    # Both may mention the models, and so are checked only now.
    for head, entry in lets:
        with located(entry.place):
            _check_names(names.abbreviations[_name(head)], names)
    for head, entry in symbols:
        with located(entry.place):
            names = names.where({_key(head): names.domain[_key(head)]})
    return Context(names, folder, digits)


def placed_notes(entry: Cursor) -> tuple[str, ...]:
    """For showing away from the entry itself."""
    return tuple(f"In {entry.key}: {note}" for note in entry.notes)


def model_keys(document: Cursor) -> list[str]:
    return [key for key in TOPIC_KEYS if key in document and isinstance(reader_of(key), Models)]


def _heads(document: Cursor, table: str) -> list[tuple[Term, Cursor]]:
    """Each key of the table as a name, or as a function with its parameters."""
    heads = []
    for key, entry in document[table].items() if table in document else ():
        with located(entry.place):
            head = parse(key)
        if head.op in SIGNATURES or (head.args and head.op in quantities()):
            raise entry.error(f"{head.op} is a function that relproof already has", "Choose another name.")
        is_function = (
            head.op.isidentifier()
            and head.op not in KEYWORDS
            and head.args
            and all(arg.is_symbol for arg in head.args)
        )
        if not (head.is_symbol or is_function):
            raise entry.error(
                f"{key!r} is not a name", 'Write a name such as p, or a function such as "f(x)".'
            )
        if len({in_latin(arg.name) for arg in head.args}) < len(head.args):
            raise entry.error("two parameters have the same name")
        if table == "symbols" and len(head.args) > 1:
            raise entry.error("an arbitrary function takes one argument")
        if table == "let" and head is TIME:
            raise entry.error(
                "t is the time, and cannot be an abbreviation", "Write at = { t = ... } where needed."
            )
        heads.append((head, entry))
    return heads


def _name(head: Term) -> str:
    return head.name or head.op


def _key(head: Term) -> str:
    return head.name or f"{head.op}()"


def _refuse_clashes(heads: list[tuple[Term, Cursor]], models: list[tuple[str, Cursor]]) -> None:
    """A symbol and a function may share a name, as R and R(i) do. Nothing else may."""
    first: dict[str, Cursor] = {}
    keys = [(_key(head) if entry.path[0] == "symbols" else _name(head), entry) for head, entry in heads]
    for name, entry in (*keys, *models):
        if (other := first.setdefault(in_latin(name), entry)) is not entry:
            raise entry.error(f"the name {name} is already used on line {other.line}", "Choose another name.")


def field_of(entry: Cursor, main: str, *others: str) -> Cursor:
    """An entry is its main value alone, or a table that holds it."""
    return entry.only(main, *others)[main] if entry.is_table else entry


def _meaning(entry: Cursor) -> Text:
    return entry.prose_at("text") if entry.is_table else ""


def _with_abbreviations(
    names: Names, lets: list[tuple[Term, Cursor]], models: list[str], vocabulary: Vocabulary
) -> Names:
    known = [*models, *(_name(head) for head, _ in lets)]
    functions = [*names.functions, *(head.op for head, _ in lets if head.args)]
    abbreviations = {}
    for head, entry in lets:
        parameters = tuple(arg.name for arg in head.args)
        written = field_of(entry, "formula", "text", "cites").formula(Reader(vocabulary.adding(parameters)))
        with located(entry.place):
            formula = one_sided(
                respell(written, [*names.components, *names.declared, *known, *parameters], functions),
                names.domain,
            )
        cites = read_cites(entry) if entry.is_table else ()
        abbreviations[_name(head)] = Abbreviation(parameters, formula, _meaning(entry), cites)
    _refuse_cycles(abbreviations, {_name(head): entry for head, entry in lets})
    return replace(names, abbreviations=abbreviations)


def read_cites(entry: Cursor) -> tuple[str, ...]:
    return tuple(fact.choice(FACTS) for fact in entry["cites"].several()) if "cites" in entry else ()


def _refuse_cycles(abbreviations: Mapping[str, Abbreviation], entries: Mapping[str, Cursor]) -> None:
    def used(entry: Abbreviation) -> list[str]:
        calls = {term.op for term in postorder(entry.formula) if is_named_call(term)}
        constants = free_names(entry.formula).difference(entry.parameters)
        return sorted((calls | constants) & abbreviations.keys())

    try:
        TopologicalSorter({name: used(entry) for name, entry in abbreviations.items()}).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise entries[cycle[0]].error(f"an abbreviation is defined by itself: {' → '.join(cycle)}") from None


def _check_names(abbreviation: Abbreviation, names: Names) -> None:
    """So that a slip is reported where it stands, and even if the abbreviation is never used."""
    calls = [term for term in postorder(abbreviation.formula) if is_named_call(term)]
    for call in calls:
        check_call(call, names.scope)
    # A quantity's argument may name a part of its model, which only the quantity knows.
    labels = (
        arg.name
        for call in calls
        for arg in call.args
        if call.op not in names.abbreviations and any(a.name in names.models for a in call.args)
    )
    allowed = (*abbreviation.parameters, TIME.name, *names.declared, *names.components, *labels)
    names.check_declared(abbreviation.formula, allowed)
