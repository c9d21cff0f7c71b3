"""A model as flat polygons, lines and labels, in the order of painting."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from designer.drawing.spatial.camera import OrbitCamera
from designer.drawing.spatial.colours import LIGHT, SHADES, TOP, ModelPalette, mixed, shades_of
from designer.drawing.spatial.flows import arc_points
from designer.drawing.spatial.model import Deck, SpatialModel
from designer.drawing.spatial.ordering import back_to_front
from designer.drawing.spatial.prisms import Owner, Piece, Points, Prism
from designer.drawing.text_fitting import ems

NOBODY: Owner = ("", "", 0)
# In metres: the height of a wall that is cut down, and the thickness of a floor.
KERB, SLAB = 0.35, 0.3
# In pixels: the width of the greatest flow's arc, and the least of a top that shows its symbol.
WIDEST_ARC, SYMBOL_FROM = 5.0, 30.0
# A name may be this many times as wide as its facility.
OVERHANG = 1.15
_SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / 2

Ring = list[complex]


class Face(NamedTuple):
    """Its rings are filled by the even-odd rule. An edge is as fine as can be."""

    rings: Sequence[Ring]
    fill: str
    edge: str | None
    opacity: float
    owner: Owner


class Line(NamedTuple):
    points: Ring
    colour: str
    # In pixels, and 0 for the finest.
    width: float
    opacity: float = 1.0


class Caption(NamedTuple):
    middle: complex
    text: str
    colour: str
    # A storey's name. Any other stands on a pale plate, so that it can be read on any colour.
    is_title: bool = False


Drawn = Face | Line | Caption


@dataclass(frozen=True)
class Look:
    palette: ModelPalette
    # The size of the font in pixels, or 0 for no names.
    text_size: float = 11.0
    # The colour that each selected or faulty part is tinted with.
    tints: Mapping[Owner, str] = field(default_factory=dict)


def picture_of(
    model: SpatialModel, camera: OrbitCamera, elevations: Sequence[float], look: Look
) -> list[Drawn]:
    drawn: list[Drawn] = []
    for number in range(len(model.decks)):
        view = _DeckView(model, number, camera, elevations, look)
        drawn += view.floor()
        drawn += view.standing()
        drawn += view.arcs()
        drawn += view.captions
    return drawn


def owner_at(picture: Sequence[Drawn], point: complex) -> Owner | None:
    """Of the foremost face at a point of the picture."""
    for face in reversed(picture):
        if isinstance(face, Face) and sum(_crossings(ring, point) for ring in face.rings) % 2:
            return face.owner if face.owner != NOBODY else None
    return None


def _crossings(ring: Ring, point: complex) -> int:
    """Of a ray from the point to the right."""
    edges = pairwise(corner - point for corner in (*ring, ring[0]))
    return sum(
        (a.imag > 0) != (b.imag > 0) and a.real + (b - a).real * a.imag / (a - b).imag > 0
        for a, b in edges
    )


class _DeckView:
    def __init__(
        self,
        model: SpatialModel,
        number: int,
        camera: OrbitCamera,
        elevations: Sequence[float],
        look: Look,
    ) -> None:
        self.model, self.number, self.camera, self.look = model, number, camera, look
        self.deck: Deck = model.decks[number]
        self.elevations, self.elevation = elevations, elevations[number]
        self.captions: list[Caption] = []

    def _seen(self, points: object, heights: object = 0.0) -> Points:
        stacked = np.asarray(points) - self.deck.offset
        return self.camera.project(stacked, self.elevation + np.asarray(heights))

    def _colour(self, owner: Owner, name: str, share: float = 0.85) -> str:
        colour, tint = self.look.palette.get(name, name), self.look.tints.get(owner)
        return mixed(colour, tint, share) if tint else colour

    def floor(self) -> Iterator[Drawn]:
        palette, (ground, *_) = self.look.palette, self.deck.patches
        rim = self._seen(ground.rings[0])
        # Only the edge of the slab shows, so that is all that is painted.
        depth = 1j * self.camera.slopes[1] * SLAB * self.model.metre
        yield Face([(rim + depth).tolist(), rim.tolist()], palette["slab"], None, 1.0, ground.owner)
        for patch in self.deck.patches:
            rings = [self._seen(ring).tolist() for ring in patch.rings]
            colour = self._colour(patch.owner, patch.colour, 0.3)
            edge = palette["slab"] if patch is ground else None
            yield Face(rings, colour, edge, patch.opacity, patch.owner)
        if ribbons := self.deck.ribbons:
            starts, ends, widths = np.array(ribbons).T
            half = (ends - starts) / abs(ends - starts) * widths / 2
            corners = [starts - half * (1 + 1j), ends + half * (1 - 1j), ends + half * (1 + 1j)]
            for ring in self._seen(np.array([*corners, starts - half * (1 - 1j)]).T).tolist():
                yield Face([ring], palette["flow"], None, 1.0, NOBODY)
        if len(self.model.decks) > 1 and (size := self.look.text_size):
            at = complex(rim[rim.real.argmin()]) + depth + size * (ems(self.deck.name) / 2 + 3.5j)
            self.captions.append(Caption(at, self.deck.name, palette["text"], True))

    def standing(self) -> Iterator[Drawn]:
        prisms = [*self.deck.prisms, *self._shafts()]
        parts = [(prism, piece) for prism in prisms for piece in prism.pieces]
        if not parts:
            return
        counts = np.array([len(piece.corners) for _, piece in parts])
        firsts, rows = np.cumsum(counts) - counts, np.arange(len(parts)).repeat(counts)
        corners = np.concatenate([piece.corners for _, piece in parts])
        following = np.arange(len(corners)) + 1
        following[firsts + counts - 1] = firsts
        turned = (corners - self.deck.offset) * self.camera.turn
        bottoms, tops = self._heights([prism for prism, _ in parts])
        low, high = self._seen(corners, bottoms[rows]), self._seen(corners, tops[rows])
        boxes = np.column_stack(
            [
                *(np.minimum.reduceat(values, firsts) for values in (low.real, high.imag)),
                *(np.maximum.reduceat(values, firsts) for values in (low.real, low.imag)),
            ]
        )
        size = self.camera.size
        in_view = (boxes[:, 2:] > 0).all(axis=1) & (boxes[:, :2] < (size.real, size.imag)).all(
            axis=1
        )
        if not len(shown := np.flatnonzero(in_view & (tops > bottoms))):
            return
        across = np.lexsort((turned.real, rows))
        lefts, rights = turned[across[firsts]], turned[across[firsts + counts - 1]]
        order = shown[back_to_front(lefts[shown], rights[shown], bottoms[shown], boxes[shown])]
        # Going anticlockwise, the near sides run to the right.
        runs = turned[following] - turned
        is_near = (runs.real > 0) & np.concatenate([piece.is_outer for _, piece in parts])
        shades = np.rint(SHADES * (1 + runs.imag / np.maximum(abs(runs), 1e-300)) / 2).astype(int)
        sides = np.where(is_near, shades, TOP).tolist()
        lows, highs, nexts = low.tolist(), high.tolist(), following.tolist()
        last = {id(parts[row][0]): row for row in order.tolist()}
        widths = (boxes[:, 2] - boxes[:, 0]).tolist()
        for row, first, count in np.column_stack([order, firsts[order], counts[order]]).tolist():
            prism, piece = parts[row]
            colour = self._colour(prism.owner, prism.colour)
            fills, edge = shades_of(colour), mixed(colour, self.look.palette["edge"], 0.5)
            for at in range(first, first + count):
                if sides[at] != TOP:
                    ring = [lows[at], lows[nexts[at]], highs[nexts[at]], highs[at]]
                    yield Face((ring,), fills[sides[at]], edge, prism.opacity, prism.owner)
            yield from _top(prism, piece, highs[first : first + count], fills[TOP], edge)
            if prism.lines and last[id(prism)] == row and widths[row] > SYMBOL_FROM:
                lines = (self._seen(line, prism.top).tolist() for line in prism.lines)
                yield from (Line(line, edge, 0.0, 0.6) for line in lines)
        if self.look.text_size:
            self._letter(
                [
                    (parts[row][0], widths[row])
                    for row in sorted(last.values(), key=lambda row: -widths[row])
                ]
            )

    def _heights(self, prisms: Sequence[Prism]) -> tuple[np.ndarray, np.ndarray]:
        """A wall between the camera and the floor is cut down."""
        bottoms, tops = np.array([(prism.bottom, prism.top) for prism in prisms]).T
        hides = (np.array([prism.outwards for prism in prisms]) * self.camera.turn).imag < -0.05
        return bottoms, np.minimum(tops, np.where(hides, KERB * self.model.metre, np.inf))

    def _shafts(self) -> Iterator[Prism]:
        """Each is of glass, round a core that is as thick as its traffic."""
        for lift, at, side, height, up_to, share in self.deck.shafts:
            top = height if up_to is None else self.elevations[up_to] - self.elevation
            owner, outer = ("lift", lift, 0), np.ones(4, bool)
            if share:
                core = Piece(at + 0.6 * max(0.1, share) * side * _SQUARE, outer)
                yield Prism(owner, lift, "flow", (core,), top)
            yield Prism(
                owner, lift, "lift", (Piece(at + side * _SQUARE, outer),), top, opacity=0.35
            )

    def _letter(self, widest_first: Sequence[tuple[Prism, float]]) -> None:
        """Names that fit and that meet no other. A tinted facility's comes first, in any case."""
        size, tints = self.look.text_size, self.look.tints
        named = [pair for pair in widest_first if pair[0].label_at is not None]
        named.sort(key=lambda pair: pair[0].owner not in tints)
        middles = self._seen([p.label_at for p, _ in named], [p.top for p, _ in named]).tolist()
        taken: list[tuple[complex, float]] = []
        for (prism, room), middle in zip(named, middles, strict=True):
            width = size * ems(prism.name)
            if (width <= OVERHANG * room or prism.owner in tints) and not any(
                abs((middle - at).imag) < 1.3 * size and abs((middle - at).real) < half + width / 2
                for at, half in taken
            ):
                taken.append((middle, width / 2 + size / 4))
                self.captions.append(Caption(middle, prism.name, LIGHT["text"]))

    def arcs(self) -> Iterator[Line]:
        """Those whose higher end is on this storey."""
        decks = self.model.decks
        for arc in reversed(self.model.arcs):
            ends, share = (arc.start, arc.end), arc.share
            if max(number for number, _, _ in ends) == self.number:
                start, end = (at - decks[number].offset for number, at, _ in ends)
                low, high = (self.elevations[number] + height for number, _, height in ends)
                points = self.camera.project(*arc_points(start, low, end, high)).tolist()
                width = max(1.0, WIDEST_ARC * share)
                yield Line(points, self.look.palette["flow"], width, 0.45 + 0.4 * share)


def _top(prism: Prism, piece: Piece, ring: Ring, fill: str, edge: str) -> Iterator[Drawn]:
    """A cut through the prism has the colour of the top, so that no seam shows."""
    are_outer = piece.is_outer.tolist()
    is_whole = all(are_outer)
    yield Face((ring,), fill, edge if is_whole else fill, prism.opacity, prism.owner)
    for ends, is_outer in (
        () if is_whole else zip(pairwise([*ring, ring[0]]), are_outer, strict=True)
    ):
        if is_outer:
            yield Line(list(ends), edge, 0.0, prism.opacity)
