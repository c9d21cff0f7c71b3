"""How large a project may be. The limits are far above real plants, and keep a refusal quick."""

from collections.abc import Sized

from solvers.errors import InputError

MAX_BYTES = 128 << 20
MAX_VALUES = 6_000_000
MAX_DEPTH = 64
LARGEST_NUMBER = 1e15
# Of anything that must be above 0. Smaller numbers vanish when they are squared and divided.
SMALLEST_SIZE = 1e-9
MAX_AXES = 100
# Of the flows in all scenarios together.
MAX_AMOUNTS = 1_000_000
MAX_ITEMS = {
    "facilities": 20_000,
    "flows": 500_000,
    "separations": 500_000,
    "ratings": 500_000,
    "routings": 50_000,
    "walls": 50_000,
    "obstacles": 50_000,
    "passages": 5_000,
    "zones": 5_000,
    "grids": 50,
    "notes": 5_000,
    "dimensions": 5_000,
    "layouts": 1_000,
    "scenarios": 50,
}


def check_size(data: bytes) -> None:
    if len(data) > MAX_BYTES:
        raise InputError(f"the project is larger than the limit of {MAX_BYTES >> 20} MB")
    if values_in(data) > MAX_VALUES:
        raise InputError(f"the project holds more than the limit of {MAX_VALUES:,} values")


def values_in(data: bytes) -> int:
    return sum(data.count(mark) for mark in b",[{")


def check_count(key: str, items: Sized) -> None:
    if len(items) > MAX_ITEMS[key]:
        raise InputError(f"{key}: {len(items):,} are more than the limit of {MAX_ITEMS[key]:,}")
