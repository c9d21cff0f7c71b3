"""Where one facility would best stand, and where it cannot, while all others stay."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solvers.advice.routed_places import RoutedPlaces
from solvers.evaluation import Evaluator, Verdict
from solvers.evaluation.evaluator import closeness_charges
from solvers.evaluation.rules.against_wall import wall_side
from solvers.evaluation.rules.separation import too_close
from solvers.geometry.arrays import Flags, Floats, least_of_each, lengths
from solvers.geometry.bodies import Bodies
from solvers.geometry.boxes import Box
from solvers.geometry.collisions import site_index
from solvers.geometry.footprint import Footprint
from solvers.geometry.free_space import FreeSpace
from solvers.geometry.polygons import Region, segments
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Placement, Project
from solvers.routing.routers import RouterCache
from solvers.search.features import uses
from solvers.search.warm_up import warm_up

if TYPE_CHECKING:
    from solvers.advice.cost_surface import PortFlows

# Fewer where each cell's trips are routed, and not looked up.
CELLS, ROUTED_CELLS = 14_000, 4000
# How many of the cheapest places are evaluated exactly.
FINALISTS = 4


class Relocation:
    """Where one facility could be moved while all others stay, and at what cost."""

    def __init__(self, project: Project, name: str, routers: RouterCache) -> None:
        self.project, self.facility, layout = project, project.facility[name], project.layout
        own_size = None if self.facility.size else self.facility.default_size
        self.placement = layout.placements.get(name) or Placement((0.0, 0.0), own_size)
        self._footprint = Footprint.of(self.facility, self.placement)
        self.turns = sorted(self.facility.turns, key=lambda turn: turn != self.placement.turn)
        rest = replace(layout, placements={n: p for n, p in layout.placements.items() if n != name})
        self.evaluate = Evaluator(routers)
        verdict = self.evaluate(project, rest, routes=False)
        self._rest_cost = verdict.cost + verdict.closeness
        resolved = ResolvedLayout(project, rest)
        self._shapes, self._arrays, self._others = resolved.shapes, resolved.arrays, resolved.bodies
        # A facility that the layout's structures leave out has no row, and so no relations.
        self._row = self._arrays.index.get(name, -1)
        self.tolerance = resolved.tolerance
        self.box = self._box()
        others = self._others[self._others.placed]
        free = FreeSpace(self._shapes, others, self.tolerance / 4, self.box)
        self._centres = cache(lambda turn: free.centres(self.facility, self._footprint, turn))
        self._routed: RoutedPlaces | None = None
        if uses(project, "vehicles", "escape", "storeys"):
            now = self.evaluate(project)
            self._routed = RoutedPlaces(project, name, self.placement, now, routers)
        self.cells = ROUTED_CELLS if self._routed else CELLS
        self._faults_of_rest = _faults(verdict)

    @property
    def noise(self) -> float:
        """A saving so small that moving within the tolerance could make it."""
        name, arrays = self.facility.id, self._arrays
        pairs, values = arrays.ratings
        flows = sum(flow.weight for flow in arrays.flows if name in (flow.source, flow.target))
        ratings = np.abs(values[(pairs == self._row).any(axis=1)]).sum()
        return 4 * self.tolerance * (flows + self.project.rating_weight * float(ratings))

    def region(self, turn: float) -> BaseGeometry:
        """The centres at which it meets nothing. `obeys_relations` has the other rules."""
        return self._centres(turn % 180 if self._footprint.is_plain else turn)

    def is_on_floor(self, points: Floats) -> Flags:
        floor = self._shapes.floor
        return np.ones(len(points), bool) if floor is None else Region(floor).holds(points)

    def obeys_relations(self, centres: Floats, turn: float) -> Flags:
        """Whether it keeps its separations there, and fronts a passage or a wall if it must."""
        bodies, good = Bodies.copies(self._footprint, centres, turn), np.ones(len(centres), bool)
        rules, pairs, limits = self._arrays.separations
        for number in np.flatnonzero((pairs == self._row).any(axis=1)):
            other = self._others[pairs[number].sum(keepdims=True) - self._row]
            good &= ~too_close(bodies, other, limits[number], self.tolerance)
            if (most := rules[number].max_gap) is not None and len(other.placed):
                good &= shapely.dwithin(bodies.polygons(), other.polygons(), most + self.tolerance)
        if self.facility.fronts_passage:
            good &= ~site_index(self._shapes).lack_frontage(bodies, self.tolerance)
        if rule := self.facility.against_wall:
            *ends, reach = wall_side(self._footprint, rule, self._shapes.site)
            walls = self._shapes.outer_walls if rule.outer else self._shapes.all_walls
            sides = segments(*(bodies.to_site(np.array(end)) for end in ends))
            good &= Region(walls.buffer(reach + self.tolerance)).covers(sides)
        return good

    def is_at_fault(self, verdict: Verdict) -> bool:
        """Whether it breaks a rule in that layout, or makes others break one."""
        is_named = any(self.facility.id in fault.facilities for fault in verdict.violations)
        return is_named or bool(_faults(verdict) - self._faults_of_rest)

    def unhindered_costs(self, centres: Floats, turn: float) -> Floats:
        """Of the whole layout, as if it were in nobody's way and nothing in its."""
        routed = self._routed
        travel = routed.unhindered_travel if routed else self._tabled_travel
        return travel(centres, turn) + self._other_costs(centres)

    def costs(self, centres: Floats, turn: float) -> Floats:
        """Infinite where a flow has no route. The detours that it forces on others are left out."""
        travel = self._routed.travel if self._routed else self._tabled_travel
        return travel(centres, turn) + self._other_costs(centres)

    def _tabled_travel(self, centres: Floats, turn: float) -> Floats:
        warm_up(["solvers.advice.cost_surface:warm_up"])
        from solvers.advice.cost_surface import travel_at
        from solvers.routing.tables.building import distance_tables

        routers = self.evaluate.routers
        tables = distance_tables(self._shapes.site, self.project.metric, self.box, routers)
        return travel_at(tables, self._port_flows(turn), centres)

    def _other_costs(self, centres: Floats) -> Floats:
        costs = np.full(len(centres), self._rest_cost)
        pairs, values = self._arrays.ratings
        for number in np.flatnonzero((pairs == self._row).any(axis=1)):
            apart = lengths(centres - self._others.centre[pairs[number].sum() - self._row])
            costs += closeness_charges(self.project, values[number], apart)
        return costs

    def _port_flows(self, turn: float) -> "PortFlows":
        from solvers.advice.cost_surface import PortFlows

        pairs = self._arrays.port_pairs
        is_own = pairs.owner == self._row
        ports = self._others[pairs.owner].to_site(pairs.offset)
        at_origin = Bodies.copies(self._footprint, np.zeros((1, 2)), turn)
        ports[is_own] = at_origin.to_site(pairs.offset[is_own])
        ends = np.stack([pairs.start, pairs.end])
        wanted = is_own[ends].any(axis=0) & ~np.isnan(ports[ends, 0]).any(axis=0)
        flow, ends = pairs.flow[wanted], ends[:, wanted]
        used = np.unique(ends)
        used = used[np.argsort(~is_own[used], kind="stable")]
        number = np.zeros(len(ports), np.intp)
        number[used] = np.arange(len(used))
        shares = self._arrays.weights / self._arrays.alternatives
        weight = np.where(np.diff(flow, append=-1) != 0, shares[flow], -1.0)
        own = int(is_own[used].sum())
        return PortFlows(ports[used], own, number[ends[0]], number[ends[1]], weight)

    def _box(self) -> Box:
        """The floor; on open ground, all that stands there and room for the facility round it."""
        if self._shapes.floor is not None:
            return self._shapes.floor.bounds
        boxes = [box for box in (self._shapes.bounds, self._others.bounds) if box]
        zones = [self._shapes.zones[self.facility.zone]] if self.facility.zone else []
        marks = [shapely.box(*box) for box in boxes] + zones or shapely.Point(self.placement.centre)
        x0, y0, x1, y1 = shapely.total_bounds(marks).tolist()
        clearance = self._others.clearances.max(initial=0.0)
        room = max(self._footprint.size) + clearance + max(x1 - x0, y1 - y0) / 10
        return x0 - room, y0 - room, x1 + room, y1 + room


