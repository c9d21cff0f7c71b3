"""An exported drawing, with its blocks moved in CAD, as a new layout of the same project."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from designer.formats.dxf import marks
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.reading.drawing import Affine, BlockUse, Drawing, xy
from designer.formats.dxf.transport import own_passages, with_known_vehicles
from designer.formats.dxf.writing.facilities import block_names
from solvers.formatting import first_few
from solvers.model import METRES, Layout, Placement, Point, Project

Uses = dict[str, list[BlockUse]]


def is_export_of(drawing: Drawing, project: Project) -> bool:
    """Whether most of the exported facilities in the drawing are this project's."""
    known, unknown = _facility_blocks(drawing, project)
    if not project.layouts and not project.site.floor:
        return False
    blocks = set(block_names(project).values())
    uses = [use for same in known.values() for use in same]
    is_export = drawing.mark or any(use.mark or use.block.upper() in blocks for use in uses)
    return bool(is_export and known) and len(known) >= len(unknown)


def layout_from(drawing: Drawing, project: Project) -> tuple[Project, list[str]]:
    known, unknown = _facility_blocks(drawing, project)
    mark = marks.read_mark(drawing.mark, marks.DrawingMark)
    back = max(
        _frames(drawing, project, mark), key=lambda f: _agreement(f, drawing, known, project)
    )
    placements = {}
    odd: dict[str, list[str]] = defaultdict(list)
    for name, uses in known.items():
        before = project.layout.placements.get(name)
        found = [_placement(project, name, use, drawing, back, odd) for use in uses]
        placements[name] = min(found, key=lambda p: math.dist(p.centre, (before or p).centre))
        if len(found) > 1:
            odd["Copied, so the copy nearest to the old place was taken"].append(name)
    layout = Layout(f"From {drawing.name}", placements, *_choices(project, mark))
    layout = replace(layout, passages=own_passages(drawing, project, mark, back))
    redrawn = len(layout.passages_not_in(project.layout))
    erased = max(0, len(project.layout.passages_not_in(layout)) - redrawn)
    missing = [name for name in project.layout.placements if name not in placements]
    odd["Not in the drawing, so not placed"] = missing
    odd["Not in the project, so left out"] = unknown
    moved = len(layout.moved_since(project.layout)) - len(missing)
    project = with_known_vehicles(project.adding_layout(layout))
    return project, [
        f"The drawing was exported from this project, so it becomes the layout "
        f"“{project.layout.name}”: {moved} of {len(placements)} facilities stand differently. "
        "Changes to the building are not taken over.",
        *[f"Of the layout's own passages, {redrawn} changed or are new, and {erased} are gone."]
        * bool(redrawn or erased),
        *(f"{cause}: {first_few(names, 8)}." for cause, names in odd.items() if names),
    ]


def _facility_blocks(drawing: Drawing, project: Project) -> tuple[Uses, list[str]]:
    """Some CAD programs drop attributes and marks, but all keep the names of blocks."""
    by_block = {block: name for name, block in block_names(project).items()}
    known: Uses = defaultdict(list)
    unknown = []
    for use in drawing.uses:
        mark = marks.read_mark(use.mark, marks.NameMark)
        stated = [name for name in (mark and mark.id, use.attributes.get("ID")) if name]
        names = stated or [by_block.get(use.block.upper(), "")]
        name = next((name for name in names if name in project.facility), None)
        if name is not None and (mark or not stated or _is_on_own_layer(use)):
            known[name].append(use)
        elif _is_on_own_layer(use):
            unknown.append(names[0] or use.block)
    return known, unknown


def _is_on_own_layer(use: BlockUse) -> bool:
    return use.layer.upper() == marks.FACILITIES_LAYER or use.block.upper().startswith("FACILITY-")


