"""Turning a corridor's project into the row annealer's arrays, and rows back into a layout."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.lanes import LANES, Singles, aligned, padded
from solvers.compiled.records import Records, records_of
from solvers.engine.placement.cost_terms import CostTerms, TermEnd
from solvers.engine.placement.poses import PoseOption, poses_of
from solvers.engine.rows.corridor import Corridor, Stretch
from solvers.engine.rows.data import ALONG_AISLE, EUCLIDEAN, RECTILINEAR, RowPose, RowsData, Slot
from solvers.engine.rows.parameters import MOVES, RowMoveParameters
from solvers.geometry.arrays import Floats
from solvers.geometry.footprint import Footprint
from solvers.model import Layout, Placement

ASPECT_STEP = 1.15


@dataclass(frozen=True)
class Stance:
    """A pose in a row."""

    option: PoseOption
    length: float
    y: float
    # For each of the facility's ports, x from the centre, and y.
    ports: Floats
    stretches: list[Stretch]


class RowProblem:
    """`data` is None if some facility fits in neither row."""

    def __init__(self, corridor: Corridor) -> None:
        self.corridor, self.project = corridor, corridor.project
        project = self.project
        self._terms = CostTerms(project)
        self._terms.add_flows(1.0)
        self._terms.attract_unconnected([False] * len(project.facilities))
        # Each facility's ports. Here a port is all those that one end of a trip may choose from.
        self._ends: list[list[TermEnd]] = [[] for _ in project.facilities]
        for end in sorted({end for _, *ends in self._terms.weights for end in ends}):
            self._ends[end.facility].append(end)
        self._port_count, self._stride = max(map(len, self._ends)), padded(len(self._ends))
        self._depth = cache(corridor.depth)
        self.movable = [self._terms.number[facility.id] for facility in project.movable]
        self.flows = self._flow_matrix()
        self.stances: list[Stance] = []
        by_row = [[self._stances(number, row) for row in (0, 1)] for number in self.movable]
        self.data = self._data(by_row) if all(map(any, by_row)) else None

    @property
    def is_exact(self) -> bool:
        """Whether the rows hold the best layout there is, and cost it as the evaluator does."""
        project, site = self.project, self.project.site
        has_detours = project.metric in ("around_walls", "passages") and (
            site.walls or site.obstacles
        )
        return (
            self.corridor.is_strict
            and self.data is not None
            and self.data.metric == ALONG_AISLE
            and not has_detours
            and all(facility.size for facility in project.movable)
            and all(end.ports == 1 for ends in self._ends for end in ends)
        )

    def layout(self, slots: Records[Slot]) -> Layout:
        """Rounded where that is far below the tolerance, so that 12.5 is not 12.499999."""
        assert self.data is not None
        poses = self.data.poses[slots["pose"]]
        centres = self.corridor.frame.to_site(np.column_stack([slots["x"], poses["y"]]))
        centres = centres.round(-math.floor(math.log10(self.corridor.slack / 10))) + 0.0
        placements = {}
        for number, pose, (x, y) in zip(
            poses["facility"].tolist(), slots["pose"].tolist(), centres.tolist(), strict=True
        ):
            facility, option = self.project.facilities[number], self.stances[pose].option
            size = None if facility.size else option.size
            placements[facility.id] = Placement((x, y), size, option.turn)
        return self.project.layout.placing(placements)

    def _point(self, end: TermEnd) -> int:
        return self._ends[end.facility].index(end) * self._stride + end.facility

    def _flow_matrix(self) -> Floats:
        """Between points, below the diagonal."""
        flows = np.zeros((self._port_count * self._stride,) * 2)
        for (_, start, end), weight in self._terms.weights.items():
            low, high = sorted((self._point(start), self._point(end)))
            flows[high, low] += weight
        return flows

    def _ports(self, number: int, turn: float, y: float) -> Floats:
        """Of several that a trip may use, the middle of those nearest the aisle stands for all."""
        ports, corridor = np.zeros((self._port_count, 2)), self.corridor
        at_origin = Placement((0.0, 0.0), turn=turn - corridor.frame.turn)
        for port, end in zip(ports, self._ends[number], strict=False):
            offsets = self._terms.offsets[number][end.first : end.first + end.ports]
            choices = np.add([at_origin.to_site(offset) for offset in offsets], (0.0, y))
            links = abs(choices[:, 1])
            port[:] = choices[links <= links.min() + corridor.slack].mean(axis=0)
        return ports

    def _stances(self, number: int, row: int) -> list[Stance]:
        facility, corridor = self.project.facilities[number], self.corridor
        clearance, turns = Footprint.of(facility).clearance_width, corridor.frame.turns(facility)
        room, stances = self._depth(row, clearance), []
        for option in poses_of(facility, ASPECT_STEP, [room] if room > 0 else [], None):
            if option.turn not in turns:
                continue
            length, depth = option.size[::-1] if turns[option.turn] else option.size
            y = (corridor.front(clearance) + depth / 2) * (2 * row - 1)
            if depth <= room + corridor.slack and (
                stretches := corridor.stretches(facility, y, length, depth)
            ):
                ports = self._ports(number, option.turn, y)
                stances.append(Stance(option, length, y, ports, stretches))
        return _without_dominated(stances, corridor.slack)

    def _data(self, by_row: list[list[list[Stance]]]) -> RowsData:
        points = self._fixed_points()
        self.stances = [stance for rows in by_row for row in rows for stance in row]
        ports = np.array([stance.ports for stance in self.stances])
        metric = self._metric(ports[..., 1], points[1])
        loads = (self.flows.sum(axis=0) + self.flows.sum(axis=1)).reshape(-1, self._stride)
        self.flow_weight = float(loads[:, self.movable].sum(axis=0).mean())
        # What the links of the locked facilities' ports cost.
        self.fixed_cost = float(loads.ravel() @ abs(points[1])) * (metric == ALONG_AISLE)
        poses = records_of(RowPose, self._pose_rows(by_row))
        if metric == ALONG_AISLE:
            poses["cost"] = (abs(ports[..., 1]) * loads.T[poses["facility"]]).sum(axis=1)
        lengths = [min(stance.length for row in rows for stance in row) for rows in by_row]
        return RowsData(
            metric,
            self.corridor.slack,
            float(np.mean(lengths) + poses["clearance"].mean()),
            _cumulated(MOVES, poses),
            poses,
            _from_both_ends(self.stances),
            ports,
            self._stride,
            points,
            *_blocks(self.flows),
        )

    def _fixed_points(self) -> Singles:
        points = aligned(2, len(self.flows))
        for name, at in self.project.layout.placements.items():
            if at.locked:
                x, y = self.corridor.frame.from_site(np.array(at.centre))
                ports = np.add(self._ports(self._terms.number[name], at.turn, y), (x, 0.0))
                points[:, self._terms.number[name] :: self._stride] = ports.T
        return points

    def _metric(self, *across: NDArray[np.floating]) -> int:
        """If all ports lie on the centre line, every metric measures along it."""
        on_line = all(abs(y).max() <= self.corridor.slack for y in across)
        if self.project.metric == "passages" or on_line:
            return ALONG_AISLE
        is_upright = self.corridor.frame.turn % 90 == 0
        return RECTILINEAR if self.project.metric == "rectilinear" and is_upright else EUCLIDEAN

    def _pose_rows(self, by_row: list[list[list[Stance]]]) -> list[tuple[float, ...]]:
        table: list[tuple[float, ...]] = []
        stretch = 0
        for number, rows in zip(self.movable, by_row, strict=True):
            clearance = Footprint.of(self.project.facilities[number]).clearance_width
            firsts = len(table), len(table) + len(rows[0])
            for row, stances in enumerate(rows):
                for stance in stances:
                    last = stretch + len(stance.stretches) - 1
                    own = (stance.length / 2, clearance, 0.0, stance.y, number, stretch, last)
                    likes = [_likest(stance, rows[k], firsts[k], 1) for k in (0, 1)]
                    likes[row] = len(table)
                    mirrored = _likest(stance, stances, firsts[row], -1)
                    table.append((*own, firsts[row], len(stances), *likes, mirrored))
                    stretch = last + 1
        return table


def _without_dominated(stances: list[Stance], slack: float) -> list[Stance]:
    """Of stances that differ only in how far their ports are from the aisle, the nearest."""

    def is_as_good(one: Stance, other: Stance) -> bool:
        along = max(abs(one.length - other.length), abs(one.ports - other.ports)[:, 0].max())
        return along <= slack and (abs(one.ports) - abs(other.ports))[:, 1].max() <= slack

    kept: list[Stance] = []
    for stance in sorted(stances, key=lambda each: round(abs(each.ports[:, 1]).sum() / slack)):
        if not any(is_as_good(other, stance) for other in kept):
            kept.append(stance)
    return kept


def _likest(stance: Stance, others: list[Stance], first: int, facing: int) -> int:
    """The number of the one whose length and ports differ least; with facing -1, mirrored."""

    def unlikeness(index: int) -> float:
        ports = others[index].ports
        along = abs(ports[:, 0] - facing * stance.ports[:, 0]).sum()
        across = abs(abs(ports[:, 1]) - abs(stance.ports[:, 1])).sum()
        return float(4 * abs(others[index].length - stance.length) + along + across)

    return first + min(range(len(others)), key=unlikeness) if others else -1


def _from_both_ends(stances: list[Stance]) -> Floats:
    forwards = [stretch for stance in stances for stretch in stance.stretches]
    backwards = [(-b, -a) for stance in stances for a, b in reversed(stance.stretches)]
    return np.array([forwards, backwards], float)


def _blocks(flows: Floats) -> tuple[NDArray[np.int32], Singles]:
    """An even number of them."""
    grouped = flows.reshape(len(flows), -1, LANES)
    points, groups = np.nonzero(grouped.any(axis=2))
    count = len(points) + len(points) % 2
    blocks, weights = np.zeros((count, 2), np.int32), aligned(count, LANES)
    blocks[: len(points)] = np.column_stack([points, groups * LANES])
    weights[: len(points)] = grouped[points, groups]
    return blocks, weights


def _cumulated(mix: RowMoveParameters, poses: Records[RowPose]) -> RowMoveParameters:
    """The shares as bounds for a uniform draw, without the moves that would be in vain."""
    if not (np.minimum(poses["in_row_0"], poses["in_row_1"]) >= 0).any():
        mix = mix._replace(exchange=0.0, cross=0.0, deal=0.0)
    if poses["count_in_row"].max() == 1:
        mix = mix._replace(turn=0.0)
    shares = RowMoveParameters._fields.index("matched")
    bounds = list(accumulate(mix[:shares]))
    return RowMoveParameters._make([*(bound / bounds[-1] for bound in bounds), *mix[shares:]])
