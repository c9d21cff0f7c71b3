"""Writing the draft of a move slot by slot, and costing it."""

import numpy as np

from solvers.compiled import inlined, lanes, routine
from solvers.compiled.lanes import LANES, Lanes, load
from solvers.engine.rows.data import ALONG_AISLE, RECTILINEAR, RowsChain, RowsData

ANYWHERE = -np.inf


@inlined
def begin(chain: RowsChain, row: int, slot: int) -> None:
    """Keep the row before that slot, and go on from where the facility in it begins."""
    chain.draft[row, slot - 1] = chain.rows[row, slot - 1]
    chain.draft_counts[row], chain.changed[row] = slot - 1, slot


@inlined
def start_of(data: RowsData, chain: RowsChain, row: int, slot: int) -> float:
    """Where the body in a slot begins. Past a row's last slot, that is where the row ends."""
    if slot <= chain.counts[row]:
        return 2 * chain.rows[row, slot].x - chain.rows[row, slot].end
    if slot > 1:
        return chain.rows[row, slot - 1].end
    return chain.rows[1 - row, (chain.counts[1 - row] + 1) // 2].x


@inlined
def append(data: RowsData, chain: RowsChain, row: int, pose: int, start: float, gap: float) -> None:
    """Add a facility to the draft: not before `start`, with that gap, and where it may stand."""
    count, own = chain.draft_counts[np.uint64(row)], data.poses[np.uint64(pose)]
    last = chain.draft[np.uint64(row), np.uint64(count)]
    slot = chain.draft[np.uint64(row), np.uint64(count + 1)]
    facing = chain.annealing[0].facing
    flush = last.end + max(last.clearance, own.clearance)
    x = max(start, flush + gap) + own.half_length
    view, stretch = np.uint64(facing < 0), np.uint64(own.first_stretch)
    while stretch < own.last_stretch and x > data.stretches[view, stretch, 1] + data.slack:
        stretch += np.uint64(1)
    x = max(x, data.stretches[view, stretch, 0])
    slot.x, slot.end, slot.gap = x, x + own.half_length, x - own.half_length - flush
    slot.pose, slot.clearance, slot.cost = pose, own.clearance, last.cost + own.cost
    slot.overrun = last.overrun + max(0.0, x - data.stretches[view, stretch, 1] - data.slack)
    chain.draft_counts[np.uint64(row)] = count + 1
    for port in range(data.ports.shape[1]):
        point = np.uint64(port * data.stride + own.facility)
        chain.draft_points[0, point] = facing * x + data.ports[np.uint64(pose), port, 0]
        chain.draft_points[1, point] = data.ports[np.uint64(pose), port, 1]


@inlined
def in_row(data: RowsData, pose: int, row: int) -> int:
    """The likest pose in that row, or -1."""
    own = data.poses[np.uint64(pose)]
    return own.in_row_1 if row else own.in_row_0


@routine
def put(data: RowsData, chain: RowsChain, row: int, pose: int, start: float) -> None:
    """Add a facility to a row. One that cannot stand in it spoils the draft."""
    there = in_row(data, pose, row)
    append(data, chain, row, pose if there < 0 else there, start, 0.0)
    if there < 0:
        chain.draft[row, chain.draft_counts[row]].cost = np.inf


@routine
def carry(
    data: RowsData, chain: RowsChain, row: int, source: int, first: int, stop: int, start: float
) -> None:
    """Add the facilities of a range of slots, the first one at `start`.

    The others keep their small gaps. One behind a wide gap stays where it is, unless it is pushed.
    """
    if first < stop:
        put(data, chain, row, chain.rows[source, first].pose, start)
    for index in range(first + 1, stop):
        slot = chain.rows[np.uint64(source), np.uint64(index)]
        if source != row:
            put(data, chain, row, slot.pose, ANYWHERE)
        elif slot.gap < data.mean_length:
            append(data, chain, row, slot.pose, ANYWHERE, slot.gap)
        else:
            append(data, chain, row, slot.pose, 2 * slot.x - slot.end, 0.0)


@routine
def carry_rest(data: RowsData, chain: RowsChain, row: int, source: int, first: int) -> None:
    """Add all from a slot on. They close up, unless a wide gap parts them from what went before."""
    start = ANYWHERE
    if chain.rows[source, first].gap >= data.mean_length or not chain.draft_counts[row]:
        start = start_of(data, chain, source, first)
    carry(data, chain, row, source, first, chain.counts[source] + 1, start)


@inlined
def _lengths(data: RowsData, chain: RowsChain, block: int, metric: int) -> Lanes:
    point, others = np.uint64(data.blocks[block, 0]), data.blocks[block, 1]
    along = load(chain.draft_points, others) - chain.draft_points[0, point]
    if metric == ALONG_AISLE:
        return abs(along)
    across = load(chain.draft_points, chain.points.shape[1] + others) - chain.draft_points[1, point]
    if metric == RECTILINEAR:
        return abs(along) + abs(across)
    return lanes.sqrt(along * along + across * across)


@inlined
def _travel(data: RowsData, chain: RowsChain, metric: int) -> float:
    """Two sums, so that one addition need not wait for the other. The blocks come in pairs."""
    even = odd = lanes.broadcast(0.0)
    for pair in range(len(data.blocks) // 2):
        block = 2 * pair
        even += load(data.weights, block * LANES) * _lengths(data, chain, block, metric)
        odd += load(data.weights, (block + 1) * LANES) * _lengths(data, chain, block + 1, metric)
    return lanes.total(even + odd)


@routine
def draft_totals(data: RowsData, chain: RowsChain) -> tuple[float, float]:
    """The cost and the overrun."""
    one, other = chain.draft[0, chain.draft_counts[0]], chain.draft[1, chain.draft_counts[1]]
    if data.metric == ALONG_AISLE:
        travel = _travel(data, chain, ALONG_AISLE)
    else:
        travel = _travel(data, chain, data.metric)
    return travel + one.cost + other.cost, one.overrun + other.overrun


@routine
def keep_draft(chain: RowsChain, cost: float, overrun: float) -> None:
    for row in range(2):
        chain.counts[row] = chain.draft_counts[row]
        for slot in range(chain.changed[row], chain.counts[row] + 1):
            chain.rows[row, slot] = chain.draft[row, slot]
    lanes.copy(chain.draft_points, chain.points)
    chain.annealing[0].cost, chain.annealing[0].overrun = cost, overrun
