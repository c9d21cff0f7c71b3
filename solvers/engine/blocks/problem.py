"""A project as arrays of numbers near 1, whatever its units and wherever it lies."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.engine.blocks.free_floor import FreeFloor, areas, free_floor_of, passage_edges_of
from solvers.engine.blocks.relations import Relations, relations_of
from solvers.engine.blocks.shapes import ShapeLimits, fitting_turns, placement, shapes_of
from solvers.geometry.arrays import Floats
from solvers.geometry.footprint import Footprint
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Layout, Project
from solvers.routing.routers import RouterCache
from solvers.routing.tables.building import distance_tables
from solvers.routing.tables.lookup import DistanceTables

FAR = 1e4


@dataclass(frozen=True, eq=False)
class BlockProblem:
    """Its points are the facilities that may move, then the locked ones.

    An arrangement is an array of `bodies`: a row of x, y, width and height for each facility.
    """

    project: Project
    facilities: tuple[Facility, ...]
    locked: tuple[Facility, ...]
    # The site's coordinates of the origin, and the length and the cost that count as 1.
    origin: Floats
    scale: float
    cost_scale: float
    floor: FreeFloor
    shapes: ShapeLimits
    # A box for each facility that it must stay in.
    zones: Floats
    locked_bodies: Floats
    relations: Relations
    # The facilities that must front a passage, and the edges that they can front.
    fronting: np.ndarray
    passage_edges: Floats
    routers: RouterCache | None = None

    @property
    def count(self) -> int:
        return len(self.facilities)

    @property
    def fill(self) -> float:
        return float(self.shapes.taken.sum()) / self.floor.area

    @property
    def straight(self) -> bool:
        """Whether the straight line is a better guide to the metric than |dx| + |dy|."""
        return self.project.metric in ("euclidean", "around_walls")

    @cached_property
    def travel(self) -> DistanceTables:
        """The look-up of the project's own metric, in the site's coordinates."""
        corner = self.origin + self.floor.size * self.scale
        box = *self.origin, *corner
        return distance_tables(self.project.site, self.project.metric, box, self.routers)

    @property
    def routed(self) -> bool:
        """Whether trips make detours that are worth following."""
        project, holes = self.project, self.floor.holes
        if project.metric != "around_walls":
            return project.metric == "passages"
        return bool(project.site.walls) or bool((holes[:, 2:] - holes[:, :2] > 0.5).any())

    @cached_property
    def cost_spread(self) -> float:
        """About how much a swap changes the cost of a random arrangement."""
        pair_weights = self.relations.pair_weights[: self.count]
        varying = pair_weights - pair_weights.mean() * (self.count > 3)
        np.fill_diagonal(varying, 0)
        return math.sqrt((varying**2).sum() / 2) * 0.3 or 1.0

    @cached_property
    def weights(self) -> Floats:
        """The summed weight of each facility's flows and ratings."""
        return self.relations.pair_weights.sum(1)[: self.count]

    def within_zones(self, cells: Floats) -> Floats:
        """The part of its cell, or of one cell for all, that each facility's body may take."""
        inner = self.shapes.shrunk(cells)
        low = np.maximum(inner[:, :2], self.zones[:, :2])
        return np.hstack([low, np.minimum(inner[:, 2:], self.zones[:, 2:])])

    def layout(self, bodies: Floats) -> Layout:
        # Rounding takes away the noise of scaling, so that 1.5 is not 1.4999999999999998.
        digits = 10 - math.floor(math.log10(self.scale))
        centres = (bodies[:, :2] * self.scale + self.origin).round(digits)
        sizes = (bodies[:, 2:] * self.scale).round(digits)
        placements = {
            facility.id: placement(facility, (x, y), (w, h), fitting_turns(facility, (w, h))[0])
            for facility, (x, y), (w, h) in zip(
                self.facilities, centres.tolist(), sizes.tolist(), strict=True
            )
        }
        return self.project.layout.placing(placements)

    def bodies(self, layout: Layout) -> Floats | None:
        """None unless all facilities are placed."""
        if any(facility.id not in layout.placements for facility in self.facilities):
            return None
        return _bodies(
            ResolvedLayout(self.project, layout), self.facilities, self.origin, self.scale
        )

    def cost(self, bodies: Floats) -> float:
        """Of the ratings, and of the flows between centres without any detour."""
        points = np.vstack([bodies, self.locked_bodies])[:, :2]
        runs = np.abs(points[:, None] - points)
        straight = np.hypot(runs[..., 0], runs[..., 1])
        cost = (self.relations.flows * (straight if self.straight else runs.sum(-1))).sum()
        apart = straight[tuple(self.relations.rated.T)]
        attraction, repulsion, reach = self.relations.ratings.T
        return float(cost + (attraction * apart + repulsion * np.maximum(reach - apart, 0)).sum())


