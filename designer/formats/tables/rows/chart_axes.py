"""Matches the rows and columns of a chart to facilities."""

from dataclasses import dataclass

from designer.formats.tables.cells import is_counting
from designer.formats.tables.names import abbreviates, match_key, name_in, row_keys
from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.table import TableError
from designer.formats.tables.words import grade_in, is_nothing
from solvers.formatting import listed, quoted


@dataclass(frozen=True)
class Axis:
    """A row or a column of a chart, with the facilities that it stands for."""

    index: int
    ids: tuple[str, ...]
    labels: tuple[str, ...] = ()


def axes_of(context: TableContext) -> tuple[list[Axis], list[Axis]]:
    reading = context.reading
    if "name" not in reading.roles and "id" not in reading.roles:
        return _unlabelled(context)
    context.known.add_look_alikes(reading.text(row, "name") for row in context.rows)
    rows = _counted_rows(context) or _rows(context)
    columns = _headed_columns(context, rows) if reading.headed else _unheaded_columns(context, rows)
    _check_distinct(context, [(axis, (axis.index, 0)) for axis in rows])
    _check_distinct(context, [(axis, (0, axis.index)) for axis in columns])
    _note_one_sided(context, rows, columns)
    return rows, columns


def _note_one_sided(context: TableContext, rows: list[Axis], columns: list[Axis]) -> None:
    """A name on one axis alone may be a source or a sink, but also a figure that was missed."""
    down, across = ({key for axis in axes for key in axis.ids} for axes in (rows, columns))
    if lone := [key for key in context.known.added if (key in down) != (key in across)]:
        context.notes.append(f"Taken for facilities, though on one side only: {listed(lone)}.")


def _counted_rows(context: TableContext) -> list[Axis]:
    """Rows that are merely numbered, as many as there are facilities, stand for those in order."""
    directory, rows = context.known.directory, context.rows
    labels = [context.reading.text(row, "name") for row in rows]
    is_numbered = (
        labels[:1] == ["1"] and is_counting(labels) and not any(map(directory.find, labels))
    )
    if not is_numbered or len(rows) != len(directory.labels):
        return []
    context.notes.append("The chart's numbers were taken to count the facilities in their order.")
    return [Axis(r, (key,), (n,)) for r, key, n in zip(rows, directory.labels, labels, strict=True)]


def _rows(context: TableContext) -> list[Axis]:
    reading, directory = context.reading, context.known.directory
    label_columns = [*reading.columns("name"), *reading.columns("id")]
    columns = reading.columns("cells")
    headings = row_keys([reading.heading(column) for column in columns])
    rows: list[Axis] = []
    unnamed = []
    for row in context.rows:
        cells = context.table.rows[row]
        labels = tuple(cells[column] for column in label_columns if cells[column])
        is_empty = all(is_nothing(cells[column]) for column in columns)
        is_known = any(map(directory.find, labels)) or not headings.isdisjoint(row_keys(labels))
        could_be_new = not directory.labels or context.known.added
        if is_empty and not is_known and not (labels and could_be_new and len(rows) < len(columns)):
            continue
        is_reasons = reading.kind == "rating_chart" and not any(map(grade_in, cells))
        if not labels and (len(rows) >= len(columns) - 1 or is_reasons):
            unnamed.append(row)
            continue
        # A code serves where the name is not known, unless it is merely the row's number.
        codes = [
            c for c in label_columns[1:] if not cells[c].isdecimal() and directory.find(cells[c])
        ]
        column = (
            codes[0] if codes and not directory.find(cells[label_columns[0]]) else label_columns[0]
        )
        rows.append(Axis(row, tuple(context.facilities(row, column)), labels))
    context.note_left_out(unnamed, "having no name")
    return rows


def _headed_columns(context: TableContext, rows: list[Axis]) -> list[Axis]:
    columns = context.reading.columns("cells")
    headings = [context.reading.heading(column) for column in columns]
    by_key: dict[str, list[Axis]] = {}
    for row in rows:
        for key in row_keys(row.labels):
            by_key.setdefault(key, []).append(row)
    in_order = len(columns) == len(rows)
    counts = in_order and is_counting(headings)
    named = [_named(context, heading, by_key, counts) for heading in headings]
    # Beside headings that are written out in full, a short one is a name too, and not a code.
    is_coded = in_order and all(len(heading) <= 4 for heading in headings)
    has_full_names = sum(map(bool, named)) > 1 and not counts and not is_coded
    axes, inferred = [], []
    for place, (column, heading, ids) in enumerate(zip(columns, headings, named, strict=True)):
        own = rows[place] if in_order else None
        twin = None if ids else own if counts else _shortened(heading, own, rows, is_coded)
        if twin and twin.ids not in named and (not has_full_names or _looks_short(heading, twin)):
            ids = twin.ids
            inferred.append(f"{quoted(heading)} is {quoted(name_in(twin.labels[0]))}")
        axes.append(Axis(column, ids or tuple(context.facilities(0, column))))
    if inferred:
        more = " and so on" if len(inferred) > 8 else ""
        context.notes.append(f"Of the columns, {', '.join(inferred[:8])}{more}.")
    return axes


