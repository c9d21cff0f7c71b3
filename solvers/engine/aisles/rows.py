"""Rows of items. A row makes room for what enters it, and closes up after what leaves."""

import math

from solvers.compiled import inlined, routine
from solvers.compiled.random import below, uniform
from solvers.compiled.records import int64
from solvers.engine.aisles.data import AisleChainState as State
from solvers.engine.aisles.data import AisleProblemData as Data
from solvers.engine.aisles.data import AisleRow, Contact
from solvers.engine.aisles.metropolis import enlist, is_moving, propose
from solvers.engine.aisles.penalties import contact_of


@inlined
def _contact(data: Data, state: State, item: int, row: AisleRow) -> Contact:
    """Of the pose that the item has, or is proposed to have."""
    return contact_of(data, state.places[state.slots[item]].pose, 0, row)


@inlined
def _spacing(a: Contact, b: Contact, way: int) -> float:
    """The least distance from one item to the next, which is ahead of it if `way` is 1."""
    if way:
        return max(a.outer_high - b.body_low, a.body_high - b.outer_low)
    return max(b.outer_high - a.body_low, b.body_high - a.outer_low)


@routine
def _put_in_row(data: Data, state: State, item: int, pose: int, number: int, along: float) -> None:
    row = state.rows[number]
    back = row.edge + contact_of(data, pose, 0, row).flush
    propose(
        data,
        state,
        item,
        back * row.nx + along * row.ny,
        back * row.ny - along * row.nx,
        pose,
        number,
    )


@routine
def _next_at_rest(state: State, item: int, way: int) -> int:
    item = state.neighbours[item, way]
    while item >= 0 and is_moving(state, item):
        item = state.neighbours[item, way]
    return item


@routine
def _neighbours_at(state: State, row: AisleRow, along: float) -> tuple[int, int]:
    """The items at rest before and after a place in a row, or -1."""
    before, item = -1, row.first
    while item >= 0 and (is_moving(state, item) or state.places[item].along < along):
        before = before if is_moving(state, item) else item
        item = state.neighbours[item, 1]
    return before, item


@routine
def stretch_at(state: State, number: int, along: float) -> tuple[float, float]:
    """The ends of the stretch of a row round a place: crossing aisles, or its own ends."""
    row, low, high = state.rows[number], -math.inf, math.inf
    if number >> 1 < state.annealing[0].aisles:
        aisle, sign = state.aisles[number >> 1], 1.0 - 2.0 * (number & 1)
        start = aisle.x * aisle.dx + aisle.y * aisle.dy
        for index in range(aisle.junctions):
            junction = state.junctions[number >> 1, index]
            gap, at = (
                junction.right_gap if number & 1 else junction.left_gap,
                sign * (start + junction.along),
            )
            if gap and at < along:
                low = max(low, at + gap)
            elif gap:
                high = min(high, at - gap)
    return max(low, row.low), min(high, row.high)


@routine
def _packed_limit(
    data: Data, state: State, row: AisleRow, last: Contact, item: int, way: int, end: float
) -> tuple[float, int]:
    """How far an item can go one way, pushing `item` and those beyond, and how many it pushes."""
    sign, needed = 2.0 * way - 1.0, 0.0
    for pushed in range(data.tuning.max_pushed + 1):
        if item < 0 or sign * (state.places[item].along - end) > 0:
            return end - sign * needed - (last.body_high if way else last.body_low), pushed
        contact = _contact(data, state, item, row)
        needed += _spacing(last, contact, way)
        if data.items[item].rank < 0 or pushed == data.tuning.max_pushed:
            return state.places[item].along - sign * needed, pushed
        last, item = contact, _next_at_rest(state, item, way)
    return end, 0


@routine
def _make_way(
    data: Data,
    state: State,
    number: int,
    last: Contact,
    along: float,
    item: int,
    way: int,
    end: float,
    squeeze: float,
    pull: float,
) -> None:
    """Push `item` and those beyond it clear of a mover at `along`, or pull them up by `pull`."""
    row, sign = state.rows[number], 2.0 * way - 1.0
    for _ in range(data.tuning.max_pushed):
        if item < 0 or sign * (state.places[item].along - end) > 0:
            return
        place, contact = state.places[item], _contact(data, state, item, row)
        touching = along + sign * (_spacing(last, contact, way) - squeeze)
        gap = sign * (place.along - touching)
        if abs(gap) <= data.constants.slack or gap > pull or not enlist(data, state, item):
            return
        _put_in_row(data, state, item, place.pose, number, touching)
        pull = gap + data.tuning.row_gap * data.constants.side if gap > 0 else 0.0
        last, along, item = contact, touching, _next_at_rest(state, item, way)


