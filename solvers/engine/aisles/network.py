"""From the aisles to their junctions, their rows, and the distances between junctions."""

import numpy as np

from solvers.compiled import routine
from solvers.compiled.records import int64
from solvers.engine.aisles.collisions import aisle_box, box_depth, box_in_hazards
from solvers.engine.aisles.data import NO_VEHICLE, Aisle
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data


@routine
def _meeting_point(a: Aisle, b: Aisle, slack: float) -> tuple[bool, float, float]:
    """Whether two centre lines meet, and how far along each."""
    x, y, turn = b.x - a.x, b.y - a.y, a.dx * b.dy - a.dy * b.dx
    if abs(turn) > 1e-7:
        own, theirs = (x * b.dy - y * b.dx) / turn, (x * a.dy - y * a.dx) / turn
    else:
        start, sign = x * a.dx + y * a.dy, a.dx * b.dx + a.dy * b.dy
        own = max(a.low, start + min(sign * b.low, sign * b.high))
        theirs = sign * (own - start)
        if abs(x * a.dy - y * a.dx) > slack:
            return False, own, theirs
    meets = a.low - slack <= own <= a.high + slack and b.low - slack <= theirs <= b.high + slack
    return meets, own, theirs


@routine
def _add_junction(state: State, number: int, along: float, other: int, theirs: float) -> None:
    """Insert it in order, with the gaps that the other aisle leaves in this one's rows."""
    aisle, crossing, junctions = state.aisles[number], state.aisles[other], state.junctions[number]
    at = aisle.junctions
    while at and junctions[at - 1].along > along:
        junctions[at] = junctions[at - 1]
        at -= 1
    aisle.junctions += 1
    turn = aisle.dx * crossing.dy - aisle.dy * crossing.dx
    ahead, behind = turn * (crossing.high - theirs), turn * (crossing.low - theirs)
    beyond = aisle.half_width - crossing.half_width + 1e-6 * aisle.half_width
    junction = junctions[at]
    junction.along, junction.node = along, state.annealing[0].nodes
    junction.left_gap = crossing.half_width if max(ahead, behind) > max(beyond, 0.0) else 0.0
    junction.right_gap = crossing.half_width if -min(ahead, behind) > max(beyond, 0.0) else 0.0


@routine
def _root(state: State, aisle: int) -> int:
    while state.networks[aisle] != aisle:
        aisle = state.networks[aisle]
    return aisle


@routine
def _join(data: Data, state: State, one: int, other: int) -> bool:
    """Note any junction of two aisles. False if `other` is drawn, and grazes or doubles `one`."""
    a, b, annealing = state.aisles[one], state.aisles[other], state.annealing[0]
    meets, own, theirs = _meeting_point(a, b, 3 * data.constants.slack)
    if other >= data.constants.given_aisles and a.dx * a.dy == 0:
        overlap = box_depth(aisle_box(a), aisle_box(b))
        is_parallel = a.dx * b.dy == a.dy * b.dx
        continues = meets and one < data.constants.given_aisles and is_parallel
        if overlap > data.constants.slack and (is_parallel or not meets) and not continues:
            return False
    if meets:
        if annealing.nodes == state.tables.shape[1]:
            return False
        _add_junction(state, one, own, other, theirs)
        _add_junction(state, other, theirs, one, own)
        annealing.nodes += 1
        first, second = _root(state, one), _root(state, other)
        if first != second and a.tables and b.tables:
            state.networks[first] = second
            annealing.networks -= 1
    return True


@routine
def _lay_rows(data: Data, state: State, number: int) -> None:
    aisle = state.aisles[number]
    if number >= data.constants.given_aisles:
        aisle.edge_low, aisle.edge_high = (
            aisle.low - aisle.half_width,
            aisle.high + aisle.half_width,
        )
    start = aisle.x * aisle.dx + aisle.y * aisle.dy
    for side in range(2):
        row, sign = state.rows[2 * number + side], 1.0 - 2.0 * side
        row.nx, row.ny, row.kind = -sign * aisle.dy, sign * aisle.dx, aisle.kind
        row.edge = aisle.x * row.nx + aisle.y * row.ny + aisle.half_width
        ends = sign * (start + aisle.edge_low), sign * (start + aisle.edge_high)
        row.low, row.high = min(ends[0], ends[1]), max(ends[0], ends[1])
        row.direction = aisle.right_direction if side else aisle.left_direction


@routine
def find_junctions(data: Data, state: State) -> bool:
    """Returns whether the drawn aisles are clear of hazards and meet each other properly."""
    annealing, is_proper = state.annealing[0], True
    annealing.nodes, annealing.networks = 0, annealing.aisles
    for number in range(annealing.aisles):
        state.aisles[number].junctions, state.networks[number] = 0, number
        _lay_rows(data, state, number)
        for other in range(number):
            is_proper &= _join(data, state, other, number)
        if number >= data.constants.given_aisles:
            box = aisle_box(state.aisles[number])
            is_proper &= box_in_hazards(data, state, box, int64(NO_VEHICLE)) == 0
    return is_proper


@routine
def _enter_edges(data: Data, state: State, table: int) -> None:
    distances = state.tables[table]
    for number in range(state.annealing[0].aisles):
        aisle = state.aisles[number]
        for index in range(1, aisle.junctions if aisle.tables >> table & 1 else 0):
            tail, head = state.junctions[number, index - 1], state.junctions[number, index]
            length = head.along - tail.along
            distances[tail.node, head.node] = length
            if not (aisle.one_way and data.obeys_one_way[table]) or length < data.constants.slack:
                distances[head.node, tail.node] = length


@routine
def fill_tables(data: Data, state: State) -> None:
    """The distances between all junctions, by the Floyd–Warshall algorithm."""
    nodes, never = np.uint64(state.annealing[0].nodes), np.float32(data.constants.no_route)
    for table in range(len(state.tables)):
        distances = state.tables[table]
        for one in range(nodes):
            for other in range(nodes):
                distances[one, other] = never
            distances[one, one] = 0.0
        _enter_edges(data, state, table)
        for via in range(nodes):
            onwards = distances[via]
            for one in range(nodes):
                own, first = distances[one], distances[one, via]
                if first < never and one != via:
                    for other in range(nodes):
                        own[other] = min(own[other], first + onwards[other])
