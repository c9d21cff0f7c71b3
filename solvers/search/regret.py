"""Ranking layouts by their worst regret (Kouvelis, Kurawarwala and Gutiérrez 1992).

A layout's regret in a scenario is the share by which it costs more there than the best layout that
is known for that scenario. Those bests fall during a search, so a score holds only for one list.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.evaluation import Verdict
from solvers.geometry.arrays import Floats
from solvers.search.results import Candidate

# Of two layouts with the same worst regret, the one with the lower weighted cost wins.
TIE_BREAK = 1e-6


class RegretRanking:
    def __init__(self, shares: Sequence[float], known: Sequence[Verdict] = ()) -> None:
        """`known` are the verdicts on the project's own layouts."""
        self.shares = np.array(shares)
        self._known = [verdict.scenario_costs for verdict in known if verdict.valid]
        # The indices of the scenarios that have had a search of their own.
        self.searched: set[int] = set()

    def least_costs(self, candidates: Sequence[Candidate]) -> Floats:
        """For each scenario, of any valid layout; infinite if there is none."""
        costs = [*self._known, *(c.verdict.scenario_costs for c in candidates if c.verdict.valid)]
        return np.reshape(costs, (-1, len(self.shares))).min(axis=0, initial=np.inf)

    def factors(self, least: Floats) -> Floats:
        """Turn each scenario's cost into 1 + its regret, in the units of the weighted cost."""
        counts = np.isfinite(least) & (least > 0)
        if not counts.any():
            return np.ones(len(least))
        usual = self.shares[counts] @ least[counts] or least[counts].mean()
        return np.divide(usual, least, out=np.ones(len(least)), where=counts)

    def score(self, candidate: Candidate, factors: Floats) -> float:
        worst = float((factors * candidate.verdict.scenario_costs).max())
        return worst + TIE_BREAK * candidate.verdict.cost + candidate.surcharge

    def rescored(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        factors = self.factors(self.least_costs(candidates))
        return [replace(each, score=self.score(each, factors)) for each in candidates]

    def scenario_bests(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """The cheapest valid candidate for each scenario; nothing if none is valid."""
        valid = [candidate for candidate in candidates if candidate.verdict.valid]
        costs = [candidate.verdict.scenario_costs for candidate in valid]
        return [valid[row] for row in np.argmin(costs, axis=0)] if valid else []
