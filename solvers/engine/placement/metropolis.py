"""The Metropolis step: apply a proposed move, cost it, and keep or undo it."""

from solvers.compiled import routine
from solvers.compiled.records import int64
from solvers.engine.placement.costs import fill_ports, keep_trips, trips_after, trips_before
from solvers.engine.placement.data import ChainState, FacilityRow, Place, ProblemData
from solvers.engine.placement.neighbours import update_index
from solvers.engine.placement.overlap import any_overlapping, needed_distance, overlap
from solvers.engine.placement.projection import project_onto_site, squared_distance


@routine
def propose(state: ChainState, facility: int, x: float, y: float, pose: int) -> None:
    entry = state.proposals[state.annealing[0].movers]
    entry.facility, entry.x, entry.y, entry.pose = facility, x, y, pose
    state.places[facility].moving = 1
    state.annealing[0].movers += 1


@routine
def _propose_push(data: ProblemData, state: ChainState, facility: int, other: int) -> None:
    """Propose pushing `other` clear of `facility`, along the axis of the smaller feasible move."""
    place, pushed = state.places[facility], state.places[other]
    need_x, need_y = needed_distance(data, facility, place.pose, other, pushed.pose)
    x = place.x + (need_x if pushed.x > place.x else -need_x)
    y = place.y + (need_y if pushed.y > place.y else -need_y)
    by_x = (x - pushed.x) ** 2 + 16 * squared_distance(data.regions, pushed.region, x, pushed.y)
    by_y = (y - pushed.y) ** 2 + 16 * squared_distance(data.regions, pushed.region, pushed.x, y)
    if by_x < by_y:
        propose(state, other, x, pushed.y, pushed.pose)
    else:
        propose(state, other, pushed.x, y, pushed.pose)


@routine
def _place_movers(data: ProblemData, state: ChainState, first: int, last: int) -> tuple[float, int]:
    """Put these movers at their new places. Returns the penalty and count of their old overlaps."""
    annealing, penalty, overlaps = state.annealing[0], 0.0, 0
    for index in range(first, last):
        entry = state.proposals[index]
        state.before[index] = state.places[entry.facility]
        if annealing.overlaps:
            own, _, count = overlap(data, state, entry.facility, index + 1, annealing.movers)
            penalty, overlaps = penalty + own, overlaps + count
        project_onto_site(data, state, entry.facility, entry.x, entry.y, entry.pose)
    return penalty, overlaps


@routine
def _bring_followers(data: ProblemData, state: ChainState) -> tuple[float, int]:
    """As `_place_movers`, for the other movers and for all that they push aside."""
    annealing, done = state.annealing[0], 0
    penalty, overlaps = _place_movers(data, state, annealing.leaders, annealing.movers)
    while done < annealing.movers < annealing.max_pushed:
        pusher = state.proposals[done].facility
        other = any_overlapping(data, state, pusher)
        if other >= 0 and data.facilities[other].rank >= 0:
            _propose_push(data, state, pusher, other)
            own, count = _place_movers(data, state, annealing.movers - 1, annealing.movers)
            penalty, overlaps = penalty + own, overlaps + count
        else:
            done += 1
    return penalty, overlaps


@routine
def _new_overlaps(data: ProblemData, state: ChainState, limit: float) -> tuple[float, int]:
    """The penalty and count of the movers' overlaps. Stops early above `limit`."""
    penalty, overlaps = 0.0, 0
    for index in range(state.annealing[0].movers):
        own, _, count = overlap(data, state, state.proposals[index].facility, int64(0), index)
        penalty, overlaps = penalty + own, overlaps + count
        if penalty > limit:
            break
    return penalty, overlaps


@routine
def relocation(facility: FacilityRow, place: Place) -> tuple[int, float]:
    """Whether a facility has left its initial placement, as 0 or 1, and the charge for that."""
    if place.pose != facility.initial_pose:
        return 1, facility.charge + facility.reshaping_cost
    if place.x != facility.initial_x or place.y != facility.initial_y:
        return 1, facility.charge
    return 0, 0.0


