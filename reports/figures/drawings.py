"""The kind of drawing that suits a system."""

from derivations.exhibits import Drawing
from reports.figures.blocks import block_diagram, can_draw_blocks
from reports.figures.fault_trees import fault_tree
from reports.figures.labels import Labels
from reports.figures.networks import network_diagram
from reports.figures.shapes import Figure


def draw(drawing: Drawing) -> Figure:
    system, labels = drawing.system, Labels(drawing)
    if system.network is not None:
        sheets, notes = network_diagram(system.network, labels)
    elif not system.is_fault_tree and can_draw_blocks(system.fails):
        sheets, notes = block_diagram(system.fails, labels)
    else:
        sheets, notes = fault_tree(system, labels)
        if not system.is_fault_tree:
            notes.insert(0, "Blocks cannot show this structure, so it is drawn as a tree of failures.")
    if sheets and labels.has_left_out_values:
        notes.append("Values that are too long for the drawing are left out.")
    return Figure(sheets, notes)
