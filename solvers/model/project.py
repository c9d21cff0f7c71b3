"""A whole layout problem with its layouts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from solvers.model.background import Origin, Picture, Tracing
from solvers.model.base import METRES, Metric, Point, Record, Units, unused_name
from solvers.model.facility import Facility
from solvers.model.layout import Layout, Placement
from solvers.model.relations import Cluster, Flow, Rating, Routing, Separation, Structure
from solvers.model.site import Site


@dataclass(frozen=True)
class Economics(Record):
    """Turns travel into hours and money. A flow's amount is trips in one `period`."""

    speed: float = 1.0  # metres a second, whatever the project's units
    rate: float = 40.0  # money an hour
    currency: str = "€"
    period: str = "year"
    horizon: float = 3.0  # the periods within which a move must pay for itself


@dataclass(frozen=True)
class Project(Record):
    name: str = "Untitled"
    units: Units = "m"
    metric: Metric = "rectilinear"
    site: Site = field(default_factory=Site)
    facilities: tuple[Facility, ...] = ()
    # Includes the flows that follow from `routings`: see `with_routings`.
    flows: tuple[Flow, ...] = ()
    separations: tuple[Separation, ...] = ()
    layouts: tuple[Layout, ...] = ()
    current: int = 0
    # The index of the layout that savings are measured from.
    baseline: int = 0
    routings: tuple[Routing, ...] = ()
    ratings: tuple[Rating, ...] = ()
    rating_weight: float = 1.0
    clusters: tuple[Cluster, ...] = ()
    economics: Economics = field(default_factory=Economics)
    tracings: tuple[Tracing, ...] = ()
    pictures: tuple[Picture, ...] = ()
    origin: Origin | None = None

    @cached_property
    def facility(self) -> Mapping[str, Facility]:
        """The facilities by id."""
        return {facility.id: facility for facility in self.facilities}

    @property
    def layout(self) -> Layout:
        """The current layout; an empty one if the project has none."""
        return self.layouts[self.current] if self.layouts else Layout()

    @cached_property
    def movable(self) -> tuple[Facility, ...]:
        """The facilities that the current layout does not lock."""
        locked = {name for name, at in self.layout.placements.items() if at.locked}
        return tuple(facility for facility in self.facilities if facility.id not in locked)

    @property
    def money_per_cost(self) -> float:
        """The money that one unit of layout cost takes in one period."""
        return METRES[self.units] / self.economics.speed / 3600 * self.economics.rate

    @cached_property
    def closeness_reach(self) -> float:
        """The distance from which a pair rated X is far enough apart."""
        return math.sqrt(sum(facility.least_area for facility in self.facilities))

    def size_of(self, name: str, placement: Placement) -> Point:
        return self.facility[name].size_at(placement)

    def structures_in(self, layout: Layout) -> tuple[Structure, ...]:
        """The structure that `layout` chooses for each cluster."""
        return tuple(
            next(
                (s for s in cluster.structures if s.id == layout.structures.get(cluster.id)),
                cluster.structures[0],
            )
            for cluster in self.clusters
        )

    def facilities_in(self, layout: Layout) -> tuple[Facility, ...]:
        """All facilities but those that belong only to structures that were not chosen."""
        optional = {name for c in self.clusters for s in c.structures for name in s.facilities}
        absent = optional - {name for s in self.structures_in(layout) for name in s.facilities}
        return tuple(facility for facility in self.facilities if facility.id not in absent)

    def flows_in(self, layout: Layout) -> tuple[Flow, ...]:
        """The project's and the chosen structures' flows, between the facilities that exist."""
        if not self.clusters:
            return self.flows
        present = {facility.id for facility in self.facilities_in(layout)}
        flows = (*self.flows, *(flow for s in self.structures_in(layout) for flow in s.flows))
        return tuple(f for f in flows if f.source in present and f.target in present)

    def with_layout(self, layout: Layout) -> "Project":
        """The project with `layout` in place of the current one."""
        layouts = (*self.layouts[: self.current], layout, *self.layouts[self.current + 1 :])
        return replace(self, layouts=layouts)

    def adding_layout(self, layout: Layout) -> "Project":
        """The project with `layout` added under a name of its own, and current."""
        name = unused_name(layout.name, {other.name for other in self.layouts}, " ")
        layouts = (*self.layouts, replace(layout, name=name))
        return replace(self, layouts=layouts, current=len(self.layouts))

    def with_routings(self, routings: tuple[Routing, ...]) -> "Project":
        """The project with these routings, and their flows in place of the former routings'."""
        products = {routing.product for routing in (*self.routings, *routings)}
        entered = tuple(flow for flow in self.flows if flow.product not in products)
        routed = tuple(flow for routing in routings for flow in routing.flows())
        return replace(self, routings=routings, flows=entered + routed)
