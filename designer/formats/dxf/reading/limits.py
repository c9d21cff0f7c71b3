"""How large a drawing may be. The limits are far above real plans, and keep a refusal quick."""

from solvers.errors import InputError

MAX_BYTES = 200 << 20
# Lines of text in the file. 50,000 entities take one to three million.
MAX_FILE_LINES = 12_000_000
# These two count what is there after all blocks are expanded.
MAX_STROKES = 500_000
MAX_POINTS = 10_000_000
MAX_NESTING = 32
MAX_CONVERSION_SECONDS = 180
LARGEST_COORDINATE = 1e12


def check_lines(count: int) -> None:
    if count > MAX_FILE_LINES:
        raise InputError(f"the drawing is longer than the limit of {MAX_FILE_LINES:,} lines")


def check_contents(entities: int, points: int = 0) -> None:
    if entities > MAX_STROKES or points > MAX_POINTS:
        raise InputError(
            f"with its blocks expanded, the drawing is over the limit of "
            f"{MAX_STROKES:,} entities or {MAX_POINTS:,} points"
        )
