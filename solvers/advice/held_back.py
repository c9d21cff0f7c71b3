"""Whether the cost of moving bears on a search, and may have kept it from a better layout."""

from solvers.model import Layout, Project
from solvers.search.options import Options
from solvers.search.registry import METHODS


def charged(project: Project, options: Options) -> set[str]:
    """The facilities that the search may move, and that must earn their cost of moving."""
    counts = options.weigh_moves and METHODS[options.method].improves and not options.repair
    if not counts or project.is_relocating:
        return set()
    return {
        name
        for name, at in project.layout.placements.items()
        if project.facility[name].move_cost
        and not at.locked
        and (options.only is None or name in options.only)
    }


def is_held_back(project: Project, options: Options, found: Layout) -> bool:
    """Whether one of those stayed where it was."""
    return bool(charged(project, options) - set(found.moved_since(project.layout)))
