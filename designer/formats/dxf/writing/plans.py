"""The plan of each level, in model space."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import shapely
from ezdxf.entities import DXFGraphic

from designer.drawing import setting_out
from designer.drawing.annotations import Figure, annotation_boxes
from designer.drawing.elements import Element, PlanDescription
from designer.drawing.escape_routes import escape_annotation
from designer.drawing.labels import LabelSpace, PlanText
from designer.drawing.levels import figures_by_level, storeys_in
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.writing.annotations import Offsets, draw_annotations, draw_setting_out
from designer.formats.dxf.writing.elements import draw_background, draw_elements
from designer.formats.dxf.writing.facilities import draw_facilities
from designer.formats.dxf.writing.flows import draw_flows, heaviest_arrow
from designer.formats.dxf.writing.pen import Pen
from solvers.evaluation.analysis import Figures
from solvers.evaluation.verdict import Verdict
from solvers.geometry.boxes import Box, box_round, middle, rectangle
from solvers.model import METRES, Level
from solvers.progress import Progress, stage


def status_text(verdict: Verdict) -> str:
    """Whether the layout may be built, in a few words."""
    count = len(verdict.violations)
    return f"NOT VALID: {count} broken rule{'s' * (count > 1)}" if count else "All rules are met"


@dataclass
class LevelPlan:
    # Empty in a building with one level.
    name: str
    figures: Figures
    description: PlanDescription
    # Round the plan: in the project, and in model space.
    bounds: Box
    box: Box
    # An installation drawing numbers the facilities through all levels.
    first_number: int
    offsets: Offsets | None
    entities: list[DXFGraphic] = field(default_factory=list)


def level_plans(whole: Figures, frame: Transform, parts: frozenset[str]) -> list[LevelPlan]:
    plans, number = [], 1
    for name, own in figures_by_level(whole):
        plan = PlanDescription(own.resolved)
        bounds = _bounds(plan, "background" in parts)
        box = shapely.MultiPoint(frame.points(rectangle(*bounds))).bounds
        offsets = setting_out.offsets(plan) if "setting out" in parts else None
        plans.append(LevelPlan(name, own, plan, bounds, box, number, offsets))
        number += len(plan.bodies)
    return plans


def _bounds(plan: PlanDescription, with_background: bool) -> Box:
    project = plan.resolved.project
    tracings, ten_metres = project.tracings * with_background, 10 / METRES[project.units]
    boxes = [(*point, *point) for tracing in tracings for line in tracing.lines for point in line]
    boxes += [plan.bounds] if plan.bounds else []
    boxes += annotation_boxes(plan.resolved)
    return box_round(boxes) if boxes else (0, 0, ten_metres, ten_metres)


class PlanWriter:
    def __init__(
        self,
        pen: Pen,
        parts: frozenset[str],
        figure: Figure,
        whole: Figures,
        plans: Sequence[LevelPlan],
    ) -> None:
        self._pen, self._parts, self._figure, self._whole = pen, parts, figure, whole
        self._space, self._marked_flows = LabelSpace(pen.millimetre), set[int]()
        self._most_trips = max(heaviest_arrow(plan.figures.verdict.routes) for plan in plans)

    def draw(self, level: LevelPlan, progress: Progress) -> None:
        pen, parts, space, plan = self._pen, self._parts, self._space, level.description
        verdict, first = level.figures.verdict, len(pen.space)
        progress(0.1, "Drawing the building")
        draw_background(pen, level.figures.project.tracings if "background" in parts else ())
        draw_elements(pen, map(self._as_level, plan.site), parts)
        if "flows" in parts:
            draw_flows(pen, verdict.routes, self._most_trips, self._marked_flows)
        if "facilities" in parts:
            progress(0.4, "Drawing the facilities")
            draw_facilities(pen, plan, parts, space)
        draw_annotations(pen, plan, parts, space, self._figure, level.bounds)
        if "escape" in parts:
            routes = escape_annotation(self._whole.project, verdict.escapes, space)
            draw_elements(pen, routes.elements, parts)
            for text in routes.texts:
                pen.plan_text("ESCAPE", text)
        if level.offsets is not None:
            steps = stage(progress, 0.6, 1)
            draw_setting_out(
                pen, plan, level.offsets, space, self._figure, steps, level.first_number
            )
        if "labels" in parts:
            self._caption(level)
        level.entities = list(pen.space)[first:]

    def _caption(self, level: LevelPlan) -> None:
        verdict, millimetre = self._whole.verdict, self._pen.millimetre
        words = [level.name[:80]] * bool(level.name) + [status_text(verdict)] * (not verdict.valid)
        if words:
            at = middle(level.bounds)[0], level.bounds[1] - 14 * millimetre
            text = PlanText("note", (" - ".join(words),), at, 3.5 * millimetre)
            self._pen.plan_text("LABELS", self._space.place([text]))

    def _as_level(self, element: Element) -> Element:
        """A further level's outline has a layer and a mark of its own."""
        for storey in storeys_in(self._whole.project) if element.kind == "floor" else ():
            if storey.id and storey.floor == element.record:
                level = Level(storey.id, element.outline, storey.offset, storey.elevation)
                return replace(element, kind="level", record=level)
        return element