@routine
def insert(
    data: Data, state: State, first: int, last: int, number: int, along: float, pull: float
) -> bool:
    """Put the movers from `first` up to `last`, whose poses are set, in a row round `along`.

    The row makes room. A little too full, it shares the overlap out. False if far too full.
    """
    row, length = state.rows[number], 0.0
    head = tail = _contact(data, state, state.movers[first], row)
    for index in range(first + 1, last):
        contact = _contact(data, state, state.movers[index], row)
        length, tail = length + _spacing(tail, contact, 1), contact
    if head.flush == math.inf:
        return False
    low, high = stretch_at(state, number, along)
    before, after = _neighbours_at(state, row, along)
    least, behind = _packed_limit(data, state, row, head, before, int64(0), low)
    most, ahead = _packed_limit(data, state, row, tail, after, int64(1), high)
    excess = least + length - most
    if excess > data.tuning.max_excess * data.constants.side:
        return False
    squeeze = max(0.0, excess) / (behind + ahead + 2)
    start = along - (length + head.body_low + tail.body_high) / 2
    start = least - squeeze * (behind + 1) if excess > 0 else min(max(start, least), most - length)
    along, tail = start, head
    for index in range(first, last):
        item = state.movers[index]
        contact = _contact(data, state, item, row)
        if contact.flush == math.inf or not data.items[item].rows_wanted & row.kind:
            return False
        along, tail = along + (_spacing(tail, contact, 1) if index > first else 0.0), contact
        _put_in_row(data, state, item, state.places[state.slots[item]].pose, number, along)
    _make_way(data, state, number, head, start, before, int64(0), low, squeeze, pull)
    _make_way(data, state, number, tail, along, after, int64(1), high, squeeze, pull)
    return True


@routine
def close_up(data: Data, state: State, item: int) -> None:
    """Draw the row on one side of the place that a mover leaves into that place."""
    place, way = state.places[item], below(state.rng, 2)
    row, follower, sign = state.rows[place.row], state.neighbours[item, way], 2.0 * way - 1.0
    if follower >= 0 and not is_moving(state, follower):
        own, theirs = contact_of(data, place.pose, 0, row), _contact(data, state, follower, row)
        end = stretch_at(state, place.row, place.along)[way]
        shift = (own.body_high - own.body_low) + _spacing(own, theirs, way)
        shift -= own.body_high - theirs.body_low if way else theirs.body_high - own.body_low
        pull = shift + data.tuning.row_gap * data.constants.side
        _make_way(
            data, state, place.row, own, place.along - sign * shift, follower, way, end, 0.0, pull
        )


@routine
def slide(data: Data, state: State, item: int, step: float) -> bool:
    """Move along the row: up to the next item, or pushing it, and perhaps drawing the last one."""
    place, way = state.places[item], int64(step > 0)
    row, sign, ends = (
        state.rows[place.row],
        2.0 * way - 1.0,
        stretch_at(state, place.row, place.along),
    )
    own, ahead, along = (
        contact_of(data, place.pose, 0, row),
        state.neighbours[item, way],
        place.along + step,
    )
    draw = uniform(state.rng)
    if draw < data.tuning.stop_at_contact and ahead >= 0:
        limit = state.places[ahead].along - sign * _spacing(
            own, _contact(data, state, ahead, row), way
        )
        along = min(along, limit) if way else max(along, limit)
    elif draw < 1 - data.tuning.ignore_row:
        limit = _packed_limit(data, state, row, own, ahead, way, ends[way])[0]
        if sign * (limit - place.along) > 0:
            along = min(along, limit) if way else max(along, limit)
    enlist(data, state, item)
    state.annealing[0].leaders = 1
    _put_in_row(data, state, item, place.pose, place.row, along)
    if data.tuning.stop_at_contact <= draw < 1 - data.tuning.ignore_row:
        _make_way(data, state, place.row, own, along, ahead, way, ends[way], 0.0, 0.0)
        if below(state.rng, 2):
            pull = abs(along - place.along) + 0.02 * data.constants.side
            _make_way(
                data,
                state,
                place.row,
                own,
                along,
                state.neighbours[item, 1 - way],
                1 - way,
                ends[1 - way],
                0.0,
                pull,
            )
        state.annealing[0].leaders = state.annealing[0].movers
    return along != place.along


@routine
def enlist_sequence(data: Data, state: State, item: int, count: int) -> float:
    """Enlist an item and up to `count` - 1 that follow closely. Returns the middle of them."""
    place, way = state.places[item], below(state.rng, 2)
    row, low, high = state.rows[place.row], math.inf, -math.inf
    for index in range(count):
        if item < 0:
            break
        place = state.places[item]
        contact = contact_of(data, place.pose, 0, row)
        gap = (
            place.along + contact.body_low - high if way else low - place.along - contact.body_high
        )
        if (index and gap > 0.6 * data.constants.side) or not enlist(data, state, item):
            break
        low, high = (
            min(low, place.along + contact.body_low),
            max(high, place.along + contact.body_high),
        )
        item = state.neighbours[item, way]
    return (low + high) / 2


@routine
def choose_pose(data: Data, state: State, item: int, number: int) -> None:
    """For a mover that goes to a row: mostly it faces that aisle as it faces its own."""
    place, own, draw, rank = state.places[item], data.items[item], uniform(state.rng), 0
    if draw < data.tuning.any_pose:
        rank = int(uniform(state.rng) ** 2 * own.pose_count)
    elif draw > data.tuning.any_pose + data.tuning.best_pose and place.row >= 0:
        rank = contact_of(data, place.pose, 0, state.rows[place.row]).rank
    pose = data.ranked_poses[
        state.rows[number].direction, own.first_pose + min(rank, own.pose_count - 1)
    ]
    state.places[state.slots[item]].pose = pose
