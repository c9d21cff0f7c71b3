"""From an order and its genes to rows of facilities along the passages (sections II.A, III.B).

A gene runs from 0 to 1. There is one for each facility's area, one for its turn, one for each
sliding passage, and one for the share of the facilities that each main row takes.

Where the paper is silent or wrong:
- the main rows lie on both sides of the passages of the prevailing direction;
- a facility takes the first free place from the row's low end, and so steps over walls, columns
  and crossing passages; one that finds none tries the other rows, then the crossing passages;
- where the number of rows is given, those with the greatest share genes are the only ones used;
  where the number in a row is given too, a facility tries no other row;
- a flexible facility takes the deepest legal shape that its row has room for.
"""

import math
from typing import NamedTuple

from solvers.classic.common.data import (
    ABSENT,
    CENTRES,
    CLEARANCE,
    EVERYONE,
    HALF_X,
    LEFT,
    QUARTER,
    RIGHT,
    ZONE,
    ClassicData,
    X,
)
from solvers.classic.common.rules import clashes, is_placed, meets, overhang, put
from solvers.classic.jha_kumar.network import Leg
from solvers.compiled import inlined, routine
from solvers.compiled.records import KernelRecord, Records
from solvers.geometry.arrays import Floats, Indices


class RowShape(KernelRecord):
    # A rigid facility has no area here.
    min_area: float
    max_area: float
    min_aspect: float
    max_aspect: float
    min_side: float
    poses: int


class PassageRow(KernelRecord):
    leg: int
    # -1 or 1. `slide_passages` works out the rest.
    side: float
    edge: float
    low: float
    high: float
    depth: float


class RowPlan(NamedTuple):
    shapes: Records[RowShape]
    poses: Floats
    rows: Records[PassageRow]
    main_rows: int
    # As the user gave them, or 0.
    used_rows: int
    per_row: int
    # Each leg's level, start and end with all slides at their low bounds; what a gene of 1 adds.
    lowest: Floats
    slides: Floats


@routine
def slide_passages(plan: RowPlan, genes: Floats, legs: Records[Leg], keep_outs: Floats) -> None:
    """Slide the passages, make them the last keep-outs, and measure the rows beside them."""
    first_gene, first_box = 2 * len(plan.shapes), len(keep_outs) - len(legs)
    for leg in range(len(legs)):
        own, lowest = legs[leg], plan.lowest[leg]
        own.level, own.start, own.end = lowest[0], lowest[1], lowest[2]
        for slider in range(len(plan.slides)):
            gene, slide = genes[first_gene + slider], plan.slides[slider, leg]
            own.level += gene * slide[0]
            own.start += gene * slide[1]
            own.end += gene * slide[2]
        box, axis = keep_outs[first_box + leg], own.axis
        forward = 1.0 if own.start < own.end else -1.0
        start, end = own.start - forward * own.past_start, own.end + forward * own.past_end
        box[LEFT + axis], box[RIGHT + axis] = min(start, end), max(start, end)
        box[LEFT + 1 - axis] = own.level - own.half_width
        box[RIGHT + 1 - axis] = own.level + own.half_width
    for index in range(len(plan.rows)):
        row = plan.rows[index]
        own, box = legs[row.leg], keep_outs[first_box + row.leg]
        axis = own.axis
        row.edge = own.level + row.side * own.half_width
        row.low, row.high = box[LEFT + axis], box[RIGHT + axis]
        row.depth = _depth(row, axis, keep_outs, first_box)


@inlined
def _depth(row: PassageRow, axis: int, keep_outs: Floats, first_passage: int) -> float:
    """To the nearest wall that runs along most of the row, or half way to the next passage."""
    depth = math.inf
    for index in range(len(keep_outs)):
        box = keep_outs[index]
        shared = min(row.high, box[RIGHT + axis]) - max(row.low, box[LEFT + axis])
        away = box[LEFT + 1 - axis] - row.edge if row.side > 0 else row.edge - box[RIGHT + 1 - axis]
        if box[ZONE] == EVERYONE and away > 0 and 2 * shared >= row.high - row.low:
            depth = min(depth, away / 2 if index >= first_passage else away)
    return depth


