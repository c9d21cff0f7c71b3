"""A read-only plan apart from the open document, and the list of moves that goes with it."""

from dataclasses import replace

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.selection import Ref
from designer.formats.reports import tables
from designer.formats.reports.tables import Table
from designer.panels.decision.figure_table import FigureTable
from solvers.evaluation.analysis import Comparison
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
        self.set_display(ghosts=ghosts)

    def select(self, facilities: list[str]) -> None:
        self._own.select(Ref("facility", name) for name in facilities)


class MovesList(FigureTable):
    """Picking a move selects its facility on `preview`."""

    def __init__(self, preview: Preview) -> None:
        super().__init__("Moves")
        self._moved: list[str] = []
        self._preview = preview
        self.picked.connect(lambda rows: preview.select([self._moved[row] for row in rows]))

    def show_moves(self, comparison: Comparison | None) -> None:
        self._moved = [move.facility for move in comparison.moves] if comparison else []
        self._preview.select([])
        table = tables.moves_table(comparison) if comparison else None
        # The plan shows the places, so the list leaves them out.
        self.show_table(
            table.only(1, 4, 5) if table else Table("", ("Facility", "Move", "Cost"), [])
        )
