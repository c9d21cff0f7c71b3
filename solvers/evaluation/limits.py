"""How large a network of passages can be routed."""

from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from solvers.errors import InputError
from solvers.geometry.arrays import batches
from solvers.model import Layout, Passage, Project

MAX_CROSSINGS = 50_000


def followed_passages(project: Project, layout: Layout) -> tuple[Passage, ...]:
    """Empty if no trip keeps to passages."""
    is_followed = project.metric == "passages" or project.vehicles
    return (*project.site.passages, *layout.passages) if is_followed else ()


@lru_cache(maxsize=8)
def cross_more_than(passages: tuple[Passage, ...], limit: int) -> bool:
    """Each pair of straight pieces that meet counts, if they are of different passages."""
    pieces = [(n, ends) for n, passage in enumerate(passages) for ends in pairwise(passage.points)]
    if len(pieces) ** 2 <= 2 * limit:
        return False
    owner = np.array([number for number, _ in pieces])
    lines = np.asarray(shapely.linestrings([ends for _, ends in pieces]))
    tree, count = shapely.STRtree(lines), 0
    for batch in batches(len(lines), len(lines)):
        one, other = tree.query(lines[batch], "intersects")
        count += int(np.count_nonzero(owner[batch][one] < owner[other]))
        if count > limit:
            return True
    return False


def routing_excess(project: Project, layout: Layout) -> str:
    """Why trips cannot be measured, if they cannot."""
    if not cross_more_than(followed_passages(project, layout), MAX_CROSSINGS):
        return ""
    return f"the passages meet more than {MAX_CROSSINGS:,} times, the limit for measuring trips"


def check_routable(project: Project) -> None:
    if excess := routing_excess(project, project.layout):
        raise InputError(excess)
