"""Flows on their routes: as wide as their amount, with their direction."""

from collections import defaultdict
from collections.abc import Sequence
from heapq import nlargest
from itertools import cycle

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPen

from designer.canvas.bundles import Streams, bundled
from designer.canvas.lengths import amount_text
from designer.canvas.paint.inks import PALETTE, STRANDS, colour
from designer.canvas.paint.sheet import Sheet, brush, pen
from designer.canvas.scene import Scene
from designer.canvas.shapes import Segments, meeting
from designer.drawing.styles import DASHED
from solvers.evaluation.verdict import Route
from solvers.model import Flow

# Pixels of line that are drawn at most. More would be a haze, and slow; the lightest go first.
INK_BUDGET = 60_000
ARROW_CELL, MAX_ARROWS, MAX_AMOUNTS, MAX_STRANDS, MAX_LOST = 80, 90, 14, 400, 60
WIDEST_HIGHLIGHT = 5


def paint_streams(sheet: Sheet, streams: Streams, ink: str, widest: float) -> bool:
    """Returns whether all of them were drawn."""
    camera = sheet.camera
    if not len(streams.amounts):
        return True
    seen = meeting(streams.segments, camera.box)
    pixels = (streams.segments[seen] - complex(camera.left, camera.top)).conj() * camera.scale
    lengths = np.minimum(abs(pixels[:, 1] - pixels[:, 0]), camera.width)
    count = int(np.searchsorted(np.cumsum(lengths), INK_BUDGET))
    amounts, against = streams.amounts[seen][:count], streams.against[seen][:count]
    widths = widest * amounts / streams.amounts[0]
    # Steps of half a pixel; below one pixel, paler instead of thinner.
    steps = np.where(widths >= 1, np.round(widths * 2) / 2, np.ceil(widths * 3) / 3)
    for step in np.unique(steps).tolist():
        lines = [QLineF(*row) for row in pixels[:count][steps == step].view(float).tolist()]
        sheet.use(_stream_pen(ink, step)).drawLines(lines)
    _paint_directions(sheet, pixels[:count], widths, against > 0.3 * amounts, ink)
    return count == len(pixels)


