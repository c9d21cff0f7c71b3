"""Extended data (XDATA) in an exported drawing, from which it can be imported again.

Lengths in a mark are in the units of the project that was exported.
"""

import json
from typing import Annotated, Literal, TypeVar

import msgspec
from ezdxf.entities.dxfentity import DXFEntity
from msgspec import Meta, Struct

from solvers.model import DoorKind, Metric, Point, Side, Swing, Units

APPLICATION = "FLOORWRIGHT"
FACILITIES_LAYER = "FACILITIES"
OWN_PASSAGES_LAYER = "PASSAGES-LAYOUT"
_TEXT = 1000
_CHUNK = 250
# CAD programs refuse a file with more than 16 kB of extended data on one entity.
_MAX_BYTES = 12_000

Positive = Annotated[float, Meta(gt=0)]
NotNegative = Annotated[float, Meta(ge=0)]
FourWidths = tuple[NotNegative, NotNegative, NotNegative, NotNegative]
GapKey = Literal["min_gap", "min_centres", "min_gap_x", "min_gap_y", "max_gap"]


class VehicleMark(Struct):
    id: Annotated[str, Meta(min_length=1)]
    width: NotNegative | None
    metric: Metric | None
    name: str
    speed: Positive | None
    rate: NotNegative | None
    handling: NotNegative
    empty_runs: NotNegative


class DrawingMark(Struct, omit_defaults=True):
    """On layer 0. `scale`, `turn` and `offset` lead from the project to the drawing."""

    name: str
    units: Units
    metric: Metric
    scale: Positive
    turn: float
    offset: Point
    shifts: dict[str, float]
    structures: dict[str, str]
    vehicles: tuple[VehicleMark, ...] = ()
    # The least width of the passages that a search draws, if it draws any.
    passage_width: Positive | None = None
    # Whether the layout's own passages were drawn, so that one that is missing has been erased.
    has_passages: bool = False
    # The width and the greatest length.
    escape: tuple[Positive, Positive] | None = None
    department_colours: dict[str, str] = {}


class FloorMark(Struct, omit_defaults=True):
    margin: NotNegative
    name: str = ""


class LevelMark(Struct):
    level: Annotated[str, Meta(min_length=1)]
    offset: Point
    elevation: float


class StopMark(Struct):
    lift: Annotated[str, Meta(min_length=1)]
    length: NotNegative


class NameMark(Struct):
    id: Annotated[str, Meta(min_length=1)]


class ZoneMark(NameMark, omit_defaults=True):
    headroom: Positive | None = None


class DoorMark(Struct):
    in_outline: bool
    # Of its wall in the project, in degrees.
    direction: float
    width: Positive
    approach: NotNegative
    name: str
    kind: DoorKind | None
    swing: Swing | None
    hinge: Literal["first", "last"]
    facility: str | None


class ExitMark(Struct):
    exit: Annotated[str, Meta(min_length=1)]


class PassageMark(NameMark):
    width: Positive
    one_way: bool
    vehicles: tuple[str, ...] | None = None
    locked: bool = False


class FacilityMark(NameMark, omit_defaults=True):
    """The footprint is the block's first outline. Older exports lack the fields with defaults."""

    name: str
    locked: bool
    flexible: bool
    max_aspect: float | None
    min_side: float | None
    turns: tuple[float, ...]
    # Of the widest side. A union with four widths would crash msgspec's garbage collection.
    clearance: NotNegative
    zone: str | None
    fronts_passage: bool
    ports: list[tuple[str, Literal["in", "out", "both"], Point]]
    clearances: FourWidths | None = None
    work_space: FourWidths = (0.0, 0.0, 0.0, 0.0)
    # The side, and whether only outer walls count.
    against_wall: tuple[Side, bool] | None = None
    height: NotNegative = 0.0
    not_in: tuple[str, ...] = ()
    rigid_group: str | None = None
    pool: str | None = None
    department: str | None = None
    remarks: str = ""
    # The other facility of each, and its limits by their keys in the project file.
    separations: list[tuple[str, dict[GapKey, NotNegative]]] = []


class FlowMark(Struct):
    # From, to, amount and unit cost.
    flows: list[tuple[str, str, NotNegative, NotNegative]]
    # Of each of them, if any names one.
    vehicles: tuple[str | None, ...] = ()


Mark = TypeVar("Mark", bound=Struct)


def set_mark(entity: DXFEntity, mark: Struct) -> bool:
    """Returns whether it is small enough to be set."""
    # Quoted so that no CAD program sees an escape of its own in it, or trims a chunk.
    text = json.dumps(msgspec.to_builtins(mark, enc_hook=float), separators=(",", ":"))
    text = text.replace("^", r"\u005e").replace(" ", r"\u0020")
    if len(text) <= _MAX_BYTES:
        chunks = [(_TEXT, text[at : at + _CHUNK]) for at in range(0, len(text), _CHUNK)]
        entity.set_xdata(APPLICATION, chunks)
    return len(text) <= _MAX_BYTES


def mark_text(entity: DXFEntity) -> str:
    if not entity.has_xdata(APPLICATION):
        return ""
    return "".join(str(tag.value) for tag in entity.get_xdata(APPLICATION))


def read_mark(text: str, kind: type[Mark]) -> Mark | None:
    """None if it is missing, damaged or of another kind."""
    try:
        return msgspec.json.decode(text, type=kind) if text else None
    except (ValueError, RecursionError, msgspec.DecodeError):
        return None
