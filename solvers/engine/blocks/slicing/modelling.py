"""Setting a problem up for the slicing kernel."""

import numpy as np

from solvers.engine.blocks.lanes import LANES, Singles, aligned, padded
from solvers.engine.blocks.problem import FAR, BlockProblem
from solvers.engine.blocks.shapes import Floats
from solvers.engine.blocks.slicing.annealing import SlicingData
from solvers.engine.blocks.slicing.costing import DirectFlows, RoutedFlows
from solvers.engine.blocks.slicing.cutting import ForestShape
from solvers.engine.blocks.slicing.fitting import X0, X1, Y1, FitRules
from solvers.engine.blocks.slicing.planting import SPACER_AREA
from solvers.engine.blocks.slicing.trees import AREA, RATE, Genes
from solvers.routing.tables.lookup import POSITION

# Rounding in 32 bits must not make a shape that is exactly at its limit a fault.
LENIENCE = 1 - 2e-6
# With less spare area than this, it is shared out evenly and left to the polish.
MIN_SLACK = 0.002


def _kernel_data(problem: BlockProblem, rooms: int) -> SlicingData:
    """Its working space is for one thread."""
    count, locked_bodies, relations = problem.count, len(problem.locked_bodies), problem.relations
    forest = _forest(problem, rooms)
    # The anchors come first here, so that storing whole lanes of centres does not reach them.
    point = np.r_[locked_bodies + np.arange(count), np.arange(locked_bodies)].astype(np.uint32)
    points = aligned(4, padded(locked_bodies + count) + LANES)
    points[:, :locked_bodies] = problem.locked_bodies.T
    rules = FitRules(
        forest.cuts,
        locked_bodies,
        _needs(problem),
        point[relations.separated],
        relations.separations.astype(np.float32),
        (forest.cuts + problem.fronting).astype(np.uint32),
        problem.passage_edges.astype(np.float32),
    )
    order = np.argsort(point)
    tiles = _tiles(relations.links[np.ix_(order, order)] * (not problem.routed))
    direct = DirectFlows(
        problem.straight, *tiles, point[relations.rated], relations.ratings.astype(np.float32)
    )
    pairs, (left, bottom) = np.argwhere(relations.flows * problem.routed), problem.origin.tolist()
    weights, positions = (
        relations.flows[tuple(pairs.T)].astype(np.float32),
        np.zeros(len(point), POSITION),
    )
    routed_flows = RoutedFlows(
        np.ascontiguousarray(point[pairs]), weights, left, bottom, problem.scale, positions
    )
    partners = forest.cuts + np.argwhere(relations.pair_weights[:count, :count])
    return SlicingData(
        forest,
        rules,
        direct,
        routed_flows,
        problem.travel,
        np.ascontiguousarray(partners, np.uint32),
        points,
    )


def _forest(problem: BlockProblem, rooms: int) -> ForestShape:
    count, has_slack = problem.count, problem.fill < 1 - MIN_SLACK
    # With a spacer for each, any room can be without a facility.
    leaves = count + (has_slack or rooms > 1) * rooms + has_slack * (1 + min(count // 8, 4))
    cuts = leaves - rooms
    nodes = aligned(RATE + 1, padded(cuts + leaves + LANES))
    nodes[AREA, cuts:] = SPACER_AREA
    nodes[AREA, cuts : cuts + count] = problem.shapes.taken
    return ForestShape(cuts, leaves, count, has_slack, nodes, np.zeros(cuts + 2, np.uint32))


def _needs(problem: BlockProblem) -> Singles:
    shapes = problem.shapes
    least = np.array([shapes.narrowest, shapes.area / shapes.widest, shapes.long, shapes.area])
    needs = aligned(Y1 + 1, padded(problem.count))
    needs[X0:X1], needs[X1:] = -FAR, FAR
    needs[:, : problem.count] = np.vstack([least * LENIENCE, shapes.clearance, problem.zones.T])
    return needs


def _tiles(links: Floats) -> tuple[Genes, Singles]:
    count = len(links)
    lower = np.zeros((count, padded(count)))
    lower[:, :count] = np.tril(links)
    tiles = lower.reshape(count, -1, LANES)
    used = tiles.any(2)
    weights = aligned(int(used.sum()), LANES)
    weights[:] = tiles[used]
    return np.ascontiguousarray(np.argwhere(used) * [1, LANES], np.uint32), weights
