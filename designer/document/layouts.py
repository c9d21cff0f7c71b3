"""Changes to a project's list of layouts."""

from dataclasses import replace

from designer.document.edits.vehicles import admitting
from designer.formats.project_file.capacity import spare_layouts
from solvers.errors import InputError
from solvers.model import Layout, Project, SearchPreferences, unused_name


def rename(project: Project, index: int, name: str) -> Project:
    name, project = name.strip(), project.with_layout(project.layout)
    others = (*project.layouts[:index], *project.layouts[index + 1 :])
    if not name:
        raise InputError("A layout needs a name.")
    if any(other.name == name for other in others):
        raise InputError(f"There is a layout named “{name}” already.")
    renamed, was = replace(project.layouts[index], name=name), project.layouts[index].name
    others = tuple(
        _under(each, was, name) if each.alternative_to == was else each for each in others
    )
    return replace(project, layouts=(*others[:index], renamed, *others[index:]))


def duplicate(project: Project) -> Project:
    """With a copy of the current layout, which becomes the current one."""
    copy = replace(project.layout, name=f"{project.layout.name} copy")
    return project.with_layout(project.layout).adding_layout(copy)


def _under(alternative: Layout, was: str, name: str) -> Layout:
    """After the layout that it is listed under has been renamed."""
    own = alternative.name
    own = name + own.removeprefix(was) if own.startswith(f"{was}, ") else own
    return replace(alternative, name=own, alternative_to=name)


def parents(project: Project) -> list[int | None]:
    """For each layout, the index of the one that it is an alternative to, if there is one."""
    own = {each.name: n for n, each in enumerate(project.layouts) if each.alternative_to is None}
    return [
        own.get(each.alternative_to) if each.alternative_to else None for each in project.layouts
    ]


def delete(project: Project, index: int) -> Project:
    """With its alternatives."""
    return _without(project, {index, *(n for n, of in enumerate(parents(project)) if of == index)})


def without_alternatives(project: Project) -> Project:
    """The current layout and the baseline stay, whatever they are."""
    gone = {index for index, parent in enumerate(parents(project)) if parent is not None}
    return _without(project, gone - {project.current, project.baseline})


def _without(project: Project, gone: set[int]) -> Project:
    """The layout before takes over as the current one, and the first as the baseline."""
    kept, of = [n for n in range(len(project.layouts)) if n not in gone], parents(project)
    before = [
        new
        for new, old in enumerate(kept)
        if old == project.current or (old < project.current and of[old] is None)
    ]
    return replace(
        project,
        layouts=tuple(project.layouts[index] for index in kept),
        current=max(before, default=0),
        baseline=kept.index(project.baseline) if project.baseline in kept else 0,
    )


def adopt(project: Project) -> Project:
    """Makes the current alternative a layout of its own."""
    name = unused_name("Adopted", {layout.name for layout in project.layouts}, " ")
    is_renamed = not project.layout.name.casefold().rstrip(" 0123456789").endswith("alternative")
    name = project.layout.name if is_renamed else name
    return project.with_layout(replace(project.layout, name=name, alternative_to=None))


def with_found(project: Project, best: Layout, alternatives: tuple[Layout, ...]) -> Project:
    """With what a search found added, and the best of it current.

    Alternatives are left out where the project has no room for them.
    """
    project = project.adding_layout(fitted(project, best))
    room = max(0, spare_layouts(project) - len(project.scenarios))
    for number, layout in enumerate(alternatives[:room], 1):
        name = f"{project.layout.name}, alternative {number}"
        project = project.adding_alternative(replace(fitted(project, layout), name=name))
    return project


def problem_of(project: Project) -> Project:
    """Without what no cost, rule or running search depends on."""
    return replace(project, notes=(), dimensions=(), grids=(), search=SearchPreferences())


def fitted(project: Project, layout: Layout) -> Layout:
    """`layout` in step with whatever has been deleted or reshaped since it was made."""
    sliding = {passage.id for passage in project.site.passages if passage.slide}
    choices = {(c.id, structure.id) for c in project.clusters for structure in c.structures}
    placements = {
        name: replace(at, size=None if project.facility[name].size else project.size_of(name, at))
        for name, at in layout.placements.items()
        if name in project.facility
    }
    vehicles = {name: name for name in project.vehicle}
    return replace(
        layout,
        passages=tuple(admitting(p, vehicles) for p in layout.beside(project.site).passages),
        placements=placements,
        shifts={name: shift for name, shift in layout.shifts.items() if name in sliding},
        structures=dict(choice for choice in layout.structures.items() if choice in choices),
    )
