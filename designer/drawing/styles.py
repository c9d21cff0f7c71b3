"""How each kind of element looks on the screen, on paper and in CAD.

Each table is in the order of drawing. A kind that a table does not list is left out there.
"""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from designer.drawing.elements import Element

DASHED, DOTTED, CHAIN = (5.0, 4.0), (2.0, 3.0), (12.0, 4.0, 2.0, 4.0)


class Style(NamedTuple):
    """Lengths are pixels on the screen, where a width of 0 is the finest, and points on paper."""

    kind: str
    fill: str | None = None
    fill_opacity: float = 1.0
    stroke: str | None = None
    width: float = 1.0
    opacity: float = 1.0
    dashes: tuple[float, ...] = ()
    hatched: bool = False
    # It is left out where the element's `width` comes to less than this.
    from_width: float = 0.0
    # The entry of View ▸ Show on the Plan that hides it.
    switch: str = ""


class CadStyle(NamedTuple):
    kind: str
    layer: str
    # The entry of `ExportOptions.parts` that it belongs to.
    part: str
    # Drawn on the layer of the same name with "-HATCH". LibreCAD has few patterns, and drops the
    # hatches whose pattern it lacks, so keep to SOLID and ANSI31.
    hatch: str = ""
    # Whether elements that touch become one outline.
    merged: bool = False
    attributes: tuple[tuple[str, int], ...] = ()


# Colours are fields of the canvas's palette; "edge" is the colour of a facility's own edge.
SCREEN_GROUND = (Style("floor", "floor"),)
SCREEN = (
    Style("zone", "zone", 0.07),
    Style("passage", "passage", 0.9, "passage_edge"),
    Style("walkway", "walkway", 0.3, "walkway"),
    Style("centre line", stroke="passage_edge", opacity=0.7, dashes=CHAIN, from_width=7),
    Style("own centre line", stroke="passage_edge", opacity=0.7, dashes=DASHED, from_width=7),
    Style("zone", stroke="zone", width=1.2, opacity=0.9, dashes=DASHED),
    Style("floor", stroke="wall", width=2),
    Style("outline gap", "floor", stroke="floor", width=2),
    Style("margin", stroke="muted", opacity=0.6, dashes=DOTTED, switch="clearances"),
    Style("obstacle", "obstacle"),
    Style("obstacle", "wall", 0.6, "wall", hatched=True),
    Style("approach", "muted", 0.2, "muted", 1, 0.5, DOTTED, hatched=True, switch="clearances"),
    Style("wall", "wall", stroke="wall", width=0),
    Style("gate", stroke="wall", opacity=0.8, dashes=DOTTED, from_width=4),
    Style("swing", stroke="wall", width=0.8, opacity=0.6, from_width=4),
    Style("leaf", stroke="wall", width=1.4, from_width=4),
    Style("dock", stroke="wall", opacity=0.7),
    Style("exit", "escape"),
    Style("lift", "floor", stroke="wall", width=1.6),
    Style("lift cross", stroke="wall", opacity=0.7),
    Style("symbol", stroke="edge", width=0, opacity=0.55),
    Style("front", "edge", 0.85),
    Style("escape route", stroke="escape", width=2),
    Style("long escape route", stroke="bad", width=2),
    Style("axis", stroke="axis", opacity=0.55, dashes=CHAIN),
    Style("axis name bubble", "floor", stroke="axis"),
    Style("dimension", stroke="dimension"),
    Style("leader", stroke="text"),
)
# The colour of each kind of lettering: on the screen, and on paper.
TEXT_COLOURS = {
    "zone name": ("zone", "#7d5fc4"),
    "obstacle name": ("text", "#1f2733"),
    "axis name": ("axis", "#a8493f"),
    "dimension": ("dimension", "#0d7480"),
    "note": ("text", "#1f2733"),
    "door name": ("text", "#1f2733"),
    "escape route": ("escape", "#0b7a3b"),
    "long escape route": ("bad", "#cc2f2f"),
}
# For facilities without a colour. None is the red of a broken rule.
FILLS = ("#6fa8dc", "#e9a46a", "#7cc49a", "#b79ad9", "#dcc25e", "#63c0c7", "#d99ab8", "#a3b86c")

