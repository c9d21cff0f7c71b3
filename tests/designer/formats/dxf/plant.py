"""A small project that uses everything that a drawing can show."""

from solvers.model import (
    Door,
    Facility,
    Floor,
    Flow,
    Layout,
    Obstacle,
    Passage,
    Placement,
    Port,
    Project,
    Site,
    Wall,
    Zone,
)

PLANT = Project(
    name="Bracket line",
    metric="passages",
    site=Site(
        Floor(((0, 0), (40, 0, 0.2), (40, 24), (0, 24)), margin=0.5),
        (Wall("fire", ((28, 0), (28, 24)), 0.3, (Door(20, 1.2),)),),
        (Obstacle("column", ((10, 5, 1), (10.5, 5, 1))),),
        (Passage("main", ((0, 12), (40, 12)), 3),),
        (Zone("annex", ((28, 0), (40, 0), (40, 24), (28, 24))),),
    ),
    facilities=(
        Facility(
            "saw",
            "Band saw",
            (6, 3),
            clearance=0.8,
            ports=(Port("in", "in", (-3, 0)), Port("out", "out", (3, 0))),
            symbol=(((-2, 0), (2, 0)),),
        ),
        Facility("paint", area=40, max_aspect=3, zone="annex"),
        Facility("Säge", "Säge 切断", (2, 4)),
    ),
    flows=(Flow("saw", "paint", 120, 1.5), Flow("Säge", "saw", 30)),
    layouts=(
        Layout(
            "Today",
            {
                "saw": Placement((22, 7), locked=True),
                "paint": Placement((34, 6), (8, 5)),
                "Säge": Placement((8, 18), turn=90),
            },
        ),
    ),
)
