"""What can be done to the selection."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from PySide6.QtGui import QGuiApplication

from designer.canvas import mime
from designer.canvas.lengths import FINE_PIXELS, grid_steps, on_grid, round_step
from designer.canvas.scene import Scene
from designer.canvas.tool_context import ToolContext
from designer.canvas.tools.select import LOCKED, why_fixed
from designer.document import edits
from designer.document.edits import own_passages, reshaping
from designer.document.edits.annotations import moved_annotation
from designer.document.edits.arranging import Side
from designer.document.edits.copying import copyable
from designer.document.edits.moving import movable
from designer.document.edits.sizes import tidy
from designer.document.selection import ANNOTATION_FIELDS, Ref
from solvers.errors import InputError
from solvers.geometry.boxes import middle
from solvers.model import LayoutPassage, Point, Project


class Commands:
    def __init__(self, context: ToolContext) -> None:
        self.context, self.document = context, context.document

    @property
    def placed(self) -> list[str]:
        """The selected facilities that stand on the floor."""
        return [body.facility.id for body in self.context.scene.bodies_of(self.document.selection)]

    @property
    def all_locked(self) -> bool:
        placements = self.context.project.layout.placements
        locks = [placements[name].locked for name in self.placed]
        locks += (passage.locked for passage in self.own_passages)
        return bool(locks) and all(locks)

    @property
    def own_passages(self) -> list[LayoutPassage]:
        """The selected passages that belong to this layout alone."""
        return own_passages.own_among(self.context.project, self.document.selection)

    def copy(self) -> None:
        refs = copyable(self.context.project, self.document.selection)
        QGuiApplication.clipboard().setMimeData(mime.copy_mime(self.context.project, refs))

    def cut(self) -> None:
        self.copy()
        refs = copyable(self.context.project, self.document.selection)
        self.context.commit("Cut", lambda project: edits.delete(project, refs))

    def paste(self, at: Point | None) -> None:
        """Round the pointer if it is on the canvas, else in the middle of the view."""
        data = QGuiApplication.clipboard().mimeData()
        if data and not data.hasFormat(mime.COPY_TYPE) and "\t" in data.text():
            self.context.text_pasted.emit(data.text())
            return
        try:
            if not data or not data.hasFormat(mime.COPY_TYPE):
                raise InputError("Copy something on a plan first, or cells in a spreadsheet.")
            source = mime.project_in(data, mime.COPY_TYPE)
            source = edits.convert_units(source, self.context.project.units)
            refs = copyable(source, mime.refs_in(data))
        except InputError as error:
            self.context.message.emit(str(error))
            return
        camera = self.context.camera
        x, y = at or middle(camera.box)
        x0, y0 = middle(Scene(source).box_of(refs) or camera.box)
        grid = grid_steps(camera.scale)[0]
        self._add_copies("Paste", source, refs, (on_grid(x - x0, grid), on_grid(y - y0, grid)))

    def duplicate(self) -> None:
        """To the right of the original, so that doing it again makes a row."""
        scene, refs = self.context.scene, copyable(self.context.project, self.document.selection)
        x0, _, x1, _ = scene.box_of(refs) or (0.0, 0.0, 0.0, 0.0)
        outer = [body.clearance_box for body in scene.bodies_of(refs)]
        gap = tidy(max([0.0, *(max(x0 - box[0], box[2] - x1) for box in outer)]))
        gap = gap or grid_steps(self.context.camera.scale)[0]
        self._add_copies("Duplicate", scene.project, refs, (x1 - x0 + gap, 0.0))

    def delete(self) -> None:
        self.context.commit("Delete", partial(edits.delete, refs=self.document.selection))

    def select_all(self) -> None:
        scene = self.context.scene
        self.document.select([Ref("facility", name) for name in scene.bodies] or scene.parts)

    def turn(self, degrees: float) -> None:
        self._move("Turn", lambda project, refs: edits.turn(project, refs, degrees))

    def nudge(self, across: int, up: int) -> None:
        step = round_step(FINE_PIXELS / self.context.camera.scale)
        shift, selection = (across * step, up * step), self.document.selection
        if len(selection) == 1 and (ref := min(selection)).kind in ANNOTATION_FIELDS:
            nudged = partial(moved_annotation, ref=ref, step=shift)
            self.context.commit("Nudge", nudged, merge=("nudge", selection))
        else:
            self._move("Nudge", partial(edits.move, step=shift), merge=("nudge", selection))

    def toggle_lock(self) -> None:
        text, locked = ("Unlock", False) if self.all_locked else ("Lock", True)
        self._mention_docks()
        names = {passage.id for passage in self.own_passages}
        project = own_passages.lock(self.context.project, names, locked)
        self.context.commit(text, lambda _: edits.lock(project, self.placed, locked))

    def select_passages(self) -> None:
        self.document.select(Ref("passage", p.id) for p in self.context.project.layout.passages)

    def make_part_of_site(self) -> None:
        names = [passage.id for passage in self.own_passages]
        project, refs = own_passages.to_site(self.context.project, names)
        self.context.commit("Make Part of the Site", lambda _: project, refs)

    def unplace(self) -> None:
        self._mention_docks()
        self.context.commit("Move to Tray", lambda project: edits.unplace(project, self.placed), ())

    def group(self) -> None:
        self.context.commit("Group", lambda project: edits.group(project, self.placed))

    def ungroup(self) -> None:
        self.context.commit("Ungroup", lambda project: edits.ungroup(project, self.placed))

    def align(self, side: Side) -> None:
        self._move("Align", lambda project, _: edits.align(project, self.placed, side))

    def distribute(self, axis: Literal["x", "y"]) -> None:
        self._move("Distribute", lambda project, _: edits.distribute(project, self.placed, axis))

    def reverse(self) -> None:
        def reversed_(project: Project) -> Project:
            for ref in self.document.selection:
                if ref.kind in ("passage", "flow"):
                    project = reshaping.reverse(project, ref)
            return project

        self.context.commit("Reverse", reversed_)

    def _move(
        self, text: str, change: Callable[[Project, list[Ref]], Project], merge: object = None
    ) -> None:
        if refs := movable(self.context.project, self.document.selection):

            def changed(project: Project) -> Project:
                self.context.check_in_sight(project, moved := change(project, refs), refs)
                return moved

            self.context.commit(text, changed, merge=merge)
        elif self.placed:
            self.context.message.emit(why_fixed(self.context.project, self.document.selection))

    def _mention_docks(self) -> None:
        if (reason := why_fixed(self.context.project, self.document.selection)) != LOCKED:
            self.context.message.emit(reason)

    def _add_copies(self, text: str, source: Project, refs: list[Ref], step: Point) -> None:
        project, copies = edits.paste(self.context.project, source, refs, step)
        self.context.commit(text, lambda _: project, copies)
