"""The public Python API. What is listed here keeps working; every other module may change.

>>> project = solve(load("plant.floor"), seconds=10)
>>> print(evaluate(project).cost)
>>> export(project, "plant.dxf")
"""

import os
from collections.abc import Mapping
from dataclasses import replace

from designer.formats import export as exporting
from designer.formats.project_file import load, save, validate
from solvers import evaluation
from solvers.advice import scenario_bests
from solvers.errors import InputError
from solvers.evaluation.analysis.scenario_costs import ScenarioCosts, scenario_costs
from solvers.evaluation.verdict import Verdict, Violation
from solvers.geometry.doors import with_doors_in_step
from solvers.model import Aim, Project, Scenario, ScenarioFlow
from solvers.search import running
from solvers.search.options import Options
from solvers.search.results import Result

__all__ = [
    "InputError",
    "NoValidLayout",
    "Project",
    "Scenario",
    "ScenarioCosts",
    "ScenarioFlow",
    "Verdict",
    "Violation",
    "evaluate",
    "evaluate_scenarios",
    "export",
    "load",
    "save",
    "solve",
    "solve_scenarios",
]

_MAX_OBSTACLES_SHOWN = 5


class NoValidLayout(Exception):
    """A search found no layout that obeys every rule. `obstacles` says what is in the way."""

    def __init__(self, obstacles: tuple[str, ...]) -> None:
        super().__init__(obstacles)
        self.obstacles = obstacles

    def __str__(self) -> str:
        shown = [obstacle.rstrip(".") for obstacle in self.obstacles[:_MAX_OBSTACLES_SHOWN]]
        if more := len(self.obstacles) - len(shown):
            shown.append(f"and {more} more")
        return f"no valid layout was found: {'; '.join(shown)}"


def solve(
    project: Project,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    method: str = "auto",
    max_moves: int | None = None,
    parameters: Mapping[str, float] | None = None,
) -> Project:
    """The project with the best layout added and current. Raises `NoValidLayout` without one."""
    project = _checked(project)
    options = Options(
        method=method,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        threads=threads,
        max_moves=max_moves,
        parameters=parameters or {},
    )
    return with_best(project, running.solve(project, options))


def solve_scenarios(
    project: Project,
    *,
    aim: Aim = "weighted",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_moves: int | None = None,
) -> Project:
    """Like `solve`, for the least "weighted" cost or worst "regret" over the project's scenarios.

    It then adds the best layout for each scenario alone, for which each gets the same budget again.
    """
    project = _checked(project)
    scenario_bests.check_has_scenarios(project)
    budget = Options(seconds=seconds, iterations=iterations, seed=seed, threads=threads)
    result = running.solve(project, replace(budget, aim=aim, max_moves=max_moves))
    *_, project = scenario_bests.search_each(with_best(project, result), budget)
    return project


def evaluate_scenarios(project: Project) -> ScenarioCosts:
    """Every layout's cost and regret in every scenario."""
    project = _checked(project)
    scenario_bests.check_has_scenarios(project)
    return scenario_costs(project)


def evaluate(project: Project) -> Verdict:
    """The current layout's `cost` and `violations`, and whether it is `valid`."""
    return evaluation.evaluate(_checked(project))


def export(project: Project, path: str | os.PathLike[str]) -> None:
    """Write the current layout as .dxf, .svg, .png, .pdf, .xlsx, .csv or .glb, by the extension."""
    exporting.export(_checked(project), path)


def _checked(project: Project) -> Project:
    validate(project)
    return with_doors_in_step(project)


def with_best(project: Project, result: Result) -> Project:
    if result.best is None:
        raise NoValidLayout(result.obstacles)
    return scenario_bests.with_bests(
        project.adding_layout(result.best.layout), result.scenario_bests
    )
