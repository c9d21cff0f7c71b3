"""What sits on the glass and not on the floor: rulers, scale bar, key, hints and the live cost."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF

from designer.canvas.lengths import amount_text, grid_steps, number_text, round_step
from designer.canvas.paint.ground import multiples
from designer.canvas.paint.inks import colour
from designer.canvas.paint.sheet import Sheet, brush, metrics
from solvers.evaluation.verdict import Verdict

MAX_REASONS = 3
# In pixels.
RULER = 17


def paint_rulers(sheet: Sheet) -> None:
    """The coordinates of the grid's strong lines, along the top and the left edge."""
    camera, painter = sheet.camera, sheet.painter
    x0, y0, x1, y1 = camera.box
    _paint_ruler(sheet, x0, x1, camera.width)
    # The same ruler, turned to read upwards.
    painter.save()
    painter.translate(0, camera.height)
    painter.rotate(-90)
    _paint_ruler(sheet, y0, y1, camera.height)
    painter.restore()
    painter.fillRect(QRectF(0, 0, RULER, RULER), colour(sheet.look.window))


def _paint_ruler(sheet: Sheet, low: float, high: float, length: int) -> None:
    scale, look, painter = sheet.camera.scale, sheet.look, sheet.painter
    painter.fillRect(QRectF(0, 0, length, RULER), colour(look.window, 0.92))
    painter.fillRect(QRectF(0, RULER - 1, length, 1), colour(look.border, 0.7))
    step = grid_steps(scale)[1]
    widest = max(
        metrics(9).horizontalAdvance(number_text(v // step * step, 6)) for v in (low, high)
    )
    for value in multiples(step * math.ceil((widest + 20) / (step * scale)), low, high):
        at = sheet.crisp((value - low) * scale - 0.5)
        painter.fillRect(QRectF(at, RULER - 4, 1, 4), colour(look.faint))
        # With an end cut off, a number would read as another.
        if RULER + widest / 2 <= at <= length - RULER - widest / 2:
            sheet.text(QPointF(at, RULER / 2 - 2), number_text(value, 6), look.muted, 9)


def paint_scale_bar(sheet: Sheet) -> None:
    camera, ink = sheet.camera, colour(sheet.look.muted)
    length = round_step(56 / camera.scale)
    left, base, width = RULER + 12, camera.height - 11, round(length * camera.scale)
    plate = QRectF(left - 6, base - 18, width + 12, 24)
    sheet.use(fill=brush(sheet.look.window, 0.8)).drawRoundedRect(plate, 4, 4)
    sheet.painter.fillRect(QRectF(left, base, width, 1), ink)
    for x in (left, left + width - 1):
        sheet.painter.fillRect(QRectF(x, base - 5, 1, 5), ink)
    text = f"{number_text(length, 6)} {sheet.units}"
    sheet.text(QPointF(left + width / 2, base - 9), text, sheet.look.muted)


def paint_key(sheet: Sheet, rows: Sequence[tuple[str, str]], at_top: bool) -> None:
    if rows:
        sheet.card(QPointF(sheet.camera.width, 0 if at_top else sheet.camera.height), rows, size=11)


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
    rows += ((message, look.bad) for message in broken[:MAX_REASONS])
    if len(broken) > MAX_REASONS:
        rows.append((f"and {len(broken) - MAX_REASONS} more", look.bad))
    return rows
