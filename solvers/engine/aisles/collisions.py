"""Penetration depths: of an item in hazards, aisles and other items, and in its separations."""

import math

from solvers.compiled import inlined, routine
from solvers.engine.aisles.data import NO_BODY, NO_CLEARANCE, Aisle, ItemPlace, SeparationRow
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.spatial_index import list_meeting, sides_of
from solvers.geometry.boxes import Box


@inlined
def box_depth(a: Box, b: Box) -> float:
    """The least move along x or y that parts two boxes; negative if they are apart."""
    return min(min(a[2] - b[0], b[2] - a[0]), min(a[3] - b[1], b[3] - a[1]))


@inlined
def body_box(data: Data, place: ItemPlace) -> Box:
    pose = data.poses[place.pose]
    return place.x + pose.x0, place.y + pose.y0, place.x + pose.x1, place.y + pose.y1


@inlined
def outer_box(data: Data, place: ItemPlace) -> Box:
    pose, x, y = data.poses[place.pose], place.x, place.y
    return x + pose.outer_x0, y + pose.outer_y0, x + pose.outer_x1, y + pose.outer_y1


@routine
def aisle_box(aisle: Aisle) -> Box:
    """Of an upright aisle, with room at each end for a vehicle to stand or turn."""
    x0, y0 = aisle.x + aisle.low * aisle.dx, aisle.y + aisle.low * aisle.dy
    x1, y1 = aisle.x + aisle.high * aisle.dx, aisle.y + aisle.high * aisle.dy
    half = aisle.half_width
    return min(x0, x1) - half, min(y0, y1) - half, max(x0, x1) + half, max(y0, y1) + half


@routine
def _box_in_part(data: Data, box: Box, number: int, x: float, y: float) -> float:
    """For a part that stands at (x, y), by the separating axis theorem."""
    part = data.parts[number]
    x0, y0, x1, y1 = box[0] - x, box[1] - y, box[2] - x, box[3] - y
    depth = box_depth((x0, y0, x1, y1), (part.x0, part.y0, part.x1, part.y1))
    if depth > 0 and not part.is_box:
        for side in range(4):
            nx, ny = data.quads[number, side, 2], data.quads[number, side, 3]
            nearest = min(nx * x0, nx * x1) + min(ny * y0, ny * y1)
            depth = min(depth, data.quads[number, side, 4] - nearest)
    return depth


@routine
def _beyond_sides(data: Data, part: int, other: int, x: float, y: float) -> float:
    """How far `other`, standing at (x, y) from `part`, is inside the least of that one's sides."""
    quads, depth = data.quads, math.inf
    for side in range(4):
        nearest = math.inf
        for corner in range(4):
            px, py = quads[other, corner, 0] + x, quads[other, corner, 1] + y
            nearest = min(nearest, quads[part, side, 2] * px + quads[part, side, 3] * py)
        depth = min(depth, quads[part, side, 4] - nearest)
    return depth


@routine
def _part_in_part(data: Data, number: int, x: float, y: float, other: int) -> float:
    """For a part that stands at (x, y) from `other`."""
    part = data.parts[number]
    box = part.x0 + x, part.y0 + y, part.x1 + x, part.y1 + y
    depth = _box_in_part(data, box, other, 0.0, 0.0)
    if depth > 0 and not part.is_box:
        own = _beyond_sides(data, number, other, -x, -y)
        depth = min(depth, min(own, _beyond_sides(data, other, number, x, y)))
    return depth


@routine
def box_in_body(data: Data, box: Box, place: ItemPlace) -> float:
    pose, depth = data.poses[place.pose], box_depth(box, body_box(data, place))
    if depth <= 0 or pose.is_simple:
        return depth
    depth = 0.0
    for part in range(pose.first_part, pose.first_outer):
        depth = max(depth, _box_in_part(data, box, part, place.x, place.y))
    return depth


@routine
def box_in_hazards(data: Data, state: State, box: Box, keeps_off: int) -> float:
    sides, total = sides_of(data.constants, box[0], box[1], box[2], box[3]), 0.0
    for index in range(list_meeting(data.hazard_index, sides, state.found_hazards)):
        hazard = state.found_hazards[index]
        if data.parts[hazard].keeps_off & keeps_off:
            depth = _box_in_part(data, box, hazard, 0.0, 0.0)
            total += depth if depth > data.constants.slack else 0.0
    return total


