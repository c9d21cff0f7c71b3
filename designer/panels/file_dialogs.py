"""Where a file dialog starts, and asking for a file to write."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from designer.document.document import Document
from designer.panels.questions import ask


def start_folder(document: Document | None, others: Iterable[Path] = ()) -> Path:
    """Beside the project, or what was last imported into it, or one of the `others` files."""
    known = (document.path, document.last_import) if document else ()
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (*(path.parent for path in (*known, *others) if path), Path(documents))
    return next((folder for folder in folders if folder.is_dir()), Path.home())


def ask_where_to_save(
    parent: QWidget, title: str, offer: Path, kind: str, suffix: str
) -> Path | None:
    """None if the user cancels. The suffix is added where it is not typed."""
    name, _ = QFileDialog.getSaveFileName(parent, title, str(offer), f"{kind} (*{suffix})")
    if not name or name.lower().endswith(suffix):
        return Path(name) if name else None
    # The dialog has asked only about the name as it was typed.
    path = Path(name + suffix)
    return path if may_write(parent, path) else None


def may_write(parent: QWidget, path: Path) -> bool:
    """Asks if there is a file of that name."""
    question = f"“{path.name}” exists already. Replace it?"
    return not path.exists() or bool(ask(parent, question, ["Replace"]))
