"""Marks on the plan: broken rules, the selection and what the pointer is over."""

from collections.abc import Container, Iterable, Sequence, Set
from itertools import islice

from PySide6.QtCore import QLineF, QPointF

from designer.canvas.paint.annotations import paint_annotations
from designer.canvas.paint.facilities import paint_outline
from designer.canvas.paint.painter import NO_BRUSH, PlanPainter, brush, pen
from designer.canvas.paint.palette import qcolour
from designer.canvas.scene import Scene
from designer.canvas.snapping import Snap
from designer.document.selection import Ref
from designer.drawing.styles import DASHED, DOTTED
from solvers.evaluation.verdict import Violation
from solvers.geometry.footprint import Body
from solvers.model import Point

MAX_MARKS, MAX_CAUSES, BADGE_RADIUS = 300, 3, 7
SQUARE, DIAMOND = ((-5, -5), (5, -5), (5, 5), (-5, 5)), ((0, -7), (7, 0), (0, 7), (-7, 0))


def paint_faults(painter: PlanPainter, scene: Scene, violations: Sequence[Violation]) -> set[str]:
    """Reddens the facilities at fault, and returns their ids."""
    # A flow without a route is drawn as such instead.
    bad, located = painter.theme.bad, [v for v in violations if v.where and v.rule != "route"]
    at_fault = {name for violation in located for name in violation.facilities}
    for name, body in scene.bodies.items() if at_fault else ():
        if name in at_fault and painter.camera.sees(body.box):
            paint_outline(painter, body, pen(bad, 1.5), qcolour(bad, 0.14))
    for violation in located[:MAX_MARKS]:
        pair = _bodies_in(scene, violation)
        if len(pair) == 2 and violation.rule == "overlap":
            one, other = (painter.screen(body.corners()) for body in pair)
            painter.use(fill=brush(bad, 0.4)).drawPolygon(one.intersected(other))
        elif len(pair) == 2 and violation.rule == "separation":
            painter.line((body.placement.centre for body in pair), pen(bad, 1.2, 1, DASHED))
    return at_fault


def paint_badges(
    painter: PlanPainter, scene: Scene, violations: Sequence[Violation], colour: str
) -> None:
    seen = (v for v in violations if v.where and painter.camera.sees((*v.where, *v.where)))
    cells = set()
    for violation in islice(seen, MAX_MARKS):
        at = painter.camera.to_screen(violation.where or ())
        at = _beside_labels(painter, at, _bodies_in(scene, violation))
        if (cell := (at.x() // 20, at.y() // 20)) not in cells:
            cells.add(cell)
            _paint_badge(painter, at, colour)


def paint_blockages(painter: PlanPainter, violations: Sequence[Violation], names: Set[str]) -> None:
    """Writes beside its mark why a route is broken: for these facilities, or for all if few."""
    broken = [v for v in violations if v.rule == "route" and v.cause and v.where]
    own = {v.where: v.cause for v in broken if not names.isdisjoint(v.facilities)}
    causes = own or {v.where: v.cause for v in broken}
    taken: list[QPointF] = []
    for where, cause in islice(
        causes.items(), MAX_CAUSES if own or len(causes) <= MAX_CAUSES else 0
    ):
        if where and painter.camera.sees((*where, *where)):
            at = painter.camera.to_screen(where) - QPointF(0, BADGE_RADIUS + 14)
            while any(abs(at.y() - other.y()) < 20 for other in taken):
                at -= QPointF(0, 10)
            taken.append(at)
            painter.tag(at, cause[0].upper() + cause[1:], painter.theme.bad)


def paint_selection(
    painter: PlanPainter,
    scene: Scene,
    refs: Iterable[Ref],
    hover: bool = False,
    at_fault: Container[str] = (),
) -> None:
    accent = painter.theme.accent
    outline = pen(accent, 1.5, 0.75) if hover else pen(accent, 2)
    for ref in refs:
        if ref.kind == "facility" and (body := scene.bodies.get(ref.id)):
            if ref.id in at_fault:
                paint_outline(painter, body, pen(painter.theme.bad, 2.5))
            else:
                paint_outline(painter, body, outline, None if hover else qcolour(accent, 0.1))
            if body.footprint.clearance_width and not hover:
                painter.polygon(body.clearance_corners(), pen(accent, 1, 0.7, DOTTED))
        elif drawn := scene.annotations(painter.camera.millimetre).get(ref):
            paint_annotations(painter, [drawn], accent)
        elif part := scene.parts.get(ref):
            plain = hover or ref.kind in ("floor", "level")
            painter.path(part.path, outline, NO_BRUSH if plain else brush(accent, 0.14))


def paint_snap(painter: PlanPainter, snap: Snap) -> None:
    paint_guides(painter, snap)
    at, colour = painter.camera.to_screen(snap.point), painter.palette.snap
    if snap.kind in ("", "grid", "in line"):
        cross = [QLineF(at - arm, at + arm) for arm in (QPointF(6, 0), QPointF(0, 6))]
        painter.use(pen(painter.theme.accent, 1.5)).drawLines(cross)
        return
    corners = SQUARE if snap.kind == "end" else DIAMOND
    painter.use(pen(colour, 1.8)).drawPolygon([at + QPointF(*corner) for corner in corners])
    painter.text(at + QPointF(0, -15), snap.kind, colour, 10)


def paint_guides(painter: PlanPainter, snap: Snap) -> None:
    for guide in snap.guides:
        painter.line(guide, pen(painter.palette.snap, 1, 0.9, DASHED))


def paint_pulse(painter: PlanPainter, at: Point, progress: float) -> None:
    """Rings that close in on a place, twice."""
    phase = progress * 2 % 1
    painter.dot(at, 10 + 46 * (1 - phase), pen(painter.theme.accent, 3, round(phase, 1)))


def _bodies_in(scene: Scene, violation: Violation) -> list[Body]:
    return [scene.bodies[name] for name in violation.facilities if name in scene.bodies]


def _beside_labels(painter: PlanPainter, at: QPointF, bodies: Sequence[Body]) -> QPointF:
    """The top left corner of a body whose label a badge at `at` would hide."""
    for body in bodies:
        rect = painter.camera.rect(body.box)
        dx, dy = abs(at.x() - rect.center().x()), abs(at.y() - rect.center().y())
        if dx < min(50, 0.4 * rect.width()) and dy < min(16, 0.4 * rect.height()):
            return painter.camera.to_screen(max(body.corners(), key=lambda p: p[1] - p[0]))
    return at


def _paint_badge(painter: PlanPainter, at: QPointF, colour: str) -> None:
    qt = painter.use(pen(painter.palette.floor, 1.2), brush(colour))
    qt.drawEllipse(at, BADGE_RADIUS, BADGE_RADIUS)
    painter.text(at, "!", painter.palette.floor, 11, bold=True)
