"""Names that fit their bodies: wrapped, turned or shortened, and never too small to read."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from designer.canvas.paint.painter import PlanPainter, font, metrics, pen
from designer.canvas.paint.palette import qcolour
from designer.drawing.machines import name_room
from solvers.geometry.footprint import Body

SIZES = (13, 12, 11, 10, 9, 8)
LINE_PITCH = 1.18
# A smaller label may reach the edge of its body, which a plate would cover.
PLATE_FROM = 10
MAX_WORDS, MAX_LETTERS = 6, 120


class Label(NamedTuple):
    lines: tuple[str, ...]
    size: int
    # Whether it reads along the second of the two sides that it was fitted to.
    turned: bool


def paint_labels(painter: PlanPainter, bodies: Iterable[Body]) -> None:
    camera, qt, colour = painter.camera, painter.qt, painter.theme.text
    qt.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    for body in bodies:
        # The turn of the body's side that is nearest to level.
        quarters, tilt = divmod(body.placement.turn + 45, 90)
        centre, size = name_room(body)
        sides = size[::-1] if quarters % 2 else size
        # In steps of two pixels, so that a zoom or a search finds most labels made already.
        width, height = (min(int(side * camera.scale) & ~1, 600) for side in sides)
        label = fitted(body.facility.label, width, height)
        if label is None:
            continue
        fill = painter.palette.of_facility(body.facility)[0].name()
        picture = _picture(label, colour, fill, camera.ratio)
        middle = camera.to_screen(centre)
        half = picture.deviceIndependentSize() / 2
        if body.upright:
            x, y = middle.x() - half.width(), middle.y() - half.height()
            qt.drawPixmap(QPointF(painter.crisp(x), painter.crisp(y)), picture)
        else:
            qt.save()
            qt.translate(middle)
            qt.rotate(45 - tilt)
            qt.drawPixmap(QPointF(-half.width(), -half.height()), picture)
            qt.restore()


@lru_cache(maxsize=1 << 14)
def fitted(text: str, width: int, height: int) -> Label | None:
    """The largest whole label that fits a box of pixels, else a shortened one, else None."""
    if min(width, height) < SIZES[-1]:
        return None
    words = tuple(text[:MAX_LETTERS].split())
    boxes = [(False, width, height), *([(True, height, width)] if height > 1.15 * width else [])]
    options = [
        # Level text on few lines reads best, and is worth a slightly smaller size.
        (size - 1.5 * turned - 0.6 * len(lines), Label(lines, size, turned))
        for turned, along, across in boxes
        for lines in _wrappings(words)
        if (size := _largest_size(lines, along, across))
    ]
    if options:
        return max(options)[1]
    turned, along, _ = boxes[-1]
    return Label((short,), SIZES[-1], turned) if (short := _shortened(words, along - 2)) else None


@lru_cache(maxsize=1 << 14)
def _width(text: str, size: int) -> float:
    return metrics(size).horizontalAdvance(text)


@lru_cache(maxsize=1 << 12)
def _wrappings(words: tuple[str, ...]) -> list[tuple[str, ...]]:
    """The narrowest way to break the words into one, two and three lines."""
    breaks = range(1, min(len(words), MAX_WORDS))
    found = []
    for count in range(min(3, len(words))):
        ways = (
            tuple(" ".join(words[a:b]) for a, b in pairwise((0, *cuts, len(words))))
            for cuts in combinations(breaks, count)
        )
        found.append(min(ways, key=lambda lines: max(_width(line, SIZES[0]) for line in lines)))
    return found


def _largest_size(lines: tuple[str, ...], along: int, across: int) -> int | None:
    for size in SIZES:
        padding = 2 * (size - SIZES[-1]) + 2
        low_enough = len(lines) * size * LINE_PITCH <= across - padding + 3
        if low_enough and all(_width(line, size) <= along - padding for line in lines):
            return size
    return None


def _shortened(words: tuple[str, ...], room: int) -> str | None:
    """“Press brake 12” becomes “Pre…12” or “PB12”: the number tells it from its neighbours."""
    number = words[-1] if len(words) > 1 and words[-1].isdigit() else ""
    stem = " ".join(words[:-1] if number else words)
    cuts = (f"{stem[:n].rstrip()}…{number}" for n in range(min(len(stem) - 1, room // 3), 2, -1))
    initials = "".join(word[0].upper() for word in stem.split()[:3]) + number
    return next((text for text in (*cuts, initials) if _width(text, SIZES[-1]) <= room), None)


@lru_cache(maxsize=1 << 12)
def _picture(label: Label, colour: str, fill: str, ratio: float) -> QPixmap:
    """On a plate of the body's colour, which keeps it legible over flows and symbols."""
    pitch = round(label.size * LINE_PITCH)
    along = math.ceil(max(_width(line, label.size) for line in label.lines)) + 4
    across = pitch * len(label.lines) + 2
    width, height = (across, along) if label.turned else (along, across)
    picture = QPixmap(math.ceil(width * ratio), math.ceil(height * ratio))
    picture.setDevicePixelRatio(ratio)
    picture.fill(qcolour(colour, 0.0))
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
    with QPainter(picture) as qt:
        if label.turned:
            qt.translate(0, along)
            qt.rotate(-90)
        qt.setFont(font(label.size))
        qt.setPen(pen(colour))
        for row, line in enumerate(label.lines):
            room = QRectF(0, 1 + row * pitch, along, pitch)
            spare = (along - _width(line, label.size)) / 2 - 1
            if label.size >= PLATE_FROM:
                qt.fillRect(room.adjusted(spare, 0, -spare, 0), qcolour(fill, 0.85))
            qt.drawText(room, flags, line)
    return picture
