"""A project's facilities and relations as arrays, made once and used for every layout."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from solvers.geometry.arrays import Flags, Floats, Indices
from solvers.geometry.footprint import Footprint
from solvers.memoising import by_identity
from solvers.model import (
    GRADE_VALUES,
    Facility,
    Flow,
    Layout,
    Point,
    Project,
    Separation,
    Traveller,
    Zone,
)


@dataclass(frozen=True)
class PortPairs:
    """Every pair of an out port and an in port that a flow may use, in the order of the flows."""

    flow: Indices
    # These two index the ports.
    start: Indices
    end: Indices
    # For each port, its facility and its offset from the centre.
    owner: Indices
    offset: Floats
    # The same as pairs, with None for the offset of a facility that has no such port.
    ports: list[tuple[int, Point | None]]


class ProjectArrays:
    """The facilities and flows that exist with one choice of structures."""

    def __init__(self, project: Project, layout: Layout) -> None:
        self._project, self._layout = project, layout
        self.facilities: tuple[Facility, ...] = project.facilities_in(layout)
        # A flow of a pool stands here once for each machine that could take it. For each of these,
        # `origin` is the number of that flow, and `alternatives` how many share it.
        choices = _pooled(self.facilities, project.flows_in(layout))
        self.flows: tuple[Flow, ...] = tuple(flow for own in choices for flow in own)
        counts = np.array([len(own) for own in choices], np.intp)
        self.origin, self.alternatives = (
            np.arange(len(counts)).repeat(counts),
            counts.repeat(counts),
        )
        self.fixed_cost = sum(structure.fixed_cost for structure in project.structures_in(layout))
        self.index = {facility.id: row for row, facility in enumerate(self.facilities)}
        self.footprint_table = self.tabled([Footprint.of(f) for f in self.facilities])
        self.against_wall = np.flatnonzero([f.against_wall is not None for f in self.facilities])
        self.fronts = np.array([facility.fronts_passage for facility in self.facilities], bool)
        self.weights = np.array([flow.weight for flow in self.flows], float)

    @staticmethod
    def tabled(footprints: Sequence[Footprint]) -> tuple[Floats, Floats, np.ndarray]:
        """The `margins`, `clearances` and `shaped` of `Bodies`."""
        margins = [
            np.multiply(f.box, (-1, -1, 1, 1)) - np.tile(f.size, 2) / 2 if f.shape else f.work_space
            for f in footprints
        ]
        return (
            np.array(margins, float).reshape(-1, 4),
            np.array([f.clearances for f in footprints], float).reshape(-1, 4),
            np.array([f if f.shape else None for f in footprints], object),
        )

    def barred_from(self, zones: Sequence[Zone]) -> Iterator[tuple[Zone, Indices]]:
        """The zones that some facilities keep out of, each with their rows."""
        for zone in zones if self._restricted else ():
            if rows := [
                row for row in self._restricted if self.facilities[row].is_barred_from(zone)
            ]:
                yield zone, np.array(rows)

    @cached_property
    def _restricted(self) -> list[int]:
        return [row for row, f in enumerate(self.facilities) if f.not_in or f.height]

    @cached_property
    def flows_by_traveller(self) -> dict[Traveller, Flags]:
        carriers = np.array([flow.vehicle or "" for flow in self.flows], object)
        found: dict[Traveller, Flags] = {}
        for name, flow in {flow.vehicle or "": flow for flow in self.flows}.items():
            traveller = self._project.traveller_of(flow)
            found[traveller] = found.get(traveller, False) | (carriers == name)
        return found

    @cached_property
    def scenario_weights(self) -> Floats:
        """For each scenario, the weight of each flow."""
        count = len(self._project.scenarios)
        own = (self._project.in_scenario(index).flows_in(self._layout) for index in range(count))
        return np.array([[flow.weight for flow in flows] for flows in own])[:, self.origin]

    def ids(self, *rows: int) -> tuple[str, ...]:
        return tuple(self.facilities[row].id for row in rows)

    def label(self, row: int) -> str:
        return self.facilities[row].label

    @cached_property
    def rows_by_zone(self) -> dict[str, Indices]:
        """The rows of the facilities that each zone must hold."""
        rows: dict[str, list[int]] = {}
        for row, facility in enumerate(self.facilities):
            if facility.zone:
                rows.setdefault(facility.zone, []).append(row)
        return {zone: np.array(members) for zone, members in rows.items()}

    @cached_property
    def shape_limits(self) -> Floats:
        """Rows of least and most area, least and most aspect ratio, and least side."""
        limits = [
            (
                *(f.area_range or (f.area or 0.0, f.area or np.inf)),
                f.min_aspect or 0.0,
                f.max_aspect or np.inf,
                f.min_side or 0.0,
            )
            for f in self.facilities
        ]
        return np.array(limits, float).reshape(-1, 5).T

    @cached_property
    def separations(self) -> tuple[list[Separation], Indices, Floats]:
        """The rules, their two facilities, and their gaps along x, along y and between centres."""
        rules = [rule for rule in self._project.separations if self._has(rule.between)]
        limits = [(*(rule.gaps or (-np.inf, -np.inf)), rule.min_centres or 0.0) for rule in rules]
        return rules, self._rows([rule.between for rule in rules]), np.reshape(limits, (-1, 3))

    @cached_property
    def ratings(self) -> tuple[Indices, Floats]:
        """The rated pairs and their values."""
        rated = [rating for rating in self._project.ratings if self._has(rating.between)]
        values = np.array([GRADE_VALUES[rating.grade] for rating in rated], float)
        return self._rows([rating.between for rating in rated]), values

    @cached_property
    def port_pairs(self) -> PortPairs:
        ports: dict[tuple[int, Point | None], int] = {}

        @cache
        def usable(name: str, kind: str, named: str | None) -> list[int]:
            row = self.index[name]
            offsets = self.facilities[row].ports_for(kind, named) or (None,)
            return [ports.setdefault((row, offset), len(ports)) for offset in offsets]

        pairs = [
            (number, start, end)
            for number, flow in enumerate(self.flows)
            for start in usable(flow.source, "out", flow.from_port)
            for end in usable(flow.target, "in", flow.to_port)
        ]
        flow, start, end = np.array(pairs, np.intp).reshape(-1, 3).T.copy()
        owner = np.array([row for row, _ in ports], np.intp)
        offset = np.array([offset or (0.0, 0.0) for _, offset in ports], float).reshape(-1, 2)
        return PortPairs(flow, start, end, owner, offset, list(ports))

    def _has(self, pair: tuple[str, str]) -> bool:
        return pair[0] in self.index and pair[1] in self.index

    def _rows(self, pairs: list[tuple[str, str]]) -> Indices:
        rows = [(self.index[first], self.index[second]) for first, second in pairs]
        return np.array(rows, np.intp).reshape(-1, 2)


def _pooled(facilities: Sequence[Facility], flows: Sequence[Flow]) -> list[list[Flow]]:
    """For each flow, itself between every pair of machines that could take it."""
    pools: dict[str, list[str]] = {}
    for facility in facilities:
        if facility.pool:
            pools.setdefault(facility.pool, []).append(facility.id)
    like = {name: members for members in pools.values() for name in members}

    def choices(flow: Flow) -> list[Flow]:
        sources, targets = (like.get(name, [name]) for name in (flow.source, flow.target))
        if len(sources) == len(targets) == 1:
            return [flow]
        # A second pass on the same kind of machine stays on the machine.
        pairs = [(a, b) for a in sources for b in targets if sources is not targets or a == b]
        return [replace(flow, source=source, target=target) for source, target in pairs]

    return [choices(flow) for flow in flows]


def arrays_of(project: Project, layout: Layout) -> ProjectArrays:
    """The same object for as long as nothing but placements and the site changes."""
    relations = (
        project.flows,
        project.separations,
        project.ratings,
        project.clusters,
        project.vehicles,
        project.metric,
        project.scenarios,
        project.routings if project.scenarios else None,
    )
    slot = _slot(project.facilities, *relations, *project.structures_in(layout))
    if not slot:
        slot.append(ProjectArrays(project, layout))
    return slot[0]


@by_identity
def _slot(*_parts: object) -> list[ProjectArrays]:
    return []
