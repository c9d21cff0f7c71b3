"""The plan's own colours, light and dark."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from PySide6.QtGui import QColor

from designer.drawing.departments import department_colours
from designer.drawing.styles import usual_colour
from designer.theme import DARK, LIGHT, Colours, colours
from solvers.model import Facility, Project

# For products.
STROKES = ("#2f7fd6", "#e07b22", "#239a5e", "#9558cf", "#c9489a", "#11a0ad", "#a88a0c", "#7a6a58")
GRADES = {"A": "#d93b3b", "E": "#e8891c", "I": "#2f9e5b", "O": "#3b82d9", "X": "#96653a"}


class _ByTheme:
    def __init__(self, light: str, dark: str) -> None:
        self._pair = light, dark

    def __get__(self, palette: "Palette", owner: type) -> str:
        return self._pair[palette.theme.dark]


@dataclass(frozen=True)
class Palette:
    theme: Colours
    # The name and the colour of each department in use.
    departments: tuple[tuple[str, str], ...] = ()

    ground = _ByTheme("#e9ecf0", "#14161a")
    floor = _ByTheme("#ffffff", "#1f232a")
    grid = _ByTheme("#3a5577", "#b5c8e6")
    tracing = _ByTheme("#a2acba", "#5a6575")
    wall = _ByTheme("#39424f", "#b9c2cf")
    obstacle = _ByTheme("#aab2bd", "#4d5663")
    passage = _ByTheme("#fbf3d3", "#34322a")
    passage_edge = _ByTheme("#d4b23f", "#94803a")
    walkway = _ByTheme("#3f9d63", "#5cb883")
    zone = _ByTheme("#7d5fc4", "#a98ff0")
    flow = _ByTheme("#1456c8", "#6cb8ff")
    outgoing = _ByTheme("#e0690f", "#ffa04d")
    incoming = _ByTheme("#12945a", "#4fdb97")
    snap = _ByTheme("#d6249a", "#ff6fcf")
    axis = _ByTheme("#a8493f", "#e39086")
    dimension = _ByTheme("#0d7480", "#5fd0dc")
    text = _ByTheme(LIGHT.text, DARK.text)
    muted = _ByTheme(LIGHT.muted, DARK.muted)
    escape = _ByTheme("#0f9146", "#45d985")
    bad = _ByTheme(LIGHT.bad, DARK.bad)

    @cached_property
    def _by_department(self) -> dict[str | None, str]:
        return dict(self.departments)

    def of_facility(self, facility: Facility) -> tuple[QColor, QColor]:
        """The fill and the edge."""
        own = self._by_department.get(facility.department, facility.colour)
        return body_colours(own, facility.label, self.theme.dark)


def current_palette(project: Project | None = None) -> Palette:
    return Palette(colours(), tuple(department_colours(project).items()) if project else ())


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
    """The fill and the edge."""
    if not own or not QColor.isValidColorName(own):
        own = usual_colour(label)
    if dark:
        return qcolour(mixed(own, Palette(DARK).floor, 0.6)), qcolour(mixed(own, "#ffffff", 0.05))
    return qcolour(mixed(own, Palette(LIGHT).floor, 0.55)), qcolour(mixed(own, "#1f2733", 0.3))
