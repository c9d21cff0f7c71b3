"""The moves from one layout to another, as a list beside the plan that shows them."""

from designer.formats.reports import tables
from designer.formats.reports.tables import Table
from designer.panels.decision.figure_table import FigureTable
from designer.panels.decision.preview import Preview
from solvers.evaluation.analysis import Comparison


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
