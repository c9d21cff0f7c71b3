"""The same plant, measured in other units."""

import math
from dataclasses import is_dataclass, replace
from typing import Any

from designer.document.edits.drivable import suggested_widths
from solvers import model
from solvers.model import METRES, VEHICLE_LIBRARY, Facility, Project, Units, library_vehicle

# The fields of each record that hold lengths or areas, or further records that do.
_MEASURED: dict[type, tuple[str, ...]] = {
    model.Project: (
        "site",
        "facilities",
        "separations",
        "layouts",
        "clusters",
        "tracings",
        "pictures",
        "grids",
        "notes",
        "dimensions",
        "vehicles",
        "draw_passages",
        "escape",
    ),
    model.Vehicle: ("width",),
    model.PassageDesign: ("width",),
    model.Escape: ("width", "max_length", "exits"),
    model.Exit: ("at",),
    model.Site: ("floor", "walls", "obstacles", "passages", "zones", "levels", "lifts"),
    model.Level: ("outline", "offset", "elevation"),
    model.Lift: ("stops", "length"),
    model.LayoutPassage: ("points", "width"),
    model.Floor: ("outline", "margin", "doors"),
    model.Wall: ("points", "thickness", "doors"),
    model.Door: ("at", "width", "approach"),
    model.Obstacle: ("outline",),
    model.Passage: ("points", "width", "slide"),
    model.Slide: ("low", "high"),
    model.Zone: ("outline", "headroom"),
    model.Facility: (
        "size",
        "area",
        "area_range",
        "min_side",
        "clearance",
        "ports",
        "symbol",
        "footprint",
        "work_space",
        "height",
    ),
    model.Port: ("at",),
    model.Separation: ("min_gap", "min_centres", "min_gap_x", "min_gap_y", "max_gap"),
    model.Layout: ("placements", "shifts", "passages"),
    model.Placement: ("centre", "size"),
    model.Cluster: ("structures",),
    # A fixed cost is added to amounts times lengths, so it must scale as they do.
    model.Structure: ("fixed_cost",),
    model.ColumnGrid: ("x_axes", "y_axes", "origin", "column"),
    model.GridAxis: ("at",),
    model.PlanNote: ("anchor", "offset"),
    model.PlanDimension: ("start", "end", "offset"),
    model.Attachment: ("at",),
    model.Tracing: ("lines",),
    model.Picture: ("corner", "size"),
}


def convert_units(project: Project, units: Units) -> Project:
    if units == project.units:
        return project
    factor = METRES[project.units] / METRES[units]
    origin = project.origin and replace(project.origin, scale=project.origin.scale / factor)
    hall = project.other_hall and convert_units(project.other_hall, units)
    return replace(_scaled(project, factor), units=units, origin=origin, other_hall=hall)


def relabel_units(project: Project, units: Units) -> Project:
    """With the same numbers in other units. Widths that the user did not type keep their size."""
    hall = project.other_hall and relabel_units(project.other_hall, units)
    factor, design = METRES[project.units] / METRES[units], project.draw_passages
    library = {library_vehicle(each.id, project.units).width for each in VEHICLE_LIBRARY}
    vehicles = tuple(_scaled(v, factor) if v.width in library else v for v in project.vehicles)
    if design and any(design.width == width for _, width in suggested_widths(project)):
        design = _scaled(design, factor)
    return replace(project, units=units, other_hall=hall, vehicles=vehicles, draw_passages=design)


def scaled_facility(facility: Facility, factor: float) -> Facility:
    return facility if factor == 1 else _scaled(facility, factor)


def _scaled(value: Any, factor: float) -> Any:
    if value is None:
        return None
    if isinstance(value, int | float):
        # A round figure comes back round from feet, and any other keeps all its digits.
        rounded = float(f"{value * factor:.11g}")
        return rounded if math.isclose(rounded, value * factor, rel_tol=1e-14) else value * factor
    if isinstance(value, tuple):
        return tuple(_scaled(item, factor) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        names = _MEASURED[type(value)]
        return replace(value, **{n: _field(n, getattr(value, n), factor) for n in names})
    return {key: _scaled(item, factor) for key, item in value.items()}


def _field(name: str, value: Any, factor: float) -> Any:
    if name in ("outline", "footprint") and value:  # a bulge is a ratio
        return tuple((*_scaled(vertex[:2], factor), *vertex[2:]) for vertex in value)
    return _scaled(value, factor**2 if name in ("area", "area_range") else factor)
