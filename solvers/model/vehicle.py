"""What carries the loads."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from solvers.model.base import METRES, Metric, Record, Units


@dataclass(frozen=True)
class Vehicle(Record):
    id: str
    # With a width it goes round facilities, under the metrics `around_walls` and `passages`.
    width: float | None = None
    # In place of the project's.
    metric: Metric | None = None
    name: str = ""
    # The rest turns travel into hours and money, and is no part of the cost.
    speed: float | None = None  # metres a second, in place of the project's
    rate: float | None = None  # money an hour, in place of the project's
    handling: float = 0.0  # seconds to pick up and set down one load
    empty_runs: float = 0.0  # the distance driven empty, as a share of that driven loaded

    @property
    def label(self) -> str:
        return self.name or self.id


class Traveller(NamedTuple):
    """All that a router needs to know. Without a width, it passes through facilities."""

    metric: Metric
    width: float = 0.0
    vehicle: str | None = None


class Tariff(NamedTuple):
    """The time and money of a vehicle's loaded trips."""

    # Loaded metres a second, with the time of the empty runs.
    speed: float
    hours_per_trip: float
    rate: float
    # For one of the project's units of length.
    money_per_length: float


@dataclass(frozen=True)
class PassageDesign(Record):
    """Asks a search to draw the passages that a layout needs, at least this wide."""

    width: float


# Starting values to edit, in metres. A width is what the vehicle needs with its load.
VEHICLE_LIBRARY = (
    Vehicle("forklift", 2.4, None, "Forklift", 2.0, 45.0, 45.0, 0.8),
    Vehicle("reach-truck", 2.0, None, "Reach truck", 1.8, 45.0, 55.0, 0.8),
    Vehicle("pallet-truck", 1.5, None, "Pallet truck", 1.1, 35.0, 30.0, 0.8),
    Vehicle("cart", 1.2, "around_walls", "Cart", 1.0, 32.0, 20.0, 0.8),
    Vehicle("robot", 1.2, "around_walls", "Robot", 1.2, 8.0, 30.0, 0.5),
    Vehicle("tugger", 1.8, None, "Tugger", 1.7, 42.0, 25.0, 0.3),
    Vehicle("crane", None, "rectilinear", "Crane", 0.5, 50.0, 120.0, 1.0),
    Vehicle("conveyor", None, "euclidean", "Conveyor", 0.3, 2.0, 0.0, 0.0),
)


def library_vehicle(name: str, units: Units) -> Vehicle:
    """The library's vehicle of that id, in a project's units."""
    vehicle = next(each for each in VEHICLE_LIBRARY if each.id == name)
    return replace(vehicle, width=vehicle.width and float(f"{vehicle.width / METRES[units]:.4g}"))
