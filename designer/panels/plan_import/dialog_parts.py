"""What both import dialogs share."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton


def import_and_cancel(dialog: QDialog) -> tuple[QDialogButtonBox, QPushButton]:
    """The row of buttons, and Import."""
    buttons = QDialogButtonBox(dialog)
    # Enter must not cancel while Import is disabled.
    buttons.addButton(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
    accept = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
    accept.setProperty("role", "primary")
    accept.setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, accept


def enlarge(dialog: QDialog, width: int, height: int) -> None:
    """As far as the screen allows."""
    room = dialog.screen().availableSize()
    dialog.resize(min(width, room.width() - 60), min(height, room.height() - 90))
