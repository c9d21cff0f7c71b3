"""The canvas's commands as actions, for menus, toolbars and shortcuts."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from designer.canvas.input_view import InputView
from designer.canvas.tools.catalogue import TOOLS
from designer.document.edits.arranging import SIDES
from designer.document.edits.moving import VERTEX_FIELDS
from designer.document.edits.parts import SITE_FIELDS
from designer.icons import icon

ZOOM_STEP = 1.4


class Switch(NamedTuple):
    title: str
    icon: str
    on: bool
    shortcut: str = ""


LAYERS = {
    "grid": Switch("Grid", "grid", True, "G"),
    "snap": Switch("Snap", "snap", True, "S"),
    "flows": Switch("Flows", "flow", True, "Shift+L"),
    "clearances": Switch("Clearances", "clearance", True),
    "ports": Switch("Ports", "port", True),
    "labels": Switch("Labels", "label", True),
    "annotations": Switch("Axes, Notes and Dimensions", "note", True),
    "ratings": Switch("Closeness Ratings", "rating", False),
    "background": Switch("Background", "picture", True, "B"),
    "departments": Switch("Key to Departments", "group", True),
    "escape": Switch("Escape Routes", "door", False, "Shift+E"),
    "problems": Switch("Broken Rules", "warning", True),
    "traffic": Switch("Traffic", "passage", False, "T"),
    "reach": Switch("Where a Vehicle Can Go", "vehicle", False, "Shift+V"),
    "heat-map": Switch("Heat Map of the Selected Facility", "heat-map", False, "H"),
}


class Actions(QObject):
    def __init__(
        self, canvas: InputView, fit: Callable[[], None], set_layer: Callable[[str, bool], None]
    ) -> None:
        super().__init__(canvas)
        self._canvas, self._commands = canvas, canvas.commands
        self.tools = self._tool_actions()
        self.edit = self._edit_actions()
        closer, further = partial(canvas.zoom, ZOOM_STEP), partial(canvas.zoom, 1 / ZOOM_STEP)
        self.view = {
            "zoom-in": self._new("Zoom In", "zoom-in", "Ctrl++; Ctrl+=", closer),
            "zoom-out": self._new("Zoom Out", "zoom-out", "Ctrl+-", further),
            "fit": self._new("Fit", "fit", "Ctrl+0; Home", fit),
        }
        self.layers = {}
        for name, switch in LAYERS.items():
            action = self.layers[name] = self._new(switch.title, switch.icon, switch.shortcut)
            action.setCheckable(True)
            # In a menu, the icon would take the place of the tick.
            action.setIconVisibleInMenu(False)
            action.setChecked(switch.on)
            action.toggled.connect(partial(set_layer, name))

    def refresh(self, editable: bool) -> None:
        """Enables what the selection allows."""
        commands = self._commands
        kinds, placed = {ref.kind for ref in commands.document.selection}, commands.placed
        copyable = bool(kinds & {"facility", *SITE_FIELDS})
        turnable = bool(placed or kinds & VERTEX_FIELDS.keys())
        allowed = {
            **dict.fromkeys(("cut", "copy", "duplicate"), copyable),
            **dict.fromkeys(("turn", "turn-back"), turnable),
            "lock": bool(placed or commands.own_passages),
            "to-site": bool(commands.own_passages),
            "unplace": bool(placed),
            **dict.fromkeys(("group", *(f"align-{side}" for side in SIDES)), len(placed) > 1),
            **dict.fromkeys(("distribute-x", "distribute-y"), len(placed) > 2),
            "delete": bool(kinds),
            "ungroup": any(commands.context.project.facility[name].group for name in placed),
            "reverse": bool(kinds & {"passage", "flow"}),
        }
        for name, action in self.edit.items():
            action.setEnabled(editable and allowed.get(name, True))
        for action in self.tools.values():
            action.setEnabled(editable)
        project = commands.context.project
        self.layers["departments"].setVisible(any(f.department for f in project.facilities))
        self.layers["escape"].setVisible(project.escape is not None)
        self.tools["picture"].setVisible(bool(commands.context.project.pictures))
        self.tools["lift"].setVisible(bool(project.site.levels))
        self.layers["reach"].setVisible(bool(commands.context.project.vehicles))
        for name in ("to-site", "select-passages"):
            self.edit[name].setVisible(bool(commands.context.project.layout.passages))
        text = "Unlock" if commands.all_locked else "Lock"
        if self.edit["lock"].text() != text:
            self.edit["lock"].setText(text)
            self.edit["lock"].setIcon(icon(text.lower()))
            self.edit["lock"].setToolTip(f"{text} (K)")

    def _tool_actions(self) -> dict[str, QAction]:
        group, actions = QActionGroup(self), {}
        for tool in TOOLS:
            title, choose = tool.name.capitalize(), partial(self._canvas.set_tool, tool.name)
            action = actions[tool.name] = self._new(title, tool.name, tool.shortcut, choose)
            action.setToolTip(f"{tool.tooltip} ({tool.shortcut})")
            action.setCheckable(True)
            group.addAction(action)
        return actions

    def _edit_actions(self) -> dict[str, QAction]:
        do = self._commands
        rows: list[tuple[str, str, str, Callable[[], None]]] = [
            ("cut", "Cut", "Ctrl+X", do.cut),
            ("copy", "Copy", "Ctrl+C", do.copy),
            ("paste", "Paste", "Ctrl+V", lambda: do.paste(self._canvas.pointer_point)),
            ("duplicate", "Duplicate", "Ctrl+D", do.duplicate),
            ("delete", "Delete", "Del; Backspace", do.delete),
            ("select-all", "Select All", "Ctrl+A", do.select_all),
            ("select-passages", "Select This Layout’s Passages", "", do.select_passages),
            ("to-site", "Make Part of the Site", "", do.make_part_of_site),
            ("turn", "Turn Left", "R", partial(do.turn, 90)),
            ("turn-back", "Turn Right", "Shift+R", partial(do.turn, -90)),
            ("lock", "Lock", "K", do.toggle_lock),
            ("unplace", "Move to Tray", "U", do.unplace),
            ("group", "Group", "Ctrl+G", do.group),
            ("ungroup", "Ungroup", "Ctrl+Shift+G", do.ungroup),
            *(
                (f"align-{side}", f"Align {side.title()}", "", partial(do.align, side))
                for side in SIDES
            ),
            ("distribute-x", "Distribute Across", "", partial(do.distribute, "x")),
            ("distribute-y", "Distribute Up and Down", "", partial(do.distribute, "y")),
            ("reverse", "Reverse Direction", "", do.reverse),
        ]
        icons = {
            "select-all": "select",
            "unplace": "tray",
            "select-passages": "passage",
            "to-site": "building",
        }
        return {
            name: self._new(text, icons.get(name, name), keys, run)
            for name, text, keys, run in rows
        }

    def _new(
        self, text: str, icon_name: str, keys: str, run: Callable[[], None] | None = None
    ) -> QAction:
        action = QAction(icon(icon_name), text, self)
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys))
            shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{text} ({shown})")
        # Delete in a table of flows must not delete the selected facility.
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if run:
            action.triggered.connect(lambda: run())
        self._canvas.addAction(action)
        return action
