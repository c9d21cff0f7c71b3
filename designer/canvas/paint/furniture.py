"""What sits on the glass and not on the floor: rulers, scale bar, key, hints and the live cost."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF

from designer.canvas.lengths import amount_text, grid_steps, number_text, round_step
from designer.canvas.paint.ground import multiples
from designer.canvas.paint.inks import colour
from designer.canvas.paint.sheet import Sheet, metrics
from solvers.measure.verdict import Verdict

MOST_REASONS = 3


def paint_rulers(sheet: Sheet) -> None:
    """The coordinates of the grid's strong lines, along the top and the left edge."""
    camera, ink = sheet.camera, sheet.look.faint
    x0, y0, x1, y1 = camera.box
    step = grid_steps(camera.scale)[1]
    widest = max(metrics(10).horizontalAdvance(number_text(x // step * step, 6)) for x in (x0, x1))
    for x in multiples(step * math.ceil((widest + 24) / (step * camera.scale)), x0, x1):
        if (at := (x - x0) * camera.scale) > 36:
            sheet.text(QPointF(at, 9), number_text(x, 6), ink, 10)
    for y in multiples(step, y0, y1):
        text, at = number_text(y, 6), (y1 - y) * camera.scale
        if 22 < at < camera.height - 40:
            sheet.text(QPointF(4 + metrics(10).horizontalAdvance(text) / 2, at), text, ink, 10)


def paint_scale_bar(sheet: Sheet) -> None:
    camera, ink = sheet.camera, colour(sheet.look.muted)
    length = round_step(56 / camera.scale)
    left, base, width = 14, camera.height - 14, round(length * camera.scale)
    for rect in (
        (left, base, width, 1),
        (left, base - 5, 1, 5),
        (left + width - 1, base - 5, 1, 5),
    ):
        sheet.painter.fillRect(QRectF(*rect), ink)
    text = f"{number_text(length, 6)} {sheet.units}"
    sheet.text(QPointF(left + width / 2, base - 9), text, sheet.look.muted)


def paint_key(sheet: Sheet, rows: Sequence[tuple[str, str]]) -> None:
    if rows:
        sheet.card(QPointF(sheet.camera.width, sheet.camera.height), rows, size=11)


def paint_notice(sheet: Sheet, text: str, y: float) -> None:
    left = (sheet.camera.width - min(metrics(12).horizontalAdvance(text), 600)) / 2 - 9
    sheet.card(QPointF(left, y), [(text, sheet.look.text)])


def paint_welcome(sheet: Sheet, heading: str, lines: Sequence[str]) -> None:
    middle = QPointF(sheet.camera.width / 2, sheet.camera.height / 2 - 12 * len(lines))
    sheet.text(middle, heading, sheet.look.muted, 17, bold=True)
    for row, line in enumerate(lines):
        sheet.text(middle + QPointF(0, 30 + 21 * row), line, sheet.look.muted, 13)


def cost_rows(
    sheet: Sheet, verdict: Verdict, before: Verdict | None, names: frozenset[str]
) -> list[tuple[str, str]]:
    """The cost and its change during a drag, and the rules that the dragged facilities break."""
    look, rows = sheet.look, []
    if verdict.routes:
        text, ink = f"Cost {amount_text(verdict.cost)}", look.text
        change = verdict.cost - before.cost if before else 0.0
        if before and math.isfinite(change) and abs(change) > 1e-9 * before.cost:
            sign, ink = ("−", look.good) if change < 0 else ("+", look.warning)
            share = f" ({sign}{abs(change) / before.cost:.1%})" if before.cost else ""
            text += f"   {sign}{amount_text(abs(change))}{share}"
        rows.append((text, ink))
    known = {violation.message for violation in before.violations} if before else set()
    broken = [
        violation.message
        for violation in verdict.violations
        if (names.intersection(violation.facilities) if names else violation.message not in known)
    ]
    rows += ((message, look.bad) for message in broken[:MOST_REASONS])
    if len(broken) > MOST_REASONS:
        rows.append((f"and {len(broken) - MOST_REASONS} more", look.bad))
    return rows
