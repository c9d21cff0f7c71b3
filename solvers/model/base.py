"""What all parts of the model share."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Point = tuple[float, float]
# x, y and optionally the DXF bulge of the edge that starts there.
Vertex = tuple[float, ...]
Outline = tuple[Vertex, ...]
# Left, front, right and back. At turn 0 the front faces −y.
Widths = tuple[float, float, float, float]
Side = Literal["left", "front", "right", "back"]
Units = Literal["m", "cm", "mm", "ft", "in"]
Metric = Literal["rectilinear", "euclidean", "around_walls", "passages"]

SIDES: tuple[Side, ...] = ("left", "front", "right", "back")
METRES: Mapping[Units, float] = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


@dataclass(frozen=True)
class Record:
    """Keeps the keys of a project file that mean nothing here, so that saving writes them back."""

    extra: Mapping[str, Any] = field(default_factory=dict, kw_only=True, hash=False, repr=False)


def four_widths(widths: float | Widths) -> Widths:
    """Left, front, right and back."""
    if isinstance(widths, tuple | list):
        return widths[0], widths[1], widths[2], widths[3]
    return widths, widths, widths, widths


def unused_name(stem: str, taken: Container[str], joiner: str = "-") -> str:
    """`stem` if it is free, else `stem-2`, `stem-3` and so on."""
    name, number = stem, 1
    while name in taken:
        number += 1
        name = f"{stem}{joiner}{number}"
    return name
