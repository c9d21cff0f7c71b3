"""The public Python API. What is listed here keeps working; every other module may change.

>>> project = solve(load("plant.floor"), seconds=10)
>>> print(evaluate(project).cost)
>>> export(project, "plant.dxf")
"""

import os
from collections.abc import Mapping

from designer.formats import export as exporting
from designer.formats.project_file import load, save, validate
from solvers import evaluation
from solvers.errors import InputError
from solvers.evaluation.verdict import Verdict, Violation
from solvers.geometry.doors import with_doors_in_step
from solvers.model import Project
from solvers.search import running
from solvers.search.options import Options
from solvers.search.results import Result

__all__ = [
    "InputError",
    "NoValidLayout",
    "Project",
    "Verdict",
    "Violation",
    "evaluate",
    "export",
    "load",
    "save",
    "solve",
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


def evaluate(project: Project) -> Verdict:
    """The current layout's `cost` and `violations`, and whether it is `valid`."""
    return evaluation.evaluate(_checked(project))


def export(project: Project, path: str | os.PathLike[str]) -> None:
    """Write the current layout as .dxf, .svg, .png, .pdf, .xlsx or .csv, by the extension."""
    exporting.export(_checked(project), path)


def _checked(project: Project) -> Project:
    validate(project)
    return with_doors_in_step(project)


def with_best(project: Project, result: Result) -> Project:
    if result.best is None:
        raise NoValidLayout(result.obstacles)
    return project.adding_layout(result.best.layout)
