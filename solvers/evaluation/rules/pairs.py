"""Rules between two facilities: overlap, clearance and separation."""

from collections.abc import Iterator

import numpy as np

from solvers.evaluation.verdict import Violation
from solvers.geometry.arrays import Flags, Floats, Indices, batches, lengths, ranges
from solvers.geometry.bodies import Bodies
from solvers.geometry.project_arrays import ProjectArrays
from solvers.model import Point

# A thousand facilities in one heap would otherwise make half a million.
MAX_COLLISIONS = 2000


def collisions(arrays: ProjectArrays, bodies: Bodies, tolerance: float) -> Iterator[Violation]:
    cores = bodies.grown(-tolerance / 2)
    rooms = bodies.grown(arrays.clearance - tolerance / 2)
    left = MAX_COLLISIONS
    for first, second in _near_pairs(rooms, bodies.placed):
        a, b = cores[first], cores[second]
        in_first, in_second = rooms[first].meet(b), rooms[second].meet(a)
        hits = np.flatnonzero(in_first | in_second)
        if not len(hits):
            continue
        overlap, places = a.meet(b), _middles(a, b)
        for hit in hits[:left].tolist():
            rows = (second[hit], first[hit]) if not in_second[hit] else (first[hit], second[hit])
            yield _collision(arrays, *rows, overlap[hit], tuple(places[hit].tolist()))
        if (left := left - len(hits)) < 0:
            yield Violation("overlap", f"More than {MAX_COLLISIONS} pairs of facilities collide")
            return


def _collision(
    arrays: ProjectArrays, one: int, other: int, overlap: bool, where: Point
) -> Violation:
    names, ids = (arrays.label(one), arrays.label(other)), arrays.ids(one, other)
    if overlap:
        return Violation("overlap", "{} and {} overlap".format(*names), ids, where)
    return Violation("clearance", "{} stands in the clearance of {}".format(*names), ids, where)


def _middles(a: Bodies, b: Bodies) -> Floats:
    """The middle of what the boxes round two bodies share, or of the gap between them."""
    low = np.maximum(a.centre - a.reach, b.centre - b.reach)
    return (low + np.minimum(a.centre + a.reach, b.centre + b.reach)) / 2


def _near_pairs(bodies: Bodies, rows: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Batches of the pairs whose upright boxes meet, by a sweep along the longer extent."""
    if len(rows) < 2:
        return
    along = int(np.ptp(bodies.centre[rows], axis=0).argmax())
    low, high = (bodies.centre - bodies.reach).T, (bodies.centre + bodies.reach).T
    order = rows[np.argsort(low[along, rows], kind="stable")]
    following = np.arange(1, len(order) + 1)
    counts = np.searchsorted(low[along, order], high[along, order], "right") - following
    bottom, top = low[1 - along, order], high[1 - along, order]
    for batch in batches(len(order), int(counts.max())):
        first, second = ranges(following[batch], counts[batch])
        first += batch.start
        near = (bottom[first] <= top[second]) & (bottom[second] <= top[first])
        if near.any():
            first, second = order[first[near]], order[second[near]]
            yield np.minimum(first, second), np.maximum(first, second)


def too_close(a: Bodies, b: Bodies, limits: Floats, tolerance: float) -> tuple[Flags, Flags]:
    """Whether the gap is too narrow along both x and y, and whether the centres are too near."""
    offsets = np.abs(a.centre - b.centre)
    narrow = offsets - a.reach - b.reach < limits[..., :2] - tolerance
    return narrow[:, 0] & narrow[:, 1], lengths(offsets) < limits[..., 2] - tolerance


def separation_faults(
    arrays: ProjectArrays, bodies: Bodies, tolerance: float, units: str
) -> Iterator[Violation]:
    rules, pairs, limits = arrays.separations
    if not rules:
        return
    narrow, near = too_close(bodies[pairs[:, 0]], bodies[pairs[:, 1]], limits, tolerance)
    for number in np.flatnonzero(narrow | near).tolist():
        rows = pairs[number].tolist()
        x, y, centres = limits[number].tolist()
        if not narrow[number]:
            need = f"their centres must be {centres:g} {units} apart"
        elif x == y:
            need = f"they must be {x:g} {units} apart"
        else:
            need = f"they must be {x:g} {units} apart along x or {y:g} {units} along y"
        message = f"{arrays.label(rows[0])} and {arrays.label(rows[1])} are too close: {need}"
        yield Violation("separation", message, arrays.ids(*rows), bodies.place(*rows))
