"""The messages that report a finished search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from designer.formats.reports.formatting import (
    cost_of_moving,
    counted,
    money,
    passage_changes,
    per_period,
    percent,
    periods,
)
from designer.panels.costs import change, counts_all_flows, figure
from designer.panels.widgets import sentence
from solvers.advice.held_back import charged
from solvers.evaluation import Verdict
from solvers.evaluation.analysis import Comparison, moves_between
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project
from solvers.search.options import Options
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
        and ResolvedLayout(project, found).given_site == ResolvedLayout(project).given_site
        and found.has_passages_of(start)
        and project.structures_in(found) == project.structures_in(start)
    )


def failure(result: Result, was_stopped: bool) -> Outcome:
    obstacles = [f"• {sentence(text)}" for text in result.obstacles[:MAX_OBSTACLES]]
    if len(result.obstacles) > MAX_OBSTACLES:
        obstacles.append(f"…and {len(result.obstacles) - MAX_OBSTACLES} more.")
    if was_stopped:
        return Outcome("Stopped before a valid layout was found", "Nothing has changed.")
    if result.shortfall:
        return _out_of_time(result)
    if not result.seconds:
        return Outcome("No layout can be valid", "\n".join(obstacles), "bad")
    return Outcome("No valid layout was found", "\n".join(["In the way:", *obstacles]), "bad")


def nothing_better(
    project: Project, options: Options, result: Result, was_stopped: bool
) -> Outcome:
    if result.shortfall:
        return _out_of_time(result)
    advice = [] if was_stopped else ["More time, or fewer locked facilities, may help."]
    said = [f"“{project.layout.name}” stays as it is.", *(limits(project, options) or advice)]
    return Outcome(f"Nothing better was found{' so far' * was_stopped}", " ".join(said))


def _out_of_time(result: Result) -> Outcome:
    detail = f"{sentence(result.shortfall)} What has been prepared is kept for the next search."
    return Outcome("The time was too short", detail, "warning")


def success(comparison: Comparison, options: Options, result: Result, name: str) -> Outcome:
    """`comparison` is from the start to the best layout, which has been added as `name`."""
    project, start, found = comparison.before.project, comparison.before.verdict, comparison.after
    cost, was = found.verdict.cost, project.layout
    before = start.cost
    if project.vehicles and comparison.before.money:
        cost, before = found.money, comparison.before.money
    difference = change(cost, before) if counts_all_flows(start) else ""
    said = [f"Added as “{name}”."]
    if was.placements:
        placed = found.layout.placements.keys() - was.placements.keys()
        done = {"places": len(placed), "moves": len(found.layout.moved_since(was))}
        changes = [f"{verb} {counted(count, 'facility')}" for verb, count in done.items() if count]
        said = [f"“{name}” {' and '.join(changes) or 'moves no facility'}."]
    said += filter(None, [passage_changes(project, was, found.layout)])
    if difference and (saving := comparison.saving or 0.0) > 0:
        said.append(f"It saves {money(project, saving)} {per_period(project)}.")
        said += [cost_of_moving(comparison)] * comparison.prices_moves
        if (comparison.payback or 0.0) > project.economics.horizon and not options.weigh_moves:
            said.append("For only the moves that pay, tick “Count the cost of moving”.")
    said += limits(project, options)
    if result.alternatives:
        said.append(f"Layouts lists {counted(len(result.alternatives), 'alternative')}.")
    if was.placements:
        said.append(f"“{was.name}”{'' if start.valid else ', which is not valid,'} is kept.")
    said += (_finding(key, value) for key, value in result.figures.items())
    if result.least_costs:
        return _least_regret(result, start, said)
    if not difference:
        return Outcome("Found a valid layout", " ".join(said), "good")
    headline = f"Cost {difference[1:]} {'lower' if cost < before else 'higher'}"
    if start.valid:
        return Outcome(headline, " ".join(said), "good" if cost < before else "warning")
    return Outcome(f"Valid now, at a {headline.lower()}", " ".join(said), "good")


def _least_regret(result: Result, start: Verdict, said: list[str]) -> Outcome:
    """The weighted cost may be higher, and is not the point."""
    assert result.best
    if start.valid:
        said = [*said, f"The worst regret was {percent(result.worst_regret(start))} before."]
    advice = "Optimise ▸ Compare Scenarios sets it beside each scenario’s own best."
    headline = f"Worst regret {percent(result.worst_regret(result.best.verdict))}"
    return Outcome(headline, " ".join([*said, advice]), "good")


def held_back(project: Project, free: Comparison) -> str:
    """`free` is from the result of a search that counted the cost of moving to a free one's."""
    moves = moves_between(project, project.layout, free.after.layout)
    saving = f"{money(project, free.saving)} {per_period(project)} ({percent(free.share_saved)})"
    return (
        f"Counting the cost of moving held this search back. A free search saves {saving} more, by"
        f" {counted(len(moves), 'move')} for {money(project, sum(move.cost for move in moves))}."
    )


def limits(project: Project, options: Options) -> list[str]:
    """The settings that hold the search back, which are easily forgotten."""
    said = []
    if options.max_moves is not None:
        said.append(f"The search is limited to {counted(options.max_moves, 'move')}.")
    if charged(project, options):
        horizon = periods(project, project.economics.horizon)
        said.append(f"Moves must pay for themselves within {horizon}.")
    return said


def _finding(key: str, value: float) -> str:
    return sentence(f"{key.replace('_', ' ')}: {percent(value) if key == 'gap' else figure(value)}")
