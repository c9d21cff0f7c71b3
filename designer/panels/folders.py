"""Where a file dialog starts."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QStandardPaths

from designer.document.document import Document


def start_folder(document: Document | None, others: Iterable[Path] = ()) -> Path:
    """Beside the project, or what was last imported into it, or one of the `others` files."""
    known = (document.path, document.last_import) if document else ()
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (*(path.parent for path in (*known, *others) if path), Path(documents))
    return next((folder for folder in folders if folder.is_dir()), Path.home())
