"""The best exact coordinates for an arrangement, by sequential linear programming.

Each pair of facilities keeps its relative position, and each facility stays in its feasible region
and within a trust radius. The variables are the facilities' steps, in multiples of that radius.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.records import Records
from solvers.engine.placement.chain import MarkovChain
from solvers.engine.placement.data import ATTRACTS, GAP_X, GAP_Y, MIN_CENTRES, TRAVELS, centres_of
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, Floats, X, Y
from solvers.geometry.arrays import Indices
from solvers.linear_programme import LinearProgramme
from solvers.routing.tables.building import distances

# Tangents to a straight distance, as shares of the angle through which it can swing.
TANGENTS = np.array([-1.0, -0.4, -0.12, 0.0, 0.12, 0.4, 1.0])
DIAGONALS = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])


class _StepProgramme:
    """Plane vectors are complex numbers here. The last facility is the ground, which stays put."""

    def __init__(self, free: NDArray[np.bool_]) -> None:
        self.free = np.append(free, False)
        self.steps = 2 * len(self.free)
        self.costs = np.zeros(self.steps)
        self._blocks: list[tuple[Indices, Floats, Floats]] = []

    def require(
        self, a: Indices, b: Indices, way: np.ndarray, least: Floats, length: Indices | None = None
    ) -> None:
        """The step of `a` less that of `b`, along `way`, plus any `length`, is at least `least`."""
        columns = [2 * a, 2 * a + 1, 2 * b, 2 * b + 1]
        values = [way.real, way.imag, -way.real, -way.imag]
        if length is not None:
            columns, values = [*columns, length], [*values, np.ones(len(a))]
        self._blocks.append((np.column_stack(columns), np.column_stack(values), least))

    def charge_slopes(self, facilities: Indices, slopes: Floats) -> None:
        np.add.at(self.costs, np.column_stack([2 * facilities, 2 * facilities + 1]), slopes)

    def charge_lengths(
        self, a: Indices, b: Indices, span: np.ndarray, ways: np.ndarray, weights: Floats
    ) -> None:
        """Charge for the greatest extent of each `span`, from `b` to `a`, along its `ways`."""
        lengths = len(self.costs) + np.arange(len(a))
        self.costs = np.append(self.costs, weights)
        for way in ways.T:
            self.require(a, b, -way, (span * way.conj()).real, lengths)

    def solve(self, seconds: float) -> np.ndarray | None:
        programme = LinearProgramme(time_limit=seconds)
        reach = np.full(len(self.costs), np.inf)
        reach[: self.steps] = self.free.repeat(2)
        programme.add_variables(self.costs / (np.abs(self.costs).max() or 1.0), -reach, reach)
        for block in self._blocks:
            programme.add_constraints(*block)
        values = programme.solve()
        return None if values is None else values[: self.steps - 2].view(complex)


def polished(
    chain: MarkovChain, free: NDArray[np.bool_], radius: float, seconds: float
) -> Records | None:
    """The chain's places with the `free` facilities at their best; None if they do not fit."""
    programme = _StepProgramme(free)
    _keep_in_regions(programme, chain, radius)
    _keep_apart(programme, chain, radius)
    _charge_trips(programme, chain, radius)
    if (steps := programme.solve(seconds)) is None:
        return None
    places = chain.state.places.copy()
    places["x"] += radius * steps.real
    places["y"] += radius * steps.imag
    return places


def _keep_in_regions(programme: _StepProgramme, chain: MarkovChain, radius: float) -> None:
    facilities = np.flatnonzero(programme.free)
    ground = np.full(len(facilities), len(programme.free) - 1)
    places = chain.state.places[facilities]
    regions = chain.data.regions[places["region"]]
    along = regions[:, COS] + 1j * regions[:, SIN]
    inside = (centres_of(places) - regions[:, X] - 1j * regions[:, Y]) / along
    for way, at, size in ((along, inside.real, LENGTH), (1j * along, inside.imag, DEPTH)):
        programme.require(facilities, ground, way, -at / radius)
        programme.require(facilities, ground, -way, (at - regions[:, size]) / radius)


