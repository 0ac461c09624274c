"""Fault trees, from the top down. What one sheet cannot hold is transferred to the next."""

from collections import Counter, deque
from itertools import count

from derivations.structures.logic.formulas import component_names
from derivations.structures.system import System
from reports.figures import gates
from reports.figures.labels import Labels, caption, is_leaf
from reports.figures.shapes import Figure, Picture, Style, circle, framed, line, overlay
from symbolic.language.terms import Term, postorder
from symbolic.text import counted

_DROP, _BETWEEN, _RADIUS = 0.7, 0.8, 0.55
_MOST_EVENTS, _MOST_GATES = 14, 8  # under one gate
_MOST_SHEETS = 8
_MOST_ON_A_SHEET, _LARGEST_IN_FULL = 30, 60  # gates


def fault_tree(system: System, labels: Labels) -> Figure:
    tree = _Tree(system, labels)
    tops = tree.plan()
    sheets = [tree.subtree(top, is_top=True) for top in tops]
    notes = ["An orange event occurs more than once."] * any(sheet.uses("repeated") for sheet in sheets)
    if any(sheet.uses("transfer") for sheet in sheets):
        notes.append("A triangle marks a gate that is drawn elsewhere.")
    if any(gate.op == "if" for gate in tree.drawn_under):
        notes.append("An “if” gate passes on its second input when its first occurs, and else its third.")
    if any(sheet.uses("omitted") for sheet in sheets):
        size = f"{counted(len(system.components), 'event')} and {counted(len(tree.gates), 'gate')}"
        notes.append(f"With {size}, the tree is too large to draw in full: a dashed box is a summary.")
    return Figure(sheets, notes)


def _inputs(gate: Term) -> tuple[Term, ...]:
    return gate.args[gate.op == "atleast" :]


def _unnegated(term: Term) -> Term:
    return term.args[0] if term.args and is_leaf(term) else term


