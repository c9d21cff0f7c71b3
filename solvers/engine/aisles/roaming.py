"""Exact routes round the facilities, for travellers that keep to no aisle.

Each trip remembers its path, and a move re-routes only those that it touches. A route is found by
A* on a visibility graph that is built as it is needed: a node aims at the goal, and whatever blocks
a ray adds its two tangent corners as further aims.
"""

import math

import numpy as np

from solvers.compiled import inlined, routine
from solvers.compiled.records import int64
from solvers.engine.aisles.data import MAX_BENDS, Blocker, ItemPlace, RoamingTrip
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data

# The first nodes are the closed ones, each with a bit in `Blocker.tried`. The rest are open.
MAX_CLOSED = 63
# What a trip without a route counts as, in sides of a facility.
BLOCKED_SIDES = 40.0


@routine
def move_blockers(data: Data, state: State, item: int, place: ItemPlace) -> None:
    own = data.items[item]
    for fleet in range(len(state.blockers)):
        first, count = data.grown[place.pose, fleet, 0], data.grown[place.pose, fleet, 1]
        for index in range(own.blocker_count):
            blocker = state.blockers[fleet, own.first_blocker + index]
            blocker.part, blocker.item = first + min(index, count - 1), item
            part, blocker.x, blocker.y = data.parts[blocker.part], place.x, place.y
            blocker.x0, blocker.x1 = part.x0 + place.x, part.x1 + place.x
            blocker.y0, blocker.y1 = part.y0 + place.y, part.y1 + place.y


@routine
def _entry(data: Data, blocker: Blocker, x: float, y: float, dx: float, dy: float) -> float:
    """The share of a segment at which it enters a blocker, or infinity (Cyrus–Beck clipping)."""
    quad, enters, leaves = data.quads[blocker.part], 0.0, 1.0
    for side in range(4):
        outside = quad[side, 2] * (x - blocker.x) + quad[side, 3] * (y - blocker.y) - quad[side, 4]
        rate = quad[side, 2] * dx + quad[side, 3] * dy
        if outside > 0 and outside + rate > 0:
            return math.inf
        if outside > 0:
            enters = max(enters, -outside / rate)
        elif outside + rate > 0:
            leaves = min(leaves, -outside / rate)
    return enters if enters <= leaves else math.inf


@routine
def _first_hit(
    data: Data, state: State, fleet: int, x: float, y: float, to_x: float, to_y: float
) -> int:
    x0, y0, x1, y1 = min(x, to_x), min(y, to_y), max(x, to_x), max(y, to_y)
    blockers, hit, least = state.blockers[fleet], -1, math.inf
    for number in range(len(blockers)):
        blocker = blockers[np.uint64(number)]
        if (blocker.x0 <= x1) & (blocker.x1 >= x0) & (blocker.y0 <= y1) & (blocker.y1 >= y0):
            share = _entry(data, blocker, x, y, to_x - x, to_y - y)
            if share < least:
                hit, least = number, share
    return hit


@inlined
def _is_tangent(data: Data, blocker: Blocker, corner: int, x: float, y: float) -> bool:
    """Whether the ray from (x, y) to a corner has the whole blocker on one side."""
    quad, x, y = data.quads[blocker.part], x - blocker.x, y - blocker.y
    dx, dy, before, after = (
        quad[corner, 0] - x,
        quad[corner, 1] - y,
        (corner + 3) & 3,
        (corner + 1) & 3,
    )
    one = dx * (quad[before, 1] - y) - dy * (quad[before, 0] - x)
    other = dx * (quad[after, 1] - y) - dy * (quad[after, 0] - x)
    noise = data.constants.slack * (abs(dx) + abs(dy))
    return min(one, other) >= -noise or max(one, other) <= noise


@routine
def _open(
    state: State,
    end: int,
    parent: int,
    corner: int,
    x: float,
    y: float,
    goal: tuple[float, float, float],
) -> int:
    """Add a node after the open ones, unless it is beyond the goal's bound. Returns their end."""
    before = state.search_nodes[parent]
    length = before.length + math.sqrt((x - before.x) ** 2 + (y - before.y) ** 2)
    estimate = length + math.sqrt((goal[0] - x) ** 2 + (goal[1] - y) ** 2)
    if estimate > goal[2] or end == len(state.search_nodes):
        return end
    node = state.search_nodes[end]
    node.x, node.y, node.length, node.estimate = x, y, length, estimate
    node.corner, node.parent = corner, parent
    return end + 1


@routine
def _last_taut(state: State, fleet: int, number: int, x: float, y: float) -> int:
    """The last node up to this one at which a way on to (x, y) would bend round its blocker."""
    node = state.search_nodes[number]
    while node.parent >= 0:
        before, blocker = state.search_nodes[node.parent], state.blockers[fleet, node.corner >> 2]
        dx, dy = node.x - before.x, node.y - before.y
        to_x, to_y = (blocker.x0 + blocker.x1) / 2 - node.x, (blocker.y0 + blocker.y1) / 2 - node.y
        if (dx * (y - node.y) - dy * (x - node.x)) * (dx * to_y - dy * to_x) >= 0:
            break
        number, node = node.parent, before
    return number