def _frames(
    drawing: Drawing, project: Project, mark: marks.DrawingMark | None
) -> Iterator[Transform]:
    """Candidate transforms from the drawing to the project, the likeliest first."""
    if mark:
        units = Transform(METRES[mark.units] / METRES[project.units])
        yield Transform(mark.scale, mark.turn, mark.offset).inverse().then(units)
    # The whole drawing may have been moved, turned or scaled in CAD.
    for corners in _outlines(drawing) if project.site.floor else ():
        if project.site.floor and (frame := Transform.fitting(corners, project.site.floor.outline)):
            yield frame
    metres = METRES[drawing.header_units or project.units]
    yield Transform(metres / METRES[project.units])
    if project.origin:
        origin = Transform.of(project.origin)
        yield Transform(metres / METRES[project.units] * origin.scale).then(origin.inverse())


def _outlines(drawing: Drawing) -> list[list[Point]]:
    rings = [stroke for stroke in drawing.strokes if stroke.layer.upper() == "OUTLINE"]
    return [[xy(z) for z in (s.arcs[0] if s.arcs else s.points)[:-1]] for s in rings[:20]]


def _agreement(back: Transform, drawing: Drawing, known: Uses, project: Project) -> float:
    """How much of the drawing lands where the project has it."""
    slack = 1e-4 / METRES[project.units]
    count = 0.0
    for name, uses in known.items():
        at = back.point(xy(uses[0].placing.shift))
        stood = [each.placements[name] for each in project.layouts if name in each.placements]
        count += any(math.dist(at, placement.centre) < slack for placement in stood)
    floor = project.site.floor.outline if project.site.floor else ()
    for corners in _outlines(drawing):
        pairs = zip(back.points(corners), floor, strict=False)
        if len(corners) == len(floor) and all(math.dist(a, b[:2]) < slack for a, b in pairs):
            return count + 1.5
    return count


def _placement(
    project: Project,
    name: str,
    use: BlockUse,
    drawing: Drawing,
    back: Transform,
    odd: dict[str, list[str]],
) -> Placement:
    facility, before = project.facility[name], project.layout.placements.get(name)
    by = Affine.of(back)
    placing = use.placing.then(by)
    turn = round(placing.turn, 6) % 360
    body = Affine.of(Transform(turn=-turn)).points(
        by.points(drawing.strokes[use.strokes.start].points)
    )
    size = _tidy((body.real.max() - body.real.min(), body.imag.max() - body.imag.min()))
    if placing.mirrors:
        odd["Mirrored, which a facility cannot be, so check its ports"].append(name)
    # A curved footprint is read as straight pieces.
    exactness = 1e-2 if facility.footprint else 1e-4
    if facility.size and math.dist(size, facility.size) > exactness * max(size):
        odd["Drawn in another size, which was not taken over"].append(name)
    centre = _tidy(xy(placing.shift))
    flexible_size = None if facility.size or min(size) <= 0 else size
    if not before:
        return Placement(centre, flexible_size, turn)
    # Rounding in the file must not count as a move.
    slack = 1e-6 * max(size)
    same_size = flexible_size is None or math.dist(size, project.size_of(name, before)) <= slack
    return replace(
        before,
        centre=before.centre if math.dist(centre, before.centre) <= slack else centre,
        turn=before.turn if abs((turn - before.turn + 180) % 360 - 180) < 1e-5 else turn,
        size=before.size if same_size else flexible_size,
    )


def _tidy(point: Point) -> Point:
    return round(float(point[0]), 8) + 0.0, round(float(point[1]), 8) + 0.0


def _choices(
    project: Project, mark: marks.DrawingMark | None
) -> tuple[dict[str, float], dict[str, str]]:
    """The shifts and structures of the layout that was exported, as far as they still exist."""
    if not mark:
        return dict(project.layout.shifts), dict(project.layout.structures)
    sliding = {passage.id for passage in project.site.passages if passage.slide}
    built = {(c.id, structure.id) for c in project.clusters for structure in c.structures}
    scale = METRES[mark.units] / METRES[project.units]
    return (
        {name: shift * scale for name, shift in mark.shifts.items() if name in sliding},
        dict(choice for choice in mark.structures.items() if choice in built),
    )
