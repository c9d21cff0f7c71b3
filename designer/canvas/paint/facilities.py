"""Bodies, with their clearances, symbols, ports and locks."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainterPath, QPen, QTransform

from designer.canvas.paint.painter import NO_BRUSH, NO_PEN, PlanPainter, brush, pen
from designer.canvas.paint.palette import body_colours, qcolour
from designer.canvas.shapes import path_of
from designer.drawing.elements import detail_elements
from designer.drawing.machines import name_room
from designer.drawing.styles import SCREEN, Style, styled
from solvers.geometry.boxes import Box, rectangle
from solvers.geometry.footprint import Body, Footprint
from solvers.model import LayoutPassage, Placement, Point, turn_vector

# The shorter side in pixels from which a body shows each detail.
DETAILS_FROM, PORTS_FROM, LOCK_FROM = 12, 22, 9
MAX_KEPT_DETAILS, MAX_DEPARTMENTS = 8192, 12
# The body keeps its facility alive, so that the id is not used again.
_DETAILS: dict[int, tuple[Body, list[tuple[Style, QPainterPath]]]] = {}


def visible(painter: PlanPainter, bodies: Iterable[Body]) -> list[Body]:
    sees = painter.camera.sees
    return [body for body in bodies if sees(body.box, body.footprint.clearance_width)]


def paint_clearances(painter: PlanPainter, bodies: Iterable[Body]) -> None:
    colour, qt, scale = qcolour(painter.palette.grid, 0.085), painter.qt, painter.camera.scale
    painter.use(fill=brush(painter.palette.grid, 0.085))
    for body in bodies:
        if body.footprint.clearance_width * scale < 1.5:
            continue
        if body.is_box:
            qt.fillRect(crisp_rect(painter, body.clearance_box), colour)
        else:
            qt.drawPolygon(painter.screen(body.clearance_corners()))


def paint_bodies(painter: PlanPainter, bodies: Iterable[Body]) -> None:
    qt, scale = painter.qt, painter.camera.scale
    edge_width = max(1, int(painter.camera.ratio)) / painter.camera.ratio
    inwards = (edge_width, edge_width, -edge_width, -edge_width)
    for body in bodies:
        fill, edge = painter.palette.of_facility(body.facility)
        if any(body.footprint.work_space):
            _paint_work_space(painter, body, edge.name())
        if body.is_box:
            rect = crisp_rect(painter, body.machine_box)
            qt.fillRect(rect, edge)
            if min(rect.width(), rect.height()) > 2 * edge_width:
                qt.fillRect(rect.adjusted(*inwards), fill)
        else:
            qt.setPen(edge)
            qt.setBrush(fill)
            qt.drawPolygon(painter.screen(body.machine_corners()))
        if min(body.size) * scale >= DETAILS_FROM and (details := _details(body)):
            _paint_details(painter, body, details, edge.name())


def _paint_work_space(painter: PlanPainter, body: Body, colour: str) -> None:
    """Hatched, under the machine."""
    shape = painter.screen(body.corners())
    painter.use(fill=brush(painter.palette.floor)).drawPolygon(shape)
    painter.use(pen(colour, 0, 0.6), brush(colour, 0.45, hatched=True)).drawPolygon(shape)


def paint_ports(painter: PlanPainter, bodies: Iterable[Body]) -> None:
    palette = painter.palette
    colours = {"in": palette.incoming, "out": palette.outgoing, "both": palette.flow}
    for body in bodies:
        side = min(body.size) * painter.camera.scale
        for port in body.facility.ports if side >= PORTS_FROM else ():
            at = body.placement.to_site(port.at)
            size = min(4.5, 2 + side / 40)
            if port.kind == "both" or at == body.placement.centre:
                painter.dot(at, size, NO_PEN, brush(colours[port.kind]))
            else:
                outwards = _outwards(body, port.at)
                pixel = painter.camera.to_screen(at)
                painter.use(fill=brush(colours[port.kind]))
                heading = outwards if port.kind == "out" else -outwards
                painter.arrowhead(complex(pixel.x(), pixel.y()), heading, 2.6 * size)


def department_key(painter: PlanPainter) -> list[tuple[str, str]]:
    departments, dark = painter.palette.departments, painter.theme.dark
    rows = [(f"■ {name}", body_colours(own, name, dark)[1].name()) for name, own in departments]
    if (more := len(rows) - MAX_DEPARTMENTS) > 1:
        rows[MAX_DEPARTMENTS:] = [(f"and {more} more", painter.theme.muted)]
    return rows


def paint_locks(painter: PlanPainter, bodies: Iterable[Body]) -> None:
    for body in bodies:
        side = min(body.size) * painter.camera.scale
        if body.placement.locked and side >= LOCK_FROM:
            size = min(1.0, 0.45 + side / 90)
            corner = max(_inner_corners(body, 8 * size / painter.camera.scale), key=sum)
            at = painter.camera.to_screen(corner)
            placing = QTransform(size, 0, 0, size, at.x(), at.y())
            painter.use(NO_PEN, brush(painter.theme.text, 0.8)).drawPath(placing.map(_padlock()))


def paint_passage_locks(painter: PlanPainter, passages: Iterable[LayoutPassage]) -> None:
    """Beside the middle of the longest run, where flows do not cover it."""
    for passage in passages:
        if passage.locked and passage.width * painter.camera.scale >= LOCK_FROM:
            start, end = (
                complex(*p) for p in max(pairwise(passage.points), key=lambda leg: math.dist(*leg))
            )
            spot = (start + end) / 2 + 0.3j * passage.width * (end - start) / (
                abs(end - start) or 1
            )
            at = painter.camera.to_screen((spot.real, spot.imag))
            padlock = _padlock().translated(at)
            painter.use(NO_PEN, brush(painter.theme.text, 0.8)).drawPath(padlock)


def paint_outline(
    painter: PlanPainter, body: Body, outline: QPen, fill: QColor | None = None
) -> None:
    qt = painter.use(outline, NO_BRUSH)
    if fill:
        qt.setBrush(fill)
    if body.is_box:
        qt.drawRect(crisp_rect(painter, body.box))
    else:
        qt.drawPolygon(painter.screen(body.corners()))


def crisp_rect(painter: PlanPainter, box: Box) -> QRectF:
    """A box on whole real pixels, at least one of them each way."""
    camera = painter.camera
    ratio, scale = camera.ratio, camera.scale * camera.ratio
    x0, y0, x1, y1 = box
    left, top = round((x0 - camera.left) * scale), round((camera.top - y1) * scale)
    width = max(1, round((x1 - camera.left) * scale) - left)
    height = max(1, round((camera.top - y0) * scale) - top)
    return QRectF(left / ratio, top / ratio, width / ratio, height / ratio)


def _inner_corners(body: Body, inset: float) -> list[Point]:
    """Of the room for the machine's name."""
    centre, size = name_room(body)
    x, y = (side / 2 - inset for side in size)
    return list(map(Placement(centre, turn=body.placement.turn).to_site, rectangle(-x, -y, x, y)))


