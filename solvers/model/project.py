"""A whole layout problem with its layouts."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from solvers.model.annotations import ColumnGrid, PlanDimension, PlanNote
from solvers.model.background import Origin, Picture, Tracing
from solvers.model.base import METRES, Metric, Point, Record, Units, unused_name
from solvers.model.facility import Facility
from solvers.model.layout import Layout, Placement
from solvers.model.relations import (
    GRADE_VALUES,
    Cluster,
    Flow,
    Rating,
    Routing,
    Separation,
    Structure,
)
from solvers.model.routed_flows import in_step
from solvers.model.scenarios import Aim, Demand, Scenario, demand_of, following
from solvers.model.site import Escape, Passage, Site
from solvers.model.table_choice import TableChoice
from solvers.model.vehicle import PassageDesign, Tariff, Traveller, Vehicle

AnyPassage = TypeVar("AnyPassage", bound=Passage)

# In each period, at 8 hours on 220 days a year.
ONE_SHIFT_HOURS = {"year": 1760, "quarter": 440, "month": 147, "week": 40, "day": 8, "shift": 8}


@dataclass(frozen=True)
class Economics(Record):
    """Turns travel into hours and money. A flow's amount is trips in one `period`."""

    speed: float = 1.0  # metres a second, whatever the project's units
    rate: float = 40.0  # money an hour
    currency: str = "€"
    period: str = "year"
    horizon: float = 3.0  # the periods within which a move must pay for itself
    working_hours: float | None = None  # of one vehicle in a period

    @property
    def hours_a_vehicle(self) -> float | None:
        """`working_hours`, or else one shift's. None for a period of unknown length."""
        return self.working_hours or ONE_SHIFT_HOURS.get(self.period)


@dataclass(frozen=True)
class SearchPreferences(Record):
    """The editor's search settings. A command or a script passes its own."""

    method: str = "auto"
    seconds: float | None = None
    max_moves: int | None = None
    weigh_moves: bool = False
    seed: int | None = None
    threads: int | None = None
    # By "method.parameter".
    parameters: Mapping[str, float] = field(default_factory=dict)
    aim: Aim = "weighted"


