"""Assigns roles to the columns of a list: by the headings, else by the cells."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from designer.formats.tables.cells import share
from designer.formats.tables.machine_words import vehicle_type
from designer.formats.tables.recognition.columns import Column
from designer.formats.tables.table import GAP_ROLES, Kind
from designer.formats.tables.words import is_remarks, meaning

# Each inner tuple is a choice: one of its roles must be there.
REQUIRED_ROLES: Mapping[Kind, tuple[tuple[str, ...], ...]] = {
    "facilities": (("name", "id"), ("width", "size", "area")),
    "flows": (("from",), ("to",), ("amount",)),
    "gaps": (("from",), ("to",), GAP_ROLES),
    "vehicle_chart": (("cells",),),
    "ratings": (("from",), ("to",), ("grade",)),
    "routings": (("route", "step", "visit"),),
    "volumes": (("product",), ("volume",)),
    "key": (("id",), ("name",)),
    "chart": (("cells",),),
    "costs": (("cells",),),
    "rating_chart": (("cells",),),
    "skip": (),
}


@dataclass
class RoleAssignment:
    """The columns of a list, and the roles that have been assigned to them so far."""

    columns: list[Column]
    assigned: dict[int, str] = field(default_factory=dict)
    guessed: bool = False

    def free(self, *meanings: str) -> list[Column]:
        """The columns without a role that have one of these meanings, the likeliest first."""
        free = [column for column in self.columns if column.index not in self.assigned]
        return (
            [c for meaning in meanings for c in free if c.meaning == meaning] if meanings else free
        )

    def numbers(self, *meanings: str) -> list[Column]:
        """As `free`, of the columns that hold numbers other than a running number or a time."""
        numeric = (c for c in self.free(*meanings) if c.is_numeric and c.dimension != "time")
        return [column for column in numeric if column.meaning or not column.is_index]

    def load_sizes(self, amounts: str) -> list[Column]:
        """The columns that may say how much of the column with this role goes on one trip.

        Kilograms per pallet divide kilograms, but not pieces.
        """
        own = next((c.dimension for c in self.columns if self.assigned.get(c.index) == amounts), "")
        return [column for column in self.numbers("per_trip", "batch") if column.dimension == own]

    def assign(self, role: str, candidates: Iterable[Column], guessed: bool = False) -> bool:
        """Gives the role to the first candidate, unless a column has it. Whether one has it now."""
        if not self.has(role) and (column := next(iter(candidates), None)):
            self.assigned[column.index] = role
            self.guessed |= guessed
        return self.has(role)

    def assign_vehicles(self) -> None:
        """Assigns the columns that name a means of transport, by their heading or their cells."""
        for column in self.free("vehicle", "", "trips", "facility", "other"):
            is_named = share(column.filled, vehicle_type) > 0.7 and column.known < 0.5
            is_headed = (
                column.meaning == "vehicle"
                or meaning(column.heading.rstrip("0123456789 ")) == "vehicle"
            )
            if column.is_text and (is_headed or (is_named and self._may_be_vehicles(column))):
                self.assigned[column.index] = "vehicle"

    def _may_be_vehicles(self, column: Column) -> bool:
        """A robot or a conveyor may be a facility too: then it shares its column with others."""
        others = (c for c in self.columns if c is not column and c.is_text)
        return not is_remarks(column.heading) and not any(column.values & c.values for c in others)

    def has(self, *roles: str) -> bool:
        return any(role in self.assigned.values() for role in roles)

    def is_complete(self, kind: Kind) -> bool:
        return all(self.has(*choice) for choice in REQUIRED_ROLES[kind])


def name_the_same_things(first: Column, second: Column) -> bool:
    if all(a.casefold() == b.casefold() for a, b in zip(first.cells, second.cells, strict=True)):
        return False
    if min(first.known, second.known) > (0.8 if first.is_numeric else 0.5):
        # A facility's id beside its name is no pair.
        find = first.directory.find
        return any(find(a) != find(b) for a, b in zip(first.cells, second.cells, strict=True))
    if first.is_numeric and (first.directory.labels or (first.heading and not first.meaning)):
        return False
    return len(first.values & second.values) >= 0.3 * min(len(first.values), len(second.values))
