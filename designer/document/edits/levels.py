"""Adding levels and lifts, and sending facilities from one level to another."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from designer.document.edits.adding import free_id, next_name
from designer.document.edits.copying import paste
from designer.document.edits.level_places import moved_points, settled, step_to_free_ground
from designer.document.edits.moving import VERTEX_FIELDS, movable, move, rigid_bodies, vertices
from designer.document.edits.parts import SITE_FIELDS, host_of, part, update, with_site
from designer.document.edits.room import step_to_room
from designer.document.edits.sizes import tidy
from designer.document.selection import Kind, Ref
from designer.drawing.levels import project_on, storeys_in
from solvers.errors import InputError
from solvers.geometry.boxes import box_round, middle
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.storeys import USUAL_HEIGHT, Storey, Storeys
from solvers.model import METRES, Exit, Level, Lift, Point, Project


def outline_ref(storey: Storey) -> Ref:
    return Ref("level", storey.id) if storey.id else Ref("floor")


def add_level(
    project: Project, above: bool = True, copied: str | None = None
) -> tuple[Project, str]:
    """On top or at the bottom, with the outline, obstacles and grids of the level next to it.

    With `copied`, it has those of that level, and its walls, passages and zones too. The lifts and
    stairs that reach the level next to it go on to the new one. Also returns its id.
    """
    if not project.site.floor:
        raise InputError("Draw the outline of the ground floor first.")
    project = settled(project)
    storeys = storeys_in(project)
    neighbour = storeys[-1 if above else 0]
    model = storeys.named(copied) or neighbour
    step = step_to_free_ground(project, model.shape)
    rise = float(f"{USUAL_HEIGHT / METRES[project.units]:.3g}") * (1 if above else -1)
    level = Level(
        _level_name(storeys, above),
        moved_points(model.floor.outline, step),
        moved_points([model.offset], step)[0],
        tidy(neighbour.elevation + rise),
    )
    own = project_on(project, model)
    project = with_site(project, levels=(*project.site.levels, level))
    project = _with_copies(project, own, step, copied is not None)
    return _with_shafts_extended(project, neighbour.id, level.id, above), level.id


def _with_copies(project: Project, own: Project, step: Point, is_whole: bool) -> Project:
    """`own` is the level that is copied."""
    kinds: list[Kind] = list(SITE_FIELDS) if is_whole else ["obstacle"]
    refs = [Ref(kind, each.id) for kind in kinds for each in getattr(own.site, SITE_FIELDS[kind])]
    refs += [Ref("passage", passage.id) for passage in own.layout.passages if is_whole]
    project, grids = paste(project, project, refs, step)[0], list(project.grids)
    for grid in own.grids:
        name = next_name(grid.id, {other.id for other in grids})
        grids.append(replace(grid, id=name, origin=moved_points([grid.origin], step)[0]))
    return replace(project, grids=tuple(grids))


def _with_shafts_extended(project: Project, old: str, new: str, above: bool) -> Project:
    storeys = storeys_in(project)
    source, target = storeys.named(old), storeys.named(new)
    assert source and target

    def onward(point: Point) -> tuple[Point, ...]:
        there = source.to(target, point)
        return (there,) if storeys.at(point) is source and target.holds(there) else ()

    lifts = tuple(
        replace(lift, stops=lift.stops + onward(lift.stops[-1]))
        if above
        else replace(lift, stops=onward(lift.stops[0]) + lift.stops)
        for lift in project.site.lifts
    )
    if escape := project.escape:
        exits = list(escape.exits)
        for stairs in (each for each in escape.exits if not each.is_door):
            name = next_name(stairs.id, {each.id for each in exits}, " ")
            exits += (Exit(name, at) for at in onward(stairs.at))
        project = replace(project, escape=replace(escape, exits=tuple(exits)))
    return with_site(project, lifts=lifts)


def _level_name(storeys: Storeys, above: bool) -> str:
    taken = {storey.name for storey in storeys}
    if above:
        return next_name(f"Level {1 + sum(each.elevation > 0 for each in storeys)}", taken)
    return next_name("Basement", taken, " ")


def stops_through(storeys: Storeys, point: Point) -> tuple[Point, ...]:
    """Straight above and below a point, on each storey that has floor there."""
    here = storeys.at(point)
    stops = ((storey, here.to(storey, point)) for storey in storeys)
    return tuple(stop for storey, stop in stops if storey.holds(stop))


def add_lift(project: Project, point: Point, length: float) -> tuple[Project, Ref]:
    """With a stop on every level that has floor above or below the point."""
    project = settled(project)
    storeys = storeys_in(project)
    stops = stops_through(storeys, point)
    if not storeys.at(point).holds(point):
        raise InputError("A lift stands inside the outline.")
    if len(stops) < 2:
        raise InputError("No other level has floor above or below this point.")
    lift = Lift(free_id(project, "Lift 1"), stops, length)
    return with_site(project, lifts=(*project.site.lifts, lift)), Ref("lift", lift.id)


def serving(project: Project, ref: Ref, names: Collection[str]) -> Project:
    """With a lift that stops at these levels. The stops that it keeps stay where they are."""
    project = settled(project)
    storeys, lift = storeys_in(project), part(project, ref)
    known, stops = {storeys.at(stop).id: stop for stop in lift.stops}, []
    for storey in (storey for storey in storeys if storey.id in names):
        stops.append(known.get(storey.id) or storeys.at(lift.stops[0]).to(storey, lift.stops[0]))
        if storey.id not in known and not storey.holds(stops[-1]):
            raise InputError(f"“{storey.name}” has no floor where this lift stands.")
    if len(stops) < 2:
        raise InputError("A lift needs at least two stops.")
    return update(project, ref, stops=tuple(stops))


def send_to_level(project: Project, names: Iterable[str], level: str) -> Project:
    """Straight up or down or, where that place is taken, to the nearest free one."""
    storeys, placed = storeys_in(project), project.layout.placements
    target = storeys.named(level)
    assert target
    for members in rigid_bodies(project, (name for name in names if name in placed)):
        bodies = [Body(project.facility[name], placed[name]) for name in members]
        centre = middle(box_round(body.box for body in bodies))
        if (here := storeys.at(centre)) is target:
            continue
        if not (refs := movable(project, (Ref("facility", name) for name in members))):
            raise InputError(f"{bodies[0].facility.label} is locked, and stays where it is.")
        step = step_to_room(ResolvedLayout(project), bodies, here.to(target, (0, 0)), target.shape)
        project = move(project, refs, step)
    return project


def add_exit(project: Project, point: Point) -> Project:
    """One that is only a point, such as stairs."""
    if not (escape := project.escape):
        raise InputError("First tick “Check escape routes” in Plant ▸ Project Properties.")
    name = next_name("Stairs 1", {each.id for each in escape.exits}, " ")
    return replace(project, escape=replace(escape, exits=(*escape.exits, Exit(name, point))))


def levels_of(project: Project, ref: Ref) -> list[str]:
    """The ids of the levels that something is on. A flow's are those of its two ends."""
    record, placed = part(project, ref), project.layout.placements
    if not (record and project.site.floor):
        return []
    storeys = storeys_in(project)
    if ref.kind in ("floor", "level"):
        return [ref.id]
    if ref.kind == "door":
        return levels_of(project, host_of(ref))
    if ref.kind in VERTEX_FIELDS:
        return [storeys.under(vertices(project, ref)).id]
    points = []
    if ref.kind in ("facility", "flow"):
        ends = (ref.id,) if ref.kind == "facility" else (record.source, record.target)
        points = [placed[name].centre for name in ends if name in placed]
    return [storeys.at(point).id for point in (record.stops if ref.kind == "lift" else points)]
