"""Turning a project into the annealer's arrays, and places back into a layout."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.records import Records, records, zeros
from solvers.engine.placement.cost_terms import CostTerms, spanning_tree_branches
from solvers.engine.placement.data import (
    MIN_CENTRES,
    NO_GAP,
    FacilityRow,
    Place,
    PoseRow,
    ProblemConstants,
    ProblemData,
    TermRow,
)
from solvers.engine.placement.feasible_regions import SiteRequirement, feasible_regions, working_box
from solvers.engine.placement.poses import PoseOption, poses_of
from solvers.engine.placement.projection import hints_for
from solvers.engine.placement.sweep import COS, DEPTH, LENGTH, SIN, Floats, TurnedRectangle, X, Y
from solvers.engine.spatial_index import STRIPS
from solvers.evaluation import Evaluator
from solvers.geometry.footprint import Footprint
from solvers.model import Facility, Layout, Placement, Point, Project
from solvers.progress import task, tracked
from solvers.routing.routers import RouterCache
from solvers.routing.tables.building import distance_tables
from solvers.search.objective import refit_distance

# Of the site's span. The evaluator's tolerance is 1e-6, and rounding takes some of it.
SLACK = 3e-7
# All flexible facilities together get about this many shapes.
SHAPE_BUDGET = 1200
FINEST_ASPECT_STEP = 1.15
# In a repair, the flows weigh this share of the distances moved: they only break ties.
REPAIR_FLOW_SHARE = 1e-3


@dataclass(frozen=True)
class RelocationRules:
    """What it costs to move facilities from the current layout, and how many may move."""

    charges: Mapping[str, float] = field(default_factory=dict)
    max_moves: int | None = None
    repair: bool = False

    @property
    def stay_near_initial(self) -> bool:
        return bool(self.charges) or self.max_moves is not None or self.repair


class PlacementProblem:
    """A project without clusters or sliding passages. Its current layout is the initial one."""

    def __init__(
        self, project: Project, relocation: RelocationRules, routers: RouterCache | None = None
    ) -> None:
        self.evaluate = Evaluator(routers)
        self.project, self.relocation = project, relocation
        self.box = working_box(project)
        self._feasible = feasible_regions(project.site, self.box)
        self._set_numbers: dict[SiteRequirement | None, int] = {}
        self._regions: list[Floats] = []
        self._initial_placements = _initial_placements(project, self.evaluate)
        flexible = (f for f in project.facilities if not f.size)
        kinds = {(f.area, Footprint.of(f).clearance_width, f.zone) for f in flexible}
        self._aspect_step = max(FINEST_ASPECT_STEP, 3 ** (2 * len(kinds) / SHAPE_BUDGET))
        self.poses: list[PoseOption] = []
        self._pose_sets: list[int] = []
        table = zeros(FacilityRow, len(project.facilities))
        with task("Finding where the facilities fit"):
            for facility, row in tracked(zip(project.facilities, table, strict=True)):
                self._describe(facility, row)
            self.data = self._data(table)

    def layout(self, places: Records[Place]) -> Layout:
        """Rounded where that is far below the tolerance, so that 12.5 is not 12.499999."""
        digits = -math.floor(math.log10(self.data.constants.slack / 10))
        placements = {}
        rows = zip(places["x"].tolist(), places["y"].tolist(), places["pose"].tolist(), strict=True)
        for facility, (x, y, number) in zip(self.project.facilities, rows, strict=True):
            pose, initial = self.poses[number], self._initial_placements.get(facility.id)
            if initial and initial.centre == (x, y) and self._pose_of(facility, initial) == pose:
                placements[facility.id] = initial
            else:
                centre = (round(x, digits) + 0.0, round(y, digits) + 0.0)
                size = None if facility.size else pose.size
                placements[facility.id] = Placement(centre, size, pose.turn)
        return replace(self.project.layout, placements=placements)

    def pose_like(self, number: int, placement: Placement) -> int:
        """The number of the facility's pose that is most like a placement."""
        facility, row = self.project.facilities[number], self.data.facilities[number]
        wanted, initial = self._pose_of(facility, placement), int(row["initial_pose"])
        at_initial = placement.centre == (row["initial_x"], row["initial_y"])
        if initial >= 0 and at_initial and self.poses[initial] == wanted:
            return initial
        both = {self._nearest_pose(row, replace(wanted, is_set_back=b)) for b in (False, True)}
        return min(sorted(both), key=lambda pose: self._distance_to_regions(pose, placement.centre))

    def _distance_to_regions(self, pose: int, centre: Point) -> float:
        """How far a centre is from the pose's regions."""
        if self._pose_sets[pose] < 0:
            return math.inf
        regions = self._regions[self._pose_sets[pose]]
        corners, ways = regions[:, X] + 1j * regions[:, Y], regions[:, COS] + 1j * regions[:, SIN]
        inside = (complex(*centre) - corners) / ways
        along = inside.real.clip(0, regions[:, LENGTH])
        across = inside.imag.clip(0, regions[:, DEPTH])
        return float(abs(inside - (along + 1j * across)).min())

    def _nearest_pose(self, row: FacilityRow, wanted: PoseOption) -> int:
        def unlikeness(number: int) -> tuple[float, float, bool]:
            pose = self.poses[number]
            shape, turn = math.dist(pose.extent, wanted.extent), (pose.turn - wanted.turn) % 360
            return shape, turn, pose.is_set_back != wanted.is_set_back

        first = int(row["first_pose"])
        return min(range(first, first + int(row["pose_count"])), key=unlikeness)

    def _pose_of(self, facility: Facility, placement: Placement) -> PoseOption:
        return PoseOption(self.project.size_of(facility.id, placement), placement.turn)

    def _describe(self, facility: Facility, row: FacilityRow) -> None:
        initial = self._initial_placements.get(facility.id)
        initial_pose = self._pose_of(facility, initial) if initial else None
        options = [] if initial and initial.locked else self._options(facility, initial_pose)
        if not options and not initial:
            # It fits nowhere. Wherever it stands, the evaluator will say what is in the way.
            pose = PoseOption(facility.default_size, facility.turns[0])
            options = [(pose, self._set_number(None))]
        row["first_pose"], row["pose_count"] = len(self.poses), max(1, len(options))
        row["rank"], row["initial_pose"] = (0 if options else -1), -1
        row["clearance"] = Footprint.of(facility).clearance_width
        row["side"] = math.sqrt(facility.least_area)
        if initial and initial_pose:
            if initial_pose not in dict(options):
                options.append((initial_pose, -1))
            poses = [pose for pose, _ in options]
            row["initial_pose"] = len(self.poses) + poses.index(initial_pose)
            row["initial_x"], row["initial_y"] = initial.centre
            row["charge"] = self.relocation.charges.get(facility.id, 0.0)
        self.poses += [pose for pose, _ in options]
        self._pose_sets += [region_set for _, region_set in options]

    def _options(
        self, facility: Facility, initial: PoseOption | None
    ) -> list[tuple[PoseOption, int]]:
        """The poses that fit somewhere, each with the number of its set of regions."""
        allowed = initial and any((initial.turn - turn) % 360 == 0 for turn in facility.turns)
        depths = () if facility.size else self._feasible.bay_depths
        options, clearance = [], Footprint.of(facility).clearance_width
        poses = poses_of(facility, self._aspect_step, depths, initial if allowed else None)
        if facility.fronts_passage and clearance:
            # Standing back can bring a port nearer to another passage.
            poses += [replace(pose, is_set_back=True) for pose in poses]
        for pose in poses:
            shape = TurnedRectangle(*map(float, (*pose.frame, clearance)))
            need = SiteRequirement(shape, facility.zone, facility.fronts_passage, pose.is_set_back)
            if len(self._feasible.regions(need)):
                options.append((pose, self._set_number(need)))
        return options

    def _set_number(self, need: SiteRequirement | None) -> int:
        if need not in self._set_numbers:
            self._set_numbers[need] = len(self._regions)
            self._regions.append(self._feasible.regions(need) if need else self._feasible.anywhere)
        return self._set_numbers[need]

    def _data(self, table: Records[FacilityRow]) -> ProblemData:
        project = self.project
        movable = rank_movable(table, np.flatnonzero(table["rank"] == 0))
        trips = self._trips(table)
        terms, self.flow_weights = self._terms(trips, table), trips.flow_weights()
        poses, offsets = self._pose_tables(trips, table)
        separations = _separation_blocks(project, table)
        table["band"] = table["clearance"] * (poses["cos"] + poses["sin"]).max()
        region_sets = self._regions or [self._feasible.anywhere]
        hints, cell = hints_for(region_sets, self.box, len(table))
        x0, y0, x1, y1 = self.box
        span = max(x1 - x0, y1 - y0) if project.site.floor else project.closeness_reach
        constants = ProblemConstants(
            x0,
            y0,
            cell,
            strips_by_x=STRIPS / (x1 - x0),
            strips_by_y=STRIPS / (y1 - y0),
            slack=SLACK * span,
            quadratic_penalty=2 / float(table["side"].mean()),
            closeness_reach=project.closeness_reach,
            has_tilts=bool(poses["sin"].any()),
            has_centre_distances=bool(separations[:, MIN_CENTRES].any()),
            counts_moves=self.relocation.stay_near_initial,
        )
        distances = distance_tables(project.site, project.metric, self.box, self.evaluate.routers)
        return ProblemData(
            constants,
            table,
            poses,
            offsets,
            terms,
            np.concatenate(region_sets),
            hints,
            separations,
            _separated_sets(separations),
            movable,
            spanning_tree_branches(table, terms),
            distances,
        )

    def _trips(self, table: Records[FacilityRow]) -> CostTerms:
        trips, project = CostTerms(self.project), self.project
        if self.relocation.repair:
            weight = sum(flow.weight for flow in project.flows) + len(project.ratings)
            trips.add_flows(REPAIR_FLOW_SHARE * len(table) / (weight or 1.0))
            for number, (facility, row) in enumerate(zip(project.facilities, table, strict=True)):
                if was := project.layout.placements.get(facility.id):
                    trips.tie_to_initial(number, 1.0)
                    row["initial_x"], row["initial_y"] = was.centre
                    row["charge"] = 0.02 * row["side"]
                    row["reshaping_cost"] = refit_distance(project, facility.id)
        else:
            trips.add_flows(1.0)
        trips.attract_unconnected((table["initial_pose"] >= 0).tolist())
        return trips

    def _terms(self, trips: CostTerms, table: Records[FacilityRow]) -> Records:
        *first_port, moving_ports = accumulate(map(len, trips.offsets), initial=0)
        # The initial centres, as fixed ports, come after all others.
        self.initial_ports = {row: moving_ports + k for k, row in enumerate(trips.tied_to_initial)}
        self.port_count = moving_ports + len(self.initial_ports)
        self.trip_count = len(trips.weights)
        terms = trips.terms(first_port, self.initial_ports)
        table["first_port"], table["port_count"] = (first_port, [len(own) for own in trips.offsets])
        table["term_count"] = [len(own) for own in terms]
        table["first_term"] = np.cumsum(table["term_count"]) - table["term_count"]
        table["flow_weight"] = [own["weight"].sum() or 1.0 for own in terms]
        # A facility with next to no flows would never settle at the others' temperature.
        weights = table["flow_weight"]
        table["temperature_scale"] = np.minimum(1.0, 8 * weights / weights.mean())
        return records(TermRow, np.concatenate(terms))

    def _related_poses(self, number: int, row: FacilityRow) -> list[int]:
        """The poses most like this one turned by 90 degrees, flush with a passage, and set back."""
        pose = self.poses[number]
        turned = self._nearest_pose(row, replace(pose, turn=pose.turn + 90))
        if not row["clearance"]:
            return [turned, number, number]
        stances = (replace(pose, is_set_back=is_set_back) for is_set_back in (False, True))
        return [turned, *(self._nearest_pose(row, stance) for stance in stances)]

    def _pose_tables(self, trips: CostTerms, table: Records[FacilityRow]) -> tuple[Records, Floats]:
        sizes = [len(region_set) for region_set in self._regions]
        ranges = list(zip(accumulate(sizes, initial=0), sizes, strict=False))
        owners = np.searchsorted(table["first_pose"], np.arange(len(self.poses)), "right") - 1
        rows, offsets = list[tuple[float, ...]](), list[Point]()
        for pose, region_set, row in zip(self.poses, self._pose_sets, owners, strict=True):
            regions = ranges[region_set] if region_set >= 0 else (0, 0)
            related = self._related_poses(len(rows), table[row])
            rows.append((*pose.extent, *pose.frame, region_set, *regions, len(offsets), *related))
            offsets += [pose.turned(offset) for offset in trips.offsets[row]]
        return records(PoseRow, rows), np.array(offsets, float).reshape(-1, 2)


