"""The layout as a binary glTF model: in metres, with y up, and a named node for each part."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
import trimesh
from shapely.geometry.base import BaseGeometry
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial

from designer.drawing.spatial.colours import LIGHT
from designer.drawing.spatial.flows import Ribbon, arc_points, routed_flows
from designer.drawing.spatial.model import Deck, SpatialModel, spatial_model
from designer.drawing.spatial.prisms import Prism, convex_pieces, triangles_of
from designer.drawing.spatial.projection import SLAB
from designer.drawing.text_fitting import printable
from designer.formats.atomic import replacing
from designer.formats.reports.formatting import validity
from solvers.evaluation.analysis import figures
from solvers.model import Project, unused_name
from solvers.progress import Progress, no_progress

# In metres: how far each layer of paint lies above the one before, so that it does not flicker.
FILM = 0.004
# In metres: the width of the greatest flow's arc.
WIDEST_ARC = 0.5
_LAYERS = {"zone": 1, "passage": 2, "facility": 3}

# A point of the plan, and a height.
Corner = tuple[complex, float]
Triangle = tuple[Corner, Corner, Corner]


def write_glb(project: Project, path: Path, progress: Progress = no_progress) -> None:
    progress(0.0, "Building the model")
    found = figures(project)
    model = spatial_model(found.resolved, routed_flows(project, found.verdict.routes))
    title = project.name if found.verdict.valid else f"{project.name} ({validity(found)})"
    scene = _Scene(model, title)
    for done, deck in enumerate(model.decks):
        progress(done / len(model.decks), f"Building {deck.name}")
        scene.add_deck(deck)
    scene.add(scene.root, "Flows", "flow", list(_arcs(model)))
    with replacing(path) as spare:
        spare.write_bytes(scene.glb())
        progress(1.0, "Saving")


class _Scene:
    def __init__(self, model: SpatialModel, title: str) -> None:
        self._model, self._scene = model, trimesh.Scene()
        self._names = {self._scene.graph.base_frame}
        self._materials: dict[tuple[str, float], PBRMaterial] = {}
        self.root = self._group(self._scene.graph.base_frame, title, 0.0)

    def glb(self) -> bytes:
        return trimesh.exchange.gltf.export_glb(self._scene, include_normals=True)

    def add_deck(self, deck: Deck) -> None:
        metre, (floor, *patches) = self._model.metre, deck.patches
        group = self._group(self.root, deck.name, deck.elevation)
        slab = Prism(floor.owner, "Floor", "floor", convex_pieces(floor.shape), 0.0, -SLAB * metre)
        parts: dict[tuple[object, ...], list[Prism]] = defaultdict(list)
        for prism in (slab, *deck.prisms, *self._shafts(deck)):
            parts[prism.owner, prism.colour].append(prism)
        for first, *others in parts.values():
            triangles = [each for prism in (first, *others) for each in _faces(prism)]
            self.add(group, first.name, first.colour, triangles, deck.offset, first.opacity)
        for (kind, name, _), colour, shape, _, opacity in patches:
            name = f"Work space of {name}" if kind == "facility" else name
            flat = _flat(shape, FILM * _LAYERS[kind] * metre)
            self.add(group, name, colour, flat, deck.offset, opacity)
        ribbons = _flat(shapely.union_all([*map(_band, deck.ribbons)]), 4 * FILM * metre)
        self.add(group, "Flows", "flow", ribbons, deck.offset)

    def add(
        self,
        parent: str,
        name: str,
        colour: str,
        triangles: list[Triangle],
        offset: complex = 0j,
        opacity: float = 1.0,
    ) -> None:
        if not triangles:
            return
        # The site's coordinates may be too large for glTF's single precision, so each part has its
        # own origin. No corner is shared, so that edges stay sharp.
        points, heights = np.array(triangles).reshape(-1, 2).T
        points, heights = (points - offset) / self._model.metre, heights.real / self._model.metre
        middle = complex(
            np.ptp(points.real) / 2 + points.real.min(), np.ptp(points.imag) / 2 + points.imag.min()
        )
        vertices = np.column_stack([(points - middle).real, heights, -(points - middle).imag])
        visual = TextureVisuals(material=self._material(LIGHT.get(colour, colour), opacity))
        faces = np.arange(len(vertices)).reshape(-1, 3)
        mesh = trimesh.Trimesh(vertices, faces, visual=visual, process=False)
        mesh.vertex_normals = _normals(vertices).repeat(3, axis=0)
        place = trimesh.transformations.translation_matrix((middle.real, 0.0, -middle.imag))
        name = self._free(name)
        self._scene.add_geometry(mesh, name, name, parent, place)

    def _shafts(self, deck: Deck) -> Iterator[Prism]:
        for lift, at, side, height, up_to, _ in deck.shafts:
            top = height if up_to is None else self._model.decks[up_to].elevation - deck.elevation
            square = shapely.Point(at.real, at.imag).buffer(side / 2, cap_style="square")
            yield Prism(("lift", lift, 0), lift, "lift", convex_pieces(square), top, opacity=0.35)

    def _group(self, parent: str, name: str, elevation: float) -> str:
        place = trimesh.transformations.translation_matrix(
            (0.0, elevation / self._model.metre, 0.0)
        )
        self._scene.graph.update(name := self._free(name), parent, matrix=place)
        return name

    def _free(self, name: str) -> str:
        self._names.add(name := unused_name(printable(name) or "Part", self._names, " #"))
        return name

    def _material(self, colour: str, opacity: float) -> PBRMaterial:
        if (colour, opacity) not in self._materials:
            # glTF's factors are linear, and "#rrggbb" is sRGB.
            shown = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
            linear = np.where(shown <= 0.04045, shown / 12.92, ((shown + 0.055) / 1.055) ** 2.4)
            self._materials[colour, opacity] = PBRMaterial(
                name=colour,
                baseColorFactor=np.rint(255 * np.append(linear, opacity)).astype(np.uint8),
                metallicFactor=0.0,
                roughnessFactor=0.8,
                alphaMode="OPAQUE" if opacity == 1 else "BLEND",
                doubleSided=colour == LIGHT["flow"],
            )
        return self._materials[colour, opacity]


def _normals(vertices: np.ndarray) -> np.ndarray:
    first, second, third = vertices.reshape(-1, 3, 3).transpose(1, 0, 2)
    normals = np.cross(second - first, third - first)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.where(lengths > 0, normals / np.maximum(lengths, 1e-300), (0.0, 1.0, 0.0))


def _faces(prism: Prism) -> Iterator[Triangle]:
    """Anticlockwise, seen from outside."""
    low, high = prism.bottom, prism.top
    for piece in prism.pieces:
        first, *rest = ring = piece.corners.tolist()
        for a, b in pairwise(rest):
            yield (first, high), (a, high), (b, high)
            yield (first, low), (b, low), (a, low)
        for (a, b), is_outer in zip(pairwise([*ring, first]), piece.is_outer, strict=True):
            if is_outer:
                yield (a, low), (b, low), (b, high)
                yield (a, low), (b, high), (a, high)


def _flat(shape: BaseGeometry, height: float) -> list[Triangle]:
    triangles = [] if shape.is_empty else triangles_of(shape)
    return [((a, height), (b, height), (c, height)) for a, b, c in triangles]


def _band(ribbon: Ribbon) -> shapely.Polygon:
    line = shapely.LineString([(end.real, end.imag) for end in (ribbon.start, ribbon.end)])
    return line.buffer(ribbon.width / 2, cap_style="square")


def _arcs(model: SpatialModel) -> Iterator[Triangle]:
    for arc in model.arcs:
        start, end = (at - model.decks[number].offset for number, at, _ in arc[:2])
        low, high = (model.decks[number].elevation + height for number, _, height in arc[:2])
        heading = (end - start) / abs(end - start) if end != start else 1
        aside = 0.5j * heading * WIDEST_ARC * model.metre * max(0.15, arc.share)
        for (a, at_a), (b, at_b) in pairwise(zip(*arc_points(start, low, end, high), strict=True)):
            yield (a - aside, at_a), (b - aside, at_b), (b + aside, at_b)
            yield (a - aside, at_a), (b + aside, at_b), (a + aside, at_a)
