"""The blocks of a drawing as machines, to take a footprint from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import shapely
from ezdxf.document import Drawing as Document

from designer.formats.dxf.conversion import IdAllocator, ProjectConverter
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.options import ImportOptions
from designer.formats.dxf.reading.drawing import Drawing, Stroke, moved, xy
from designer.formats.dxf.reading.reader import read_drawing
from designer.formats.dxf.recognition.machine_drawing import machine_unit, top_view
from designer.formats.dxf.recognition.machines import machine_of
from designer.formats.dxf.recognition.roles import topic_of_layer
from solvers.errors import InputError
from solvers.model import METRES, Facility, Units
from solvers.progress import Progress

WHOLE_DRAWING = "The whole drawing"
# Of the references that are added for blocks which the drawing only defines.
_UNUSED_LAYER = "FLOORWRIGHT-UNUSED"
# What an exported block holds besides its machine.
_OWN_LAYERS = ("WORK-SPACE", "FRONTS", "PORTS")
# Finding the views among more lines than this is slow, and so large a drawing is no machine.
MAX_STROKES = 20_000


@dataclass(frozen=True)
class MachineBlock:
    name: str
    drawing: Drawing
    # In the drawing's units, where the block stands, and the angle at which it does.
    strokes: Sequence[Stroke]
    turn: float = 0.0

    def facility(self, units: Units, drawn_in: Units | None = None, front: int = 0) -> Facility:
        """`front` is the turn from the bottom of the block to its front, in degrees."""
        options = ImportOptions(units=drawn_in, content="machine")
        unit = machine_unit(self.drawing, options, self.strokes)
        try:
            with np.errstate(all="ignore"):
                machine = machine_of(moved(self.strokes, Transform(unit.metres)), self.turn + front)
        except shapely.errors.GEOSException as error:
            raise InputError(f"its lines could not be made into a shape ({error})") from error
        if min(xy(machine.size)) < 1e-3:
            raise InputError("its lines enclose no area")
        converter = ProjectConverter(Transform(1 / METRES[units]), 1.0)
        return converter.facility(replace(machine, name=self.name), IdAllocator())[0]


def read_machine_blocks(path: Path, progress: Progress) -> list[MachineBlock]:
    """The drawing's top view, and each block once by its name, whether it is inserted or not."""
    drawing = read_drawing(path, progress, _insert_unused_blocks)
    shown = {s.layer for s in drawing.strokes} - drawing.hidden - set(_OWN_LAYERS)
    shown = {layer for layer in shown if topic_of_layer(layer) != "sheet"}
    blocks: dict[str, MachineBlock] = {}
    unused: set[int] = set()
    for use in drawing.uses:
        unused.update(use.strokes if use.layer == _UNUSED_LAYER else ())
        strokes = [drawing.strokes[n] for n in use.strokes if drawing.strokes[n].layer in shown]
        if strokes and not use.block.startswith("*"):
            blocks.setdefault(
                use.block, MachineBlock(use.block, drawing, strokes, use.placing.turn)
            )
    found = sorted(blocks.values(), key=lambda block: block.name.casefold())
    drawn = [s for n, s in enumerate(drawing.strokes) if n not in unused and s.layer in shown]
    if 0 < len(drawn) <= MAX_STROKES:
        whole = MachineBlock(WHOLE_DRAWING, drawing, top_view(drawing, drawn)[0])
        found.append(whole)
    if not found:
        raise InputError(f"{path.name} has no block to take a footprint from")
    return found


def _insert_unused_blocks(document: Document) -> None:
    """A library of blocks may define them without showing any."""
    used = {
        str(each.dxf.name).upper() for block in document.blocks for each in block.query("INSERT")
    }
    for block in list(document.blocks):
        # Anonymous blocks start with *, and those of arrowheads with _.
        if not block.name.startswith(("*", "_")) and block.name.upper() not in used and len(block):
            document.modelspace().add_blockref(block.name, (0, 0), {"layer": _UNUSED_LAYER})
