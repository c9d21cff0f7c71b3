"""A plan to look at, apart from the open document."""

from dataclasses import replace

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.selection import Ref
from solvers.model import Layout


class Preview(Canvas):
    def __init__(self, document: Document) -> None:
        self._own = Document(document.project, routers=document.routers)
        super().__init__(self._own, read_only=True)
        self._own.setParent(self)
        self.setMinimumSize(260, 180)

    @property
    def shown(self) -> Layout:
        return self._own.project.layout

    def show_layout(self, layout: Layout, ghosts: Layout | None = None) -> None:
        self._own.edit("", replace(self._own.project, layouts=(layout,), current=0, baseline=0))
        self.show_ghosts(ghosts)

    def select(self, facilities: list[str]) -> None:
        self._own.select(Ref("facility", name) for name in facilities)
