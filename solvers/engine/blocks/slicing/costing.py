"""What flows and ratings cost, once the facilities are centred in their cells."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, routine
from solvers.engine.blocks.lanes import LANES, Singles, broadcast, lane_sum, load, sqrt_of
from solvers.engine.blocks.slicing.fitting import X, Y
from solvers.routing.tables.lookup import DistanceTables, distance, locate


class DirectFlows(NamedTuple):
    straight: bool
    # Each tile weighs the distances from one point to `LANES` points in a row.
    tiles: NDArray[np.uint32]
    tile_weights: Singles
    rated: NDArray[np.uint32]
    ratings: Singles


class RoutedFlows(NamedTuple):
    """The flows under a routed metric, which then have no tiles."""

    pairs: NDArray[np.uint32]
    weights: Singles
    # The site's coordinates of the origin, and of a length of 1.
    left: float
    bottom: float
    scale: float
    positions: NDArray[np.void]


@inlined
def direct_cost(direct: DirectFlows, points: Singles) -> float:
    costs = broadcast(0)
    for tile in range(len(direct.tiles)):
        point, row = direct.tiles[tile, 0], direct.tiles[tile, 1]
        dx = load(points, row) - points[X, point]
        dy = load(points, points.shape[1] + row) - points[Y, point]
        lengths = sqrt_of(dx * dx + dy * dy) if direct.straight else abs(dx) + abs(dy)
        costs += lengths * load(direct.tile_weights, tile * LANES)
    cost, ratings = float(lane_sum(costs)), direct.ratings
    for index in range(len(ratings)):
        one, other = direct.rated[index, 0], direct.rated[index, 1]
        dx, dy = points[X, one] - points[X, other], points[Y, one] - points[Y, other]
        apart = math.sqrt(dx * dx + dy * dy)
        cost += ratings[index, 0] * apart + ratings[index, 1] * max(ratings[index, 2] - apart, 0.0)
    return cost


@routine
def routed_cost(routed_flows: RoutedFlows, travel: DistanceTables, points: Singles) -> float:
    positions, cost = routed_flows.positions, 0.0
    for point in range(len(positions)):
        x, y = routed_flows.scale * points[X, point], routed_flows.scale * points[Y, point]
        locate(travel, routed_flows.left + x, routed_flows.bottom + y, positions[point])
    for trip in range(len(routed_flows.pairs)):
        start, end = positions[routed_flows.pairs[trip, 0]], positions[routed_flows.pairs[trip, 1]]
        cost += routed_flows.weights[trip] * distance(travel, start, end)
    return cost / routed_flows.scale
