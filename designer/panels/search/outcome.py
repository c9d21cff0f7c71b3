"""The messages that report a finished search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from designer.formats.reports.formatting import counted, percent, periods
from designer.panels.costs import change, counts_all_flows, figure
from designer.panels.widgets import sentence
from solvers.evaluation import Verdict
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.results import Result

MAX_OBSTACLES = 4


@dataclass(frozen=True)
class Outcome:
    headline: str
    detail: str = ""
    role: Literal["good", "warning", "bad", "heading"] = "heading"
    # What the user may do next: the text of a button, and what it does.
    offer: tuple[str, Callable[[], None]] | None = None


def is_same(found: Layout, project: Project) -> bool:
    """Whether `found` is the project's current layout under another name."""
    start = project.layout
    return (
        found.placements.keys() == start.placements.keys()
        and not found.moved_since(start)
        and ResolvedLayout(project, found).site == ResolvedLayout(project).site
        and project.structures_in(found) == project.structures_in(start)
    )


def failure(result: Result, was_stopped: bool) -> Outcome:
    obstacles = [f"• {sentence(text)}" for text in result.obstacles[:MAX_OBSTACLES]]
    if len(result.obstacles) > MAX_OBSTACLES:
        obstacles.append(f"…and {len(result.obstacles) - MAX_OBSTACLES} more.")
    if was_stopped:
        return Outcome("Stopped before a valid layout was found", "Nothing has changed.")
    if not result.seconds:
        return Outcome("No layout can be valid", "\n".join(obstacles), "bad")
    return Outcome("No valid layout was found", "\n".join(["In the way:", *obstacles]), "bad")


def nothing_better(project: Project, options: Options, was_stopped: bool) -> Outcome:
    advice = [] if was_stopped else ["More time, or fewer locked facilities, may help."]
    said = [f"“{project.layout.name}” stays as it is.", *(limits(project, options) or advice)]
    return Outcome(f"Nothing better was found{' so far' * was_stopped}", " ".join(said))


def success(
    before: Project, options: Options, start: Verdict, result: Result, name: str
) -> Outcome:
    assert result.best
    cost, was = result.best.verdict.cost, before.layout
    difference = change(cost, start.cost) if counts_all_flows(start) else ""
    said = [f"Added as “{name}”."]
    if was.placements:
        moved = counted(len(result.best.layout.moved_since(was)), "facility")
        broken = "" if start.valid else ", which is not valid"
        said = [f"“{name}” moves {moved}. “{was.name}”{broken}{',' * bool(broken)} is kept."]
    said += limits(before, options)
    if result.alternatives:
        said.append(f"Layouts also has {counted(len(result.alternatives), 'alternative')}.")
    said += (_finding(key, value) for key, value in result.figures.items())
    if not difference:
        return Outcome("Found a valid layout", " ".join(said), "good")
    headline = f"Cost {difference[1:]} {'lower' if cost < start.cost else 'higher'}"
    if start.valid:
        return Outcome(headline, " ".join(said), "good" if cost < start.cost else "warning")
    return Outcome(f"Valid now, at a {headline.lower()}", " ".join(said), "good")


def limits(project: Project, options: Options) -> list[str]:
    """The settings that hold the search back, which are easily forgotten."""
    said = []
    if options.max_moves is not None:
        said.append(f"The search is limited to {counted(options.max_moves, 'move')}.")
    weighs = options.weigh_moves and METHODS[options.method].improves and not options.repair
    placed = project.layout.placements
    if weighs and any(f.move_cost and f.id in placed for f in project.facilities):
        horizon = periods(project, project.economics.horizon)
        said.append(f"Moves must pay for themselves within {horizon}.")
    return said


def _finding(key: str, value: float) -> str:
    return sentence(f"{key.replace('_', ' ')}: {percent(value) if key == 'gap' else figure(value)}")
