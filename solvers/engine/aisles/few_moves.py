"""Searching near the current layout: with few moves, with moves that must pay, or to repair it.

As in free placement, a penalty on every relocated item falls during each round.
"""

from solvers.engine.aisles.chain import AisleSolution
from solvers.engine.aisles.cooling import CoolingPlan, work_of_a_move
from solvers.engine.aisles.population import AisleSearch
from solvers.engine.aisles.schedule_parameters import EVOLUTION
from solvers.engine.placement.cooling import geometric
from solvers.engine.placement.parameters import FEW_MOVES


def search_near_initial(search: AisleSearch) -> None:
    """The aisles stay as they are."""
    chain, cooler, problem, random = search.chain, search.cooler, search.problem, search.random
    chain.start_from(chain.initial_positions(), (), problem.can_route_exactly)
    best = initial = chain.current()
    problem.data.items["initial_row"] = initial.positions["row"]
    may_remake = (
        chain.annealing["max_relocated"] > search.count / 2 and not problem.relocation.repair
    )
    moves = FEW_MOVES.first_moves * search.count / work_of_a_move(problem.can_route_exactly)
    while True:
        chain.load(best if best.is_valid and random.random() > FEW_MOVES.restarts else initial)
        if may_remake and random.random() < 0.5:
            found = cooler.cool(CoolingPlan(moves, random.uniform(0.0, 0.5), EVOLUTION.deadline))
        else:
            found = _round(search, moves)
        if not (found.is_valid or best.is_valid):
            found = _remake_round_faults(search, found, moves)
        is_news = found.rank < best.rank and (found.is_valid or search.worker.best() is None)
        if is_news and (search.offer(found) or not best.is_valid):
            best = found
        if search.worker.progress >= EVOLUTION.deadline or cooler.is_over:
            return
        most = FEW_MOVES.max_moves * max(search.count, 8) ** 2
        moves = max(
            FEW_MOVES.steps,
            min(
                (2 if best.is_valid else 1.2) * moves,
                most,
                cooler.moves_until(EVOLUTION.deadline) / 3,
            ),
        )


def _remake_round_faults(search: AisleSearch, stuck: AisleSolution, moves: float) -> AisleSolution:
    """Anneal a few from hot, since some faults go only when neighbours turn or change places."""
    patch = search.patch(stuck, int(search.random.integers(2, 9)))
    return search.cool_patch(stuck, patch, CoolingPlan(moves, deadline=EVOLUTION.deadline))


def _round(search: AisleSearch, moves: float) -> AisleSolution:
    chain, cooler, annealing, random = (
        search.chain,
        search.cooler,
        search.chain.annealing,
        search.random,
    )
    (highest, lowest), weight = FEW_MOVES.relocation_penalty, search.problem.flow_weight
    scale, first = weight * search.problem.side, geometric(highest, highest / 40, random.random())
    ratio = FEW_MOVES.temperature_by_penalty * geometric(1.0, 0.1, random.random())
    is_limited = annealing["max_relocated"] < chain.data.items["members"].sum()
    chain.state.penalty_weights[:] = annealing["min_penalty_weight"] = weight * geometric(
        2, 30, random.random()
    )
    annealing["adaptation"], annealing["focus"] = 0.1, 0.4
    done, temperature = 0, ratio * lowest
    while done < moves and search.worker.progress < EVOLUTION.deadline and not cooler.is_over:
        penalty = geometric(first, lowest, done / moves)
        temperature = min(FEW_MOVES.max_temperature, ratio * penalty)
        annealing["relocation_penalty"], annealing["temperature"] = (
            is_limited * penalty * scale,
            temperature * scale,
        )
        annealing["allowed_overlap"] = 0.3 * temperature
        done += cooler.run(moves / FEW_MOVES.steps)
    annealing["relocation_penalty"] = 0.0
    return cooler.quench(moves / 10, min(temperature, lowest) * scale)
