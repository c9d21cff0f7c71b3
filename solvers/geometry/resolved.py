"""The resolved layout: the one place that turns a project and a layout into shapes."""

from collections.abc import Mapping
from functools import cached_property

from solvers.geometry.arrays import Floats
from solvers.geometry.bodies import Bodies
from solvers.geometry.boxes import Box
from solvers.geometry.footprint import Body
from solvers.geometry.project_arrays import ProjectArrays, arrays_of
from solvers.geometry.site import LENGTH_TOLERANCE, SiteShapes, site_shapes
from solvers.model import Layout, Project, Site


class ResolvedLayout:
    """A layout with its sizes, turns, slides and chosen structures applied.

    Each part is worked out when it is first asked for. `layout` is by default the current one.
    """

    def __init__(self, project: Project, layout: Layout | None = None) -> None:
        self.project, self.layout = project, layout or project.layout

    @cached_property
    def site(self) -> Site:
        """With the passages where this layout has them."""
        site, shifts = self.project.site, self.layout.shifts
        return site.shifted(shifts) if shifts else site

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

    @cached_property
    def extent(self) -> Box | None:
        """On open ground, the box round the bodies, which sets the scale. Otherwise None."""
        return None if self.site.floor else self.bodies.bounds

    @cached_property
    def tolerance(self) -> float:
        """How far a length may be off."""
        return LENGTH_TOLERANCE * self.shapes.span(self.extent)