@routine
def _go_round(
    data: Data,
    state: State,
    fleet: int,
    hit: int,
    parent: int,
    end: int,
    goal: tuple[float, float, float],
) -> int:
    """Open a blocker's tangent corners, once for each parent, and by any short cut before it."""
    blocker, before = state.blockers[fleet, hit], state.search_nodes[parent]
    if blocker.search != state.annealing[0].searches:
        blocker.search, blocker.tried, blocker.closed = state.annealing[0].searches, 0, 0
    if not blocker.tried >> parent & 1:
        blocker.tried |= 1 << parent
        for corner in range(4):
            if not blocker.closed >> corner & 1 and _is_tangent(
                data, blocker, corner, before.x, before.y
            ):
                x = blocker.x + data.quads[blocker.part, corner, 0]
                y = blocker.y + data.quads[blocker.part, corner, 1]
                end = _open(state, end, parent, 4 * hit + corner, x, y, goal)
                earlier = _last_taut(state, fleet, parent, x, y)
                if earlier != parent:
                    end = _open(state, end, earlier, 4 * hit + corner, x, y, goal)
    return end


@routine
def _take_best(state: State, into: int, end: int) -> None:
    """Move the open node with the least estimate to `into`, and the last one into its place."""
    nodes, best = state.search_nodes, MAX_CLOSED
    for index in range(MAX_CLOSED + 1, end):
        if nodes[index].estimate < nodes[best].estimate:
            best = index
    nodes[into] = nodes[best]
    nodes[best] = nodes[end - 1]


@routine
def _search(
    data: Data, state: State, fleet: int, x: float, y: float, goal: tuple[float, float, float]
) -> int:
    """The node at the end of the shortest way to (x, y, greatest length), or -1."""
    nodes, closed = state.search_nodes, int64(1)
    state.annealing[0].searches += 1
    nodes[0].x, nodes[0].y, nodes[0].length, nodes[0].corner, nodes[0].parent = x, y, 0.0, -1, -1
    end = _open(state, int64(MAX_CLOSED), int64(0), int64(-1), goal[0], goal[1], goal)
    while end > MAX_CLOSED and closed < MAX_CLOSED:
        _take_best(state, closed, end)
        node, end = nodes[closed], end - 1
        blocker, bit = state.blockers[fleet, max(node.corner, 0) >> 2], 1 << (node.corner & 3)
        if node.corner >= 0 and blocker.closed & bit:
            continue
        hit = _first_hit(
            data, state, fleet, nodes[node.parent].x, nodes[node.parent].y, node.x, node.y
        )
        if hit >= 0:
            end = _go_round(data, state, fleet, hit, node.parent, end, goal)
        elif node.corner < 0:
            return closed
        else:
            blocker.closed |= bit
            end = _open(state, end, closed, int64(-1), goal[0], goal[1], goal)
            closed += 1
    return -1


@routine
def _note_path(state: State, fleet: int, number: int, last: int) -> None:
    path, points = state.paths[number], state.bends[number]
    path.points, path.items = 0, 0
    path.x0, path.y0, path.x1, path.y1 = math.inf, math.inf, -math.inf, -math.inf
    while last >= 0 and path.points < MAX_BENDS:
        node = state.search_nodes[last]
        points[path.points, 0], points[path.points, 1] = node.x, node.y
        path.x0, path.y0 = min(path.x0, node.x), min(path.y0, node.y)
        path.x1, path.y1 = max(path.x1, node.x), max(path.y1, node.y)
        if node.corner >= 0 and state.blockers[fleet, node.corner >> 2].item >= 0:
            path.items |= 1 << (state.blockers[fleet, node.corner >> 2].item & 63)
        path.points, last = path.points + 1, node.parent


@routine
def _stands(data: Data, state: State, access: int) -> tuple[int, int, float, float]:
    """The range of an access's stands, and where its item is."""
    item = data.owners[access]
    place = state.places[state.slots[item]]
    port = data.ports[data.poses[place.pose].first_port + access - data.items[item].first_access]
    return port.first_stand, port.first_stand + port.stand_count, place.x, place.y


@routine
def _between_ports(
    data: Data, state: State, fleet: int, number: int, start: int, end: int, bound: float
) -> float:
    """The shortest way from any stand to any, if it is below `bound`. It is noted as the path."""
    first, last, x, y = _stands(data, state, start)
    first_goal, last_goal, goal_x, goal_y = _stands(data, state, end)
    for goal in range(first_goal, last_goal):
        b = data.stands[goal]
        to_x, to_y = goal_x + b.x, goal_y + b.y
        for stand in range(first, last):
            a = data.stands[stand]
            longest = bound - a.leg - b.leg
            if longest < math.sqrt((x + a.x - to_x) ** 2 + (y + a.y - to_y) ** 2):
                continue
            if _first_hit(data, state, fleet, to_x, to_y, to_x, to_y) >= 0:
                break
            node = _search(data, state, fleet, x + a.x, y + a.y, (to_x, to_y, longest))
            if node >= 0:
                bound = a.leg + state.search_nodes[node].length + b.leg
                _note_path(state, fleet, number, node)
    return bound


