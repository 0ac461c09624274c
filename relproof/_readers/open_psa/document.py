"""XML into elements that know their line. No entity is ever fetched."""

import os
import pyexpat
import re
from itertools import count

from relproof._readers.open_psa import schema
from relproof._readers.text import place_of, read_text
from symbolic.errors import InputError, located

MAX_INCLUDE_DEPTH = 20
MAX_ELEMENTS = 2_000_000

_PREDEFINED_ENTITIES = ("lt", "gt", "amp", "apos", "quot")
_WHOLE_MODEL = "xpointer(/opsa-mef/*)"


class Element:
    __slots__ = ("attributes", "children", "file", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], file: str, line: int) -> None:
        self.tag, self.attributes, self.file, self.line = tag, attributes, file, line
        self.children: list[Element] = []
        self.text = ""

    @property
    def place(self) -> str:
        return place_of(self.file, self.line)

    def error(self, cause: str, mend: str = "") -> InputError:
        return InputError(cause, self.place, mend)

    def attribute(self, name: str) -> str:
        if value := self.attributes.get(name):
            return value
        raise self.error(f"<{self.tag}> needs the attribute '{name}'")

    def whole_number(self, name: str) -> int:
        text = self.attribute(name).removeprefix("+")
        if not (text.isascii() and text.isdigit() and len(text) < 10):
            raise self.error(f"'{name}' must be a whole number, not '{text[:30]}'")
        return int(text)

    def truth_value(self) -> bool:
        text = self.attribute("value").lower()
        if text not in ("true", "false", "1", "0"):
            raise self.error(f"the value must be true or false, not '{text[:30]}'")
        return text in ("true", "1")

    def content(self) -> list["Element"]:
        """The children, but for those that only document."""
        return [child for child in self.children if child.tag not in schema.DOCUMENTATION]

    def label(self) -> str:
        return next((" ".join(child.text.split()) for child in self.children if child.tag == "label"), "")

    def operands(self, *counts: int) -> list["Element"]:
        """The content, which must be of one of these sizes; with none given, of any size but 0."""
        found = self.content()
        if len(found) in counts if counts else found:
            return found
        wanted = " or ".join(map(str, counts)) or "1 or more"
        noun = "element" if wanted == "1" else "elements"
        raise self.error(f"<{self.tag}> takes {wanted} {noun}, and has {len(found)}")


def read_document(file: str, text: str) -> Element:
    """The <opsa-mef> element, with the files that it includes in their places."""
    root = _parse(file, text, {os.path.abspath(file)}, 0)
    if root.tag != "opsa-mef":
        raise root.error(f"an Open-PSA model starts with <opsa-mef>, not <{root.tag}>")
    return root


def _parse(file: str, text: str, seen: set[str], depth: int) -> Element:
    parser = pyexpat.ParserCreate()
    open_elements = [Element("", {}, file, 0)]
    includers: dict[Element, None] = {}
    counted = count(1)
    # Some tools write blank lines before the declaration, which XML forbids.
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))

    label_pieces: list[str] = []
    foreign_depth = 0  # inside an element that is not modelled, and so is refused or left out as a whole

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal foreign_depth
        element = Element(tag, attributes, file, parser.CurrentLineNumber + skipped)
        if next(counted) > MAX_ELEMENTS:
            raise element.error(f"a file may hold at most {MAX_ELEMENTS:,} elements")
        parent = open_elements[-1]
        if not foreign_depth:
            _check_against_schema(element, parent)
        if foreign_depth or tag in schema.NOT_MODELLED:
            foreign_depth += 1
        elif tag in schema.INCLUDES:
            if any("xml:base" in outer.attributes for outer in (*open_elements, element)):
                raise element.error("xml:base is not applied to an included file's path", "Remove it.")
            includers[parent] = None
        parent.children.append(element)
        open_elements.append(element)

    def end(tag: str) -> None:
        nonlocal foreign_depth
        element = open_elements.pop()
        if foreign_depth:
            foreign_depth -= 1
        if tag == "label":
            element.text = "".join(label_pieces)
            label_pieces.clear()

    def characters(piece: str) -> None:
        if open_elements[-1].tag == "label":
            label_pieces.append(piece)
        elif not (piece.isspace() or foreign_depth):
            with located(place_of(file, parser.CurrentLineNumber + skipped)):
                raise schema.stray_text(open_elements[-1].tag, piece)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    entities = _guard_entities(parser, file, skipped)
    try:
        parser.Parse(body, True)
    except pyexpat.ExpatError as error:
        inside = open_elements[-1]
        mend = f"The <{inside.tag}> of line {inside.line} is still open there." if inside.tag else ""
        cause = f"malformed XML: {pyexpat.ErrorString(error.code)}"
        place = f"{place_of(file, error.lineno + skipped)}, column {error.offset + 1}"
        raise InputError(cause, place, mend) from None
    if "<!DOCTYPE" in body:
        _refuse_unknown_entities(file, text, entities)
    for parent in includers:
        parent.children = [part for child in parent.children for part in _included(child, seen, depth)]
    return open_elements[0].operands(1)[0]


