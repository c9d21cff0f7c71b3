"""Setting a problem up for the kernel that moves facilities freely."""

import numpy as np

from solvers.engine.blocks.lanes import LANES, Singles, aligned
from solvers.engine.blocks.loose.energy import CENTRES, GAP_X, PRICE, Model
from solvers.engine.blocks.problem import Problem, bodies_of
from solvers.engine.blocks.relations import NO_GAP
from solvers.engine.blocks.shapes import Floats


def model_of(problem: Problem) -> Model:
    count, shapes, relations = problem.count, problem.shapes, problem.relations
    solids = count + len(problem.ground.holes)
    item = np.r_[np.arange(count), solids + np.arange(len(problem.anchors))].astype(np.uint32)
    band = shapes.clearance[:, None]
    limits = [shapes.area / 4, shapes.narrowest / 2, shapes.widest / 2, shapes.long / 2, band]
    limits.append(np.maximum(problem.zones[:, :2] - band, 0))
    limits.append(np.minimum(problem.zones[:, 2:] + band, problem.ground.size))
    links = relations.links[:count]
    owners, ends = np.nonzero(links)
    pairs, bonds = _bonds(problem)
    return Model(
        count,
        problem.straight,
        np.column_stack(limits).astype(np.float32),
        np.zeros((count, solids), np.float32),
        np.searchsorted(owners, np.arange(count + 1)).astype(np.uint32),
        item[ends],
        links[owners, ends].astype(np.float32),
        np.searchsorted(pairs[:, 0], np.arange(count + 1)).astype(np.uint32),
        item[pairs[:, 1]],
        bonds.astype(np.float32),
    )


def _bonds(problem: Problem) -> tuple[np.ndarray, Floats]:
    """Ratings and separations both ways round, in the order of their first points."""
    relations = problem.relations
    pairs = np.vstack([relations.rated, relations.separated])
    bonds = np.zeros((len(pairs), PRICE + 1))
    bonds[:, GAP_X:PRICE] = NO_GAP
    bonds[: len(relations.rated), :CENTRES] = relations.ratings
    bonds[len(relations.rated) :, CENTRES:PRICE] = relations.separations
    bands = np.r_[problem.shapes.clearance, np.zeros(len(problem.anchors))]
    bonds[:, GAP_X:PRICE] -= bands[pairs].sum(1)[:, None]
    pairs, bonds = np.vstack([pairs, pairs[:, ::-1]]), np.vstack([bonds, bonds])
    order = np.argsort(pairs[:, 0], kind="stable")
    return pairs[order], bonds[order]


def batches_of(problem: Problem, arrangements: Floats) -> Singles:
    """Of a multiple of `LANES` arrangements."""
    fixed = np.vstack([bodies_of(problem.ground.holes), problem.anchors])
    items = np.hstack([arrangements, np.broadcast_to(fixed, (len(arrangements), *fixed.shape))])
    items[..., 2:] /= 2
    items[:, : problem.count, 2:] += problem.shapes.clearance[:, None]
    batches = aligned(len(items) // LANES, *items.shape[1:], LANES)
    batches[:] = items.reshape(-1, LANES, *items.shape[1:]).transpose(0, 2, 3, 1)
    return batches


def bodies_in(problem: Problem, batches: Singles, member: int) -> Floats:
    bodies = batches[member // LANES, : problem.count, :, member % LANES].astype(float)
    bodies[:, 2:] = 2 * (bodies[:, 2:] - problem.shapes.clearance[:, None])
    return bodies
