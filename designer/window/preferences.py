"""What the editor remembers from one run to the next."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from designer.document.storage import user_folder
from designer.theme import Mode

MAX_RECENT_FILES = 8
THEME_NAMES: dict[Mode, str] = {"system": "As the System", "light": "Light", "dark": "Dark"}


def theme_mode() -> Mode:
    stored = _settings().value("theme")
    return next((mode for mode in THEME_NAMES if mode == stored), "system")


def set_theme_mode(mode: Mode) -> None:
    _settings().setValue("theme", mode)


def geometry() -> QByteArray:
    stored = _settings().value("geometry")
    return stored if isinstance(stored, QByteArray) else QByteArray()


def set_geometry(value: QByteArray) -> None:
    _settings().setValue("geometry", value)


def recent_files() -> list[Path]:
    """The newest first."""
    stored = _settings().value("recent")
    # Qt reads a list of one back as a string.
    return [Path(name) for name in (stored if isinstance(stored, list) else [stored]) if name]


def note_recent(path: Path, *, exists: bool = True) -> None:
    others = [other for other in recent_files() if other != path]
    newest = [path, *others] if exists else others
    _settings().setValue("recent", [str(each) for each in newest[:MAX_RECENT_FILES]])


def _settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)
