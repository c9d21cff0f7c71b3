"""Where one facility would best stand, and where it cannot, while all others stay."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from solvers.advice.relocation import Relocation
from solvers.geometry.arrays import Floats, least_of_each
from solvers.geometry.boxes import Box
from solvers.model import Placement, Project
from solvers.routing.routers import RouterCache

CELLS = 14_000
# How many of the cheapest places are evaluated exactly.
FINALISTS = 4


@dataclass(frozen=True)
class HeatMap:
    """The arrays have row 0 at the bottom and are stretched over `box`.

    Costs are the whole layout's, with the charge for closeness ratings.
    """

    box: Box
    # With the facility's centre at the best place in each cell; NaN where it cannot stand.
    cost: Floats
    turn: Floats
    # In the middle of each cell, as if nothing were in the way; NaN where a flow has no route.
    anywhere: Floats
    # Evaluated exactly. None if it can stand nowhere.
    best: Placement | None
    best_cost: float
    # NaN if the facility has no place now.
    current_cost: float

    @property
    def heat(self) -> NDArray[np.float32]:
        """`cost` on a scale from 0 for the cheapest cell to 1."""
        return self._scaled(self.cost)

    @property
    def heat_anywhere(self) -> NDArray[np.float32]:
        """`anywhere` on the same scale."""
        return self._scaled(self.anywhere)

    def _scaled(self, costs: Floats) -> NDArray[np.float32]:
        both = np.append(self.cost, self.anywhere)
        least, most = np.fmin.reduce(both), np.fmax.reduce(both)
        return ((costs - least) / ((most - least) or 1.0)).astype(np.float32)


def heat_map(project: Project, name: str, routers: RouterCache | None = None) -> HeatMap:
    """For a facility of the current layout. A flexible one keeps its shape."""
    relocation = Relocation(project, name, routers or RouterCache())
    low, extent = np.array(relocation.box[:2]), np.subtract(relocation.box[2:], relocation.box[:2])
    counts = np.clip(np.round(extent / math.sqrt(extent.prod() / CELLS)), 1, CELLS).astype(int)
    pitch, shape = extent / counts, (counts[1], counts[0])
    middles = low + (np.indices(shape).reshape(2, -1)[::-1].T + 0.5) * pitch
    anywhere, found = np.full(len(middles), np.inf), []
    for turn in relocation.turns:
        costs = relocation.costs(middles, turn)
        anywhere = np.minimum(anywhere, costs)
        # The best places lie against something, and a strip along a passage may miss all middles.
        region = relocation.region(turn)
        rim = shapely.get_coordinates(shapely.segmentize(region, pitch.min() / 2))
        inner = shapely.contains_xy(region, middles)
        places = np.vstack([middles[inner], rim])
        costs = np.append(costs[inner], relocation.costs(rim, turn))
        good = np.isfinite(costs) & relocation.obeys_relations(places, turn)
        found.append(np.column_stack([places, np.full(len(places), turn), costs])[good])
    options = np.concatenate(found)
    column, row = np.clip((options[:, :2] - low) // pitch, 0, counts - 1).astype(np.intp).T
    winners = least_of_each(row * shape[1] + column, options[:, 3])
    turns, cost = np.full((2, *shape), np.nan)
    cells = row[winners], column[winners]
    turns[cells], cost[cells] = options[winners, 2:].T
    anywhere[~np.isfinite(anywhere) | ~relocation.is_on_floor(middles)] = np.nan
    finalists = options[winners[np.argsort(options[winners, 3], kind="stable")[:FINALISTS]]]
    best = _best(relocation, finalists)
    return HeatMap(relocation.box, cost, turns, anywhere.reshape(shape), *best)


def _best(relocation: Relocation, finalists: Floats) -> tuple[Placement | None, float, float]:
    """The best placement, its cost and the current cost. Staying wins a tie."""
    project, name = relocation.project, relocation.facility.id

    def evaluated(placement: Placement) -> tuple[bool, float]:
        layout = project.layout.placing({name: placement})
        verdict = relocation.evaluate(project, layout, routes=False)
        at_fault = any(name in violation.facilities for violation in verdict.violations)
        return not at_fault, verdict.cost + verdict.closeness

    now = project.layout.placements.get(name)
    may_stay, current = evaluated(now) if now else (False, math.nan)
    best, least = (now, current) if may_stay else (None, math.inf)
    # Rounding undoes the slack that the rules were eased by, where the plan is in round figures.
    digits = -math.ceil(math.log10(2 * relocation.tolerance))
    for x, y, turn, _ in finalists.tolist():
        for centre in ((round(x, digits), round(y, digits)), (x, y)):
            placement = replace(relocation.placement, centre=centre, turn=turn)
            valid, cost = evaluated(placement)
            if valid:
                if cost < least - relocation.noise:
                    best, least = placement, cost
                break
    return best, least, current
