"""The resolved layout: the one place that turns a project and a layout into shapes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.formatting import length_text
from solvers.geometry.arrays import Floats, Indices, ranges
from solvers.geometry.bodies import Bodies
from solvers.geometry.boxes import Box
from solvers.geometry.collisions import thickness
from solvers.geometry.footprint import Body, Footprint
from solvers.geometry.project_arrays import ProjectArrays, arrays_of
from solvers.geometry.site import LENGTH_TOLERANCE, SiteShapes, site_shapes
from solvers.model import Layout, Point, Project, Site


class TripEnds(NamedTuple):
    """Where a traveller may stand to serve each of some ports, in the order of the ports."""

    counts: Indices
    stands: Floats
    # From the stand to the port.
    legs: Floats

    def combinations(self, starts: Indices, ends: Indices) -> tuple[Indices, Indices, Indices]:
        """For pairs of ports, every pair of their stands: the pair's number, and the two stands."""
        firsts = np.cumsum(self.counts) - self.counts
        pair, choice = ranges(np.zeros_like(starts), self.counts[starts] * self.counts[ends])
        start, end = np.divmod(choice, self.counts[ends[pair]])
        return pair, firsts[starts[pair]] + start, firsts[ends[pair]] + end

    def stands_of(self, ports: Indices) -> Floats:
        return self.stands[np.isin(np.arange(len(self.counts)).repeat(self.counts), ports)]


class ResolvedLayout:
    """A layout with its sizes, turns, slides and chosen structures applied.

    Each part is worked out when it is first asked for. `layout` is by default the current one.
    """

    def __init__(self, project: Project, layout: Layout | None = None) -> None:
        self.project, self.layout = project, layout or project.layout

    @cached_property
    def given_site(self) -> Site:
        """The project's, with the sliding passages where this layout has them."""
        site, shifts = self.project.site, self.layout.shifts
        return site.shifted(shifts) if shifts else site

    @cached_property
    def site(self) -> Site:
        """`given_site`, and then the layout's own passages."""
        site, own = self.given_site, self.layout.passages
        return replace(site, passages=(*site.passages, *own)) if own else site

    @cached_property
    def shapes(self) -> SiteShapes:
        return site_shapes(self.site)

    @cached_property
    def arrays(self) -> ProjectArrays:
        """The facilities and relations that exist in this layout."""
        return arrays_of(self.project, self.layout)

    @cached_property
    def placed(self) -> Mapping[str, Body]:
        """The facilities that have a place, by id, in the project's order."""
        return self.placed_reusing({})

    def placed_reusing(self, known: Mapping[str, Body]) -> dict[str, Body]:
        """Like `placed`, with the very objects of `known` for whatever has not changed."""
        bodies = {}
        for facility in self.project.facilities_in(self.layout):
            if placement := self.layout.placements.get(facility.id):
                old = known.get(facility.id)
                same = old and old.facility is facility and old.placement is placement
                bodies[facility.id] = old if old and same else Body(facility, placement)
        return bodies

    @cached_property
    def bodies(self) -> Bodies:
        """All facilities as arrays, in the rows of `arrays`."""
        return Bodies.of(self.arrays, self.layout)

    @cached_property
    def ports(self) -> Floats:
        """Where the ports of `arrays.port_pairs` lie; NaN for a facility without a place."""
        pairs = self.arrays.port_pairs
        return self.bodies[pairs.owner].to_site(pairs.offset)

    def trip_ends(self, width: float) -> TripEnds:
        """Of the ports of `arrays.port_pairs`. Without a width, one stands at the port itself."""
        if width:
            return self.ends_at(self.arrays.port_pairs.ports, width)
        return TripEnds(np.ones(len(self.ports), np.intp), self.ports, np.zeros(len(self.ports)))

    def ends_at(self, ports: Sequence[tuple[int, Point | None]], width: float) -> TripEnds:
        """For pairs of a facility's row and a port's offset, which is None if it has no port."""
        facilities, placements = self.arrays.facilities, self.layout.placements
        footprints = [Footprint.of(f, placements.get(f.id)) for f in facilities]
        ways = [footprints[row].approaches(at, width, self.tolerance) for row, at in ports]
        counts = np.array([len(own) for own in ways], np.intp)
        owners = np.array([row for row, _ in ports], np.intp).repeat(counts)
        table = np.array([(*way.stand, way.leg) for own in ways for way in own]).reshape(-1, 3)
        return TripEnds(counts, self.bodies[owners].to_site(table[:, :2]), table[:, 2])

    def placed_among(self, rows: Indices) -> Indices:
        return rows[~np.isnan(self.bodies.centre[rows, 0])]

    def length(self, length: float) -> str:
        """For a message."""
        return length_text(length, self.project.units)

    def depth_in(self, row: int, area: BaseGeometry, with_clearance: bool = False) -> str:
        """How far a body reaches into an area, for a message."""
        return self.length(thickness(self._polygon(row, with_clearance) & area))

    def depth_beyond(self, row: int, area: BaseGeometry, with_clearance: bool = False) -> str:
        """How far a body reaches out of an area, for a message."""
        outside = shapely.get_coordinates(self._polygon(row, with_clearance) - area)
        furthest = np.nan_to_num(shapely.distance(area, shapely.points(outside))).max(initial=0.0)
        return self.length(max(furthest, thickness(self._polygon(row, with_clearance) - area)))

    def _polygon(self, row: int, with_clearance: bool) -> BaseGeometry:
        body = self.bodies[np.array([row])]
        return (body.with_clearance() if with_clearance else body).polygons()[0]

    @cached_property
    def extent(self) -> Box | None:
        """On open ground, the box round the bodies, which sets the scale. Otherwise None."""
        return None if self.site.floor else self.bodies.bounds

    @cached_property
    def tolerance(self) -> float:
        """How far a length may be off."""
        return LENGTH_TOLERANCE * self.shapes.span(self.extent)
