"""Making room for one thread's state."""

import math
from typing import Any

import numpy as np
import shapely

from solvers.compiled.random import generator
from solvers.compiled.records import RecordGrid, records, zero_grid, zeros
from solvers.engine.aisles import data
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

FOCUS_LIST_LENGTH = 12
MAX_SEARCH_NODES = 400
CHANGED_BY_AISLES = (
    *("places", "accesses", "trip_costs", "penalties", "neighbours", "item_index", "entered"),
    *("aisles", "junctions", "rows", "tables", "lift_tables", "annealing"),
)


def blank_state(problem: AisleProblem, seed: int) -> AisleChainState:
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
    state = AisleChainState(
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
        positions=zeros(ItemPosition, count),
        memory=np.zeros((2, 0), np.int64),
        best=zeros(ItemPosition, count),
        best_aisles=aisles.copy(),
        annealing=annealing,
        rng=generator(seed),
    )
    return _in_one_memory(state)


def _in_one_memory(state: AisleChainState) -> AisleChainState:
    arrays = {name: getattr(state, name) for name in CHANGED_BY_AISLES}
    ends = np.cumsum([0, *(math.ceil(array.nbytes / 8) for array in arrays.values())])
    memory = np.zeros((2, ends[-1]), np.int64)
    views: dict[str, Any] = {}
    for (name, array), start in zip(arrays.items(), ends, strict=False):
        views[name] = np.ndarray(array.shape, array.dtype, memory, 8 * start)
        views[name][...] = array
    return state._replace(memory=memory, **views)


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
