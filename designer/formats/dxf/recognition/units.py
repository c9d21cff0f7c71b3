"""Judges a drawing's scale from its header, its dimensions and the sizes of what it shows.

Each candidate scale gets a penalty for every size that would be unusual at that scale. The header's
unit gets a bonus, so that only strong evidence overrules it.
"""

import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from designer.formats.dxf.reading.drawing import Affine, Dimension, Stroke, TextEntity, box_of
from designer.formats.dxf.reading.header_units import USUAL_UNITS, LengthUnit
from designer.formats.dxf.recognition.shapes import weighted_median
from designer.formats.dxf.recognition.strips import find_strips
from designer.formats.stated_scales import stated_scales
from solvers.errors import InputError

# The penalty of each unit before anything is known.
_RARITY = {"m": 0.0, "mm": 0.0, "cm": 0.5, "in": 0.7, "ft": 0.9}
# CAD programs start in millimetres or inches, so any other unit in a header was chosen.
_DEFAULT_HEADER_BONUS, _CHOSEN_HEADER_BONUS = 3.0, 4.5
_DIMENSION_PENALTY, _STATED_SCALE_BONUS = 8.0, 0.5
# Above the first penalty a scale is reported as doubtful, and above the second it is refused.
_DOUBTFUL, _IMPOSSIBLE = 1.5, 4.0
# In metres.
_USUAL_SIZE, _POSSIBLE_SIZE = (8, 250), (0.3, 20_000)
_USUAL_DOOR, _USUAL_WALL = (0.6, 1.35), (0.08, 0.6)
_WIDEST_GATE_LEAF = 5.0
# In millimetres: the longer side of A0.
_LARGEST_PAPER = 1189

_FEET_AND_INCHES = re.compile(
    r"""(?:(\d+) ?['′][- ]*)?(?:(\d+(?:\.\d+)?)?[ -]?(\d+/[1-9]\d*)?\s?(?:["″]|''))?"""
)
_NUMBER = re.compile(r"(\d+(?:[ ,.]\d{3})*(?:[.,]\d+)?) ?(mm|cm|m|ft|in)?\.?")


class UnknownScale(InputError):
    """No unit gives a possible building, so the user must give a length."""


@dataclass(frozen=True)
class Scale:
    # Of one drawing unit.
    unit: LengthUnit
    # Empty unless something was assumed.
    note: str = ""
    is_doubtful: bool = False


@dataclass(frozen=True)
class ScaleEvidence:
    """Lengths are in drawing units."""

    size: float
    door: float | None = None
    # How many doors show both a leaf and a swing, which makes their width certain.
    sure_doors: int = 0
    wall: float | None = None
    # The units that agree with the dimensions' texts. Empty if those say nothing.
    dimensioned: tuple[LengthUnit, ...] = ()

    # The units in which the drawing is a print at a scale that its text states.
    on_paper: tuple[LengthUnit, ...] = ()

    def oddness(self, metres: float, is_claimed: bool = False) -> float:
        """The penalty for unusual sizes if one drawing unit is so many metres."""
        penalty = 2.5 * _log_excess(self.size * metres, *_USUAL_SIZE) ** 2
        if self.door:
            # A gate may be much wider than a door, but nothing is much narrower.
            width, weight = self.door * metres, min(4.0, max(1, self.sure_doors) ** 0.6)
            slope, most = 20 if width < 1 else 4.2 * weight, 9 if self.sure_doors else 3.5
            if is_claimed and 1 < width <= _WIDEST_GATE_LEAF:
                most = 2 + 0.25 * self.sure_doors
            penalty += min(most, slope * _log_excess(width, *_USUAL_DOOR))
        if self.wall:
            # Hatching and linings pass for walls, so this counts for less where doors are known.
            most = 2.5 if self.sure_doors else 4.5
            penalty += min(most, 3.5 * _log_excess(self.wall * metres, *_USUAL_WALL))
        return penalty

    def penalty(self, unit: LengthUnit, claimed: LengthUnit | None) -> float:
        penalty = self.oddness(unit.metres, unit is claimed) + _RARITY.get(unit.symbol, 0.0)
        penalty -= _STATED_SCALE_BONUS * (unit in self.on_paper)
        if self.dimensioned and not any(_same(unit, each) for each in self.dimensioned):
            penalty += _DIMENSION_PENALTY
        if claimed and _same(unit, claimed):
            is_default = claimed.symbol in ("mm", "in")
            penalty -= _DEFAULT_HEADER_BONUS if is_default else _CHOSEN_HEADER_BONUS
        return penalty

    def ranked(self, claimed: LengthUnit | None) -> list[LengthUnit]:
        """The candidates, the likeliest first."""
        units: list[LengthUnit] = []
        for unit in filter(
            None, (claimed, *USUAL_UNITS.values(), *self.dimensioned, *self.on_paper)
        ):
            units += [] if any(_same(unit, other) for other in units) else [unit]
        return sorted(units, key=lambda unit: self.penalty(unit, claimed))

    def is_possible(self, unit: LengthUnit, is_claimed: bool = False) -> bool:
        if not _POSSIBLE_SIZE[0] < self.size * unit.metres < _POSSIBLE_SIZE[1]:
            return False
        if any(_same(unit, each) for each in self.dimensioned):
            return True
        is_measured = self.sure_doors or (self.wall and not is_claimed)
        return self.oddness(unit.metres, is_claimed) < _IMPOSSIBLE or not is_measured

    def described(self, unit: LengthUnit) -> str:
        """The sizes that would follow from this unit."""
        parts = [f"the building is {_figure(self.size * unit.metres)} m long"]
        if self.door:
            parts.append(f"its doors are {_figure(self.door * unit.metres)} m wide")
        elif self.wall:
            parts.append(f"its walls are {_figure(self.wall * unit.metres)} m thick")
        return " and ".join(parts)