@dataclass(frozen=True)
class HeatMap:
    """The arrays have row 0 at the bottom and are stretched over `box`.

    Costs are the whole layout's, with the charge for closeness ratings.
    """

    box: Box
    # With the facility's centre at the best place in each cell; NaN where it cannot stand.
    cost: Floats
    turn: Floats
    # The x and y of that place.
    centre: Floats
    # In the middle of each cell, as if nothing were in the way; NaN where a flow has no route.
    anywhere: Floats
    # Evaluated exactly. None if it can stand nowhere.
    best: Placement | None
    best_cost: float
    # NaN if the facility has no place now.
    current_cost: float

    @property
    def heat(self) -> NDArray[np.float32]:
        """`cost` on a scale from 0 for the cheapest cell to 1."""
        return self._scaled(self.cost)

    @property
    def heat_anywhere(self) -> NDArray[np.float32]:
        """`anywhere` on the same scale."""
        return self._scaled(self.anywhere)

    def _scaled(self, costs: Floats) -> NDArray[np.float32]:
        both = np.append(self.cost, self.anywhere)
        least, most = np.fmin.reduce(both), np.fmax.reduce(both)
        return ((costs - least) / ((most - least) or 1.0)).astype(np.float32)


def heat_map(project: Project, name: str, routers: RouterCache | None = None) -> HeatMap:
    """For a facility of the current layout. A flexible one keeps its shape."""
    relocation = Relocation(project, name, routers or RouterCache())
    low, extent = np.array(relocation.box[:2]), np.subtract(relocation.box[2:], relocation.box[:2])
    cells = relocation.cells
    counts = np.clip(np.round(extent / math.sqrt(extent.prod() / cells)), 1, cells).astype(int)
    pitch, shape = extent / counts, (counts[1], counts[0])
    middles = low + (np.indices(shape).reshape(2, -1)[::-1].T + 0.5) * pitch
    anywhere, found = np.full(len(middles), np.inf), []
    for turn in relocation.turns:
        anywhere = np.minimum(anywhere, relocation.unhindered_costs(middles, turn))
        # The best places lie against something, and a strip along a passage may miss all middles.
        region = relocation.region(turn)
        rim = shapely.get_coordinates(shapely.segmentize(region, pitch.min() / 2))
        places = np.vstack([middles[shapely.contains_xy(region, middles)], rim])
        places = places[relocation.obeys_relations(places, turn)]
        good = np.isfinite(costs := relocation.costs(places, turn))
        found.append(np.column_stack([places, np.full(len(places), turn), costs])[good])
    options = np.concatenate(found)
    column, row = np.clip((options[:, :2] - low) // pitch, 0, counts - 1).astype(np.intp).T
    winners = least_of_each(row * shape[1] + column, options[:, 3])
    winning = np.full((*shape, 4), np.nan)
    winning[row[winners], column[winners]] = options[winners]
    centres, turns, cost = winning[..., :2], winning[..., 2], winning[..., 3]
    anywhere[~np.isfinite(anywhere) | ~relocation.is_on_floor(middles)] = np.nan
    finalists = options[winners[np.argsort(options[winners, 3], kind="stable")[:FINALISTS]]]
    best, least, current = _best(relocation, finalists)
    if best and least == current:  # a slot that fits exactly may be too narrow to be found
        x, y = np.clip((best.centre - low) // pitch, 0, counts - 1).astype(np.intp)
        if np.isnan(cost[y, x]):
            winning[y, x] = *best.centre, best.turn, least
    anywhere = anywhere.reshape(shape)
    return HeatMap(relocation.box, cost, turns, centres, anywhere, best, least, current)


def _faults(verdict: Verdict) -> Counter[tuple[str, tuple[str, ...]]]:
    return Counter((fault.rule, fault.facilities) for fault in verdict.violations)


def _best(relocation: Relocation, finalists: Floats) -> tuple[Placement | None, float, float]:
    """The best placement, its cost and the current cost. Staying wins a tie."""
    project, name = relocation.project, relocation.facility.id

    def evaluated(placement: Placement) -> tuple[bool, float]:
        layout = project.layout.placing({name: placement})
        verdict = relocation.evaluate(project, layout, routes=False)
        return not relocation.is_at_fault(verdict), verdict.cost + verdict.closeness

    now = project.layout.placements.get(name)
    may_stay, current = evaluated(now) if now else (False, math.nan)
    best, least = (now, current) if may_stay else (None, math.inf)
    # Rounding undoes the slack that the rules were eased by, where the plan is in round figures.
    digits = -math.ceil(math.log10(2 * relocation.tolerance))
    for x, y, turn, _ in finalists.tolist():
        for centre in ((round(x, digits), round(y, digits)), (x, y)):
            placement = replace(relocation.placement, centre=centre, turn=turn)
            valid, cost = evaluated(placement)
            if valid:
                if cost < least - relocation.noise:
                    best, least = placement, cost
                break
    return best, least, current
