"""Picking the layouts that really differ."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solvers.model import Layout, Project
from solvers.search.results import Candidate

MAX_LAYOUTS = 4
# An alternative scores at most this much more than the best...
WORST_EXCESS = 0.15
# ...and the distances between its facilities differ by at least this share, on average.
MIN_DIFFERENCE = 0.15
MAX_COMPARED = 300


def distinct(project: Project, ranked: Sequence[Candidate]) -> list[Candidate]:
    """The first candidate, and the next few that are neither mirror images nor near copies."""
    chosen = [ranked[0]]
    for candidate in ranked[1:]:
        if len(chosen) == MAX_LAYOUTS or candidate.score > ranked[0].score * (1 + WORST_EXCESS):
            break
        taken = (project.layout, *(other.layout for other in chosen))
        if all(difference(candidate.layout, other) >= MIN_DIFFERENCE for other in taken):
            chosen.append(candidate)
    return chosen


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
