"""Message boxes. Their text is never read as markup."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from designer.icons import icon
from designer.panels.widgets import sentence
from solvers.errors import Cancelled, InputError

_PICTURE_SIDE = 36


def message_box(parent: QWidget | None, text: str, picture: str, colour: str) -> QMessageBox:
    box = QMessageBox(parent, text=text, textFormat=Qt.TextFormat.PlainText)
    box.setWindowTitle(QApplication.applicationName())
    box.setIconPixmap(icon(picture, colour).pixmap(_PICTURE_SIDE))
    return box


def ask(parent: QWidget, text: str, answers: Sequence[str], escape: str = "Cancel") -> str | None:
    """The answer that was chosen, or None for `escape`. The first is the default."""
    box = message_box(parent, text, "help", "accent")
    roles = QMessageBox.ButtonRole
    buttons = [
        box.addButton(answer, roles.DestructiveRole if index else roles.AcceptRole)
        for index, answer in enumerate(answers)
    ]
    box.setEscapeButton(box.addButton(escape, roles.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    clicked = box.clickedButton()
    return next((a for a, button in zip(answers, buttons, strict=True) if button is clicked), None)


def complain(parent: QWidget | None, text: str) -> None:
    # A message that begins with a file's name keeps its spelling.
    starts_with_name = any(mark in text.split(" ")[0] for mark in "./\\")
    box = message_box(parent, text if starts_with_name else sentence(text), "warning", "warning")
    box.exec()
    box.deleteLater()


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    """Ends the block with a message if the input or the disk is at fault, or quietly on Cancel."""
    try:
        yield
    except (InputError, OSError) as error:
        complain(parent, str(error))
    except Cancelled:
        pass
