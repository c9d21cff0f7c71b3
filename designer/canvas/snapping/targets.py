"""The points and lines of a scene that can be snapped to."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from designer.canvas.scene import Scene
from designer.canvas.shapes import Part, traced_segments
from designer.document.selection import Ref
from designer.drawing.grids import axis_lines, to_site
from designer.drawing.segments import NO_SEGMENTS, Segments, segments_of
from solvers.geometry.footprint import Body
from solvers.geometry.polygons import is_upright, trapezoids


class Targets:
    def __init__(self, scene: Scene, without: Collection[Ref], background: bool) -> None:
        self.scene = scene
        solid = {r: p for r, p in scene.parts.items() if r.kind not in ("door", "lift")}
        self.parts = {ref: part for ref, part in solid.items() if ref not in without}
        self.bodies = [b for n, b in scene.bodies.items() if Ref("facility", n) not in without]
        self._background, self._without = background, without

    @cached_property
    def traced(self) -> Segments:
        """The background drawing, and the axes from each crossing to the next."""
        project, lines = self.scene.resolved.project, []
        for grid in (g for g in project.grids if Ref("grid", g.id) not in self._without):
            rows = [[to_site(grid, (x.at, y.at)) for x in grid.x_axes] for y in grid.y_axes]
            lines += [*rows, *map(list, zip(*rows, strict=True))]
            lines += [[axis.start, axis.end] for axis in axis_lines(grid, self.scene.site)]
        background = traced_segments(project.tracings) if self._background else NO_SEGMENTS
        return np.concatenate([background, segments_of(lines)]) if lines else background

    @cached_property
    def skeleton(self) -> Segments:
        """Outlines and centre lines: what walls and passages are drawn to."""
        lines = segments_of([part.line for part in self.parts.values() if part.line])
        return np.concatenate([lines, *(p.faces for p in self.parts.values() if not p.line)])

    @cached_property
    def surfaces(self) -> Segments:
        """The edges of everything as it is built: what areas are drawn to and measured from."""
        outlines = [body.corners() for body in self.bodies]
        outlines += (b.machine_corners() for b in self.bodies if any(b.footprint.work_space))
        rings = [[*corners, corners[0]] for corners in outlines]
        return np.concatenate([segments_of(rings), *(p.faces for p in self.parts.values())])

    @cached_property
    def centre_lines(self) -> tuple[Segments, NDArray[np.float64]]:
        """The pieces of the passages' centre lines, and half the width of each."""
        passages = [part.record for ref, part in self.parts.items() if ref.kind == "passage"]
        halves = [p.width / 2 for p in passages for _ in p.points[1:]]
        return segments_of([passage.points for passage in passages]), np.array(halves)

    @cached_property
    def boxes(self) -> NDArray[np.float64]:
        """For each box that the upright facilities are made of: it, and that of its clearance."""
        rows = [row for body in self.bodies if body.upright for row in _boxes_of(body)]
        return np.array(rows, dtype=float).reshape(-1, 8)

    @cached_property
    def barriers(self) -> tuple[Segments, NDArray[np.float64]]:
        """Edges that a body stands to the right of, and the gap that each one asks for.

        The gap is negative where the body's clearance need not be kept either.
        """
        edges, gaps = [NO_SEGMENTS], [np.empty(0)]
        for ref, part in self.parts.items():
            holds_bodies = ref.kind in ("floor", "level", "zone")
            edges.append(part.faces[:, ::-1] if holds_bodies else part.faces)
            gaps.append(np.full(len(part.faces), _gap(ref, part)))
        return np.concatenate(edges), np.concatenate(gaps)


def _boxes_of(body: Body) -> list[tuple[float, ...]]:
    """One for each arm of an L or the like, so that a neighbour snaps into its notch."""
    if body.is_box or not is_upright(shape := body.polygon()):
        return [(*body.box, *body.clearance_box)]
    clearance, pieces = np.subtract(body.clearance_box, body.box), trapezoids(shape)
    boxes = np.hstack([pieces.min(axis=1), pieces.max(axis=1)])
    return [(*box, *(box + clearance)) for box in boxes]


def _gap(ref: Ref, part: Part) -> float:
    if ref.kind in ("floor", "level"):
        return part.record.margin
    return -1.0 if ref.kind in ("passage", "zone") else 0.0