def _check_against_schema(element: Element, parent: Element) -> None:
    tag = element.tag
    try:
        if not parent.tag and tag != "opsa-mef" and not tag.startswith(("define-", "model-data")):
            raise InputError(f"an Open-PSA model starts with <opsa-mef>, not <{tag}>")
        schema.check_child(parent.tag, tag)
        if tag not in schema.NOT_MODELLED:
            schema.check_attributes(tag, element.attributes)
    except InputError as error:
        raise element.error(error.cause, error.mend) from None
    if tag in schema.DOCUMENTATION and any(sibling.tag == tag for sibling in parent.children):
        raise element.error(f"<{parent.tag}> takes only one <{tag}>", "Join them.")


def _guard_entities(parser: pyexpat.XMLParserType, file: str, skipped: int) -> set[str]:
    """Allow only entities that stand for a short plain text. The set collects their names."""
    names = set(_PREDEFINED_ENTITIES)

    def declare(name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        place = place_of(file, parser.CurrentLineNumber + skipped)
        if value is None:
            mend = "Give all the files of the model together instead."
            raise InputError(f"the entity '{name}' is external, and those are never loaded", place, mend)
        if is_parameter or len(value) > 200 or "&" in value or "<" in value:
            raise InputError(f"the entity '{name}' must stand for at most 200 plain characters", place)
        names.add(name)

    parser.EntityDeclHandler = declare
    return names


def _refuse_unknown_entities(file: str, text: str, known: set[str]) -> None:
    """Under an external DTD, which is not read, the parser drops them without a word."""
    for match in re.finditer(r"<!--.*?-->|<!\[CDATA\[.*?]]>|&([^\s#&;]+);", text, re.DOTALL):
        if match[1] and match[1] not in known:
            place = place_of(file, text.count("\n", 0, match.start()) + 1)
            raise InputError(f"the entity '{match[1]}' is not defined in this file", place)


def _included(element: Element, seen: set[str], depth: int) -> list[Element]:
    if element.tag not in schema.INCLUDES:
        return [element]
    target = element.attribute("file" if element.tag == "include" else "href")
    folder = os.path.dirname(element.file)
    file = os.path.join(folder, target)
    if not os.path.realpath(file).startswith(os.path.join(os.path.realpath(folder), "")):
        cause = f"'{target}' is outside the model's folder, and so is not included"
        raise element.error(cause, "Remove this line, and give the files together instead.")
    if element.attributes.get("xpointer", _WHOLE_MODEL) != _WHOLE_MODEL:
        raise element.error("only a whole file can be included", "Remove the xpointer.")
    if os.path.abspath(file) in seen:
        raise element.error(f"'{target}' is already part of the model")
    if depth == MAX_INCLUDE_DEPTH:
        raise element.error(f"includes may nest at most {MAX_INCLUDE_DEPTH} deep")
    seen.add(os.path.abspath(file))
    with located(element.place):
        text = read_text(file)
    root = _parse(file, text, seen, depth + 1)
    return root.content() if root.tag == "opsa-mef" else [root]