def _named(
    context: TableContext, heading: str, by_key: dict[str, list[Axis]], counts: bool
) -> tuple[str, ...]:
    found = context.known.directory.find(heading)
    if found and len(heading) > 2 and not heading.isdecimal():
        return tuple(found)
    for key in (match_key(heading), match_key(name_in(heading))):
        if len(by_key.get(key, ())) == 1:
            return by_key[key][0].ids
    # Numbers along the top count the rows, whatever numbers the facilities have as ids.
    return () if counts else tuple(found)


def _looks_short(heading: str, row: Axis) -> bool:
    is_start = name_in(row.labels[0]).casefold().startswith(heading.casefold())
    return is_start or heading.isupper() or "." in heading or not set("aeiou") & set(heading)


def _shortened(heading: str, own: Axis | None, rows: list[Axis], is_coded: bool) -> Axis | None:
    """The row that the heading is short for: `own`, which is in the same place, or the only one."""
    fitting = [row for row in rows if abbreviates(heading, name_in(row.labels[0]))]
    if own in fitting or (is_coded and not fitting):
        return own
    return fitting[0] if len(fitting) == 1 else None


def _unheaded_columns(context: TableContext, rows: list[Axis]) -> list[Axis]:
    columns = context.reading.columns("cells")
    if len(rows) - len(columns) not in (0, 1):
        cause = f"without headings, a chart of {len(rows)} rows needs as many columns"
        raise TableError(context.table, cause)
    # An upper triangle has lost its first column, which is empty.
    skipped = len(rows) > len(columns) and not is_nothing(
        context.table.rows[rows[0].index][columns[0]]
    )
    context.notes.append("The columns have no headings, and were taken in the order of the rows.")
    return [Axis(column, row.ids) for column, row in zip(columns, rows[skipped:], strict=False)]


def _unlabelled(context: TableContext) -> tuple[list[Axis], list[Axis]]:
    table, columns = context.table, context.reading.columns("cells")
    rows = [
        row
        for row in context.rows
        if any(table.rows[row][c][:1].isalnum() and len(table.rows[row][c]) < 20 for c in columns)
    ]
    if not context.known.directory.labels and len(rows) == len(columns):
        for number in range(len(rows)):
            context.known.ids(f"Facility {number + 1}")
    ids = list(context.known.directory.labels)
    row_places, column_places = list(range(len(rows))), list(range(len(columns)))
    if not len(rows) == len(columns) == len(ids):
        # Empty rows and columns stand for facilities too, so only their places in the sheet tell.
        row_places = [table.row_numbers[row] for row in rows]
        column_places = [table.column_numbers[column] for column in columns]
        is_gappy = any(not table.rows[row][column] for row in rows for column in columns)
        if not is_gappy or max(row_places + column_places) != len(ids) - 1:
            raise TableError(
                table,
                f"a chart without names needs a row and a column for each of the {len(ids)} "
                f"facilities, but has {len(rows)} rows and {len(columns)} columns",
            )
    context.notes.append("The chart has no names, so it was taken in the order of the facilities.")
    return (
        [Axis(row, (ids[place],)) for row, place in zip(rows, row_places, strict=True)],
        [Axis(column, (ids[place],)) for column, place in zip(columns, column_places, strict=True)],
    )


def _check_distinct(context: TableContext, axes: list[tuple[Axis, tuple[int, int]]]) -> None:
    first: dict[tuple[str, ...], tuple[int, int]] = {}
    for axis, cell in axes:
        if first.setdefault(axis.ids, cell) != cell:
            name = quoted(context.known.directory.labels[axis.ids[0]])
            cause = (
                f"{name} is in the chart twice, also at {context.table.address(*first[axis.ids])}"
            )
            raise TableError(context.table, cause, cell)
