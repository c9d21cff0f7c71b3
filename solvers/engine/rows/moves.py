"""The moves. Each starts at one slot, and writes the draft of both rows from there on."""

from solvers.compiled import inlined, routine
from solvers.compiled.random import below, uniform
from solvers.engine.rows.data import RowsChain, RowsData
from solvers.engine.rows.packing import (
    ANYWHERE,
    append,
    begin,
    carry,
    carry_rest,
    in_row,
    put,
    start_of,
)


@routine
def _steps(chain: RowsChain, most: int) -> int:
    """From 1 to `most`, and mostly few."""
    draw = uniform(chain.rng)
    return 1 + int(most * draw * draw * draw)


@routine
def _slot_near(chain: RowsChain, row: int, x: float) -> int:
    """The slot that begins nearest to x, which may be the one past the last."""
    slot = 1
    for index in range(1, chain.counts[row] + 1):
        slot += chain.rows[row, index].x < x
    return slot


@routine
def _insert(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """Two neighbouring runs of a row change places. One of them is short."""
    count, start = chain.counts[row], start_of(data, chain, row, first)
    stop = first + 1 + _steps(chain, count - first)
    short = 1 if below(chain.rng, 4) else _steps(chain, stop - first - 1)
    middle = first + short if below(chain.rng, 2) else stop - short
    begin(chain, row, first)
    carry(data, chain, row, row, middle, stop, start)
    carry(data, chain, row, row, first, middle, ANYWHERE)
    _keep_rest(data, chain, row, stop)


@routine
def _keep_rest(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """The rest of a row stays where it is, unless it is pushed."""
    stop = chain.counts[row] + 1
    carry(data, chain, row, row, first, stop, start_of(data, chain, row, first))


@routine
def _swap(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    second = first + _steps(chain, chain.counts[row] - first)
    begin(chain, row, first)
    put(data, chain, row, chain.rows[row, second].pose, start_of(data, chain, row, first))
    carry(data, chain, row, row, first + 1, second, ANYWHERE)
    put(data, chain, row, chain.rows[row, first].pose, ANYWHERE)
    _keep_rest(data, chain, row, second + 1)


@routine
def _exchange(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """A short run changes places with one of the other row, which is often about as long."""
    other, start = 1 - row, start_of(data, chain, row, first)
    stop = first + _steps(chain, min(4, chain.counts[row] + 1 - first))
    second = _slot_near(chain, other, start)
    step = (_steps(chain, chain.counts[other]) - 1) * (2 * below(chain.rng, 2) - 1)
    second = min(max(second + step, 1), chain.counts[other] + 1)
    there = start_of(data, chain, other, second)
    if uniform(chain.rng) < data.moves.matched:
        end = _slot_near(chain, other, there + chain.rows[row, stop - 1].end - start)
    else:
        end = min(second + (1 if below(chain.rng, 4) else 0), chain.counts[other] + 1)
    begin(chain, row, first)
    begin(chain, other, second)
    carry(data, chain, row, other, second, end, start)
    carry(data, chain, other, row, first, stop, there)
    carry_rest(data, chain, row, row, stop)
    carry_rest(data, chain, other, other, end)


@routine
def _cross(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """The rows exchange their tails."""
    other, start = 1 - row, start_of(data, chain, row, first)
    second = _slot_near(chain, other, start)
    begin(chain, row, first)
    begin(chain, other, second)
    carry(data, chain, row, other, second, chain.counts[other] + 1, start)
    there = start_of(data, chain, other, second)
    carry(data, chain, other, row, first, chain.counts[row] + 1, there)


@routine
def _put_reversed(
    data: RowsData, chain: RowsChain, row: int, source: int, first: int, stop: int, start: float
) -> None:
    for slot in range(stop - 1, first - 1, -1):
        put(data, chain, row, data.poses[chain.rows[source, slot].pose].mirrored, start)


@routine
def _reverse(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """A stretch of both rows is mirrored along the aisle."""
    other, start = 1 - row, start_of(data, chain, row, first)
    stop = first + _steps(chain, chain.counts[row] + 1 - first)
    second = _slot_near(chain, other, start)
    end = _slot_near(chain, other, chain.rows[row, stop - 1].end)
    begin(chain, row, first)
    begin(chain, other, second)
    _put_reversed(data, chain, row, row, first, stop, start)
    _put_reversed(data, chain, other, other, second, end, start_of(data, chain, other, second))
    _keep_rest(data, chain, row, stop)
    _keep_rest(data, chain, other, end)


@routine
def _merge(data: RowsData, chain: RowsChain, lower: int, upper: int, count: int) -> tuple[int, int]:
    """List that many poses of both rows as they begin. Returns the slots after them."""
    for index in range(count):
        is_lower = upper > chain.counts[1] or (
            lower <= chain.counts[0]
            and start_of(data, chain, 0, lower) <= start_of(data, chain, 1, upper)
        )
        chain.order[index] = chain.rows[0, lower].pose if is_lower else chain.rows[1, upper].pose
        lower, upper = lower + is_lower, upper + 1 - is_lower
    return lower, upper


@inlined
def _end_of_draft(chain: RowsChain, row: int, start: float) -> float:
    return max(start, chain.draft[row, chain.draft_counts[row]].end)


@routine
def _deal(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """One facility moves within the order of both rows together, and those between are dealt out
    again, each to the row that is shorter so far. The tails join the rows that they fit best."""
    second = _slot_near(chain, 1 - row, start_of(data, chain, row, first))
    lower, upper = (second, first) if row else (first, second)
    left = chain.counts[0] + chain.counts[1] + 2 - lower - upper
    count = min(left, 1 + _steps(chain, left))
    starts = start_of(data, chain, 0, lower), start_of(data, chain, 1, upper)
    begin(chain, 0, lower)
    begin(chain, 1, upper)
    lower, upper = _merge(data, chain, lower, upper, count)
    turn = 1 if below(chain.rng, 2) else count - 1
    for index in range(count):
        pose = chain.order[index + turn - (count if index + turn >= count else 0)]
        to = int(_end_of_draft(chain, 1, starts[1]) < _end_of_draft(chain, 0, starts[0]))
        to = to if in_row(data, pose, to) >= 0 else 1 - to
        append(data, chain, to, in_row(data, pose, to), starts[to], 0.0)
    lead = _end_of_draft(chain, 1, starts[1]) - _end_of_draft(chain, 0, starts[0])
    crosses = lead * (start_of(data, chain, 1, upper) - start_of(data, chain, 0, lower)) < 0
    carry_rest(data, chain, int(crosses), 0, lower)
    carry_rest(data, chain, 1 - int(crosses), 1, upper)


@routine
def _shift_to_opposite(data: RowsData, chain: RowsChain, row: int, first: int) -> float:
    """The shift that brings some facility from `first` on face to face with its opposite."""
    slot = chain.rows[row, first + below(chain.rng, chain.counts[row] + 1 - first)]
    near = min(_slot_near(chain, 1 - row, slot.x), chain.counts[1 - row])
    near -= near > 1 and slot.x < start_of(data, chain, 1 - row, near)
    return chain.rows[1 - row, near].x - slot.x


@routine
def _shift(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """A row slides from one slot on, and may take the other along."""
    first = first if below(chain.rng, 3) else 1
    while first > 1 and below(chain.rng, 8) and chain.rows[row, first].gap <= data.slack:
        first -= 1
    start, way = start_of(data, chain, row, first), below(chain.rng, 4)
    step = data.mean_length * uniform(chain.rng) ** 3 * (2 * below(chain.rng, 2) - 1)
    if way < 2 and chain.counts[1 - row]:
        step = _shift_to_opposite(data, chain, row, first)
    elif way == 2 and first > 1:
        step = -chain.rows[row, first].gap
    begin(chain, row, first)
    carry(data, chain, row, row, first, chain.counts[row] + 1, start + step)
    if way == 3 and below(chain.rng, 2):
        second = _slot_near(chain, 1 - row, start) if first > 1 else 1
        there = start_of(data, chain, 1 - row, second) + step
        begin(chain, 1 - row, second)
        carry(data, chain, 1 - row, 1 - row, second, chain.counts[1 - row] + 1, there)


@routine
def _turn(data: RowsData, chain: RowsChain, row: int, first: int) -> None:
    """Another turn or shape."""
    was = data.poses[chain.rows[row, first].pose]
    pose = was.first_in_row + below(chain.rng, was.count_in_row)
    if pose != chain.rows[row, first].pose:
        begin(chain, row, first)
        put(data, chain, row, pose, start_of(data, chain, row, first))
        carry_rest(data, chain, row, row, first + 1)


@routine
def draft_move(data: RowsData, chain: RowsChain) -> None:
    """Leaves `changed` past the end of a row that it does not touch."""
    mix, counts = data.moves, chain.counts
    for row in range(2):
        begin(chain, row, counts[row] + 1)
    first = 1 + below(chain.rng, counts[0] + counts[1])
    row = int(first > counts[0])
    first -= row * counts[0]
    draw = uniform(chain.rng)
    if draw < mix.swap and first == counts[row]:
        return
    if draw < mix.insert:
        _insert(data, chain, row, first)
    elif draw < mix.swap:
        _swap(data, chain, row, first)
    elif draw < mix.exchange:
        _exchange(data, chain, row, first)
    elif draw < mix.cross:
        _cross(data, chain, row, first)
    elif draw < mix.reverse:
        _reverse(data, chain, row, first)
    elif draw < mix.deal:
        _deal(data, chain, row, first)
    elif draw < mix.shift:
        _shift(data, chain, row, first)
    else:
        _turn(data, chain, row, first)
