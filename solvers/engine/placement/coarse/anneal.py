"""Simulated annealing of the coarse model, in which facilities may overlap and pay rent."""

import numpy as np

from solvers.compiled import inlined, kernel, lanes, routine
from solvers.compiled.lanes import LANES, Lanes, load, store
from solvers.compiled.random import below, exponential, uniform
from solvers.compiled.records import int64
from solvers.compiled.reference import by_reference
from solvers.engine.placement.coarse.data import (
    AWAY,
    CENTRE_X,
    CENTRE_Y,
    HALF_HEIGHT,
    HALF_WIDTH,
    CoarseChain,
    CoarseData,
    GridCell,
    Spot,
)
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, X, Y

# Numba tests a signed index for being negative, at each access.
index = np.uint64
# In a mean facility's side: how far a nudge goes, and how far from its anchor a facility relocates.
NUDGE_REACH, RELOCATION_REACH = 0.7, 3.0
# The shares of moves that nudge, of anchors of each kind, and of relocations that swap.
NUDGES, NEAR_PARTNER, NEAR_ITSELF, SWAPS = 0.25, 0.4, 0.35, 0.6
# Bounds for a draw. Beyond the second, a facility that crosses a passage keeps its turn, and one
# that goes round a corner turns left or right.
ANY_POSE, SAME_TO_PASSAGE, TURNS_LEFT = 0.2, 0.7, 0.85


@inlined
def _strip(position: float, scale: float, count: int) -> np.uint64:
    return index(int(min(max(position * scale, 0.0), count - 1.0)))


@inlined
def _grid_cell(data: CoarseData, x: float, y: float) -> GridCell:
    row, column = _strip(y, data.grid_scale, data.rows), _strip(x, data.grid_scale, data.columns)
    return data.grid[row * index(data.columns) + column]


@inlined
def _hint_cell(data: CoarseData, x: float, y: float) -> tuple[np.uint64, np.uint64]:
    scale = data.hint_scale
    return _strip(y, scale, data.hints.shape[1]), _strip(x, scale, data.hints.shape[2])


@inlined
def _onto_region(data: CoarseData, region: np.uint64, x: float, y: float) -> tuple[float, float]:
    regions = data.regions
    cos, sin = regions[region, COS], regions[region, SIN]
    dx, dy = x - regions[region, X], y - regions[region, Y]
    along = min(max(dx * cos + dy * sin, 0.0), regions[region, LENGTH])
    across = min(max(dy * cos - dx * sin, 0.0), regions[region, DEPTH])
    x, y = along * cos - across * sin, along * sin + across * cos
    return regions[region, X] + x, regions[region, Y] + y


@inlined
def _onto_site(data: CoarseData, pose: int, x: float, y: float) -> tuple[float, float]:
    """A feasible centre near (x, y), though not always the nearest."""
    region_set = index(data.poses[index(pose)].region_set)
    row, column = _hint_cell(data, x, y)
    x0, y0 = _onto_region(data, index(data.hints[region_set, row, column, 0]), x, y)
    x1, y1 = _onto_region(data, index(data.hints[region_set, row, column, 1]), x, y)
    is_first = (x0 - x) ** 2 + (y0 - y) ** 2 <= (x1 - x) ** 2 + (y1 - y) ** 2
    return x0 if is_first else x1, y0 if is_first else y1


@routine
def _put(
    data: CoarseData, chain: CoarseChain, facility: int, x: float, y: float, pose: int
) -> float:
    """Give a facility a spot, but leave its box. Returns the change in travel and rent."""
    own, spot = data.facilities[index(facility)], chain.spots[index(facility)]
    shape, links = data.poses[index(pose)], 0.0
    for number in range(own.port_count):
        offset, port = index(shape.first_offset + number), index(own.first_port + number)
        cell = _grid_cell(data, x + data.offsets[offset, 0], y + data.offsets[offset, 1])
        chain.old_nodes[port], chain.nodes[port] = chain.nodes[port], cell.node
        links += data.port_weights[port] * cell.link
    cell = _grid_cell(data, x, y)
    district = data.districts[index(cell.node)]
    frontage = 2 * (shape.ex if cell.facing & 1 else shape.ey) + own.clearance
    rent = chain.rents[index(district)] * frontage
    change, width = links + rent - spot.links - spot.rent, index(len(data.districts))
    spot.x, spot.y, spot.pose, spot.facing = x, y, pose, cell.facing
    spot.links, spot.rent, spot.district = links, rent, district
    for number in range(own.trip_count):
        trip = data.trips[index(own.first_trip + number)]
        row = index(trip.table) + width * index(chain.nodes[trip.other_port])
        now = data.distances[row + index(chain.nodes[trip.port])]
        was = data.distances[row + index(chain.old_nodes[trip.port])]
        change += trip.weight * (np.int32(now) - np.int32(was))
    return change


@inlined
def _take_back(data: CoarseData, chain: CoarseChain, facility: int, mover: int) -> None:
    own = data.facilities[index(facility)]
    chain.spots[index(facility)] = chain.before[mover]
    for number in range(own.port_count):
        port = index(own.first_port + number)
        chain.nodes[port] = chain.old_nodes[port]


