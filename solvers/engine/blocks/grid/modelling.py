"""Turning flows, ratings, separations and zones into the terms of the swapping kernel."""

from collections.abc import Iterator

import numpy as np

from solvers.engine.blocks.free_floor import TOLERANCE
from solvers.engine.blocks.grid.swaps import GridData
from solvers.engine.blocks.lanes import aligned, padded
from solvers.engine.blocks.problem import BlockProblem, boxes_of
from solvers.engine.blocks.shapes import Floats
from solvers.routing.tables.building import distances

# The weights between all points, and the distances between all cells and anchors.
Term = tuple[Floats, Floats]


def _kernel_data(problem: BlockProblem, cells: Floats) -> GridData:
    """Its working space is for one thread."""
    count, size = problem.count, padded(len(cells))
    # Breaking a rule costs more than any swap can save.
    penalty = 2 * (problem.weights.max() + 1) * float(np.ptp(cells[:, :2], axis=0).sum() + 1)
    fixed, boxes = aligned(len(cells), size), boxes_of(cells)[:, None]
    outside = (boxes[..., :2] < problem.zones[:, :2] - TOLERANCE) | (
        boxes[..., 2:] > problem.zones[:, 2:] + TOLERANCE
    )
    fixed[:, :count] = penalty * outside.any(2)
    terms = list(_terms(problem, np.vstack([cells, problem.locked_bodies]), penalty))
    weights, keys = aligned(len(terms), size, size), []
    tables: list[Floats] = []
    for term, (pair_weights, apart) in enumerate(terms):
        fixed[:, :count] += apart[: len(cells), len(cells) :] @ pair_weights[:count, count:].T
        weights[term, :count, :count] = pair_weights[:count, :count]
        key, table = _keyed(apart[: len(cells), : len(cells)])
        keys.append(key + sum(map(len, tables)))
        tables.append(table)
    widest = max(map(len, tables))
    rows = np.vstack([np.pad(table, ((0, 0), (0, widest - len(table)))) for table in tables])
    return GridData(
        count,
        weights,
        np.ascontiguousarray(weights.transpose(0, 2, 1)),
        np.array(keys, np.uint32),
        np.cumsum([0, *map(len, tables)]).astype(np.uint32),
        rows.astype(np.float32),
        fixed,
        bool(fixed.any()),
        aligned(len(rows), size),
        aligned(size),
    )


def _terms(problem: BlockProblem, places: Floats, penalty: float) -> Iterator[Term]:
    """Each pair is counted from both ends, so the cost is half the sum."""
    relations = problem.relations
    runs = np.abs(places[:, None, :2] - places[:, :2])
    straight = np.hypot(runs[..., 0], runs[..., 1])

    def between(pairs: np.ndarray, values: Floats | float) -> Floats:
        weights = np.zeros_like(relations.flows)
        np.add.at(weights, tuple(pairs.T), values)
        return weights + weights.T

    if problem.routed:
        routes = _routes(problem, places[:, :2])
        yield from ((relations.flows, routes), (relations.flows.T, routes.T))
    elif problem.straight:
        yield relations.links, straight
    else:
        yield from ((relations.links, runs[..., axis]) for axis in (0, 1))
    attraction, repulsion, reach = relations.ratings.T
    if attraction.any():
        yield between(relations.rated, attraction), straight
    if repulsion.any():
        yield between(relations.rated, repulsion), np.maximum(reach[0] - straight, 0)
    gaps = runs - (places[:, None, 2:] + places[:, 2:]) / 2
    for rule in np.unique(relations.separations, axis=0):
        broken = (straight < rule[0] - TOLERANCE) | (gaps < rule[1:] - TOLERANCE).all(2)
        ruled = relations.separated[(relations.separations == rule).all(1)]
        yield between(ruled, penalty), broken.astype(float)


def _routes(problem: BlockProblem, points: Floats) -> Floats:
    points = points * problem.scale + problem.origin
    starts, ends = np.repeat(points, len(points), 0), np.tile(points, (len(points), 1))
    return distances(problem.travel, starts, ends).reshape(len(points), -1) / problem.scale


def _keyed(apart: Floats) -> tuple[np.ndarray, Floats]:
    """The same key for cells that the distances cannot tell apart, and the keys' distances."""
    apart = apart * (1 - np.eye(len(apart)))
    keys: dict[bytes, int] = {}
    rows = np.hstack([apart, apart.T]).round(7)
    key = np.array([keys.setdefault(row.tobytes(), len(keys)) for row in rows])
    first = np.unique(key, return_index=True)[1]
    return key, apart[np.ix_(first, first)]
