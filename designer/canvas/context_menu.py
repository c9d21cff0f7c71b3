"""The menu of a right click, and the words that describe a thing on the plan."""

import html
import math
from collections.abc import Sequence
from functools import partial

import shapely
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from designer.canvas.actions import Actions
from designer.canvas.lengths import amount_text, size_text
from designer.canvas.picking import things_at
from designer.canvas.shapes import feet_on
from designer.canvas.tool_context import Change, Pointer, ToolContext
from designer.canvas.tools.select import SelectTool
from designer.document import edits
from designer.document.edits import outlines, reshaping
from designer.document.edits.drivable import pressing_faults
from designer.document.edits.footprints import cut_corner
from designer.document.edits.moving import VERTEX_FIELDS, vertices
from designer.document.selection import Ref
from designer.drawing.segments import segments_of
from solvers.model import Project, Vertex

SECTIONS = (
    ("turn", "turn-back", "reverse", "lock", "to-site"),
    ("cut", "copy", "paste", "duplicate"),
    ("group", "ungroup"),
    ("unplace", "delete"),
)
MAX_CHOICES, MAX_REASONS = 12, 4
# Of an edge that is made curved from the menu: about a quarter of a circle.
FIRST_BULGE = 0.4


def context_menu(
    tool: SelectTool, pointer: Pointer, actions: Actions, extra: Sequence[QAction], parent: QWidget
) -> QMenu:
    """Selects what was clicked, unless it is selected already, and offers what fits it."""
    context, menu = tool.context, QMenu(parent)
    under, document = tool.things_under(pointer), context.document
    if not document.selection & set(under) and not tool.handle_at(pointer):
        document.select(edits.with_groups(context.project, under[:1]))
    for text, change in _reshapings(tool, pointer):
        menu.addAction(text, partial(context.commit, text, change))
    for section in SECTIONS:
        menu.addSeparator()
        menu.addActions([actions.edit[n] for n in section if actions.edit[n].isEnabled()])
        if "group" in section and actions.edit["group"].isEnabled():
            arranging = [a for n, a in actions.edit.items() if n.startswith(("align", "distrib"))]
            menu.addMenu("Arrange").addActions(arranging)
    menu.addSeparator()
    menu.addActions([action for action in extra if action.isEnabled() and action.isVisible()])
    if len(under) > 1:
        choices = menu.addMenu("Select")
        for ref in under[:MAX_CHOICES]:
            text = title_of(context.project, ref).replace("&", "&&").replace("\t", " ")
            choices.addAction(text, partial(document.select, [ref]))
    if document.selection:
        menu.addAction("Properties", context.properties_requested.emit)
    else:
        menu.addActions(
            [actions.edit["select-all"], actions.edit["select-passages"], actions.view["fit"]]
        )
    return menu


def title_of(project: Project, ref: Ref) -> str:
    record = edits.part(project, ref)
    if ref.kind == "facility":
        return record.label
    if ref.kind == "flow":
        source, target = (project.facility[n].label for n in (record.source, record.target))
        return f"{source} → {target}: {amount_text(record.amount)}"
    if ref.kind == "door":
        return record.name or (record.kind or "door").capitalize()
    if ref.kind == "lift":
        return ref.id
    return "Outline" if ref.kind in ("floor", "level") else f"{ref.kind.capitalize()} {ref.id}"


def tooltip(context: ToolContext, pointer: Pointer) -> str:
    """Of a facility, whose label may be too long to show, and of the marks of broken rules."""
    under = things_at(context.scene, pointer.point, context.reach)
    rows, name, verdict, scene = [], None, context.displayed.verdict, context.scene
    faults = pressing_faults(scene.project, scene.layout, verdict.violations if verdict else ())
    for body in context.scene.bodies_of(under[:1]):
        name, size = body.facility.id, size_text(body.size, context.project.units)
        rows = [body.facility.label, size + ", locked" * body.placement.locked]
        rows += filter(None, (body.facility.department, body.facility.remarks[:120]))
    reasons = [
        fault.message
        for fault in (*faults, *scene.warnings)
        if name in fault.facilities
        or (fault.where and math.dist(fault.where, pointer.point) < 2 * context.reach)
    ]
    text = "<br>".join(map(html.escape, rows + reasons[:MAX_REASONS]))
    return text and f"<p style='white-space:pre'>{text}</p>"


def _reshapings(tool: SelectTool, pointer: Pointer) -> list[tuple[str, Change]]:
    selection = tool.context.document.selection
    if len(selection) != 1:
        return []
    if (ref := next(iter(selection))).kind == "facility":
        return _footprint_changes(tool, pointer, ref)
    return _outline_changes(tool, pointer, ref) if ref.kind in VERTEX_FIELDS else []


def _footprint_changes(tool: SelectTool, pointer: Pointer, ref: Ref) -> list[tuple[str, Change]]:
    """Near a corner or an edge of a rigid facility."""
    body, spot = tool.context.scene.bodies.get(ref.id), shapely.Point(pointer.point)
    if not body or not body.facility.size or body.placement.locked:
        return []
    if body.machine_polygon().exterior.distance(spot) > 2 * tool.context.reach:
        return []
    corners = vertices(tool.context.project, ref)
    miss, index = min((math.dist(v[:2], pointer.point), n) for n, v in enumerate(corners))
    cut = ("Cut Out Corner", partial(cut_corner, name=ref.id, index=index))
    return [cut] * (miss <= 3 * tool.context.reach) + _outline_changes(tool, pointer, ref)


def _outline_changes(tool: SelectTool, pointer: Pointer, ref: Ref) -> list[tuple[str, Change]]:
    context = tool.context
    handle = tool.handle_at(pointer)
    if handle and handle.style == "corner" and handle.index is not None:
        return [("Remove Corner", partial(reshaping.remove_vertex, ref=ref, index=handle.index))]
    edges = reshaping.edges(context.scene.shown, ref)
    _, share, index = min((*_nearest(edge, pointer), index) for index, edge in enumerate(edges))
    found: list[tuple[str, Change]] = []
    if 0.01 < share < 0.99:
        split = partial(reshaping.split_edge, ref=ref, index=index, share=share)
        found.append(("Add Corner", split))
    if reshaping.is_closed(ref):
        curved = outlines.bulge_of(edges[index][0])
        text, bulge = ("Straighten Edge", 0.0) if curved else ("Curve Edge", FIRST_BULGE)
        found.append((text, partial(reshaping.bulge_edge, ref=ref, index=index, bulge=bulge)))
    return found


def _nearest(edge: tuple[Vertex, Vertex], pointer: Pointer) -> tuple[float, float]:
    """How far the pointer is from an edge, and what share of the way along it."""
    pieces, point = segments_of([outlines.edge_points(*edge)]), complex(*pointer.point)
    feet = feet_on(pieces, point)
    best = int(abs(feet - point).argmin())
    start, end = pieces[best]
    within = abs(feet[best] - start) / abs(end - start) if start != end else 0.0
    return float(abs(feet[best] - point)), float(best + within) / len(pieces)
