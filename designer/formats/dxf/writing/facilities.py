"""Each placed facility as a block, which holds all that should move with it in CAD."""

import textwrap
from collections import defaultdict
from dataclasses import replace
from typing import get_args

from ezdxf.colors import RGB

from designer.drawing.departments import department_colours
from designer.drawing.elements import PlanDescription, facility_elements
from designer.drawing.labels import (
    CAP_HEIGHT,
    COLLISION,
    LINE_PITCH,
    NAME_HEIGHT,
    LabelSpace,
    PlanText,
)
from designer.drawing.machines import name_room
from designer.drawing.text_fitting import ems
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.marks import FACILITIES_LAYER, FacilityMark, GapKey, set_mark
from designer.formats.dxf.names import one_line, table_names
from designer.formats.dxf.writing.elements import draw_elements
from designer.formats.dxf.writing.layers import TEXT_STYLE
from designer.formats.dxf.writing.pen import Pen
from solvers.geometry.footprint import Footprint
from solvers.model import Facility, Placement, Point, Port, Project, Separation

# Millimetres on paper. Where facilities are numbered, a smaller name is left to the schedule.
_LEGIBLE = 1.4
_INVISIBLE = 1


def block_names(project: Project) -> dict[str, str]:
    return table_names("FACILITY-", project.facility)


def draw_facilities(
    pen: Pen, plan: PlanDescription, parts: frozenset[str], space: LabelSpace
) -> None:
    project = plan.resolved.project
    names, colours = block_names(project), department_colours(project)
    separations = defaultdict(list)
    for rule in project.separations:
        separations[rule.between[0]].append(rule)
    for body in plan.bodies:
        facility, placement, size = body.facility, body.placement, body.size
        turn = (placement.turn + pen.frame.turn) % 360
        block = pen.space.doc.blocks.new(names[facility.id])
        inside = replace(pen, space=block, frame=Transform(pen.frame.scale))
        draw_elements(inside, facility_elements(body), parts)
        if facility.department:
            block[0].rgb = RGB.from_hex(colours[facility.department])
        for port in facility.ports if "ports" in parts else ():
            draw_port(inside, port, min(1.1 * pen.millimetre, min(size) / 6))
        middle, room = name_room(body)
        label = replace(_label(facility.label, room, turn, pen.millimetre), at=body.to_own(middle))
        on_site = replace(label, at=middle, turn=label.turn + placement.turn)
        is_clear = (
            label.height >= _LEGIBLE * pen.millimetre and space.cost(on_site.shape) < COLLISION
        )
        if "labels" in parts and (is_clear or "setting out" not in parts):
            space.add(on_site.shape)
            for line, at, angle in label.placed_lines(turn):
                inside.text("LABELS", line, at, label.height, turn=angle)
        insert = pen.space.add_blockref(
            block.name,
            pen.frame.point(placement.centre),
            dxfattribs={"layer": FACILITIES_LAYER, "rotation": turn},
        )
        attributes = {"flags": _INVISIBLE, "height": 2 * pen.millimetre * pen.frame.scale}
        for tag, value in _attributes(facility, size, pen.frame.scale).items():
            block.add_attdef(tag, dxfattribs={**attributes, "prompt": tag.title()})
            insert.add_attrib(
                tag,
                one_line(value),
                insert.dxf.insert,
                {**attributes, "layer": FACILITIES_LAYER, "style": TEXT_STYLE},
            )
        if not set_mark(insert, _mark(facility, placement, separations[facility.id])):
            set_mark(insert, _mark(replace(facility, remarks=""), placement, []))


def draw_port(pen: Pen, port: Port, size: float, layer: str = "PORTS", **attributes: int) -> None:
    """A triangle that points into the body or out of it; a diamond for both ways."""
    at = complex(*port.at)
    outwards = at / abs(at) if at else 1
    if port.kind == "both":
        shape = [1, 1j, -1, -1j]
    else:
        shape = [1, -0.7 + 0.9j, -0.7 - 0.9j]
        outwards *= 1 if port.kind == "out" else -1
    corners = [at + outwards * size * corner for corner in shape]
    pen.line(layer, [(corner.real, corner.imag) for corner in corners], closed=True, **attributes)


def _label(label: str, size: Point, turn: float, millimetre: float) -> PlanText:
    """In the facility's frame: as large as fits, and level unless it fits much better upright."""
    choices = []
    for angle, (width, depth) in ((0, size), (90, size[::-1])):
        level = not 45 < (turn + angle) % 180 < 135
        height, lines = _fitted(label, 0.88 * width, 0.8 * depth, NAME_HEIGHT * millimetre)
        choices.append((height * (1.3 if level else 1), height, lines, angle))
    _, height, lines, angle = max(choices)
    return PlanText("facility name", tuple(lines), (0.0, 0.0), height, angle)


def _fitted(label: str, width: float, depth: float, most: float) -> tuple[float, list[str]]:
    best: tuple[float, list[str]] = (0.0, [])
    for share in (1, 0.65, 0.4):
        lines = textwrap.wrap(
            label, max(1, round(len(label) * share)), break_long_words=False, break_on_hyphens=False
        )
        if lines:
            widest = max(*map(ems, lines), 0.1) / CAP_HEIGHT
            height = min(most, width / widest, depth / (len(lines) * LINE_PITCH))
            if height > 1.2 * best[0]:
                best = height, lines
    return best


def _attributes(facility: Facility, size: Point, scale: float) -> dict[str, str]:
    area = facility.least_area if facility.footprint else size[0] * size[1]
    further = {
        "HEIGHT": f"{facility.height * scale:.9g}" if facility.height else "",
        "DEPARTMENT": facility.department,
        "REMARKS": facility.remarks[:250],
    }
    return {
        "ID": facility.id,
        "NAME": facility.label,
        "WIDTH": f"{size[0] * scale:.9g}",
        "DEPTH": f"{size[1] * scale:.9g}",
        "AREA": f"{area * scale**2:.9g}",
        "CLEARANCE": f"{Footprint.of(facility).clearance_width * scale:.9g}",
        "ZONE": facility.zone or "",
        **{tag: value for tag, value in further.items() if value},
    }


def _mark(facility: Facility, placement: Placement, rules: list[Separation]) -> FacilityMark:
    wall, footprint = facility.against_wall, Footprint.of(facility)
    return FacilityMark(
        id=facility.id,
        name=facility.name,
        locked=placement.locked,
        flexible=facility.size is None,
        max_aspect=facility.max_aspect,
        min_side=facility.min_side,
        turns=facility.turns,
        clearance=footprint.clearance_width,
        zone=facility.zone,
        fronts_passage=facility.fronts_passage,
        ports=[(port.id, port.kind, port.at) for port in facility.ports],
        clearances=footprint.clearances if len(set(footprint.clearances)) > 1 else None,
        work_space=footprint.work_space,
        against_wall=(wall.side, wall.outer) if wall else None,
        height=facility.height,
        not_in=facility.not_in,
        rigid_group=facility.rigid_group,
        pool=facility.pool,
        department=facility.department,
        remarks=facility.remarks,
        separations=[(rule.between[1], _limits(rule)) for rule in rules],
    )


def _limits(rule: Separation) -> dict[GapKey, float]:
    return {key: gap for key in get_args(GapKey) if (gap := getattr(rule, key)) is not None}
