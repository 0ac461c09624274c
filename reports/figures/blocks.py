"""Reliability block diagrams. Each part is entered at the origin and left on the same level."""

from collections import Counter
from collections.abc import Sequence

from derivations.structures.logic.formulas import component_names, dual
from reports.figures.labels import Labels, caption, is_leaf
from reports.figures.shapes import PAGE_WIDTH, Figure, Picture, circle, framed, line, overlay
from symbolic.language.terms import FALSE, TRUE, Term, apply, postorder
from symbolic.text import counted

_WIRE, _BETWEEN_BRANCHES, _BETWEEN_ROWS = 1.1, 0.7, 1.0
_MOST_BLOCKS = 150
# How deep to draw, and how many parts of each group: the first of these that fits a page is taken.
_DETAIL = ((30, 60), (8, 16), (6, 8), (4, 6), (3, 5), (3, 3), (2, 3), (1, 3))


class _TooLarge(Exception):
    pass


def can_draw_blocks(fails: Term) -> bool:
    return all(term.op in ("&", "|", "atleast") or is_leaf(term) for term in postorder(fails))


def block_diagram(fails: Term, labels: Labels) -> Figure:
    works = dual(fails)
    picture = Picture()
    for depth, breadth in _DETAIL:
        try:
            picture = _Layout(works, labels, breadth).whole(depth)
        except _TooLarge:
            continue
        if picture.fits_a_page:
            break
    notes = ["An orange block is one component, drawn more than once."] * picture.uses("repeated")
    if picture.uses("omitted"):
        total = counted(len(component_names(works)), "component")
        notes.append(f"With {total}, the system is too large to draw in full: a dashed block is a summary.")
    return Figure([picture], notes)


class _Layout:
    def __init__(self, works: Term, labels: Labels, breadth: int) -> None:
        self.works, self.labels, self.breadth = works, labels, breadth
        self.blocks = 0
        self.appearances = Counter([works])
        for term in reversed(list(postorder(works))):
            for arg in term.args:
                self.appearances[arg] = min(2, self.appearances[arg] + self.appearances[term])

    def whole(self, depth: int) -> Picture:
        """A series that is longer than a line continues on the next."""
        parts = self.parts(self.works, depth) if self.works.op == "&" else [self.part(self.works, depth)]
        rows: list[list[Picture]] = [[]]
        for part in parts:
            if rows[-1] and _series([*rows[-1], part]).width > PAGE_WIDTH - 10:
                rows.append([])
            rows[-1].append(part)
        first, *others = (_series([Picture(), *row, Picture()]) for row in rows)
        picture, x, y = first, first.width, 0.0
        for row in others:
            turn = picture.bounds[3] + _BETWEEN_ROWS
            level = turn + _BETWEEN_ROWS - row.bounds[1]
            picture = overlay(picture, line((x, y), (x, turn), (0, turn), (0, level)), row.moved(0, level))
            x, y = row.width, level
        return overlay(picture, circle(0, 0, 0.25, "blank"), circle(x, y, 0.25, "blank"))

    def part(self, term: Term, depth: int) -> Picture:
        self.blocks += 1
        if self.blocks > _MOST_BLOCKS:
            raise _TooLarge
        if term in (TRUE, FALSE):
            return _block(framed(caption("always works" if term is TRUE else "never works"), "blank"))
        if is_leaf(term):
            is_repeated = self.appearances[term.args[0] if term.args else term] > 1
            return _block(framed(self.labels.of_leaf(term), "repeated" if is_repeated else "filled"))
        if depth == 0:
            return _block(framed(caption(counted(len(component_names(term)), "component")), "omitted"))
        parts = self.parts(term, depth)
        if term.op == "&":
            return _series(parts)
        return _parallel(parts, f"{term.args[0]}/{len(term.args) - 1}" if term.op == "atleast" else "")

    def parts(self, group: Term, depth: int) -> list[Picture]:
        members = group.args[group.op == "atleast" :]
        shown = members if len(members) <= self.breadth else members[: self.breadth - 1]
        parts = [self.part(member, depth - 1) for member in shown]
        if rest := members[len(shown) :]:
            inside = counted(len(component_names(apply("&", *rest))), "component")
            parts.append(_block(framed(caption(f"{len(rest):,} more parts,", inside), "omitted")))
        return parts


def _block(centred: Picture) -> Picture:
    return centred.moved(centred.width / 2, 0)


def _series(parts: Sequence[Picture]) -> Picture:
    picture = parts[0]
    for part in parts[1:]:
        x = picture.width
        picture = overlay(picture, line((x, 0), (x + _WIRE, 0)), part.moved(x + _WIRE, 0))
    return picture


def _parallel(parts: Sequence[Picture], vote: str) -> Picture:
    """Branches between two bars, and after them the voter of a k-out-of-n group."""
    width = max(part.width for part in parts) + 2 * _WIRE
    branches, levels, floor = [], [], 0.0
    for part in parts:
        left, level = (width - part.width) / 2, floor - part.bounds[1]
        wires = overlay(line((0, 0), (left, 0)), line((width - left, 0), (width, 0)))
        branches.append(overlay(wires, part.moved(left, 0)).moved(0, level))
        levels.append(level)
        floor += part.height + _BETWEEN_BRANCHES
    bars = [line((x, levels[0]), (x, levels[-1])) for x in (0, width)]
    picture = overlay(*branches, *bars).moved(0, -(levels[0] + levels[-1]) / 2)
    if not vote:
        return picture
    label = caption(vote)
    return _series([picture, _block(overlay(circle(0, 0, label.width / 2 + 0.35, "blank"), label))])
