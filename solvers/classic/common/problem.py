"""From a project to arrays, and from places back to a layout."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from solvers.classic.common import site_boxes
from solvers.classic.common.data import (
    ABSENT,
    CENTRES,
    EVERYONE,
    RECTILINEAR,
    REPULSION,
    ROUTED,
    STRAIGHT,
    ClassicData,
    Link,
)
from solvers.classic.common.poses import poses
from solvers.classic.common.rules import placed_mask
from solvers.compiled.records import records_of
from solvers.geometry.arrays import Floats
from solvers.geometry.bodies import Bodies
from solvers.geometry.footprint import Footprint
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import site_shapes
from solvers.model import GRADE_VALUES, Facility, Flow, Layout, Placement, Point, Project, Site

KINDS = {"rectilinear": RECTILINEAR, "euclidean": STRAIGHT}
CENTRE = ((0.0, 0.0),)


class ClassicProblem:
    """Facilities are numbered as in the project. Threads may share one, since nothing changes it.

    `site` replaces the site whose walls and passages become keep-outs.
    """

    def __init__(self, project: Project, site: Site | None = None) -> None:
        self.project, self.facilities = project, project.facilities
        self.number = {facility.id: row for row, facility in enumerate(self.facilities)}
        self.locked = {name: p for name, p in project.layout.placements.items() if p.locked}
        self.free = np.array(
            [row for name, row in self.number.items() if name not in self.locked], np.int64
        )
        self.box = site_boxes.working_box(project)
        self.span = max(self.box[2] - self.box[0], self.box[3] - self.box[1])
        self.poses = [np.array(poses(f), float).reshape(-1, 3) for f in self.facilities]
        # The layout that holds the locked facilities alone.
        self.start = np.array([self._first_place(facility) for facility in self.facilities], float)
        self.site = site or ResolvedLayout(project).site
        self._shapes = site_shapes(self.site)
        self._clearances = [Footprint.of(facility).clearance_width for facility in self.facilities]
        self._rules = self._limits(), self._keep_outs(), self._gaps()
        self.data = self.data_for(project.flows_in(project.layout))

    def data_for(self, flows: Iterable[Flow]) -> ClassicData:
        """With these flows as the links, and the ratings."""
        ends: dict[tuple[str, tuple[Point, ...]], tuple[int, int]] = {}
        ports: list[list[Point]] = []

        def rows(name: str, offsets: tuple[Point, ...]) -> tuple[int, int]:
            if (name, offsets) not in ends:
                ends[name, offsets] = len(ports), len(ports) + len(offsets)
                ports.extend(self._turned(name, offset) for offset in offsets)
            return ends[name, offsets]

        weights: dict[tuple[int, ...], float] = defaultdict(float)
        for source, outs, target, ins, kind, weight in self._links(flows):
            link = self.number[source], self.number[target], *rows(source, outs), *rows(target, ins)
            weights[*link, kind] += weight
        return ClassicData(
            *self._rules,
            links=records_of(Link, weights),
            weights=np.array(list(weights.values()), float),
            ports=np.array(ports, float).reshape(-1, 4, 2),
            reach=float(self.project.closeness_reach),
            tolerance=1e-9 * self.span,
        )

    def layout(self, places: Floats) -> Layout:
        placements = {}
        for facility, (x, y, half_x, half_y, quarter) in zip(
            self.facilities, places.tolist(), strict=True
        ):
            if quarter != ABSENT:
                size = (2 * half_y, 2 * half_x) if quarter % 2 else (2 * half_x, 2 * half_y)
                placed = Placement((x, y), None if facility.size else size, 90 * quarter)
                placements[facility.id] = self.locked.get(facility.id, placed)
        return Layout(placements=placements, shifts=self.project.layout.shifts)

    def centres(self, places: Floats) -> tuple[Point, ...]:
        return tuple((x, y) for x, y in places[placed_mask(places), :2].tolist())

    def _links(
        self, flows: Iterable[Flow]
    ) -> Iterable[tuple[str, tuple[Point, ...], str, tuple[Point, ...], int, float]]:
        facility, kind = self.project.facility, KINDS.get(self.project.metric, ROUTED)
        for flow in flows:
            outs = facility[flow.source].port_offsets("out", flow.from_port)
            ins = facility[flow.target].port_offsets("in", flow.to_port)
            if not flow.weight:
                continue
            if kind != ROUTED and flow.source > flow.target:  # both directions make one link
                yield flow.target, ins, flow.source, outs, kind, flow.weight
            else:
                yield flow.source, outs, flow.target, ins, kind, flow.weight
        for rating in self.project.ratings:
            if value := GRADE_VALUES[rating.grade] * self.project.rating_weight:
                (first, second), kind = rating.between, STRAIGHT if value > 0 else REPULSION
                yield first, CENTRE, second, CENTRE, kind, abs(value)

    def _turned(self, name: str, offset: Point) -> list[Point]:
        turns = [self.locked[name].turn] * 4 if name in self.locked else [0, 90, 180, 270]
        return [Placement((0, 0), turn=turn).to_site(offset) for turn in turns]

    def _first_place(self, facility: Facility) -> tuple[float, ...]:
        if not (placement := self.locked.get(facility.id)):
            return 0, 0, 0, 0, ABSENT
        halves = Bodies.copies(Footprint.of(facility, placement), np.zeros((1, 2)), placement.turn)
        return *placement.centre, *halves.upright[1][0], 0

    def _limits(self) -> Floats:
        floor, zones, rows = self.site.floor, self._shapes.zones, []
        for facility, clearance in zip(self.facilities, self._clearances, strict=True):
            inset = max(0.0, clearance - floor.margin) if floor else -math.inf
            low, high = np.add(self.box[:2], inset), np.subtract(self.box[2:], inset)
            number = EVERYONE
            if facility.zone:
                number, bounds = list(zones).index(facility.zone), zones[facility.zone].bounds
                low, high = np.maximum(low, bounds[:2]), np.minimum(high, bounds[2:])
            rows.append((*low, *high, clearance, number))
        return np.array(rows, float)

    def _keep_outs(self) -> Floats:
        shapes = [(shape, 1, EVERYONE) for shape in site_boxes.solids(self._shapes)]
        shapes += [(shape, 0, EVERYONE) for shape in site_boxes.clear_areas(self._shapes)]
        shapes += [(site_boxes.outside(z), 0, n) for n, z in enumerate(self._shapes.zones.values())]
        rows = [(*box, *rest) for shape, *rest in shapes for box in site_boxes.cover(shape)]
        return np.array(rows, float).reshape(-1, 6)

    def _gaps(self) -> Floats:
        clearances = self._clearances
        gaps = np.zeros((len(clearances), len(clearances), 3))
        gaps[:, :, :CENTRES] = np.maximum.outer(clearances, clearances)[:, :, None]
        for rule in self.project.separations:
            first, second = (self.number[name] for name in rule.between)
            wanted = *(rule.gaps or (0, 0)), rule.min_centres or 0
            gaps[first, second] = gaps[second, first] = np.maximum(gaps[first, second], wanted)
        return gaps


def attractions(data: ClassicData) -> Floats:
    """The weight of all links that draw each pair together, in either direction."""
    matrix = np.zeros(data.gaps.shape[:2])
    drawing = data.links["kind"] != REPULSION
    links = data.links[drawing]
    np.add.at(matrix, (links["source"], links["target"]), data.weights[drawing])
    return matrix + matrix.T
