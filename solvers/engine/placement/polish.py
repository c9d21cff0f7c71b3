"""The best exact coordinates for an arrangement, by a linear programme in HiGHS.

Each pair of units stays on the side of the other where it is, and each unit in its berth and
within a trust radius. The variables are the units' steps, in multiples of that radius.
"""

import highspy
import numpy as np
from numpy.typing import NDArray

from solvers.engine.placement import tables
from solvers.engine.placement.chain import Chain
from solvers.engine.placement.slopes import measure_slopes
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, Floats, X, Y
from solvers.engine.placement.tables import Records
from solvers.routing.tables.lookup import POSITION

Wholes = NDArray[np.intp]

# Tangents to a straight distance, as shares of the angle through which it can swing.
TANGENTS = np.array([-1.0, -0.4, -0.12, 0.0, 0.12, 0.4, 1.0])
DIAGONALS = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])


class _Programme:
    """Plane vectors are complex numbers here. The last unit is the ground, which stays put."""

    def __init__(self, free: NDArray[np.bool_]) -> None:
        self.free = np.append(free, False)
        self.steps = 2 * len(self.free)
        self.costs = np.zeros(self.steps)
        self._blocks: list[tuple[Wholes, Floats, Floats]] = []

    def require(
        self, a: Wholes, b: Wholes, way: np.ndarray, least: Floats, length: Wholes | None = None
    ) -> None:
        """The step of `a` less that of `b`, along `way`, plus any `length`, is at least `least`."""
        columns = [2 * a, 2 * a + 1, 2 * b, 2 * b + 1]
        values = [way.real, way.imag, -way.real, -way.imag]
        if length is not None:
            columns, values = [*columns, length], [*values, np.ones(len(a))]
        self._blocks.append((np.column_stack(columns), np.column_stack(values), least))

    def charge_slopes(self, units: Wholes, slopes: Floats) -> None:
        np.add.at(self.costs, np.column_stack([2 * units, 2 * units + 1]), slopes)

    def charge_lengths(
        self, a: Wholes, b: Wholes, span: np.ndarray, ways: np.ndarray, weights: Floats
    ) -> None:
        """Charge for the greatest extent of each `span`, from `b` to `a`, along its `ways`."""
        lengths = len(self.costs) + np.arange(len(a))
        self.costs = np.append(self.costs, weights)
        for way in ways.T:
            self.require(a, b, -way, (span * way.conj()).real, lengths)

    def solve(self, seconds: float) -> np.ndarray | None:
        highs = highspy.Highs()
        for name, value in (("output_flag", False), ("threads", 1), ("time_limit", seconds)):
            highs.setOptionValue(name, value)
        reach = np.full(len(self.costs), np.inf)
        reach[: self.steps] = self.free.repeat(2)
        highs.addVars(len(reach), -reach, reach)
        costs = self.costs / (np.abs(self.costs).max() or 1.0)
        highs.changeColsCost(len(costs), np.arange(len(costs)), costs)
        for columns, values, least in self._blocks:
            starts = columns.shape[1] * np.arange(len(least))
            unbounded = np.full(len(least), np.inf)
            highs.addRows(
                len(least), least, unbounded, values.size, starts, columns.ravel(), values.ravel()
            )
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return np.array(highs.getSolution().col_value[: self.steps - 2]).view(complex)


def polished(
    chain: Chain, free: NDArray[np.bool_], radius: float, seconds: float
) -> Records | None:
    """The chain's places with the `free` units at their best, or None if they cannot all fit."""
    programme = _Programme(free)
    _keep_in_berths(programme, chain, radius)
    _keep_apart(programme, chain, radius)
    _charge_trips(programme, chain, radius)
    if (steps := programme.solve(seconds)) is None:
        return None
    places = chain.state.places.copy()
    places["x"] += radius * steps.real
    places["y"] += radius * steps.imag
    return places


def _centres(chain: Chain) -> np.ndarray:
    return chain.state.places["x"] + 1j * chain.state.places["y"]


def _keep_in_berths(programme: _Programme, chain: Chain, radius: float) -> None:
    units = np.flatnonzero(programme.free)
    ground = np.full(len(units), len(programme.free) - 1)
    berths = chain.plant.berths[chain.state.places["berth"][units]]
    along = berths[:, COS] + 1j * berths[:, SIN]
    inside = (_centres(chain)[units] - berths[:, X] - 1j * berths[:, Y]) / along
    for way, at, size in ((along, inside.real, LENGTH), (1j * along, inside.imag, DEPTH)):
        programme.require(units, ground, way, -at / radius)
        programme.require(units, ground, -way, (at - berths[:, size]) / radius)


