"""Picking the layouts that really differ."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np
import shapely
from numpy.typing import NDArray

from solvers.geometry.polygons import band
from solvers.model import Layout, Project
from solvers.search.results import Candidate

MAX_LAYOUTS = 4
# An alternative scores at most this much more than the best...
WORST_EXCESS = 0.15
# ...and the distances between its facilities differ by at least this share, on average.
MIN_DIFFERENCE = 0.15
MAX_COMPARED = 300
# Another aisle concept has at most this share of its paved floor in common with a layout's.
MAX_COMMON_AISLES = 0.5


def distinct(project: Project, ranked: Sequence[Candidate]) -> list[Candidate]:
    """The first candidate, and the next few that are neither mirror images nor near copies.

    Other aisle concepts are chosen before other arrangements along the same aisles.
    """
    chosen = [0]
    good = takewhile(lambda each: each.score <= ranked[0].score * (1 + WORST_EXCESS), ranked[1:])
    layouts = [each.layout for each in (ranked[0], *good)]
    for differ in (differ_in_aisles, _differ_in_places):
        for number, layout in enumerate(layouts):
            taken = (layouts[index] for index in chosen)
            if (
                len(chosen) < MAX_LAYOUTS
                and all(differ(layout, other) for other in taken)
                and differ(layout, project.layout)
            ):
                chosen.append(number)
    return [ranked[index] for index in sorted(chosen)]


def differ_in_aisles(first: Layout, second: Layout) -> bool:
    """Whether `first` has passages of its own that mostly lie elsewhere than those of `second`."""
    if not first.passages:
        return False
    one, other = (
        shapely.union_all([band(passage.points, passage.width) for passage in layout.passages])
        for layout in (first, second)
    )
    return bool((one & other).area <= MAX_COMMON_AISLES * (one | other).area)


def _differ_in_places(first: Layout, second: Layout) -> bool:
    return difference(first, second) >= MIN_DIFFERENCE


def difference(first: Layout, second: Layout) -> float:
    """How much the distances between facilities differ: 0 for a shifted or mirrored copy."""
    names = sorted(first.placements.keys() & second.placements.keys())
    if len(names) < min(2, len(first.placements)):
        return 1.0
    names = names[:: len(names) // MAX_COMPARED + 1]
    one, other = _distances(first, names), _distances(second, names)
    total = (one + other).sum() / 2
    return float(np.abs(one - other).sum() / total) if total else 0.0


def _distances(layout: Layout, names: list[str]) -> NDArray[np.float64]:
    centres = np.array([complex(*layout.placements[name].centre) for name in names])
    return np.abs(centres[:, None] - centres[None, :])
