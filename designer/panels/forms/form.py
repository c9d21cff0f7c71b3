"""Sections of labelled fields that edit one item, or several at once."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from designer.icons import icon
from designer.panels.forms.accessor import Accessor
from designer.panels.forms.editors import MIXED, ChoiceEditor, FlagEditor, TextEditor, editor_for
from designer.panels.forms.fields import Field, Section, Store, enter, reach
from designer.panels.forms.kinds import Choice
from designer.panels.forms.table import RecordTable
from designer.panels.widgets import column, label, plain_tip, say, set_role

LABEL_WIDTH = 104
UNIT_WIDTH = 26
LINES_A_FIELD = 4
CAPTION_WIDTH, _ELIDE = 250, Qt.TextElideMode.ElideMiddle


class Form(QWidget):
    def __init__(self, store: Store, sections: Sequence[Section]) -> None:
        super().__init__()
        self.store = store
        self.items: Sequence[Accessor] = ()
        self._sections = [_SectionView(self, section) for section in sections]
        self.setLayout(column(*self._sections, spacing=4))

    def edit(self, items: Sequence[Accessor]) -> None:
        """Shows other items. What was half typed for the former ones is dropped."""
        self.items = items
        for editor in self.findChildren(TextEditor):
            editor.setModified(False)
        for section in self._sections:
            section.drop_refusals()
        self.refresh()

    def refresh(self) -> None:
        for section in self._sections:
            section.refresh()


class _SectionView(QWidget):
    def __init__(self, form: Form, section: Section) -> None:
        super().__init__()
        self._form, self._section = form, section
        self._header = QToolButton()
        self._header.setText(section.title)
        self._header.setCheckable(True)
        self._header.setChecked(not section.folded)
        self._header.setObjectName(section.title)
        self._header.setProperty("role", "section")
        self._header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._header.toggled.connect(self.refresh)
        self._body = QWidget()
        grid = QGridLayout(self._body)
        grid.setSpacing(4)
        grid.setContentsMargins(0, 0, 0, 2)
        grid.setColumnMinimumWidth(0, LABEL_WIDTH)
        grid.setColumnMinimumWidth(2, UNIT_WIDTH)
        grid.setColumnStretch(1, 1)
        self._rows = [
            _Row(form, field, grid, LINES_A_FIELD * n) for n, field in enumerate(section.fields)
        ]
        self._table = RecordTable(form.store, section.table, fits=True) if section.table else None
        if self._table:
            grid.addWidget(self._table, grid.rowCount(), 0, 1, 3)
        self.setLayout(column(self._header, self._body, spacing=0))
        self._header.setVisible(bool(section.title))

    def drop_refusals(self) -> None:
        for row in self._rows:
            row.drop_refusal()

    def refresh(self) -> None:
        root, items = self._form.store.root, self._form.items
        is_shown = bool(items) and all(self._section.applies(root, s) for s in items)
        is_shown = is_shown and (self._table is None or len(items) == 1)
        is_open = self._header.isChecked()
        self.setVisible(is_shown)
        self._body.setVisible(is_open)
        self._header.setIcon(icon("chevron-down" if is_open else "chevron-right", "muted"))
        if is_shown and is_open:
            for row in self._rows:
                row.refresh()
            if self._table:
                self._table.edit(items[0])


class _Row:
    def __init__(self, form: Form, field: Field, grid: QGridLayout, line: int) -> None:
        self._form, self._field = form, field
        self._name, self._unit = label(field.label, "muted"), label("", "muted")
        self._refusal = label("", "bad", wrap=True)
        self._value: Any = None
        self._editor = editor = editor_for(field.kind)
        editor.setObjectName(field.label)
        editor.setAccessibleName(field.label)
        editor.entered.connect(self._enter)
        if isinstance(editor, TextEditor):
            editor.abandoned.connect(self._start_over)
        self._widgets = self._arrange(grid, line)
        self._refusal.hide()
        for widget in self._widgets:
            widget.setToolTip(plain_tip(field.tip))

    def refresh(self) -> None:
        field, root, items = self._field, self._form.store.root, self._form.items
        is_shown = len(items) == 1 or not field.single
        is_shown = is_shown and all(field.applies(root, i) and field.in_use(root, i) for i in items)
        for widget in self._widgets:
            widget.setVisible(is_shown)
        if not is_shown:
            self.drop_refusal()
            return
        if isinstance(field.kind, Choice) and isinstance(self._editor, ChoiceEditor):
            self._editor.offer(field.kind.options(root, items[0]))
        first, *others = (reach(item, field.place).get(root) for item in items)
        value = first if all(other == first for other in others) else MIXED
        # Background work also refreshes, and must not take away a refusal that is being read.
        if self._refusal.isHidden() or value != self._value:
            self.drop_refusal()
            self._editor.display(value)
        self._value = value
        if field.caption:
            lines, fit = field.caption(root, items[0]).splitlines(), self._name.fontMetrics()
            self._name.setText("\n".join(fit.elidedText(s, _ELIDE, CAPTION_WIDTH) for s in lines))
        self._unit.setText(self._form.store.unit(field.unit))

    def drop_refusal(self) -> None:
        self._refusal.hide()

    def _start_over(self) -> None:
        self.drop_refusal()
        self.refresh()

    def _arrange(self, grid: QGridLayout, line: int) -> list[QWidget]:
        field, editor = self._field, self._editor
        # Each with its line, its first column and its number of columns.
        places: list[tuple[QWidget, int, int, int]]
        if isinstance(editor, FlagEditor):
            editor.setText(field.label)
            places = [(editor, 0, 0, 3)]
        elif field.wide:
            places = [(self._name, 0, 0, 3), (editor, 1, 0, 3)]
        elif field.unit:
            places = [(self._name, 0, 0, 1), (editor, 0, 1, 1), (self._unit, 0, 2, 1)]
        else:
            places = [(self._name, 0, 0, 1), (editor, 0, 1, 2)]
        if field.explained:
            set_role(self._name, "")
            places.append((label(field.tip, "muted", wrap=True), 3, 0, 3))
        for widget, down, first, count in (*places, (self._refusal, 2, 0, 3)):
            grid.addWidget(widget, line + down, first, 1, count)
        return [widget for widget, *_ in places]

    def _enter(self, entered: Any) -> None:
        refusal = enter(self._form.store, self._field, self._form.items, entered)
        if refusal and isinstance(self._editor, TextEditor):
            set_role(self._editor, "refused")
        else:
            self._start_over()
        say(self._refusal, refusal)
