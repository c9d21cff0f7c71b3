"""The energy of a decoded forest: how far it is from feasible, and what it costs."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, lanes, routine
from solvers.compiled.lanes import LANES, Lanes, Singles, if_less, load, store
from solvers.engine.blocks.free_floor import frontage_shortfall
from solvers.engine.blocks.slicing.decoding import BOTTOM, HEIGHT, LEFT, WIDTH
from solvers.routing.tables.lookup import DistanceTables, distance, locate

# The rows of `FitRules.needs`, by facility. The last four bound its zone.
MIN_WIDTH, MIN_HEIGHT, MIN_LONG, MIN_AREA, CLEARANCE, X0, Y0, X1, Y1 = range(9)
# The rows of the points: the locked facilities, then the usable part of each other one's cell.
X, Y, SPAN_X, SPAN_Y = range(4)
TINY = 1e-12


class FitRules(NamedTuple):
    # The first facility's node and point.
    node: int
    point: int
    needs: Singles
    min_violation: float
    # Pairs of points.
    separated: NDArray[np.uint32]
    separations: Singles
    # Nodes.
    fronting: NDArray[np.uint32]
    passage_edges: Singles


@inlined
def infeasibility(rules: FitRules, nodes: Singles, points: Singles) -> float:
    """Centre the facilities in their cells. Returns 0 if all fit and keep the rules."""
    needs, step, violations = rules.needs, rules.needs.shape[1], lanes.broadcast(0)
    for leaf in range(0, step, LANES):
        node, point = rules.node + leaf, rules.point + leaf
        width, off_x = _usable(needs, leaf, nodes, node, points, point, 0)
        height, off_y = _usable(needs, leaf, nodes, node, points, point, 1)
        least_width = load(needs, MIN_WIDTH * step + leaf)
        least_height = load(needs, MIN_HEIGHT * step + leaf)
        area = load(needs, MIN_AREA * step + leaf)
        # A sliver is penalised for the length that sticks out, which grows without limit.
        violation = max(least_width - width, 0) * max(height, least_width) / (least_width + TINY)
        violation += (
            max(least_height - height, 0) * max(width, least_height) / (least_height + TINY)
        )
        violation += max(load(needs, MIN_LONG * step + leaf) - max(width, height), 0)
        violation += max(area - width * height, 0) + if_less(0, area, off_x + off_y, 0)
        violations += if_less(0, violation, violation + rules.min_violation, 0)
    broken = float(lanes.total(violations))
    if len(rules.separated):
        broken += _separation_shortfall(rules, points)
    if len(rules.fronting):
        broken += _frontage_shortfall(rules, nodes)
    return broken


@inlined
def _usable(
    needs: Singles, leaf: int, nodes: Singles, node: int, points: Singles, point: int, axis: int
) -> tuple[Lanes, Lanes]:
    """Along one axis, the length of cell that `LANES` leaves may use, and its miss of the zone."""
    band = load(needs, CLEARANCE * needs.shape[1] + leaf)
    start = load(nodes, (LEFT + axis) * nodes.shape[1] + node) + band
    length = load(nodes, (WIDTH + axis) * nodes.shape[1] + node) - 2 * band
    before = max(load(needs, (X0 + axis) * needs.shape[1] + leaf) - start, 0)
    after = max(start + length - load(needs, (X1 + axis) * needs.shape[1] + leaf), 0)
    length -= before + after
    store(points, (X + axis) * points.shape[1] + point, start + before + 0.5 * length)
    store(points, (SPAN_X + axis) * points.shape[1] + point, length)
    return max(length, 0), max(0 - length, 0)


@routine
def _separation_shortfall(rules: FitRules, points: Singles) -> float:
    pairs, separations, violations = rules.separated, rules.separations, 0.0
    for index in range(len(pairs)):
        one, other = pairs[index, 0], pairs[index, 1]
        dx, dy = abs(points[X, one] - points[X, other]), abs(points[Y, one] - points[Y, other])
        gap_x = dx - (points[SPAN_X, one] + points[SPAN_X, other]) / 2
        gap_y = dy - (points[SPAN_Y, one] + points[SPAN_Y, other]) / 2
        shortfall = min(separations[index, 1] - gap_x, separations[index, 2] - gap_y)
        shortfall = max(shortfall, separations[index, 0] - math.sqrt(dx * dx + dy * dy))
        if shortfall > 2e-6:
            violations += shortfall + rules.min_violation
    return violations


@routine
def _frontage_shortfall(rules: FitRules, nodes: Singles) -> float:
    """How far the cells that must front a passage are from doing so."""
    violations = 0.0
    for node in rules.fronting:
        x, y = nodes[LEFT, node], nodes[BOTTOM, node]
        width, height, shortfall = nodes[WIDTH, node], nodes[HEIGHT, node], 100.0
        for edge in rules.passage_edges:
            short = frontage_shortfall(edge, x, y, x + width, y + height, min(width, height) / 2)
            shortfall = min(shortfall, short)
        if shortfall > 1e-5:
            violations += shortfall + rules.min_violation
    return violations


class DirectFlows(NamedTuple):
    straight: bool
    # Of the frame's turn, since rectilinear distance follows the site's axes.
    cos: float
    sin: float
    # Each tile weighs the distances from one point to `LANES` points in a row.
    tiles: NDArray[np.uint32]
    tile_weights: Singles
    rated: NDArray[np.uint32]
    ratings: Singles


class RoutedFlows(NamedTuple):
    """The flows under a routed metric, which then have no tiles."""

    pairs: NDArray[np.uint32]
    weights: Singles
    # On the site: the frame's origin, and a length of 1 along its x axis.
    origin: tuple[float, float]
    step: tuple[float, float]
    positions: NDArray[np.void]


@inlined
def direct_cost(direct: DirectFlows, points: Singles) -> float:
    costs = lanes.broadcast(0)
    for tile in range(len(direct.tiles)):
        point, row = direct.tiles[tile, 0], direct.tiles[tile, 1]
        dx = load(points, row) - points[X, point]
        dy = load(points, points.shape[1] + row) - points[Y, point]
        if direct.sin:
            dx, dy = direct.cos * dx - direct.sin * dy, direct.sin * dx + direct.cos * dy
        lengths = lanes.sqrt(dx * dx + dy * dy) if direct.straight else abs(dx) + abs(dy)
        costs += lengths * load(direct.tile_weights, tile * LANES)
    cost, ratings = float(lanes.total(costs)), direct.ratings
    for index in range(len(ratings)):
        one, other = direct.rated[index, 0], direct.rated[index, 1]
        dx, dy = points[X, one] - points[X, other], points[Y, one] - points[Y, other]
        apart = math.sqrt(dx * dx + dy * dy)
        cost += ratings[index, 0] * apart + ratings[index, 1] * max(ratings[index, 2] - apart, 0.0)
    return cost


@routine
def routed_cost(routed_flows: RoutedFlows, travel: DistanceTables, points: Singles) -> float:
    positions, cost = routed_flows.positions, 0.0
    (left, bottom), (cos, sin) = routed_flows.origin, routed_flows.step
    for point in range(len(positions)):
        x, y = points[X, point], points[Y, point]
        locate(travel, left + cos * x - sin * y, bottom + sin * x + cos * y, positions[point])
    for trip in range(len(routed_flows.pairs)):
        start, end = positions[routed_flows.pairs[trip, 0]], positions[routed_flows.pairs[trip, 1]]
        cost += routed_flows.weights[trip] * distance(travel, start, end)
    return cost / math.sqrt(cos * cos + sin * sin)
