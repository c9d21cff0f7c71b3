"""One factory, drawn in the many ways that people draw.

An L-shaped hall of 48 × 30 m over its walls, with a fire wall and an office.
"""

import math
import random
from dataclasses import dataclass, field
from itertools import pairwise

import ezdxf
import shapely
from ezdxf.math import Matrix44

from solvers.model import METRES

FLOOR = shapely.Polygon([(0, 0), (48, 0), (48, 22), (36, 22), (36, 30), (0, 30)])
SHELL = list(FLOOR.buffer(-0.15, join_style="mitre").exterior.coords)
WALLS = (
    (SHELL, 0.3),
    ([(28, 0.15), (28, 29.85)], 0.24),
    ([(0.15, 24), (9, 24), (9, 29.85)], 0.12),
)
# The middle, the width and the angle of each.
GATES = (((0.15, 11), 4, 90), ((47.85, 11), 4, 90), ((28, 11), 3.6, 90))
DOORS = (((5, 24), 0.9, 0), ((28, 25), 1.0, 90), ((18, 0.15), 1.0, 0))
WINDOWS = tuple(((x, 29.85), 2.4, 0) for x in (4, 14, 22))
COLUMNS = [(x, y) for x in (7, 14, 21, 35, 42) for y in (6, 17)]
AISLES = (([(0.3, 11), (47.7, 11)], 3.0), ([(17.5, 11), (17.5, 27)], 2.0))
# The block, its centre and its turn.
MACHINES = (("Lathe", (10.5, 3), 0), ("Lathe", (23.5, 24), 90), ("Press", (38.5, 3.5), 180))
SIZES = {"Lathe": (4.0, 1.6), "Press": (3.0, 2.4)}

KINDS = ("wall", "door", "window", "column", "aisle", "machine", "grid", "sheet")
NAMES = {
    "english": "Walls,Doors,Windows,Columns,Aisles,Machines,Grid,Title block",
    "american": "A-WALL-FULL,A-DOOR,A-GLAZ,S-COLS,Q-AISLE,Q-EQPM,S-GRID,G-ANNO-TTLB",
    "german": "Außenwände,Türen_Tore,Fenster,Stützen,Fahrwege,Maschinen,Achsraster,Plankopf",
    "french": "01_MURS,02_PORTES,03_FENÊTRES,POTEAUX,ALLÉES,MACHINES,AXES,CARTOUCHE",
    "spanish": "MUROS,PUERTAS,VENTANAS,PILARES,PASILLOS,MAQUINARIA,EJES,CAJETIN",
    "numbered": "L1,L2,L3,L4,L5,L6,L7,L8",
    "zero": "0,0,0,0,0,0,0,0",
}


@dataclass
class Style:
    names: str = "english"
    # faces, rings, hatch, wide or single
    walls: str = "faces"
    # blocks, loose or none
    doors: str = "blocks"
    # squares, circles, loose or array
    columns: str = "squares"
    # edges, area, centre or none
    aisles: str = "edges"
    units: str = "mm"
    header: int = 4
    turn: float = 0.0
    offset: tuple = (0.0, 0.0)
    # Any of sheet, stray, uncut, mirrored, nested and sloppy.
    quirks: set = field(default_factory=set)
    version: str = "R2010"
    # Walls of faces are cut into lines no longer than this.
    crumb: float = 0.0

    def matrix(self):
        """From the factory's metres to the drawing."""
        return Matrix44.chain(
            Matrix44.z_rotate(math.radians(self.turn)),
            Matrix44.translate(*self.offset, 0),
            Matrix44.scale(1 / METRES[self.units]),
        )


def save_factory(path, style=None):
    style = style or Style()
    document = ezdxf.new(style.version, setup=["linetypes"], units=style.header)
    layer = dict(zip(KINDS, NAMES[style.names].split(","), strict=True))
    for name in set(layer.values()) - {"0"}:
        document.layers.add(name)
    on = {kind: {"layer": name} for kind, name in layer.items()}
    model = document.modelspace()
    space = document.blocks.new("BASE") if "nested" in style.quirks else model
    draw_factory(space, style, on)
    if space is not model:
        model.add_blockref("BASE", (0, 0))
    if "sheet" in style.quirks:
        _draw_sheet(model, on)
    if "stray" in style.quirks:
        model.add_line((-9000, 400), (-8999, 401), on["wall"])
    for entity in model:
        entity.transform(style.matrix())
        if entity.dxftype() == "INSERT":
            entity.dxf.row_spacing /= METRES[style.units]
            entity.dxf.column_spacing /= METRES[style.units]
    document.saveas(path)
    return path


def draw_factory(space, style, on):
    _draw_walls(space, style, on)
    _draw_doors(space, style, on["door"])
    _draw_columns(space, style, on["column"])
    _draw_aisles(space, style, on["aisle"])
    for number, (name, centre, turn) in enumerate(MACHINES, 1):
        _add_machine_block(space.doc, name)
        insert = space.add_blockref(name, centre, {**on["machine"], "rotation": turn})
        insert.add_attrib("TAG", f"M{number}", centre, {"height": 0.3})
    for x in sorted({x for x, _ in COLUMNS}):
        space.add_line((x, -3), (x, 33), {**on["grid"], "linetype": "CENTER"})
        space.add_circle((x, 33.6), 0.6, on["grid"])


