"""One thread's layout in the making, as Python sees it."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.random import generator
from solvers.engine.placement import tables
from solvers.engine.placement.anneal import anneal
from solvers.engine.placement.problem import Problem, rank_movable
from solvers.engine.placement.tables import Records, State
from solvers.model import Layout
from solvers.routing.tables.lookup import POSITION

SUSPECTS = 12


class Chain:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.plant = problem, problem.plant
        self.random = np.random.default_rng(seed % 2**64)
        self.state = _blank_state(problem, seed)
        self.dial = self.state.dial[0]
        self.prices = self.state.prices
        units = self.plant.units[self.plant.movable]
        # The force and the length that temperatures and prices are measured in.
        self.pull, self.side = float(units["pull"].mean()), float(units["side"].mean())
        facilities = [problem.project.facilities[unit] for unit in self.plant.movable]
        self.kerb_share = sum(each.fronts_passage for each in facilities) / len(facilities)

    @property
    def has_best(self) -> bool:
        return bool(np.isfinite(self.dial["best_cost"]))

    def run(self, moves: int) -> None:
        anneal(self.plant, self.state, moves)

    def start_from(self, places: Records) -> None:
        """Go on from these places, and forget the best so far."""
        self.state.places[:] = places
        self.dial["best_cost"], self.dial["is_stale"] = np.inf, 1
        self.run(0)

    def confine_to(self, movable: NDArray[np.intp] | None) -> None:
        """Let only these units move; with None, all that may."""
        self.plant = self.problem.plant
        if movable is not None:
            units = self.plant.units.copy()
            self.plant = self.plant._replace(units=units, movable=rank_movable(units, movable))
        self.state.suspects[:] = np.resize(self.plant.movable, SUSPECTS)

    def scattered(self) -> Records:
        """The locked units at home, the others anywhere."""
        units, box = self.plant.units, self.problem.box
        places, free = np.zeros(len(units), tables.PLACE), self.plant.movable
        places["x"], places["y"] = units["home_x"], units["home_y"]
        places["pose"] = units["home_pose"]
        # Groups that condense far apart would be slow to meet, so all start in one crowd.
        crowd = float(np.linalg.norm(units["side"])) / 2
        for axis, low, high in (("x", box[0], box[2]), ("y", box[1], box[3])):
            spread = min(crowd, (high - low) / 2) * self.random.uniform(-1, 1, len(free))
            places[axis][free] = (low + high) / 2 + spread
        choice = self.random.integers(units["pose_count"][free])
        places["pose"][free] = units["first_pose"][free] + choice
        return places

    def places_of(self, layout: Layout) -> Records:
        """What the layout has not placed is scattered."""
        places = self.scattered()
        for unit in self.plant.movable.tolist():
            if placement := layout.placements.get(self.problem.project.facilities[unit].id):
                places["x"][unit], places["y"][unit] = placement.centre
                places["pose"][unit] = self.problem.pose_like(unit, placement)
        return places


def _blank_state(problem: Problem, seed: int) -> State:
    plant, count = problem.plant, len(problem.plant.units)
    spots = np.zeros((2, problem.spot_count), POSITION)
    for unit, spot in problem.home_spots.items():
        spots["x"][:, spot] = plant.units["home_x"][unit]
        spots["y"][:, spot] = plant.units["home_y"][unit]
    dial = np.zeros(1, tables.DIAL)
    max_moves = problem.aims.max_moves
    dial["max_away"] = count if max_moves is None else min(max_moves, count)
    return State(
        places=np.zeros(count, tables.PLACE),
        best=np.zeros(count, tables.PLACE),
        prices=np.zeros(count),
        strips=np.zeros((4, tables.STRIPS, plant.separated.shape[1]), np.uint64),
        enlisted=np.full((count, 4), tables.STRIPS, np.int64),
        found=np.zeros(count + 1, np.int64),
        spots=spots.ravel(),
        trip_costs=np.zeros((2, problem.trip_count)),
        neighbours=np.zeros((count, tables.NEIGHBOURS), np.int64),
        neighbour_gaps=np.zeros(tables.NEIGHBOURS),
        suspects=np.resize(plant.movable, SUSPECTS),
        wishes=np.zeros(tables.MAX_MOVERS, tables.WISH),
        before=np.zeros(tables.MAX_MOVERS, tables.PLACE),
        dial=dial,
        rng=generator(seed),
    )
