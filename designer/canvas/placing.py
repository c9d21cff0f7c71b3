"""Placing facilities from the library or from the tray."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import QMimeData

from designer.canvas import mime
from designer.canvas.lengths import FINE_PIXELS, on_grid, round_step
from designer.canvas.paint.facilities import paint_bodies, paint_clearances
from designer.canvas.paint.labels import paint_labels
from designer.canvas.paint.marks import paint_guides
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.paint.viewport_overlays import cost_rows
from designer.canvas.snapping import Snap
from designer.canvas.tool_context import Pointer, ToolContext
from designer.canvas.tools.drags import card_corner
from designer.document import edits
from designer.document.edits.adding import next_name, without_ties
from designer.document.edits.drivable import as_new
from designer.document.edits.sizes import tidy_point
from designer.document.selection import Ref
from solvers.errors import InputError
from solvers.evaluation import Evaluator, Verdict
from solvers.geometry.boxes import Box, box_round, extent, middle
from solvers.geometry.footprint import Body, Footprint
from solvers.model import METRES, Facility, Placement, Point, Project, Units

# The places that are tried for a free spot, along each side of the view.
TRIES = 41


class PendingPlacement:
    """A block of facilities that follows the pointer until it is dropped."""

    def __init__(self, context: ToolContext, facilities: Sequence[Facility]) -> None:
        self.context, self._block = context, _in_rows(facilities)
        self._box = box_round(body.box for body in self._block)
        self._snap = Snap((0.0, 0.0))
        self._pointer: Pointer | None = None
        # The latest result of `evaluation_job`.
        self.verdict: Verdict | None = None

    @classmethod
    def new(cls, context: ToolContext, facility: Facility, units: Units) -> "PendingPlacement":
        project = context.project
        facility = edits.scaled_facility(facility, METRES[units] / METRES[project.units])
        label = next_name(facility.label, {other.label for other in project.facilities}, " ")
        name, facility = edits.free_id(project, facility.id), as_new(project, facility)
        return cls(context, [replace(without_ties(facility), id=name, name=label)])

    @classmethod
    def known(cls, context: ToolContext, names: Iterable[str]) -> "PendingPlacement | None":
        facility = context.project.facility
        found = [facility[name] for name in dict.fromkeys(names) if name in facility]
        return cls(context, found) if found else None

    @classmethod
    def dragged(cls, context: ToolContext, data: QMimeData) -> "PendingPlacement | None":
        try:
            if data.hasFormat(mime.LIBRARY_TYPE):
                holder = mime.project_in(data, mime.LIBRARY_TYPE)
                return next((cls.new(context, f, holder.units) for f in holder.facilities), None)
            if data.hasFormat(mime.TRAY_TYPE):
                return cls.known(context, mime.names_in(data))
        except InputError as error:
            context.message.emit(str(error))
        return None

    def follow(self, pointer: Pointer) -> None:
        x, y = middle(self._box)
        step = pointer.point[0] - x, pointer.point[1] - y
        self._snap = self.context.snapper(pointer).step(self._block, step, stay=False)
        self._pointer = pointer

    def evaluation_job(self) -> Callable[[], Verdict]:
        """A job for a thread, which evaluates the project as if they were dropped here."""
        evaluate = Evaluator(self.context.document.routers)
        return partial(evaluate, self._applied(self.context.project))

    def find_room(self) -> None:
        """Moves to the free place nearest to the middle of the view, or else to the middle."""
        scene, camera = self.context.scene, self.context.camera
        shapes, (x0, y0, x1, y1) = scene.resolved.shapes, self._box
        middles = _places(camera.box, round_step(FINE_PIXELS / camera.scale))
        places = middles - complex(x1 - x0, y1 - y0) / 2
        x, y = places.real, places.imag
        left, bottom, right, top = box_round(body.clearance_box for body in self._block)
        tried = shapely.box(x + left - x0, y + bottom - y0, x + right - x0, y + top - y0)
        bands = (body.clearance_polygon() for body in scene.bodies.values())
        taken = [*shapes.solids, *shapes.clear_areas, *bands]
        free = shapely.covers(shapes.inside, tried) | (shapes.inside is None)
        free[shapely.STRtree(taken).query(tried, "intersects")[0]] = False
        best = int(free.argmax())
        self._snap = Snap((float(x[best]) - x0, float(y[best]) - y0))

    def commit(self) -> None:
        bodies = self._bodies()
        text = "Place" if bodies[0].facility.id in self.context.project.facility else "Add"
        refs = [Ref("facility", body.facility.id) for body in bodies]
        noun = "Facility" if len(bodies) == 1 else "Facilities"
        self.context.commit(f"{text} {noun}", self._applied, refs)

    def paint(self, painter: PlanPainter) -> None:
        bodies = self._bodies()
        paint_guides(painter, self._snap)
        painter.qt.setOpacity(0.8)
        for paint in (paint_clearances, paint_bodies, paint_labels):
            paint(painter, bodies)
        painter.qt.setOpacity(1.0)
        if self._pointer and (rows := self.consequences(painter)):
            painter.card(card_corner(painter, self._pointer, bodies), rows)

    def consequences(self, painter: PlanPainter) -> list[tuple[str, str]]:
        """The cost, its change and the rules that would be broken, as rows of a card."""
        if self.verdict is None:
            return []
        names = frozenset(body.facility.id for body in self._block)
        return cost_rows(
            painter, self.context.project, self.verdict, self.context.displayed.verdict, names
        )

    def _applied(self, project: Project) -> Project:
        bodies = self._bodies()
        for body in bodies:
            if body.facility.id not in project.facility:
                project = edits.add_facility(project, body.facility)
        return edits.place(project, {body.facility.id: body.placement for body in bodies})

    def _bodies(self) -> list[Body]:
        def moved(x: float, y: float) -> Point:
            return tidy_point((x + self._snap.point[0], y + self._snap.point[1]))

        return [Body(b.facility, Placement(moved(*b.placement.centre))) for b in self._block]


def _in_rows(facilities: Sequence[Facility]) -> list[Body]:
    """Side by side with their clearances, in a block that is about square."""
    gap = max(Footprint.of(facility).clearance_width for facility in facilities)
    boxes = [Footprint.of(facility).box for facility in facilities]
    sizes = list(map(extent, boxes))
    widest = 1.3 * math.sqrt(sum((width + gap) * (depth + gap) for width, depth in sizes))
    bodies, x, top, deepest = [], 0.0, 0.0, 0.0
    for facility, box, (width, depth) in zip(facilities, boxes, sizes, strict=True):
        if x and x + width > widest:
            x, top, deepest = 0.0, top - deepest - gap, 0.0
        bodies.append(Body(facility, Placement((x - box[0], top - box[3]))))
        x, deepest = x + width + gap, max(deepest, depth)
    return bodies


def _places(box: Box, step: float) -> np.ndarray:
    """Grid points that cover a box, sorted by their distance from its middle."""
    across, up = np.linspace(box[:2], box[2:], TRIES).T.tolist()
    xs, ys = [on_grid(x, step) for x in across], [on_grid(y, step) for y in up]
    places = (np.array(xs)[:, None] + 1j * np.array(ys)).ravel()
    return places[np.argsort(abs(places - complex(*middle(box))), kind="stable")]
