"""The plan's own colours, light and dark."""

import re
import zlib
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtGui import QColor

from designer.theme import DARK, LIGHT, Colours, colours

# For facilities without a colour and for products. None is the red of a broken rule.
FILL_COLOURS = (
    "#6fa8dc",
    "#e9a46a",
    "#7cc49a",
    "#b79ad9",
    "#dcc25e",
    "#63c0c7",
    "#d99ab8",
    "#a3b86c",
)
LINE_COLOURS = (
    "#2f7fd6",
    "#e07b22",
    "#239a5e",
    "#9558cf",
    "#c9489a",
    "#11a0ad",
    "#a88a0c",
    "#7a6a58",
)
GRADES = {"A": "#d93b3b", "E": "#e8891c", "I": "#2f9e5b", "O": "#3b82d9", "X": "#96653a"}


@dataclass(frozen=True)
class Palette:
    theme: Colours
    ground: str
    floor: str
    grid: str
    tracing: str
    wall: str
    obstacle: str
    passage: str
    passage_edge: str
    zone: str
    flow: str
    outgoing: str
    incoming: str
    snap: str

    @property
    def muted(self) -> str:
        return self.theme.muted


_LIGHT = Palette(
    LIGHT,
    ground="#e9ecf0",
    floor="#ffffff",
    grid="#3a5577",
    tracing="#a2acba",
    wall="#39424f",
    obstacle="#aab2bd",
    passage="#fbf3d3",
    passage_edge="#d4b23f",
    zone="#7d5fc4",
    flow="#1456c8",
    outgoing="#e0690f",
    incoming="#12945a",
    snap="#d6249a",
)
_DARK = Palette(
    DARK,
    ground="#14161a",
    floor="#1f232a",
    grid="#b5c8e6",
    tracing="#5a6575",
    wall="#b9c2cf",
    obstacle="#4d5663",
    passage="#34322a",
    passage_edge="#94803a",
    zone="#a98ff0",
    flow="#6cb8ff",
    outgoing="#ffa04d",
    incoming="#4fdb97",
    snap="#ff6fcf",
)


def current_palette() -> Palette:
    return _DARK if colours().dark else _LIGHT


@lru_cache(maxsize=2048)
def qcolour(name: str, alpha: float = 1.0) -> QColor:
    result = QColor(name)
    result.setAlphaF(alpha)
    return result


def mixed(first: str, second: str, share: float) -> str:
    """`first`, moved that share of the way to `second`."""
    a, b = (QColor(name).getRgb() for name in (first, second))
    return QColor(*(round(a[i] + (b[i] - a[i]) * share) for i in range(3))).name()  # type: ignore[index]


@lru_cache(maxsize=1 << 15)
def body_colours(own: str | None, label: str, dark: bool) -> tuple[QColor, QColor]:
    """The fill and the edge. Without a colour of its own, “Lathe 2” looks like “Lathe 1”."""
    if not own or not QColor.isValidColorName(own):
        series = re.sub(r"[\W\d_]+$", "", label[:80]) or label
        own = FILL_COLOURS[zlib.crc32(series.encode(errors="replace")) % len(FILL_COLOURS)]
    if dark:
        return qcolour(mixed(own, _DARK.floor, 0.6)), qcolour(mixed(own, "#ffffff", 0.05))
    return qcolour(mixed(own, _LIGHT.floor, 0.55)), qcolour(mixed(own, "#1f2733", 0.3))
