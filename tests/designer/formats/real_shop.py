"""A small valid plant with every key of real machines, doors and escape routes."""

from solvers.geometry.doors import with_doors_in_step
from solvers.model import (
    AgainstWall,
    Door,
    Escape,
    Exit,
    Facility,
    Floor,
    Flow,
    Layout,
    Placement,
    Port,
    Project,
    Separation,
    Site,
    Wall,
    Zone,
)

_OUTLINE_DOORS = (
    Door(6, 3, 0, "Dock 1", "dock", facility="in"),
    Door(116, 1.2, 1.5, "West", "fire exit", "out", "last"),
)
_SITE = Site(
    Floor(((0, 0), (40, 0), (40, 24), (0, 24)), doors=_OUTLINE_DOORS),
    walls=(
        Wall("wall-1", ((34, 24), (34, 0)), 0.3, (Door(4, 1.2, 1, "Store", "personnel door"),)),
    ),
    zones=(Zone("low", ((36, 2), (39, 2), (39, 8), (36, 8)), headroom=2.5),),
)
_CELL = Facility(
    "cell",
    "Cell",
    (8, 6),
    clearance=(0.5, 1, 0.5, 0),
    ports=(Port("front", "both", (0, -3)),),
    footprint=((-4, -3), (4, -3), (4, 0), (0, 0), (0, 3), (-4, 3)),
    work_space=(0, 1.5, 0, 0),
    against_wall=AgainstWall("back", outer=True),
    height=3.2,
    not_in=("low",),
    rigid_group="Line",
    department="Machining",
    remarks="Grüße ^ 100 %",
)
_TANK = Facility("tank", "Tank", (3, 3), footprint=((-1.5, 0, 1), (1.5, 0, 1)), rigid_group="Line")
_LATHES = (
    Facility(f"l{n}", f"Lathe {n}", (4, 2), pool="Lathe", department="Turning") for n in (1, 2)
)
_PLACES = {
    "cell": Placement((10, 21)),
    "tank": Placement((20, 20), turn=90),
    "l1": Placement((10, 12)),
    "l2": Placement((20, 12)),
}
REAL_SHOP = with_doors_in_step(
    Project(
        site=_SITE,
        facilities=(_CELL, _TANK, *_LATHES),
        flows=(Flow("cell", "l1", 30), Flow("tank", "l1", 10)),
        separations=(Separation(("cell", "tank"), min_gap=1, max_gap=6),),
        layouts=(Layout("Plan", _PLACES),),
        escape=Escape(1, 35, (Exit("Stairs", (30, 4)),)),
        department_colours={"Turning": "#d9776f"},
    )
)
