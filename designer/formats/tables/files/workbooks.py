"""XLSX, XLS and ODS workbooks.

Calamine reads the values of all three. It gives errors and formulas without results as empty cells,
and knows nothing of number formats or hidden rows, so each format has a reader for its structure.
"""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from designer.formats.tables import limits
from designer.formats.tables.files import ods, xlsx
from designer.formats.tables.files.structure import SheetStructure
from designer.formats.tables.table import Exact, Uncalculated, Worksheet
from designer.formats.tables.words import tidy
from solvers.errors import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def sheets_of(data: bytes, file: str) -> list[Worksheet]:
    from python_calamine import PasswordError

    try:
        sheets = list(_sheets(data, file))
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    except BaseException as error:  # a panic in the library's Rust code is no Exception
        raise InputError(f"the workbook is damaged, or is not a workbook ({error})") from None
    is_alone = sum(bool(sheet.rows) for sheet in sheets) == 1
    return [replace(sheet, is_whole_file=is_alone) for sheet in sheets]


def _sheets(data: bytes, file: str) -> Iterator[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    # An archive's limits are checked before calamine allocates its cells.
    structures = _archive_structures(data) if data.startswith(_ZIP) else {}
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if data.startswith(_OLE):
        structures = _xls_structures(data)
    cells = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.visible != SheetVisibleEnum.Visible:
            yield Worksheet(
                file, about.name, [], notes=(f"The hidden sheet “{about.name}” is not read.",)
            )
            continue
        sheet = book.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        limits.check_extent(height, width)
        if (cells := cells + height * width) > limits.MAX_CELLS:
            raise InputError(f"the sheets have more than the limit of {limits.MAX_CELLS:,} cells")
        rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        unknown = "errors, hidden rows and number formats cannot be seen; save the file as XLSX."
        structure = structures.get(about.name) or SheetStructure(notes=[unknown])
        yield _worksheet(file, about.name, rows, structure)


def _archive_structures(data: bytes) -> dict[str, SheetStructure]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            most = limits.MAX_UNPACKED_BYTES >> 20
            raise InputError(f"the workbook unpacks to more than the limit of {most} MB")
        reader = ods if ods.CONTENT_PART in archive.namelist() else xlsx
        return reader.structures(archive)


def _xls_structures(data: bytes) -> dict[str, SheetStructure]:
    from designer.formats.tables.files import xls

    try:
        return xls.structures(data)
    except Exception:  # xlrd is stricter than calamine, and raises whatever it runs into
        return {}


# Equal numbers share one string, which saves time here and in every later cache.
@lru_cache(maxsize=50_000, typed=True)
def _text(value: Any) -> str:
    if type(value) in (int, float):
        return Exact(f"{value:.15g}")
    return tidy(str(value))


def _worksheet(file: str, name: str, rows: list[list[str]], structure: SheetStructure) -> Worksheet:
    for (row, column), unit in structure.units.items():
        if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) is Exact:
            number = f"{float(rows[row][column]) * unit.factor:.15g}"
            rows[row][column] = Exact(number if number == "0" else f"{number} {unit.text}")
    formulas = {cell: Uncalculated(text[:200]) for cell, text in structure.uncalculated.items()}
    for (row, column), text in (structure.errors | formulas).items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    return Worksheet(
        file,
        name,
        rows,
        notes=tuple(f"In sheet “{name}”, {note}" for note in structure.notes),
        merged=tuple(structure.merged),
        hidden_rows=frozenset(structure.hidden_rows),
        hidden_columns=frozenset(structure.hidden_columns),
    )
