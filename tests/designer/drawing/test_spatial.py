"""The picture against ray casting, and the glTF file against another library."""

import random
import struct
from dataclasses import replace

import numpy as np
import pygltflib
import pytest
import shapely
from pytest import approx

import designer
import samples
from designer.document.edits import convert_units
from designer.drawing.spatial.camera import OrbitCamera, true_elevations
from designer.drawing.spatial.colours import LIGHT
from designer.drawing.spatial.flows import SpatialFlows
from designer.drawing.spatial.model import spatial_model
from designer.drawing.spatial.prisms import convex_pieces
from designer.drawing.spatial.projection import Look, owner_at, picture_of
from designer.formats.project_file import loads
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Facility, Layout, Placement, Project
from tests.designer.storeys import two_storeys

U_SHAPE = ((-4, -2), (4, -2), (4, 2), (2, 2), (2, 0), (-2, 0), (-2, 2), (-4, 2))


def crowd(draw):
    """Long, tall, slanted and hollow bodies, which no order by distance would paint rightly."""
    facilities, placements, taken = [], {}, shapely.Polygon()
    for name in map(str, range(60)):
        shape = draw.choice([U_SHAPE, None, None])
        size = (8, 4) if shape else (draw.uniform(1, 25), draw.uniform(0.5, 2))
        facility = Facility(name, size=size, footprint=shape, height=draw.uniform(0.5, 9))
        at = Placement((draw.uniform(0, 30), draw.uniform(0, 30)), turn=draw.uniform(0, 360))
        alone = Project(facilities=(facility,), layouts=(Layout(placements={name: at}),))
        if not (body := ResolvedLayout(alone).placed[name].polygon()).intersects(taken):
            facilities, placements[name], taken = [*facilities, facility], at, taken | body
    return Project(facilities=tuple(facilities), layouts=(Layout(placements=placements),))


def first_hit(layout, camera, pixel):
    """The body that the ray through a pixel meets highest up."""

    def at(height):
        away, up = camera.slopes
        off = pixel - camera.size / 2
        seen = complex(
            off.real / camera.scale, (-off.imag - up * (height - camera.target_height)) / away
        )
        return shapely.Point((z := camera.target + seen / camera.turn).real, z.imag)

    hits = []
    for name, body in layout.placed.items():
        ray = shapely.LineString([at(0), at(body.facility.height)])
        if inside := ray & body.polygon():
            hits.append(
                (
                    shapely.distance(at(0), shapely.points(shapely.get_coordinates(inside))).max(),
                    name,
                )
            )
    return max(hits, default=(0, None))[1]


@pytest.mark.parametrize("seed", range(4))
def test_what_is_painted_last_is_what_a_ray_meets_first(seed):
    draw = random.Random(seed)
    layout = ResolvedLayout(crowd(draw))
    model = spatial_model(layout, SpatialFlows())
    camera = OrbitCamera(yaw=draw.uniform(0, 360), pitch=draw.uniform(15, 60), size=400 + 300j)
    camera = camera.fitting(model, [0.0])
    picture = picture_of(model, camera, true_elevations(model), Look(LIGHT))
    pixels = [complex(draw.uniform(100, 300), draw.uniform(100, 200)) for _ in range(60)]
    hits = [first_hit(layout, camera, pixel) for pixel in pixels]
    assert len(set(hits)) > 5
    assert [(owner_at(picture, pixel) or (None, None))[1] for pixel in pixels] == hits


def test_convex_pieces_fill_a_shape_and_know_its_edges():
    shape = shapely.Polygon(U_SHAPE).buffer(2, join_style="mitre") - shapely.box(-1, -3, 1, -1)
    pieces = convex_pieces(shape)
    polygons = [shapely.Polygon([(z.real, z.imag) for z in piece.corners]) for piece in pieces]
    assert sum(polygon.convex_hull.area for polygon in polygons) == approx(shape.area)
    outer = (abs(np.roll(p.corners, -1) - p.corners)[p.is_outer].sum() for p in pieces)
    assert sum(outer) == approx(shape.length)


def read_back(path):
    """By name: each mesh's triangles in the scene's coordinates, and its material."""
    gltf = pygltflib.GLTF2().load(str(path))
    blob, found = gltf.binary_blob(), {}

    def values(index, code, width):
        accessor = gltf.accessors[index]
        start = gltf.bufferViews[accessor.bufferView].byteOffset + (accessor.byteOffset or 0)
        return np.reshape(
            struct.unpack_from(f"<{accessor.count * width}{code}", blob, start), (-1, width)
        )

    def visit(index, shift):
        node = gltf.nodes[index]
        shift = shift + (node.matrix[12:15] if node.matrix else node.translation or 0)
        if node.mesh is not None:
            (part,) = gltf.meshes[node.mesh].primitives
            corners = values(part.attributes.POSITION, "f", 3)[values(part.indices, "I", 1).ravel()]
            assert np.linalg.norm(values(part.attributes.NORMAL, "f", 3), axis=1) == approx(
                1, abs=1e-5
            )
            found[node.name] = (corners + shift).reshape(-1, 3, 3), gltf.materials[part.material]
        for child in node.children:
            visit(child, shift)

    for root in gltf.scenes[gltf.scene].nodes:
        visit(root, np.zeros(3))
    return found


def box_and_volume(triangles):
    corners = triangles.reshape(-1, 3)
    return [*corners.min(axis=0), *corners.max(axis=0), np.linalg.det(triangles).sum() / 6]


@pytest.mark.parametrize("units", ["m", "ft"])
def test_the_gltf_model_is_in_metres_with_the_storeys_stacked(tmp_path, units):
    project = two_storeys()
    hollow = Facility("cell", "Zelle <ü>", (8, 4), footprint=U_SHAPE, height=2)
    project = replace(project, facilities=(*project.facilities, hollow))
    project = project.with_layout(project.layout.placing({"cell": Placement((8, 16))}))
    designer.export(convert_units(project, units), tmp_path / "a.glb")
    parts = read_back(tmp_path / "a.glb")
    assert box_and_volume(parts["Saw"][0]) == approx([8, 0, -8, 12, 1.5, -6, 12], abs=1e-3)
    assert box_and_volume(parts["Paint"][0]) == approx([13, 6, -14, 17, 8.5, -12, 20], abs=0.01)
    assert box_and_volume(parts["Zelle <ü>"][0])[-1] == approx(2 * 24, abs=1e-3)
    assert parts["Saw"][1].pbrMetallicRoughness.baseColorFactor == [1, 0, 0, 1]
    assert {"Floor", "wall-1", "Door", "column", "low", "high", "lift-1", "Flows"} <= parts.keys()


@pytest.mark.parametrize("sample", [None, *samples.catalogue()[:6]], ids=lambda s: s and s.file)
def test_any_plant_makes_a_model(tmp_path, sample):
    project = loads(sample.read()) if sample else Project()
    designer.export(project, tmp_path / "a.glb")
    assert len(read_back(tmp_path / "a.glb")) > len(project.layout.placements)
