"""How large a table may be. A from-to chart of 2,000 facilities fits."""

from solvers.errors import InputError

MAX_BYTES = 32 << 20
MAX_UNPACKED_BYTES = 256 << 20
MAX_CELLS = 5_000_000
MAX_ROWS = 200_000
MAX_CHARACTERS_IN_A_CELL = 10_000
MAX_TABLES = 200
MAX_COPIES = 1_000
# The facilities that one name may stand for, and the columns of anything but a chart.
MAX_NAMESAKES = 100
MAX_LIST_COLUMNS = 500


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"the cells span {rows:,} rows and {columns:,} columns; "
            f"the limit is {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
        )
