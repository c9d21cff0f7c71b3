"""Access by construction: each port keeps a straight lane free to an aisle.

Distance is then arithmetic: the link, along the aisle to a junction, a table, and along again.
"""

import math

import numpy as np

from solvers.compiled import inlined, routine
from solvers.compiled.records import int64
from solvers.engine.aisles.collisions import box_in_hazards, outer_box
from solvers.engine.aisles.data import (
    BY_PASSAGE,
    FOLLOWS_AISLES,
    LOOKED_UP,
    NO_TRIP,
    NO_VEHICLE,
    RECTILINEAR,
    REPELS,
    ROAMS,
    Access,
    Aisle,
    ItemPlace,
    PortRow,
    Stand,
    Term,
    TravellerRow,
)
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.geometry.boxes import Box
from solvers.routing.tables.lookup import distance, locate

# How many aisles are tried, nearest first, for a lane that no wall or column blocks.
MAX_TRIES = 3


@inlined
def _way_to(aisle: Aisle, place: ItemPlace, stand: Stand, slack: float) -> tuple[float, float]:
    """How far the aisle is from a stand, and where along it. Infinite if the item is between."""
    x, y = place.x + stand.x - aisle.x, place.y + stand.y - aisle.y
    along = min(max(x * aisle.dx + y * aisle.dy, aisle.low), aisle.high)
    x, y = along * aisle.dx - x, along * aisle.dy - y
    if x * stand.out_x + y * stand.out_y < -slack:
        return math.inf, along
    if stand.blocked:
        towards = (x > slack) + 2 * (y > slack) + 4 * (x < -slack) + 8 * (y < -slack)
        if towards & stand.blocked:
            return math.inf, along
    return math.sqrt(x * x + y * y), along


@inlined
def _lane(aisle: Aisle, along: float, x: float, y: float, half: float) -> Box:
    foot_x, foot_y = aisle.x + along * aisle.dx, aisle.y + along * aisle.dy
    return (
        min(x, foot_x) - half,
        min(y, foot_y) - half,
        max(x, foot_x) + half,
        max(y, foot_y) + half,
    )


@inlined
def _reserve(place: ItemPlace, access: Access, lane: Box) -> None:
    access.x0, access.y0, access.x1, access.y1 = lane
    place.x0, place.y0 = min(place.x0, lane[0]), min(place.y0, lane[1])
    place.x1, place.y1 = max(place.x1, lane[2]), max(place.y1, lane[3])
    place.lanes = 1


@routine
def _land(data: Data, state: State, access: Access, number: int, along: float, table: int) -> None:
    """Note the junctions on either side of the point where a link meets an aisle."""
    aisle, junctions, never = state.aisles[number], state.junctions[number], data.constants.no_route
    ahead = 0
    while ahead < aisle.junctions and junctions[ahead].along <= along:
        ahead += 1
    access.label, access.along = number, along
    access.one_way = aisle.one_way & data.obeys_one_way[table]
    access.tail, access.from_tail, access.head, access.to_head = 0, never, 0, never
    if ahead:
        access.tail, access.from_tail = (
            junctions[ahead - 1].node,
            along - junctions[ahead - 1].along,
        )
    if ahead < aisle.junctions:
        access.head, access.to_head = junctions[ahead].node, junctions[ahead].along - along
    access.to_tail = never if access.one_way else access.from_tail
    access.from_head = never if access.one_way else access.to_head


@inlined
def _link_in_row(data: Data, state: State, place: ItemPlace, port: PortRow, access: Access) -> bool:
    """For a port that is served from within the aisle of its own row, as most are."""
    number, traveller, slack = place.row >> 1, data.travellers[port.traveller], data.constants.slack
    if not 0 <= number < state.annealing[0].aisles:
        return False
    aisle = state.aisles[number]
    if aisle.tables >> traveller.table & 1 and not aisle.is_cluttered:
        for index in range(port.first_stand, port.first_stand + port.stand_count):
            stand = data.stands[index]
            off, along = _way_to(aisle, place, stand, slack)
            if off <= aisle.half_width - traveller.half_width + slack:
                access.link = stand.leg + off
                _land(data, state, access, number, along, traveller.table)
                return True
    return False


@routine
def _nearest_aisle(
    data: Data, state: State, place: ItemPlace, port: PortRow, beyond: float
) -> tuple[float, int, int, float]:
    """The shortest link that is longer than `beyond`: length, stand, aisle and where along it."""
    table, least, best = data.travellers[port.traveller].table, math.inf, (0, 0, 0.0)
    for index in range(port.first_stand, port.first_stand + port.stand_count):
        stand = data.stands[index]
        for number in range(state.annealing[0].aisles):
            if state.aisles[number].tables >> table & 1:
                off, along = _way_to(state.aisles[number], place, stand, data.constants.slack)
                if beyond < stand.leg + off < least:
                    least, best = stand.leg + off, (index, number, along)
    return least, best[0], best[1], best[2]


