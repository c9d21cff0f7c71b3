"""A project as the arrays that kernels read."""

from typing import NamedTuple

from solvers.compiled.records import KernelRecord, Records
from solvers.geometry.arrays import Floats

# A layout is an array of `places`, a row for each facility. QUARTER is ABSENT until it is placed.
X, Y, HALF_X, HALF_Y, QUARTER = range(5)
ABSENT = -1.0
# Columns of a box. Both `limits` and `keep_outs` have two more.
LEFT, BOTTOM, RIGHT, TOP = range(4)
CLEARANCE, ZONE = 4, 5
# In `keep_outs`, CLEARANCE is 1 if a clearance must avoid the box too, and ZONE may be:
EVERYONE = -1.0
# The last axis of `gaps`.
GAP_X, GAP_Y, CENTRES = range(3)
# Kinds of link. A REPULSION is charged for the distance by which it is shorter than `reach`.
RECTILINEAR, STRAIGHT, REPULSION, ROUTED = range(4)


class Link(KernelRecord):
    """The flows or the rating between two facilities. Each end is a range of rows of `ports`."""

    source: int
    target: int
    first_out: int
    end_out: int
    first_in: int
    end_in: int
    kind: int


class ClassicData(NamedTuple):
    # For each facility: the box that its body stays in, its clearance and its zone's number.
    limits: Floats
    keep_outs: Floats
    # For each pair: what must lie between the bodies along x or along y, and between the centres.
    gaps: Floats
    links: Records[Link]
    weights: Floats
    # Offsets from the centre, by port, number of quarter turns and axis.
    ports: Floats
    reach: float
    # Lengths that differ by less are equal.
    tolerance: float
