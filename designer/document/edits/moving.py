"""Where things stand. Locked facilities are neither moved nor turned."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from designer.document.edits.level_places import check_stops
from designer.document.edits.outlines import own_outline, stretched_outline
from designer.document.edits.parts import each_layout, part, update
from designer.document.edits.sizes import allowed_size, tidy, tidy_point
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.geometry.boxes import Box, box_round, middle
from solvers.geometry.footprint import Body
from solvers.model import Layout, Placement, Point, Port, Project, Slide, Vertex, turn_vector

# The field that holds the vertices of each kind of part that has any.
VERTEX_FIELDS = {
    "floor": "outline",
    "level": "outline",
    "obstacle": "outline",
    "zone": "outline",
    "wall": "points",
    "passage": "points",
}


def vertices(project: Project, ref: Ref) -> tuple[Vertex, ...]:
    """On the site. Those of a facility are its footprint's, where it stands."""
    if ref.kind == "facility":
        to_site = project.layout.placements[ref.id].to_site
        own = own_outline(project.facility[ref.id])
        return tuple((*tidy_point(to_site((v[0], v[1]))), *v[2:]) for v in own)
    return getattr(part(project, ref), "stops" if ref.kind == "lift" else VERTEX_FIELDS[ref.kind])


def place(project: Project, placements: Mapping[str, Placement]) -> Project:
    """Puts facilities into the current layout. A flexible one without a size gets its squarest."""
    if not placements:
        return project
    sized = {
        name: replace(p, size=None if project.facility[name].size else project.size_of(name, p))
        for name, p in placements.items()
    }
    return project.with_layout(project.layout.placing(sized))


def unplace(project: Project, names: Iterable[str]) -> Project:
    layout, gone = project.layout, set(names)
    kept = {name: p for name, p in layout.placements.items() if name not in gone}
    return project.with_layout(replace(layout, placements=kept)) if project.layouts else project


def lock(project: Project, names: Iterable[str], locked: bool = True) -> Project:
    placed = project.layout.placements
    return place(project, {n: replace(placed[n], locked=locked) for n in names if n in placed})


def movable(project: Project, refs: Iterable[Ref]) -> list[Ref]:
    """Those of `refs` that `move` and `turn` act on, with the rest of their rigid groups."""
    refs, placed = list(refs), project.layout.placements
    found = {ref for ref in refs if ref.kind in (*VERTEX_FIELDS, "lift") and part(project, ref)}
    names = {ref.id for ref in refs if ref.kind == "facility" and ref.id in placed}
    for members in rigid_bodies(project, names):
        if not any(placed[name].locked for name in members):
            found.update(Ref("facility", name) for name in members)
    return sorted(found)


def rigid_bodies(project: Project, names: Iterable[str]) -> list[list[str]]:
    """These placed facilities as they move: singly, or with all that is placed of a rigid group."""
    chosen = [project.facility[name] for name in names]
    groups: dict[str, list[str]] = {f.rigid_group: [] for f in chosen if f.rigid_group}
    for facility in project.facilities if groups else ():
        if facility.rigid_group in groups and facility.id in project.layout.placements:
            groups[facility.rigid_group].append(facility.id)
    return [*([f.id] for f in chosen if not f.rigid_group), *groups.values()]


def set_placement(project: Project, name: str, placement: Placement) -> Project:
    """Like `place`, but the rest of its rigid group comes along."""
    old, ref = project.layout.placements[name], Ref("facility", name)
    if project.facility[name].rigid_group and not old.stands_as(placement):
        if not (refs := movable(project, [ref])):
            raise InputError("A facility of its rigid group is locked.")
        by = Placement(placement.centre, turn=placement.turn - old.turn)
        x0, y0 = old.centre
        project = _carried(project, refs, lambda x, y: by.to_site((x - x0, y - y0)), by.turn)
    return place(project, {name: placement})


def extent(project: Project, refs: Iterable[Ref]) -> Box:
    """The box round the bodies of placed facilities and the vertices of parts of the site."""
    boxes: list[Box] = []
    for ref in refs:
        if ref.kind == "facility":
            boxes.append(Body(project.facility[ref.id], project.layout.placements[ref.id]).box)
        else:
            boxes += ((v[0], v[1], v[0], v[1]) for v in vertices(project, ref))
    return box_round(boxes)