BLACK, BUILT, MUTED, RULE, TINT = "#1f2733", "#4a5463", "#5d6878", "#d3d8df", "#f2f4f7"
PAPER, ACCENT, GOOD, BAD = "#ffffff", "#2166d1", "#187a43", "#cc2f2f"
PAPER_SITE = (
    Style("floor", "#fafbfc"),
    Style("zone", "#8a63a8", 0.07),
    Style("passage", "#fbefc0", stroke="#b8952a", width=0.5),
    Style("walkway", "#3f9d63", 0.25, "#3f9d63", 0.5),
    Style("zone", stroke="#8a63a8", width=0.6, dashes=(3, 1.5)),
    Style("floor", stroke=BUILT, width=1.2),
    Style("obstacle", "#c5cbd4", stroke=BUILT, width=0.6),
    Style("approach", "#1d9e4b", 0.08, "#1d9e4b", 0.4, dashes=(1, 1.2)),
    Style("wall", BUILT, stroke=BUILT, width=0.8),
    # Wide enough to cut through the outline, where a door is in an outer wall.
    Style("doorway", "#1d9e4b", stroke="#1d9e4b", width=2.4),
    Style("swing", stroke=BUILT, width=0.35),
    Style("leaf", stroke=BUILT, width=0.7),
    Style("dock", stroke=BUILT, width=0.5),
    Style("exit", "#1d9e4b"),
    Style("lift", PAPER, stroke=BUILT, width=0.9),
    Style("lift cross", stroke=BUILT, width=0.4),
    Style("escape route", stroke="#1d9e4b", width=1.0),
    Style("long escape route", stroke=BAD, width=1.0),
    Style("axis", stroke="#a8493f", width=0.3, dashes=(8, 2, 1.5, 2)),
    Style("axis name bubble", PAPER, stroke="#a8493f", width=0.5),
    Style("dimension", stroke="#0d7480", width=0.5),
    Style("dimension leader", stroke="#0d7480", width=0.3),
    Style("leader", stroke=BLACK, width=0.5),
)
# Widths are in those of the body's edge.
PAPER_DETAILS = (Style("symbol", stroke=BUILT, width=0.5, opacity=0.5), Style("front", BUILT, 0.7))

CAD = (
    CadStyle("zone", "ZONES", "zones"),
    CadStyle("passage", "PASSAGES", "passages", merged=True),
    CadStyle("centre line", "PASSAGES-CENTRE", "passages"),
    CadStyle("own centre line", "PASSAGES-LAYOUT", "passages"),
    CadStyle("walkway", "WALKWAYS", "passages", merged=True),
    CadStyle("floor", "OUTLINE", "outline"),
    CadStyle("level", "LEVELS", "outline"),
    CadStyle("wall", "WALLS", "walls", "SOLID", merged=True),
    CadStyle("doorway", "DOORS", "walls"),
    CadStyle("swing", "DOORS-SWING", "walls"),
    CadStyle("leaf", "DOORS-SWING", "walls"),
    CadStyle("approach", "APPROACHES", "clearances"),
    CadStyle("dock", "DOCKS", "walls"),
    CadStyle("exit", "EXITS", "walls", "SOLID"),
    CadStyle("lift", "LIFTS", "walls"),
    CadStyle("lift cross", "LIFTS", "walls", attributes=(("lineweight", 13),)),
    CadStyle("escape route", "ESCAPE", "escape"),
    CadStyle("long escape route", "ESCAPE", "escape", attributes=(("color", 1),)),
    CadStyle("obstacle", "OBSTACLES", "obstacles", "ANSI31"),
    CadStyle("axis", "GRID", "grid"),
    CadStyle("axis name bubble", "GRID-NAMES", "grid"),
    CadStyle("leader", "NOTES", "notes"),
    CadStyle("number bubble", "SETTING-OUT", "setting out"),
    # Inside a block, layer 0 takes the layer of the block reference.
    CadStyle("facility", "0", "facilities"),
    CadStyle("symbol", "0", "facilities", attributes=(("color", 8), ("lineweight", 13))),
    CadStyle("front", "FRONTS", "facilities"),
    CadStyle("work space", "WORK-SPACE", "facilities"),
    CadStyle("clearance", "CLEARANCES", "clearances"),
)

AnyStyle = TypeVar("AnyStyle", Style, CadStyle)


def styled(
    elements: Iterable[Element], styles: Sequence[AnyStyle]
) -> Iterator[tuple[AnyStyle, list[Element]]]:
    """Each style that has elements, with those elements."""
    by_kind = defaultdict(list)
    for element in elements:
        by_kind[element.kind].append(element)
    return ((style, by_kind[style.kind]) for style in styles if style.kind in by_kind)


def usual_colour(label: str) -> str:
    """For a facility without a colour of its own. “Lathe 2” gets that of “Lathe 1”."""
    series = re.sub(r"[\W\d_]+$", "", label[:80]) or label
    return FILLS[zlib.crc32(series.encode(errors="replace")) % len(FILLS)]
