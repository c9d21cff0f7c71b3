"""Figures from workplace rules, as starting values to edit.

They come from secondary copies of the rules, and meeting one is no proof of compliance.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from solvers.model.base import METRES, Units
from solvers.model.site import Escape

CAUTION = "Starting values from secondary copies of the rules: no proof of compliance."
FOOT, INCH = METRES["ft"], METRES["in"]


class WorkplaceFigure(NamedTuple):
    source: str
    # Where it applies.
    case: str
    metres: float

    def value(self, units: Units) -> float:
        return float(f"{self.metres / METRES[units]:.6g}")


# The greatest length of an escape route, as it is walked.
ESCAPE_LENGTHS = (
    WorkplaceFigure("ASR A2.3", "its straight-line limit, taken on foot", 35.0),
    WorkplaceFigure("ASR A2.3", "on foot, if within 35 m in a straight line", 1.5 * 35),
    WorkplaceFigure("ASR A2.3", "raised fire risk: its straight-line limit, taken on foot", 25.0),
    WorkplaceFigure("ASR A2.3", "raised fire risk: on foot, if within 25 m straight", 1.5 * 25),
    WorkplaceFigure("IBC table 1017.2", "F-1", 200 * FOOT),
    WorkplaceFigure("IBC table 1017.2", "F-1 with sprinklers", 250 * FOOT),
    WorkplaceFigure("IBC table 1017.2", "F-2", 300 * FOOT),
    WorkplaceFigure("IBC table 1017.2", "F-2 with sprinklers", 400 * FOOT),
)
ESCAPE_WIDTHS = (
    WorkplaceFigure("ASR A2.3", "up to 5 people", 0.9),
    WorkplaceFigure("ASR A2.3", "up to 20 people", 1.0),
    WorkplaceFigure("ASR A2.3", "up to 200 people", 1.2),
    WorkplaceFigure("OSHA 1910.36", "an exit access", 28 * INCH),
)


def figure_of(
    value: float, units: Units, figures: Iterable[WorkplaceFigure]
) -> WorkplaceFigure | None:
    """The first that has this value."""
    return next((f for f in figures if math.isclose(f.value(units), value, rel_tol=1e-5)), None)


def usual_escape(units: Units) -> Escape:
    """Without exits. American figures go with feet and inches."""
    is_american = units in ("ft", "in")
    width, length = ESCAPE_WIDTHS[3 if is_american else 1], ESCAPE_LENGTHS[4 if is_american else 0]
    return Escape(width.value(units), length.value(units), ())
