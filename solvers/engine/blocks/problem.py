"""A project as arrays of numbers near 1, whatever its units and wherever it lies."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.engine.blocks.frame import BlockFrame, main_direction
from solvers.engine.blocks.free_floor import FreeFloor, areas, free_floor_of, passage_edges_of
from solvers.engine.blocks.parameters import SUITABILITY
from solvers.engine.blocks.relations import Relations, relations_of
from solvers.engine.blocks.shapes import ShapeLimits, placements_for, shapes_of
from solvers.geometry.arrays import Floats
from solvers.geometry.boxes import rectangle
from solvers.geometry.footprint import Footprint
from solvers.geometry.polygons import union_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Layout, Placement, Project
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
    frame: BlockFrame
    # The cost that counts as 1.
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
        corners = self.frame.to_site(np.array(rectangle(0, 0, *self.floor.size)))
        box = *corners.min(0), *corners.max(0)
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

    def placements(self, bodies: Floats) -> list[list[Placement]]:
        """For each facility, the placements that give it its body."""
        # Rounding takes away the noise of scaling, so that 1.5 is not 1.4999999999999998.
        digits = 10 - math.floor(math.log10(self.frame.scale))
        centres = self.frame.to_site(bodies[:, :2]).round(digits).tolist()
        sizes = (bodies[:, 2:] * self.frame.scale).round(digits).tolist()
        rows = zip(self.facilities, centres, sizes, strict=True)
        return [placements_for(f, self.frame, (x, y), (w, h)) for f, (x, y), (w, h) in rows]

    def layout(self, bodies: Floats) -> Layout:
        rows = zip(self.facilities, self.placements(bodies), strict=True)
        return self.project.layout.placing({facility.id: own[0] for facility, own in rows})

    def bodies(self, layout: Layout) -> Floats | None:
        """None unless all facilities are placed."""
        if any(facility.id not in layout.placements for facility in self.facilities):
            return None
        return _bodies(ResolvedLayout(self.project, layout), self.facilities, self.frame)

    def cost(self, bodies: Floats) -> float:
        """Of the ratings, and of the flows between centres without any detour."""
        points = np.vstack([bodies, self.locked_bodies])[:, :2]
        runs = np.abs((points[:, None] - points) @ self.frame.axes)
        straight = np.hypot(runs[..., 0], runs[..., 1])
        cost = (self.relations.flows * (straight if self.straight else runs.sum(-1))).sum()
        apart = straight[tuple(self.relations.rated.T)]
        attraction, repulsion, reach = self.relations.ratings.T
        return float(cost + (attraction * apart + repulsion * np.maximum(reach - apart, 0)).sum())


def boxes_of(bodies: Floats) -> Floats:
    return np.hstack([bodies[:, :2] - bodies[:, 2:] / 2, bodies[:, :2] + bodies[:, 2:] / 2])


def bodies_of(boxes: Floats) -> Floats:
    return np.hstack([(boxes[:, :2] + boxes[:, 2:]) / 2, boxes[:, 2:] - boxes[:, :2]])


def problem_of(project: Project, turn: float | None = None) -> BlockProblem:
    """Of a project with some free floor and a facility that may move. `turn` is the frame's."""
    turn = main_direction(project) or 0.0 if turn is None else turn
    facilities = project.movable
    names = {facility.id for facility in facilities}
    locked = tuple(facility for facility in project.facilities if facility.id not in names)
    resolved, free = ResolvedLayout(project), free_region(project, turn)
    x0, y0, x1, y1 = free.bounds
    scale = math.sqrt(sum(facility.least_area for facility in facilities) / len(facilities))
    frame, size = BlockFrame(turn, x0, y0, scale), np.array([x1 - x0, y1 - y0]) / scale
    zones = {
        zone: _largest_box(free_floor_of(frame.shape(resolved.shapes.zones[zone]), size))
        for zone in {facility.zone for facility in facilities if facility.zone}
    }
    point = {facility.id: index for index, facility in enumerate(facilities + locked)}
    relations = relations_of(project, point, len(facilities), scale)
    weight = float(relations.pair_weights.sum()) / len(facilities) or 1.0
    return BlockProblem(
        project,
        facilities,
        locked,
        frame,
        weight * scale,
        _free_floor(frame._replace(turn=0.0).shape(free), size, len(facilities)),
        shapes_of(facilities, frame, (x1 - x0, y1 - y0)),
        np.array([zones[f.zone] if f.zone else (-FAR, -FAR, FAR, FAR) for f in facilities]),
        _bodies(resolved, locked, frame),
        relations.normalised(weight),
        np.flatnonzero([facility.fronts_passage for facility in facilities]),
        passage_edges_of(frame.shape(resolved.shapes.passage_area)),
    )


def free_region(project: Project, turn: float) -> BaseGeometry:
    """Where a movable facility can stand, along turned axes. Open ground gets a roomy square."""
    resolved = ResolvedLayout(project)
    site, index = resolved.shapes, resolved.arrays.index
    rows = [index[name] for name, at in project.layout.placements.items() if at.locked]
    locked = resolved.bodies[np.array(rows, np.intp)].with_clearance().polygons()
    turned = BlockFrame(turn).shape
    solid = turned(union_of([*site.solids, *site.clear_areas, *locked]))
    if site.inside is not None:
        return turned(site.inside).difference(solid)
    sizes = [Footprint.of(facility).outer_size for facility in project.facilities]
    reach = math.sqrt(np.prod(sizes, 1).sum()) + np.max(sizes)
    x0, y0, x1, y1 = np.nan_to_num(shapely.total_bounds([solid, *map(turned, site.zones.values())]))
    return shapely.box(x0 - reach, y0 - reach, x1 + reach, y1 + reach).difference(solid)


def _free_floor(free: BaseGeometry, size: Floats, needed: float) -> FreeFloor:
    """With fine stairs where the coarse ones leave too little to spare."""
    coarse, fine = SUITABILITY.stairs
    floor = free_floor_of(free, size, coarse)
    if floor.area < min(needed / SUITABILITY.crowded, 0.999 * free.area):
        finer = free_floor_of(free, size, fine)
        return finer if len(finer.holes) <= SUITABILITY.max_holes else floor
    return floor


def _largest_box(floor: FreeFloor) -> Floats:
    rng = np.random.default_rng(0)
    rooms = np.vstack([np.zeros(4), *(floor.random_rooms(rng) for _ in range(4))])
    return rooms[areas(rooms).argmax()]


def _bodies(
    resolved: ResolvedLayout, facilities: tuple[Facility, ...], frame: BlockFrame
) -> Floats:
    """The box round each that is square to the frame."""
    bodies = resolved.bodies[np.array([resolved.arrays.index[f.id] for f in facilities], np.intp)]
    reach = replace(bodies, axis=bodies.axis @ frame.axes.T).upright[1]
    return np.hstack([frame.from_site(bodies.centre), 2 * reach / frame.scale])
