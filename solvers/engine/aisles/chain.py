"""One thread's Markov chain as Python sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.compiled.records import Records, zeros
from solvers.engine.aisles.anneal import anneal
from solvers.engine.aisles.data import (
    Aisle,
    ItemPosition,
)
from solvers.engine.aisles.problem import AisleProblem
from solvers.engine.aisles.state import blank_state
from solvers.model import Point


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
    # With a high price for each fault.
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
        self.state = blank_state(problem, seed)
        self.annealing, self._given = self.state.annealing[0], len(problem.given)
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
        self.state.positions[:] = positions
        self.state.positions["row"] = -1
        self.annealing["is_exact"] = is_exact
        self._recompute()  # lays the rows
        self.state.positions["row"] = self.rows_at(positions)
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
        # Not the penalties: their weights only tell how long a fault has lasted.
        cost += self.annealing["faults"] * self.problem.flow_weight * self.data.constants.no_route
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
        self.state.focus_list[:] = np.resize(self.data.movable, len(self.state.focus_list))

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
            positions.copy(), runs, cost, is_valid, bool(self.annealing["is_exact"])
        )
