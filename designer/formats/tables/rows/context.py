"""What the readers of all kinds of table work with."""

from designer.formats.project_file.limits import check_count
from designer.formats.tables.cells import body_rows
from designer.formats.tables.limits import MAX_NAMESAKES
from designer.formats.tables.names import Directory, parts_of
from designer.formats.tables.numbers import Numbers
from designer.formats.tables.table import Reading, TableError, TableOptions
from designer.formats.tables.words import is_nothing, plain
from solvers.formatting import first_few, listed, noun, quoted


class UnknownName(TableError):
    """A name that matches no facility. The options `aliases` or `add_missing` mend it."""

    flag = "if it is new, --add-missing adds it"
    name: str
    nearest: str | None


class KnownFacilities:
    """The facilities that the tables may name, and those that naming them has added."""

    def __init__(self, directory: Directory, options: TableOptions) -> None:
        self.directory, self._options = directory, options
        self._is_open = options.add_missing or not directory.labels
        self.added: list[str] = []
        self.shared: dict[str, int] = {}

    def ids(self, name: str) -> list[str]:
        """Empty if the name is unknown and may not be added."""
        if found := self.directory.find(name):
            if len(found) > 1:
                self.shared[name] = len(found)
            return found
        if not self._is_open or (not self._options.add_missing and self._is_slip(name)):
            return []
        parts = parts_of(name := self.directory.meant(name))
        label = parts[1] if parts and name.startswith(f"{parts[0]}.") else name
        self.directory.add(label, label)
        self.added.append(label)
        check_count("facilities", self.directory.labels)
        return [label]

    def _is_slip(self, name: str) -> bool:
        """ "Weldng" beside "Welding" is one, and "Press B" beside "Press A" is not."""
        if not name.replace(" ", "").isalpha() or len(self.added) > 300:
            return False
        near = self.directory.nearest(name, cutoff=0.9)
        return bool(near) and min(len(plain(t).split()[-1]) for t in (name, near or "")) > 3


class TableContext:
    """One table while it is read."""

    def __init__(self, reading: Reading, known: KnownFacilities, options: TableOptions) -> None:
        self.reading, self.table, self.known, self.options = (
            reading,
            reading.table,
            known,
            options,
        )
        self.notes: list[str] = []
        self.numbers = Numbers(reading, options.decimal, self.notes)

    def rows(self) -> list[int]:
        return body_rows(self.table, self.reading.headed, self.known.directory.find)

    def is_remark(self, row: int) -> bool:
        """Whether the row holds one cell alone, as a section's heading or a footnote does."""
        return sum(map(bool, self.table.rows[row])) <= 1

    def number(self, row: int, role: str) -> float | None:
        return self.numbers.at(row, self.reading.column(role))

    def positive(self, row: int, role: str) -> float | None:
        number = self.number(row, role)
        if number == 0:
            raise self.fault("must be above 0", row, role)
        return number

    def fault(self, cause: str, row: int, role: str) -> TableError:
        return TableError(self.table, cause, (row, self.reading.column(role) or 0))

    def facilities(self, row: int, column: int, name: str | None = None) -> list[str]:
        """The ids that a cell, or a name in it, stands for."""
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
        error = UnknownName(
            self.table, f"no facility is called {quoted(name)}{advice}", (row, column)
        )
        error.name, error.nearest = name, nearest
        raise error

    def note_left_out(self, rows: list[int], why: str) -> None:
        if rows:
            numbers = first_few([self.table.row_numbers[row] + 1 for row in rows], 8)
            self.notes.append(f"Left out, {why}: {noun(len(rows), 'row')} {numbers}.")

    def _choices(self) -> str:
        labels = listed(self.known.directory.labels.values(), 4)
        return f"; there are {labels}"
