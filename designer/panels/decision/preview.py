"""A read-only plan apart from the open document, and the list of moves that goes with it."""

from dataclasses import replace

from designer.canvas.view import Canvas
from designer.document.document import Document
from designer.document.selection import Ref
from designer.formats.reports import tables
from designer.formats.reports.tables import Table
from designer.panels.decision.figure_table import FigureTable
from solvers.evaluation.analysis import Comparison
from solvers.model import Layout, Project


class Preview(Canvas):
    def __init__(self, document: Document) -> None:
        super().__init__(Document(document.project, routers=document.routers), read_only=True)
        self.document.setParent(self)
        self.setMinimumSize(260, 180)

    def show_layout(self, layout: Layout, ghosts: Layout | None = None) -> None:
        self.show_project(
            replace(self.document.project, layouts=(layout,), current=0, baseline=0), ghosts
        )

    def show_project(self, project: Project, ghosts: Layout | None = None) -> None:
        self.document.edit("", project)
        self.set_display(ghosts=ghosts)


class MovesList(FigureTable):
    """Picking a move selects its facility on `preview`."""

    def __init__(self, preview: Preview) -> None:
        super().__init__("Moves")
        self._moved: list[Ref] = []
        self._select = preview.document.select
        self.picked.connect(lambda rows: self._select(self._moved[row] for row in rows))

    def show_moves(self, comparison: Comparison | None) -> None:
        moves = comparison.moves if comparison else ()
        self._moved = [Ref("facility", move.facility) for move in moves]
        self._select(())
        # The plan shows the places, so the list leaves them out.
        table = tables.moves_table(comparison).only(1, 4, 5) if comparison else None
        self.show_table(table or Table("", ("Facility", "Move", "Cost"), []))
