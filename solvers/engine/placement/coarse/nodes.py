"""Distance as one look-up: each point of a grid links to a node, and a table joins the nodes."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel
from solvers.compiled.records import Records, zeros
from solvers.engine.placement.coarse.data import GridCell
from solvers.engine.placement.coarse.parameters import COARSE
from solvers.geometry.boxes import Box
from solvers.routing.tables.lookup import (
    NOWHERE,
    PASSAGES,
    DistanceTables,
    Position,
    distance,
    locate,
)

LONGEST = 2**16 - 1


class NodeTable(NamedTuple):
    grid: Records[GridCell]
    shape: tuple[int, int]
    pitch: float
    # From each node to each, in steps of `unit`.
    distances: NDArray[np.uint16]
    unit: float
    # How many facilities there is room for at each node.
    room: float


def node_table(tables: DistanceTables, box: Box, side: float) -> NodeTable:
    """`side` is that of a mean facility."""
    width, height = box[2] - box[0], box[3] - box[1]
    pitch = max(COARSE.grid_pitch * side, math.sqrt(width * height / COARSE.max_cells))
    shape = math.ceil(height / pitch), math.ceil(width / pitch)
    rows, columns = np.indices(shape).reshape(2, -1)
    points = zeros(Position, len(rows), "i4")
    points["x"], points["y"] = box[0] + (columns + 0.5) * pitch, box[1] + (rows + 0.5) * pitch
    _locate_all(tables, points)
    grid = np.zeros(len(points), GridCell.dtype("i2", "f4"))
    if tables.metric == PASSAGES:
        nodes, room = _along_passages(tables, points, grid, side, width + height)
    else:
        step = max(1, round(math.sqrt(len(points) / COARSE.max_nodes) + 0.5))
        nodes, room = _on_the_floor(points, grid, shape, step), (step * pitch / side) ** 2
    unit = 4 * (width + height) / LONGEST
    distances = np.empty((len(nodes), len(nodes)), np.uint16)
    _fill_distances(tables, nodes, unit, distances)
    if tables.metric == PASSAGES:
        # Of two ports at one node of a one-way edge, either may be the one ahead.
        edges = tables.features[nodes["label"]]
        inner = np.flatnonzero(~edges["two_way"] & (nodes["along"] > 0))
        inner = inner[nodes["along"][inner] < edges["length"][inner] - tables.tolerance]
        distances[inner, inner] = distances[inner, inner - 1]
    return NodeTable(grid, shape, pitch, distances, unit, room)  # type: ignore[arg-type]


def _along_passages(
    tables: DistanceTables, points: Records[Position], grid: np.ndarray, side: float, far: float
) -> tuple[Records[Position], float]:
    """Nodes at even steps along each edge of the network, and at its ends."""
    is_cut_off = points["label"] < 0
    edges, labels = np.unique(points["label"].clip(0), return_inverse=True)
    lengths = tables.features["length"][edges]
    step = max(COARSE.node_pitch * side, lengths.sum() / COARSE.max_nodes)
    steps = np.ceil(lengths / step).astype(int).clip(1)
    first = np.cumsum(steps + 1) - steps - 1
    nodes = zeros(Position, int((steps + 1).sum()), "i4")
    nodes["label"], nodes["tie"] = edges.repeat(steps + 1), NOWHERE
    counted = np.arange(len(nodes)) - first.repeat(steps + 1)
    nodes["along"] = counted * (lengths / steps).repeat(steps + 1)
    along = np.where(is_cut_off, 0.0, points["along"])
    nearest = np.rint(along * (steps / lengths.clip(1e-300))[labels])
    # Just inside a one-way edge, a trip cannot start or end as it could at the junction.
    inset = (~tables.features["two_way"][edges] & (steps > 1))[labels]
    grid["node"] = first[labels] + nearest.clip(inset, steps[labels] - inset)
    grid["link"] = np.where(is_cut_off, 4 * far, points["link"])
    edge = tables.features[edges][labels]
    x = edge["x"] + along * edge["dx"] - points["x"]
    y = edge["y"] + along * edge["dy"] - points["y"]
    grid["facing"] = np.rint(np.arctan2(y, x) / (math.pi / 2)) % 4
    return nodes, 2 * step / side


def _on_the_floor(
    points: Records[Position], grid: np.ndarray, shape: tuple[int, int], step: int
) -> Records[Position]:
    """A node for each square of `step` by `step` points: a reachable one near its middle."""
    rows, columns = np.indices(shape).reshape(2, -1)
    grid["node"] = rows // step * math.ceil(shape[1] / step) + columns // step
    off_centre = abs(rows % step - (step - 1) / 2) + abs(columns % step - (step - 1) / 2)
    ranked = np.argsort(off_centre + 2 * step * (points["label"] < 0), kind="stable")
    return points[ranked[np.unique(grid["node"][ranked], return_index=True)[1]]]


@kernel
def _locate_all(tables: DistanceTables, points: Records[Position]) -> None:
    for index in range(len(points)):
        locate(tables, points[index].x, points[index].y, points[index])


@kernel
def _fill_distances(
    tables: DistanceTables, nodes: Records[Position], unit: float, table: NDArray[np.uint16]
) -> None:
    for start in range(len(nodes)):
        for end in range(len(nodes)):
            length = distance(tables, nodes[start], nodes[end])
            table[start, end] = min(length / unit + 0.5, LONGEST)
