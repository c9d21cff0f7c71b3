"""The list of a drawing's layers, with a role to choose for each."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPixmap, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from designer.formats.dxf.options import ROLES, Role
from designer.formats.dxf.recognition.roles import short_name
from designer.panels.plan_import.figures import role_colour
from designer.panels.widgets import plain_tip


class _RoleBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the list must not change roles


class LayerTable(QTreeWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setHeaderLabels(["Layer", "Lines", "Role"])
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, 56)
        self.setColumnWidth(2, 136)
        # Only what the user chose; the rest is guessed afresh each time.
        self.chosen: dict[str, Role] = {}
        self.boxes: dict[str, QComboBox] = {}

    @property
    def selected(self) -> list[str]:
        return [item.data(0, Qt.ItemDataRole.UserRole) for item in self.selectedItems()]

    def list_layers(self, counts: Mapping[str, int], roles: Mapping[str, Role]) -> None:
        swatches = [_swatch(role) for role in ROLES]
        for layer in sorted(counts, key=lambda name: (ROLES.index(roles[name]), name.casefold())):
            item = QTreeWidgetItem(self, [short_name(layer), f"{counts[layer]:,}"])
            item.setData(0, Qt.ItemDataRole.UserRole, layer)
            item.setToolTip(0, plain_tip(layer))
            box = self.boxes[layer] = _RoleBox()
            for role, swatch in zip(ROLES, swatches, strict=True):
                box.addItem(swatch, role.title())
            box.activated.connect(lambda index, name=layer: self._choose(name, ROLES[index]))
            item.setSizeHint(2, box.sizeHint())
            self.setItemWidget(item, 2, box)
        self.show_roles(roles)

    def show_roles(self, roles: Mapping[str, Role]) -> None:
        for layer, role in {**roles, **self.chosen}.items():
            self.boxes[layer].setCurrentIndex(ROLES.index(role))

    def _choose(self, layer: str, role: Role) -> None:
        self.chosen |= dict.fromkeys(self.selected if layer in self.selected else [layer], role)
        self.show_roles({})
        self.changed.emit()


def _swatch(role: Role) -> QIcon:
    pixmap = QPixmap(10, 10)
    pixmap.fill(QColor(role_colour(role)))
    return QIcon(pixmap)
