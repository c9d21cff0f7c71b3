"""The same problem in other numbers: in mm, far from the origin, mirrored and reordered."""

import copy
import random

SCALE = 1000.0
SHIFT = 512_345_678.0, -5_432_109_876.0
LENGTHS = {"margin", "thickness", "width", "clearance", "min_side", "min_gap", "min_centres"}


def disguised(document):
    """Of the JSON of a project in metres. Every cost becomes `SCALE` times as great."""
    document = _converted(copy.deepcopy(document), "")
    for key in ("facilities", "flows"):
        random.Random(0).shuffle(document.get(key, []))
    return document | {"units": "mm"}


def _converted(value, key):
    if key in ("outline", "points"):
        return [[*_point(vertex), *(-bulge for bulge in vertex[2:])] for vertex in value]
    if key == "centre":
        return _point(value)
    if key == "at" and isinstance(value, list):
        return [-SCALE * value[0], SCALE * value[1]]
    if isinstance(value, dict):
        return {name: _converted(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_converted(item, key) for item in value]
    if key in ("turn", "turns"):
        return -value % 360
    if key in LENGTHS or key in ("size", "at"):
        return value * SCALE
    return value * SCALE**2 if key == "area" else value


def _point(point):
    return [SHIFT[0] - SCALE * point[0], SHIFT[1] + SCALE * point[1]]
