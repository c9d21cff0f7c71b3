"""The open project. Every change to it goes through `Document.edit`."""

from collections.abc import Hashable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from designer.document.selection import Ref
from solvers.measure.verdict import Verdict
from solvers.model import Project


class Document(QObject):
    # The project before the change; `project` is already the new one.
    changed = Signal(Project)
    selection_changed = Signal()
    # `verdict` is new. It may follow a change a moment later.
    judged = Signal()

    def __init__(self, project: Project, path: Path | None = None) -> None:
        super().__init__()
        self.project, self.path = project, path
        self.selection: frozenset[Ref] = frozenset()
        self.verdict: Verdict | None = None
        self.undo_stack = QUndoStack(self)

    def edit(self, text: str, project: Project, merge: Hashable = None) -> None:
        """One undo step. Edits in a row with the same `merge` key make a single step."""
        if project != self.project:
            self.undo_stack.push(_Swap(self, text, project, merge))

    def select(self, refs: Iterable[Ref]) -> None:
        if (selection := frozenset(refs)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _become(self, project: Project) -> None:
        before, self.project = self.project, project
        self.changed.emit(before)


class _Swap(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Project, merge: Hashable) -> None:
        super().__init__(text)
        self.document, self.before, self.after, self.merge = (
            document,
            document.project,
            after,
            merge,
        )

    def id(self) -> int:
        return -1 if self.merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Swap) or other.merge != self.merge:
            return False
        self.after = other.after
        self.setObsolete(self.after == self.before)
        return True

    def redo(self) -> None:
        self.document._become(self.after)

    def undo(self) -> None:
        self.document._become(self.before)