@routine
def item_in_hazards(data: Data, state: State, place: ItemPlace) -> float:
    pose, (x0, y0, x1, y1), total = data.poses[place.pose], outer_box(data, place), 0.0
    sides = sides_of(data.constants, x0, y0, x1, y1)
    for index in range(list_meeting(data.hazard_index, sides, state.found_hazards)):
        number = state.found_hazards[index]
        hazard, depth = data.parts[number], 0.0
        first, last = pose.first_part, pose.first_outer if hazard.keeps_off & NO_BODY else 0
        if hazard.keeps_off & NO_CLEARANCE:
            first, last = pose.first_outer, pose.last_part
        for part in range(first, last):
            if not hazard.zoning or hazard.zoning == data.parts[part].zoning:
                depth = max(depth, _part_in_part(data, part, place.x, place.y, number))
        total += depth if depth > data.constants.slack else 0.0
    return total


@routine
def _body_in_clearance(data: Data, place: ItemPlace, other: ItemPlace) -> float:
    """By their parts."""
    pose, theirs, depth = data.poses[place.pose], data.poses[other.pose], 0.0
    for part in range(pose.first_part, pose.first_outer):
        for outer in range(theirs.first_outer, theirs.last_part):
            found = _part_in_part(data, part, place.x - other.x, place.y - other.y, outer)
            depth = max(depth, found)
    return depth


@routine
def _lanes_in_body(
    data: Data, state: State, item: int, place: ItemPlace, other: ItemPlace
) -> float:
    depth = 0.0
    for number in range(place.first_access, place.first_access + data.items[item].access_count):
        lane = state.accesses[number]
        if lane.x0 < lane.x1:
            depth = max(depth, box_in_body(data, (lane.x0, lane.y0, lane.x1, lane.y1), other))
    return depth


@inlined
def pair_depth(
    data: Data, state: State, item: int, a: ItemPlace, other: int, b: ItemPlace
) -> float:
    """How far either body is in the other's clearance or access lanes."""
    if a.is_exempt and b.is_exempt:
        return 0.0
    depth = max(
        box_depth(outer_box(data, a), body_box(data, b)),
        box_depth(body_box(data, a), outer_box(data, b)),
    )
    if depth > 0 and not (data.poses[a.pose].is_simple and data.poses[b.pose].is_simple):
        depth = max(_body_in_clearance(data, a, b), _body_in_clearance(data, b, a))
    if a.lanes:
        depth = max(depth, _lanes_in_body(data, state, item, a, b))
    if b.lanes:
        depth = max(depth, _lanes_in_body(data, state, other, b, a))
    return depth


@routine
def separation_depth(data: Data, rule: SeparationRow, a: ItemPlace, b: ItemPlace) -> float:
    if a.is_exempt and b.is_exempt:
        return 0.0
    own = data.members[data.poses[a.pose].first_member + rule.member]
    theirs = data.members[data.poses[b.pose].first_member + rule.other_member]
    x, y, cos, sin = b.x - a.x, b.y - a.y, data.constants.cos, data.constants.sin
    site_x, site_y = cos * x - sin * y, sin * x + cos * y
    gap_x = max(site_x + theirs.x0 - own.x1, own.x0 - site_x - theirs.x1)
    gap_y = max(site_y + theirs.y0 - own.y1, own.y0 - site_y - theirs.y1)
    depth = min(rule.gap_x - gap_x, rule.gap_y - gap_y)
    if rule.min_centres > 0:
        apart = math.sqrt((x + theirs.x - own.x) ** 2 + (y + theirs.y - own.y) ** 2)
        depth = max(depth, rule.min_centres - apart)
    if rule.max_gap >= 0:
        gap_x = max(0.0, max(x + theirs.core_x0 - own.core_x1, own.core_x0 - x - theirs.core_x1))
        gap_y = max(0.0, max(y + theirs.core_y0 - own.core_y1, own.core_y0 - y - theirs.core_y1))
        depth = max(depth, math.sqrt(gap_x * gap_x + gap_y * gap_y) - rule.max_gap)
    return depth