def rank_movable(table: Records[FacilityRow], movable: NDArray[np.intp]) -> NDArray[np.int64]:
    """Let only these facilities move. Returns them by area, and notes their ranks."""
    movable = movable[np.argsort(table["side"][movable], kind="stable")]
    sides = table["side"][movable]
    table["rank"] = -1
    table["rank"][movable] = np.arange(len(movable))
    table["first_same_area"][movable] = first = np.searchsorted(sides, sides, "left")
    table["same_area_count"][movable] = np.searchsorted(sides, sides, "right") - first
    return movable.astype(np.int64)


def _separation_blocks(project: Project, facilities: Records[FacilityRow]) -> np.ndarray:
    """The distinct blocks of separations; block 0 has none. Notes each facility's block."""
    number = {facility.id: row for row, facility in enumerate(project.facilities)}
    free = np.array([[NO_GAP], [NO_GAP], [0.0]]).repeat(len(facilities), axis=1)
    own: dict[int, np.ndarray] = {}
    for rule in project.separations:
        pair = [number[name] for name in rule.between]
        wanted = (*(rule.gaps or (NO_GAP, NO_GAP)), rule.min_centres or 0.0)
        for facility, other in (pair, pair[::-1]):
            block = own[facility] = own[facility] if facility in own else free.copy()
            block[:, other] = np.maximum(block[:, other], wanted)
    blocks = {free.tobytes(): (0, free)}
    for facility, block in own.items():
        index, _ = blocks.setdefault(block.tobytes(), (len(blocks), block))
        facilities["separation_block"][facility] = index
        facilities["separation"][facility] = block.max()
    return np.stack([block for _, block in blocks.values()])


def _separated_sets(rules: np.ndarray) -> np.ndarray:
    """For each block, a bit for each facility that it has a separation from."""
    members = np.pad((rules > 0).any(axis=1), ((0, 0), (0, -rules.shape[2] % 64)))
    return np.packbits(members, axis=1, bitorder="little").view("<u8")


def _initial_placements(project: Project, evaluate: Evaluator) -> dict[str, Placement]:
    """The current placements that may stay: the locked, and those that suit the site."""
    current = project.layout.placements
    faults = evaluate(project, routes=False).violations if current else ()
    misplaced = {fault.facilities[0] for fault in faults if len(fault.facilities) == 1}
    return {name: at for name, at in current.items() if at.locked or name not in misplaced}