@routine
def route(data: Data, state: State, number: int, lower_bound: float, budget: float) -> float:
    """Find a trip's path on trial. Returns its detour; any figure above `budget` if it is that."""
    trip, at = data.roaming[number], len(data.roaming) + number
    path, free = state.paths[at], trip.limit + lower_bound / trip.weight
    blocked = free + BLOCKED_SIDES * data.constants.side
    length = bound = min(blocked, free + max(budget, 0.0) / trip.weight + data.constants.slack)
    for start in range(trip.first_out, trip.first_out + trip.outs):
        for end in range(trip.first_in, trip.first_in + trip.ins):
            length = _between_ports(data, state, trip.fleet, at, start, end, length)
    if length == bound:
        path.points, path.items = 0, -1
    path.items |= 1 << (data.owners[trip.first_out] & 63) | 1 << (data.owners[trip.first_in] & 63)
    path.is_faulty = length == bound or 0 < trip.limit < length
    path.detour = trip.weight * max(0.0, length - free)
    return path.detour


@routine
def keep_path(data: Data, state: State, number: int) -> None:
    at, annealing = len(data.roaming) + number, state.annealing[0]
    annealing.cost += state.paths[at].detour - state.paths[number].detour
    annealing.faults += 2 * (state.paths[at].is_faulty - state.paths[number].is_faulty)
    state.paths[number] = state.paths[at]
    for point in range(state.paths[at].points):
        for axis in range(2):
            state.bends[number, point, axis] = state.bends[at, point, axis]


@routine
def _crosses(data: Data, state: State, number: int, item: int) -> bool:
    path, points, own = state.paths[number], state.bends[number], data.items[item]
    for index in range(own.first_blocker, own.first_blocker + own.blocker_count):
        blocker = state.blockers[data.roaming[number].fleet, index]
        if (
            blocker.x0 > path.x1
            or blocker.x1 < path.x0
            or blocker.y0 > path.y1
            or blocker.y1 < path.y0
        ):
            continue
        for point in range(1, path.points):
            x, y = points[point - 1, 0], points[point - 1, 1]
            if _entry(data, blocker, x, y, points[point, 0] - x, points[point, 1] - y) <= 1:
                return True
    return False


@inlined
def term_of(state: State, trip: RoamingTrip, half: int) -> float:
    return state.trip_costs[half, trip.trip] if trip.trip >= 0 else 0.0


@routine
def detours_at_stake(data: Data, state: State) -> float:
    """The most that a move could save: the detours of the paths that end or bend at a mover."""
    movers, total = 0, 0.0
    for index in range(state.annealing[0].movers):
        movers |= 1 << (state.movers[index] & 63)
    for number in range(len(data.roaming)):
        total += state.paths[number].detour if state.paths[number].items & movers else 0.0
    return total


@inlined
def _likely_saving(data: Data, state: State, number: int) -> float:
    path = state.paths[number]
    return path.detour * (1.0 if path.is_faulty else data.tuning.usual_saving)


@routine
def _list_touched(data: Data, state: State) -> tuple[int, float]:
    """Fill `rerouted` with the paths that the movers touch. Returns how many, and the saving."""
    count, total = 0, 0.0
    for number in range(len(data.roaming)):
        for index in range(state.annealing[0].movers):
            item = state.movers[index]
            if state.paths[number].items >> (item & 63) & 1 or _crosses(data, state, number, item):
                state.rerouted[count] = number
                count, total = count + 1, total + _likely_saving(data, state, number)
                break
    return count, total


@routine
def reroute(data: Data, state: State, budget: float) -> bool:
    """Route again what the move on trial touches, and keep that if it adds at most `budget`.

    It gives up once the paths still to come would have to lose more of their detours than is usual.
    """
    movers = state.annealing[0].movers
    for index in range(movers):
        item = state.movers[index]
        move_blockers(data, state, item, state.places[state.slots[item]])
    count, saving = _list_touched(data, state)
    budget += saving
    for index in range(count):
        number = state.rerouted[index]
        trip = data.roaming[number]
        source, target = data.owners[trip.first_out], data.owners[trip.first_in]
        half = int64(state.slots[source] != source or state.slots[target] != target)
        budget += state.paths[number].detour - _likely_saving(data, state, number)
        budget -= route(data, state, number, term_of(state, trip, half), budget)
        if budget < 0:
            for mover in range(movers):
                move_blockers(data, state, state.movers[mover], state.places[state.movers[mover]])
            return False
    for index in range(count):
        keep_path(data, state, state.rerouted[index])
    return True
