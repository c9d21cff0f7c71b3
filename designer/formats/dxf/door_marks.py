"""Gives the doors of an exported drawing their names and kinds back, and restores its exits."""

import math
from dataclasses import replace

import shapely

from designer.drawing.doors import swing_of
from designer.formats.dxf import marks
from designer.formats.dxf.conversion import IdAllocator
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.reading.drawing import Drawing, Stroke, as_pairs
from solvers.geometry.doors import PlacedDoor, placed_doors
from solvers.geometry.site import outline_wall, site_shapes
from solvers.model import Door, Escape, Exit, Point, Site, turn_vector


class MarkedOpenings:
    """`frame` leads from the drawing to the project, in which a mark's unit is `unit` long."""

    def __init__(
        self, drawing: Drawing, mark: marks.DrawingMark, frame: Transform, unit: float
    ) -> None:
        self._strokes = [stroke for stroke in drawing.strokes if stroke.mark and stroke.closed]
        self._mark, self._frame, self._unit = mark, frame, unit

    def site(self, site: Site) -> Site:
        """A mark that lies at no door and not at the outline is left out."""
        by_wall = {wall.id: list(wall.doors) for wall in site.walls}
        in_outline, served = [], set[str | None]()
        for stroke in self._strokes:
            if not (mark := marks.read_mark(stroke.mark, marks.DoorMark)):
                continue
            door, middle = self._door(mark), self._middle(stroke)
            # A dock may have been copied in CAD.
            door = replace(door, facility=None) if door.facility in served else door
            served.add(door.facility)
            if mark.in_outline and site.floor:
                wall, spot = outline_wall(site.floor), shapely.Point(middle)
                if (line := shapely.LineString(wall.points)).distance(spot) < door.width / 2:
                    wall = replace(wall, doors=(replace(door, at=round(line.project(spot), 7)),))
                    in_outline.append(self._facing(PlacedDoor(site_shapes(site), wall, 0), mark))
            elif found := self._recognised(site, middle, door.width / 2):
                own = replace(door, at=found.door.at, width=found.door.width)
                placed = replace(found, wall=replace(found.wall, doors=(own,)), index=0)
                by_wall[found.wall.id][found.index] = self._facing(placed, mark)
        return replace(
            site,
            floor=site.floor and replace(site.floor, doors=tuple(in_outline)),
            walls=tuple(replace(wall, doors=tuple(by_wall[wall.id])) for wall in site.walls),
        )

    def escape(self) -> Escape | None:
        """With the exits that are only points. Those of doors follow from the doors."""
        if not self._mark.escape:
            return None
        names = IdAllocator()
        exits = tuple(
            Exit(names.take(mark.exit), self._middle(stroke))
            for stroke in self._strokes
            if (mark := marks.read_mark(stroke.mark, marks.ExitMark))
        )
        width, longest = map(self._length, self._mark.escape)
        return Escape(width, longest, exits)

    def _length(self, marked: float) -> float:
        return round(marked * self._unit, 9)

    def _middle(self, stroke: Stroke) -> Point:
        centre = shapely.LineString(as_pairs(stroke.points)).centroid
        x, y = self._frame.point((centre.x, centre.y))
        return round(x, 7) + 0.0, round(y, 7) + 0.0

    def _door(self, mark: marks.DoorMark) -> Door:
        width, approach = self._length(mark.width), self._length(mark.approach)
        facility = mark.facility if mark.kind == "dock" else None
        return Door(0, width, approach, mark.name, mark.kind, mark.swing, mark.hinge, facility)

    def _recognised(self, site: Site, middle: Point, reach: float) -> PlacedDoor | None:
        near = (each for each in placed_doors(site) if math.dist(each.middle, middle) < reach)
        return min(near, key=lambda each: math.dist(each.middle, middle), default=None)

    def _facing(self, placed: PlacedDoor, mark: marks.DoorMark) -> Door:
        """The door as it was drawn, though its wall may now run the other way."""
        was = complex(*turn_vector(mark.direction + self._mark.turn + self._frame.turn))
        door = placed.door
        if (placed.along / was).real > 0 or not (door.swing or door.kind or door.name):
            return door
        swing = swing_of(replace(door, width=mark.width), self._mark.units)
        if placed.wall.id and swing != "none":
            door = replace(door, swing="out" if swing == "in" else "in")
        return replace(door, hinge="last" if door.hinge == "first" else "first")
