"""The panel that shows the form for whatever is selected."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QWidget

from designer.document import edits
from designer.document.document import Document
from designer.document.selection import Kind, Ref
from designer.formats.reports.formatting import counted, number
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.accessor import ROOT
from designer.panels.forms.editors import TextEditor
from designer.panels.forms.fields import ProjectStore, Section
from designer.panels.forms.form import Form
from designer.panels.properties import annotation_sheets, level_sheets, site_sheets
from designer.panels.properties.door_sheet import DOOR
from designer.panels.properties.facility_sheet import FACILITY
from designer.panels.properties.pair_sheet import PAIR, PairAccessor, selected_pair
from designer.panels.properties.part_accessors import part
from designer.panels.properties.project_sheet import UNIT_NAMES, project_sheet
from designer.panels.properties.relation_sheets import FLOW, is_routed
from designer.panels.questions import ask
from designer.panels.widgets import column, label, row, say, scrolling, tool_button
from designer.timers import timer
from solvers.formatting import first_few
from solvers.geometry.doors import docked_facilities
from solvers.model import Facility, Project, Units

DEBOUNCE_MILLISECONDS = 120

_SHEETS: dict[Kind, tuple[Section, ...]] = {
    "facility": FACILITY,
    "flow": FLOW,
    "floor": level_sheets.FLOOR,
    "level": level_sheets.LEVEL,
    "lift": level_sheets.LIFT,
    "wall": site_sheets.WALL,
    "door": DOOR,
    "passage": site_sheets.PASSAGE,
    "obstacle": site_sheets.REGION,
    "zone": site_sheets.ZONE,
    "grid": annotation_sheets.GRID,
    "note": annotation_sheets.NOTE,
    "dimension": annotation_sheets.DIMENSION,
}


class PropertiesPanel(DocumentPanel):
    """`actions` stand as buttons beside the heading while facilities are selected."""

    # Enter has been pressed in a field, and its value was taken.
    typing_ended = Signal()

    def __init__(self, document: Document, actions: Sequence[QAction] = ()) -> None:
        super().__init__(document)
        self._forms: dict[Kind | None, Form] = {}
        self._refs: list[Ref] | None = None
        self._heading, self._note = label("", "heading"), label("", "muted", wrap=True)
        self._buttons = QWidget()
        self._buttons.setLayout(row(*map(tool_button, actions), spacing=0))
        self._heading.setMinimumHeight(self._buttons.sizeHint().height())
        self._pair_form = Form(ProjectStore(document), PAIR)
        heading = row(self._heading, None, self._buttons)
        self._column = column(heading, self._pair_form, self._note, None, margin=10)
        self.setLayout(column(scrolling(self._column)))
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self.refresh)
        document.selection_changed.connect(self._follow_selection)

    def refresh_if_seen(self) -> None:
        """During a drag the fields follow only now and then, to leave the time to the plan."""
        is_same = frozenset(self._refs or ()) <= self.document.selection
        if not (self.document.in_gesture and is_same):
            super().refresh_if_seen()
        elif self.isVisible() and not self._debounce.isActive():
            self._debounce.start(DEBOUNCE_MILLISECONDS + len(self.document.selection))

    def refresh(self) -> None:
        counts = Counter(ref.kind for ref in self.document.selection)
        # Of a mixed selection, the kind that matters most.
        kind = next((kind for kind in _SHEETS if kind in counts), None)
        refs = sorted(ref for ref in self.document.selection if ref.kind == kind)
        form = self._form(kind)
        if refs == self._refs:
            form.refresh()
            self._pair_form.refresh()
        else:
            self._refs = refs
            for other in self._forms.values():
                if other is not form:
                    other.edit(())
                other.setVisible(other is form)
            form.edit([part(ref) for ref in refs] or [ROOT])
            pair = selected_pair(self.document)
            self._pair_form.edit([PairAccessor.of(pair)] if pair else [])
            self._pair_form.setVisible(bool(pair))
        self._heading.setText(_heading(kind, len(refs)))
        self._buttons.setVisible(kind == "facility")
        say(self._note, _note(self.document.project, refs, counts.total() - len(refs)))

    def start_typing(self, field: str = "") -> None:
        """In the field of that label, or else in the first."""
        editors = (e for e in self.findChildren(TextEditor) if field in ("", e.objectName()))
        if editor := next((editor for editor in editors if editor.isVisible()), None):
            editor.setFocus()
            editor.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editor, is_enter = self.focusWidget(), event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and isinstance(editor, TextEditor) and editor.property("role") != "refused":
            self.typing_ended.emit()
        else:
            super().keyPressEvent(event)

    def _follow_selection(self) -> None:
        super().refresh_if_seen()

    def _form(self, kind: Kind | None) -> Form:
        if kind not in self._forms:
            sheet = _SHEETS[kind] if kind else project_sheet(self._ask_to_convert)
            self._forms[kind] = Form(ProjectStore(self.document), sheet)
            self._column.insertWidget(2, self._forms[kind])
        return self._forms[kind]

    def _ask_to_convert(self, old: Units, new: Units) -> bool | None:
        answer = ask(
            self,
            f"Convert all lengths to {UNIT_NAMES[new].lower()}?\n\n"
            "Converted, the plant keeps its size. "
            f"If the numbers are kept, 10 {old} becomes 10 {new}.",
            ("Convert", "Keep the Numbers"),
        )
        return None if answer is None else answer == "Convert"


def _heading(kind: Kind | None, count: int) -> str:
    if count > 1 and kind:
        return counted(count, kind)
    return (kind or "project").capitalize()


def _note(project: Project, refs: list[Ref], others: int) -> str:
    if others:
        return f"Also selected, and not edited here: {counted(others, 'other part')}."
    if not refs:
        return _about(project)
    if refs[0].kind == "facility" and refs[0].id not in project.layout.placements:
        return "Not placed yet: drag it from the tray onto the floor."
    if refs[0].kind == "facility" and len(refs) == 1:
        return _ties(project, project.facility[refs[0].id])
    flows = (edits.part(project, ref) for ref in refs if ref.kind == "flow")
    if flow := next((flow for flow in flows if is_routed(project, flow)), None):
        source, target = (project.facility[name].label for name in (flow.source, flow.target))
        return (
            f"{number(flow.amount)} from {source} to {target}. This follows from the routing of "
            f"“{flow.product}”: change it in Plant ▸ Routings."
        )
    return ""


def _ties(project: Project, facility: Facility) -> str:
    said = []
    for tie, words in (("rigid_group", "Moves as one with"), ("pool", "Shares its work with")):
        title = getattr(facility, tie)
        same = (f for f in project.facilities if title and getattr(f, tie) == title)
        if others := [f.label for f in same if f is not facility]:
            said.append(f"{words} {first_few(others, 4)}.")
    if facility.id in docked_facilities(project.site):
        said.append("Stands at its dock in every layout.")
    return " ".join(said)


def _about(project: Project) -> str:
    facilities = counted(len(project.facilities), "facility")
    counts = f"{facilities}, {counted(len(project.flows), 'flow')}."
    if project.vehicles:
        counts += f" Vehicles: {first_few([vehicle.label for vehicle in project.vehicles], 4)}."
    texts = (counts, project.extra.get("description"), project.extra.get("credit"))
    return "\n\n".join(text for text in texts if text and isinstance(text, str))
