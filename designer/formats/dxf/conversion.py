"""Writes what was recognised as the parts of a project, in the project's coordinates."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from designer.formats.dxf import marks
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.reading.drawing import Affine, Points, Stroke, as_pairs, lines_of
from designer.formats.dxf.recognition.building import Building
from designer.formats.dxf.recognition.junctions import CentreLine
from designer.formats.dxf.recognition.machines import Machine
from designer.formats.dxf.recognition.roles import by_layer, short_name
from designer.formats.dxf.recognition.shapes import area_of, within
from designer.formats.dxf.survey import DrawingSurvey
from solvers import model
from solvers.geometry.boxes import extent, middle
from solvers.geometry.polygons import polygon
from solvers.model import QUARTER_TURNS, Outline, Point, four_widths

MAX_BACKGROUND_POINTS = 200_000
# In metres: sides of a service area that differ by less were meant to be the same.
EVEN_CLEARANCE = 0.02


class IdAllocator:
    """Hands out ids that are not taken yet."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._counts: dict[str, int] = {}

    def take(self, stem: str, numbered: bool = False) -> str:
        name = f"{stem}-1" if numbered else stem
        while name in self._taken:
            self._counts[stem] = self._counts.get(stem, 1) + 1
            name = f"{stem}-{self._counts[stem]}"
        self._taken.add(name)
        return name


