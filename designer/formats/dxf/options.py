"""The choices that a user has when a plan is imported or a drawing exported."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from solvers.geometry.boxes import Box
from solvers.model import Units

Role = Literal[
    "outline", "wall", "door", "column", "passage", "zone", "facility", "background", "ignore"
]
ROLES: tuple[Role, ...] = get_args(Role)

VERSIONS = ("R2000", "R2004", "R2007", "R2010", "R2013", "R2018")
# Landscape, in millimetres.
PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
# What a drawing can hold. Each part has the layer of its name, and some have further ones.
PARTS = (
    "outline",
    "walls",
    "obstacles",
    "passages",
    "zones",
    "facilities",
    "clearances",
    "ports",
    "flows",
    "labels",
    "dimensions",
    "background",
)
# The background is left out because the export is meant to lie over the plan that it came from.
USUAL_PARTS = frozenset(PARTS) - {"background"}


@dataclass(frozen=True)
class ImportOptions:
    """Whatever is left open is judged from the drawing."""

    units: Units | None = None
    # Metres in one drawing unit or pixel, from a known length. It goes before `units`.
    scale: float | None = None
    # Left, bottom, right and top, in the drawing's coordinates.
    crop: Box | None = None
    straighten: bool = False
    # The angle of the building in the drawing, for straightening.
    skew: float | None = None
    # By layer name, or by a pattern with * and ?. The last that matches counts.
    roles: Mapping[str, Role] = field(default_factory=dict)


@dataclass(frozen=True)
class ExportOptions:
    parts: frozenset[str] = USUAL_PARTS
    units: Units | None = None
    version: str = "R2013"
    # Those of the plan that the project was imported from.
    original_coordinates: bool = False
    # A key of `PAPERS`, "auto", or "none" for no sheet.
    paper: str = "auto"
