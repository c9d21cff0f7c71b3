"""Round lengths, lengths as text, and the sizes that new things get."""

import math
from dataclasses import dataclass

from designer.formats.reports.formatting import number
from solvers.model import METRES, DoorKind, Point, Units

DECIMALS: dict[Units, int] = {"m": 3, "cm": 1, "mm": 1, "ft": 2, "in": 2}

# The least distance in pixels between the lines of the grid, and between the stops of a move.
GRID_PIXELS, FINE_PIXELS = 9, 3
# The usual width of each kind of door, in metres and in feet.
DOOR_WIDTHS: dict[DoorKind | None, tuple[float, float]] = {
    None: (2, 6),
    "personnel door": (1, 3),
    "fire exit": (1.2, 4),
    "gate": (4, 12),
    "dock": (3, 9),
}


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20… times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= least)


def grid_steps(scale: float) -> tuple[float, float]:
    """The distances between the grid's faint lines and between its strong ones."""
    minor = round_step(GRID_PIXELS / scale)
    return minor, minor * (10 if f"{minor:e}"[0] == "5" else 5)


def on_grid(value: float, step: float) -> float:
    return round(round(value / step) * step, 9) + 0.0


def number_text(value: float, decimals: int = 2) -> str:
    """At most that many decimals. No separator of thousands: a comma parts x from y."""
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def length_text(value: float, units: Units) -> str:
    return f"{number_text(value, DECIMALS[units])} {units}"


def size_text(size: Point, units: Units) -> str:
    return f"{number_text(abs(size[0]), DECIMALS[units])} × {length_text(abs(size[1]), units)}"


def amount_text(value: float) -> str:
    return number(value) if math.isfinite(value) else "no route"


@dataclass
class Defaults:
    """What the tools give to the things that they draw, in the project's units."""

    wall_thickness: float
    door_width: float
    door_approach: float
    passage_width: float
    column_side: float
    clearance: float = 0.0
    one_way: bool = False
    own_passage: bool = False
    walkway: bool = False
    flexible: bool = False
    amount: float = 10.0
    door_kind: DoorKind | None = None
    ride_length: float = 0.0

    def choose_door(self, kind: DoorKind | None, units: Units) -> None:
        """With the width that is usual for it."""
        metres, feet = DOOR_WIDTHS[kind]
        width = feet * METRES["ft"] if units in ("ft", "in") else metres
        self.door_kind, self.door_width = kind, round(width / METRES[units], 6)

    @classmethod
    def for_units(cls, units: Units) -> "Defaults":
        imperial = units in ("ft", "in")
        sizes, base = (
            ((0.5, 6, 5, 10, 1.5), METRES["ft"]) if imperial else ((0.2, 2, 1.5, 3, 0.5), 1.0)
        )
        wall, door, approach, passage, column = (round(s * base / METRES[units], 6) for s in sizes)
        ride = round((80 if imperial else 25) * base / METRES[units], 6)
        return cls(wall, door, approach, passage, column, ride_length=ride)
