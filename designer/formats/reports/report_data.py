"""The figures that a report presents."""

from dataclasses import dataclass
from functools import cached_property

from solvers.evaluation.analysis import Comparison, Figures, figures
from solvers.evaluation.analysis.scenario_costs import ScenarioCosts, scenario_costs
from solvers.model import Project
from solvers.routing.routers import RouterCache


@dataclass(frozen=True)
class ReportData:
    """The current layout and, if there is one, its comparison with today’s hall or the baseline."""

    current: Figures
    comparison: Comparison | None
    # Why there is no comparison, where one might be expected.
    remark: str = ""

    @classmethod
    def of(cls, project: Project) -> "ReportData":
        routers = RouterCache()
        current = figures(project, routers=routers)
        today = project.today and figures(project.today, routers=routers)
        if today and not today.missing_flows:
            return cls(current, Comparison(today, current))
        if today:
            return cls(current, None, "No saving is given: today’s hall leaves flows out.")
        if not project.layouts or project.baseline == project.current:
            return cls(current, None)
        baseline = figures(project, project.layouts[project.baseline], routers)
        if baseline.missing_flows:
            placed = baseline.layout.placements.items()
            if all(at.locked or project.facility[name].rigid_group for name, at in placed):
                # A new plant, where only docks and rigid groups were placed, has no "before".
                return cls(current, None)
            remark = f"No saving is given: the baseline, “{baseline.layout.name}”, is incomplete."
            return cls(current, None, remark)
        return cls(current, Comparison(baseline, current))

    @property
    def project(self) -> Project:
        return self.current.project

    @property
    def layouts(self) -> tuple[Figures, ...]:
        """The baseline, if there is one, then the current layout."""
        return (self.comparison.before, self.current) if self.comparison else (self.current,)

    @cached_property
    def scenarios(self) -> ScenarioCosts | None:
        project = self.project
        return scenario_costs(project) if project.scenarios and project.layouts else None
