"""The choice of a sheet size and a standard scale."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from designer.formats.dxf.options import PAPERS
from solvers.geometry.boxes import Box
from solvers.model import METRES, Units

# Millimetres on paper.
BORDER = 10
FILING_BORDER = 20
# Round the plan, for its dimensions and for the names of a grid.
MARGIN, MARGIN_WITH_GRID = 19, 31
# The shorter side of a typical facility, to be labelled and to be dimensioned too.
LABELLED, DIMENSIONED = 11, 18


@dataclass(frozen=True)
class Paper:
    name: str
    # The drawing's scale is 1 to this.
    ratio: float

    @property
    def size(self) -> tuple[int, int]:
        return PAPERS[self.name]

    @property
    def column(self) -> Box:
        """The strip at the right, for the legend, the schedule and the title block."""
        _, bottom, right, top = self.frame
        return right - {"A4": 95, "A3": 110}.get(self.name, 130), bottom, right, top

    @property
    def frame(self) -> Box:
        return FILING_BORDER, BORDER, self.size[0] - BORDER, self.size[1] - BORDER

    @property
    def window(self) -> Box:
        """Where the plan is seen."""
        return FILING_BORDER, BORDER, self.column[0], self.frame[3]

    @property
    def scale_text(self) -> str:
        return f"1:{self.ratio:.10g}" if self.ratio >= 1 else f"{1 / self.ratio:.10g}:1"

    def millimetre(self, units: Units) -> float:
        """The length in `units` that one millimetre on this paper stands for."""
        return self.ratio / 1000 / METRES[units]


def choose_paper(
    wanted: str, extent: tuple[float, float], longest_millimetre: float, units: Units, margin: float
) -> Paper:
    """The smallest sheet on which a millimetre stands for at most that length."""
    for name in [wanted] if wanted in PAPERS else list(PAPERS)[1:]:
        paper = next(
            paper
            for ratio in _ratios(units)
            if _fits(paper := Paper(name, ratio), extent, units, margin)
        )
        if paper.millimetre(units) <= longest_millimetre:
            break
    return paper


def _fits(paper: Paper, extent: tuple[float, float], units: Units, margin: float) -> bool:
    left, bottom, right, top = paper.window
    return all(
        length <= (room - 2 * margin) * paper.millimetre(units)
        for length, room in zip(extent, (right - left, top - bottom), strict=True)
    )


def _ratios(units: Units) -> Iterator[float]:
    if units in ("ft", "in"):
        yield from (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 240, 360, 480, 600, 720, 1200)
    for power in itertools.count(-2):
        yield from (step * 10.0**power for step in (1, 2, 2.5, 5))