def _outwards(body: Body, offset: Point) -> complex:
    """The direction on the screen of the side of the body that a port is nearest to."""
    machine = Footprint(body.size, shape=body.footprint.shape)
    own = machine.approaches(offset, width=1.0, tolerance=0.0)[0].outwards
    return (complex(*own) * complex(*turn_vector(body.placement.turn))).conjugate()


@lru_cache(maxsize=1)
def _padlock() -> QPainterPath:
    shackle, hole, case = QPainterPath(), QPainterPath(), QPainterPath()
    shackle.addRoundedRect(QRectF(-3.2, -5.5, 6.4, 9), 3.2, 3.2)
    hole.addRoundedRect(QRectF(-1.8, -4.1, 3.6, 7), 1.8, 1.8)
    case.addRoundedRect(QRectF(-4.5, -1, 9, 6.5), 1.2, 1.2)
    return shackle.subtracted(hole).united(case)


def _details(body: Body) -> list[tuple[Style, QPainterPath]]:
    """Kept by the facility's identity: hashing a large symbol costs as much as drawing it."""
    known = _DETAILS.get(id(body.facility))
    if known is None or known[0].size != body.size:
        if len(_DETAILS) > MAX_KEPT_DETAILS:
            _DETAILS.clear()
        found = styled(detail_elements(body, every_front=True), SCREEN)
        paths = [(style, path_of(element)) for style, each in found for element in each]
        known = _DETAILS[id(body.facility)] = body, paths
    return known[1]


def _paint_details(
    painter: PlanPainter, body: Body, details: list[tuple[Style, QPainterPath]], edge: str
) -> None:
    placing = QTransform.fromTranslate(*body.placement.centre).rotate(body.placement.turn)
    for style, path in details:
        if not style.width and painter.camera.ratio >= 1.5:  # a hairline is fainter there
            style = style._replace(opacity=0.9)
        if style.fill == "edge":
            painter.path(placing.map(path), fill=brush(edge, style.fill_opacity))
        else:
            painter.path(placing.map(path), *painter.tools(style, edge * (style.stroke == "edge")))
