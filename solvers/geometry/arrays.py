"""Array idioms that stand in for loops over groups."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solvers.progress import checkpoint

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def ranges(firsts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Every member of every range, as the range's index and the member."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (firsts - np.cumsum(counts) + counts)[owner]


def least_of_each(owner: Indices, values: Floats) -> Indices:
    """For each owner that occurs, in rising order, the index of its least value."""
    order = np.lexsort((values, owner))
    return order[np.diff(owner[order], prepend=-1) != 0]


def batches(count: int, width: int, cells: int = 200_000) -> Iterator[slice]:
    """Slices of `count` rows of `width` cells, small enough to stay in the processor's cache."""
    step = max(1, cells // max(1, width))
    for first in range(0, count, step):
        checkpoint()
        yield slice(first, min(count, first + step))


def distinct_points(points: Floats) -> tuple[Floats, Indices]:
    """The different points, and which of them each given point is."""
    found, which = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    return np.column_stack([found.real, found.imag]), which


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(vectors[..., 0] ** 2 + vectors[..., 1] ** 2)


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]
