"""Gives an exported drawing its levels and lifts back."""

from collections import defaultdict
from dataclasses import replace

from designer.formats.dxf import marks
from designer.formats.dxf.conversion import IdAllocator, ProjectConverter
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.reading.drawing import Drawing
from solvers.geometry.storeys import storeys_of
from solvers.model import Level, Lift, Point, Site


def with_marked_levels(
    site: Site, drawing: Drawing, mark: marks.DrawingMark, frame: Transform
) -> Site:
    """`frame` leads from the drawing to the project."""
    if not site.floor:
        return site
    converter, names = ProjectConverter(frame, 1.0), IdAllocator()
    # For the lengths and directions in a mark.
    marked = Transform(mark.scale * frame.scale, mark.turn + frame.turn)
    levels, stops, lengths = [], defaultdict[str, list[Point]](list), {}
    for stroke in (stroke for stroke in drawing.strokes if stroke.mark and stroke.closed):
        if level := marks.read_mark(stroke.mark, marks.LevelMark):
            x, y = (round(value, 7) + 0.0 for value in marked.point(level.offset))
            elevation = round(level.elevation * marked.scale, 7)
            levels.append(
                Level(names.take(level.level), converter.outline(stroke), (x, y), elevation)
            )
        elif stop := marks.read_mark(stroke.mark, marks.StopMark):
            stops[stop.lift] += converter.points([stroke.points[:-1].mean()])
            lengths[stop.lift] = round(stop.length * marked.scale, 7)
    storeys = storeys_of(site := replace(site, levels=tuple(levels)))
    lifts = (
        Lift(name, tuple(sorted(own, key=lambda at: storeys.at(at).elevation)), lengths[name])
        for name, own in stops.items()
        if len(own) > 1
    )
    return replace(site, lifts=tuple(lifts))
