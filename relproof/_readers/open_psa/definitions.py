"""What a model defines, and what each name means where it is used."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from relproof._readers.open_psa.document import Element
from relproof._readers.open_psa.schema import EVENT_KINDS, NOT_MODELLED, OTHER_LAYERS
from symbolic.errors import InputError, did_you_mean

_MOST_SPELLINGS_CHECKED = 20
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_LEAVES = {f"define-{kind}": kind for kind in (*EVENT_KINDS, "parameter", "CCF-group")}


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
        self.other_layers: list[Element] = []
        self.undeclared: list[Definition] = []  # the basic events that only formulas name
        pending = [(child, "", True) for document in documents for child in document.content()][::-1]
        while pending:
            element, scope, is_public = pending.pop()
            if element.tag in _LEAVES:
                self.define(_LEAVES[element.tag], element, scope, is_public)
            elif element.tag in _CONTAINERS:
                inner = scope if element.tag == "model-data" else self._enter(element, scope)
                is_public = _is_public(element, is_public)
                pending += [(child, inner, is_public) for child in reversed(element.content())]
            elif element.tag in OTHER_LAYERS:
                self.other_layers.append(element)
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

    def declare_the_rest(self) -> None:
        """The format takes a name that only formulas mention for a basic event."""
        defined = [one.name for one in self._spaces["event"].values()]
        unused = dict.fromkeys(defined)
        private = {one.name.rpartition(".")[2] for one in self._spaces["event"].values() if not one.is_public}
        for reference, scope in self._references():
            name = reference.attribute("name")
            if found := self.find(name, scope):
                unused.pop(found[0].name, None)
            # A path, or the name of a private event, is surely meant for something that is defined.
            elif _kind(reference) in ("event", "basic-event") and name not in private and "." not in name:
                self.undeclared.append(self.define("basic-event", reference, "", True))
        for event in self.undeclared[:_MOST_SPELLINGS_CHECKED]:
            # One that is called a basic event is doubted only beside an event that is otherwise of no use.
            if meant := _misspelt(event.name, defined if _kind(event.element) == "event" else unused):
                mend = f"Did you mean '{meant}'? If not, define it."
                raise event.element.error(f"the event '{event.name}' is not defined", mend)

    def _references(self) -> Iterator[tuple[Element, str]]:
        """To events, in the gates' formulas, each with its scope."""
        for gate in self.by_kind["gate"]:
            pending = [gate.element]
            while pending:
                element = pending.pop()
                pending += reversed(element.children)
                if _kind(element) in ("event", *EVENT_KINDS):
                    yield element, gate.scope

    def resolve(self, reference: Element, scope: str) -> Definition:
        name = reference.attribute("name")
        kind = _kind(reference)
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
    if element.tag in NOT_MODELLED:
        name = element.attributes.get("name", "")
        cause = f"the {NOT_MODELLED[element.tag]} '{name}' (<{element.tag}>) is not supported"
        if element.tag in OTHER_LAYERS:
            way = 'To analyse one without it, choose its top event: --top NAME, or top = "NAME".'
        else:
            way = "Leave it out to analyse those alone."
        return element.error(cause, f"relproof models static fault trees. {way}")
    return element.error(f"expected {wanted}, found <{element.tag}>", did_you_mean(element.tag, known))


def _misspelt(name: str, known: Iterable[str]) -> str | None:
    """The known name that this one all but spells. A series, as of pump1 and pump2, is no slip."""
    from difflib import get_close_matches

    def is_in_series(other: str) -> bool:
        differs_at_end = other[:-1] == name[:-1] and other.casefold() != name.casefold()
        return differs_at_end or re.findall("[0-9]+", other) != re.findall("[0-9]+", name)

    others = {other.casefold(): other for other in known if not is_in_series(other)}
    return next((others[near] for near in get_close_matches(name.casefold(), others, n=1, cutoff=0.85)), None)


def _kind(reference: Element) -> str:
    return reference.attributes.get("type", "event") if reference.tag == "event" else reference.tag


def _is_public(element: Element, inherited: bool) -> bool:
    return element.attributes["role"] == "public" if "role" in element.attributes else inherited


def _defined_twice(name: str, element: Element, earlier: Element) -> InputError:
    return element.error(f"'{name}' is defined twice", f"The other definition is at {earlier.place}.")
