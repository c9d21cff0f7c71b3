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

from solvers.classic.common.tables import (
    ABSENT,
    CENTRES,
    CLEARANCE,
    EVERYONE,
    HALF_X,
    LEFT,
    QUARTER,
    RIGHT,
    ZONE,
    Floats,
    Integers,
    Tables,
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

# Columns of `Plan.shapes`. A rigid facility has no area here.
MIN_AREA, MAX_AREA, MIN_ASPECT, MAX_ASPECT, MIN_SIDE, POSES = range(6)
# Columns of `Plan.rows`. SIDE is -1 or 1; `pave` works out the last four.
LEG, SIDE, KERB, LOW, HIGH, DEPTH = range(6)


class Plan(NamedTuple):
    shapes: Floats
    poses: Floats
    rows: Floats
    main_rows: int
    # The legs with every sliding passage at its low bound, and what a gene of 1 adds for each.
    lowest: Floats
    slides: Floats


@routine
def pave(plan: Plan, genes: Floats, legs: Floats, keep_outs: Floats) -> None:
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
        row[KERB] = own[LEVEL] + row[SIDE] * own[HALF_WIDTH]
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
            box[LEFT + 1 - axis] - row[KERB] if row[SIDE] > 0 else row[KERB] - box[RIGHT + 1 - axis]
        )
        if box[ZONE] == EVERYONE and away > 0 and 2 * shared >= row[HIGH] - row[LOW]:
            depth = min(depth, away / 2 if index >= first_passage else away)
    return depth


@routine
def fill_rows(
    tables: Tables, plan: Plan, legs: Floats, order: Integers, genes: Floats, spots: Floats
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
        unit = order[position]
        for step in range(len(rows)):
            row = (own + step) % plan.main_rows if step < plan.main_rows else step
            axis = int(legs[int(rows[row, LEG]), AXIS])
            _shape(tables.limits, plan, genes, rows[row], axis, spots, unit)
            if _slide_in(tables, rows[row], axis, spots, unit):
                break
            spots[unit, QUARTER] = ABSENT
        missing += spots[unit, QUARTER] == ABSENT
    return missing


@routine
def _shape(
    limits: Floats, plan: Plan, genes: Floats, row: Floats, axis: int, spots: Floats, unit: int
) -> None:
    """Give a facility its turn and its sides, and put it flush with the passage."""
    shape, across = plan.shapes[unit], 1 - axis
    pose = min(shape[POSES] - 1, genes[len(spots) + unit] * shape[POSES])
    put(spots, unit, 0.0, 0.0, plan.poses[unit, int(pose)])
    if shape[MAX_AREA]:
        area = shape[MIN_AREA] + genes[unit] * (shape[MAX_AREA] - shape[MIN_AREA])
        most = min(shape[MAX_ASPECT], area / shape[MIN_SIDE] ** 2)
        edge = limits[unit, (RIGHT if row[SIDE] > 0 else LEFT) + across]
        room = min(row[DEPTH] - limits[unit, CLEARANCE], row[SIDE] * (edge - row[KERB]))
        squarest = math.sqrt(area * shape[MIN_ASPECT])
        depth = min(room, math.sqrt(area * most))
        if depth == math.inf:
            depth = squarest
        elif depth < squarest:
            depth = max(min(depth, area / squarest), math.sqrt(area / most))
        spots[unit, HALF_X + across], spots[unit, HALF_X + axis] = depth / 2, area / depth / 2
    spots[unit, X + across] = row[KERB] + row[SIDE] * spots[unit, HALF_X + across]


@routine
def _slide_in(tables: Tables, row: Floats, axis: int, spots: Floats, unit: int) -> bool:
    """Push a facility along its row until nothing is in its way. Whether it stays in the row."""
    limits, spot = tables.limits, spots[unit]
    half = spot[HALF_X + axis]
    if not overhang(limits, spots, unit, 1 - axis) <= tables.hair:
        return False
    last = min(row[HIGH], limits[unit, RIGHT + axis]) - half + tables.hair
    spot[X + axis], before = max(row[LOW], limits[unit, LEFT + axis]) + half, -math.inf
    while before < spot[X + axis] <= last:
        before = spot[X + axis]
        for index in range(len(tables.keep_outs)):
            box = tables.keep_outs[index]
            if meets(tables, spots, unit, box):
                spot[X + axis] = box[RIGHT + axis] + box[CLEARANCE] * limits[unit, CLEARANCE] + half
        for other in range(len(spots)):
            if clashes(tables, spots, unit, other):
                spot[X + axis] = _past(
                    tables.gaps[unit, other], spot, spots[other], axis, tables.hair
                )
    return spot[X + axis] <= last


@inlined
def _past(gaps: Floats, spot: Floats, other: Floats, axis: int, hair: float) -> float:
    """The first centre along `axis` beyond a facility that is too close."""
    across = 1 - axis
    aside = abs(spot[X + across] - other[X + across])
    ahead = math.sqrt(max(0.0, gaps[CENTRES] ** 2 - aside**2))
    if aside + hair < spot[HALF_X + across] + other[HALF_X + across] + gaps[across]:
        ahead = max(ahead, spot[HALF_X + axis] + other[HALF_X + axis] + gaps[axis])
    return other[X + axis] + ahead
