"""The best layout for each scenario alone, which shows what serving them all costs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solvers.errors import InputError
from solvers.evaluation import Evaluator
from solvers.formatting import first_few
from solvers.model import Layout, Project, unused_name
from solvers.progress import Progress, no_progress
from solvers.routing.routers import RouterCache
from solvers.search.options import Options
from solvers.search.running import Search

POLL_SECONDS = 0.05


def search_each(
    project: Project,
    options: Options,
    progress: Progress = no_progress,
    routers: RouterCache | None = None,
) -> Iterator[Project]:
    """Yields the project with the bests so far, after each scenario's search with `options`.

    Each starts from the cheapest layout for its scenario, and does not count the cost of moving.
    """
    check_has_scenarios(project)
    evaluate, count = Evaluator(routers), len(project.scenarios)
    options = replace(options, weigh_moves=False)
    for index, scenario in enumerate(project.scenarios):
        alone = project.in_scenario(index)
        start = alone.with_layout(_cheapest(alone, evaluate))
        search = Search(start, options, evaluate.routers).start()
        try:
            while not search.wait(POLL_SECONDS):
                snapshot = search.snapshot()
                share = 0.0 if snapshot.phase == "compiling" else snapshot.progress
                progress((index + share) / count, f"Searching for “{scenario.name}” alone")
        finally:
            search.stop()
        if (result := search.result()).best is None:
            raise InputError(f"no valid layout was found: {first_few(result.obstacles, 3)}")
        yield (project := with_bests(project, {index: result.best.layout}, evaluate.routers))


def check_has_scenarios(project: Project) -> None:
    if not project.scenarios:
        raise InputError("the project has no scenarios")


def layouts_added(project: Project, options: Options) -> int:
    """By one search at most, without its alternatives."""
    return 1 + len(project.scenarios) * (options.aim == "regret")


def with_bests(
    project: Project, found: Mapping[int, Layout], routers: RouterCache | None = None
) -> Project:
    """With these layouts for the scenarios of those indices, each in place of a worse one before.

    The current layout and the baseline stay as they are.
    """
    evaluate, layouts = Evaluator(routers), list(project.layouts)
    for index, layout in found.items():
        name = project.scenarios[index].name
        layout = replace(layout, best_for=name, alternative_to=None)
        place = next((n for n, each in enumerate(layouts) if each.best_for == name), None)
        if place is not None:
            was, now = (evaluate(project, each, routes=False) for each in (layouts[place], layout))
            if was.valid and was.scenario_costs[index] <= now.scenario_costs[index]:
                continue
            if place not in (project.current, project.baseline):
                layouts[place] = replace(layout, name=layouts[place].name)
                continue
            layouts[place] = replace(layouts[place], best_for=None)
        taken = {each.name for each in layouts}
        layouts.append(replace(layout, name=unused_name(f"Best for {name}", taken, " ")))
    return replace(project, layouts=tuple(layouts))


def _cheapest(project: Project, evaluate: Evaluator) -> Layout:
    """Of the valid layouts that have the current one's locks; without any, the current one."""

    def locks(layout: Layout) -> object:
        return {name: at for name, at in layout.placements.items() if at.locked}

    alike = [layout for layout in project.layouts if locks(layout) == locks(project.layout)]
    verdicts = [(evaluate(project, layout, routes=False), layout) for layout in alike]
    valid = [(verdict.cost, layout) for verdict, layout in verdicts if verdict.valid]
    return min(valid, key=lambda pair: pair[0], default=(0.0, project.layout))[1]
