"""From an order and its genes to rows of facilities along the passages (sections II.A, III.B).

A gene runs from 0 to 1. There is one for each facility's area, one for its turn, one for each
sliding passage, and one for the share of the facilities that each main row takes.

Where the paper is silent or wrong:
- the main rows lie on both sides of the passages of the prevailing direction;
- a facility takes the first free place from the row's low end, and so steps over walls, columns
  and crossing passages; one that finds none tries the other rows, then the crossing passages;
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
    Floats,
    Integers,
    X,
    clashes,
    meets,
    overhang,
    put,
)
from solvers.classic.jha_kumar.network import (
    AXIS,
    END,
    HALF_WIDTH,
    LEVEL,
    PAST_END,
    PAST_START,
    START,
)
from solvers.compiled import inlined, routine

# Columns of `RowPlan.shapes`. A rigid facility has no area here.
MIN_AREA, MAX_AREA, MIN_ASPECT, MAX_ASPECT, MIN_SIDE, POSES = range(6)
# Columns of `RowPlan.rows`. SIDE is -1 or 1; `slide_passages` works out the last four.
LEG, SIDE, EDGE, LOW, HIGH, DEPTH = range(6)


class RowPlan(NamedTuple):
    shapes: Floats
    poses: Floats
    rows: Floats
    main_rows: int
    # The legs with every sliding passage at its low bound, and what a gene of 1 adds for each.
    lowest: Floats
    slides: Floats


@routine
def slide_passages(plan: RowPlan, genes: Floats, legs: Floats, keep_outs: Floats) -> None:
    """Slide the passages, make them the last keep-outs, and measure the rows beside them."""
    first_gene, first_box = 2 * len(plan.shapes), len(keep_outs) - len(legs)
    for leg in range(len(legs)):
        for column in range(LEVEL, END + 1):
            legs[leg, column] = plan.lowest[leg, column]
            for slider in range(len(plan.slides)):
                legs[leg, column] += genes[first_gene + slider] * plan.slides[slider, leg, column]
        own, box, axis = legs[leg], keep_outs[first_box + leg], int(legs[leg, AXIS])
        forward = 1.0 if own[START] < own[END] else -1.0
        start, end = own[START] - forward * own[PAST_START], own[END] + forward * own[PAST_END]
        box[LEFT + axis], box[RIGHT + axis] = min(start, end), max(start, end)
        box[LEFT + 1 - axis] = own[LEVEL] - own[HALF_WIDTH]
        box[RIGHT + 1 - axis] = own[LEVEL] + own[HALF_WIDTH]
    for index in range(len(plan.rows)):
        row = plan.rows[index]
        own, box = legs[int(row[LEG])], keep_outs[first_box + int(row[LEG])]
        axis = int(own[AXIS])
        row[EDGE] = own[LEVEL] + row[SIDE] * own[HALF_WIDTH]
        row[LOW], row[HIGH] = box[LEFT + axis], box[RIGHT + axis]
        row[DEPTH] = _depth(row, axis, keep_outs, first_box)


@inlined
def _depth(row: Floats, axis: int, keep_outs: Floats, first_passage: int) -> float:
    """To the nearest wall that runs along most of the row, or half way to the next passage."""
    depth = math.inf
    for index in range(len(keep_outs)):
        box = keep_outs[index]
        shared = min(row[HIGH], box[RIGHT + axis]) - max(row[LOW], box[LEFT + axis])
        away = (
            box[LEFT + 1 - axis] - row[EDGE] if row[SIDE] > 0 else row[EDGE] - box[RIGHT + 1 - axis]
        )
        if box[ZONE] == EVERYONE and away > 0 and 2 * shared >= row[HIGH] - row[LOW]:
            depth = min(depth, away / 2 if index >= first_passage else away)
    return depth


@routine
def fill_rows(
    data: ClassicData, plan: RowPlan, legs: Floats, order: Integers, genes: Floats, places: Floats
) -> int:
    """Returns the number of facilities that found no place."""
    shares, rows = genes[len(genes) - plan.main_rows :], plan.rows
    total = 0.0
    for row in range(plan.main_rows):
        total += shares[row] * (rows[row, HIGH] - rows[row, LOW])
    own, filled, missing = -1, 0.0, 0
    for position in range(len(order)):
        while own < plan.main_rows - 1 and filled <= total * (position + 0.5) / len(order):
            own += 1
            filled += shares[own] * (rows[own, HIGH] - rows[own, LOW])
        facility = order[position]
        for step in range(len(rows)):
            row = (own + step) % plan.main_rows if step < plan.main_rows else step
            axis = int(legs[int(rows[row, LEG]), AXIS])
            _shape(data.limits, plan, genes, rows[row], axis, places, facility)
            if _slide_in(data, rows[row], axis, places, facility):
                break
            places[facility, QUARTER] = ABSENT
        missing += places[facility, QUARTER] == ABSENT
    return missing


@routine
def _shape(
    limits: Floats,
    plan: RowPlan,
    genes: Floats,
    row: Floats,
    axis: int,
    places: Floats,
    facility: int,
) -> None:
    """Give a facility its turn and its sides, and put it flush with the passage."""
    shape, across = plan.shapes[facility], 1 - axis
    pose = min(shape[POSES] - 1, genes[len(places) + facility] * shape[POSES])
    put(places, facility, 0.0, 0.0, plan.poses[facility, int(pose)])
    if shape[MAX_AREA]:
        area = shape[MIN_AREA] + genes[facility] * (shape[MAX_AREA] - shape[MIN_AREA])
        most = min(shape[MAX_ASPECT], area / shape[MIN_SIDE] ** 2)
        edge = limits[facility, (RIGHT if row[SIDE] > 0 else LEFT) + across]
        room = min(row[DEPTH] - limits[facility, CLEARANCE], row[SIDE] * (edge - row[EDGE]))
        squarest = math.sqrt(area * shape[MIN_ASPECT])
        depth = min(room, math.sqrt(area * most))
        if depth == math.inf:
            depth = squarest
        elif depth < squarest:
            depth = max(min(depth, area / squarest), math.sqrt(area / most))
        places[facility, HALF_X + across], places[facility, HALF_X + axis] = (
            depth / 2,
            area / depth / 2,
        )
    places[facility, X + across] = row[EDGE] + row[SIDE] * places[facility, HALF_X + across]


@routine
def _slide_in(data: ClassicData, row: Floats, axis: int, places: Floats, facility: int) -> bool:
    """Push a facility along its row until nothing is in its way. Whether it stays in the row."""
    limits, place = data.limits, places[facility]
    half = place[HALF_X + axis]
    if not overhang(limits, places, facility, 1 - axis) <= data.tolerance:
        return False
    last = min(row[HIGH], limits[facility, RIGHT + axis]) - half + data.tolerance
    place[X + axis], before = max(row[LOW], limits[facility, LEFT + axis]) + half, -math.inf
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
