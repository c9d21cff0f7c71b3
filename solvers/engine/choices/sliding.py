"""Slides a passage in a layout, taking facilities along."""

from dataclasses import replace
from typing import Literal

import numpy as np
import shapely

from solvers.geometry.arrays import Flags
from solvers.geometry.bodies import Bodies
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project

# Who goes along: nobody, those that touch it, or all on the side it moves to or leaves.
Followers = Literal["alone", "beside", "ahead", "behind"]
FOLLOWERS: tuple[Followers, ...] = ("alone", "beside", "ahead", "behind")


def with_shift(
    project: Project, layout: Layout, passage: str, shift: float, followers: Followers
) -> Layout:
    """`layout` with that shift of the passage. Locked facilities stay."""
    step = shift - layout.shifts.get(passage, 0.0)
    if not step:
        return layout
    resolved = ResolvedLayout(project, layout)
    shapes, arrays, everyone = resolved.shapes, resolved.arrays, resolved.bodies
    number = next(n for n, p in enumerate(project.site.passages) if p.id == passage)
    slide = project.site.passages[number].slide
    axis = int(slide is not None and slide.axis == "y")
    rows = everyone.placed
    bodies = everyone[rows]
    if followers == "beside":
        rooms = bodies.with_clearance(2 * shapes.tolerance).polygons()
        goes = shapely.intersects(rooms, shapes.passages[number])
    else:
        goes = _on_side(bodies, shapes.centre_lines[number], axis, step, followers)
    dx, dy = (0.0, step) if axis else (step, 0.0)
    moved = {
        name: replace(at, centre=(at.centre[0] + dx, at.centre[1] + dy))
        for name in arrays.ids(*rows[goes].tolist())
        if not (at := layout.placements[name]).locked
    }
    return replace(layout.placing(moved), shifts={**layout.shifts, passage: shift})


def _on_side(
    bodies: Bodies, line: shapely.LineString, axis: int, step: float, followers: Followers
) -> Flags:
    if followers == "alone":
        return np.zeros(len(bodies.centre), bool)
    links = shapely.get_coordinates(shapely.shortest_line(line, shapely.points(bodies.centre)))
    ahead = (links[1::2, axis] - links[::2, axis]) * step
    return ahead > 0 if followers == "ahead" else ahead < 0
