"""What flows and ratings cost, once the facilities are centred in their cells."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, routine
from solvers.engine.blocks.lanes import LANES, Singles, load, root, spread, total
from solvers.engine.blocks.slicing.fitting import X, Y
from solvers.routing.tables.lookup import DistanceTables, distance, locate


class Pulls(NamedTuple):
    straight: bool
    # Each tile weighs the distances from one point to `LANES` points in a row.
    tiles: NDArray[np.uint32]
    tile_weights: Singles
    rated: NDArray[np.uint32]
    ratings: Singles


class Trips(NamedTuple):
    """The flows under a routed metric, which then have no tiles."""

    pairs: NDArray[np.uint32]
    weights: Singles
    # The site's coordinates of the origin, and of a length of 1.
    left: float
    bottom: float
    unit: float
    spots: NDArray[np.void]


@inlined
def direct_cost(pulls: Pulls, points: Singles) -> float:
    costs = spread(0)
    for tile in range(len(pulls.tiles)):
        point, row = pulls.tiles[tile, 0], pulls.tiles[tile, 1]
        dx = load(points, row) - points[X, point]
        dy = load(points, points.shape[1] + row) - points[Y, point]
        lengths = root(dx * dx + dy * dy) if pulls.straight else abs(dx) + abs(dy)
        costs += lengths * load(pulls.tile_weights, tile * LANES)
    cost, ratings = float(total(costs)), pulls.ratings
    for index in range(len(ratings)):
        one, other = pulls.rated[index, 0], pulls.rated[index, 1]
        dx, dy = points[X, one] - points[X, other], points[Y, one] - points[Y, other]
        apart = math.sqrt(dx * dx + dy * dy)
        cost += ratings[index, 0] * apart + ratings[index, 1] * max(ratings[index, 2] - apart, 0.0)
    return cost


@routine
def routed_cost(trips: Trips, travel: DistanceTables, points: Singles) -> float:
    spots, cost = trips.spots, 0.0
    for point in range(len(spots)):
        x, y = trips.unit * points[X, point], trips.unit * points[Y, point]
        locate(travel, trips.left + x, trips.bottom + y, spots[point])
    for trip in range(len(trips.pairs)):
        start, end = spots[trips.pairs[trip, 0]], spots[trips.pairs[trip, 1]]
        cost += trips.weights[trip] * distance(travel, start, end)
    return cost / trips.unit
