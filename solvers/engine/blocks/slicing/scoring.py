"""From a forest to cells, and what those cost and how badly they fit."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import inlined, routine
from solvers.engine.blocks.kerbs import kerb_lack
from solvers.engine.blocks.lanes import LANES, Singles, if_less, load, root, spread, store, total
from solvers.engine.blocks.slicing.trees import CHILD, TRAIT, Genes
from solvers.engine.travel.lookup import Travel, distance, locate

# The rows of `Model.nodes`: a node's cell, the area and the claims of the leaves below it, and
# the spare area that one claim earns in its room.
LEFT, BOTTOM, WIDTH, HEIGHT, AREA, CLAIM, RATE = range(7)
# The rows of `Model.needs`, by leaf. The last four bound its zone.
LEAST_WIDTH, LEAST_HEIGHT, LEAST_LONG, LEAST_AREA, CLEARANCE, X0, Y0, X1, Y1 = range(9)
# The rows of `Model.points`: the anchors, then the part of each leaf's cell that it may use.
X, Y, SPAN_X, SPAN_Y = range(4)
# Any fault at all counts this much, so that a near miss is no bargain.
LEAST_FAULT = 0.05
TINY = np.float32(1e-12)


class Model(NamedTuple):
    cuts: int
    leaves: int
    # The leaves after the facilities are spacers, which hold nothing but spare area.
    facilities: int
    anchors: int
    has_slack: bool
    straight: bool
    routed: bool
    needs: Singles
    # Each tile weighs the distances from one point to `LANES` points in a row.
    tiles: NDArray[np.uint32]
    tile_weights: Singles
    # The leaves at the two ends of each flow, both ways round.
    partners: NDArray[np.uint32]
    rated: NDArray[np.uint32]
    ratings: Singles
    separated: NDArray[np.uint32]
    separations: Singles
    fronting: NDArray[np.uint32]
    kerbs: Singles
    # For a routed metric: the site's origin and unit, and the flows, which then have no tiles.
    frame: tuple[float, float, float]
    ways: Travel
    trips: NDArray[np.uint32]
    trip_weights: Singles
    # Working space.
    spots: NDArray[np.void]
    nodes: Singles
    points: Singles
    order: Genes


@inlined
def _order_cuts(model: Model, genes: Genes) -> None:
    """Parents before their children."""
    cuts, order, count = model.cuts, model.order, np.uint64(0)
    for slot in range(2 * cuts, cuts + model.leaves):
        order[count] = genes[CHILD, slot]
        count += np.uint64(genes[CHILD, slot] < cuts)
    for index in range(cuts):
        slot = 2 * int(order[index])
        first, second = genes[CHILD, slot], genes[CHILD, slot + 1]
        order[count] = first
        count += np.uint64(first < cuts)
        order[count] = second
        count += np.uint64(second < cuts)


@inlined
def _add_up(model: Model, genes: Genes, row: int) -> None:
    nodes = model.nodes
    for index in range(model.cuts - 1, -1, -1):
        cut = int(model.order[np.uint64(index)])
        nodes[row, cut] = nodes[row, genes[CHILD, 2 * cut]] + nodes[row, genes[CHILD, 2 * cut + 1]]


@inlined
def _enter_rooms(model: Model, genes: Genes, rooms: Singles) -> float:
    """Returns the area that finds no place in its room."""
    nodes, overflow = model.nodes, 0.0
    for room in range(len(rooms)):
        top = genes[CHILD, 2 * model.cuts + room]
        for row in (LEFT, BOTTOM, WIDTH, HEIGHT):
            nodes[row, top] = rooms[room, row]
        area = rooms[room, WIDTH] * rooms[room, HEIGHT]
        nodes[RATE, top] = max(area - nodes[AREA, top], 0) / max(nodes[CLAIM, top], 1)
        overflow += max(nodes[AREA, top] - area * (1 + 2e-6) - 1e-6, 0)
    return overflow


@inlined
def _divide(model: Model, genes: Genes, cut: int) -> None:
    nodes = model.nodes
    first, second = genes[CHILD, 2 * cut], genes[CHILD, 2 * cut + 1]
    one, other = nodes[AREA, first], nodes[AREA, second]
    if model.has_slack:
        rate = nodes[RATE, first] = nodes[RATE, second] = nodes[RATE, cut]
        one += rate * nodes[CLAIM, first]
        other += rate * nodes[CLAIM, second]
    along = 1 - (int(genes[TRAIT, cut]) & 1)
    across = 1 - along
    start, length = nodes[LEFT + along, cut], nodes[WIDTH + along, cut]
    scale = np.float32(1) / (one + other)
    nodes[LEFT + across, first] = nodes[LEFT + across, second] = nodes[LEFT + across, cut]
    nodes[WIDTH + across, first] = nodes[WIDTH + across, second] = nodes[WIDTH + across, cut]
    nodes[LEFT + along, first] = start
    nodes[LEFT + along, second] = start + length * (one * scale)
    nodes[WIDTH + along, first] = length * (one * scale)
    nodes[WIDTH + along, second] = length * (other * scale)


@inlined
def cut_up(model: Model, genes: Genes, rooms: Singles) -> float:
    """Work out every node's cell. Returns the area by which the rooms overflow.

    A room is given by its left, bottom, width and height.
    """
    _order_cuts(model, genes)
    _add_up(model, genes, AREA)
    if model.has_slack:
        for leaf in range(model.cuts, model.cuts + model.leaves):
            model.nodes[CLAIM, np.uint64(leaf)] = genes[TRAIT, np.uint64(leaf)]
        _add_up(model, genes, CLAIM)
    overflow = _enter_rooms(model, genes, rooms)
    for index in range(model.cuts):
        _divide(model, genes, int(model.order[index]))
    return overflow


@inlined
def _usable(model: Model, leaf: int, axis: int) -> tuple[float, float]:
    """Along one axis, the length of cell that `LANES` leaves may use, and its miss of the zone."""
    needs, nodes, points = model.needs, model.nodes, model.points
    step, node = needs.shape[1], model.cuts + leaf
    band = load(needs, CLEARANCE * step + leaf)
    start = load(nodes, (LEFT + axis) * nodes.shape[1] + node) + band
    length = load(nodes, (WIDTH + axis) * nodes.shape[1] + node) - 2 * band
    before = max(load(needs, (X0 + axis) * step + leaf) - start, 0)
    after = max(start + length - load(needs, (X1 + axis) * step + leaf), 0)
    length -= before + after
    point = model.anchors + leaf
    store(points, (X + axis) * points.shape[1] + point, start + before + 0.5 * length)
    store(points, (SPAN_X + axis) * points.shape[1] + point, length)
    return max(length, 0), max(0 - length, 0)


@inlined
def misfit(model: Model) -> float:
    """Centre the facilities in their cells. Returns 0 if all fit and keep the rules."""
    needs, step, faults = model.needs, model.needs.shape[1], spread(0)
    for leaf in range(0, model.facilities, LANES):
        width, off_x = _usable(model, leaf, 0)
        height, off_y = _usable(model, leaf, 1)
        least_width = load(needs, LEAST_WIDTH * step + leaf)
        least_height = load(needs, LEAST_HEIGHT * step + leaf)
        area = load(needs, LEAST_AREA * step + leaf)
        # A sliver is charged for the length that sticks out, which grows without limit.
        fault = max(least_width - width, 0) * max(height, least_width) / (least_width + TINY)
        fault += max(least_height - height, 0) * max(width, least_height) / (least_height + TINY)
        fault += max(load(needs, LEAST_LONG * step + leaf) - max(width, height), 0)
        fault += max(area - width * height, 0) + if_less(0, area, off_x + off_y, 0)
        faults += if_less(0, fault, fault + LEAST_FAULT, 0)
    return total(faults) + _crowding(model) + _hiding(model)


@inlined
def _crowding(model: Model) -> float:
    points, faults = model.points, 0.0
    for index in range(len(model.separated)):
        one, other = model.separated[index, 0], model.separated[index, 1]
        dx, dy = abs(points[X, one] - points[X, other]), abs(points[Y, one] - points[Y, other])
        gap_x = dx - (points[SPAN_X, one] + points[SPAN_X, other]) / 2
        gap_y = dy - (points[SPAN_Y, one] + points[SPAN_Y, other]) / 2
        lack = min(model.separations[index, 1] - gap_x, model.separations[index, 2] - gap_y)
        lack = max(lack, model.separations[index, 0] - math.sqrt(dx * dx + dy * dy))
        if lack > 2e-6:
            faults += lack + LEAST_FAULT
    return faults


@inlined
def _hiding(model: Model) -> float:
    """How far the cells that must front a passage are from doing so."""
    nodes, faults = model.nodes, 0.0
    for node in model.fronting:
        x, y, width, height = (
            nodes[LEFT, node],
            nodes[BOTTOM, node],
            nodes[WIDTH, node],
            nodes[HEIGHT, node],
        )
        lack = 100.0
        for kerb in model.kerbs:
            lack = min(lack, kerb_lack(kerb, x, y, x + width, y + height, min(width, height) / 2))
        if lack > 1e-5:
            faults += lack + LEAST_FAULT
    return faults


@inlined
def travel(model: Model) -> float:
    """The cost of the flows and the ratings, once `misfit` has placed the centres."""
    points, costs = model.points, spread(0)
    for tile in range(len(model.tiles)):
        point, row = model.tiles[tile, 0], model.tiles[tile, 1]
        dx = load(points, row) - points[X, point]
        dy = load(points, points.shape[1] + row) - points[Y, point]
        lengths = root(dx * dx + dy * dy) if model.straight else abs(dx) + abs(dy)
        costs += lengths * load(model.tile_weights, tile * LANES)
    cost = float(total(costs))
    if model.routed:
        cost += _routed(
            model.ways, model.frame, points, model.spots, model.trips, model.trip_weights
        )
    for index in range(len(model.rated)):
        one, other = model.rated[index, 0], model.rated[index, 1]
        dx, dy = points[X, one] - points[X, other], points[Y, one] - points[Y, other]
        apart = math.sqrt(dx * dx + dy * dy)
        pull, push, reach = model.ratings[index]
        cost += pull * apart + push * max(reach - apart, 0)
    return cost


@routine
def _routed(
    ways: Travel,
    frame: tuple[float, float, float],
    points: Singles,
    spots: NDArray[np.void],
    trips: NDArray[np.uint32],
    weights: Singles,
) -> float:
    left, bottom, unit = frame
    for point in range(len(spots)):
        locate(ways, left + unit * points[X, point], bottom + unit * points[Y, point], spots[point])
    cost = 0.0
    for trip in range(len(trips)):
        cost += weights[trip] * distance(ways, spots[trips[trip, 0]], spots[trips[trip, 1]])
    return cost / unit
