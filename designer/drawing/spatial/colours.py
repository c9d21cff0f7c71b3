"""The colours of the model's parts, and how light falls on a face."""

from collections.abc import Mapping
from functools import lru_cache

ModelPalette = Mapping[str, str]

LIGHT: ModelPalette = {
    "floor": "#f4f5f7",
    "slab": "#b9c0ca",
    "zone": "#7d5fc4",
    "passage": "#f6e7ac",
    "walkway": "#b5dcc3",
    "wall": "#d9dde3",
    "obstacle": "#a9b1bd",
    "door": "#4f9bd9",
    "exit": "#1d9e4b",
    "lift": "#8091ab",
    "flow": "#e0703a",
    "edge": "#1f2733",
    "text": "#1f2733",
}
DARK: ModelPalette = {
    **LIGHT,
    "floor": "#2b303a",
    "slab": "#4d5663",
    "zone": "#a98ff0",
    "passage": "#57502f",
    "walkway": "#31573f",
    "wall": "#7b8594",
    "obstacle": "#697382",
    "lift": "#9db0cd",
    "flow": "#ffa04d",
    "edge": "#0d1015",
    "text": "#e3e7ed",
}
# A top is lightest. Sides darken in this many steps as they turn from the left to the right.
SHADES = 8
TOP = -1


@lru_cache(maxsize=8192)
def mixed(first: str, second: str, share: float) -> str:
    """`first`, moved that share of the way to `second`."""
    parts = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in parts).hex()


@lru_cache(maxsize=4096)
def shades_of(colour: str) -> tuple[str, ...]:
    """For each step of the sides, and last for the top."""
    sides = (mixed(colour, "#10151d", 0.03 + 0.3 * step / SHADES) for step in range(SHADES + 1))
    return *sides, mixed(colour, "#ffffff", 0.3)
