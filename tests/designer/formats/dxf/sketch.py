"""Small drawings made in a test, and questions about what their import gives."""

from itertools import pairwise

import ezdxf
import shapely

from designer.formats.dxf.importing import convert
from designer.formats.dxf.options import ImportOptions
from designer.formats.dxf.reading.reader import read_drawing
from solvers.geometry.polygons import band
from solvers.geometry.site import site_shapes
from solvers.progress import no_progress


def ring(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


class Sketch:
    """Lengths are given in metres, and drawn in units of `unit` metres."""

    def __init__(self, path, header=6, unit=1.0, version="R2018"):
        self.path, self.unit = path, unit
        self.document = ezdxf.new(version, setup=["linetypes"], units=header)
        self.space = self.document.modelspace()

    def at(self, point):
        return tuple(value / self.unit for value in point)

    def line(self, points, layer, space=None, **looks):
        space = self.space if space is None else space
        space.add_lwpolyline(map(self.at, points), dxfattribs={"layer": layer, **looks})

    def loose(self, points, layer):
        for ends in pairwise(points):
            self.space.add_line(*map(self.at, ends), {"layer": layer})

    def area(self, shape, layer, space=None):
        for edge in shapely.get_rings(shapely.get_parts(shape)):
            self.line(edge.coords, layer, space)

    def wall(self, points, layer="Walls", thickness=0.2, space=None):
        self.area(band(points, thickness), layer, space)

    def hall(self, width=30, depth=20, layer="Walls", thickness=0.3, space=None):
        outer = shapely.box(0, 0, width, depth)
        self.area(outer - outer.buffer(-thickness), layer, space)

    def door(self, hinge, shut=0, sweep=90, layer="Doors", width=0.9, arc=True):
        tip = ezdxf.math.Vec2(hinge) + ezdxf.math.Vec2.from_deg_angle(shut + sweep, width)
        self.loose([hinge, tuple(tip)], layer)
        if arc:
            looks = {"layer": layer}
            self.space.add_arc(self.at(hinge), width / self.unit, shut, shut + sweep, True, looks)

    def saved(self):
        self.document.saveas(self.path)
        return self.path

    def read(self):
        return read_drawing(self.saved(), no_progress)

    def imported(self, into=None, **options):
        return convert(self.read(), into, ImportOptions(**options), no_progress)


def floor_of(imported):
    return site_shapes(imported.site).floor


def are_connected(site, start, end):
    shapes = site_shapes(site)
    free = shapes.floor - shapely.union_all([*shapes.open_walls, *shapes.obstacles])
    return any(part.covers(shapely.MultiPoint([start, end])) for part in shapely.get_parts(free))
