"""A system as an Open-PSA fault tree, in the part of the format that SCRAM accepts."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from xml.etree.ElementTree import Element, indent, tostring

from derivations.structures.system import System
from relproof._writers.open_psa_expressions import node, probability_of
from symbolic.errors import located
from symbolic.language.terms import FALSE, TRUE, Term, apply, join, postorder, symbol

_TAGS = {"&": "and", "|": "or", "~": "not", "xor": "xor"}
# The letters that every edition of XML allows in a name: Latin, Greek and Cyrillic.
_NOT_IN_A_NAME = "[^-A-Za-z0-9_À-ÖØ-öø-ÿΑ-ΡΣ-Ωα-ωЁ-ЌА-яё-ќ]+|--+"


def open_psa(system: System, values: Mapping[str, Term] | None = None) -> str:
    """The file's text. `values` are for the symbols in the components' data, and may fix the time `t`."""
    tree = _Tree(system)
    data = node("model-data")
    for name, component in system.components.items():
        event = tree.definition("basic-event", symbol(name), name, component.label)
        with located(component.place or name):
            probability = probability_of(component, dict(values or {}))
        event.extend([] if probability is None else [probability])
        data.append(event)
    gates = tree.gates()
    root = node("opsa-mef", node("define-fault-tree", *gates, name=gates[0].attrib["name"]), data)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


class _Tree:
    def __init__(self, system: System) -> None:
        self._system = system
        self._references: dict[Term, tuple[str, str]] = {}
        self._taken: dict[str, int] = {}

    def definition(self, kind: str, term: Term | None, wanted: str, label: str = "") -> Element:
        """Where a name has to change, the label keeps the original."""
        name = stem = re.sub(_NOT_IN_A_NAME, "_", wanted).strip("-") or "_"
        if stem[0].isdigit():
            name = stem = f"_{stem}"
        while name in self._taken:
            self._taken[stem] += 1
            name = f"{stem}_{self._taken[stem]}"
        self._taken[name] = 1
        element = node(f"define-{kind}", name=name)
        label = ": ".join(filter(None, [wanted * (name != wanted), label]))
        if label := " ".join("".join(c if c.isprintable() else " " for c in label).split()):
            element.append(node("label"))
            element[0].text = label
        if term is not None:
            self._references[term] = kind, name
        return element

    def gates(self) -> list[Element]:
        """The top event first. Each connective gets a gate of its own."""
        system = self._system
        top = self.definition("gate", None, system.name, system.label)
        plain: dict[Term, Term] = {}
        for term in postorder(system.fails):
            plain[term] = _portable(term.with_args(plain[arg] for arg in term.args))
        names = {plain[term]: name for term, name in system.gates.items() if term in plain}
        fails = plain[system.fails]
        inner: list[Element] = []
        for term in postorder(fails):
            if term in (TRUE, FALSE):
                inner.append(self.definition("house-event", term, term.op))
                inner[-1].append(node("constant", value=term.op))
            elif term.args and term is not fails:
                name = names.get(term, f"g{len(inner) + 1}")
                inner.append(self.definition("gate", term, name, system.gate_labels.get(name, "")))
                inner[-1].append(self._formula(term))
        top.append(self._formula(fails) if fails.args else self._reference(fails))
        return [top, *reversed(inner)]

    def _reference(self, term: Term) -> Element:
        kind, name = self._references[term]
        return node(kind, name=name)

    def _formula(self, term: Term) -> Element:
        if term.op == "atleast":
            return node("atleast", *map(self._reference, term.args[1:]), min=str(term.args[0]))
        return node(_TAGS[term.op], *map(self._reference, term.args))


def _portable(gate: Term) -> Term:
    """The format has no if-then-else. SCRAM takes no repeated input, and no vote for one or for all."""
    if gate.op == "if":
        test, then, otherwise = gate.args
        return _any(_all(test, then), _all(apply("~", test), otherwise))
    if gate.op == "atleast":
        return _vote(int(gate.args[0].value), tuple(Counter(gate.args[1:]).most_common()))
    if gate.op in ("&", "|"):
        return _all(*gate.args) if gate.op == "&" else _any(*gate.args)
    return FALSE if gate.op == "xor" and gate.args[0] is gate.args[1] else gate


@lru_cache(maxsize=4096)
def _vote(least: int, votes: tuple[tuple[Term, int], ...]) -> Term:
    """Each input comes with the number of times that it counts, the largest first."""
    if not 1 <= least <= sum(count for _, count in votes):
        return TRUE if least < 1 else FALSE
    (first, count), inputs = votes[0], [term for term, _ in votes]
    if count > 1:
        return _any(_all(first, _vote(least - count, votes[1:])), _vote(least, votes[1:]))
    return (
        _any(*inputs)
        if least == 1
        else _all(*inputs)
        if least == len(inputs)
        else apply("atleast", least, *inputs)
    )


def _all(*inputs: Term) -> Term:
    return join("&", dict.fromkeys(inputs), TRUE)


def _any(*inputs: Term) -> Term:
    return join("|", dict.fromkeys(inputs), FALSE)