def boxes_of(bodies: Floats) -> Floats:
    return np.hstack([bodies[:, :2] - bodies[:, 2:] / 2, bodies[:, :2] + bodies[:, 2:] / 2])


def bodies_of(boxes: Floats) -> Floats:
    return np.hstack([(boxes[:, :2] + boxes[:, 2:]) / 2, boxes[:, 2:] - boxes[:, :2]])


def problem_of(project: Project) -> BlockProblem:
    """Of a project with some free floor and at least one facility that may move."""
    facilities = project.movable
    names = {facility.id for facility in facilities}
    locked = tuple(facility for facility in project.facilities if facility.id not in names)
    resolved, free = ResolvedLayout(project), free_region(project)
    x0, y0, x1, y1 = free.bounds
    origin = np.array([x0, y0])
    scale = math.sqrt(sum(facility.least_area for facility in facilities) / len(facilities))
    size = np.array([x1 - x0, y1 - y0]) / scale

    def scaled(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, lambda points: (points - origin) / scale)

    zones = {
        zone: _largest_box(free_floor_of(scaled(resolved.shapes.zones[zone]), size))
        for zone in {facility.zone for facility in facilities if facility.zone}
    }
    point = {facility.id: index for index, facility in enumerate(facilities + locked)}
    relations = relations_of(project, point, len(facilities), scale)
    weight = float(relations.pair_weights.sum()) / len(facilities) or 1.0
    return BlockProblem(
        project,
        facilities,
        locked,
        origin,
        scale,
        weight * scale,
        free_floor_of(scaled(free), size),
        shapes_of(facilities, scale, (x1 - x0, y1 - y0)),
        np.array([zones[f.zone] if f.zone else (-FAR, -FAR, FAR, FAR) for f in facilities]),
        _bodies(resolved, locked, origin, scale),
        relations.normalised(weight),
        np.flatnonzero([facility.fronts_passage for facility in facilities]),
        passage_edges_of(scaled(resolved.shapes.passage_area)),
    )


def free_region(project: Project) -> BaseGeometry:
    """Where a facility that may move can stand. Open ground gets a roomy square."""
    resolved = ResolvedLayout(project)
    site, index = resolved.shapes, resolved.arrays.index
    rows = [index[name] for name, at in project.layout.placements.items() if at.locked]
    locked = resolved.bodies[np.array(rows, np.intp)].with_clearance().polygons()
    solid = shapely.union_all([*site.solids, *site.clear_areas, *locked])
    if site.inside is not None:
        return site.inside.difference(solid)
    sizes = [Footprint.of(facility).outer_size for facility in project.facilities]
    reach = math.sqrt(np.prod(sizes, 1).sum()) + np.max(sizes)
    x0, y0, x1, y1 = np.nan_to_num(shapely.total_bounds([solid, *site.zones.values()]))
    return shapely.box(x0 - reach, y0 - reach, x1 + reach, y1 + reach).difference(solid)


def _largest_box(floor: FreeFloor) -> Floats:
    rng = np.random.default_rng(0)
    rooms = np.vstack([np.zeros(4), *(floor.random_rooms(rng) for _ in range(4))])
    return rooms[areas(rooms).argmax()]


def _bodies(
    resolved: ResolvedLayout, facilities: tuple[Facility, ...], origin: Floats, scale: float
) -> Floats:
    """The upright box round each."""
    bodies = resolved.bodies[np.array([resolved.arrays.index[f.id] for f in facilities], np.intp)]
    return np.hstack([bodies.centre - origin, 2 * bodies.upright[1]]) / scale
