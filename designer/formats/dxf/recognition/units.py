"""Judges a drawing's true units by the sizes of what it shows."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from designer.formats.dxf.reading.drawing import Affine, Dimension, Stroke, box_of
from designer.formats.dxf.recognition.shapes import weighted_median
from designer.formats.dxf.recognition.strips import find_strips
from solvers.model import METRES, Units

UNIT_NAMES: dict[Units, str] = {
    "m": "metres",
    "cm": "centimetres",
    "mm": "millimetres",
    "ft": "feet",
    "in": "inches",
}
# How much speaks against each unit before anything is known.
_RARITY: dict[Units, float] = {"m": 0.0, "mm": 0.0, "cm": 0.5, "in": 0.7, "ft": 0.9}
_TRUST_IN_HEADER = 1.6
_FEET_AND_INCHES = re.compile(r"""(\d+) ?['′][- ]*(?:(\d+(?:\.\d+)?)[ \d/]*["″])?""")
_WITH_UNIT = re.compile(r"""(\d+(?:[.,]\d+)?) ?(mm|cm|m|ft|in|")""")


@dataclass(frozen=True)
class Clues:
    """In drawing units."""

    size: float
    door: float | None = None
    wall: float | None = None
    # The unit that dimensions with a unit in their text are drawn in.
    dimensioned: Units | None = None

    def doubt(self, units: Units) -> float:
        metres = METRES[units]
        doubt = _RARITY[units] + 2.5 * _outside(self.size * metres, 12, 220) ** 2
        if self.door:
            # A gate may be much wider than a door, but nothing is much narrower.
            width = self.door * metres
            doubt += min(7, (14 if width < 1 else 4.2) * _outside(width, 0.6, 1.35))
        if self.wall:
            doubt += min(3.5, 3.5 * _outside(self.wall * metres, 0.08, 0.5))
        return doubt + (12 if self.dimensioned not in (None, units) else 0)

    def likeliest(self, claimed: Units | None) -> Units:
        return min(METRES, key=lambda u: self.doubt(u) - _TRUST_IN_HEADER * (u == claimed))

    def told(self, units: Units) -> str:
        """What would follow from these units."""
        parts = [f"the building is {_figure(self.size * METRES[units])} m long"]
        if self.door:
            parts.append(f"its doors are {_figure(self.door * METRES[units])} m wide")
        elif self.wall:
            parts.append(f"its walls are {_figure(self.wall * METRES[units])} m thick")
        return " and ".join(parts)


def gather_clues(
    building: Sequence[Stroke], door_widths: Sequence[float], dimensions: Sequence[Dimension]
) -> Clues:
    """`building` is the walls or the outline, square to the axes."""
    left, bottom, right, top = box_of(building)
    size = max(right - left, top - bottom) or 1.0
    widths = [width for width in door_widths if size / 1500 < width < size / 3]
    votes = Counter(units for each in dimensions if (units := _dimensioned_in(each)))
    return Clues(
        size,
        statistics.median(widths) if widths else None,
        _wall_thickness(building, size),
        votes.most_common(1)[0][0] if votes else None,
    )


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.12g}"


def _outside(value: float, low: float, high: float) -> float:
    return max(0.0, math.log(low / value), math.log(value / high))


def _wall_thickness(building: Sequence[Stroke], size: float) -> float | None:
    # As if the building were 40 m long, which is all that the search for strips needs.
    scale = 40 / size
    longest = sorted(building, key=lambda stroke: -abs(stroke.points[1] - stroke.points[0]))[:3000]
    strips = find_strips([stroke.moved(Affine(scale)) for stroke in longest], 1.0)
    strips = [strip for strip in strips if strip.length > max(1, 5 * strip.thickness)]
    paired = [strip for strip in strips if strip.thickness]
    if sum(strip.length for strip in paired) < max(40, 0.3 * sum(strip.length for strip in strips)):
        return None
    thicknesses, lengths = np.array([(strip.thickness, strip.length) for strip in paired]).T
    return weighted_median(thicknesses, lengths) / scale


def _dimensioned_in(dimension: Dimension) -> Units | None:
    if found := _FEET_AND_INCHES.fullmatch(dimension.shown[:40]):
        metres = float(found[1]) * METRES["ft"] + float(found[2] or 0) * METRES["in"]
    elif found := _WITH_UNIT.fullmatch(dimension.shown[:40]):
        unit = next((size for name, size in METRES.items() if name == found[2]), METRES["in"])
        metres = float(found[1].replace(",", ".")) * unit
    else:
        return None
    fits = (u for u in METRES if math.isclose(dimension.measured * METRES[u], metres, rel_tol=0.03))
    return next(fits, None) if metres else None
