"""The commands for levels, and which level the plan shows."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from designer.canvas.view import Canvas
from designer.document import edits
from designer.document.edits.levels import add_level, levels_of, outline_ref, send_to_level
from designer.document.selection import Ref
from designer.drawing.levels import storeys_in
from designer.icons import icon
from designer.panels.widgets import action, menu_text
from solvers.errors import InputError
from solvers.formatting import counted
from solvers.geometry.storeys import Storey, Storeys
from solvers.model import Project


class LevelActions(QObject):
    """The plan goes to the level of what gets selected, and follows it to another."""

    changed = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas, self._context, self._document = canvas, canvas.context, canvas.document
        # The id of the level that the commands act on, also while all are side by side.
        self.current = ""
        self.add = action(self, "Add Level &Above", partial(self._add, True), "add")
        self._basement = action(self, "Add &Basement", partial(self._add, False))
        self._copy = action(self, "&Copy Level", self._add_copy, "duplicate")
        self.rename = action(self, "&Rename Level", self._start_renaming, "edit")
        self._remove = action(self, "Re&move Level", self._remove_current, "delete")
        self.editing = [self.add, self._basement, self._copy, self.rename, self._remove]
        self._up = self._on_plan("Level Above", "PgUp", partial(self._step, 1))
        self._down = self._on_plan("Level Below", "PgDown", partial(self._step, -1))
        self.side_by_side = action(self, "All Levels &Side by Side", self._follow_switches)
        tip = "Draw the level below this one in faint lines"
        self.ghost = action(
            self, "Ghost of the Level Below", self._follow_switches, "levels", tip=tip
        )
        for switch in (self.side_by_side, self.ghost):
            switch.setCheckable(True)
            switch.setIconVisibleInMenu(False)
        self.viewing = [self._up, self._down, self.side_by_side, self.ghost]
        self._send_up = self._on_plan("One Up", "Shift+PgUp", partial(self._send_by, 1))
        self._send_down = self._on_plan("One Down", "Shift+PgDown", partial(self._send_by, -1))
        self.send_menu = QMenu("Send to Level", canvas, icon=icon("lift"))
        self.send_menu.aboutToShow.connect(self._list_targets)
        self._document.changed.connect(self._follow_project)
        self._document.selection_changed.connect(self._follow_selection)
        canvas.level_changed.connect(self._refresh)
        self._list_targets()
        self.show("")

    @property
    def storeys(self) -> Storeys:
        return storeys_in(self._document.project)

    def show(self, level: str | None) -> None:
        """That level alone, or with None all side by side."""
        self.canvas.show_level(level)
        self._refresh()

    def _on_plan(self, text: str, keys: str, run: partial[None]) -> QAction:
        """Its key works only on the plan, because tables and lists have a use for it too."""
        made = action(self, text, run, keys=keys)
        made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.canvas.addAction(made)
        return made

    def _storey(self, step: int = 0) -> Storey | None:
        """So many above the current one."""
        storeys = self.storeys
        here = storeys.named(self.current)
        index = storeys.index(here) + step if here else -1
        return storeys[index] if 0 <= index < len(storeys) else None

    def _go_to(self, level: str) -> None:
        self.current = level
        self.show(None if self._context.level is None else level)

    def _step(self, step: int) -> None:
        if storey := self._storey(step):
            self.show(storey.id)

    def _follow_switches(self) -> None:
        self.canvas.set_display(level_below=self.ghost.isChecked())
        self.show(None if self.side_by_side.isChecked() else self.current)

    def _refresh(self) -> None:
        level, has_levels = self._context.level, bool(self._document.project.site.levels)
        self.current = self.current if level is None else level
        self.side_by_side.setChecked(level is None)
        for each in (
            *self.viewing,
            self._copy,
            self.rename,
            self._remove,
            self._send_up,
            self._send_down,
        ):
            each.setVisible(has_levels or each is self._copy)
        self._up.setEnabled(self._storey(1) is not None)
        self._down.setEnabled(self._storey(-1) is not None)
        self.ghost.setEnabled(level is not None and self._down.isEnabled())
        self._remove.setEnabled(bool(self.current))
        self.send_menu.menuAction().setVisible(has_levels)
        self.send_menu.setEnabled(has_levels and bool(self._placed()))
        self.changed.emit()

    def _placed(self) -> list[str]:
        placements = self._document.project.layout.placements
        return [name for name in self._document.selected_facilities if name in placements]

    def _selected_levels(self, project: Project) -> list[str]:
        refs = sorted(self._document.selection) if project.site.levels else ()
        return [level for ref in refs for level in levels_of(project, ref)]

    def _follow_selection(self) -> None:
        levels = self._selected_levels(self._document.project)
        self._go_to(levels[0] if levels and self.current not in levels else self.current)

    def _follow_project(self, before: Project) -> None:
        if self._context.drag_is_editing:
            return
        project, was = self._document.project, [each.id for each in before.site.levels]
        now = [level.id for level in project.site.levels]
        new = [name for name in now if name not in was]
        if self.current and self.current not in now:  # renamed or removed
            self._go_to(new[0] if len(new) == 1 and len(was) == len(now) else "")
            self.canvas.fit()
        elif self.current in self._selected_levels(before):
            self._follow_selection()
        if self._context.level is None and not now:
            self.show("")
        self._keep_in_view(before)
        self._refresh()

    def _keep_in_view(self, before: Project) -> None:
        """After the level on show has moved in the plan, or one has joined those side by side."""
        old, new = storeys_in(before).named(self.current), self._storey()
        has_moved = old and new and old.offset != new.offset
        has_grown = len(before.site.levels) < len(self.storeys) - 1
        if has_moved or (has_grown and self._context.level is None):
            self.canvas.fit()

    def _add(self, above: bool, copied: str | None = None) -> None:
        try:
            project, name = add_level(self._document.project, above, copied)
        except InputError as error:
            self._context.message.emit(str(error))
            return
        text = "Add Level" if copied is None else "Copy Level"
        if self._context.commit(text, lambda _: project, ()):
            self._go_to(name)
            if not any(name in levels_of(project, Ref("lift", e.id)) for e in project.site.lifts):
                self._context.message.emit(
                    "No lift stops here yet. Press J and click to place one."
                )

    def _add_copy(self) -> None:
        self._add(True, self.current)

    def _start_renaming(self) -> None:
        if storey := self._storey():
            self._document.select([outline_ref(storey)])
            self._context.properties_requested.emit()

    def _remove_current(self) -> None:
        before, ref = self._document.project, Ref("level", self.current)
        self._context.commit("Remove Level", lambda project: edits.delete(project, [ref]))
        if count := len(before.layout.placements) - len(self._document.project.layout.placements):
            self._context.message.emit(f"{counted(count, 'facility')} went to the tray.")

    def _list_targets(self) -> None:
        project, menu = self._document.project, self.send_menu
        at = {level for n in self._placed() for level in levels_of(project, Ref("facility", n))}
        menu.clear()
        for storey in reversed(self.storeys):
            entry = action(menu, menu_text(storey.name), partial(self._send, storey.id))
            entry.setEnabled(at != {storey.id})
            menu.addAction(entry)
        menu.addSeparator()
        menu.addActions([self._send_up, self._send_down])

    def _send_by(self, step: int) -> None:
        self._follow_selection()
        if storey := self._storey(step):
            self._send(storey.id)

    def _send(self, level: str) -> None:
        if self.canvas.editable and (names := self._placed()):
            self._context.commit("Send to Level", partial(send_to_level, names=names, level=level))
