"""The choices that a user has when a plan is imported or a drawing exported."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from solvers.geometry.boxes import Box
from solvers.model import Point, Units

Role = Literal[
    "outline", "wall", "door", "column", "passage", "zone", "facility", "background", "ignore"
]
ROLES: tuple[Role, ...] = get_args(Role)
CorrectionAction = Literal["add-room", "remove-room", "open-door", "outline"]
_SUBJECTS: dict[CorrectionAction, str] = {
    "add-room": "room outside the floor",
    "remove-room": "room to remove",
    "open-door": "wall",
    "outline": "closed outline",
}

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
    "escape",
    "labels",
    "dimensions",
    "grid",
    "notes",
    "background",
)
# The background is left out because the export is meant to lie over the plan that it came from.
USUAL_PARTS = frozenset(PARTS) - {"background"}
# Flows and escape routes would bury the dimensions, and are nothing to an installer.
INSTALLATION_PARTS = USUAL_PARTS - {"flows", "escape"}


@dataclass(frozen=True)
class Correction:
    """One click of the user's on the recognised plan, in the drawing's coordinates."""

    action: CorrectionAction
    at: Point

    @property
    def failure(self) -> str:
        """The note for a correction that finds nothing to act on."""
        return f"There is no {_SUBJECTS[self.action]} at {self.at[0]:.8g} {self.at[1]:.8g}."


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
    content: Literal["plan", "machine"] | None = None
    corrections: tuple[Correction, ...] = ()
    # Of a PDF: the page, from 1, and the N of the scale 1:N at which it is drawn.
    page: int = 1
    paper_scale: float | None = None
    # Whether each floor plan of the sheet becomes a level. With a crop, only those inside it.
    levels: bool = False


@dataclass(frozen=True)
class ExportOptions:
    parts: frozenset[str] = USUAL_PARTS
    units: Units | None = None
    version: str = "R2013"
    # Those of the plan that the project was imported from.
    original_coordinates: bool = False
    # A key of `PAPERS`, "auto", or "none" for no sheet.
    paper: str = "auto"
    # Whether each facility is numbered, and dimensioned from the nearest axes or walls.
    installation: bool = False
