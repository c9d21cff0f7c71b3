"""The symbols of the library's machines, from a short description.

A description lists figures, parted by semicolons. Coordinates are per cent of the machine's width
and depth, from its front left corner, and a radius is per cent of its shorter side:

    line X Y X Y …           box X Y X Y             circle X Y RADIUS
    cross X Y X Y            a box with its diagonals
    grid X Y X Y COLUMNS ROWS
"""

import math
from collections.abc import Iterator

from solvers.geometry.boxes import rectangle
from solvers.model import Point

CIRCLE_STEPS = 16

Line = tuple[Point, ...]


def symbol_lines(description: str, size: Point) -> tuple[Line, ...]:
    """About the centre of a machine of that size."""
    decimals = 3 - math.floor(math.log10(max(size)))

    def placed(x: float, y: float) -> Point:
        return round((x / 100 - 0.5) * size[0], decimals), round(
            (y / 100 - 0.5) * size[1], decimals
        )

    figures = (figure.split() for figure in description.split(";"))
    lines = (line for kind, *words in figures for line in _lines(kind, [*map(float, words)], size))
    return tuple(tuple(placed(*point) for point in line) for line in lines)


def _lines(kind: str, numbers: list[float], size: Point) -> Iterator[Line]:
    if kind == "line":
        yield tuple(zip(numbers[::2], numbers[1::2], strict=True))
    elif kind == "circle":
        x, y, radius = numbers
        across, up = (radius * min(size) / side for side in size)
        angles = (math.tau * step / CIRCLE_STEPS for step in range(CIRCLE_STEPS + 1))
        yield tuple((x + across * math.cos(angle), y + up * math.sin(angle)) for angle in angles)
    else:
        x0, y0, x1, y1, *counts = numbers
        corners = rectangle(x0, y0, x1, y1)
        yield (*corners, corners[0])
        yield from (corners[::2], corners[1::2]) if kind == "cross" else ()
        columns, rows = map(int, counts or (1, 1))
        for x in (x0 + (x1 - x0) * n / columns for n in range(1, columns)):
            yield (x, y0), (x, y1)
        for y in (y0 + (y1 - y0) * n / rows for n in range(1, rows)):
            yield (x0, y), (x1, y)
