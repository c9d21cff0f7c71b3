"""The straight pieces of polylines, as arrays."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Rows of start and end, each a complex number x + iy.
Segments = NDArray[np.complex128]
NO_SEGMENTS: Segments = np.empty((0, 2), complex)


def segments_of(lines: Any) -> Segments:
    """The straight pieces of some polylines, in order."""
    counts = np.fromiter(map(len, lines), int, len(lines))
    points = np.fromiter(chain.from_iterable(chain.from_iterable(lines)), float).view(complex)
    owner = np.repeat(np.arange(len(lines)), counts)
    return np.column_stack([points[:-1], points[1:]])[owner[:-1] == owner[1:]]
