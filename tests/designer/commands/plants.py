from solvers.model import Facility, Floor, Flow, Layout, Placement, Project, Site

HALL = Site(Floor(((0, 0), (20, 0), (20, 10), (0, 10))))
# Three 2 m squares in a chain, set far apart. Side by side they cost 2 × 10 + 2 × 5 = 30.
CHAIN = Project(
    site=HALL,
    facilities=tuple(Facility(name.lower(), name, (2, 2)) for name in ("Saw", "Mill", "Paint")),
    flows=(Flow("saw", "mill", 10), Flow("mill", "paint", 5)),
    layouts=(
        Layout(
            "Today",
            {"saw": Placement((1, 1)), "mill": Placement((19, 1)), "paint": Placement((19, 9))},
        ),
    ),
    extra={"reference": {"cost": 30}},
)
TODAY = 18 * 10 + 8 * 5
