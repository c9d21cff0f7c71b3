"""What the user chose when importing a table. It carries no rule."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solvers.model.base import Record, Units


@dataclass(frozen=True)
class TableChoice(Record):
    """How a table was read after the user's corrections, kept for the next import of it."""

    # The sheet or file, and the table's title or first cell.
    place: str
    kind: str
    # The role of each column, by its heading. A column that is not read has "".
    roles: Mapping[str, str] = field(default_factory=dict, hash=False)
    headed: bool = True
    transposed: bool = False
    units: Units | None = None
