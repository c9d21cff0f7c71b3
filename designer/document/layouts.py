"""Changes to a project's list of layouts."""

from dataclasses import replace

from solvers.errors import InputError
from solvers.model import Layout, Project


def rename(project: Project, index: int, name: str) -> Project:
    name, project = name.strip(), project.with_layout(project.layout)
    others = (*project.layouts[:index], *project.layouts[index + 1 :])
    if not name:
        raise InputError("A layout needs a name.")
    if any(other.name == name for other in others):
        raise InputError(f"There is a layout named “{name}” already.")
    renamed = replace(project.layouts[index], name=name)
    return replace(project, layouts=(*others[:index], renamed, *others[index:]))


def duplicate(project: Project) -> Project:
    """With a copy of the current layout, which becomes the current one."""
    copy = replace(project.layout, name=f"{project.layout.name} copy")
    return project.with_layout(project.layout).adding_layout(copy)


def delete(project: Project, index: int) -> Project:
    """The layout before it takes over as the current one, and the first as the baseline."""
    return replace(
        project,
        layouts=(*project.layouts[:index], *project.layouts[index + 1 :]),
        current=max(0, project.current - (index <= project.current)),
        baseline=0 if index == project.baseline else project.baseline - (index < project.baseline),
    )


def with_found(project: Project, best: Layout, alternatives: tuple[Layout, ...]) -> Project:
    """With what a search found added, and the best of it current."""
    project = project.adding_layout(_fitted(project, best))
    current, name = project.current, project.layout.name
    for letter, layout in zip("BCDEFGH", alternatives, strict=False):
        project = project.adding_layout(replace(_fitted(project, layout), name=f"{name} {letter}"))
    return replace(project, current=current)


def _fitted(project: Project, layout: Layout) -> Layout:
    """`layout` in step with whatever has been deleted or reshaped since it was made."""
    sliding = {passage.id for passage in project.site.passages if passage.slide}
    choices = {(c.id, structure.id) for c in project.clusters for structure in c.structures}
    placements = {
        name: replace(at, size=None if project.facility[name].size else project.size_of(name, at))
        for name, at in layout.placements.items()
        if name in project.facility
    }
    return replace(
        layout,
        placements=placements,
        shifts={name: shift for name, shift in layout.shifts.items() if name in sliding},
        structures=dict(choice for choice in layout.structures.items() if choice in choices),
    )
