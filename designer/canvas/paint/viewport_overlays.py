"""Overlays fixed to the viewport: rulers, scale bar, key, hints and the live cost."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF

from designer.canvas.lengths import grid_steps, number_text, round_step
from designer.canvas.paint.ground import multiples
from designer.canvas.paint.painter import PlanPainter, brush, metrics
from designer.canvas.paint.palette import qcolour
from designer.document.edits.drivable import pressing_faults
from designer.formats.reports.formatting import money, per_period
from solvers.evaluation.analysis.travel import total_travel
from solvers.evaluation.verdict import Verdict
from solvers.model import Project

MAX_REASONS = 3
# In pixels.
RULER = 17


def paint_rulers(painter: PlanPainter) -> None:
    """The coordinates of the grid's strong lines, along the top and the left edge."""
    camera, qt = painter.camera, painter.qt
    x0, y0, x1, y1 = camera.box
    _paint_ruler(painter, x0, x1, camera.width)
    # The same ruler, turned to read upwards.
    qt.save()
    qt.translate(0, camera.height)
    qt.rotate(-90)
    _paint_ruler(painter, y0, y1, camera.height)
    qt.restore()
    qt.fillRect(QRectF(0, 0, RULER, RULER), qcolour(painter.theme.window))


def _paint_ruler(painter: PlanPainter, low: float, high: float, length: int) -> None:
    scale, theme, qt = painter.camera.scale, painter.theme, painter.qt
    qt.fillRect(QRectF(0, 0, length, RULER), qcolour(theme.window, 0.92))
    qt.fillRect(QRectF(0, RULER - 1, length, 1), qcolour(theme.border, 0.7))
    step = grid_steps(scale)[1]
    extremes = (number_text(value // step * step, 6) for value in (low, high))
    widest = max(map(metrics(9).horizontalAdvance, extremes))
    for value in multiples(step * math.ceil((widest + 20) / (step * scale)), low, high):
        at = painter.crisp((value - low) * scale - 0.5)
        qt.fillRect(QRectF(at, RULER - 4, 1, 4), qcolour(theme.faint))
        # With an end cut off, a number would read as another.
        if RULER + widest / 2 <= at <= length - RULER - widest / 2:
            painter.text(QPointF(at, RULER / 2 - 2), number_text(value, 6), theme.muted, 9)


def paint_scale_bar(painter: PlanPainter) -> None:
    camera, colour = painter.camera, qcolour(painter.theme.muted)
    length = round_step(56 / camera.scale)
    left, base, width = RULER + 12, camera.height - 11, round(length * camera.scale)
    plate = QRectF(left - 6, base - 18, width + 12, 24)
    painter.use(fill=brush(painter.theme.window, 0.8)).drawRoundedRect(plate, 4, 4)
    painter.qt.fillRect(QRectF(left, base, width, 1), colour)
    for x in (left, left + width - 1):
        painter.qt.fillRect(QRectF(x, base - 5, 1, 5), colour)
    text = f"{number_text(length, 6)} {painter.units}"
    painter.text(QPointF(left + width / 2, base - 9), text, painter.theme.muted)


def paint_key(painter: PlanPainter, rows: Sequence[tuple[str, str]], at_top: bool) -> None:
    if rows:
        corner = QPointF(painter.camera.width, 0 if at_top else painter.camera.height)
        painter.card(corner, rows, size=11)


def paint_notice(painter: PlanPainter, text: str, y: float) -> None:
    left = (painter.camera.width - min(metrics(12).horizontalAdvance(text), 600)) / 2 - 9
    painter.card(QPointF(left, y), [(text, painter.theme.text)])


def paint_welcome(painter: PlanPainter, heading: str, *lines: str) -> None:
    middle = QPointF(painter.camera.width / 2, painter.camera.height / 2 - 12 * len(lines))
    painter.text(middle, heading, painter.theme.muted, 17, bold=True)
    for row, line in enumerate(lines):
        painter.text(middle + QPointF(0, 30 + 21 * row), line, painter.theme.muted, 13)


def cost_rows(
    painter: PlanPainter,
    project: Project,
    verdict: Verdict,
    before: Verdict | None,
    names: frozenset[str],
) -> list[tuple[str, str]]:
    """The change in travel during a drag, and the rules that the dragged facilities break."""
    theme, rows = painter.theme, []
    # A flow that loses its route would look like a saving.
    if verdict.routes and before and verdict.missing_flows <= before.missing_flows:
        change = _change_in_money(project, before, verdict)
        share = verdict.cost / before.cost - 1 if before.cost else 0.0
        if project.vehicles and (was := total_travel(project, before.routes).money):
            share = change / was
        text, colour = "Travel as before", theme.text
        if abs(verdict.cost - before.cost) > 1e-9 * before.cost:
            sign, colour = ("−", theme.good) if change < 0 else ("+", theme.warning)
            text = f"Travel {sign}{money(project, abs(change))} {per_period(project)}"
            text += f" ({share:+.1%})".replace("-", "−") * bool(share)
        rows.append((text, colour))
    known = {violation.message for violation in before.violations} if before else set()
    broken = [
        fault.cause[0].upper() + fault.cause[1:] if fault.cause else fault.message
        for fault in pressing_faults(project, project.layout, verdict.violations)
        # A facility may also be in the way of the trips between others.
        if names.intersection(fault.facilities)
        or (fault.message not in known and (not names or (before and fault.rule == "route")))
    ]
    broken = list(dict.fromkeys(broken))
    rows += ((message, theme.bad) for message in broken[:MAX_REASONS])
    if len(broken) > MAX_REASONS:
        rows.append((f"and {len(broken) - MAX_REASONS} more", theme.bad))
    return rows


def _change_in_money(project: Project, before: Verdict, after: Verdict) -> float:
    """The evaluator keeps the routes that a drag leaves alone, so only the others are priced."""
    if not project.vehicles:
        return (after.cost - before.cost) * project.money_per_cost
    same = set(map(id, before.routes)) & set(map(id, after.routes))
    was, now = (
        total_travel(project, (r for r in v.routes if id(r) not in same)).money
        for v in (before, after)
    )
    return now - was