@routine
def _surcharge(data: Data, state: State, number: int, along: float, x: float, y: float) -> float:
    """For cutting across the floor to the end of a drawn aisle, which could be longer instead."""
    aisle = state.aisles[number]
    is_drawn = number >= data.constants.given_aisles and aisle.kind == BY_PASSAGE
    beyond = abs((x - aisle.x) * aisle.dx + (y - aisle.y) * aisle.dy - along)
    return is_drawn * data.tuning.off_aisle * beyond


@routine
def _link_by_lane(
    data: Data, state: State, place: ItemPlace, port: PortRow, access: Access
) -> None:
    traveller, link, least = data.travellers[port.traveller], -1.0, math.inf
    keeps_off, lane = NO_VEHICLE if traveller.half_width else NO_TRIP, (0.0, 0.0, 0.0, 0.0)
    access.label, access.link = -1, data.constants.no_route
    for _ in range(MAX_TRIES):
        link, index, number, along = _nearest_aisle(data, state, place, port, link)
        if link == math.inf:
            break
        x, y = place.x + data.stands[index].x, place.y + data.stands[index].y
        box = _lane(state.aisles[number], along, x, y, traveller.half_width)
        depth = box_in_hazards(data, state, box, keeps_off)
        if depth == 0 or least == math.inf:
            least, lane, access.link = (
                depth,
                box,
                link + _surcharge(data, state, number, along, x, y),
            )
            _land(data, state, access, number, along, traveller.table)
        if depth == 0:
            break
    place.depth += min(least, data.constants.side)
    if traveller.half_width and least < math.inf:
        _reserve(place, access, lane)


@routine
def _stand_only(data: Data, state: State, place: ItemPlace, port: PortRow, access: Access) -> None:
    """For a traveller that is routed exactly: keep free only where it has to stand."""
    access.link = 0.0
    if port.stand_count == 1:
        stand, half = data.stands[port.first_stand], data.travellers[port.traveller].half_width
        access.x, access.y, access.link = place.x + stand.x, place.y + stand.y, stand.leg
        lane = access.x - half, access.y - half, access.x + half, access.y + half
        if not place.is_exempt:
            place.depth += box_in_hazards(data, state, lane, int64(NO_VEHICLE))
        _reserve(place, access, lane)


@routine
def _locate_direct(data: Data, access: Access, mode: int) -> None:
    """Direct metrics and the distance tables work in the site's own coordinates."""
    site = data.constants
    x = site.site_x + site.cos * access.x - site.sin * access.y
    y = site.site_y + site.sin * access.x + site.cos * access.y
    access.x, access.y = x, y
    if mode == LOOKED_UP:
        locate(data.distances, x, y, access)


@routine
def _level_at(data: Data, x: float, y: float) -> int:
    for level in range(1, len(data.levels)):
        box = data.levels[level]
        if box[0] <= x <= box[2] and box[1] <= y <= box[3]:
            return level
    return 0


@routine
def connect(data: Data, state: State, item: int, place: ItemPlace) -> None:
    """Work out the accesses of an item at a place, its lanes, and how deep they are in hazards."""
    own, first_port = data.items[item], data.poses[place.pose].first_port
    place.x0, place.y0, place.x1, place.y1 = outer_box(data, place)
    place.lanes, place.depth = 0, 0.0
    level = _level_at(data, place.x, place.y) if len(data.levels) > 1 else 0
    for index in range(own.access_count):
        port, access = data.ports[first_port + index], state.accesses[place.first_access + index]
        traveller, known = (
            data.travellers[port.traveller],
            data.initial_accesses[own.first_access + index],
        )
        access.x, access.y, access.level = place.x + port.x, place.y + port.y, level
        access.x0 = access.x1 = 0.0
        if traveller.mode < FOLLOWS_AISLES:
            _locate_direct(data, access, traveller.mode)
        elif traveller.mode == ROAMS and state.annealing[0].is_exact:
            _stand_only(data, state, place, port, access)
        elif place.is_exempt and known.label >= 0:
            access.link = known.link
            _land(data, state, access, known.label, known.along, traveller.table)
            if traveller.half_width:
                _reserve(place, access, (known.x0, known.y0, known.x1, known.y1))
        elif not _link_in_row(data, state, place, port, access):
            _link_by_lane(data, state, place, port, access)


@inlined
def straight(a: Access, b: Access) -> float:
    return math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)