def move(project: Project, refs: Iterable[Ref], step: Point) -> Project:
    if step == (0, 0):
        return project
    return _carried(project, movable(project, refs), lambda x, y: (x + step[0], y + step[1]), 0)


def turn(project: Project, refs: Iterable[Ref], degrees: float) -> Project:
    """Turns the parts together, anticlockwise about their middle."""
    turning = [ref for ref in movable(project, refs) if ref.kind != "lift"]
    if not turning or degrees % 360 == 0:
        return project
    (x0, y0), (cos, sin) = middle(extent(project, turning)), turn_vector(degrees)

    def turned(x: float, y: float) -> Point:
        return x0 + cos * (x - x0) - sin * (y - y0), y0 + sin * (x - x0) + cos * (y - y0)

    return _carried(project, turning, turned, degrees)


def resize(project: Project, name: str, size: Point, centre: Point | None = None) -> Project:
    """A rigid facility's footprint, ports and symbol stretch; a flexible one keeps its area."""
    facility, placement = project.facility[name], project.layout.placements.get(name)
    if facility.size:
        by_x, by_y = size[0] / facility.size[0], size[1] / facility.size[1]

        def stretched(point: Point) -> Point:
            return tidy_point((point[0] * by_x, point[1] * by_y))

        def carried(port: Port, old: Point = facility.size) -> Port:
            """One in the work space keeps its distance from the machine."""
            x, y = (
                min(max(at, -side / 2), side / 2) for at, side in zip(port.at, old, strict=True)
            )
            new_x, new_y = stretched((x, y))
            return replace(port, at=tidy_point((new_x + port.at[0] - x, new_y + port.at[1] - y)))

        project = update(
            project,
            Ref("facility", name),
            size=size,
            footprint=facility.footprint and stretched_outline(facility.footprint, size),
            ports=tuple(map(carried, facility.ports)),
            symbol=tuple(tuple(map(stretched, line)) for line in facility.symbol),
        )
    if placement is None:
        return project
    own_size = None if facility.size else allowed_size(facility, size)
    placement = replace(placement, size=own_size, centre=centre or placement.centre)
    return place(project, {name: placement})


def slide(project: Project, passage: str, shift: float) -> Project:
    """Shifts a sliding passage in the current layout, as far as its range allows."""
    bounds: Slide = part(project, Ref("passage", passage)).slide
    shifts = {**project.layout.shifts, passage: min(max(tidy(shift), bounds.low), bounds.high)}
    shifts = {name: value for name, value in shifts.items() if value}
    return project.with_layout(replace(project.layout, shifts=shifts))


def _carried(
    project: Project, refs: list[Ref], carry: Callable[[float, float], Point], degrees: float
) -> Project:
    placements = {}
    for ref in refs:
        if ref.kind == "facility":
            old = project.layout.placements[ref.id]
            angle = tidy(old.turn + degrees) % 360 if degrees else old.turn
            placements[ref.id] = replace(old, centre=tidy_point(carry(*old.centre)), turn=angle)
        else:
            moved = tuple((*tidy_point(carry(v[0], v[1])), *v[2:]) for v in vertices(project, ref))
            if ref.kind == "lift":
                check_stops(project, part(project, ref).stops, [(v[0], v[1]) for v in moved])
            project = update(project, ref, **{VERTEX_FIELDS.get(ref.kind, "stops"): moved})
            if ref.kind == "passage" and degrees and degrees % 90 == 0 and part(project, ref).slide:
                project = _with_slide_turned(project, ref, degrees)
    return place(project, placements)


def _with_slide_turned(project: Project, ref: Ref, degrees: float) -> Project:
    bounds: Slide = part(project, ref).slide
    x, y = turn_vector(degrees + (0 if bounds.axis == "x" else 90))
    low, high = sorted(tidy((x + y) * end) for end in (bounds.low, bounds.high))

    def turned(layout: Layout) -> Layout:
        shifts = {n: (x + y) * s if n == ref.id else s for n, s in layout.shifts.items()}
        return replace(layout, shifts=shifts)

    bounds = replace(bounds, axis="x" if x else "y", low=low, high=high)
    return update(each_layout(project, turned), ref, slide=bounds)
