"""The line that says what stops the import, with the answers that would mend it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from designer.formats.tables.flow_sources import RivalTables
from designer.formats.tables.numbers import AmbiguousNumber
from designer.formats.tables.rows.context import UnknownName
from designer.formats.tables.rows.sizes import UnclearUnits
from designer.formats.tables.table import TableError, TableOptions
from designer.panels.widgets import label, menu_text, row, sentence
from solvers.errors import InputError
from solvers.formatting import quoted

OptionChange = Callable[[TableOptions], TableOptions]
_MAX_ANSWERS = 4


class ErrorBar(QWidget):
    # A function from the options to those that mend it.
    answered = Signal(object)

    def __init__(self) -> None:
        super().__init__(visible=False)
        self.message = label("", "bad", wrap=True)
        self.buttons = [QPushButton(autoDefault=False) for _ in range(_MAX_ANSWERS)]
        self._changes: list[OptionChange] = []
        for index, button in enumerate(self.buttons):
            button.clicked.connect(lambda *_, i=index: self.answered.emit(self._changes[i]))
        line = row(self.message, *self.buttons)
        line.setStretch(0, 1)
        self.setLayout(line)

    def display(self, error: InputError | None) -> None:
        answers = _answers(error)
        self._changes = list(answers.values())
        for button, text in zip(self.buttons, [*answers, *[""] * _MAX_ANSWERS], strict=False):
            button.setText(menu_text(text))
            button.setVisible(bool(text))
        self.message.setText(_message(error) if error else "")
        self.setVisible(error is not None)


def _message(error: InputError) -> str:
    if not isinstance(error, TableError):
        return sentence(str(error))
    cell = f"cell {error.table.address(*error.cell)}: " if error.cell else ""
    return sentence(cell + error.cause)


def _answers(error: InputError | None) -> dict[str, OptionChange]:
    answers: dict[str, OptionChange] = {}
    if isinstance(error, AmbiguousNumber):
        answers["Decimal Point"] = lambda options: replace(options, decimal="point")
        answers["Decimal Comma"] = lambda options: replace(options, decimal="comma")
    elif isinstance(error, UnclearUnits):
        for units in error.choices[:_MAX_ANSWERS]:
            answers[f"Read in {units}"] = partial(replace, units=units)
    elif isinstance(error, RivalTables):
        for name in error.names[: _MAX_ANSWERS - 1]:
            short = name if len(name) <= 20 else f"{name[:19]}…"
            answers[f"Read {quoted(short)}"] = partial(replace, flows_from=name)
        answers["Add Them Up"] = partial(replace, add_up=True)
    elif isinstance(error, UnknownName):
        if nearest := error.nearest:
            answers[f"Use {quoted(nearest)}"] = lambda options: replace(
                options, aliases={**options.aliases, error.name: nearest}
            )
        answers["Add Missing Facilities"] = lambda options: replace(options, add_missing=True)
    return answers
