"""The symbol of a lift's stop: a crossed square, as on an architect's plan."""

import shapely

from designer.drawing.doors import Symbol
from solvers.geometry.boxes import rectangle
from solvers.model import METRES, Point, Units

# In metres. A stop is a point, so this is only how large it is drawn.
SIDE = 2.0


def stop_square(stop: Point, units: Units) -> shapely.Polygon:
    (x, y), half = stop, SIDE / METRES[units] / 2
    return shapely.Polygon(rectangle(x - half, y - half, x + half, y + half))


def stop_symbol(stop: Point, units: Units) -> Symbol:
    square = stop_square(stop, units)
    left, bottom, right, top = square.bounds
    above = top + (top - bottom) / 4
    yield "lift", square
    yield "lift cross", shapely.LineString([(left, bottom), (right, top)])
    yield "lift cross", shapely.LineString([(left, top), (right, bottom)])
    yield "door name", shapely.LineString([(left, above), (right, above)])