def _band(points, width):
    return shapely.LineString(points).buffer(width / 2, cap_style="flat", join_style="mitre")


def _ends(middle, width, angle):
    x, y = (0, width / 2) if angle else (width / 2, 0)
    return (middle[0] - x, middle[1] - y), (middle[0] + x, middle[1] + y)


def _rings(shape):
    return [list(ring.coords) for ring in shapely.get_rings(shapely.get_parts(shape))]


def _draw_walls(space, style, on):
    cut = (*GATES, *WINDOWS, *(() if "uncut" in style.quirks else DOORS))
    holes = shapely.union_all([_band(_ends(*each), 0.5) for each in cut])
    for window in WINDOWS:
        for width in (0.3, 0.06):
            space.add_lwpolyline(_rings(_band(_ends(*window), width))[0], dxfattribs=on["window"])
    if style.walls in ("wide", "single"):
        for points, width in WALLS:
            pieces = shapely.line_merge(shapely.LineString(points).difference(holes))
            looks = {**on["wall"], "const_width": width if style.walls == "wide" else 0}
            for piece in shapely.get_parts(pieces):
                space.add_lwpolyline(piece.coords, dxfattribs=looks)
        return
    chance = random.Random(1)
    slip = 0.004 if "sloppy" in style.quirks else 0
    for ring in _rings(shapely.union_all([_band(*wall) for wall in WALLS]).difference(holes)):
        if style.walls == "hatch":
            space.add_hatch(dxfattribs=on["wall"]).paths.add_polyline_path(ring[:-1])
        elif style.walls == "rings":
            space.add_lwpolyline(ring[:-1], close=True, dxfattribs=on["wall"])
        if style.crumb:
            ring = shapely.LineString(ring).segmentize(style.crumb).coords
        for ends in pairwise(ring) if style.walls == "faces" else ():
            start, end = ([v + chance.uniform(-slip, slip) for v in point] for point in ends)
            if "mirrored" in style.quirks:
                flipped = [(-x, y) for x, y in (start, end)]
                space.add_lwpolyline(flipped, dxfattribs={**on["wall"], "extrusion": (0, 0, -1)})
            else:
                space.add_line(start, end, on["wall"])


def _draw_doors(space, style, on):
    if "D1" not in space.doc.blocks:
        block = space.doc.blocks.new("D1")
        block.add_arc((0, 0), 1, 0, 90)
        block.add_line((0, 0), (0, 1))
    for middle, width, angle in DOORS if style.doors != "none" else ():
        looks = {**on, "rotation": angle, "xscale": width, "yscale": width}
        insert = space.add_blockref("D1", _ends(middle, width, angle)[0], looks)
        if style.doors == "loose":
            for part in insert.explode():
                part.dxf.layer = on["layer"]


def _draw_columns(space, style, on):
    square = [(-0.2, -0.2), (0.2, -0.2), (0.2, 0.2), (-0.2, 0.2)]
    if style.columns == "array":
        space.doc.blocks.new("C400").add_lwpolyline(square, close=True)
        for x, count in ((7, 3), (35, 2)):
            space.add_blockref("C400", (x, 6), on).grid((2, count), (11, 7))
        return
    for x, y in COLUMNS:
        corners = [(x + a, y + b) for a, b in square]
        if style.columns == "circles":
            space.add_circle((x, y), 0.2, on)
        elif style.columns == "squares":
            space.add_lwpolyline(corners, close=True, dxfattribs=on)
        for a, b in pairwise(
            [*corners, corners[0], corners[2]] if style.columns == "loose" else []
        ):
            space.add_line(a, b, on)


def _draw_aisles(space, style, on):
    ring = _rings(shapely.union_all([_band(*aisle) for aisle in AISLES]))[0]
    if style.aisles == "area":
        space.add_hatch(dxfattribs=on).paths.add_polyline_path(ring[:-1])
    for start, end in pairwise(ring) if style.aisles == "edges" else ():
        if math.dist(start, end) > 3.5:
            space.add_line(start, end, on)
    for points, _ in AISLES if style.aisles == "centre" else ():
        space.add_lwpolyline(points, dxfattribs=on)


def _add_machine_block(document, name):
    if name not in document.blocks:
        width, depth = SIZES[name]
        block = document.blocks.new(name, base_point=(width / 2, depth / 2))
        block.add_lwpolyline([(0, 0), (width, 0), (width, depth), (0, depth)], close=True)
        block.add_circle((0.8, depth / 2), 0.4)
        block.add_line((1.2, depth / 2), (width - 0.3, depth / 2))


def _draw_sheet(space, on):
    """A border with a title block, and a roof plan and two elevations on the walls' layer."""

    def box(left, bottom, right, top, looks):
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        space.add_lwpolyline(corners, close=True, dxfattribs=looks)

    box(-10, -30, 120, 55, on["sheet"])
    box(95, -30, 120, -22, on["sheet"])
    space.add_text("Scale 1:200", height=1, dxfattribs={**on["sheet"], "insert": (97, -27)})
    roof = shapely.affinity.translate(FLOOR.buffer(0.5, join_style="mitre"), 60, 0)
    space.add_lwpolyline(roof.exterior.coords, dxfattribs=on["wall"])
    space.add_line((59.5, 15), (108.5, 15), on["wall"])
    for left in (0, 60):
        box(left, -18, left + 48, -10, on["wall"])
        box(left + 9, -18, left + 13, -14, on["door"])
