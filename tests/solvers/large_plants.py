"""Rows of machines along passages, with very many of one kind of thing."""

import math
import random
from dataclasses import replace

from solvers.geometry.boxes import rectangle
from solvers.model import Floor, Flow, Obstacle, Passage, Wall
from tests.benchmarks.scaling import PITCH, plant


def with_facilities(count):
    return plant(count, 0)


def with_flows(count):
    project = plant(max(10, 2 * math.isqrt(count)), 0)
    names, rng = list(project.facility), random.Random(0)
    flows = (Flow(*rng.sample(names, 2), rng.randint(1, 99)) for _ in range(count))
    return replace(project, flows=tuple(flows))


def with_walls(count):
    walls = (
        Wall(f"w{n}", ((x, y), (x + 3, y + n % 2)), 0.2) for n, (x, y) in enumerate(_spots(count))
    )
    return _with_annex(count, walls=tuple(walls))


def with_columns(count):
    columns = (
        Obstacle(f"c{n}", rectangle(x, y, x + 0.5, y + 0.5))
        for n, (x, y) in enumerate(_spots(count))
    )
    return _with_annex(count, obstacles=tuple(columns))


def among_columns(count):
    """The columns stand askew between the passages, so that each hides one of its corners."""
    project = plant(count, 0)
    columns = (
        Obstacle(f"c{n}", ((x + 3, y), (x + 3.3, y - 0.3), (x + 3.6, y), (x + 3.3, y + 0.3)))
        for n, (x, y) in enumerate(at.centre for at in project.layout.placements.values())
    )
    few = plant(25, 0)
    return replace(few, site=replace(project.site, obstacles=tuple(columns)), layouts=())


def with_passages(count):
    """They are apart, so that each has two junctions of its own."""
    lines = [((x, y), (x + 4, y)) for x, y in _spots(count)]
    return _with_annex(count, lines)


def with_crossings(count):
    spots = _spots(count)
    (left, bottom), right, top = spots[0], max(spots)[0], spots[-1][1]
    lines = [((x, bottom - 1), (x, top + 1)) for x, y in spots if y == bottom]
    lines += [((left - 1, y), (right + 1, y)) for x, y in spots if x == left]
    return _with_annex(count, lines)


def _spots(count):
    across = math.ceil(math.sqrt(count))
    return [(60 + PITCH * (n % across), 4 + PITCH * (n // across)) for n in range(count)]


def _with_annex(count, lines=(), **parts):
    """25 machines in a corner of a hall that holds so many more things."""
    project, side = plant(25, 0), 60 + PITCH * math.ceil(math.sqrt(count))
    added = (Passage(f"q{n}", line, 2) for n, line in enumerate(lines))
    passages, floor = (*project.site.passages, *added), Floor(rectangle(0, 0, side, side))
    return replace(project, site=replace(project.site, floor=floor, passages=passages, **parts))