@dataclass(frozen=True)
class ProjectConverter:
    # From the working frame to the project.
    frame: Transform
    # The length in the project of one unit in a mark.
    marked_unit: float

    def length(self, metres: float) -> float:
        return round(float(metres) * self.frame.scale, 7)

    def points(self, points: Points | Sequence[complex], decimals: int = 7) -> tuple[Point, ...]:
        moved = Affine.of(self.frame).points(np.asarray(points, complex))
        return tuple(map(tuple, (as_pairs(moved).round(decimals) + 0.0).tolist()))

    def outline(self, ring: Stroke) -> Outline:
        """The ring as an outline, with true arcs if that gives a valid polygon."""
        if ring.arcs:
            corners = zip(self.points(ring.arcs[0][:-1]), ring.arcs[1], strict=True)
            curved = tuple((*point, bulge) if bulge else point for point, bulge in corners)
            if polygon(curved).is_valid:
                return curved
        return tuple(dict.fromkeys(self.points(ring.points)))

    def site(self, building: Building) -> model.Site:
        floor = None
        if building.floor:
            mark = marks.read_mark(building.floor.mark, marks.FloorMark)
            floor = model.Floor(
                self.outline(building.floor),
                self._marked(mark.margin if mark else 0),
                name=mark.name if mark else "",
            )
        return model.Site(
            floor,
            tuple(self._wall(f"wall-{n}", line) for n, line in enumerate(building.walls, 1)),
            tuple(model.Obstacle(*each) for each in self._regions(building.obstacles, "column")),
            tuple(self._passages(building)),
            tuple(self._zones(building.zones)),
        )

    def _zones(self, rings: Sequence[Stroke]) -> Iterator[model.Zone]:
        found = (marks.read_mark(ring.mark, marks.ZoneMark) for ring in rings)
        headrooms = {m.id: self._marked(m.headroom) for m in found if m and m.headroom}
        for name, outline in self._regions(rings, "zone"):
            yield model.Zone(name, outline, headrooms.get(name))

    def _marked_widths(self, widths: float | model.Widths) -> float | model.Widths:
        left, front, right, back = map(self._marked, four_widths(widths))
        return (left, front, right, back) if len({left, front, right, back}) > 1 else left

    def _clearance(self, metres: model.Widths) -> float | model.Widths:
        """One width where all sides agree, which keeps the machine within version 1."""
        left, front, right, back = map(self.length, metres)
        is_even = max(metres) - min(metres) <= EVEN_CLEARANCE
        return max(left, front, right, back) if is_even else (left, front, right, back)

    def _marked(self, length: float) -> float:
        return round(length * self.marked_unit, 9)

    def _wall(self, name: str, line: CentreLine) -> model.Wall:
        doors = tuple(
            model.Door(self.length((start + end) / 2), self.length(end - start))
            for start, end in sorted(line.doors)
            if end - start > 0.05
        )
        return model.Wall(name, self.points(line.points), self.length(line.thickness), doors)

    def _regions(self, rings: Sequence[Stroke], kind: str) -> Iterator[tuple[str, Outline]]:
        names = IdAllocator()
        for ring in rings:
            mark, area = marks.read_mark(ring.mark, marks.NameMark), area_of(ring)
            stem = "obstacle" if kind == "column" and area and area.area > 2 else kind
            if area and len(outline := self.outline(ring)) > 1 and polygon(outline).is_valid:
                yield names.take(mark.id if mark else stem, numbered=not mark), outline

    def _passages(self, building: Building) -> Iterator[model.Passage]:
        names = IdAllocator()
        for stroke in building.marked_passages:
            mark, points = (
                marks.read_mark(stroke.mark, marks.PassageMark),
                self.points(stroke.points),
            )
            if mark and len(set(points)) > 1:
                width = self._marked(mark.width)
                yield model.Passage(
                    names.take(mark.id), points, width, mark.one_way, None, mark.vehicles
                )
        for line in building.passages:
            name = names.take("passage", numbered=True)
            yield model.Passage(name, self.points(line.points), self.length(line.thickness))

    def facility(
        self, machine: Machine, names: IdAllocator
    ) -> tuple[model.Facility, model.Placement]:
        size = self.length(machine.size.real), self.length(machine.size.imag)
        turn = round(machine.turn + self.frame.turn, 7) % 360
        own_frame = replace(self, frame=Transform(self.frame.scale))
        mark = marks.read_mark(machine.mark, marks.FacilityMark)
        stem = re.sub(r"\W+", "-", machine.name.casefold()).strip("-") or "facility"
        facility = model.Facility(
            names.take(mark.id if mark else machine.id or stem),
            machine.name,
            size,
            # A machine that stands askew may stay so.
            turns=tuple(sorted(turn % 90 + quarter for quarter in QUARTER_TURNS)),
            clearance=self._clearance(machine.clearance),
            symbol=tuple(own_frame.points(line, 4) for line in machine.symbol),
        )
        placement = model.Placement(self.points([machine.centre])[0], turn=turn)
        if machine.footprint and not (mark and mark.flexible):
            facility, placement = _shaped(facility, placement, own_frame.outline(machine.footprint))
        if not mark:
            return facility, placement
        placement = replace(placement, locked=mark.locked, size=size if mark.flexible else None)
        return self._as_marked(facility, mark, facility.default_size), placement

    def _as_marked(
        self, facility: model.Facility, mark: marks.FacilityMark, size: Point
    ) -> model.Facility:
        return replace(
            facility,
            name=mark.name,
            size=None if mark.flexible else size,
            area=math.prod(size) if mark.flexible else None,
            max_aspect=mark.max_aspect,
            min_side=mark.min_side and self._marked(mark.min_side),
            turns=tuple(sorted({*mark.turns, *facility.turns}))
            if facility.turns[0]
            else mark.turns,
            clearance=self._marked_widths(mark.clearances or mark.clearance),
            zone=mark.zone,
            fronts_passage=mark.fronts_passage,
            ports=tuple(
                model.Port(name, kind, (self._marked(x), self._marked(y)))
                for name, kind, (x, y) in mark.ports
            ),
            work_space=self._marked_widths(mark.work_space),
            against_wall=model.AgainstWall(*mark.against_wall) if mark.against_wall else None,
            height=self._marked(mark.height),
            not_in=mark.not_in,
            rigid_group=mark.rigid_group,
            pool=mark.pool,
            department=mark.department,
            remarks=mark.remarks,
        )

    def separations(self, machines: Sequence[Machine]) -> Iterator[model.Separation]:
        for mark in filter(None, (marks.read_mark(m.mark, marks.FacilityMark) for m in machines)):
            for other, limits in mark.separations:
                gaps: dict[str, Any] = {key: self._marked(gap) for key, gap in limits.items()}
                yield model.Separation((mark.id, other), **gaps)

    def tracings(self, strokes: Sequence[Stroke], notes: list[str]) -> tuple[model.Tracing, ...]:
        layers = {layer: _simplified(own) for layer, own in by_layer(strokes).items()}
        everything = np.concatenate([np.empty(0, object), *layers.values()])
        order = np.argsort(-shapely.length(everything))
        fitting = np.cumsum(shapely.get_num_points(everything[order])) <= MAX_BACKGROUND_POINTS
        if not fitting.all():
            notes.append(
                f"The {np.sum(~fitting):,} shortest lines of the background were left out."
            )
        kept = {id(line) for line in everything[order[fitting]]}
        tracings = (
            model.Tracing(
                short_name(layer), self._lines([line for line in lines if id(line) in kept])
            )
            for layer, lines in layers.items()
        )
        return tuple(tracing for tracing in tracings if tracing.lines)

    def _lines(self, lines: list[shapely.LineString]) -> tuple[tuple[Point, ...], ...]:
        x, y = shapely.get_coordinates(lines).T
        points, ends = self.points(x + 1j * y, 4), np.cumsum([0, *shapely.get_num_points(lines)])
        return tuple(points[start:end] for start, end in pairwise(ends))


