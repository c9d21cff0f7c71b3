"""What a search minimises, and which layouts it may return."""

import copy
import math
from collections import defaultdict
from dataclasses import replace
from functools import cached_property

from solvers.evaluation import Evaluator, Violation
from solvers.evaluation.infeasibility import infeasibilities
from solvers.geometry.arrays import Floats
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache
from solvers.search.options import Options
from solvers.search.regret import RegretRanking
from solvers.search.results import Candidate
from solvers.search.slides import obstructed_slides


class Objective:
    def __init__(
        self, project: Project, options: Options, routers: RouterCache | None = None
    ) -> None:
        self.project, self.options = project, options
        self.evaluator = Evaluator(routers)
        self.start = project.layout
        # The placements that the search must leave as they are.
        self.fixed = {
            name: placement
            for name, placement in self.start.placements.items()
            if placement.locked or (options.only is not None and name not in options.only)
        }
        locks = {name: replace(placement, locked=True) for name, placement in self.fixed.items()}
        self.problem = project.weighted.with_layout(self.start.placing(locks))
        # What moving each placed facility adds to the score.
        self.move_charges = self._move_charges()
        # What each scenario's cost counts, where that is not its weight.
        self._shares: Floats | None = None

    @cached_property
    def regret(self) -> RegretRanking | None:
        """If the aim is the worst regret, it ranks the candidates in place of their scores."""
        project = self.project
        if self.options.aim != "regret" or self.options.repair or len(project.scenarios) < 2:
            return None
        known = [self.evaluator(project, layout, routes=False) for layout in project.layouts]
        return RegretRanking(project.demand.shares, known)

    def blended(self, shares: Floats) -> "Objective":
        """An objective that counts these shares of the scenarios' costs."""
        blend = copy.copy(self)
        blend._shares = shares
        return blend

    def rescored(self, candidate: Candidate) -> Candidate:
        verdict, shares = candidate.verdict, self._shares
        cost = verdict.cost if shares is None else float(shares @ verdict.scenario_costs)
        return replace(candidate, score=cost + candidate.surcharge)

    def obstacles(self) -> list[str]:
        """Why no search can succeed, as far as that is plain beforehand."""
        found = [fault.message for fault in infeasibilities(self.problem, self.evaluator.routers)]
        optional = {n for c in self.project.clusters for s in c.structures for n in s.facilities}
        unplaced = len(self.project.facility.keys() - optional - self.start.placements.keys())
        limit = self.options.max_moves
        if limit is not None and unplaced > limit:
            found.append(
                f"placing a facility counts as a move, so it takes {unplaced}, not {limit}"
            )
        return found

    def evaluate(self, layout: Layout) -> Candidate:
        layout = self._completed(layout)
        verdict = self.evaluator(self.project, layout, routes=False)
        moved = layout.moved_since(self.start)
        limit = self.options.max_moves
        changes = len(moved) + len(layout.placements.keys() - self.start.placements.keys())
        if limit is not None and changes > limit:
            text = f"{changes} facilities would be moved or placed, and at most {limit} may be"
            excess = Violation("moves", text)
            verdict = replace(verdict, violations=(*verdict.violations, excess))
        if layout.shifts and not self.options.keeps_places:
            obstructed = obstructed_slides(self.project.site, layout.shifts)
            verdict = replace(verdict, violations=(*verdict.violations, *obstructed))
        if self.options.repair:
            return Candidate(layout, verdict, sum(self._movement(name, layout) for name in moved))
        surcharge = verdict.closeness + sum(self.move_charges.get(name, 0.0) for name in moved)
        return self.rescored(Candidate(layout, verdict, 0.0, surcharge))

    def _completed(self, layout: Layout) -> Layout:
        """`layout` with the fixed placements, and with unmoved ones exactly as they were."""
        kept = {
            name: was
            for name, was in self.start.placements.items()
            if name in layout.placements and layout.placements[name].stands_as(was)
        }
        return layout.placing(kept | self.fixed)

    def _move_charges(self) -> dict[str, float]:
        """A move saves on the facility's own flows, so it is valued at their vehicles' rates."""
        project, own = self.project, defaultdict(list)
        if not self.options.weigh_moves or project.is_relocating:
            return {}
        for flow in project.flows_in(self.start):
            own[flow.source].append(flow)
            own[flow.target].append(flow)
        usual = project.money_per_cost
        return {
            facility.id: facility.move_cost / (worth * project.economics.horizon)
            for facility in project.facilities
            if facility.move_cost and facility.id in self.start.placements
            if (worth := project.money_per_cost_of(own[facility.id]) or usual)
        }

    def _movement(self, name: str, layout: Layout) -> float:
        was = self.start.placements[name]
        now = layout.placements.get(name, was)
        is_altered = not replace(now, centre=was.centre).stands_as(was)
        return math.dist(was.centre, now.centre) + is_altered * refit_distance(self.project, name)


def refit_distance(project: Project, name: str) -> float:
    """In a repair, turning or reshaping a facility counts as moving it by its longer side."""
    return max(project.size_of(name, project.layout.placements[name]))
