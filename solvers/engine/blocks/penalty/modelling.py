"""Setting a problem up for the kernel that moves facilities freely."""

import numpy as np

from solvers.engine.blocks.lanes import LANES, Singles, aligned
from solvers.engine.blocks.penalty.energy import CENTRES, GAP_X, PENALTY_WEIGHT, PenaltyData
from solvers.engine.blocks.problem import BlockProblem, bodies_of
from solvers.engine.blocks.relations import NO_GAP
from solvers.engine.blocks.shapes import Floats


def _kernel_data(problem: BlockProblem) -> PenaltyData:
    count, shapes, relations = problem.count, problem.shapes, problem.relations
    solids = count + len(problem.floor.holes)
    item = np.r_[np.arange(count), solids + np.arange(len(problem.locked_bodies))].astype(np.uint32)
    band = shapes.clearance[:, None]
    limits = [shapes.area / 4, shapes.narrowest / 2, shapes.widest / 2, shapes.long / 2, band]
    limits.append(np.maximum(problem.zones[:, :2] - band, 0))
    limits.append(np.minimum(problem.zones[:, 2:] + band, problem.floor.size))
    links = relations.links[:count]
    owners, ends = np.nonzero(links)
    pairs, pair_rules = _pair_rules(problem)
    return PenaltyData(
        count,
        problem.straight,
        np.column_stack(limits).astype(np.float32),
        np.zeros((count, solids), np.float32),
        np.searchsorted(owners, np.arange(count + 1)).astype(np.uint32),
        item[ends],
        links[owners, ends].astype(np.float32),
        np.searchsorted(pairs[:, 0], np.arange(count + 1)).astype(np.uint32),
        item[pairs[:, 1]],
        pair_rules.astype(np.float32),
    )


def _pair_rules(problem: BlockProblem) -> tuple[np.ndarray, Floats]:
    """Ratings and separations both ways round, in the order of their first points."""
    relations = problem.relations
    pairs = np.vstack([relations.rated, relations.separated])
    pair_rules = np.zeros((len(pairs), PENALTY_WEIGHT + 1))
    pair_rules[:, GAP_X:PENALTY_WEIGHT] = NO_GAP
    pair_rules[: len(relations.rated), :CENTRES] = relations.ratings
    pair_rules[len(relations.rated) :, CENTRES:PENALTY_WEIGHT] = relations.separations
    bands = np.r_[problem.shapes.clearance, np.zeros(len(problem.locked_bodies))]
    pair_rules[:, GAP_X:PENALTY_WEIGHT] -= bands[pairs].sum(1)[:, None]
    pairs, pair_rules = np.vstack([pairs, pairs[:, ::-1]]), np.vstack([pair_rules, pair_rules])
    order = np.argsort(pairs[:, 0], kind="stable")
    return pairs[order], pair_rules[order]


def batches_of(problem: BlockProblem, arrangements: Floats) -> Singles:
    """Of a multiple of `LANES` arrangements."""
    fixed = np.vstack([bodies_of(problem.floor.holes), problem.locked_bodies])
    items = np.hstack([arrangements, np.broadcast_to(fixed, (len(arrangements), *fixed.shape))])
    items[..., 2:] /= 2
    items[:, : problem.count, 2:] += problem.shapes.clearance[:, None]
    batches = aligned(len(items) // LANES, *items.shape[1:], LANES)
    batches[:] = items.reshape(-1, LANES, *items.shape[1:]).transpose(0, 2, 3, 1)
    return batches


def bodies_in(problem: BlockProblem, batches: Singles, member: int) -> Floats:
    bodies = batches[member // LANES, : problem.count, :, member % LANES].astype(float)
    bodies[:, 2:] = 2 * (bodies[:, 2:] - problem.shapes.clearance[:, None])
    return bodies
