"""Shares the budget among stages: each scenario alone, and then blends of them.

Each blend is the one under which the best known layout does worst, which is the next step of
Kelley's cutting-plane method on the Lagrangian dual of the minimax problem.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.engine.scenarios.exchanges import ExchangeSearch
from solvers.engine.scenarios.stage import BlendedStage
from solvers.geometry.arrays import Floats
from solvers.linear_programme import LinearProgramme
from solvers.search.results import Candidate
from solvers.search.worker import Worker

SearchPlain = Callable[[Worker], None]


class ReweightingParameters(NamedTuple):
    # The shares of the budget by which the scenarios alone, and the blends, end.
    alone: float = 0.4
    blended: float = 0.97
    # The share for the first blend, which finds the arrangement that later ones mostly vary.
    first_blend: float = 0.25
    # Of each blend's budget, for the local search on the regret itself.
    exchanges: float = 0.2
    min_blends: int = 3
    max_blends: int = 40
    # What a short stage needs, times the square of the number of facilities.
    seconds_a_blend: float = 1.5e-3
    iterations_a_blend: float = 10.0
    # A blend that is this near to an earlier one has its flows disturbed by about that share.
    repeat: float = 0.02
    noise: float = 0.25


REWEIGHTING = ReweightingParameters()


def search_scenarios(worker: Worker, search_plain: SearchPlain) -> None:
    """`search_plain` is given workers whose projects have no scenarios."""
    if worker.objective.regret and worker.project.flows:
        _Reweighting(worker, search_plain).run()
    else:
        search_plain(worker)


class _Reweighting:
    def __init__(self, worker: Worker, search_plain: SearchPlain) -> None:
        assert worker.objective.regret
        self.worker, self.search_plain, self.ranking = worker, search_plain, worker.objective.regret
        self.project = worker.objective.project.with_layout(worker.project.layout)
        self.rng = np.random.default_rng(worker.seed % 2**64)
        self.tried: list[Floats] = []
        self.exchanges = ExchangeSearch(self.ranking)

    def run(self) -> None:
        own = self._own_scenarios()
        for done, index in enumerate(own, 1):
            # Without these there is no regret, so they run even if the iterations are spent.
            if not self.worker.stopped and (self.worker.seconds_left or done == 1):
                shares = np.eye(len(self.project.scenarios))[index]
                self._stage(REWEIGHTING.alone * done / len(own), shares)
                self.ranking.searched.update([] if self.worker.stopped else [index])
        first = REWEIGHTING.alone + REWEIGHTING.first_blend
        for end in np.linspace(first, REWEIGHTING.blended, _blend_count(self.worker)).tolist():
            if self.worker.advance(0) and (left := end - self.worker.progress) > 0:
                self._stage(end - REWEIGHTING.exchanges * min(left, 0.1), self._next_blend())
                self.exchanges.run(self.worker.stage(end))
        self.exchanges.run(self.worker.stage(1.0))

    def _own_scenarios(self) -> list[int]:
        """In a repeatable search no thread knows what the others find, so each takes them all."""
        worker, count = self.worker, len(self.project.scenarios)
        each = count if worker.options.iterations else -(-count // worker.threads)
        return [(worker.index * each + turn) % count for turn in range(each)]

    def _stage(self, until: float, shares: Floats) -> None:
        worker = self.worker
        project = self.project.blended(shares.tolist())
        direction = shares / shares.sum()
        if any(np.abs(direction - earlier).max() < REWEIGHTING.repeat for earlier in self.tried):
            factors = self.rng.lognormal(0, REWEIGHTING.noise, len(project.flows)).tolist()
            flows = zip(project.flows, factors, strict=True)
            project = replace(
                project, flows=tuple(replace(f, amount=f.amount * by) for f, by in flows)
            )
        self.tried.append(direction)
        stage = BlendedStage(worker, until, project, shares)
        # Moves are counted from the project's layout, which must then stay.
        may_go_on = not (worker.options.keeps_places or worker.objective.move_charges)
        if may_go_on and (best := stage.best()):
            stage.project = project.with_layout(best.layout)
        self.search_plain(stage)

    def _next_blend(self) -> Floats:
        valid = [candidate for candidate in self.worker.candidates() if candidate.verdict.valid]
        factors = self.ranking.factors(self.ranking.least_costs(valid))
        if len(self.tried) == len(self._own_scenarios()) or not valid:
            return factors / len(factors)
        return factors * hardest_blend(valid, factors)


def hardest_blend(candidates: Sequence[Candidate], factors: Floats) -> Floats:
    """The shares of the scenarios' regrets under which the best of these layouts does worst."""
    count = len(factors)
    scores = np.array([factors * c.verdict.scenario_costs + c.surcharge for c in candidates])
    programme = LinearProgramme()
    variables = programme.add_variables(np.append(np.zeros(count), -1.0), 0.0)
    programme.add_constraints(variables[None, :count], 1.0, 1.0, 1.0)
    terms = np.column_stack([scores / (scores.max() or 1.0), -np.ones(len(scores))])
    programme.add_constraints(np.tile(variables, (len(scores), 1)), terms, 0.0)
    found = programme.solve()
    return np.full(count, 1 / count) if found is None else found[:count].clip(0.0)


def _blend_count(worker: Worker) -> int:
    options, size = worker.options, len(worker.project.facilities) ** 2
    if options.iterations:
        affordable = options.iterations / (REWEIGHTING.iterations_a_blend * size)
    else:
        affordable = options.time_limit / (REWEIGHTING.seconds_a_blend * size + 0.05)
    share = REWEIGHTING.blended - REWEIGHTING.alone - REWEIGHTING.first_blend
    return min(REWEIGHTING.max_blends, max(REWEIGHTING.min_blends, int(share * affordable)))
