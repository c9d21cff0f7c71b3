"""What the readers of all kinds of table share: the known facilities, numbers and notes."""

from collections import Counter
from collections.abc import Container, Iterable
from functools import cached_property

from designer.formats.project_file.limits import check_count
from designer.formats.tables.limits import MAX_NAMESAKES
from designer.formats.tables.names import Directory, match_key, parts_of
from designer.formats.tables.notes import rows_left_out
from designer.formats.tables.numbers import Numbers, fault_in
from designer.formats.tables.table import Reading, TableError, TableOptions
from designer.formats.tables.words import is_nothing, plain
from solvers.formatting import listed, quoted


class UnknownName(TableError):
    """A name that matches no facility. The options `aliases` or `add_missing` mend it."""

    flag = "if it is new, --add-missing adds it; --alias WRITTEN=MEANT mends a slip"
    name: str
    nearest: str | None


class KnownFacilities:
    """The facilities that the tables may name, and those that naming them has added."""

    def __init__(
        self, directory: Directory, options: TableOptions, hidden: Container[str] = ()
    ) -> None:
        """`hidden` holds the cells of hidden rows."""
        self.hidden = hidden
        self.directory, self._options = directory, options
        self._is_open = options.add_missing or not directory.labels
        self.added: list[str] = []
        self.shared: dict[str, int] = {}
        self.named_alone: set[str] = set()

    def ids(self, name: str) -> list[str]:
        """The facilities with this name. Empty if it is unknown and may not be added."""
        if found := self.directory.find(name):
            if len(found) > 1:
                self.shared[name] = len(found)
            else:
                self.named_alone.add(found[0])
            return found
        if not self._is_open or (not self._options.add_missing and self._is_misspelt(name)):
            return []
        parts = parts_of(name := self.directory.meant(name))
        label = parts[1] if parts and name.startswith(f"{parts[0]}.") else name
        self._add(label)
        return [label]

    def add_look_alikes(self, names: Iterable[str]) -> None:
        """Names that stand side by side, such as "O-MC" and "O_MC", are not spellings of one."""
        new = {name.casefold(): name for name in names if name and not self.directory.find(name)}
        keys = Counter(map(match_key, new.values()))
        for name in new.values() if self._is_open else ():
            if keys[match_key(name)] > 1:
                self._add(name)

    def _add(self, label: str) -> None:
        self.directory.add(label, label)
        self.added.append(label)
        check_count("facilities", self.directory.labels)

    def forget(self, ids: Container[str]) -> None:
        """Takes back the adding of these."""
        self.added = [key for key in self.added if key not in ids]

    def _is_misspelt(self, name: str) -> bool:
        """A name such as "Weldng" beside "Welding" is, and "Press B" beside "Press A" is not."""
        if not name.replace(" ", "").isalpha() or len(self.added) > 300:
            return False
        near = self.directory.nearest(name, cutoff=0.9)
        return bool(near) and min(len(plain(t).split()[-1]) for t in (name, near or "")) > 3


class TableContext:
    """One table while it is read, with the notes that reading it gives."""

    def __init__(self, reading: Reading, known: KnownFacilities, options: TableOptions) -> None:
        self.reading, self.table, self.known, self.options = (
            reading,
            reading.table,
            known,
            options,
        )
        self.notes: list[str] = []
        self.numbers = Numbers(reading, options.decimal, self.notes)

    @cached_property
    def rows(self) -> list[int]:
        """The rows to read. A row whose read cells are all merged with the row above is not one."""
        cells, repeats = self.table.rows, self.table.repeats
        read = [column for column, role in enumerate(self.reading.roles) if role]
        continued = {
            row
            for row, _ in repeats
            if all((row, column) in repeats or not cells[row][column] for column in read)
        }
        return [row for row in self.reading.rows() if row not in continued]

    def text(self, row: int, role: str) -> str:
        """A cell's words. An error or a formula without a value stops the import."""
        if fault := fault_in(text := self.reading.text(row, role)):
            raise self.fault(fault, row, role)
        return text

    def is_remark(self, row: int) -> bool:
        """Whether the row holds only dashes, or one cell alone as a section's heading does."""
        cells = self.table.rows[row]
        if len(cells) - cells.count("") > 1:
            return all(map(is_nothing, cells))
        return not any(map(fault_in, cells))

    def number(self, row: int, role: str) -> float | None:
        return self.numbers.at(row, self.reading.column(role))

    def vehicle(self, row: int, column: int | None) -> str | None:
        """The means of transport that a cell names."""
        if column is None:
            return None
        if fault := fault_in(text := self.table.rows[row][column]):
            raise TableError(self.table, fault, (row, column))
        return None if is_nothing(text) else text

    def positive(self, row: int, role: str) -> float | None:
        number = self.number(row, role)
        if number == 0:
            raise self.fault("must be above 0", row, role)
        return number

    def fault(self, cause: str, row: int, role: str) -> TableError:
        return TableError(self.table, cause, (row, self.reading.column(role) or 0))

    def facilities(self, row: int, column: int, name: str | None = None) -> list[str]:
        """The ids that a cell, or a name in it, stands for."""
        if fault := fault_in(self.table.rows[row][column]):
            raise TableError(self.table, fault, (row, column))
        name = self.table.rows[row][column] if name is None else name
        if not name or (is_nothing(name) and not name.isalpha()):
            raise TableError(self.table, "the name of a facility is missing", (row, column))
        if len(found := self.known.ids(name)) > MAX_NAMESAKES:
            cause = f"{quoted(name)} stands for more than the limit of {MAX_NAMESAKES} facilities"
            raise TableError(self.table, cause, (row, column))
        if found:
            return found
        nearest = self.known.directory.nearest(name)
        advice = f"; did you mean {quoted(nearest)}?" if nearest else self._choices()
        if name in self.known.hidden:
            nearest, advice = None, "; it is in a hidden row, and those are not read"
        error = UnknownName(
            self.table, f"no facility is called {quoted(name)}{advice}", (row, column)
        )
        error.name, error.nearest = name, nearest
        raise error

    def note_left_out(self, rows: list[int], why: str) -> None:
        if rows:
            self.notes.append(rows_left_out(self.reading, rows, why))

    def _choices(self) -> str:
        labels = listed(self.known.directory.labels.values(), 4)
        return f"; there are {labels}"
