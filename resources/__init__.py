"""Icons and the library of typical facilities."""

import json
from importlib.resources import files
from typing import Any

from resources.symbols import symbol_lines
from solvers.model import METRES, Facility, Port, Units

# How a facility is served: each port's id, kind and place, as shares of the width and depth.
# One at the front lies beyond the work space, so that the front is the edge that it is served from.
_PORTS: dict[str, tuple[tuple[str, Any, float, float], ...]] = {
    "centre": (),
    "front": (("front", "both", 0.0, -0.5),),
    "through": (("in", "in", -0.5, 0.0), ("out", "out", 0.5, 0.0)),
    "loop": (("in", "in", -0.25, -0.5), ("out", "out", 0.25, -0.5)),
}
# Converted sizes are rounded to what one would type in that unit.
_DECIMALS: dict[Units, int] = {"m": 2, "cm": 0, "mm": 0, "ft": 1, "in": 0}


def library(units: Units = "m") -> dict[str, tuple[Facility, ...]]:
    """Typical facilities by category, in `units`. Make an id unique before adding it."""
    categories = json.loads(files(__name__).joinpath("library.json").read_bytes())
    return {
        category["name"]: tuple(
            _facility(entry, category["colour"], units) for entry in category["facilities"]
        )
        for category in categories
    }


def _facility(entry: dict[str, Any], colour: str, units: Units) -> Facility:
    def converted(metres: float, power: int = 1) -> float:
        return round(metres / METRES[units] ** power, _DECIMALS[units])

    width, depth = map(converted, entry.get("size", (0, 0)))
    front = converted(entry.get("work_space", 0))
    return Facility(
        id=entry["name"].lower().replace(" ", "-"),
        name=entry["name"],
        size=(width, depth) if "size" in entry else None,
        area=converted(entry["area"], 2) if "area" in entry else None,
        max_aspect=entry.get("max_aspect"),
        clearance=converted(entry.get("clearance", 0)),
        ports=tuple(
            Port(name, kind, (x * width, round(y * depth - front * (y < 0), 6)))
            for name, kind, x, y in _PORTS[entry.get("ports", "centre")]
        ),
        colour=colour,
        symbol=symbol_lines(entry["symbol"], (width, depth)) if "symbol" in entry else (),
        work_space=(0.0, front, 0.0, 0.0) if front else 0.0,
        height=converted(entry.get("height", 0)),
    )
