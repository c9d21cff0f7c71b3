"""How large a table may be. A from-to chart of 2,000 facilities fits."""

from solvers.errors import InputError

MOST_BYTES = 32 << 20
MOST_UNPACKED_BYTES = 256 << 20
MOST_CELLS = 5_000_000
MOST_ROWS = 200_000
MOST_CHARACTERS_IN_A_CELL = 10_000
MOST_TABLES = 200
MOST_COPIES = 1_000
# The facilities that one name may stand for, and the columns of anything but a chart.
MOST_NAMESAKES = 100
MOST_LIST_COLUMNS = 500


def check_extent(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise InputError(
            f"the cells span {rows:,} rows and {columns:,} columns; "
            f"the limit is {MOST_ROWS:,} rows and {MOST_CELLS:,} cells"
        )
