"""The menu bar, for the start screen or for an open project."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar

import samples
from designer import theme
from designer.panels.widgets import action, menu_text
from designer.window import about, preferences
from designer.window.files import Files
from designer.window.imports import Imports

if TYPE_CHECKING:
    from designer.window.workspace import Workspace

# None stands for a separator.
Entry = QAction | QMenu | None


def menu_bar(
    window: QMainWindow, files: Files, imports: Imports, workspace: "Workspace | None"
) -> QMenuBar:
    bar = QMenuBar()
    leave = action(bar, "&Quit", window.close, keys="Ctrl+Q")
    leave.setMenuRole(QAction.MenuRole.QuitRole)
    _fill(bar.addMenu("&File"), [*_file_entries(bar, files, imports, workspace), leave])
    if workspace:
        _fill(bar.addMenu("&Edit"), _edit_entries(bar, workspace))
    view = _view_entries(bar, workspace) if workspace else []
    _fill(bar.addMenu("&View"), [*view, _theme_menu(bar)])
    if workspace:
        _fill(bar.addMenu("&Draw"), workspace.canvas.actions.tools.values())
        _fill(bar.addMenu("&Plant"), _plant_entries(bar, workspace))
        _fill(bar.addMenu("&Optimise"), _optimise_entries(workspace))
    keys = action(bar, "&Keys and Mouse", partial(about.show_keys, window), "help", "F1")
    _fill(bar.addMenu("&Help"), [keys, action(bar, "&About", partial(about.show_about, window))])
    return bar


class _OwnLetters(QObject):
    """While a menu is open, a letter picks an entry, and not one of the plan's tools."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and isinstance(event, QKeyEvent) and not event.modifiers():
            event.accept()
            return True
        return False


def _fill(menu: QMenu, entries: Iterable[Entry]) -> QMenu:
    if not menu.findChild(_OwnLetters):
        menu.installEventFilter(_OwnLetters(menu))
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu


def _lazy_menu(bar: QMenuBar, title: str, entries: Callable[[QMenu], Iterable[Entry]]) -> QMenu:
    """A menu that is filled each time it opens."""
    menu = QMenu(title, bar)

    def refill() -> None:
        menu.clear()
        _fill(menu, entries(menu))

    menu.aboutToShow.connect(refill)
    return menu


def _file_entries(
    bar: QMenuBar, files: Files, imports: Imports, workspace: "Workspace | None"
) -> list[Entry]:
    opening: list[Entry] = [
        files.new_action,
        files.open_action,
        _lazy_menu(bar, "Open &Recent", partial(_recent_entries, files)),
        _lazy_menu(bar, "Sa&mples", partial(_sample_entries, files)),
        None,
    ]
    importing: list[Entry] = [imports.plan_action, imports.table_action, imports.paste_action, None]
    if workspace is None:
        return [*opening, *importing]
    dialogs = workspace.dialogs
    reports = _lazy_menu(bar, "&Export Report", dialogs.report_actions)
    saving = (files.save_action, files.save_as_action, None)
    exporting = (dialogs.export_dxf, dialogs.installation, reports, dialogs.print, None)
    return [*opening, *saving, *importing, *exporting, files.close_action]


def _recent_entries(files: Files, menu: QMenu) -> list[Entry]:
    entries: list[Entry] = [
        action(menu, menu_text(f"{path.name}  –  {path.parent}"), partial(files.open, path))
        for path in preferences.recent_files()
    ]
    return entries or [QAction("None yet", menu, enabled=False)]


def _sample_entries(files: Files, menu: QMenu) -> Iterable[Entry]:
    was_from_paper = False
    for sample in samples.catalogue():
        if sample.from_paper != was_from_paper:
            yield None
        was_from_paper = sample.from_paper
        yield action(menu, menu_text(sample.title), partial(files.open_sample, sample))


def _edit_entries(bar: QMenuBar, workspace: "Workspace") -> list[Entry]:
    edit = workspace.canvas.actions.edit
    aligning = [edit[name] for name in edit if name.startswith("align")]
    spacing = [edit[name] for name in edit if name.startswith("distribute")]
    return [
        workspace.undo,
        workspace.redo,
        None,
        *(edit[name] for name in ("cut", "copy", "paste", "duplicate")),
        workspace.dialogs.array,
        *(edit[name] for name in ("delete", "select-all", "select-passages")),
        None,
        *(edit[name] for name in ("turn", "turn-back", "reverse", "lock", "to-site", "unplace")),
        workspace.levels.send_menu,
        _fill(QMenu("Arra&nge", bar), [*aligning, None, *spacing]),
        edit["group"],
        edit["ungroup"],
        *workspace.machine_actions.all,
        None,
        workspace.keep_in_library,
    ]


def _view_entries(bar: QMenuBar, workspace: "Workspace") -> list[Entry]:
    actions, pages = workspace.canvas.actions, workspace.pages
    layers = _fill(QMenu("Show on the &Plan", bar), workspace.layer_actions)
    panels = (pages.openers[name] for name in ("Properties", "Layouts", "Problems", "Analysis"))
    showing: list[Entry] = [layers, *workspace.levels.viewing, workspace.views.spatial_action]
    return [*actions.view.values(), None, *showing, None, *panels, pages.library_action, None]


def _plant_entries(bar: QMenuBar, workspace: "Workspace") -> list[Entry]:
    pages, dialogs = workspace.pages.openers, workspace.dialogs
    return [
        pages["Facility Table"],
        None,
        pages["From-To Chart"],
        pages["Flow List"],
        pages["Routings"],
        dialogs.scenarios,
        pages["Vehicles"],
        None,
        dialogs.ratings,
        pages["Separations"],
        dialogs.clusters,
        None,
        *workspace.pair_actions.all,
        None,
        _fill(QMenu("&Levels", bar), workspace.levels.editing),
        _fill(QMenu("&Move to a New Building", bar), workspace.relocation.all),
        workspace.project_properties,
    ]


def _optimise_entries(workspace: "Workspace") -> list[Entry]:
    search, dialogs = workspace.search, workspace.dialogs
    starting = (search.optimise, search.optimise_selection, search.make_valid, None)
    running = (search.pause, search.stop, workspace.pages.openers["Search"], None)
    comparing = (dialogs.best_moves, dialogs.compare_layouts, dialogs.compare_methods)
    return [*starting, *running, *comparing, dialogs.compare_scenarios]


def _theme_menu(bar: QMenuBar) -> QMenu:
    def choose(mode: theme.Mode) -> None:
        preferences.set_theme_mode(mode)
        theme.apply(mode)

    menu = QMenu("Th&eme", bar)
    group = QActionGroup(menu)
    for mode, name in preferences.THEME_NAMES.items():
        choice = group.addAction(action(menu, name, partial(choose, mode)))
        choice.setCheckable(True)
        choice.setChecked(mode == theme.mode())
    return _fill(menu, group.actions())
