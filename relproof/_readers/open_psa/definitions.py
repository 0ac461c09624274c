"""What a model defines, and what each name means where it is used."""

from collections.abc import Iterable
from typing import NamedTuple

from relproof._readers.open_psa.document import Element
from symbolic.errors import InputError, did_you_mean

EVENT_KINDS = ("gate", "basic-event", "house-event")

_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_LEAVES = {f"define-{kind}": kind for kind in (*EVENT_KINDS, "parameter", "CCF-group")}
_NOT_MODELLED = {
    "define-event-tree": "event tree",
    "define-initiating-event": "initiating event",
    "define-initiating-event-group": "initiating event group",
    "define-consequence": "consequence",
    "define-consequence-group": "consequence group",
    "define-rule": "event tree rule",
    "define-substitution": "substitution",
    "define-alignment": "alignment",
    "define-mission": "phased mission",
    "define-extern-library": "external library",
    "define-extern-function": "external function",
    "extern-function": "external function",
    "test-initiating-event": "test of the initiating event",
    "test-functional-event": "test of the functional event",
}


class Definition(NamedTuple):
    name: str  # unique in its name space: a private definition goes by its full path
    kind: str
    element: Element
    scope: str  # the path of its container, with a closing dot
    is_public: bool


class Definitions:
    """Events share one name space. Parameters, common-cause groups and containers each have their own."""

    def __init__(self, documents: Iterable[Element]) -> None:
        self.by_kind: dict[str, list[Definition]] = {kind: [] for kind in _LEAVES.values()}
        self._spaces: dict[str, dict[str, Definition]] = {"event": {}, "parameter": {}, "CCF-group": {}}
        self._containers: dict[str, Element] = {}
        pending = [(child, "", True) for document in documents for child in document.content()][::-1]
        while pending:
            element, scope, is_public = pending.pop()
            if element.tag in _LEAVES:
                self.define(_LEAVES[element.tag], element, scope, is_public)
            elif element.tag in _CONTAINERS:
                inner = scope if element.tag == "model-data" else self._enter(element, scope)
                is_public = _is_public(element, is_public)
                pending += [(child, inner, is_public) for child in reversed(element.content())]
            else:
                raise unexpected(element, "a definition", [*_LEAVES, *_CONTAINERS])

    def _enter(self, container: Element, scope: str) -> str:
        path = scope + container.attribute("name")
        if len(path) > 2000:
            raise container.error("the path of a component may have at most 2,000 characters")
        if (earlier := self._containers.setdefault(path, container)) is not container:
            raise _defined_twice(path, container, earlier)
        return path + "."

    def define(self, kind: str, element: Element, scope: str, is_public: bool) -> Definition:
        name, is_public = element.attribute("name"), _is_public(element, is_public)
        definition = Definition(name if is_public else scope + name, kind, element, scope, is_public)
        space = self._spaces.get(kind, self._spaces["event"])
        for key in (definition.name, scope + name):
            if (earlier := space.setdefault(key, definition)) is not definition:
                raise _defined_twice(name, element, earlier.element)
        self.by_kind[kind].append(definition)
        return definition

    def find(self, name: str, scope: str = "", space: str = "event") -> list[Definition]:
        """What the name can mean, the local meaning first."""
        known = self._spaces[space]
        return [known[key] for key in (scope + name, name) if key in known]

    def resolve(self, reference: Element, scope: str) -> Definition:
        name = reference.attribute("name")
        kind = reference.attributes.get("type", "event") if reference.tag == "event" else reference.tag
        if reference.children:
            reference.operands(0)
        space = "parameter" if kind == "parameter" else "event"
        candidates = self.find(name, scope, space)
        for candidate in candidates:
            if kind in ("event", candidate.kind):
                return candidate
        if candidates:
            other = candidates[0]
            raise reference.error(
                f"'{name}' is used as a {kind}, but {other.element.place} makes it a {other.kind}"
            )
        names = [definition.name for definition in self._spaces[space].values()]
        private = next((other for other in names if other.endswith(f".{name}")), None)
        mend = (
            f"It is private to its container: write '{private}'."
            if private
            else did_you_mean(name, set(names))
        )
        mend = f"{mend} If another file defines it, give the files together.".strip()
        raise reference.error(f"the {kind.replace('-', ' ')} '{name}' is not defined", mend)


def unexpected(element: Element, wanted: str, known: Iterable[str]) -> InputError:
    """The error for an element that is not modelled, is misplaced or is misspelt."""
    if element.tag in _NOT_MODELLED:
        name = element.attributes.get("name", "")
        cause = f"the {_NOT_MODELLED[element.tag]} '{name}' (<{element.tag}>) is not supported"
        return element.error(
            cause, "relproof models static fault trees. Leave it out to analyse those alone."
        )
    return element.error(f"expected {wanted}, found <{element.tag}>", did_you_mean(element.tag, known))


def _is_public(element: Element, inherited: bool) -> bool:
    if "role" not in element.attributes:
        return inherited
    role = element.attribute("role")
    if role not in ("public", "private"):
        raise element.error(f"a role is public or private, not '{role}'")
    return role == "public"


def _defined_twice(name: str, element: Element, earlier: Element) -> InputError:
    return element.error(f"'{name}' is defined twice", f"The other definition is at {earlier.place}.")
