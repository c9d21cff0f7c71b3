"""A small plant with three vehicles, whose two layouts each have an aisle of their own."""

from dataclasses import replace

from solvers.model import (
    Flow,
    LayoutPassage,
    Passage,
    PassageDesign,
    Routing,
    library_vehicle,
)
from tests.solvers.evaluation.plans import floor, machine, plan

AISLE = LayoutPassage("aisle-1", ((2, 10), (38, 10)), 4)
OTHER_AISLE = replace(AISLE, points=((4, 10), (36, 10)))

_ONE = plan(
    (machine("saw", (4, 4)), (6, 14)),
    (machine("mill", (4, 4)), (20, 14)),
    (machine("paint", (4, 4)), (34, 6)),
    floor=floor(40, 24),
    passages=(Passage("spur", ((28, 10), (28, 22)), 3, vehicles=("cart",)),),
    metric="passages",
    vehicles=tuple(library_vehicle(kind, "m") for kind in ("forklift", "cart", "crane")),
    draw_passages=PassageDesign(3),
    flows=(Flow("saw", "paint", 10), Flow("paint", "mill", 5, vehicle="crane")),
).with_routings((Routing("Gear", ("saw", "mill", "paint"), 20, 1, False, "cart", ("", "crane")),))
DRIVEN = replace(
    _ONE,
    layouts=(
        replace(_ONE.layout, name="First", passages=(AISLE,)),
        replace(_ONE.layout, name="Second", passages=(OTHER_AISLE,)),
    ),
)
