"""A layout in the form that painting, picking and snapping need."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import cast

from designer.canvas import shapes
from designer.document import edits
from designer.document.selection import Kind, Ref
from designer.drawing.annotations import Annotation, annotation_boxes, annotations
from designer.drawing.elements import Element, opening_elements
from designer.drawing.levels import project_on, routes_on, storeys_in, verdict_on
from solvers.evaluation.verdict import Verdict, Violation
from solvers.evaluation.warnings import site_warnings
from solvers.geometry.boxes import Box, box_round
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.storeys import Storey
from solvers.memoising import by_identity
from solvers.model import METRES, Layout, Point, Project, Site

# The ground that an empty project shows, in metres.
EMPTY_GROUND = (0.0, 0.0, 60.0, 36.0)

_warnings = shapes.LastResult(site_warnings)


class Scene:
    def __init__(
        self,
        project: Project,
        layout: Layout | None = None,
        before: "Scene | None" = None,
        level: str | None = None,
    ) -> None:
        """Of the level with that id, or of all. Reuses what has not changed since `before`."""
        self.project, self.layout, self.level = project, layout or project.layout, level
        self.storeys = storeys_in(project)
        self.storey = self.storeys.named(level) if project.site.levels else None
        # Of all levels. `resolved`, and whatever follows from it, has only what is on show.
        self.whole = self.resolved = ResolvedLayout(project, self.layout)
        if self.storey:
            self.resolved = ResolvedLayout(project_on(project, self.storey, self.layout))
        self.site: Site = self.resolved.site
        if before and before.site == self.site:
            self.site = before.site
        self._annotations: tuple[float, dict[Ref, Annotation]] = 0.0, {}
        self.bodies: dict[str, Body] = self.resolved.placed_reusing(before.bodies if before else {})

    @cached_property
    def shown(self) -> Project:
        """The project with its sliding passages where the layout has them."""
        return edits.parts.with_site(self.project, passages=self.whole.site.passages)

    @cached_property
    def parts(self) -> Mapping[Ref, shapes.Part]:
        parts, units = shapes.parts_of(self.site), self.project.units
        if self.storey and self.storey.id:
            outline = Ref("level", self.storey.id)
            parts = {outline if ref.kind == "floor" else ref: part for ref, part in parts.items()}
        lifts = {Ref("lift", lift.id): shapes.lift_part(lift, units) for lift in self.site.lifts}
        return parts | lifts if lifts else parts

    def shows(self, point: Point) -> bool:
        return self.storey is None or self.storeys.at(point) is self.storey

    def brought_here(self, point: Point) -> Point:
        """The point of the level on show that lies above or below it."""
        return self.storeys.at(point).to(self.storey, point) if self.storey else point

    def seen(self, verdict: Verdict) -> Verdict:
        """With what is drawn here: the routes are in pieces, without their rides."""
        return _seen(verdict, self.project, self.storey) if self.project.site.levels else verdict

    @property
    def openings(self) -> list[Element]:
        """The doors in the outline, and the signs of all doors, exits and lifts."""
        return opening_elements(self.resolved.project)

    def annotations(self, millimetre: float) -> dict[Ref, Annotation]:
        """Its grids, dimensions and notes, as they are drawn at that scale."""
        if millimetre != self._annotations[0]:
            drawn = annotations(self.resolved, millimetre)
            self._annotations = millimetre, {Ref(cast(Kind, a.kind), a.id): a for a in drawn}
        return self._annotations[1]

    @property
    def warnings(self) -> list[Violation]:
        return [w for w in _warnings(self.whole.site) if not w.where or self.shows(w.where)]

    @property
    def is_empty(self) -> bool:
        project = self.project
        drawn = project.tracings, project.pictures, project.grids, project.notes, project.dimensions
        return not (self.parts or self.bodies or any(drawn))

    def bodies_of(self, refs: Iterable[Ref]) -> list[Body]:
        return [self.bodies[r.id] for r in refs if r.kind == "facility" and r.id in self.bodies]

    def box_of(self, refs: Iterable[Ref]) -> Box | None:
        boxes: list[Box] = []
        for ref in refs:
            if ref.kind == "flow" and (flow := edits.part(self.project, ref)):
                ends = (flow.source, flow.target)
                boxes += (self.bodies[name].box for name in ends if name in self.bodies)
            elif ref in self.parts:
                boxes.append(self.parts[ref].box)
            else:
                boxes += (body.box for body in self.bodies_of([ref]))
        return box_round(boxes) if boxes else None

    @cached_property
    def box(self) -> Box:
        """Round the plant; round the background too while there is no outline."""
        boxes = [item.box for item in self.parts.values()] + [b.box for b in self.bodies.values()]
        if not self.site.floor:
            boxes += shapes.background_boxes(self.project)
        boxes += (element.box for element in self.openings)
        boxes += annotation_boxes(self.resolved)
        x0, y0, x1, y1 = (side / METRES[self.project.units] for side in EMPTY_GROUND)
        return box_round(boxes) if boxes else (x0, y0, x1, y1)


def fitting_box(scene: Scene) -> Box:
    """With room for the levels above and below, so that the view stays put from tab to tab."""
    if (here := scene.storey) is None:
        return scene.box
    others = ((other, other.shape.bounds) for other in scene.storeys)
    return box_round([scene.box, *((*s.to(here, b[:2]), *s.to(here, b[2:])) for s, b in others)])


@by_identity
def _seen(verdict: Verdict, project: Project, storey: Storey | None) -> Verdict:
    if storey:
        return verdict_on(project, storey, verdict)
    return replace(verdict, routes=routes_on(project, None, verdict.routes))


def is_another_plan(before: Project, after: Project) -> bool:
    """Whether the change is a new floor, an import or the like, after which the view may be off."""
    old, new = before.site.floor, after.site.floor
    redrawn = new is not None and not (old and set(old.outline) & set(new.outline))
    other_layout = new is None and before.current != after.current
    backed = len(after.tracings) + len(after.pictures) > len(before.tracings) + len(before.pictures)
    return redrawn or other_layout or backed