@inlined
def _areas(data: CoarseData, chain: CoarseChain, facility: int, spot: Spot, first: int) -> Lanes:
    """By which a facility at that spot overlaps sixteen boxes, counting the gaps to keep."""
    boxes, width, shape = chain.boxes, chain.boxes.shape[1], data.poses[index(spot.pose)]
    gaps = load(data.gaps, data.facilities[index(facility)].gaps * width + first)
    x = load(boxes, HALF_WIDTH * width + first) + shape.ex + gaps
    y = load(boxes, HALF_HEIGHT * width + first) + shape.ey + gaps
    x -= abs(load(boxes, CENTRE_X * width + first) - spot.x)
    y -= abs(load(boxes, CENTRE_Y * width + first) - spot.y)
    return max(x, 0.0) * max(y, 0.0)


@routine
def _overlap(data: CoarseData, chain: CoarseChain, facility: int) -> float:
    """At its spot, with the boxes on the floor."""
    total, spot = lanes.broadcast(0.0), chain.spots[index(facility)]
    for block in range(chain.boxes.shape[1] // LANES):
        total += _areas(data, chain, facility, spot, block * LANES)
    return lanes.total(total)


@inlined
def _mutual_overlap(data: CoarseData, facility: int, one: Spot, other: int, two: Spot) -> float:
    first, second = data.poses[index(one.pose)], data.poses[index(two.pose)]
    gap = data.gaps[data.facilities[index(facility)].gaps, index(other)]
    x = first.ex + second.ex + gap - abs(one.x - two.x)
    return max(x, 0.0) * max(first.ey + second.ey + gap - abs(one.y - two.y), 0.0)


@routine
def _share_overlaps(
    data: CoarseData, chain: CoarseChain, facility: int, spot: Spot, sign: float
) -> float:
    """Add those of a facility at that spot to the others' sums, or take them off. Returns all."""
    total = lanes.broadcast(0.0)
    for block in range(chain.boxes.shape[1] // LANES):
        areas = _areas(data, chain, facility, spot, block * LANES)
        store(chain.overlaps, block * LANES, load(chain.overlaps, block * LANES) + areas * sign)
        total += areas
    return lanes.total(total)


@routine
def _set_down(data: CoarseData, chain: CoarseChain, facility: int) -> None:
    """Put the box of a lifted facility at its spot."""
    spot, boxes = chain.spots[facility], chain.boxes
    chain.overlaps[facility] = _share_overlaps(data, chain, facility, spot, 1.0)
    boxes[CENTRE_X, facility], boxes[CENTRE_Y, facility] = spot.x, spot.y
    boxes[HALF_WIDTH, facility] = data.poses[spot.pose].ex
    boxes[HALF_HEIGHT, facility] = data.poses[spot.pose].ey
    if data.facilities[facility].is_movable:
        chain.occupants[_hint_cell(data, spot.x, spot.y)] = facility


@routine
def _try_place(
    data: CoarseData, chain: CoarseChain, facility: int, x: float, y: float, pose: int
) -> None:
    annealing, was = chain.annealing[0], chain.before[0]
    chain.before[0] = chain.spots[index(facility)]
    chain.boxes[CENTRE_X, index(facility)] = AWAY
    threshold = annealing.temperature * exponential(chain.rng)
    change = _put(data, chain, facility, x, y, pose)
    change -= annealing.penalty_weight * chain.overlaps[index(facility)]
    if change < threshold:
        change += annealing.penalty_weight * _overlap(data, chain, facility)
        if change < threshold:
            _share_overlaps(data, chain, facility, was, -1.0)
            _set_down(data, chain, facility)
            return
    _take_back(data, chain, facility, 0)
    chain.boxes[CENTRE_X, index(facility)] = was.x


@inlined
def _pose_for(data: CoarseData, chain: CoarseChain, facility: int, facing: int) -> int:
    """Mostly one that is turned to a passage in that direction as it is to its own now."""
    own, spot, draw = (
        data.facilities[index(facility)],
        chain.spots[index(facility)],
        uniform(chain.rng),
    )
    pose = own.first_pose + below(chain.rng, own.pose_count) if draw < ANY_POSE else spot.pose
    quarters = (facing - spot.facing) & (3 if draw < SAME_TO_PASSAGE else 1)
    quarters = quarters + 2 * (quarters & 1) * (draw > TURNS_LEFT)
    return data.turned[index(pose), index(quarters)]


@inlined
def _put_instead(data: CoarseData, chain: CoarseChain, facility: int, target: Spot) -> float:
    pose = _pose_for(data, chain, facility, target.facing)
    mine, theirs = data.poses[index(pose)], data.poses[index(target.pose)]
    # Either end of the place may be the one that is kept.
    shift = 2 * uniform(chain.rng) - 1
    x, y = target.x + shift * (theirs.ex - mine.ex), target.y + shift * (theirs.ey - mine.ey)
    x, y = _onto_site(data, pose, x, y)
    return _put(data, chain, facility, x, y, pose)


@routine
def _try_swap(data: CoarseData, chain: CoarseChain, one: int, other: int) -> None:
    annealing, first, second = chain.annealing[0], chain.before[0], chain.before[1]
    chain.before[0], chain.before[1] = chain.spots[index(one)], chain.spots[index(other)]
    chain.boxes[CENTRE_X, index(one)] = chain.boxes[CENTRE_X, index(other)] = AWAY
    threshold = annealing.temperature * exponential(chain.rng)
    change = _put_instead(data, chain, one, second) + _put_instead(data, chain, other, first)
    areas = _mutual_overlap(data, one, first, other, second)
    areas -= chain.overlaps[index(one)] + chain.overlaps[index(other)]
    if change + annealing.penalty_weight * areas < threshold:
        areas += _overlap(data, chain, one) + _overlap(data, chain, other)
        areas += _mutual_overlap(data, one, chain.spots[one], other, chain.spots[other])
        if change + annealing.penalty_weight * areas < threshold:
            _share_overlaps(data, chain, one, first, -1.0)
            _share_overlaps(data, chain, other, second, -1.0)
            _set_down(data, chain, one)
            _set_down(data, chain, other)
            return
    _take_back(data, chain, one, 0)
    _take_back(data, chain, other, 1)
    chain.boxes[CENTRE_X, index(one)], chain.boxes[CENTRE_X, index(other)] = first.x, second.x


@inlined
def _scatter(chain: CoarseChain, reach: float) -> float:
    draw = 2 * uniform(chain.rng) - 1
    return reach * draw * abs(draw)


@inlined
def _nudge(data: CoarseData, chain: CoarseChain, facility: int) -> None:
    spot, reach = chain.spots[index(facility)], NUDGE_REACH * data.side
    x, y = spot.x + _scatter(chain, reach), spot.y + _scatter(chain, reach)
    x, y = _onto_site(data, spot.pose, x, y)
    _try_place(data, chain, facility, x, y, spot.pose)


@inlined
def _anchor(data: CoarseData, chain: CoarseChain, facility: int) -> int:
    """The facility near which this one is to go: a flow partner, itself, or any."""
    own, draw = data.facilities[index(facility)], uniform(chain.rng)
    if draw < NEAR_PARTNER and own.trip_count:
        trip = own.first_trip + int(uniform(chain.rng) ** 2 * own.trip_count)
        return int64(data.trips[index(trip)].other)
    is_itself = draw < NEAR_PARTNER + NEAR_ITSELF
    return facility if is_itself else below(chain.rng, len(chain.spots))


@inlined
def _relocate(data: CoarseData, chain: CoarseChain, facility: int) -> None:
    """Go somewhere else, and perhaps change places with what stands there."""
    anchor, reach = chain.spots[index(_anchor(data, chain, facility))], RELOCATION_REACH * data.side
    x, y = anchor.x + _scatter(chain, reach), anchor.y + _scatter(chain, reach)
    other = int64(chain.occupants[_hint_cell(data, x, y)])
    if other != facility and uniform(chain.rng) < SWAPS:
        _try_swap(data, chain, facility, other)
    else:
        pose = _pose_for(data, chain, facility, _grid_cell(data, x, y).facing)
        x, y = _onto_site(data, pose, x, y)
        _try_place(data, chain, facility, x, y, pose)


@routine
def _load(data: CoarseData, chain: CoarseChain) -> None:
    """Work out all that follows from the places in `spots`."""
    for column in range(chain.boxes.shape[1]):
        chain.boxes[CENTRE_X, column] = AWAY
    for facility in range(len(chain.spots)):
        spot = chain.spots[facility]
        _put(data, chain, facility, spot.x, spot.y, spot.pose)
        _set_down(data, chain, facility)


@routine
def _add_up(data: CoarseData, chain: CoarseChain) -> None:
    """Each trip and each overlap is listed twice."""
    annealing, travel, charges = chain.annealing[0], 0.0, 0.0
    for facility in range(len(chain.spots)):
        travel += chain.spots[facility].links
        charges += chain.spots[facility].rent
        charges += annealing.penalty_weight * chain.overlaps[facility] / 2
    for trip in data.trips:
        row = index(trip.table) + index(len(data.districts)) * index(chain.nodes[trip.other_port])
        travel += trip.weight * data.distances[row + index(chain.nodes[trip.port])] / 2
    annealing.travel, annealing.energy = travel, travel + charges


@routine
def _anneal(data: CoarseData, chain: CoarseChain, moves: int) -> None:
    _load(data, chain)
    for _ in range(moves):
        facility = data.movable[index(below(chain.rng, len(data.movable)))]
        district = chain.spots[index(facility)].district
        chain.crowding[index(district)] += chain.overlaps[index(facility)]
        if uniform(chain.rng) < NUDGES:
            _nudge(data, chain, facility)
        else:
            _relocate(data, chain, facility)
    _add_up(data, chain)


@kernel
def anneal(data: CoarseData, chain: CoarseChain, moves: int) -> None:
    """From the centres and poses in `spots`."""
    _anneal(by_reference(data), by_reference(chain), moves)
