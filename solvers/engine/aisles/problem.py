"""Turning a project into the aisle annealer's arrays, and positions back into a layout."""

import math
from collections import defaultdict
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np
import shapely

from solvers.compiled.records import Records, records, zeros
from solvers.engine.aisles import data
from solvers.engine.aisles.data import (
    Aisle,
    AisleConstants,
    AisleProblemData,
    AisleRow,
    Item,
    ItemPosition,
    RoamingTrip,
    RowNeed,
    SeparationRow,
    Term,
    TravellerRow,
)
from solvers.engine.aisles.frame import frame_for
from solvers.engine.aisles.given import Directions, given_aisles, wall_rows
from solvers.engine.aisles.initial import InitialLayout
from solvers.engine.aisles.items import items_of
from solvers.engine.aisles.parameters import MOVES, PENALTY
from solvers.engine.aisles.parts import PartTable, drivable, site_hazards
from solvers.engine.aisles.poses import PoseTables
from solvers.engine.aisles.schedule_parameters import COOLING
from solvers.engine.aisles.trips import TravellerKind, TripTable
from solvers.engine.placement.feasible_regions import working_box
from solvers.engine.placement.problem import REPAIR_FLOW_SHARE, SLACK, RelocationRules
from solvers.engine.spatial_index import STRIPS, index_of
from solvers.evaluation import Evaluator
from solvers.evaluation.rules.escape import exit_stands
from solvers.geometry.polygons import grown
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, LayoutPassage, Placement, Point, Project, Site
from solvers.progress import task, tracked
from solvers.routing.routers import RouterCache
from solvers.routing.tables.building import distance_tables
from solvers.search.objective import refit_distance

# Of a mean facility's side: how far a curve may be replaced by chords outside it.
CURVE_LOSS = 0.01
MAX_LOCKED_FOR_LANES = 0.25


