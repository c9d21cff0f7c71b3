"""Small projects for the tests of the canvas and of the edits."""

from solvers.model import (
    Cluster,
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
    Rating,
    Routing,
    Separation,
    Site,
    Slide,
    Structure,
    Wall,
    Zone,
)

FLOOR = Floor(((0, 0), (40, 0), (40, 24), (0, 24)))
HALL = Project(site=Site(FLOOR))

# Its cost is 10 × 10 + 5 × (6 + 12) = 190.
SHOP = Project(
    site=Site(
        FLOOR,
        walls=(Wall("wall", ((30, 0), (30, 24)), 0.4, (Door(20, 2),)),),
        obstacles=(Obstacle("pit", ((34, 2), (37, 2), (37, 5), (34, 5))),),
        passages=(Passage("aisle", ((0, 12), (40, 12)), 3, slide=Slide("y", -1, 2)),),
        zones=(Zone("annex", ((32, 16), (39, 16), (39, 22), (32, 22))),),
    ),
    facilities=(
        Facility("saw", "Saw", (4, 2), clearance=0.7, ports=(Port("side", "in", (-2, 0)),)),
        Facility("mill", "Mill", (3, 3)),
        Facility("store", "Store", area=24, max_aspect=3),
    ),
    flows=(Flow("saw", "mill", 10), Flow("mill", "store", 5)),
    layouts=(
        Layout(
            "Today",
            {
                "saw": Placement((6, 6)),
                "mill": Placement((16, 6)),
                "store": Placement((10, 18), (6, 4)),
            },
        ),
    ),
)

# Mentions its facilities in every place that can.
TANGLE = Project(
    site=SHOP.site,
    facilities=(*SHOP.facilities, Facility("booth", "Booth", (2, 2), zone="annex")),
    flows=(*SHOP.flows, Flow("booth", "saw", 1, to_port="side")),
    separations=(Separation(("saw", "mill"), min_gap=1),),
    ratings=(Rating(("mill", "store"), "A"), Rating(("saw", "booth"), "X")),
    clusters=(
        Cluster(
            "cell", (Structure("a", (Flow("mill", "booth", 2),), 7, ("mill",)), Structure("b"))
        ),
    ),
    layouts=(
        SHOP.layout,
        Layout("Other", {"mill": Placement((20, 20))}, {"aisle": 1.5}, {"cell": "a"}),
    ),
).with_routings((Routing("frame", ("saw", "mill", "store"), 30),))