class _Tree:
    def __init__(self, system: System, labels: Labels) -> None:
        self.top, self.labels = system.fails, labels
        self.gates = [term for term in postorder(self.top) if not is_leaf(term)]
        self.uses = Counter(_unnegated(arg) for gate in self.gates for arg in _inputs(gate))
        self.names = {self.top: system.name, **system.gates}
        taken = {*system.components, *self.names.values()}
        self.spare_names = (name for index in count(1) if (name := f"G{index}") not in taken)
        # Each gate is developed once: under this input of this gate, or (None) at the top of a sheet.
        self.drawn_under: dict[Term, tuple[Term, int] | None] = {}
        self.events_below: dict[Term, int] = {}
        self.stacks_events = False

    def plan(self) -> list[Term]:
        """Share the gates among the sheets, and return the sheets' tops."""
        self.drawn_under[self.top] = None
        if is_leaf(self.top) or self.develop_fully(self.top, self.top):
            return [self.top]
        self.stacks_events = True
        sheets = _MOST_SHEETS if len(self.gates) <= _LARGEST_IN_FULL else 1
        tops = [self.top]
        for top in tops:
            waiting = deque([] if self.develop_fully(top, top) else [top])
            while waiting:
                parent = waiting.popleft()
                for index, gate in self.gate_inputs(parent)[:_MOST_GATES]:
                    if gate in self.drawn_under:
                        continue
                    self.drawn_under[gate] = parent, index
                    if self.develop_fully(gate, top):
                        continue
                    if len(tops) == sheets and self.fits(top):
                        waiting.append(gate)
                    elif len(tops) < sheets:
                        self.drawn_under[gate] = None
                        tops.append(gate)
                    else:
                        del self.drawn_under[gate]
        return tops

    def develop_fully(self, gate: Term, top: Term) -> bool:
        """Develop all that lies below the gate, if the sheet has room for it."""
        before, parents = dict(self.drawn_under), [gate]
        for parent in parents:
            for index, below in self.gate_inputs(parent)[:_MOST_GATES]:
                if below not in self.drawn_under and len(parents) <= _MOST_ON_A_SHEET:
                    self.drawn_under[below] = parent, index
                    parents.append(below)
        if len(parents) <= _MOST_ON_A_SHEET and self.fits(top):
            return True
        self.drawn_under = before
        return False

    def fits(self, top: Term) -> bool:
        return self.subtree(top, is_top=True, is_trial=True).fits_a_page

    def gate_inputs(self, gate: Term) -> list[tuple[int, Term]]:
        return [(index, arg) for index, arg in enumerate(_inputs(gate)) if not is_leaf(arg)]

    def subtree(self, gate: Term, is_top: bool = False, is_trial: bool = False) -> Picture:
        if is_leaf(gate):
            return self.event(gate)
        is_named = is_top or gate in self.names or self.uses[gate] > 1
        head = _hung(framed(self.label(gate, is_trial), "blank")) if is_named else Picture()
        if is_top and gate is not self.top:
            head = overlay(head, gates.transfer_symbol().moved(0, -1.35))
        y = head.bounds[3] + _DROP * is_named
        stem = line((0, head.bounds[3]), (0, y))
        inputs = _side_by_side(self.branches(gate, is_trial)).moved(0, y + gates.HEIGHT)
        return overlay(head, stem, gates.gate_symbol(gate).moved(0, y), inputs)

    def branches(self, gate: Term, is_trial: bool) -> list[Picture]:
        inputs, below = _inputs(gate), self.gate_inputs(gate)
        events = [arg for arg in inputs if is_leaf(arg)]
        is_stacked = self.stacks_events and len(events) > 1 and gate.op != "if"
        branches = {} if is_stacked else {i: self.event(arg) for i, arg in enumerate(inputs) if is_leaf(arg)}
        for index, arg in below[:_MOST_GATES]:
            is_here = self.drawn_under.get(arg) == (gate, index)
            branches[index] = self.subtree(arg, is_trial=is_trial) if is_here else self.stub(arg, is_trial)
        ordered = [branches[index] for index in sorted(branches)]
        if hidden := len(below[_MOST_GATES:]):
            ordered.append(_hung(framed(caption(counted(hidden, "more gate")), "omitted")))
        return [*ordered, self.stack(events)] if is_stacked else ordered

    def label(self, gate: Term, is_trial: bool) -> Picture:
        if gate not in self.names and not is_trial:
            self.names[gate] = next(self.spare_names)
        return self.labels.of(self.names.get(gate, "G00"))

    def stub(self, gate: Term, is_trial: bool) -> Picture:
        """A gate that is developed elsewhere, or nowhere."""
        if gate in self.drawn_under:
            box = _hung(framed(self.label(gate, is_trial), "blank"))
            return overlay(box, gates.transfer_symbol().moved(0, box.height))
        if gate not in self.events_below:
            self.events_below[gate] = len(component_names(gate))
        size = caption(counted(self.events_below[gate], "event"))
        name = self.labels.of(self.names.get(gate, ""))
        return _hung(
            framed(overlay(name.moved(0, -size.height / 2), size.moved(0, name.height / 2)), "omitted")
        )

    def event(self, event: Term) -> Picture:
        box = _hung(framed(self.labels.of_leaf(event), "blank"))
        return overlay(box, circle(0, box.height + _RADIUS, _RADIUS, self.event_style(event)))

    def stack(self, events: list[Term]) -> Picture:
        """Events one below the other, which takes less width."""
        shown = events if len(events) <= _MOST_EVENTS else events[: _MOST_EVENTS - 1]
        entries = [
            overlay(
                circle(1.1, 0, _RADIUS, self.event_style(event)),
                self.labels.of_leaf(event, True).moved(1.95, 0),
            )
            for event in shown
        ]
        if hidden := len(events) - len(shown):
            box = framed(caption(counted(hidden, "more event")), "omitted")
            entries.append(box.moved(box.width / 2 + 0.55, 0))
        picture, floor = Picture(), 0.0
        for entry in entries:
            y = floor + entry.height / 2
            picture = overlay(picture, line((0, 0), (0, y), (0.55, y)), entry.moved(0, y))
            floor += entry.height + 0.35
        return picture

    def event_style(self, event: Term) -> Style:
        return "repeated" if self.uses[_unnegated(event)] > 1 else "filled"


def _hung(centred: Picture) -> Picture:
    return centred.moved(0, centred.height / 2)


def _side_by_side(branches: list[Picture]) -> Picture:
    """The branches on a bar that hangs from the origin."""
    positions, edge = [], 0.0
    for branch in branches:
        positions.append(edge - branch.bounds[0])
        edge += branch.width + _BETWEEN
    middle = (positions[0] + positions[-1]) / 2
    return overlay(
        *(
            overlay(line((0, 0), (0, _DROP), (x, _DROP), (x, 2 * _DROP)), branch.moved(x, 2 * _DROP))
            for branch, x in zip(branches, (position - middle for position in positions), strict=True)
        )
    )
