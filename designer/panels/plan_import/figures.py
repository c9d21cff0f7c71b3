"""The drawing and what was made of it, as figures for the preview."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer import theme
from designer.drawing.elements import site_elements
from designer.formats.dxf.audit import Finding
from designer.formats.dxf.importing import Imported
from designer.formats.dxf.options import Role
from designer.panels.plan_import.preview import Figure, path_of
from solvers.geometry.site import site_shapes

Rings = list[list[tuple[float, ...]]]

# On a light and on a dark ground.
_COLOURS: Mapping[Role, tuple[str, str]] = {
    "outline": ("#0f8f9c", "#4fd0dc"),
    "wall": ("#2b3442", "#e3e7ed"),
    "door": ("#1d9e4b", "#55d684"),
    "column": ("#c9402f", "#ff8070"),
    "passage": ("#c98a0b", "#eab04c"),
    "zone": ("#8a4fd0", "#bb92f0"),
    "facility": ("#2166d1", "#6aa7ff"),
    "background": ("#a9b1bd", "#687382"),
    "ignore": ("#e6e9ee", "#2c313a"),
}
_FINDING_COLOURS = "#c2189b", "#ff7ae0"
# The role whose colour each kind of element gets.
_ROLES: Mapping[str, Role] = {
    "floor": "outline",
    "zone": "zone",
    "passage": "passage",
    "wall": "wall",
    "doorway": "door",
    "obstacle": "column",
}
# In the order of painting.
OPACITIES: Mapping[Role, int] = {
    "outline": 22,
    "zone": 25,
    "passage": 70,
    "facility": 60,
    "wall": 255,
    "door": 255,
    "column": 255,
}


def role_colour(role: Role) -> str:
    return _COLOURS[role][theme.colours().dark]


def result_rings(imported: Imported) -> dict[Role, Rings]:
    """In the drawing's coordinates."""
    found: dict[Role, list[BaseGeometry]] = defaultdict(list)
    for element in site_elements(site_shapes(imported.site), imported.project.units):
        if element.kind in _ROLES and element.area:
            found[_ROLES[element.kind]].append(element.area)
    found["wall"] = [shapely.union_all(found["wall"])]
    rings = {
        role: _lines(imported.to_drawing.shape(shapely.GeometryCollection(areas)))
        for role, areas in found.items()
    }
    return {**rings, "facility": _lines(shapely.GeometryCollection(imported.machines))}


def finding_figure(finding: Finding, number: int, is_selected: bool) -> Figure:
    """The finding's place, marked with its number in the list."""
    look, parts = theme.colours(), _parts(finding.place)
    at = max(parts, key=lambda part: part.length).point_on_surface()
    return Figure(
        path_of(_lines(finding.place)),
        look.bad if is_selected else _FINDING_COLOURS[look.dark],
        opacity=60 if finding.place.area else 0,
        width=3 if is_selected else 2,
        badge=(str(number), (at.x, at.y)),
    )


def _parts(shape: BaseGeometry) -> np.ndarray:
    return shapely.get_parts(shapely.get_parts(shape))


def _lines(shape: BaseGeometry) -> Rings:
    """The rings of its areas, and its lines."""
    parts = _parts(shape)
    lines = (*shapely.get_rings(parts), *parts[shapely.get_dimensions(parts) == 1])
    return [list(line.coords) for line in lines]