class AisleProblem:
    """A project without clusters, pools or sliding passages. Its layout is the initial one.

    With `redraws`, only the locked ones of that layout's own passages stay.
    """

    def __init__(
        self, project: Project, relocation: RelocationRules, redraws: bool, routers: RouterCache
    ) -> None:
        self.project, self.relocation, self.evaluate = project, relocation, Evaluator(routers)
        own = project.layout.passages
        self.kept = tuple(p for p in own if p.locked or not (redraws and project.draw_passages))
        self.resolved = ResolvedLayout(project, replace(project.layout, passages=self.kept))
        self.shapes, self.specs = self.resolved.shapes, items_of(project)
        self.site_box = working_box(project)
        self.floor = self.shapes.floor or shapely.box(*self.site_box)
        span = self.shapes.span() if project.site.floor else project.closeness_reach
        self.frame = frame_for(project, self.shapes, self.site_box[:2], span)
        self.slack, self.box = SLACK * span, self.frame.shape(self.floor).bounds
        self.side = float(np.mean([math.sqrt(f.least_area) for f in project.facilities]))
        weight = sum(flow.weight for flow in project.flows) + len(project.ratings)
        self.flow_scale = (
            REPAIR_FLOW_SHARE * len(self.specs) / (weight or 1.0) if relocation.repair else 1.0
        )
        self.trips = TripTable(project, self.specs, self.flow_scale)
        self._pulls = self.trips.attract_unconnected(self.specs)
        self.parts = PartTable(self.slack, CURVE_LOSS * self.side)
        with task("Surveying the site for aisles"):
            self._choose_aisles(redraws)
            self.data = self._data()

    def layout(
        self, positions: Records[ItemPosition], passages: Sequence[LayoutPassage] = ()
    ) -> Layout:
        """Rounded where that is far below the tolerance, so that 12.5 is not 12.499999."""
        placements, before = dict[str, Placement](), self.project.layout.placements
        for spec, item, (x, y, pose, _) in zip(
            self.specs, self.data.items, positions.tolist(), strict=False
        ):
            if (x, y, pose) == (item["initial_x"], item["initial_y"], item["initial_pose"]):
                placements |= {facility.id: before[facility.id] for facility in spec.facilities}
                continue
            found = spec.placements(self.poses.arrangement[pose], self.frame.site_point(x, y))
            placements |= {name: replace(at, centre=self.rounded(at.centre)) for name, at in found}
        placements = {f.id: placements[f.id] for f in self.project.facilities}
        return replace(self.project.layout, placements=placements, passages=(*self.kept, *passages))

    def rounded(self, point: Point) -> Point:
        digits = -math.floor(math.log10(self.slack / 100))
        return round(point[0], digits) + 0.0, round(point[1], digits) + 0.0

    def _choose_aisles(self, redraws: bool) -> None:
        """Whether aisles are drawn, or else lanes that stand in for the routes of roaming trips."""
        kinds, design = self.trips.travellers, self.project.draw_passages
        self.networked = [kind for kind in kinds if kind.mode >= data.FOLLOWS_AISLES]
        self.fleets = sorted({kind.width for kind in kinds if kind.mode == data.ROAMS})
        follows = any(kind.mode == data.FOLLOWS_AISLES for kind in kinds)
        self.drawn_kind, self.drawn_width = 0, max((k.width for k in self.networked), default=0.0)
        fronts = any(facility.fronts_passage for facility in self.project.facilities)
        if redraws and design and (self.networked or fronts):
            self.drawn_kind, self.drawn_width = data.BY_PASSAGE, max(design.width, self.drawn_width)
        # A roaming trip between levels is routed along aisles only.
        rides = self.project.site.lifts and any(
            kinds[t].mode == data.ROAMS for t, *_ in self.trips.weights
        )
        self.can_route_exactly = bool(self.fleets) and not rides
        # Lanes could not be laid among many facilities that are locked.
        is_free = sum(spec.is_locked for spec in self.specs) <= max(
            2, MAX_LOCKED_FOR_LANES * len(self.specs)
        )
        if (
            self.fleets
            and not (follows or self.drawn_kind)
            and (is_free or not self.can_route_exactly)
        ):
            self.drawn_kind = data.BY_LANE
        self.is_always_exact = self.can_route_exactly and not (follows or self.drawn_kind)
        self._locked = [
            self.resolved.placed[f.id].polygon()
            for s in self.specs
            if s.is_locked
            for f in s.facilities
        ]
        self._solids = [*self.shapes.open_walls, *self.shapes.obstacles]
        self.given, self.directions = self._given_aisles()
        if self.drawn_kind == data.BY_PASSAGE and follows:
            # A walkway is only kept clear: no aisle is drawn for the sake of joining it.
            driven = sum(1 << n for n, k in enumerate(self.networked) if k.mode != data.ROAMS)
            self.given["tables"][self.given["tables"] & driven == 0] = 0
        sides = [
            min(f.default_size)
            for s in self.specs
            if not s.is_locked
            for f in s.facilities
            if f.against_wall
        ]
        self.walls = (
            wall_rows(self.shapes, self.frame, min(sides), self.directions, self.slack)
            if sides
            else zeros(AisleRow, 0)
        )
        # A plant looks planned with at most 4 + n/4 runs. Lanes are not seen, and may be more.
        count = len(self.project.facilities)
        self.max_drawn = {data.BY_PASSAGE: 4 + count // 4, data.BY_LANE: 6 + count // 2}.get(
            self.drawn_kind, 0
        )

    def _given_aisles(self) -> tuple[Records[Aisle], Directions]:
        """On a large site they take long to find, and so are kept with the routers."""

        def find() -> tuple[Records[Aisle], Directions]:
            passages, directions = self.resolved.site.passages, Directions()
            solids = [*self._solids, *self._locked]
            given = given_aisles(
                passages, self.frame, self.networked, self.floor, solids, directions, self.slack
            )
            return given, directions

        key = Aisle, self.shapes, self.frame, self.floor, self.slack, *self.networked, *self._locked
        return deepcopy(self.evaluate.routers.get(key, find))

    def _add_hazards(self) -> dict[str, int]:
        """Returns each facility's zoning."""
        x0, y0, x1, y1 = self.box
        reach = 3 * (x1 - x0 + y1 - y0)
        frame_box = shapely.box(x0 - reach, y0 - reach, x1 + reach, y1 + reach)
        self._around = around = shapely.Polygon(
            [self.frame.site_point(*xy) for xy in frame_box.exterior.coords]
        )
        for shape, keeps_off in tracked(site_hazards(self.shapes, self.floor, around)):
            self.parts.add_shape(self.frame.shape(shape), keeps_off)
        for body in self._locked:
            self.parts.add_shape(self.frame.shape(body), data.NO_VEHICLE)
        self._add_turning_room()
        zonings: dict[tuple[str | None, tuple[str, ...]], int] = {(None, ()): 0}
        found = {}
        for facility in self.project.facilities:
            key = (
                facility.zone,
                tuple(z.id for z in self.project.site.zones if facility.is_barred_from(z)),
            )
            if key not in zonings:
                zonings[key], zones = len(zonings), self.shapes.zones
                outside = [around.difference(zones[key[0]])] if key[0] else []
                for shape in (*outside, *(zones[name] for name in key[1])):
                    self.parts.add_shape(self.frame.shape(shape), data.NO_BODY, zonings[key])
            found[facility.id] = zonings[key]
        return found

    def _add_turning_room(self) -> None:
        """Keep bodies from the ends of given aisles, where a vehicle reaches beyond the passage."""
        paved = grown(self.frame.shape(self.shapes.passage_area), self.slack)
        for aisle in self.given:
            half = max(
                (k.width / 2 for t, k in enumerate(self.networked) if aisle["tables"] >> t & 1),
                default=0,
            )
            way = complex(aisle["dx"], aisle["dy"])
            for end in ("low", "high") if half else ():
                middle = complex(aisle["x"], aisle["y"]) + aisle[end] * way
                corners = middle + half * way * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
                square = np.column_stack([corners.real, corners.imag])
                if not paved.covers(shapely.Polygon(square)):
                    self.parts.add(square[None], data.NO_BODY)

    def _static_blockers(self) -> list[range]:
        """For each fleet, the parts of all that it cannot drive on in an empty building."""
        found, tolerance = [], self.slack / 0.3
        for width in self.fleets if self.can_route_exactly else ():
            first, by = self.parts.count, width / 2 - 2 * tolerance
            outside = self._around.difference(drivable(self.floor, [], by))
            for shape in tracked((outside, *(grown(solid, by) for solid in self._solids))):
                self.parts.add_shape(self.frame.shape(shape), corner_gap=tolerance)
            found.append(range(first, self.parts.count))
        return found

    def _fixed_points(self) -> list[tuple[Point, list[int]]]:
        """The exits, then the lifts' stops, each with the travellers that use it."""
        project, found = self.project, list[tuple[Point, list[int]]]()
        if project.escape:
            stands = exit_stands(project.escape, grown(self.floor, -project.escape.width / 2))
            found += [((x, y), [self.trips.escape_traveller]) for x, y in stands.tolist()]
        everyone = list(range(len(self.trips.travellers)))
        return found + [(stop, everyone) for lift in project.site.lifts for stop in lift.stops]

    def _data(self) -> AisleProblemData:
        zonings = self._add_hazards()
        hazards = self.parts.count
        self.static_blockers = self._static_blockers()
        fleets, fixed = self.fleets if self.can_route_exactly else [], self._fixed_points()
        self.poses = poses = PoseTables(
            self.project.site, self.frame.turn, self.parts, self.directions.normals, fleets, zonings
        )
        items = zeros(Item, len(self.specs) + len(fixed))
        items["initial_pose"] = items["rank"] = items["initial_row"] = -1
        for spec, uses, item in zip(self.specs, self.trips.uses, items, strict=False):
            poses.add_item(item, spec, uses, self.trips.travellers)
        for (point, users), item in zip(fixed, items[len(self.specs) :], strict=True):
            poses.add_point(item, users)
            item["initial_x"], item["initial_y"] = self.frame.point(point)
            item["side"], item["flow_weight"] = self.side, 0.0
        _number_ranges(items, "access", items["access_count"])
        _number_ranges(items, "blocker", items["blocker_count"])
        items["first_blocker"] += max(map(len, self.static_blockers), default=0)
        terms = self._terms(items)
        movable = self._describe(items)
        self.flow_weight = float(
            items["flow_weight"][movable if len(movable) else slice(len(self.specs))].mean()
        )
        items["temperature_scale"] = np.minimum(1.0, 8 * items["flow_weight"] / self.flow_weight)
        initial = InitialLayout(self, items)
        parts, quads = self.parts.arrays()
        constants = self._constants(items)
        boxes = np.column_stack([parts[side][:hazards] for side in ("x0", "y0", "x1", "y1")])
        travellers = self.trips.travellers
        is_looked_up = any(kind.mode == data.LOOKED_UP for kind in travellers)
        site, metric = (
            (self.project.site, "around_walls") if is_looked_up else (Site(), "euclidean")
        )
        return AisleProblemData(
            constants=constants,
            items=items,
            parts=parts,
            quads=quads,
            hazard_index=index_of(constants, boxes),
            **poses.arrays(),
            needs=self._needs(items, initial),
            separations=self._separations(items),
            travellers=records(
                TravellerRow,
                [
                    (
                        k.width / 2,
                        k.mode,
                        self.networked.index(k) if k in self.networked else 0,
                        self.fleets.index(k.width) if k.mode == data.ROAMS else 0,
                    )
                    for k in travellers or [TravellerKind(data.EUCLIDEAN)]
                ],
            ),
            terms=terms,
            roaming=self._roaming(items, constants),
            owners=np.arange(len(items)).repeat(items["access_count"]),
            initial_accesses=initial.accesses,
            obeys_one_way=np.array(
                [k.mode == data.FOLLOWS_AISLES for k in self.networked], np.int64
            ),
            levels=np.reshape(
                [self.frame.shape(level).bounds for level in self.shapes.levels], (-1, 4)
            ),
            rides=self._rides(constants.no_route),
            tuning=MOVES,
            movable=movable,
            reviewed=np.arange(len(items)),
            distances=distance_tables(site, metric, self.site_box, self.evaluate.routers),  # type: ignore[arg-type]
        )

    def _constants(self, items: Records[Item]) -> AisleConstants:
        (x0, y0, x1, y1), escape, count = self.box, self.project.escape, len(self.specs)
        firsts = np.append(items["first_access"], items["access_count"].sum())
        exits = len(escape.exits) if escape else 0
        return AisleConstants(
            x0=x0,
            y0=y0,
            strips_by_x=STRIPS / (x1 - x0),
            strips_by_y=STRIPS / (y1 - y0),
            cos=self.frame.axis.real,
            sin=self.frame.axis.imag,
            site_x=float(self.frame.origin[0]),
            site_y=float(self.frame.origin[1]),
            slack=self.slack,
            side=self.side,
            flow_weight=self.flow_weight,
            quadratic_penalty=2 / self.side,
            closeness_reach=self.project.closeness_reach,
            no_route=100 * (x1 - x0 + y1 - y0),
            aisle_cost=self._aisle_cost(),
            escape_limit=float(escape.max_length) - self._longest_last_leg() if escape else 0.0,
            given_aisles=len(self.given),
            first_wall_row=2 * (len(self.given) + self.max_drawn),
            escape_traveller=self.trips.escape_traveller,
            first_exit=int(firsts[count]),
            exits=exits,
            first_stop=int(firsts[count + exits]),
            counts_moves=self.relocation.stay_near_initial,
        )

    def _aisle_cost(self) -> float:
        """For each unit of length. It stays small beside the flows, also in a repair."""
        weight = 2 * REPAIR_FLOW_SHARE if self.relocation.repair else self.flow_weight
        return COOLING.aisle_cost * weight * (self.drawn_kind == data.BY_PASSAGE)

    def _longest_last_leg(self) -> float:
        """From where a person stands at an exit to the exit itself."""
        exits = self.project.escape.exits if self.project.escape else ()
        pairs = zip(exits, self._fixed_points(), strict=False)
        return max((math.dist(door.at, stand) for door, (stand, _) in pairs), default=0.0)

    def _terms(self, items: Records[Item]) -> Records[Term]:
        terms, count = self.trips.terms(), len(self.specs)
        _number_ranges(items[:count], "term", [len(own) for own in terms])
        items["pull"][:count] = 1.0 if self.relocation.repair else self._pulls
        items["flow_weight"][:count] = [own["weight"].sum() for own in terms] + items["pull"][
            :count
        ]
        items["flow_weight"][:count][items["flow_weight"][:count] == 0] = 1.0
        return records(Term, np.concatenate(terms))

    def _describe(self, items: Records[Item]) -> np.ndarray:
        """Returns the items that may move, smallest first."""
        for spec, item in zip(self.specs, items, strict=False):
            names = [facility.id for facility in spec.facilities]
            item["side"], item["members"] = (
                math.sqrt(sum(f.least_area for f in spec.facilities)),
                len(names),
            )
            item["rows_wanted"] = spec.needs[0][1] if spec.needs else data.BY_PASSAGE | data.BY_LANE
            if spec.initial:
                item["initial_x"], item["initial_y"] = self.frame.point(spec.initial)
                item["charge"] = sum(self.relocation.charges.get(name, 0.0) for name in names)
            else:
                item["pull"] = 0.0
            if spec.initial and self.relocation.repair:
                item["charge"] = 0.02 * item["side"]
                item["reshaping_cost"] = sum(refit_distance(self.project, name) for name in names)
        movable = np.flatnonzero([not spec.is_locked for spec in self.specs])
        movable = movable[np.argsort(items["side"][movable], kind="stable")]
        items["rank"][movable] = np.arange(len(movable))
        return movable.astype(np.int64)

    def _needs(self, items: Records[Item], initial: InitialLayout) -> Records[RowNeed]:
        _number_ranges(items[: len(self.specs)], "need", [len(spec.needs) for spec in self.specs])
        rows = [
            (
                kinds,
                kinds != data.BY_PASSAGE
                or spec.facilities[member].id not in initial.without_frontage,
            )
            for spec in self.specs
            for member, kinds in spec.needs
        ]
        return records(RowNeed, rows)

    def _separations(self, items: Records[Item]) -> Records[SeparationRow]:
        rows: dict[int, list[tuple[float, ...]]] = defaultdict(list)
        for rule in self.project.separations:
            one, other = (self.trips.member_of[name] for name in rule.between)
            gaps = rule.gaps or (data.NO_GAP, data.NO_GAP)
            limits = (
                *gaps,
                rule.min_centres or 0.0,
                -1.0 if rule.max_gap is None else rule.max_gap,
            )
            for (item, member), theirs in (
                ((one, other), (other, one)) if one[0] != other[0] else ()
            ):
                rows[item].append((*limits, member, *theirs))
        _number_ranges(items, "separation", [len(rows[item]) for item in range(len(items))])
        return records(SeparationRow, [row for item in range(len(items)) for row in rows[item]])

    def _roaming(self, items: Records[Item], constants: AisleConstants) -> Records[RoamingTrip]:
        first, kinds, rows = items["first_access"], self.trips.travellers, list[tuple[float, ...]]()
        for trip, ((traveller, a, b), weight) in enumerate(self.trips.ranked()):
            if kinds[traveller].mode == data.ROAMS:
                ends = first[a.item] + a.first, a.ports, first[b.item] + b.first, b.ports
                rows.append((weight, 0.0, trip, self.fleets.index(kinds[traveller].width), *ends))
        for start in self.trips.escapes if constants.exits else ():
            fleet = self.fleets.index(kinds[constants.escape_traveller].width)
            ends = first[start.item] + start.first, 1, constants.first_exit, constants.exits
            rows.append(
                (PENALTY.escape * self.flow_weight, constants.escape_limit, -1, fleet, *ends)
            )
        return records(RoamingTrip, rows if self.can_route_exactly else [])

    def _rides(self, no_route: float) -> np.ndarray:
        stops = [
            (lift, number) for lift in self.project.site.lifts for number in range(len(lift.stops))
        ]
        rides = [abs(n - m) * a.length if a is b else no_route for a, n in stops for b, m in stops]
        return np.array(rides, float).reshape(len(stops), len(stops))


def _number_ranges(items: Records[Item], name: str, counts: Sequence[int] | np.ndarray) -> None:
    items[f"{name}_count"] = counts
    items[f"first_{name}"] = np.cumsum(counts) - counts
