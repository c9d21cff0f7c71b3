"""Turning the placement annealer's arrays into the coarse model's."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled.lanes import Singles, aligned, padded
from solvers.engine.placement.coarse.data import (
    CoarseData,
    CoarseFacility,
    CoarsePose,
    CoarseTrip,
)
from solvers.engine.placement.coarse.nodes import NodeTable, node_table
from solvers.engine.placement.coarse.parameters import COARSE
from solvers.engine.placement.data import REPELS, ProblemData
from solvers.engine.placement.problem import PlacementProblem
from solvers.engine.placement.sweep import X, Y


class CoarseProblem:
    def __init__(self, problem: PlacementProblem) -> None:
        fine = problem.data
        self.corner = np.array(problem.box[:2])
        side = float(fine.facilities["side"][fine.movable].mean())
        nodes = node_table(fine.distances, problem.box, side)
        districts, between = _districts(nodes, COARSE.district_radius * side)
        # How many facilities each district has room for, and how near the districts are.
        self.room = nodes.room * np.bincount(districts)
        self.nearness = np.exp(-between / (COARSE.smoothing * side))
        facilities = np.zeros(len(fine.facilities), CoarseFacility.dtype("u4", "f4"))
        for field in ("clearance", "first_pose", "pose_count", "first_port", "port_count"):
            facilities[field] = fine.facilities[field]
        facilities["is_movable"] = fine.facilities["rank"] >= 0
        has_one_way = bool((nodes.distances != nodes.distances.T).any())
        tables = (nodes.distances, nodes.distances.T)[: 1 + has_one_way]
        trips = _trips(fine, facilities, nodes.distances.size * has_one_way)
        port_weights = np.bincount(trips["port"], trips["weight"], problem.port_count)
        trips["weight"] *= nodes.unit
        regions = fine.regions.copy()
        regions[:, [X, Y]] -= self.corner
        nearest = fine.hints[..., :2]
        self.data = CoarseData(
            side,
            facilities,  # type: ignore[arg-type]
            fine.movable,
            _poses(fine),  # type: ignore[arg-type]
            _turned(fine),
            fine.offsets.astype(np.float32),
            trips,  # type: ignore[arg-type]
            port_weights.astype(np.float32),
            _gaps(fine, facilities),
            regions.astype(np.float32),
            np.ascontiguousarray(np.where(nearest < 0, nearest[..., :1], nearest)),
            1 / fine.constants.cell,
            nodes.grid,
            nodes.shape[1],
            nodes.shape[0],
            1 / nodes.pitch,
            np.concatenate([table.ravel() for table in tables]),
            districts,
        )


def _trips(fine: ProblemData, facilities: np.ndarray, transposed: int) -> np.ndarray:
    """Of a choice of ports, the first stands for all. Notes each facility's range of trips."""
    terms, count = fine.terms, len(facilities)
    owners = np.arange(count).repeat(fine.facilities["term_count"])
    kept = (terms["other"] != owners) & (terms["kind"] != REPELS)
    terms, owners = terms[kept], owners[kept]
    leaves = terms["source"] == owners
    trips = np.zeros(len(terms), CoarseTrip.dtype("u4", "f4"))
    trips["weight"], trips["other"] = terms["weight"], terms["other"]
    trips["port"] = np.where(leaves, terms["first_out"], terms["first_in"])
    trips["other_port"] = np.where(leaves, terms["first_in"], terms["first_out"])
    trips["table"] = leaves * transposed
    facilities["trip_count"] = np.bincount(owners, minlength=count)
    facilities["first_trip"] = np.searchsorted(owners, np.arange(count))
    return trips


def _poses(fine: ProblemData) -> np.ndarray:
    poses = np.zeros(len(fine.poses), CoarsePose.dtype("i4", "f4"))
    for field in poses.dtype.names or ():
        poses[field] = fine.poses[field]
    return poses


def _turned(fine: ProblemData) -> NDArray[np.int32]:
    """All are flush with their passage, and may stand somewhere."""
    owners = np.searchsorted(fine.facilities["first_pose"], np.arange(len(fine.poses)), "right") - 1
    first_poses, turns = fine.facilities["first_pose"][owners], [fine.poses["flush"]]
    for _ in range(3):
        turns.append(fine.poses["flush"][fine.poses["turned"][turns[-1]]])
    turned = np.column_stack(turns)
    is_placeless = fine.poses["region_set"][turned] < 0
    return np.where(is_placeless, first_poses[:, None], turned).astype(np.int32)


def _gaps(fine: ProblemData, facilities: np.ndarray) -> Singles:
    """The widest of a separation's distances stands for all. Notes each facility's row."""
    clearances = fine.facilities["clearance"]
    kinds = np.column_stack([clearances, fine.facilities["separation_block"]])
    kinds, rows = np.unique(kinds, axis=0, return_inverse=True)
    facilities["gaps"] = rows.ravel()
    separations = fine.separations[kinds[:, 1].astype(int)].max(axis=1)
    gaps = aligned(len(kinds), padded(len(facilities)))
    gaps[:, : len(facilities)] = np.maximum(separations, np.maximum(kinds[:, :1], clearances))
    return gaps


def _districts(nodes: NodeTable, radius: float) -> tuple[NDArray[np.int32], np.ndarray]:
    """Each node's district, round the first node that is in none; and how far apart they are."""
    table, centres = nodes.distances, list[int]()
    is_left = np.ones(len(table), bool)
    while is_left.any():
        centres.append(centre := int(is_left.argmax()))
        is_left &= np.minimum(table[centre], table[:, centre]) * nodes.unit > radius
        is_left[centre] = False
    either_way = np.minimum(table[centres], table[:, centres].T)
    districts = either_way.argmin(axis=0)
    districts[centres] = np.arange(len(centres))
    return districts.astype(np.int32), either_way[:, centres] * nodes.unit
