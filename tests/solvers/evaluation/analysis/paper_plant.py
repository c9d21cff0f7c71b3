"""A plant small enough to work out on paper.

A 40 × 20 m hall with a 2 m aisle along y = 10. Trips go at 2 m/s, and an hour costs €40.

    flow           trips  unit cost   today: m   km  hours    €   planned: m    €
    saw → lathe     3600      1          20      72    10   400       20       400
    lathe → paint   1800      2          30      54   7.5   600       10       200

Moving the paint booth costs €200 and saves €400 a year.
"""

from solvers.model import (
    Economics,
    Facility,
    Floor,
    Flow,
    Layout,
    Passage,
    Placement,
    Project,
    Site,
)

HALL = Floor(((0, 0), (40, 0), (40, 20), (0, 20)))
TODAY = Layout(
    "Today", {"saw": Placement((5, 5)), "lathe": Placement((15, 5)), "paint": Placement((35, 15))}
)
PLANNED = Layout("Planned", {**TODAY.placements, "paint": Placement((15, 15), turn=270)})
PLANT = Project(
    "Paper plant",
    metric="passages",
    site=Site(HALL, passages=(Passage("aisle", ((0, 10), (40, 10)), 2),)),
    facilities=(
        Facility("saw", "Saw", (4, 4), clearance=1, move_cost=50),
        Facility("lathe", "Lathe", (4, 4), move_cost=70),
        Facility("paint", "Paint", (4, 4), move_cost=200),
    ),
    flows=(
        Flow("saw", "lathe", 3600, product="Shafts"),
        Flow("lathe", "paint", 1800, unit_cost=2, product="Frames"),
    ),
    layouts=(TODAY,),
    economics=Economics(speed=2, rate=40),
)
DECIDED = PLANT.adding_layout(PLANNED)