@routine
def fill_rows(
    data: ClassicData,
    plan: RowPlan,
    legs: Records[Leg],
    order: Indices,
    genes: Floats,
    places: Floats,
) -> int:
    """Returns the number of facilities that found no place."""
    shares, rows = genes[len(genes) - plan.main_rows :], plan.rows
    total = 0.0
    for row in range(plan.main_rows):
        total += _capacity(plan, shares, row)
    own, filled, missing = -1, 0.0, 0
    for position in range(len(order)):
        mark = position + 0.5 if plan.per_row else total * (position + 0.5) / len(order)
        while own < plan.main_rows - 1 and filled <= mark:
            own += 1
            filled += _capacity(plan, shares, own)
        facility = order[position]
        for step in range(1 if plan.per_row else len(rows)):
            row = (own + step) % plan.main_rows if step < plan.main_rows else step
            if plan.used_rows and not _is_used(plan, shares, row):
                continue
            axis = legs[rows[row].leg].axis
            _shape(data.limits, plan, genes, rows[row], axis, places, facility)
            if _slide_in(data, rows[row], axis, places, facility):
                break
            places[facility, QUARTER] = ABSENT
        missing += not is_placed(places, facility)
    return missing


@inlined
def _is_used(plan: RowPlan, shares: Floats, row: int) -> bool:
    if row >= plan.main_rows:
        return False
    ahead = 0
    for other in range(plan.main_rows):
        ahead += shares[other] > shares[row] or (shares[other] == shares[row] and other < row)
    return ahead < plan.used_rows


@inlined
def _capacity(plan: RowPlan, shares: Floats, row: int) -> float:
    """How much of the order a main row takes, beside the others."""
    if plan.used_rows and not _is_used(plan, shares, row):
        return 0.0
    return plan.per_row or shares[row] * (plan.rows[row].high - plan.rows[row].low)


@routine
def _shape(
    limits: Floats,
    plan: RowPlan,
    genes: Floats,
    row: PassageRow,
    axis: int,
    places: Floats,
    facility: int,
) -> None:
    """Give a facility its turn and its sides, and put it flush with the passage."""
    shape, across = plan.shapes[facility], 1 - axis
    pose = min(shape.poses - 1, genes[len(places) + facility] * shape.poses)
    put(places, facility, 0.0, 0.0, plan.poses[facility, int(pose)])
    if shape.max_area:
        area = shape.min_area + genes[facility] * (shape.max_area - shape.min_area)
        most = min(shape.max_aspect, area / shape.min_side**2)
        edge = limits[facility, (RIGHT if row.side > 0 else LEFT) + across]
        room = min(row.depth - limits[facility, CLEARANCE], row.side * (edge - row.edge))
        squarest = math.sqrt(area * shape.min_aspect)
        depth = min(room, math.sqrt(area * most))
        if depth == math.inf:
            depth = squarest
        elif depth < squarest:
            depth = max(min(depth, area / squarest), math.sqrt(area / most))
        places[facility, HALF_X + across] = depth / 2
        places[facility, HALF_X + axis] = area / depth / 2
    places[facility, X + across] = row.edge + row.side * places[facility, HALF_X + across]


@routine
def _slide_in(data: ClassicData, row: PassageRow, axis: int, places: Floats, facility: int) -> bool:
    """Push a facility along its row until nothing is in its way. Whether it stays in the row."""
    limits, place = data.limits, places[facility]
    half = place[HALF_X + axis]
    if not overhang(limits, places, facility, 1 - axis) <= data.tolerance:
        return False
    last = min(row.high, limits[facility, RIGHT + axis]) - half + data.tolerance
    place[X + axis], before = max(row.low, limits[facility, LEFT + axis]) + half, -math.inf
    while before < place[X + axis] <= last:
        before = place[X + axis]
        for index in range(len(data.keep_outs)):
            box = data.keep_outs[index]
            if meets(data, places, facility, box):
                place[X + axis] = (
                    box[RIGHT + axis] + box[CLEARANCE] * limits[facility, CLEARANCE] + half
                )
        for other in range(len(places)):
            if clashes(data, places, facility, other):
                place[X + axis] = _past(
                    data.gaps[facility, other], place, places[other], axis, data.tolerance
                )
    return place[X + axis] <= last


@inlined
def _past(gaps: Floats, place: Floats, other: Floats, axis: int, tolerance: float) -> float:
    """The first centre along `axis` beyond a facility that is too close."""
    across = 1 - axis
    aside = abs(place[X + across] - other[X + across])
    ahead = math.sqrt(max(0.0, gaps[CENTRES] ** 2 - aside**2))
    if aside + tolerance < place[HALF_X + across] + other[HALF_X + across] + gaps[across]:
        ahead = max(ahead, place[HALF_X + axis] + other[HALF_X + axis] + gaps[axis])
    return other[X + axis] + ahead
