"""What tools work with: the document, the camera, snapping, the verdict and validated edits."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from PySide6.QtCore import QObject, QPointF, Qt, Signal

from designer.canvas.camera import Camera
from designer.canvas.lengths import Defaults
from designer.canvas.picking import PICK_PIXELS
from designer.canvas.scene import Scene
from designer.canvas.shapes import LastResult
from designer.canvas.snapping import Snapper
from designer.canvas.snapping.targets import Targets
from designer.document.document import Document
from designer.document.edits.levels import levels_of
from designer.document.selection import Ref
from designer.formats.project_file.faults import Fault
from designer.timers import timer
from solvers.errors import InputError
from solvers.evaluation.verdict import Verdict
from solvers.model import Point, Project

DRAG_PIXELS = 4
STALE_MILLISECONDS = 500
Modifier = Qt.KeyboardModifier
Change = Callable[[Project], Project]


@dataclass(frozen=True)
class Pointer:
    pixel: QPointF
    point: Point
    modifiers: Qt.KeyboardModifier = Modifier.NoModifier

    @property
    def shift(self) -> bool:
        return bool(self.modifiers & Modifier.ShiftModifier)

    @property
    def adding(self) -> bool:
        """Whether a click or a box adds to the selection."""
        return bool(self.modifiers & (Modifier.ShiftModifier | Modifier.ControlModifier))

    @property
    def unsnapped(self) -> bool:
        return bool(self.modifiers & (Modifier.ControlModifier | Modifier.AltModifier))

    def has_left(self, pressed: "Pointer") -> bool:
        """Whether the press has become a drag."""
        return (self.pixel - pressed.pixel).manhattanLength() > DRAG_PIXELS


class ToolContext(QObject):
    # A refusal or a note, which the canvas shows.
    message = Signal(str)
    properties_requested = Signal()
    # Such as cells from a spreadsheet.
    text_pasted = Signal(str)
    # The tool has nothing more to do, and selecting should take over.
    tool_finished = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.camera = document, Camera()
        self.displayed = DisplayedVerdict(document, self)
        self.layers: frozenset[str] = frozenset()
        self.defaults = Defaults.for_units(document.project.units)
        # Set while a drag changes the document, to tell its changes from anyone else's.
        self.drag_is_editing = False
        # The id of the level that is on show alone, where "" is the ground floor. None is all.
        self.level: str | None = None
        self._scene = Scene(document.project)
        self._targets = LastResult(Targets)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def scene(self) -> Scene:
        if self._scene.project is not self.project or self._scene.level != self.level:
            self._scene = Scene(self.project, before=self._scene, level=self.level)
        return self._scene

    @property
    def reach(self) -> float:
        """How near the pointer must come to a thing to pick it."""
        return PICK_PIXELS / self.camera.scale

    def snapper(
        self, pointer: Pointer, scene: Scene | None = None, without: Collection[Ref] = ()
    ) -> Snapper:
        targets = self._targets(scene or self.scene, without, "background" in self.layers)
        enabled = "snap" in self.layers and not pointer.unsnapped
        return Snapper(targets, self.camera.scale, enabled=enabled, ortho=pointer.shift)

    def check_in_sight(self, before: Project, after: Project, refs: Iterable[Ref]) -> None:
        """Refuses a move onto a level that lies beside this one in the plan, but is not on show."""
        if self.scene.storey:
            moved = [ref for ref in refs if ref.kind not in ("floor", "level", "lift")]
            if any(levels_of(before, ref) != levels_of(after, ref) for ref in moved):
                raise InputError("That is too far outside. To change levels, use Send to Level.")

    def commit(
        self, text: str, change: Change, select: Iterable[Ref] | None = None, merge: object = None
    ) -> bool:
        """Makes one undo step, or says why not."""
        try:
            self.document.apply(text, change(self.project), merge)
        except InputError as error:
            self.message.emit(reason(error))
            return False
        if select is not None:
            self.document.select(select)
        return True


class LiveEdit:
    """A change that the document shows while it is being made, and that is one undo step."""

    def __init__(self, context: ToolContext, text: str) -> None:
        self.context, self.text = context, text
        self.start, self.scene = context.project, context.scene
        self.verdict_before = context.document.verdict if context.document.is_evaluated else None
        # Why the document does not show what was last asked for.
        self.refusal = ""
        self._step = object()

    def show(self, change: Change) -> None:
        """`change` gets the project as it was at the start."""
        try:
            self._set_project(change(self.start))
        except InputError as error:
            self.refusal = reason(error)
        else:
            self.refusal = ""

    def cancel(self) -> None:
        self._set_project(self.start)

    def _set_project(self, project: Project) -> None:
        self.context.drag_is_editing = True
        try:
            self.context.document.apply(self.text, project, self._step)
        finally:
            self.context.drag_is_editing = False


def reason(error: InputError) -> str:
    """The error's message, without the path in the file if it concerns a shape being drawn."""
    if isinstance(error, Fault) and error.place and error.place[-1].endswith(("outline", "points")):
        return f"The shape {error.cause}."
    return str(error)


class DisplayedVerdict(QObject):
    """The verdict to draw. After a change the old one stays briefly, to avoid flicker.

    If the evaluation takes longer than `STALE_MILLISECONDS`, none is drawn.
    """

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self.is_stale = document, False
        self._stale_timer = timer(self, STALE_MILLISECONDS, self._expire)
        document.changed.connect(self._wait)
        document.evaluated.connect(self._receive)
        self._wait()

    @property
    def verdict(self) -> Verdict | None:
        return None if self.is_stale else self._document.verdict

    def _wait(self) -> None:
        if not self._stale_timer.isActive():
            self._stale_timer.start()

    def _expire(self) -> None:
        if not self._document.is_evaluated:
            self.is_stale = True
            self.changed.emit()

    def _receive(self) -> None:
        self.is_stale = False
        self._stale_timer.start()
        self.changed.emit()