@inlined
def along_aisles(state: State, table: int, a: Access, b: Access) -> float:
    if a.label == b.label and (b.along >= a.along or not a.one_way):
        return a.link + abs(b.along - a.along) + b.link
    distances = state.tables[np.uint64(table)]
    tail, head = distances[np.uint64(a.tail)], distances[np.uint64(a.head)]
    near, far = np.uint64(b.tail), np.uint64(b.head)
    by_tail = min(a.to_tail + tail[near], a.to_head + head[near]) + b.from_tail
    by_head = min(a.to_tail + tail[far], a.to_head + head[far]) + b.from_head
    return a.link + min(by_tail, by_head) + b.link


@routine
def on_one_level(data: Data, state: State, traveller: TravellerRow, a: Access, b: Access) -> float:
    mode = traveller.mode
    if mode == ROAMS and state.annealing[0].is_exact:
        return a.link + straight(a, b) + b.link  # a lower bound, to which `roaming` adds
    if mode >= FOLLOWS_AISLES:
        return along_aisles(state, traveller.table, a, b)
    if mode == LOOKED_UP:
        return distance(data.distances, a, b)
    if mode == RECTILINEAR:
        return abs(a.x - b.x) + abs(a.y - b.y)
    apart = straight(a, b)
    return max(0.0, data.constants.closeness_reach - apart) if mode == REPELS else apart


@inlined
def lift_stop(data: Data, state: State, stop: int, traveller: int) -> Access:
    return state.accesses[data.constants.first_stop + stop * len(data.travellers) + traveller]


@routine
def _by_lifts(data: Data, state: State, number: int, a: Access, b: Access) -> float:
    traveller, least = data.travellers[number], data.constants.no_route
    for first in range(len(data.rides)):
        boarding = lift_stop(data, state, first, number)
        if boarding.level == a.level:
            there = on_one_level(data, state, traveller, a, boarding)
            for last in range(len(data.rides)):
                leaving, so_far = (
                    lift_stop(data, state, last, number),
                    there + state.lift_tables[number, first, last],
                )
                if leaving.level == b.level and so_far < least:
                    least = min(least, so_far + on_one_level(data, state, traveller, leaving, b))
    return least


@routine
def fill_lift_tables(data: Data, state: State) -> None:
    """For each traveller the way from each stop to each, with changes, by Floyd–Warshall."""
    stops = len(data.rides)
    for number in range(len(data.travellers) if stops else 0):
        table = state.lift_tables[number]
        for one in range(stops):
            for other in range(stops):
                a, b = lift_stop(data, state, one, number), lift_stop(data, state, other, number)
                table[one, other] = data.rides[one, other]
                if a.level == b.level and one != other:
                    table[one, other] = on_one_level(data, state, data.travellers[number], a, b)
        for via in range(stops):
            for one in range(stops):
                for other in range(stops):
                    table[one, other] = min(table[one, other], table[one, via] + table[via, other])


@inlined
def term_cost(data: Data, state: State, term: Term) -> float:
    """By the shortest pair of its ports, at the places that are on trial."""
    first_out = (
        state.places[np.uint64(state.slots[np.uint64(term.source)])].first_access + term.first_out
    )
    first_in = (
        state.places[np.uint64(state.slots[np.uint64(term.target)])].first_access + term.first_in
    )
    traveller, length = data.travellers[np.uint64(term.traveller)], math.inf
    for start in range(first_out, first_out + term.outs):
        for end in range(first_in, first_in + term.ins):
            a, b = state.accesses[np.uint64(start)], state.accesses[np.uint64(end)]
            if a.level != b.level and traveller.mode > REPELS:
                length = min(length, _by_lifts(data, state, term.traveller, a, b))
            elif traveller.mode == FOLLOWS_AISLES:
                length = min(length, along_aisles(state, traveller.table, a, b))
            else:
                length = min(length, on_one_level(data, state, traveller, a, b))
    return term.weight * min(length, data.constants.no_route)


@routine
def escape_excess(data: Data, state: State, item: int, place: ItemPlace) -> float:
    """By how much the longest way out is too long. It lies between the straight line and aisles."""
    site, caution, longest = data.constants, state.annealing[0].escape_caution, 0.0
    table, first_port = (
        data.travellers[site.escape_traveller].table,
        data.poses[place.pose].first_port,
    )
    for index in range(data.items[item].access_count):
        if data.ports[first_port + index].traveller == site.escape_traveller:
            a, least = state.accesses[place.first_access + index], site.escape_limit + site.side
            for number in range(site.first_exit, site.first_exit + site.exits):
                b = state.accesses[number]
                way = caution * along_aisles(state, table, a, b) + (1 - caution) * straight(a, b)
                least = min(least, way)
            longest = max(longest, least)
    return max(0.0, longest - site.escape_limit)
