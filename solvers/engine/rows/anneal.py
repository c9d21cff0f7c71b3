"""Simulated annealing of each member of a population in turn."""

from solvers.compiled import kernel, lanes, routine
from solvers.compiled.random import exponential
from solvers.compiled.records import int64
from solvers.compiled.reference import by_reference
from solvers.engine.rows.data import RowsChain, RowsData
from solvers.engine.rows.moves import draft_move
from solvers.engine.rows.packing import begin, draft_totals, keep_draft, put


@routine
def _store(chain: RowsChain, member: int) -> None:
    """Members are kept with facing 1."""
    facing = chain.annealing[0].facing
    for row in range(2):
        count = chain.member_counts[2 * member + row] = chain.counts[row]
        for slot in range(1, count + 1):
            kept = chain.members[2 * member + row, slot if facing > 0 else count + 1 - slot]
            kept.x, kept.pose = facing * chain.rows[row, slot].x, chain.rows[row, slot].pose


@routine
def _keep(chain: RowsChain, cost: float, overrun: float) -> None:
    keep_draft(chain, cost, overrun)
    if not overrun and cost < chain.annealing[0].best_cost:
        chain.annealing[0].best_cost = cost
        _store(chain, len(chain.energies))


@routine
def _load(data: RowsData, chain: RowsChain, member: int, facing: float) -> None:
    """What overlaps, or stands where it may not, is pushed on."""
    chain.annealing[0].facing = facing
    for row in range(2):
        begin(chain, row, int64(1))
        count = chain.member_counts[2 * member + row]
        for slot in range(1, count + 1):
            kept = chain.members[2 * member + row, slot if facing > 0 else count + 1 - slot]
            put(data, chain, row, kept.pose, facing * kept.x - data.poses[kept.pose].half_length)
    cost, overrun = draft_totals(data, chain)
    _keep(chain, cost, overrun)


@routine
def _try_move(data: RowsData, chain: RowsChain) -> None:
    annealing = chain.annealing[0]
    draft_move(data, chain)
    cost, overrun = draft_totals(data, chain)
    loss = cost - annealing.cost + annealing.penalty_weight * (overrun - annealing.overrun)
    if loss < 16 * annealing.temperature and loss < annealing.temperature * exponential(chain.rng):
        _keep(chain, cost, overrun)
    else:
        lanes.copy(chain.points, chain.draft_points)


@routine
def _anneal(data: RowsData, chain: RowsChain, member: int, moves: int) -> None:
    annealing = chain.annealing[0]
    sweeps = 2 * (1 + moves // (2 * data.moves.between_mirrors))
    for sweep in range(sweeps):
        _load(data, chain, member, 1.0 if sweep % 2 else -1.0)
        for _ in range(moves // sweeps):
            _try_move(data, chain)
        _store(chain, member)
    chain.energies[member] = annealing.cost + annealing.penalty_weight * annealing.overrun


@kernel
def anneal(data: RowsData, chain: RowsChain, first: int, stop: int, moves: int) -> None:
    """That many moves for each member of a range."""
    for member in range(first, stop):
        _anneal(by_reference(data), by_reference(chain), member, moves)
