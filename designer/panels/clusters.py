"""Editing clusters: parts of the plant that can be built in more than one way."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from designer.document.document import Document
from designer.document.edits.parts import each_layout
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, ProjectStore, TableSpec
from designer.panels.forms.kinds import NOT_NEGATIVE, Choice, Name, Option
from designer.panels.forms.table import RecordTable
from designer.panels.properties.part_accessors import A_FACILITY
from designer.panels.properties.relation_sheets import STRUCTURE_FLOWS
from designer.panels.widgets import column, label
from solvers.errors import InputError
from solvers.model import Cluster, Layout, Project, Structure, unused_name

INTRODUCTION = (
    "A cluster is a part of the plant that can be built in several ways, called structures. "
    "Each has its own flows, a fixed cost, and facilities that exist only if it is chosen. "
    "A search chooses one structure for each cluster, together with the layout."
)


def _new_ids(old: tuple[Any, ...], new: tuple[Any, ...]) -> dict[str, Any]:
    """The new record for each old id: matched by position, or by id if the count has changed."""
    if len(old) == len(new):
        return {was.id: now for was, now in zip(old, new, strict=True)}
    return {now.id: now for now in new}


def _with_clusters(project: Project, clusters: tuple[Cluster, ...]) -> Project:
    """The layouts' choices follow a new name, and go with what is removed."""
    was, renamed = {c.id: c for c in project.clusters}, _new_ids(project.clusters, clusters)

    def following(layout: Layout) -> Layout:
        chosen = {}
        for name, choice in layout.structures.items():
            cluster = renamed.get(name)
            if cluster and (now := _new_ids(was[name].structures, cluster.structures).get(choice)):
                chosen[cluster.id] = now.id
        return replace(layout, structures=chosen)

    return each_layout(replace(project, clusters=clusters), following)


def _choice(cluster: Accessor) -> Accessor:
    def get(project: Project) -> str:
        built = cluster.get(project)
        return project.layout.structures.get(built.id, built.structures[0].id)

    def put(project: Project, name: str) -> Project:
        chosen = {**project.layout.structures, cluster.get(project).id: name}
        return project.with_layout(replace(project.layout, structures=chosen))

    return Accessor(get, put)


def _structures(project: Project, cluster: Accessor) -> list[Option]:
    return [Option(structure.id, structure.id) for structure in cluster.get(project).structures]


def _new_cluster(project: Project, item: Accessor, clusters: tuple[Cluster, ...]) -> Cluster:
    name = unused_name("cluster", {cluster.id for cluster in clusters})
    return Cluster(name, (Structure("structure"),))


def _new_structure(project: Project, item: Accessor, others: tuple[Structure, ...]) -> Structure:
    return Structure(unused_name("structure", {structure.id for structure in others}))


def _new_member(project: Project, item: Accessor, members: tuple[str, ...]) -> str:
    for name in reversed(list(project.facility)):
        if name not in members:
            return name
    raise InputError("There is no other facility")


_ALL = Accessor(lambda project: project.clusters, _with_clusters)
_CLUSTERS = TableSpec(
    "Cluster",
    _ALL,
    (Field("Cluster", Name(), "id"), Field("In this layout", Choice(_structures), _choice)),
    _new_cluster,
)
_STRUCTURES = TableSpec(
    "Structure",
    "structures",
    (Field("Structure", Name(), "id"), Field("Fixed cost", NOT_NEGATIVE, "fixed_cost")),
    _new_structure,
)
_MEMBERS = TableSpec(
    "Facility", "facilities", (Field("Only in this structure", A_FACILITY, ROOT),), _new_member
)
_NO_CLUSTER = Accessor(lambda project: Cluster("", ()), lambda project, value: project)
_NO_STRUCTURE = Accessor(lambda project: Structure(""), lambda project, value: project)


class ClustersDialog(QDialog):
    """Each change is an undo step of the document, as in the panels."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Clusters")
        self._document, store = document, ProjectStore(document)
        self._clusters, self._structures, self._members, self._flows = (
            RecordTable(store, table)
            for table in (_CLUSTERS, _STRUCTURES, _MEMBERS, STRUCTURE_FLOWS)
        )
        self._flows_heading = label("", "heading")
        tables = QGridLayout()
        tables.setSpacing(12)
        for place, table in enumerate((self._clusters, self._structures, self._members)):
            tables.addWidget(table, 0, place)
        tables.addLayout(column(self._flows_heading, self._flows), 1, 0, 1, 3)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        self.setLayout(column(label(INTRODUCTION, "muted", wrap=True), tables, buttons, margin=14))
        self.resize(820, 560)
        self._clusters.view.rows_picked.connect(self._refresh)
        self._structures.view.rows_picked.connect(self._refresh)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self._clusters.edit(ROOT)
        cluster = _picked(self._clusters)
        self._structures.edit(cluster or _NO_CLUSTER)
        self._structures.setEnabled(cluster is not None)
        structure = _picked(self._structures)
        for table in (self._members, self._flows):
            table.edit(structure or _NO_STRUCTURE)
            table.setEnabled(structure is not None)
        name = f" of “{structure.get(self._document.project).id}”" if structure else ""
        self._flows_heading.setText(f"Flows{name}")


def _picked(table: RecordTable) -> Accessor | None:
    if not table.model.rowCount():
        return None
    if not table.view.selected_rows:
        table.view.select_rows([0])
    return table.model.rows / table.view.selected_rows[0]
