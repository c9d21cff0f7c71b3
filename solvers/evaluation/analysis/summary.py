"""All the figures of one layout."""

from dataclasses import dataclass
from functools import cached_property

from solvers.evaluation import Evaluator
from solvers.evaluation.analysis.fleet import Workload, workloads
from solvers.evaluation.analysis.rides import LiftTraffic, lift_traffic
from solvers.evaluation.analysis.space import FloorShares, adjacency_ratio, floor_shares
from solvers.evaluation.analysis.traffic_counts import Traffic, traffic
from solvers.evaluation.analysis.travel import Travel, travel_by_facility, travel_by_flow
from solvers.evaluation.verdict import Verdict
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache


@dataclass(frozen=True)
class Figures:
    """Each figure is worked out when it is first asked for. `verdict` must have its routes."""

    project: Project
    layout: Layout
    verdict: Verdict

    @cached_property
    def resolved(self) -> ResolvedLayout:
        return ResolvedLayout(self.project, self.layout)

    @cached_property
    def by_flow(self) -> dict[tuple[str, str], Travel]:
        return travel_by_flow(self.project, self.verdict.routes)

    @cached_property
    def by_facility(self) -> dict[str, Travel]:
        return travel_by_facility(self.by_flow)

    @cached_property
    def travel(self) -> Travel:
        return sum(self.by_flow.values(), Travel())

    @cached_property
    def fleet(self) -> tuple[Workload, ...]:
        return workloads(self.project, self.verdict.routes)

    @property
    def fixed_money(self) -> float:
        """The fixed costs of the chosen structures, at the same worth as travel."""
        structures = self.project.structures_in(self.layout)
        return sum(s.fixed_cost for s in structures) * self.project.money_per_cost

    @property
    def money(self) -> float:
        return self.travel.money + self.fixed_money

    @property
    def missing_flows(self) -> int:
        """How many flows are in no figure, because an end is not placed or there is no way."""
        return self.verdict.missing_flows

    @cached_property
    def floor(self) -> FloorShares | None:
        return floor_shares(self.project, self.layout)

    @property
    def floor_use(self) -> float | None:
        """The share of the floor that facilities cover. None on open ground."""
        return self.floor.facilities / self.floor.whole if self.floor else None

    @cached_property
    def adjacency(self) -> float | None:
        return adjacency_ratio(self.project, self.layout)

    @cached_property
    def traffic(self) -> Traffic:
        return traffic(self.resolved.site, self.verdict.routes)

    @cached_property
    def lifts(self) -> tuple[LiftTraffic, ...]:
        return lift_traffic(self.project.site.lifts, self.verdict.routes)


def figures(
    project: Project, layout: Layout | None = None, routers: RouterCache | None = None
) -> Figures:
    """The figures of `layout`, by default the current one."""
    layout = project.layout if layout is None else layout
    return Figures(project, layout, Evaluator(routers)(project, layout))
