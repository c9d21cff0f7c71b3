"""Best moves that can be worked out on paper.

Three 2 m squares stand in a corridor, 2 m wide: a (locked) at x = 1, c at 20 and b at 35.
A metre of one trip costs €0.01. From a, 2500 trips go to b and 1000 to c.

Moving b next to a shortens its trip from 34 m to 2, which saves €800. Moving c behind b as well
shortens its trip from 19 m to 4, which saves €150 more.
"""

from solvers.model import Economics, Facility, Floor, Flow, Layout, Placement, Project, Site

CORRIDOR = Project(
    site=Site(Floor(((0, 0), (40, 0), (40, 2), (0, 2)))),
    facilities=tuple(
        Facility(name, size=(2, 2), move_cost=cost)
        for name, cost in (("a", 0), ("b", 400), ("c", 200))
    ),
    flows=(Flow("a", "b", 2500), Flow("a", "c", 1000)),
    layouts=(
        Layout(
            "Today",
            {"a": Placement((1, 1), locked=True), "b": Placement((35, 1)), "c": Placement((20, 1))},
        ),
    ),
    economics=Economics(speed=1, rate=36),
)