def gather_evidence(
    building: Sequence[Stroke],
    door_widths: Sequence[float],
    are_sure: bool,
    dimensions: Sequence[Dimension],
    texts: Sequence[TextEntity],
) -> ScaleEvidence:
    """`building` is the walls or the outline, square to the axes."""
    left, bottom, right, top = box_of(building)
    size = max(right - left, top - bottom) or 1.0
    widths = [width for width in door_widths if size / 1500 < width < size / 3]
    scales = stated_scales(text.words for text in texts) if size < _LARGEST_PAPER else []
    return ScaleEvidence(
        size,
        statistics.median_low(widths) if widths else None,
        len(widths) * are_sure,
        _wall_thickness(building, size),
        dimensioned_units(dimensions),
        tuple(_unit_of(scale / 1000, "mm") for scale in scales),
    )


def judge_scale(evidence: ScaleEvidence, header: LengthUnit | None) -> Scale:
    best, second, *_ = evidence.ranked(header)
    found = f"{_named(best)}, so {evidence.described(best)}"
    if not evidence.is_possible(best, is_claimed=best is header):
        raise UnknownScale(
            f"the scale is unknown: no unit gives a possible building. In {best.name}, "
            f"{evidence.described(best)}. Give one known length (--known-length), or the units"
        )
    is_dimensioned = len(evidence.dimensioned) == 1 and _same(best, evidence.dimensioned[0])
    is_close = evidence.penalty(second, header) - evidence.penalty(best, header) < 1
    is_odd = evidence.oddness(best.metres) > _DOUBTFUL or evidence.size * best.metres < 5
    is_doubtful = not is_dimensioned and (is_close or is_odd)
    other = " Check that against a known length." * is_doubtful
    if is_doubtful and second is not header and evidence.is_possible(second):
        other = f" In {_named(second)}, {evidence.described(second)}.{other}"
    if best is header:
        note = f"It was read as its header says, in {found}.{other}" * is_doubtful
    elif best not in USUAL_UNITS.values():
        source = "dimensions" if best in evidence.dimensioned else "stated scale"
        note = f"The drawing is not at full size. By its {source} it was read in {found}.{other}"
    elif header:
        note = (
            f"The drawing says it is in {header.name}, which looks wrong: then "
            f"{evidence.described(header)}. It was read in {found}.{other}"
        )
    else:
        note = f"The drawing does not give its units. It was read in {found}.{other}"
    return Scale(best, note, is_doubtful)


def checked_choice(evidence: ScaleEvidence, given: LengthUnit) -> Scale:
    """The user's unit, with a note if the drawing speaks against it."""
    likely = min(evidence.ranked(given), key=lambda unit: evidence.penalty(unit, None))
    if evidence.penalty(given, None) - evidence.penalty(likely, None) < 0.5 + _DOUBTFUL / 2:
        return Scale(given)
    return Scale(
        given,
        f"In {given.name}, as you chose, {evidence.described(given)}. "
        f"The likelier unit is {_named(likely)}. In {likely.name}, {evidence.described(likely)}.",
    )


