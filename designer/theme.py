"""The light and dark themes. Read `colours()` when painting; repaint on `signals.changed`."""

from dataclasses import asdict, dataclass
from importlib.resources import files
from string import Template
from typing import Literal

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

Mode = Literal["system", "light", "dark"]


@dataclass(frozen=True)
class Colours:
    """Each colour is a "#rrggbb" string."""

    dark: bool
    window: str  # behind toolbars and panels
    field: str  # behind editable text, lists, tables and plots
    hover: str
    border: str
    text: str
    muted: str  # secondary text
    faint: str  # disabled text
    accent: str
    on_accent: str
    accent_soft: str  # behind selected rows and checked buttons
    good: str
    warning: str
    bad: str


LIGHT = Colours(
    dark=False,
    window="#f4f5f7",
    field="#ffffff",
    hover="#e6e9ee",
    border="#d3d8df",
    text="#1f2733",
    muted="#5d6878",
    faint="#a3abb7",
    accent="#2166d1",
    on_accent="#ffffff",
    accent_soft="#d9e6fa",
    good="#187a43",
    warning="#a86400",
    bad="#cc2f2f",
)
DARK = Colours(
    dark=True,
    window="#24282f",
    field="#1b1e24",
    hover="#323842",
    border="#3c434e",
    text="#e3e7ed",
    muted="#9aa5b4",
    faint="#616a77",
    accent="#5b9dff",
    on_accent="#0d1520",
    accent_soft="#2a4064",
    good="#55c88a",
    warning="#eab04c",
    bad="#ff7373",
)


class _Signals(QObject):
    changed = Signal()


signals = _Signals()


@dataclass
class _State:
    mode: Mode | None = None
    colours: Colours = LIGHT


_state = _State()


def colours() -> Colours:
    return _state.colours


def mode() -> Mode:
    return _state.mode or "system"


def apply(chosen: Mode) -> None:
    """Applies a theme to the whole application."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    hints = QGuiApplication.styleHints()
    first = _state.mode is None
    if first:
        application.setStyle("Fusion")
        hints.colorSchemeChanged.connect(lambda scheme: apply(mode()))
    system_is_dark = hints.colorScheme() == Qt.ColorScheme.Dark
    wanted = DARK if chosen == "dark" or (chosen == "system" and system_is_dark) else LIGHT
    _state.mode = chosen
    if first or wanted != _state.colours:
        _state.colours = wanted
        application.setPalette(_palette(wanted))
        application.setStyleSheet(_style_sheet(wanted))
        signals.changed.emit()


def _style_sheet(colours: Colours) -> str:
    folder = files("resources")
    sheet = Template((folder / "style.qss").read_text(encoding="utf-8"))
    return sheet.substitute(asdict(colours), icons=str(folder / "icons").replace("\\", "/"))


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.window))
    for colour, roles in (
        (colours.window, (role.Window, role.Button, role.AlternateBase)),
        (colours.field, (role.Base, role.ToolTipBase)),
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.border, (role.Mid, role.Dark, role.Midlight)),
        (colours.accent, (role.Highlight, role.Link, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.faint))
    return palette
