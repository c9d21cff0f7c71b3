"""Turning a project into the kernels' tables, and their places back into a layout."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from solvers.engine.placement import tables
from solvers.engine.placement.berths import Need, hints_for, survey, working_box
from solvers.engine.placement.branches import hang_branches
from solvers.engine.placement.poses import Pose, poses_of
from solvers.engine.placement.separations import separated_sets, separation_rules
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, Floats, Footprint, X, Y
from solvers.engine.placement.tables import Ground, Plant, Records
from solvers.engine.placement.trips import Trips
from solvers.evaluation import evaluate
from solvers.model import Facility, Layout, Placement, Point, Project
from solvers.routing.tables.building import distance_tables
from solvers.search.objective import refit_distance

# Of the site's span. The judge's tolerance is 1e-6, and rounding takes some of it.
SLACK = 3e-7
# All flexible facilities together get about this many shapes.
SHAPE_BUDGET = 1200
FINEST_ASPECT_STEP = 1.15
# In a repair, the flows together pull this much as hard as the homes do: they only break ties.
REPAIR_FLOW_SHARE = 1e-3


@dataclass(frozen=True)
class Aims:
    """What counts beside the flows."""

    charges: Mapping[str, float] = field(default_factory=dict)
    max_moves: int | None = None
    repair: bool = False

    @property
    def keep_home(self) -> bool:
        return bool(self.charges) or self.max_moves is not None or self.repair


class Problem:
    """A project without clusters or sliding passages. Its current layout is the units' home."""

    def __init__(self, project: Project, aims: Aims) -> None:
        self.project, self.aims = project, aims
        self.box = working_box(project)
        self._survey = survey(project.site, self.box)
        self._regions: dict[Need | None, int] = {}
        self._berths: list[Floats] = []
        self._homes = _homes(project)
        flexible = {(f.area, f.clearance, f.zone) for f in project.facilities if not f.size}
        self._aspect_step = max(FINEST_ASPECT_STEP, 3 ** (2 * len(flexible) / SHAPE_BUDGET))
        self.poses: list[Pose] = []
        self._pose_regions: list[int] = []
        units = np.zeros(len(project.facilities), tables.UNIT)
        for facility, unit in zip(project.facilities, units, strict=True):
            self._describe(facility, unit)
        self.plant = self._plant(units)

    def layout(self, places: Records) -> Layout:
        """Rounded where that is far below the tolerance, so that 12.5 is not 12.499999."""
        digits = -math.floor(math.log10(self.plant.ground.slack / 10))
        placements = {}
        rows = zip(places["x"].tolist(), places["y"].tolist(), places["pose"].tolist(), strict=True)
        for facility, (x, y, number) in zip(self.project.facilities, rows, strict=True):
            pose, home = self.poses[number], self._homes.get(facility.id)
            if home and home.centre == (x, y) and self._pose_of(facility, home) == pose:
                placements[facility.id] = home
            else:
                centre = (round(x, digits) + 0.0, round(y, digits) + 0.0)
                size = None if facility.size else pose.size
                placements[facility.id] = Placement(centre, size, pose.turn)
        return replace(self.project.layout, placements=placements)

    def pose_like(self, unit: int, placement: Placement) -> int:
        """The number of the unit's pose that is most like a placement."""
        facility, rules = self.project.facilities[unit], self.plant.units[unit]
        wanted, home = self._pose_of(facility, placement), int(rules["home_pose"])
        at_home = placement.centre == (rules["home_x"], rules["home_y"])
        if home >= 0 and at_home and self.poses[home] == wanted:
            return home
        both = {self._nearest_pose(rules, replace(wanted, is_set_back=b)) for b in (False, True)}
        return min(sorted(both), key=lambda number: self._miss(number, placement.centre))

    def _miss(self, pose: int, centre: Point) -> float:
        """How far a centre is from the pose's berths."""
        if self._pose_regions[pose] < 0:
            return math.inf
        berths = self._berths[self._pose_regions[pose]]
        corners, ways = berths[:, X] + 1j * berths[:, Y], berths[:, COS] + 1j * berths[:, SIN]
        inside = (complex(*centre) - corners) / ways
        nearest = inside.real.clip(0, berths[:, LENGTH]) + 1j * inside.imag.clip(
            0, berths[:, DEPTH]
        )
        return float(abs(inside - nearest).min())

    def _nearest_pose(self, rules: Records, wanted: Pose) -> int:
        def unlikeness(number: int) -> tuple[float, float, bool]:
            pose = self.poses[number]
            shape, turn = math.dist(pose.extent, wanted.extent), (pose.turn - wanted.turn) % 360
            return shape, turn, pose.is_set_back != wanted.is_set_back

        first = int(rules["first_pose"])
        return min(range(first, first + int(rules["pose_count"])), key=unlikeness)

    def _pose_of(self, facility: Facility, placement: Placement) -> Pose:
        return Pose(self.project.size_of(facility.id, placement), placement.turn)

    def _describe(self, facility: Facility, unit: Records) -> None:
        home = self._homes.get(facility.id)
        home_pose = self._pose_of(facility, home) if home else None
        options = [] if home and home.locked else self._options(facility, home_pose)
        if not options and not home:
            # It fits nowhere. Let it stand anywhere, so that the judge can say what is in the way.
            options = [(Pose(facility.default_size, facility.turns[0]), self._region(None))]
        unit["first_pose"], unit["pose_count"] = len(self.poses), max(1, len(options))
        unit["rank"], unit["home_pose"] = (0 if options else -1), -1
        unit["clearance"], unit["side"] = facility.clearance, math.sqrt(facility.least_area)
        if home and home_pose:
            if home_pose not in dict(options):
                options.append((home_pose, -1))
            unit["home_pose"] = len(self.poses) + [pose for pose, _ in options].index(home_pose)
            unit["home_x"], unit["home_y"] = home.centre
            unit["charge"] = self.aims.charges.get(facility.id, 0.0)
        self.poses += [pose for pose, _ in options]
        self._pose_regions += [region for _, region in options]

    def _options(self, facility: Facility, home: Pose | None) -> list[tuple[Pose, int]]:
        """The poses that fit somewhere, each with its region."""
        allowed = home and any((home.turn - turn) % 360 == 0 for turn in facility.turns)
        depths = () if facility.size else self._survey.bay_depths
        options = []
        poses = poses_of(facility, self._aspect_step, depths, home if allowed else None)
        if facility.fronts_passage and facility.clearance:
            # Standing back can bring a port nearer to another passage.
            poses += [replace(pose, is_set_back=True) for pose in poses]
        for pose in poses:
            footprint = Footprint(*map(float, (*pose.frame, facility.clearance)))
            need = Need(footprint, facility.zone, facility.fronts_passage, pose.is_set_back)
            if len(self._survey.berths(need)):
                options.append((pose, self._region(need)))
        return options

    def _region(self, need: Need | None) -> int:
        if need not in self._regions:
            self._regions[need] = len(self._berths)
            self._berths.append(self._survey.berths(need) if need else self._survey.anywhere)
        return self._regions[need]

    def _plant(self, units: Records) -> Plant:
        project = self.project
        movable = rank_movable(units, np.flatnonzero(units["rank"] == 0))
        trips = self._trips(units)
        legs = self._legs(trips, units)
        poses, offsets = self._pose_tables(trips, units)
        rules = separation_rules(project, units)
        units["band"] = units["clearance"] * (poses["cos"] + poses["sin"]).max()
        regions = self._berths or [self._survey.anywhere]
        hints, cell = hints_for(regions, self.box, len(units))
        x0, y0, x1, y1 = self.box
        span = max(x1 - x0, y1 - y0) if project.site.floor else project.closeness_reach
        ground = Ground(
            x0,
            y0,
            cell,
            strips_by_x=tables.STRIPS / (x1 - x0),
            strips_by_y=tables.STRIPS / (y1 - y0),
            slack=SLACK * span,
            stiffening=2 / float(units["side"].mean()),
            closeness_reach=project.closeness_reach,
            has_tilts=bool(poses["sin"].any()),
            has_rings=bool(rules[:, tables.RING].any()),
            has_homes=self.aims.keep_home,
        )
        travel = distance_tables(project.site, project.metric, self.box)
        berths = np.concatenate(regions)
        return Plant(
            ground,
            units,
            poses,
            offsets,
            legs,
            berths,
            hints,
            rules,
            separated_sets(rules),
            movable,
            hang_branches(units, legs),
            travel,
        )

    def _trips(self, units: Records) -> Trips:
        trips, project = Trips(self.project), self.project
        if self.aims.repair:
            weight = sum(flow.weight for flow in project.flows) + len(project.ratings)
            trips.add_flows(REPAIR_FLOW_SHARE * len(units) / (weight or 1.0))
            for number, (facility, unit) in enumerate(zip(project.facilities, units, strict=True)):
                if was := project.layout.placements.get(facility.id):
                    trips.tie_to_home(number, 1.0)
                    unit["home_x"], unit["home_y"] = was.centre
                    unit["charge"] = 0.02 * unit["side"]
                    unit["refit"] = refit_distance(project, facility.id)
        else:
            trips.add_flows(1.0)
        trips.gather_strays((units["home_pose"] >= 0).tolist())
        return trips

    def _legs(self, trips: Trips, units: Records) -> Records:
        *first_spot, moving_spots = accumulate(map(len, trips.offsets), initial=0)
        # The fixed spots of homes come after all others.
        self.home_spots = {unit: moving_spots + k for k, unit in enumerate(trips.homebound)}
        self.spot_count = moving_spots + len(self.home_spots)
        self.trip_count = len(trips.weights)
        legs = trips.legs(first_spot, self.home_spots)
        units["first_spot"], units["spot_count"] = first_spot, [len(own) for own in trips.offsets]
        units["leg_count"] = [len(own) for own in legs]
        units["first_leg"] = np.cumsum(units["leg_count"]) - units["leg_count"]
        units["pull"] = [own["weight"].sum() or 1.0 for own in legs]
        # A unit with next to no flows would never settle at the others' temperature.
        units["heat"] = np.minimum(1.0, 8 * units["pull"] / units["pull"].mean())
        return np.concatenate(legs, dtype=tables.LEG)

    def _kin(self, number: int, unit: Records) -> list[int]:
        """The poses most like this one turned by 90 degrees, flush with the kerb, and set back."""
        pose = self.poses[number]
        turned = self._nearest_pose(unit, replace(pose, turn=pose.turn + 90))
        if not unit["clearance"]:
            return [turned, number, number]
        stances = (replace(pose, is_set_back=is_set_back) for is_set_back in (False, True))
        return [turned, *(self._nearest_pose(unit, stance) for stance in stances)]

    def _pose_tables(self, trips: Trips, units: Records) -> tuple[Records, Floats]:
        first_berth = list(accumulate(map(len, self._berths), initial=0))
        owners = np.searchsorted(units["first_pose"], np.arange(len(self.poses)), "right") - 1
        rows, offsets = list[tuple[float, ...]](), list[Point]()
        for pose, region, unit in zip(self.poses, self._pose_regions, owners, strict=True):
            berths = (first_berth[region], len(self._berths[region])) if region >= 0 else (0, 0)
            kin = self._kin(len(rows), units[unit])
            rows.append((*pose.extent, *pose.frame, region, *berths, len(offsets), *kin))
            offsets += [pose.turned(offset) for offset in trips.offsets[unit]]
        return np.array(rows, tables.POSE), np.array(offsets, float).reshape(-1, 2)


def rank_movable(units: Records, movable: NDArray[np.intp]) -> NDArray[np.int64]:
    """Let only these units move. Returns them by size, and notes their ranks and twins."""
    movable = movable[np.argsort(units["side"][movable], kind="stable")]
    sides = units["side"][movable]
    units["rank"] = -1
    units["rank"][movable] = np.arange(len(movable))
    units["first_twin"][movable] = first = np.searchsorted(sides, sides, "left")
    units["twin_count"][movable] = np.searchsorted(sides, sides, "right") - first
    return movable.astype(np.int64)


def _homes(project: Project) -> dict[str, Placement]:
    """The current placements that may stay: the locked, and those that suit the site."""
    faults = evaluate(project, routes=False).violations if project.layout.placements else ()
    misplaced = {fault.facilities[0] for fault in faults if len(fault.facilities) == 1}
    return {
        name: placement
        for name, placement in project.layout.placements.items()
        if placement.locked or name not in misplaced
    }