def _shaped(
    facility: model.Facility, placement: model.Placement, outline: Outline
) -> tuple[model.Facility, model.Placement]:
    """With that footprint. True arcs reach a little further than the drawing's flattened ones."""
    if len(outline) < 2 or not (shape := polygon(outline)).is_valid:
        return facility, placement

    def tidy(x: float, y: float) -> Point:
        return round(x, 7) + 0.0, round(y, 7) + 0.0

    x0, y0 = middle(shape.bounds)
    footprint = tuple((*tidy(v[0] - x0, v[1] - y0), *v[2:]) for v in outline)
    return (
        replace(facility, size=tidy(*extent(shape.bounds)), footprint=footprint),
        replace(placement, centre=tidy(*placement.to_site((x0, y0)))),
    )


def _simplified(strokes: list[Stroke]) -> np.ndarray:
    """The lines with coarser curves, and merged end to end unless they are too many."""
    lines = lines_of(strokes)
    if len(lines) <= 3000:
        lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
    lines = shapely.simplify(lines, 0.004, preserve_topology=False)
    return lines[shapely.length(lines) > 0]


def _door_symbol_areas(wall: CentreLine) -> list[shapely.Polygon]:
    """The areas in which the symbols of the wall's doors lie."""
    reach = wall.thickness + 0.2
    return [wall.stretch((a, b)).buffer(reach + min(b - a, 2), 2) for a, b in wall.doors]


def unconverted(
    survey: DrawingSurvey, building: Building, machines: Sequence[Machine]
) -> list[Stroke]:
    """The strokes that the site and the facilities do not show."""
    sources, floor = building.sources, [building.floor] if building.floor else []
    shown = {id(stroke) for machine in machines for stroke in machine.strokes}
    for strokes, shapes in (
        (
            sources["wall"] + sources["column"],
            [*(wall.body() for wall in building.walls), *map(area_of, building.obstacles)],
        ),
        (
            sources["passage"],
            [*(line.body() for line in building.passages), *lines_of(building.marked_passages)],
        ),
        (
            sources["door"],
            [area for wall in building.walls for area in _door_symbol_areas(wall)],
        ),
        (sources["outline"] + sources["zone"], list(lines_of(floor + building.zones))),
    ):
        held = within(lines_of(strokes), [shape for shape in shapes if shape], 0.03)
        shown |= {id(stroke) for stroke, is_held in zip(strokes, held, strict=True) if is_held}
    if survey.drawing.mark:
        shown |= {id(stroke) for stroke in sources["door"]}
    return [stroke for pieces in survey.pieces for stroke in pieces if id(stroke) not in shown]
