"""Every layout in every scenario, beside the best that is known for each scenario."""

from dataclasses import dataclass

from solvers.evaluation import Evaluator
from solvers.model import Project
from solvers.progress import Progress, no_progress
from solvers.routing.routers import RouterCache


@dataclass(frozen=True)
class LayoutInScenarios:
    name: str
    valid: bool
    # One for each scenario. Empty if the layout leaves flows out, and so cannot be compared.
    costs: tuple[float, ...]
    weighted_cost: float | None
    # The share by which each cost is above that scenario's best. Empty unless the layout is valid.
    regrets: tuple[float, ...]

    @property
    def worst_regret(self) -> float | None:
        return max(self.regrets, default=None)


@dataclass(frozen=True)
class ScenarioCosts:
    names: tuple[str, ...]
    # The weights, scaled to add up to 1.
    shares: tuple[float, ...]
    # For each scenario, the least cost of any valid layout. Empty if none is valid.
    best: tuple[float, ...]
    # For each scenario, whether the project has a valid layout from a search for it alone.
    searched: tuple[bool, ...]
    # In the project's order.
    layouts: tuple[LayoutInScenarios, ...]

    @property
    def weighted_best(self) -> float | None:
        """The weighted cost, if each scenario could have its own layout."""
        return (
            sum(s * b for s, b in zip(self.shares, self.best, strict=True)) if self.best else None
        )


def scenario_costs(
    project: Project, routers: RouterCache | None = None, progress: Progress = no_progress
) -> ScenarioCosts:
    """Of a project that has scenarios."""
    evaluate, verdicts = Evaluator(routers), []
    for done, layout in enumerate(project.layouts):
        progress(done / len(project.layouts), f"Working out “{layout.name}”")
        verdicts.append(evaluate(project, layout, routes=False))
    best = tuple(map(min, zip(*(v.scenario_costs for v in verdicts if v.valid), strict=True)))
    layouts, searched = [], set()
    for layout, verdict in zip(project.layouts, verdicts, strict=True):
        costs = () if verdict.missing_flows else verdict.scenario_costs
        regrets = tuple(map(_regret, costs, best)) if verdict.valid else ()
        weighted = verdict.cost if costs else None
        layouts.append(LayoutInScenarios(layout.name, verdict.valid, costs, weighted, regrets))
        searched.add(layout.best_for if verdict.valid else None)
    names = tuple(scenario.name for scenario in project.scenarios)
    was_searched = tuple(name in searched for name in names)
    return ScenarioCosts(names, project.demand.shares, best, was_searched, tuple(layouts))


def _regret(cost: float, best: float) -> float:
    """A scenario in which a layout can cost nothing has no share to measure by."""
    return cost / best - 1 if best else 0.0
