"""The dialog that makes a scenario from another, by scaling some products or everything."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from designer.document.edits import scenarios as edits
from designer.formats.reports.formatting import counted, number
from designer.panels.widgets import column, label
from solvers.model import Project, Scenario

USUAL_CHANGE = 20


class ScalingDialog(QDialog):
    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Scale Products")
        self._project = project
        self.name, self.start = QLineEdit(), QComboBox()
        self.start.addItems(["The project’s own amounts", *(s.name for s in project.scenarios)])
        self.change = QDoubleSpinBox(minimum=-100, maximum=1e5, decimals=1, suffix=" %")
        self.change.setValue(USUAL_CHANGE)
        self.products = QListWidget()
        for routing in project.routings:
            QListWidgetItem(routing.product, self.products).setCheckState(Qt.CheckState.Unchecked)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        add = buttons.addButton("Add Scenario", QDialogButtonBox.ButtonRole.AcceptRole)
        add.setProperty("role", "primary")
        add.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout()
        form.addRow("&Start from", self.start)
        form.addRow("&Change by", self.change)
        form.addRow("&Products", self.products)
        form.setRowVisible(self.products, bool(project.routings))
        form.addRow("&Name", self.name)
        advice = "With no product ticked, all volumes and flows change."
        advice = advice if project.routings else "Without routings, all flows change alike."
        self.setLayout(column(form, label(advice, "muted"), buttons, margin=14, spacing=10))
        self.change.valueChanged.connect(self._suggest_name)
        self.products.itemChanged.connect(self._suggest_name)
        self._suggest_name()

    @property
    def scenario(self) -> Scenario:
        start = (Scenario(""), *self._project.scenarios)[self.start.currentIndex()]
        start = replace(start, name=self.name.text().strip() or self.name.placeholderText())
        factor = 1 + self.change.value() / 100
        if ticked := self._ticked():
            return edits.scaled(self._project, start, dict.fromkeys(ticked, factor))
        return edits.scaled_all(start, factor)

    def _ticked(self) -> list[str]:
        items = (self.products.item(row) for row in range(self.products.count()))
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]

    def _suggest_name(self) -> None:
        ticked, change = self._ticked(), self.change.value()
        what = ticked[0] if len(ticked) == 1 else counted(len(ticked), "product")
        self.name.setPlaceholderText(
            f"{what if ticked else 'All'} {'+' * (change >= 0)}{number(change)}%"
        )