# The fields of a project that describe the plant, and so are the same in any hall.
_PLANT = (
    *("flows", "separations", "routings", "ratings", "rating_weight", "scales_ratings"),
    *("clusters", "economics", "search", "vehicles", "department_colours", "scenarios"),
)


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
    grids: tuple[ColumnGrid, ...] = ()
    notes: tuple[PlanNote, ...] = ()
    dimensions: tuple[PlanDimension, ...] = ()
    search: SearchPreferences = field(default_factory=SearchPreferences)
    # Whether the editor and the importer keep `rating_weight` at `usual_rating_weight`.
    scales_ratings: bool = False
    # In a move to a new building: today's hall with its layouts, or the new hall while today's is
    # being edited. Its flows and other relations are this project's: see `in_hall`.
    other_hall: "Project | None" = None
    # Whether this is today's hall, and `other_hall` the new one.
    is_today: bool = False
    vehicles: tuple[Vehicle, ...] = ()
    draw_passages: PassageDesign | None = None
    escape: Escape | None = None
    # By department, where the user has chosen one.
    department_colours: Mapping[str, str] = field(default_factory=dict)
    # The routings and flows of the project that this one was made from by `dataclasses.replace`.
    _routed: tuple[tuple[Routing, ...], tuple[Flow, ...]] | None = field(
        default=None, kw_only=True, compare=False, repr=False
    )

    def __post_init__(self) -> None:
        """Flows follow a change of routings, unless they were changed along with them.

        Dropping all routings at once leaves the flows too: that is how they become plain ones.
        """
        routings, flows = self._routed or (None, self.flows)
        if self.routings and self.routings is not routings and self.flows is flows:
            object.__setattr__(self, "flows", in_step(self.flows, self.routings, routings))
        object.__setattr__(self, "_routed", (self.routings, self.flows))

    table_choices: tuple[TableChoice, ...] = ()
    # With any, the cost and all figures are those of the scenarios' weighted amounts.
    scenarios: tuple[Scenario, ...] = ()

    @cached_property
    def facility(self) -> Mapping[str, Facility]:
        """The facilities by id."""
        return {facility.id: facility for facility in self.facilities}

    @cached_property
    def vehicle(self) -> Mapping[str, Vehicle]:
        """The vehicles by id."""
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    def vehicle_of(self, flow: Flow) -> Vehicle | None:
        return self.vehicle.get(flow.vehicle or "") or next(iter(self.vehicles), None)

    def traveller(self, vehicle: Vehicle | None) -> Traveller:
        if vehicle is None:
            return Traveller(self.metric)
        metric = vehicle.metric or self.metric
        is_routed = metric in ("around_walls", "passages")
        return Traveller(metric, is_routed * (vehicle.width or 0.0), vehicle.id)

    @cached_property
    def metrics(self) -> frozenset[Metric]:
        """Those by which its trips are measured."""
        return frozenset(self.traveller(vehicle).metric for vehicle in self.vehicles or (None,))

    def traveller_of(self, flow: Flow) -> Traveller:
        return self.traveller(self.vehicle_of(flow))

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
        """The money that one unit of layout cost takes in one period, on average."""
        return self.money_per_cost_of(self.weighted.flows)

    def money_per_cost_of(self, flows: Sequence[Flow]) -> float:
        """The mean over these flows' vehicles, by weight. Handling is the same in any layout."""
        weights: dict[Vehicle | None, float] = defaultdict(float)
        for flow in flows if len(self.vehicles) > 1 else ():
            weights[self.vehicle_of(flow)] += flow.weight
        if not (total := sum(weights.values())):
            return self.tariff(next(iter(self.vehicles), None)).money_per_length
        return sum(self.tariff(v).money_per_length * w for v, w in weights.items()) / total

    def tariff(self, vehicle: Vehicle | None) -> Tariff:
        """What a vehicle does not state is the project's."""
        own, usual = vehicle or Vehicle(""), self.economics
        speed = (own.speed or usual.speed) / (1 + own.empty_runs)
        rate = usual.rate if own.rate is None else own.rate
        return Tariff(speed, own.handling / 3600, rate, METRES[self.units] / speed / 3600 * rate)

    @cached_property
    def closeness_reach(self) -> float:
        """The distance from which a pair rated X is far enough apart."""
        return math.sqrt(sum(facility.least_area for facility in self.facilities))

    @property
    def usual_rating_weight(self) -> float:
        """At this weight, an A pulls as hard as all the flows of an average facility."""
        busy = {name for flow in self.flows for name in (flow.source, flow.target)}
        each = 2 * sum(flow.weight for flow in self.flows) / max(1, len(busy))
        return float(f"{each / GRADE_VALUES['A']:.2g}") or 1.0

    @property
    def is_relocating(self) -> bool:
        """Whether the plant moves here from another hall, so that every facility moves anyway."""
        return self.other_hall is not None and not self.is_today

    @cached_property
    def today(self) -> "Project | None":
        """The plant as it stands in the hall that it moves from, if that has been drawn."""
        hall = self.other_hall if self.is_relocating else None
        return self.in_hall(hall) if hall and hall.layout.placements else None

    def in_hall(self, hall: "Project") -> "Project":
        """This plant in another building. Only a facility's ties to zones belong to a hall."""
        theirs = (hall.facility.get(facility.id, Facility("")) for facility in self.facilities)
        facilities = tuple(
            replace(facility, zone=there.zone, not_in=there.not_in)
            for facility, there in zip(self.facilities, theirs, strict=True)
        )
        plant = {key: getattr(self, key) for key in _PLANT}
        layouts = tuple(
            replace(
                each,
                placements={n: p for n, p in each.placements.items() if n in self.facility},
                passages=tuple(map(self._for_own_vehicles, each.passages)),
            )
            for each in hall.layouts
        )
        site = replace(hall.site, passages=tuple(map(self._for_own_vehicles, hall.site.passages)))
        return replace(hall, site=site, facilities=facilities, layouts=layouts, **plant)

    def _for_own_vehicles(self, passage: AnyPassage) -> AnyPassage:
        """A passage that names only vehicles which this plant lacks is open to all."""
        if not passage.vehicles:
            return passage
        known = tuple(name for name in passage.vehicles if name in self.vehicle)
        return replace(passage, vehicles=known or None)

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
        """The project's and the chosen structures' flows, between the facilities that exist.

        With scenarios, they have their weighted amounts.
        """
        if self.scenarios:
            return self.weighted.flows_in(layout)
        if not self.clusters:
            return self.flows
        present = {facility.id for facility in self.facilities_in(layout)}
        flows = (*self.flows, *(flow for s in self.structures_in(layout) for flow in s.flows))
        return tuple(f for f in flows if f.source in present and f.target in present)

    @property
    def demand(self) -> Demand:
        """The flows' amounts in each scenario, of which there must be one."""
        return demand_of(self.flows, self.routings, self.scenarios)

    @cached_property
    def weighted(self) -> "Project":
        """The project without scenarios in which every layout costs the same as in this one."""
        return self.blended(self.demand.shares) if self.scenarios else self

    def in_scenario(self, index: int) -> "Project":
        """The project without scenarios that has the demand of that one."""
        return self.blended([float(other == index) for other in range(len(self.scenarios))])

    def blended(self, shares: Sequence[float]) -> "Project":
        """The project without scenarios in which a layout costs these shares of their costs."""
        demand = self.demand
        scale = sum(share * s.scale for share, s in zip(shares, self.scenarios, strict=True))

        def scaled(structure: Structure) -> Structure:
            flows = tuple(replace(flow, amount=scale * flow.amount) for flow in structure.flows)
            return replace(structure, flows=flows, fixed_cost=sum(shares) * structure.fixed_cost)

        clusters = (replace(c, structures=tuple(map(scaled, c.structures))) for c in self.clusters)
        flows = demand.weighted if shares is demand.shares else demand.blended(shares)
        return replace(self, flows=flows, routings=(), clusters=tuple(clusters), scenarios=())

    def with_layout(self, layout: Layout) -> "Project":
        """The project with `layout` in place of the current one."""
        layouts = (*self.layouts[: self.current], layout, *self.layouts[self.current + 1 :])
        return replace(self, layouts=layouts)

    def adding_layout(self, layout: Layout) -> "Project":
        """The project with `layout` added under a name of its own, and current."""
        name = unused_name(layout.name, {other.name for other in self.layouts}, " ")
        layouts = (*self.layouts, replace(layout, name=name, alternative_to=None, best_for=None))
        return replace(self, layouts=layouts, current=len(self.layouts))

    def adding_alternative(self, layout: Layout) -> "Project":
        """The project with `layout` listed under the current one, which stays current."""
        *others, added = self.adding_layout(layout).layouts
        return replace(self, layouts=(*others, replace(added, alternative_to=self.layout.name)))

    def with_routings(self, routings: tuple[Routing, ...]) -> "Project":
        """The project with these routings, and their flows in place of the former routings'."""
        products = {routing.product for routing in (*self.routings, *routings)}
        entered = tuple(flow for flow in self.flows if flow.product not in products)
        routed = tuple(flow for routing in routings for flow in routing.flows())
        scenarios = following(self.scenarios, self.routings, routings)
        return replace(self, routings=routings, flows=entered + routed, scenarios=scenarios)
