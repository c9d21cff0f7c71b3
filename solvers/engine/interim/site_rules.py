"""Where on the site a facility may stand, asked of a few places at a time."""

import math

import numpy as np

from solvers.geometry.arrays import Flags, Floats, dot, lengths
from solvers.geometry.bodies import Bodies
from solvers.geometry.collisions import site_index
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import edges_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Placement


class SiteRules:
    def __init__(self, layout: ResolvedLayout) -> None:
        self._shapes, self._index = layout.shapes, site_index(layout.shapes)
        self._tolerance = layout.tolerance
        self._starts, ends = edges_of(self._shapes.passage_area)
        self._spans = lengths(ends - self._starts)
        self._ways = (ends - self._starts) / self._spans[:, None]
        if self._shapes.inside is None or self._shapes.inside.is_empty:
            room = math.hypot(*(max(Footprint.of(f).outer_size) for f in layout.arrays.facilities))
            box = np.reshape(self._shapes.bounds or layout.extent or (0.0,) * 4, (2, 2))
            self._low, self._high = box[0] - room, box[1] + room
        else:
            self._low, self._high = np.reshape(self._shapes.inside.bounds, (2, 2))

    def anywhere(self, random: np.random.Generator, count: int) -> Floats:
        return random.uniform(self._low, self._high, (count, 2))

    def suited(self, facility: Facility, half: Floats, centres: Floats) -> Floats:
        """Brought within the floor or the zone, and to the nearest passage if it must front one."""
        low, high = self._low, self._high
        if facility.zone:
            low, high = np.reshape(self._shapes.zones[facility.zone].bounds, (2, 2))
        centres = np.minimum(np.maximum(centres, low + half), high - half)
        if not (facility.fronts_passage and len(self._spans)):
            return centres
        along = dot(centres[:, None] - self._starts, self._ways).clip(0, self._spans)
        feet = self._starts + along[..., None] * self._ways
        edge = lengths(feet - centres[:, None]).argmin(axis=1)
        outwards = self._ways[edge, ::-1] * (1, -1)
        return feet[np.arange(len(edge)), edge] + outwards * (abs(outwards) @ half)[:, None]

    def allow(self, facility: Facility, pose: Placement, centres: Floats) -> Flags:
        """Whether each keeps to the floor and its zone, and off all that is built."""
        index, bodies = self._index, Bodies.copies(Footprint.of(facility, pose), centres, pose.turn)
        core, outer = bodies.grown(-self._tolerance), bodies.with_clearance(-self._tolerance)
        is_barred = np.zeros(len(centres), bool)
        zone = index.zones.get(facility.zone or "")
        for area, shape in ((index.floor, outer), (index.inside, core), (zone, core)):
            if area:
                is_barred |= area.left_by(shape)
        is_barred[index.solids.met_by(outer)[0]] = True
        is_barred[index.clear_areas.met_by(core)[0]] = True
        return ~is_barred
