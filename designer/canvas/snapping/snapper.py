"""The one snap helper that every tool uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from designer.canvas.lengths import FINE_PIXELS, grid_steps, on_grid, round_step
from designer.canvas.shapes import feet_on, meeting
from designer.canvas.snapping.candidates import nearest_candidate, slanted_candidate
from designer.canvas.snapping.targets import Targets
from designer.document.edits.sizes import tidy, tidy_point
from designer.drawing.segments import Segments
from solvers.geometry.boxes import box_round
from solvers.geometry.footprint import Body
from solvers.model import Point

POINT_PIXELS, BOX_PIXELS = 8, 6
# A line that leaves an axis by less than this slope, about 2.5°, was meant to follow it.
STRAIGHT_SLOPE = 0.044
# What is being drawn: a wall goes to centre lines, a passage joins others, an area goes to faces.
SnapMode = Literal["wall", "passage", "area"]


@dataclass(frozen=True)
class Snap:
    point: Point
    # What it landed on, in a word or two for the marker; empty if nothing.
    kind: str = ""
    guides: tuple[tuple[Point, Point], ...] = ()


class Snapper:
    def __init__(self, targets: Targets, scale: float, *, enabled: bool, ortho: bool) -> None:
        self.targets, self.scale, self.enabled, self.ortho = targets, scale, enabled, ortho

    def point(
        self, point: Point, snap_mode: SnapMode = "area", anchors: Sequence[Point] = ()
    ) -> Snap:
        """`anchors` are points to line up with; the last is the one that the line comes from."""
        reach = POINT_PIXELS / self.scale
        free, held = self._lined_up(point, anchors, reach)
        if not self.enabled:
            return Snap(free.point)
        forced = self.ortho and bool(anchors)
        probe = complex(*(free.point[i] if forced and held[i] else point[i] for i in (0, 1)))
        if snap_mode == "passage" and (joined := self._on_passage(probe, free, held, reach)):
            return joined
        own = self.targets.surfaces if snap_mode == "area" else self.targets.skeleton
        box = (probe.real - reach, probe.imag - reach, probe.real + reach, probe.imag + reach)
        near = np.concatenate([lines[meeting(lines, box)] for lines in (own, self.targets.traced)])
        if not forced and (end := _nearest_end(near, probe, reach)):
            return end
        misses = abs(feet_on(near, probe) - probe)
        if len(near) and misses.min() <= reach:
            return _on_segment(near[misses.argmin()], probe, free, held, "edge") or free
        return free

    def step(self, bodies: Sequence[Body], step: Point, stay: bool = True) -> Snap:
        """The step, corrected so that the bodies come to rest against or in line with something.

        With `stay`, a small step along an axis is taken to be no step at all.
        """
        reach, box = BOX_PIXELS / self.scale, box_round(body.box for body in bodies)
        clearance = np.abs(np.array(box_round(body.clearance_box for body in bodies)) - box)
        moved = (box[0] + step[0], box[1] + step[1], box[2] + step[0], box[3] + step[1])
        targets, steps, candidates, loose = self.targets, list(step), [], []
        for axis in (0, 1):
            candidate = self.enabled and nearest_candidate(targets, moved, clearance, axis, reach)
            if self.ortho and stay and axis == (abs(step[0]) >= abs(step[1])):
                steps[axis] = 0.0
            elif candidate and not (stay and abs(step[axis]) < candidate.rank):
                steps[axis] += candidate.correction
                candidates.append(candidate)
            elif self.enabled and stay and abs(step[axis]) < reach / 2:
                steps[axis] = 0.0
            else:
                steps[axis] = self.length(moved[axis], fine=True) - box[axis]
                loose.append(axis)
        slants = [
            (slant, axis)
            for axis in (loose if self.enabled else ())
            if (slant := slanted_candidate(targets, bodies, (steps[0], steps[1]), axis, reach))
        ]
        if slants:
            slant, axis = min(slants)
            steps[axis] += slant.correction
            candidates.append(slant)
        kinds = ", ".join(dict.fromkeys(candidate.kind for candidate in candidates))
        return Snap(tidy_point(steps), kinds, tuple(candidate.guide for candidate in candidates))

    def length(self, value: float, fine: bool = False) -> float:
        """A coordinate or a length on the grid; with snaps off, rounded to less than a pixel."""
        if not self.enabled:
            return on_grid(value, round_step(0.3 / self.scale))
        step = round_step(FINE_PIXELS / self.scale) if fine else grid_steps(self.scale)[0]
        return on_grid(value, step)

    def _lined_up(
        self, point: Point, anchors: Sequence[Point], reach: float
    ) -> tuple[Snap, list[bool]]:
        """The point on the grid or in line with anchors, and which coordinates the last holds."""
        result, held, leaders = [self.length(value) for value in point], [False, False], []
        if anchors:
            offsets = [abs(point[axis] - anchors[-1][axis]) for axis in (0, 1)]
            axis = int(offsets[1] <= offsets[0])
            slack = max(reach * 0.7, STRAIGHT_SLOPE * offsets[1 - axis])
            if self.ortho or (self.enabled and offsets[axis] <= slack):
                result[axis], held[axis] = anchors[-1][axis], True
        for axis in (0, 1):
            others = [a for a in anchors[:-1] if abs(a[axis] - point[axis]) <= reach * 0.7]
            if self.enabled and others and not held[axis]:
                result[axis] = others[0][axis]
                leaders.append(others[0])
        landed = (result[0], result[1])
        guides = tuple((leader, landed) for leader in leaders)
        return Snap(landed, "in line" if guides else "grid", guides), held

    def _on_passage(
        self, probe: complex, free: Snap, held: list[bool], reach: float
    ) -> Snap | None:
        """Snaps from within another passage to its centre line, where alone the two join."""
        lines, halves = self.targets.centre_lines
        misses = abs(feet_on(lines, probe) - probe)
        if not (within := misses <= halves + reach).any():
            return None
        line = lines[np.where(within, misses, np.inf).argmin()]
        end = None if any(held) else _nearest_end(line[None], probe, reach)
        return end or _on_segment(line, probe, free, held, "centre line")


def _nearest_end(segments: Segments, probe: complex, reach: float) -> Snap | None:
    ends = segments.ravel()
    if not len(ends) or abs((end := ends[abs(ends - probe).argmin()]) - probe) > reach:
        return None
    return Snap((float(end.real), float(end.imag)), "end")


def _on_segment(
    segment: Segments, probe: complex, free: Snap, held: list[bool], kind: str
) -> Snap | None:
    """Where the held line crosses the segment, or else a round place on it."""
    start, end = ((float(z.real), float(z.imag)) for z in segment)
    run = (end[0] - start[0], end[1] - start[1])
    crossed = [abs(run[axis]) > 1e-9 * abs(complex(*run)) for axis in (0, 1)]
    axis = held.index(True) if any(held) else crossed.index(True) if sum(crossed) == 1 else None
    if axis is None:
        foot = feet_on(segment[None], probe)[0]
        return Snap(tidy_point((foot.real, foot.imag)), kind)
    if not crossed[axis]:
        return None
    share = (free.point[axis] - start[axis]) / run[axis]
    if not any(held):
        share = min(max(share, 0.0), 1.0)
    elif not 0 <= share <= 1:
        return None
    return Snap((tidy(start[0] + share * run[0]), tidy(start[1] + share * run[1])), kind)
