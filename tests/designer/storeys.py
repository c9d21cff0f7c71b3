"""A building of two storeys that is small enough to work out on paper."""

from dataclasses import replace

import ezdxf

from solvers.geometry.boxes import rectangle
from solvers.model import (
    Door,
    Facility,
    Floor,
    Flow,
    Layout,
    Level,
    Lift,
    Obstacle,
    Passage,
    Placement,
    Project,
    Site,
    Wall,
)

# The upper storey lies 40 m to the right, and has the same aisle.
SITE = Site(
    Floor(rectangle(0, 0, 30, 20)),
    walls=(Wall("wall-1", ((20, 12), (20, 20)), 0.2, (Door(4, 1.2),)),),
    obstacles=(Obstacle("column", rectangle(25, 15, 25.5, 15.5)),),
    passages=(Passage("low", ((0, 10), (30, 10)), 2), Passage("high", ((40, 10), (70, 10)), 2)),
    levels=(Level("Upper", rectangle(40, 0, 70, 20)),),
    lifts=(Lift("lift-1", ((2, 10), (42, 10)), 20),),
)
PLACES = {"saw": (10, 7), "mill": (24, 7), "paint": (55, 13)}
# Saw to mill is 3 + 14 + 3 m. Mill to paint is 3 + 22, the ride of 20, and 13 + 3.
COST = 10 * 20 + 5 * 61


def two_storeys(**changes):
    project = Project(
        name="Works",
        metric="passages",
        site=SITE,
        facilities=(
            Facility("saw", "Saw", (4, 2), height=1.5, colour="#ff0000"),
            Facility("mill", "Mill", (4, 2), height=3),
            Facility("paint", "Paint", (4, 2), height=2.5),
        ),
        flows=(Flow("saw", "mill", 10), Flow("mill", "paint", 5)),
        layouts=(Layout("Today", {name: Placement(at) for name, at in PLACES.items()}),),
    )
    return replace(project, **changes)


def sheet_of_plans(folder, captions=True):
    """In millimetres: a mezzanine over the right of a hall, the hall, and its basement."""
    document = ezdxf.new(units=4)
    space = document.modelspace()
    document.blocks.new("Lathe").add_lwpolyline(rectangle(0, 0, 3000, 1500), close=True)

    def box(layer, *sides):
        ring = rectangle(*(1000 * side for side in sides))
        space.add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})

    for name, x, left in (("Mezzanine", 0, 16), ("Ground floor plan", 60, 0), ("Basement", 120, 0)):
        box("OUTLINE", x + left, 0, x + 40, 20)
        box("WALLS", x + 30, 0, x + 30.2, 8)
        for at in (20, 26, 35):
            box("COLUMNS", x + at, 10, x + at + 0.4, 10.4)
        space.add_blockref("Lathe", (1000 * (x + 22), 14_000), dxfattribs={"layer": "MACHINES"})
        if captions:
            space.add_text(name, height=800).set_placement((1000 * (x + 20), -3000))
    document.saveas(folder / "sheet.dxf")
    return folder / "sheet.dxf"