def dimensioned_units(dimensions: Sequence[Dimension]) -> tuple[LengthUnit, ...]:
    """The drawing units in which most dimensions read true.

    Texts with a unit allow one. Bare numbers allow one for each unit that they may be in, and
    say nothing if they are just the drawn lengths.
    """
    readings = [
        (value / each.measured, has_unit)
        for each in dimensions
        if each.measured > 0
        for value, has_unit in _readings(each.shown[:40], each.measured)
        if 0 < value < math.inf
    ]
    if metres := _consensus([ratio for ratio, has_unit in readings if has_unit], len(readings) / 4):
        return (_unit_of(metres),)
    factor = _consensus([ratio for ratio, has_unit in readings if not has_unit], 1)
    if not factor or math.isclose(factor, 1, rel_tol=0.03):
        return ()
    return tuple(_unit_of(factor * unit.metres, unit.symbol) for unit in USUAL_UNITS.values())


def _readings(text: str, measured: float) -> list[tuple[float, bool]]:
    """The length that the text gives, if any: in metres if it has a unit, else its number."""
    if (found := _FEET_AND_INCHES.fullmatch(text)) and any(found.groups()):
        feet, inches, part = (float(Fraction(number or 0)) for number in found.groups())
        return [(0.0254 * (12 * feet + inches + part), True)]
    if not (found := _NUMBER.fullmatch(text)):
        return []
    *groups, last = re.split("[.,]", found[1].replace(" ", ""))
    value = float(f"{''.join(groups)}.{last}" if groups else last)
    # Three digits after a mark may be thousands, which the drawn length then shows.
    if len(last) == 3 and groups and math.isclose(1000 * value, measured, rel_tol=0.03):
        value *= 1000
    return [(value * USUAL_UNITS[found[2]].metres, True) if found[2] else (value, False)]


def _consensus(ratios: Sequence[float], fewest: float) -> float | None:
    """The ratio that most agree on. One alone counts only if it is a round figure."""
    if not ratios or len(ratios) < fewest:
        return None
    middle = statistics.median_low(ratios)
    agreeing = [ratio for ratio in ratios if math.isclose(ratio, middle, rel_tol=0.03)]
    if len(agreeing) <= 0.6 * len(ratios):
        return None
    ratio = statistics.median(agreeing)
    for unit in (1.0, 0.0254, 0.3048):
        if math.isclose(rounded := unit * float(f"{ratio / unit:.1g}"), ratio, rel_tol=0.004):
            return rounded
    return ratio if len(agreeing) > 1 or _unit_of(ratio) in USUAL_UNITS.values() else None


def _unit_of(metres: float, symbol: str = "") -> LengthUnit:
    """A usual unit of about this length, or else one without a name."""
    usual = (u for u in USUAL_UNITS.values() if math.isclose(u.metres, metres, rel_tol=0.015))
    return next(usual, LengthUnit(f"units of {_figure(metres)} m", symbol, metres))


def _same(one: LengthUnit, other: LengthUnit) -> bool:
    return math.isclose(one.metres, other.metres, rel_tol=1e-3)


def _named(unit: LengthUnit) -> str:
    return f"{unit.name} ({unit.symbol})" if unit in USUAL_UNITS.values() else unit.name


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.12g}"


def _log_excess(value: float, low: float, high: float) -> float:
    """The logarithm of the factor by which the value lies outside the range."""
    return max(0.0, math.log(low / value), math.log(value / high))


def _wall_thickness(building: Sequence[Stroke], size: float) -> float | None:
    # As if the building were 40 m long, which is all that the search for strips needs.
    scale = 40 / size
    longest = sorted(building, key=lambda stroke: -abs(stroke.points[1] - stroke.points[0]))[:3000]
    strips = find_strips([stroke.moved(Affine(scale)) for stroke in longest], 1.2)
    strips = [strip for strip in strips if strip.length > max(1, 5 * strip.thickness)]
    paired = [strip for strip in strips if strip.thickness]
    if sum(s.length for s in paired) < max(40, 0.3 * sum(s.length for s in strips)):
        return None
    thicknesses, lengths = np.array([(strip.thickness, strip.length) for strip in paired]).T
    return weighted_median(thicknesses, lengths) / scale