def _keep_apart(programme: _StepProgramme, chain: MarkovChain, radius: float) -> None:
    data, free = chain.data, programme.free[:-1]
    a, b = (pair.ravel() for pair in np.meshgrid(np.flatnonzero(free), np.arange(len(free))))
    a, b = a[(a < b) | ~free[b]], b[(a < b) | ~free[b]]
    poses, centres = data.poses[chain.state.places["pose"]], centres_of(chain.state.places)
    rules = data.separations[data.facilities["separation_block"][a], :, b]
    gap = np.maximum(data.facilities["clearance"][a], data.facilities["clearance"][b])
    span = centres[a] - centres[b]
    spare_x = abs(span.real) - poses["ex"][a] - poses["ex"][b] - np.fmax(gap, rules[:, GAP_X])
    spare_y = abs(span.imag) - poses["ey"][a] - poses["ey"][b] - np.fmax(gap, rules[:, GAP_Y])
    side = np.where(spare_x > spare_y, np.copysign(1, span.real), 1j * np.copysign(1, span.imag))
    min_centres = rules[:, MIN_CENTRES]
    spare_centres = np.where(min_centres > 0, abs(span) - min_centres, np.inf)
    outwards = np.exp(1j * np.angle(span))
    for way, spare in ((side, np.maximum(spare_x, spare_y)), (outwards, spare_centres)):
        near = spare < 3 * radius
        programme.require(a[near], b[near], way[near], -spare[near] / radius)


def _charge_trips(programme: _StepProgramme, chain: MarkovChain, radius: float) -> None:
    terms, start, end = _shortest_pairs(chain, programme.free)
    ground = len(programme.free) - 1
    to_initial = terms["first_in"] >= chain.problem.port_count - len(chain.problem.initial_ports)
    a, b = terms["source"].astype(np.intp), np.where(to_initial, ground, terms["target"])
    weight, span, travels = terms["weight"], start - end, terms["kind"] == TRAVELS
    slopes = _slopes(chain, start, end)
    square = travels & (chain.problem.project.metric == "rectilinear")
    unbent = abs(slopes[:, 0] - abs(span)) <= chain.data.constants.slack
    straight = ~square & np.where(travels, unbent, terms["kind"] == ATTRACTS)
    swing = np.minimum(2.4, 2 * radius / np.maximum(abs(span), 1e-9 * radius))
    tangents = np.exp(1j * (np.angle(span)[:, None] + swing[:, None] * TANGENTS))
    for kind, ways in ((square, np.tile(DIAGONALS, (len(a), 1))), (straight, tangents)):
        kind = kind & (a != b)
        programme.charge_lengths(a[kind], b[kind], span[kind] / radius, ways[kind], weight[kind])
    away = np.exp(1j * np.angle(span)) * (abs(span) < chain.data.constants.closeness_reach)
    repelling = np.column_stack([-away.real, -away.imag, away.real, away.imag])
    # A probe that lands in a wall finds a leap, which is no slope.
    routed = np.where(abs(slopes[:, 1:]) < 2, slopes[:, 1:], 0.0)
    linear = np.where(travels[:, None], routed, repelling) * (weight * ~square * ~straight)[:, None]
    programme.charge_slopes(a, linear[:, :2])
    programme.charge_slopes(b, linear[:, 2:])


def _shortest_pairs(
    chain: MarkovChain, free: NDArray[np.bool_]
) -> tuple[Records, np.ndarray, np.ndarray]:
    """The trips that touch a free facility, once each, and the ends that each takes."""
    terms, state = chain.data.terms, chain.state
    touches_free = free[terms["source"]] | free[terms["target"]]
    terms = terms[(terms["other"] == terms["target"]) & touches_free]
    pairs = terms["outs"] * terms["ins"]
    trip, first = np.arange(len(terms)).repeat(pairs), np.cumsum(pairs) - pairs
    out_port, in_port = np.divmod(np.arange(len(trip)) - first[trip], terms["ins"][trip])
    ports, buffer = state.ports["x"] + 1j * state.ports["y"], state.places["buffer"]
    start = ports[(terms["first_out"] + buffer[terms["source"]])[trip] + out_port]
    end = ports[(terms["first_in"] + buffer[terms["target"]])[trip] + in_port]
    best = np.lexsort((_slopes(chain, start, end)[:, 0], trip))[first]
    return terms, start[best], end[best]


def _slopes(chain: MarkovChain, start: np.ndarray, end: np.ndarray) -> Floats:
    """For each trip: its length, then the derivatives of that by x0, y0, x1 and y1."""
    ends, step = np.column_stack([start, end]).view(float), 1e-4 * chain.side
    length, slopes = distances(chain.data.distances, ends[:, :2], ends[:, 2:]), []
    for coordinate in ends.T:
        coordinate += step
        slopes.append((distances(chain.data.distances, ends[:, :2], ends[:, 2:]) - length) / step)
        coordinate -= step
    return np.column_stack([length, *slopes])
