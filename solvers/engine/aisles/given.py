"""The passages and walls that are given, as aisles and rows in the building's frame."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solvers.compiled.records import Records, records, zeros
from solvers.engine.aisles.data import (
    BY_OUTER_WALL,
    BY_PASSAGE,
    BY_WALL,
    FOLLOWS_AISLES,
    Aisle,
    AisleRow,
)
from solvers.engine.aisles.frame import BuildingFrame
from solvers.engine.aisles.parts import drivable
from solvers.engine.aisles.trips import TravellerKind
from solvers.geometry.arrays import Floats
from solvers.geometry.polygons import band, edges_of, grown
from solvers.geometry.site import SiteShapes
from solvers.model import Passage, Point
from solvers.progress import checkpoint


class Directions:
    """The normals of all rows, numbered. The first four are +y, -x, -y and +x."""

    def __init__(self) -> None:
        self.normals: list[complex] = [1j, -1, -1j, 1]

    def number(self, normal: complex) -> int:
        known = (n for n, other in enumerate(self.normals) if abs(other - normal) < 1e-7)
        if (number := next(known, len(self.normals))) == len(self.normals):
            self.normals.append(normal)
        return number


def given_aisles(
    passages: Sequence[Passage],
    frame: BuildingFrame,
    travellers: Sequence[TravellerKind],
    floor: BaseGeometry,
    solids: Sequence[BaseGeometry],
    directions: Directions,
    slack: float,
) -> Records[Aisle]:
    """Each segment, cut wherever the set of travellers that fit on it changes.

    `travellers` has one for each table of distances.
    """
    rooms = [
        drivable(floor, solids, t.width / 2 - slack) if t.width and passages else None
        for t in travellers
    ]
    clutter, rows = shapely.STRtree([*solids, floor.boundary]), list[dict[str, float]]()
    widest = max((traveller.width for traveller in travellers), default=0.0)
    for passage in passages:
        checkpoint()
        usable = [
            table
            for table, each in enumerate(travellers)
            if passage.width >= each.width - slack
            and (each.mode != FOLLOWS_AISLES or passage.id in each.passages)
        ]
        for start, end in (pair for pair in pairwise(passage.points) if pair[0] != pair[1]):
            origin, way = (
                complex(*frame.point(start)),
                complex(*frame.point(end)) - complex(*frame.point(start)),
            )
            normal = directions.normals[left := directions.number(1j * way / abs(way))]
            line = shapely.LineString([start, end])
            pieces = list(_pieces(line, {table: rooms[table] for table in usable}, widest))
            for index, (low, high, tables) in enumerate(pieces):
                ends = [line.interpolate(along).coords[0] for along in (low, high)]
                body = grown(band(ends, passage.width), -slack)  # type: ignore[arg-type]
                rows.append(
                    {
                        "x": origin.real,
                        "y": origin.imag,
                        "dx": normal.imag,
                        "dy": -normal.real + 0.0,
                        "low": low,
                        "high": high,
                        "edge_low": low if index else 0.0,
                        "edge_high": high if index + 1 < len(pieces) else line.length,
                        "half_width": passage.width / 2,
                        "kind": BY_PASSAGE,
                        "tables": tables,
                        "one_way": passage.one_way,
                        "is_cluttered": len(clutter.query(body, "intersects")) > 0,
                        "left_direction": left,
                        "right_direction": directions.number(-normal),
                    }
                )
    aisles = zeros(Aisle, len(rows))
    for field in rows[0] if rows else ():
        aisles[field] = [row[field] for row in rows]
    return aisles


def centre_line_ends(aisles: Records[Aisle]) -> Floats:
    """For each aisle its two ends."""
    origin, way = aisles["x"] + 1j * aisles["y"], aisles["dx"] + 1j * aisles["dy"]
    ends = np.column_stack([origin + aisles[end] * way for end in ("low", "high")])
    return ends.view(float).reshape(-1, 2, 2)


def _pieces(
    line: shapely.LineString, rooms: dict[int, BaseGeometry | None], widest: float
) -> Iterator[tuple[float, float, int]]:
    """From, to and the tables as bits. Short end pieces that few vehicles fit are left out."""
    spans: dict[int, list[Point]] = {}
    for table, room in rooms.items():
        parts = [line] if room is None else shapely.get_parts(line.intersection(room)).tolist()
        ends = [
            shapely.line_locate_point(line, shapely.points(part.coords))
            for part in parts
            if part.length
        ]
        spans[table] = [(float(along.min()), float(along.max())) for along in ends]
    cuts = sorted(
        {0.0, line.length, *(end for own in spans.values() for span in own for end in span)}
    )
    pieces = [
        (
            low,
            high,
            sum(1 << t for t, own in spans.items() if any(a <= low and high <= b for a, b in own)),
        )
        for low, high in pairwise(cuts)
    ]
    most = max(tables.bit_count() for *_, tables in pieces)
    full = [(low, high) for low, high, tables in pieces if tables.bit_count() == most]
    first, last = full[0][0], full[-1][1]
    for low, high, tables in pieces:
        if not ((high <= first < widest) or (low >= last > line.length - widest)):
            yield low, high, tables


def wall_rows(
    shapes: SiteShapes, frame: BuildingFrame, shortest: float, directions: Directions, slack: float
) -> Records[AisleRow]:
    """The faces of the outline and the walls that are at least that long."""
    if shapes.floor is None and not shapes.walls:
        return zeros(AisleRow, 0)
    walls = shapely.union_all(shapes.walls)
    floor = grown(walls.envelope, walls.length) if shapes.floor is None else shapes.floor
    outer, rows = shapes.outer_walls.buffer(4 * slack), []
    for start, end in zip(*edges_of(floor.difference(walls).simplify(slack / 4)), strict=True):
        face = shapely.LineString([start, end])
        if face.length >= shortest - slack and shapes.all_walls.distance(face.centroid) < 4 * slack:
            first, last = (complex(*frame.point(point)) for point in (start, end))
            direction = directions.number(1j * (last - first) / face.length)
            normal = directions.normals[direction]
            low, high = first / (-1j * normal), last / (-1j * normal)
            kind = BY_WALL | BY_OUTER_WALL * math.isclose((face & outer).length, face.length)
            rows.append(
                (normal.real, normal.imag, low.imag, low.real, high.real, kind, direction, -1)
            )
    return records(AisleRow, rows)
