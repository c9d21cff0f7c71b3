"""Takes the footprint of the selected machines from a block of a drawing."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QLabel,
    QListWidget,
    QWidget,
)

from designer.canvas.lengths import size_text
from designer.document.document import Document
from designer.document.edits.footprints import with_drawn_shape
from designer.document.latest import LatestJob
from designer.formats.dxf.machine_blocks import MachineBlock, read_machine_blocks
from designer.formats.file_names import DRAWING_SUFFIXES
from designer.panels.background_task import run_with_progress
from designer.panels.facility_items import facility_picture
from designer.panels.file_dialogs import start_folder
from designer.panels.plan_import.dialog_parts import import_and_cancel
from designer.panels.widgets import column, label, row, sentence
from solvers.errors import InputError
from solvers.model import METRES, Facility, Units

TITLE = "Footprint from Drawing"
PREVIEW_SIDE = 280
FRONTS = {"At the bottom": 0, "At the right": 90, "At the top": 180, "At the left": 270}


def take_footprint(document: Document, parent: QWidget) -> None:
    """Raises `InputError` if the file is bad, and `Cancelled`."""
    kinds = f"Drawings ({' '.join(f'*{suffix}' for suffix in DRAWING_SUFFIXES)})"
    name, _ = QFileDialog.getOpenFileName(parent, TITLE, str(start_folder(document)), kinds)
    if not name:
        return
    document.last_import = path = Path(name)
    blocks = run_with_progress(parent, f"Reading {path.name}", partial(read_machine_blocks, path))
    names = document.selected_facilities
    dialog = FootprintDialog(blocks, document.project.units, parent)
    dialog.suggest(document.project.facility[names[0]].label)
    accepted = dialog.exec()
    dialog.deleteLater()
    if accepted and dialog.drawn:
        project = document.project
        for each in names:
            project = with_drawn_shape(project, each, dialog.drawn)
        document.apply(TITLE, project)


class FootprintDialog(QDialog):
    def __init__(self, blocks: Sequence[MachineBlock], units: Units, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self._blocks, self._units = blocks, units
        # The chosen block, once it has been worked out.
        self.drawn: Facility | None = None
        self._job = LatestJob(self, "footprint")
        self.list = QListWidget()
        self.list.setAccessibleName("Blocks")
        self.list.addItems([block.name for block in blocks])
        self.drawn_in, self.front = QComboBox(), QComboBox()
        self.drawn_in.addItems(["As the drawing suggests", *METRES])
        self.front.addItems(list(FRONTS))
        self._preview, self._about = QLabel(), label("", "muted", wrap=True)
        self._preview.setFixedSize(PREVIEW_SIDE, PREVIEW_SIDE)
        self._about.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        buttons, self._accept = import_and_cancel(self)
        form = QFormLayout()
        form.addRow("&Units", self.drawn_in)
        form.addRow("Its &front is", self.front)
        sides = row((self.list, 1), column(self._preview, self._about, None, form), spacing=12)
        self.setLayout(column(sides, buttons, margin=14, spacing=10))
        self.list.currentRowChanged.connect(self._work_out)
        for box in (self.drawn_in, self.front):
            box.currentIndexChanged.connect(self._work_out)

    def suggest(self, name: str) -> None:
        """Chooses the block of that name, or else the first."""
        rows = (
            n for n, block in enumerate(self._blocks) if name.casefold() in block.name.casefold()
        )
        self.list.setCurrentRow(next(rows, 0))

    def _work_out(self) -> None:
        block, front = self._blocks[self.list.currentRow()], FRONTS[self.front.currentText()]
        drawn_in = (None, *METRES)[self.drawn_in.currentIndex()]

        def work() -> Facility | str:
            try:
                return block.facility(self._units, drawn_in, front)
            except InputError as error:
                return sentence(str(error))

        self._accept.setEnabled(False)
        self._job.request(work, self._show)

    def _show(self, outcome: Facility | str) -> None:
        self.drawn = None if isinstance(outcome, str) else outcome
        self._accept.setEnabled(self.drawn is not None and not self._job.busy)
        if isinstance(outcome, str):
            self._preview.clear()
            self._about.setText(outcome)
            return
        self._preview.setPixmap(facility_picture(outcome, PREVIEW_SIDE))
        about = f"{size_text(outcome.default_size, self._units)}, shown with its front down."
        self._about.setText(
            about + " Its service area becomes the clearance." * outcome.has_clearance
        )
