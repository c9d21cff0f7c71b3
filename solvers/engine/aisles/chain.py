"""One thread's Markov chain as Python sees it, and the rounds of cooling that it runs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from solvers.compiled.random import generator
from solvers.compiled.records import RecordGrid, Records, records, zero_grid, zeros
from solvers.engine.aisles import data
from solvers.engine.aisles.anneal import anneal
from solvers.engine.aisles.data import (
    Access,
    Aisle,
    AisleAnnealingState,
    AisleChainState,
    AisleRow,
    Blocker,
    ItemPlace,
    ItemPosition,
    Junction,
    RoamingPath,
    SearchNode,
)
from solvers.engine.aisles.given import centre_line_ends
from solvers.engine.aisles.parameters import PENALTY
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.spatial_index import empty_index
from solvers.geometry.polygons import segments
from solvers.model import Point

FOCUS_LIST_LENGTH = 12
MAX_SEARCH_NODES = 400


class Run(NamedTuple):
    """A drawn aisle along x (axis 0) or y, at `offset` on the other axis."""

    axis: int
    offset: float
    low: float
    high: float

    def point(self, along: float) -> Point:
        return (self.offset, along) if self.axis else (along, self.offset)


@dataclass(frozen=True, eq=False)
class AisleSolution:
    positions: Records[ItemPosition]
    runs: tuple[Run, ...]
    # With the penalties, if it is not valid.
    cost: float
    is_valid: bool
    is_exact: bool = False

    @property
    def rank(self) -> tuple[bool, float]:
        return not self.is_valid, self.cost


class AisleChain:
    def __init__(self, problem: AisleProblem, seed: int) -> None:
        self.problem, self.data = problem, problem.data
        self.random = np.random.default_rng(seed % 2**64)
        self.state = _blank_state(problem, seed)
        self.annealing, self._given = self.state.annealing[0], len(problem.given)
        self._count = len(self.data.items)
        self.confine_to(None)

    def run(self, moves: int) -> None:
        anneal(self.data, self.state, moves)

    def start_from(
        self, positions: Records[ItemPosition], runs: Sequence[Run], is_exact: bool = False
    ) -> bool:
        """Go on from there, and forget the best so far. Returns whether the aisles are allowed.

        Each item that is flush with an aisle or a wall joins that row.
        """
        self._set_runs(runs)
        self.state.positions[: self._count] = positions
        self.state.positions["row"] = -1
        self.annealing["is_exact"] = is_exact
        self._recompute()  # lays the rows
        self.state.positions["row"][: self._count] = self.rows_at(positions)
        self._recompute()
        self.annealing["max_networks"] = self.annealing["networks"]
        return bool(self.annealing["is_proper"])

    def load(self, solution: AisleSolution) -> None:
        self.start_from(solution.positions, solution.runs, solution.is_exact)

    def forget_best(self) -> None:
        self._recompute()

    @property
    def has_best(self) -> bool:
        return bool(np.isfinite(self.annealing["best_cost"]))

    def current(self) -> AisleSolution:
        cost, is_valid = float(self.annealing["cost"]), bool(self.annealing["is_valid"])
        cost += 0.0 if is_valid else float(self.state.penalties[: self._count].sum())
        return self._solution(self.state.positions, self.state.aisles, cost, is_valid)

    def result(self) -> AisleSolution:
        """The best valid solution since the start, or else the current one."""
        if not self.has_best:
            return self.current()
        return self._solution(
            self.state.best, self.state.best_aisles, float(self.annealing["best_cost"]), True
        )

    def confine_to(self, patch: np.ndarray | None) -> None:
        """Let only these items move by themselves; with None, all that may."""
        self.data = self.problem.data
        if patch is not None:
            items = self.data.items.copy()
            items["is_held"], items["rank"] = items["rank"] >= 0, -1
            patch = patch[np.argsort(items["side"][patch], kind="stable")].astype(np.int64)
            items["rank"][patch] = np.arange(len(patch))
            self.data = self.data._replace(items=items, movable=patch, reviewed=patch)
        self.state.focus_list[:] = np.resize(self.data.movable, FOCUS_LIST_LENGTH)

    def rows_at(self, positions: Records[ItemPosition]) -> np.ndarray:
        """For each item the row that it is flush with, or -1. Of two, that of its best pose."""
        rows, items, count = self.state.rows, self.data.items, len(self.problem.specs)
        found = np.full(len(positions), -1)
        if len(active := np.flatnonzero(rows["kind"])):
            rows, at = rows[active], positions[:count]
            first = self.data.poses["first_contact"][at["pose"]]
            contacts = self.data.contacts[first[:, None] + rows["direction"]]
            place = (at["x"] + 1j * at["y"])[:, None] / (rows["ny"] - 1j * rows["nx"])
            is_flush = abs(place.imag - rows["edge"] - contacts["flush"]) < 10 * self.problem.slack
            is_flush &= (place.real + contacts["body_high"] > rows["low"]) & (
                place.real + contacts["body_low"] < rows["high"]
            )
            is_flush &= (items["rows_wanted"][:count, None] & rows["kind"]) > 0
            rank = np.where(
                is_flush, contacts["rank"] - 0.5 * (active == at["row"][:, None]), np.inf
            )
            found[:count] = np.where(is_flush.any(axis=1), active[rank.argmin(axis=1)], -1)
        return found

    def initial_positions(self) -> Records[ItemPosition]:
        """What has no initial placement stands at random, near the middle."""
        items, (x0, y0, x1, y1) = self.data.items, self.problem.box
        positions, is_new = zeros(ItemPosition, len(items)), np.zeros(len(items), bool)
        is_new[: len(self.problem.specs)] = [not spec.initial for spec in self.problem.specs]
        positions["x"] = np.where(
            is_new, x0 + (x1 - x0) * self.random.uniform(0.3, 0.7, len(items)), items["initial_x"]
        )
        positions["y"] = np.where(
            is_new, y0 + (y1 - y0) * self.random.uniform(0.3, 0.7, len(items)), items["initial_y"]
        )
        positions["pose"], positions["row"] = (
            np.where(items["initial_pose"] < 0, items["first_pose"], items["initial_pose"]),
            -1,
        )
        return positions

    def scatter(self, runs: Sequence[Run], is_exact: bool = False) -> bool:
        """Start with every item that may move at a random place in a row that suits it."""
        positions, items = self.initial_positions(), self.data.items
        if not self.start_from(positions, runs):
            return False
        rows, (x0, y0, x1, y1) = self.state.rows, self.problem.box
        for wanted in np.unique(items["rows_wanted"][self.data.movable]):
            own = self.data.movable[items["rows_wanted"][self.data.movable] == wanted]
            lengths = (rows["high"] - rows["low"]) * (rows["kind"] & wanted > 0)
            if not lengths.sum():
                positions["x"][own], positions["y"][own] = self.random.uniform(
                    (x0, y0), (x1, y1), (len(own), 2)
                ).T
                continue
            row = rows[
                numbers := self.random.choice(len(rows), len(own), p=lengths / lengths.sum())
            ]
            pose = self.data.ranked_poses[row["direction"], items["first_pose"][own]]
            flush = self.data.contacts["flush"][
                self.data.poses["first_contact"][pose] + row["direction"]
            ]
            back = row["edge"] + np.where(np.isfinite(flush), flush, items["side"][own])
            place = (self.random.uniform(row["low"], row["high"]) + 1j * back) * (
                row["ny"] - 1j * row["nx"]
            )
            positions["x"][own], positions["y"][own] = place.real, place.imag
            positions["pose"][own], positions["row"][own] = pose, numbers
        return self.start_from(positions, runs, is_exact)

    def _recompute(self) -> None:
        self.annealing["best_cost"], self.annealing["is_stale"] = np.inf, 1
        self.run(0)

    def _set_runs(self, runs: Sequence[Run]) -> None:
        self.annealing["aisles"] = self._given + len(runs)
        drawn = self.state.aisles[self._given : self._given + len(runs)]
        axis, offset, drawn["low"], drawn["high"] = np.array(runs, float).reshape(-1, 4).T
        drawn["x"], drawn["y"], drawn["dx"], drawn["dy"] = (
            axis * offset,
            (1 - axis) * offset,
            1 - axis,
            axis,
        )
        drawn["left_direction"], drawn["right_direction"] = axis, axis + 2

    def _solution(
        self, positions: Records[ItemPosition], aisles: Records[Aisle], cost: float, is_valid: bool
    ) -> AisleSolution:
        drawn = aisles[self._given : self.annealing["aisles"]][
            ["dy", "x", "y", "low", "high"]
        ].tolist()
        runs = tuple(Run(int(dy), x + y, low, high) for dy, x, y, low, high in drawn)
        return AisleSolution(
            positions[: self._count].copy(), runs, cost, is_valid, bool(self.annealing["is_exact"])
        )


def _blank_state(problem: AisleProblem, seed: int) -> AisleChainState:
    table, given = problem.data, len(problem.given)
    count, accesses, trips = len(table.items), len(table.owners), len(problem.trips.weights)
    aisles = zeros(Aisle, given + problem.max_drawn)
    aisles["half_width"], aisles["kind"], aisles["tables"] = (
        problem.drawn_width / 2,
        problem.drawn_kind,
        -1,
    )
    aisles[:given] = problem.given
    places = zeros(ItemPlace, 2 * count)
    places["first_access"] = np.append(
        table.items["first_access"], accesses + table.items["first_access"]
    )
    nodes = _junction_bound(problem)
    annealing = zeros(AisleAnnealingState, 1)
    limit, members = problem.relocation.max_moves, int(table.items["members"].sum())
    annealing["max_relocated"] = members if limit is None else min(limit, members)
    annealing["escape_caution"] = PENALTY.escape_caution
    index, entered = empty_index(count + len(aisles))
    return AisleChainState(
        places=places,
        slots=np.arange(count),
        accesses=zeros(Access, 2 * accesses),
        trip_costs=np.zeros((2, trips)),
        penalty_weights=np.full(count, problem.flow_weight),
        penalties=np.zeros(2 * count),
        movers=np.zeros(data.MAX_MOVERS, np.int64),
        focus_list=np.zeros(FOCUS_LIST_LENGTH, np.int64),
        neighbours=np.full((count, 2), -1),
        aisles=aisles,
        junctions=zero_grid(Junction, len(aisles), len(aisles)),
        rows=records(AisleRow, np.concatenate([zeros(AisleRow, 2 * len(aisles)), problem.walls])),
        tables=np.zeros((len(problem.networked), nodes, nodes), np.float32),
        lift_tables=np.zeros((len(table.travellers), *table.rides.shape)),
        networks=np.zeros(len(aisles), np.int64),
        item_index=index,
        entered=entered,
        found=np.zeros(len(entered), np.int64),
        found_hazards=np.zeros(64 * table.hazard_index.shape[2], np.int64),
        blockers=_static_blockers(problem),
        paths=zeros(RoamingPath, 2 * len(table.roaming)),
        bends=np.zeros((2 * len(table.roaming), data.MAX_BENDS, 2)),
        rerouted=np.zeros(len(table.roaming), np.int64),
        search_nodes=zeros(SearchNode, MAX_SEARCH_NODES),
        positions=zeros(ItemPosition, 2 * count),
        saved_aisles=aisles.copy(),
        best=zeros(ItemPosition, count),
        best_aisles=aisles.copy(),
        annealing=annealing,
        rng=generator(seed),
    )


def _junction_bound(problem: AisleProblem) -> int:
    """How many junctions the tables have room for."""
    lines = segments(*centre_line_ends(problem.given).swapaxes(0, 1))
    pairs = (
        shapely.STRtree(lines).query(lines, "dwithin", 10 * problem.slack).shape[1]
        if len(lines)
        else 0
    )
    return 8 * math.ceil((1 + (pairs - len(lines)) / 2 + 4 * problem.max_drawn) / 8)


def _static_blockers(problem: AisleProblem) -> RecordGrid[Blocker]:
    items, parts = problem.data.items, problem.data.parts
    count = int(items["first_blocker"][-1] + items["blocker_count"][-1])
    blockers = zero_grid(Blocker, len(problem.static_blockers), count)
    blockers["x0"], blockers["x1"], blockers["item"] = math.inf, -math.inf, -1
    for own, numbers in zip(blockers, problem.static_blockers, strict=True):
        own["part"][: len(numbers)] = numbers
        for side in ("x0", "y0", "x1", "y1"):
            own[side][: len(numbers)] = parts[side][numbers]
    return blockers