def widest_stream(sheet: Sheet, scene: Scene) -> float:
    """In pixels: bold enough to compare amounts, and never wider than a typical facility."""
    sides = sorted(min(body.size) for body in scene.bodies.values()) or [0.0]
    room = 0.55 * sides[len(sides) // 2] * sheet.camera.scale
    return max(3.0, min(room, 4 + len(scene.project.flows) / 5, 14.0))


def paint_lost(sheet: Sheet, routes: Sequence[Route]) -> None:
    for route in nlargest(MAX_LOST, routes, key=lambda route: route.flow.amount):
        sheet.line(route.points, pen(sheet.look.bad, 1, 0.8, DASHED))


def paint_highlighted(sheet: Sheet, groups: dict[str, list[Route]]) -> None:
    """The routes of each colour, on one scale of widths."""
    streams = {ink: bundled(routes) for ink, routes in groups.items() if routes}
    tops = {ink: float(s.amounts[0]) for ink, s in streams.items() if len(s.amounts)}
    # What comes and what goes share the aisle, side by side.
    lanes = {sheet.inks.incoming: -0.5, sheet.inks.outgoing: 0.5} if len(tops) > 1 else {}
    for ink, top in tops.items():
        width = max(1.5, WIDEST_HIGHLIGHT * top / max(tops.values()))
        aside = lanes.get(ink, 0.0) * (width + 1)
        sheet.painter.translate(aside, aside)
        paint_streams(sheet, streams[ink], ink, width)
        sheet.painter.translate(-aside, -aside)


def paint_amounts(sheet: Sheet, groups: dict[str, list[Route]]) -> None:
    """The amount between each two facilities, at the end that is not the selection."""
    totals: dict[tuple[str, str, str], float] = defaultdict(float)
    lines = {}
    for ink, routes in groups.items():
        for route in routes:
            key = ink, route.flow.source, route.flow.target
            totals[key] += route.flow.amount
            lines[key] = route.points if ink == sheet.inks.incoming else route.points[::-1]
    taken: list[QPointF] = []
    for key in nlargest(MAX_AMOUNTS, totals, key=totals.__getitem__):
        corners = list(dict.fromkeys(lines[key]))[:2]
        leg = QLineF(sheet.camera.to_screen(corners[0]), sheet.camera.to_screen(corners[-1]))
        near = leg.pointAt(32 / max(32, leg.length()))
        for at in (near, near + QPointF(0, 21), near - QPointF(0, 21)):
            free = all(abs(at.x() - t.x()) > 48 or abs(at.y() - t.y()) > 20 for t in taken)
            if free and 0 < at.x() < sheet.camera.width and 0 < at.y() < sheet.camera.height:
                taken.append(at)
                sheet.tag(at, amount_text(totals[key]), key[0], solid=True)
                break


def product_inks(sheet: Sheet, flows: Sequence[Flow]) -> dict[str, str]:
    products = dict.fromkeys(flow.product for flow in flows if flow.product)
    return dict(zip(products, cycle(PALETTE if sheet.look.dark else STRANDS)))


def paint_strands(sheet: Sheet, routes: Sequence[Route], inks: dict[str, str]) -> bool:
    """A spaghetti diagram: each flow a little aside from the others. Returns whether all fit."""
    shown = nlargest(MAX_STRANDS, routes, key=lambda route: route.flow.amount)
    top = shown[0].flow.amount if shown else 0.0
    spread = min(3 + len(shown) / 3, 12) if len(shown) > 1 else 0
    for index, route in enumerate(shown):
        aside = spread * ((index * 0.618 + 0.5) % 1 - 0.5)
        ink = inks.get(route.flow.product or "", sheet.inks.flow)
        width = round(1 + (2 if len(shown) > 30 else 4) * route.flow.amount / (top or 1))
        line = sheet.screen(route.points).translated(aside, aside)
        strand = QPen(colour(ink), width)
        sheet.use(strand).drawPolyline(line)
        legs = (QLineF(line.at(n), line.at(n + 1)) for n in range(line.size() - 1))
        leg = max(legs, key=QLineF.length, default=QLineF())
        if index < MAX_ARROWS and leg.length() > 16:
            at, heading = leg.center(), complex(leg.dx(), leg.dy()) / leg.length()
            sheet.use(fill=brush(ink))
            sheet.arrowhead(complex(at.x(), at.y()), heading, 7 + 1.5 * width)
    return len(shown) == len(routes)


def heaviest_pairs(flows: Sequence[Flow], count: int) -> list[tuple[str, str, float]]:
    """The pairs of facilities that pull hardest on each other, with their share of the hardest."""
    weights: dict[tuple[str, str], float] = defaultdict(float)
    for flow in flows:
        if flow.weight and flow.source != flow.target:
            weights[min(flow.source, flow.target), max(flow.source, flow.target)] += flow.weight
    pairs = nlargest(count, weights, key=weights.__getitem__)
    return [(*pair, weights[pair] / weights[pairs[0]]) for pair in pairs]


def paint_pulls(sheet: Sheet, scene: Scene, pairs: Sequence[tuple[str, str, float]]) -> None:
    """Straight lines, for a layout that has not been judged and so has no routes."""
    for first, second, share in pairs:
        if first in scene.bodies and second in scene.bodies:
            ends = (
                sheet.camera.to_screen(scene.bodies[n].placement.centre) for n in (first, second)
            )
            line = pen(sheet.inks.flow, round(1 + 3 * share), round(0.25 + 0.3 * share, 1))
            sheet.use(line).drawLine(*ends)


def _stream_pen(ink: str, width: float) -> QPen:
    if width < 1:
        return pen(ink, 1.0, round(0.25 + 0.75 * width, 2))
    result = QPen(pen(ink, width))
    # Square ends fill the corners where pieces meet.
    result.setCapStyle(Qt.PenCapStyle.SquareCap)
    return result


def _paint_directions(
    sheet: Sheet, pixels: Segments, widths: NDArray[np.float64], both: NDArray[np.bool_], ink: str
) -> None:
    """An arrowhead on the heaviest piece in each cell of the screen; two if it goes both ways."""
    runs, middles = pixels[:, 1] - pixels[:, 0], pixels.mean(axis=1)
    long_enough = np.flatnonzero((abs(runs) > 14) & ((widths >= 1) | (len(widths) < MAX_ARROWS)))
    _, firsts = np.unique(np.round(middles[long_enough] / ARROW_CELL), return_index=True)
    for index in np.sort(long_enough[firsts])[:MAX_ARROWS].tolist():
        width, heading = float(widths[index]), complex(runs[index] / abs(runs[index]))
        inside = width >= 4.5
        size = 1.5 + 0.8 * width if inside else 6 + 1.5 * width
        sheet.use(fill=brush(sheet.inks.floor if inside else ink))
        for sense in (1, -1) if both[index] else (1,):
            aside = sense * heading * size * 0.7 * bool(both[index])
            sheet.arrowhead(complex(middles[index]) + aside, sense * heading, size)
