"""A layout in the form that painting, picking and snapping need."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import cast

from designer.canvas import shapes
from designer.document import edits
from designer.document.selection import Kind, Ref
from designer.drawing.annotations import Annotation, annotation_boxes, annotations
from designer.drawing.elements import Element, opening_elements
from solvers.evaluation.verdict import Violation
from solvers.evaluation.warnings import site_warnings
from solvers.geometry.boxes import Box, box_round
from solvers.geometry.footprint import Body
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import METRES, Layout, Project, Site

# The ground that an empty project shows, in metres.
EMPTY_GROUND = (0.0, 0.0, 60.0, 36.0)

_warnings = shapes.LastResult(site_warnings)


class Scene:
    def __init__(
        self, project: Project, layout: Layout | None = None, before: "Scene | None" = None
    ) -> None:
        """Reuses the objects of `before` that have not changed."""
        self.project, self.layout = project, layout or project.layout
        self.resolved = ResolvedLayout(project, self.layout)
        self.site: Site = self.resolved.site
        if before and before.site == self.site:
            self.site = before.site
        self._annotations: tuple[float, dict[Ref, Annotation]] = 0.0, {}
        self.bodies: dict[str, Body] = self.resolved.placed_reusing(before.bodies if before else {})

    @cached_property
    def shown(self) -> Project:
        """The project with its sliding passages where the layout has them."""
        return edits.parts.with_site(self.project, passages=self.site.passages)

    @cached_property
    def parts(self) -> Mapping[Ref, shapes.Part]:
        return shapes.parts_of(self.site)

    @property
    def openings(self) -> list[Element]:
        """The doors in the outline, and the signs of all doors and exits."""
        return opening_elements(self.project)

    def annotations(self, millimetre: float) -> dict[Ref, Annotation]:
        """Its grids, dimensions and notes, as they are drawn at that scale."""
        if millimetre != self._annotations[0]:
            drawn = annotations(self.resolved, millimetre)
            self._annotations = millimetre, {Ref(cast(Kind, a.kind), a.id): a for a in drawn}
        return self._annotations[1]

    @property
    def warnings(self) -> list[Violation]:
        return _warnings(self.site)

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


def is_another_plan(before: Project, after: Project) -> bool:
    """Whether the change is a new floor, an import or the like, after which the view may be off."""
    old, new = before.site.floor, after.site.floor
    redrawn = new is not None and not (old and set(old.outline) & set(new.outline))
    other_layout = new is None and before.current != after.current
    backed = len(after.tracings) + len(after.pictures) > len(before.tracings) + len(before.pictures)
    return redrawn or other_layout or backed