@routine
def _relocation_change(data: ProblemData, state: ChainState) -> tuple[int, float]:
    """By how much the move changes the number of relocated facilities, and their charges."""
    relocated, charge = 0, 0.0
    if data.constants.counts_moves:
        for index in range(state.annealing[0].movers):
            facility = state.proposals[index].facility
            was = relocation(data.facilities[facility], state.before[index])
            now = relocation(data.facilities[facility], state.places[facility])
            relocated, charge = relocated + now[0] - was[0], charge + now[1] - was[1]
    return relocated, charge


@routine
def _all_trips_before(data: ProblemData, state: ChainState, movers: int) -> float:
    total = 0.0
    for index in range(movers):
        total += trips_before(data, state, state.proposals[index].facility)
    return total


@routine
def _all_trips_after(data: ProblemData, state: ChainState, movers: int, limit: float) -> float:
    total = 0.0
    for index in range(movers):
        facility, old_buffer = state.proposals[index].facility, state.before[index].buffer
        if state.places[facility].buffer == old_buffer:
            state.places[facility].buffer = len(state.ports) // 2 - old_buffer
            fill_ports(data, state, facility)
    for index in range(movers):
        total += trips_after(data, state, state.proposals[index].facility, limit - total)
        if total > limit:
            break
    return total


@routine
def _finish(data: ProblemData, state: ChainState, placed: int, keep: bool) -> None:
    for index in range(state.annealing[0].movers):
        facility = state.proposals[index].facility
        if keep:
            keep_trips(data, state, facility)
            update_index(data, state, facility)
        elif index < placed:
            state.places[facility] = state.before[index]
        state.places[facility].moving = 0
    state.annealing[0].movers = 0


@routine
def _fails_early(data: ProblemData, state: ChainState, budget: float) -> bool:
    """Whether the leaders' own trips already grow by more than `budget`.

    Most moves fail here, which saves working out whom they would push aside.
    """
    leaders = state.annealing[0].leaders
    limit = budget + _all_trips_before(data, state, leaders)
    return _all_trips_after(data, state, leaders, limit) > limit


@routine
def _passes(data: ProblemData, state: ChainState, budget: float, old_overlaps: int) -> bool:
    """Whether a move whose movers are all placed keeps to `budget`. If so, updates the totals."""
    annealing = state.annealing[0]
    relocated, relocation_charge = _relocation_change(data, state)
    if relocated > 0 and annealing.relocated + relocated > annealing.max_relocated:
        return False
    old_trips = _all_trips_before(data, state, annealing.movers)
    budget += old_trips - relocation_charge - relocated * annealing.relocation_penalty
    penalty, overlaps = _new_overlaps(data, state, budget)
    if penalty > budget:
        return False
    trips = _all_trips_after(data, state, annealing.movers, budget - penalty)
    if penalty + trips > budget:
        return False
    annealing.cost += trips - old_trips + relocation_charge
    annealing.overlaps += overlaps - old_overlaps
    annealing.relocated += relocated
    return True


@routine
def attempt(data: ProblemData, state: ChainState, threshold: float) -> bool:
    """Make the proposed move unless it adds more than `threshold` to the cost and penalties."""
    annealing = state.annealing[0]
    penalty, overlaps = _place_movers(data, state, int64(0), annealing.leaders)
    may_screen = annealing.max_pushed and not data.constants.counts_moves
    if may_screen and _fails_early(data, state, threshold + penalty):
        _finish(data, state, annealing.leaders, False)
        return False
    more_penalty, more_overlaps = _bring_followers(data, state)
    keep = _passes(data, state, threshold + penalty + more_penalty, overlaps + more_overlaps)
    _finish(data, state, annealing.movers, keep)
    return keep
