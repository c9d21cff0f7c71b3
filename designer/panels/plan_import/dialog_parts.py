"""What both import dialogs share."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton

from designer.panels.widgets import set_role


def import_and_cancel(dialog: QDialog) -> tuple[QDialogButtonBox, QPushButton]:
    """The row of buttons, and its Import button."""
    buttons = QDialogButtonBox(dialog)
    # Enter must not cancel while Import is disabled.
    buttons.addButton(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
    accept = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
    set_role(accept, "primary")
    accept.setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, accept


def enlarge(dialog: QDialog, width: int, height: int) -> None:
    """Resizes the dialog, as far as the screen allows."""
    room = dialog.screen().availableSize()
    dialog.resize(min(width, room.width() - 60), min(height, room.height() - 90))
