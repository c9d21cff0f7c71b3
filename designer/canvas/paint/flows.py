"""Flows on their routes: as wide as their amount, with their direction."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import nlargest
from itertools import cycle

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPen

from designer.canvas.lengths import amount_text
from designer.canvas.paint.painter import PlanPainter, brush, pen
from designer.canvas.paint.palette import STROKES, qcolour
from designer.canvas.scene import Scene
from designer.canvas.shapes import meeting
from designer.drawing.flow_bundles import FlowBundles, bundled
from designer.drawing.segments import Segments
from designer.drawing.styles import DASHED, FILLS
from solvers.evaluation.verdict import Route
from solvers.geometry.storeys import Storeys
from solvers.memoising import by_identity
from solvers.model import Flow, Point, Site, Vehicle

# Pixels of line that are drawn at most. More would be a haze, and slow; the lightest go first.
MAX_LINE_PIXELS = 60_000
ARROW_CELL, MAX_ARROWS, MAX_AMOUNTS, MAX_SPAGHETTI_LINES, MAX_UNROUTABLE = 80, 90, 14, 400, 60
WIDEST_HIGHLIGHT = 5


def paint_bundles(painter: PlanPainter, bundles: FlowBundles, colour: str, widest: float) -> bool:
    """Returns whether all of them were drawn."""
    camera = painter.camera
    if not len(bundles.amounts):
        return True
    seen = meeting(bundles.segments, camera.box)
    pixels = (bundles.segments[seen] - complex(camera.left, camera.top)).conj() * camera.scale
    lengths = np.minimum(abs(pixels[:, 1] - pixels[:, 0]), camera.width)
    count = int(np.searchsorted(np.cumsum(lengths), MAX_LINE_PIXELS))
    amounts, against = bundles.amounts[seen][:count], bundles.against[seen][:count]
    widths = widest * amounts / bundles.amounts[0]
    # Steps of half a pixel; below one pixel, paler instead of thinner.
    steps = np.where(widths >= 1, np.round(widths * 2) / 2, np.ceil(widths * 3) / 3)
    for step in np.unique(steps).tolist():
        lines = [QLineF(*row) for row in pixels[:count][steps == step].view(float).tolist()]
        painter.use(_bundle_pen(colour, step)).drawLines(lines)
    _paint_directions(painter, pixels[:count], widths, against > 0.3 * amounts, colour)
    return count == len(pixels)


def vehicle_colours(painter: PlanPainter, vehicles: Sequence[Vehicle]) -> dict[str, str]:
    # Not the orange and green of a selected facility's flows.
    others = cycle([(FILLS if painter.theme.dark else STROKES)[n] for n in (3, 5, 4, 6, 7)])
    return {v.id: next(others) if n else painter.palette.flow for n, v in enumerate(vehicles)}


def paint_by_vehicle(
    painter: PlanPainter,
    bundles: Mapping[str | None, FlowBundles],
    colours: Mapping[str, str],
    widest: float,
) -> bool:
    """On one scale of widths, the heaviest lowest. Returns whether all were drawn."""
    tops = {name: float(each.amounts[0]) for name, each in bundles.items() if len(each.amounts)}
    complete = True
    for name in sorted(tops, key=tops.__getitem__, reverse=True):
        colour, share = (
            colours.get(name or "", painter.palette.flow),
            tops[name] / max(tops.values()),
        )
        complete &= paint_bundles(painter, bundles[name], colour, widest * share)
    return complete


def widest_bundle(painter: PlanPainter, scene: Scene) -> float:
    """In pixels: bold enough to compare amounts, and never wider than a typical facility."""
    sides = sorted(min(body.size) for body in scene.bodies.values()) or [0.0]
    room = 0.55 * sides[len(sides) // 2] * painter.camera.scale
    return max(3.0, min(room, 4 + len(scene.project.flows) / 5, 14.0))


def paint_unroutable(painter: PlanPainter, routes: Sequence[Route]) -> None:
    for route in nlargest(MAX_UNROUTABLE, routes, key=lambda route: route.flow.amount):
        painter.line(route.points, pen(painter.theme.bad, 1, 0.8, DASHED))


def paint_highlighted(painter: PlanPainter, groups: dict[str, list[Route]]) -> None:
    """The routes of each colour, on one scale of widths."""
    bundles = {colour: bundled(routes) for colour, routes in groups.items() if routes}
    tops = {colour: float(s.amounts[0]) for colour, s in bundles.items() if len(s.amounts)}
    # What comes and what goes share the aisle, side by side.
    lanes = {painter.palette.incoming: -0.5, painter.palette.outgoing: 0.5} if len(tops) > 1 else {}
    for colour, top in tops.items():
        width = max(1.5, WIDEST_HIGHLIGHT * top / max(tops.values()))
        aside = lanes.get(colour, 0.0) * (width + 1)
        painter.qt.translate(aside, aside)
        paint_bundles(painter, bundles[colour], colour, width)
        painter.qt.translate(-aside, -aside)


def paint_amounts(painter: PlanPainter, groups: dict[str, list[Route]]) -> None:
    """The amount between each two facilities, at the end that is not the selection."""
    totals: dict[tuple[str, str, str], float] = defaultdict(float)
    lines, counted = {}, set()
    for colour, routes in groups.items():
        for route in routes:
            key = colour, route.flow.source, route.flow.target
            # A trip by lift comes in pieces, of which the one furthest from the selection counts.
            if id(route.flow) not in counted:
                totals[key] += route.flow.amount
            elif colour == painter.palette.incoming:
                continue
            counted.add(id(route.flow))
            lines[key] = route.points if colour == painter.palette.incoming else route.points[::-1]
    taken: list[QPointF] = []
    for key in nlargest(MAX_AMOUNTS, totals, key=totals.__getitem__):
        corners = list(dict.fromkeys(lines[key]))[:2]
        leg = QLineF(painter.camera.to_screen(corners[0]), painter.camera.to_screen(corners[-1]))
        near = leg.pointAt(32 / max(32, leg.length()))
        for at in (near, near + QPointF(0, 21), near - QPointF(0, 21)):
            free = all(abs(at.x() - t.x()) > 48 or abs(at.y() - t.y()) > 20 for t in taken)
            if free and 0 < at.x() < painter.camera.width and 0 < at.y() < painter.camera.height:
                taken.append(at)
                painter.tag(at, amount_text(totals[key]), key[0], solid=True)
                break


def product_colours(painter: PlanPainter, flows: Sequence[Flow]) -> dict[str, str]:
    products = dict.fromkeys(flow.product for flow in flows if flow.product)
    return dict(zip(products, cycle(FILLS if painter.theme.dark else STROKES)))


def paint_spaghetti(painter: PlanPainter, routes: Sequence[Route], palette: dict[str, str]) -> bool:
    """A spaghetti diagram: each flow a little aside from the others. Returns whether all fit."""
    shown = nlargest(MAX_SPAGHETTI_LINES, routes, key=lambda route: route.flow.amount)
    top = shown[0].flow.amount if shown else 0.0
    spread = min(3 + len(shown) / 3, 12) if len(shown) > 1 else 0
    for index, route in enumerate(shown):
        aside = spread * ((index * 0.618 + 0.5) % 1 - 0.5)
        colour = palette.get(route.flow.product or "", painter.palette.flow)
        width = round(1 + (2 if len(shown) > 30 else 4) * route.flow.amount / (top or 1))
        line = painter.screen(route.points).translated(aside, aside)
        strand = QPen(qcolour(colour), width)
        painter.use(strand).drawPolyline(line)
        legs = (QLineF(line.at(n), line.at(n + 1)) for n in range(line.size() - 1))
        leg = max(legs, key=QLineF.length, default=QLineF())
        if index < MAX_ARROWS and leg.length() > 16:
            at, heading = leg.center(), complex(leg.dx(), leg.dy()) / leg.length()
            painter.use(fill=brush(colour))
            painter.arrowhead(complex(at.x(), at.y()), heading, 7 + 1.5 * width)
    return len(shown) == len(routes)


def heaviest_pairs(flows: Sequence[Flow], count: int) -> list[tuple[str, str, float]]:
    """The pairs of facilities with the greatest flow weight, each as a share of the greatest."""
    weights: dict[tuple[str, str], float] = defaultdict(float)
    for flow in flows:
        if flow.weight and flow.source != flow.target:
            weights[min(flow.source, flow.target), max(flow.source, flow.target)] += flow.weight
    pairs = nlargest(count, weights, key=weights.__getitem__)
    return [(*pair, weights[pair] / weights[pairs[0]]) for pair in pairs]


def paint_straight_flows(
    painter: PlanPainter, scene: Scene, pairs: Sequence[tuple[str, str, float]]
) -> None:
    """Straight lines, for a layout that has not been evaluated and so has no routes."""
    placed = scene.whole.placed if scene.storey else scene.bodies
    for first, second, share in pairs:
        if first not in placed or second not in placed:
            continue
        for ends in _legs(scene, placed[first].placement.centre, placed[second].placement.centre):
            line = pen(painter.palette.flow, round(1 + 3 * share), round(0.25 + 0.3 * share, 1))
            painter.use(line).drawLine(*map(painter.camera.to_screen, ends))


def _legs(scene: Scene, start: Point, end: Point) -> list[tuple[Point, Point]]:
    """Between two levels, they lead to and from the handiest lift. Only those on show."""
    if not scene.project.site.levels:
        return [(start, end)]
    first, last = scene.storeys.numbers_at((start, end))
    ways = [[(start, end)]]
    if first != last:
        lifts = _stops_by_level(scene.project.site, scene.storeys)
        serving = (stops for stops in lifts if first in stops and last in stops)
        ways = [[(start, stops[first]), (stops[last], end)] for stops in serving]
    legs = min(ways, key=lambda way: sum(math.dist(*leg) for leg in way), default=[])
    shown = scene.storey and scene.storeys.index(scene.storey)
    return [leg for leg, on in zip(legs, (first, last), strict=False) if shown in (None, on)]


@by_identity
def _stops_by_level(site: Site, storeys: Storeys) -> list[dict[int, Point]]:
    return [dict(zip(storeys.numbers_at(e.stops), e.stops, strict=True)) for e in site.lifts]


def _bundle_pen(colour: str, width: float) -> QPen:
    if width < 1:
        return pen(colour, 1.0, round(0.25 + 0.75 * width, 2))
    result = QPen(pen(colour, width))
    # Square ends fill the corners where pieces meet.
    result.setCapStyle(Qt.PenCapStyle.SquareCap)
    return result


def _paint_directions(
    painter: PlanPainter,
    pixels: Segments,
    widths: NDArray[np.float64],
    both: NDArray[np.bool_],
    colour: str,
) -> None:
    """An arrowhead on the heaviest piece in each cell of the screen; two if it goes both ways."""
    runs, middles = pixels[:, 1] - pixels[:, 0], pixels.mean(axis=1)
    long_enough = np.flatnonzero((abs(runs) > 14) & ((widths >= 1) | (len(widths) < MAX_ARROWS)))
    _, firsts = np.unique(np.round(middles[long_enough] / ARROW_CELL), return_index=True)
    for index in np.sort(long_enough[firsts])[:MAX_ARROWS].tolist():
        width, heading = float(widths[index]), complex(runs[index] / abs(runs[index]))
        inside = width >= 4.5
        size = 1.5 + 0.8 * width if inside else 6 + 1.5 * width
        painter.use(fill=brush(painter.palette.floor if inside else colour))
        for sense in (1, -1) if both[index] else (1,):
            aside = sense * heading * size * 0.7 * bool(both[index])
            painter.arrowhead(complex(middles[index]) + aside, sense * heading, size)