def _keep_apart(programme: _Programme, chain: Chain, radius: float) -> None:
    plant, free = chain.plant, programme.free[:-1]
    a, b = (pair.ravel() for pair in np.meshgrid(np.flatnonzero(free), np.arange(len(free))))
    a, b = a[(a < b) | ~free[b]], b[(a < b) | ~free[b]]
    poses, centres = plant.poses[chain.state.places["pose"]], _centres(chain)
    rules = plant.rules[plant.units["rule_row"][a], :, b]
    gap = np.maximum(plant.units["clearance"][a], plant.units["clearance"][b])
    span = centres[a] - centres[b]
    spare_x = (
        abs(span.real) - poses["ex"][a] - poses["ex"][b] - np.fmax(gap, rules[:, tables.GAP_X])
    )
    spare_y = (
        abs(span.imag) - poses["ey"][a] - poses["ey"][b] - np.fmax(gap, rules[:, tables.GAP_Y])
    )
    side = np.where(spare_x > spare_y, np.copysign(1, span.real), 1j * np.copysign(1, span.imag))
    ring = rules[:, tables.RING]
    spare_ring = np.where(ring > 0, abs(span) - ring, np.inf)
    outwards = np.exp(1j * np.angle(span))
    for way, spare in ((side, np.maximum(spare_x, spare_y)), (outwards, spare_ring)):
        near = spare < 3 * radius
        programme.require(a[near], b[near], way[near], -spare[near] / radius)


def _charge_trips(programme: _Programme, chain: Chain, radius: float) -> None:
    legs, start, end = _shortest_pairs(chain, programme.free)
    ground = len(programme.free) - 1
    to_home = legs["first_in"] >= chain.problem.spot_count - len(chain.problem.home_spots)
    a, b = legs["source"].astype(np.intp), np.where(to_home, ground, legs["target"])
    weight, span, travels = legs["weight"], start - end, legs["kind"] == tables.TRAVELS
    slopes = _slopes(chain, start, end)
    square = travels & (chain.problem.project.metric == "rectilinear")
    unbent = abs(slopes[:, 0] - abs(span)) <= chain.plant.ground.slack
    straight = ~square & np.where(travels, unbent, legs["kind"] == tables.ATTRACTS)
    swing = np.minimum(2.4, 2 * radius / np.maximum(abs(span), 1e-9 * radius))
    tangents = np.exp(1j * (np.angle(span)[:, None] + swing[:, None] * TANGENTS))
    for kind, ways in ((square, np.tile(DIAGONALS, (len(a), 1))), (straight, tangents)):
        kind = kind & (a != b)
        programme.charge_lengths(a[kind], b[kind], span[kind] / radius, ways[kind], weight[kind])
    away = np.exp(1j * np.angle(span)) * (abs(span) < chain.plant.ground.closeness_reach)
    repelling = np.column_stack([-away.real, -away.imag, away.real, away.imag])
    # A probe that lands in a wall finds a leap, which is no slope.
    routed = np.where(abs(slopes[:, 1:]) < 2, slopes[:, 1:], 0.0)
    linear = np.where(travels[:, None], routed, repelling) * (weight * ~square * ~straight)[:, None]
    programme.charge_slopes(a, linear[:, :2])
    programme.charge_slopes(b, linear[:, 2:])


def _shortest_pairs(
    chain: Chain, free: NDArray[np.bool_]
) -> tuple[Records, np.ndarray, np.ndarray]:
    """The trips that touch a free unit, once each, and the ends that each takes."""
    legs, state = chain.plant.legs, chain.state
    legs = legs[(legs["other"] == legs["target"]) & (free[legs["source"]] | free[legs["target"]])]
    pairs = legs["outs"] * legs["ins"]
    trip, first = np.arange(len(legs)).repeat(pairs), np.cumsum(pairs) - pairs
    out_port, in_port = np.divmod(np.arange(len(trip)) - first[trip], legs["ins"][trip])
    spots, bank = state.spots["x"] + 1j * state.spots["y"], state.places["bank"]
    start = spots[(legs["first_out"] + bank[legs["source"]])[trip] + out_port]
    end = spots[(legs["first_in"] + bank[legs["target"]])[trip] + in_port]
    best = np.lexsort((_slopes(chain, start, end)[:, 0], trip))[first]
    return legs, start[best], end[best]


def _slopes(chain: Chain, start: np.ndarray, end: np.ndarray) -> Floats:
    ends = np.column_stack([start, end]).view(float)
    return measure_slopes(chain.plant.travel, ends, 1e-4 * chain.side, np.zeros(2, POSITION))
