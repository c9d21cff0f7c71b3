"""XLSX, XLS and ODS workbooks."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from designer.formats.tables import limits
from designer.formats.tables.table import Exact, Worksheet
from designer.formats.tables.words import tidy
from solvers.errors import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
# The library hands these over as empty cells, which would pass for "no flow".
_UNWORKED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^<>]*t="str")[^<>]*><f>([^<]*)</f>'
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_FAILED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^<>]*t="e"[^<>]*>(?:<f[^v]*?)?<v>([^<]*)</v>')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def sheets_of(data: bytes, file: str) -> list[Worksheet]:
    from python_calamine import PasswordError

    try:
        return list(_sheets(data, file))
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    except BaseException as error:  # a panic in the library's Rust code is no Exception
        raise InputError(f"the workbook is damaged, or is not a workbook ({error})") from None


def _sheets(data: bytes, file: str) -> Iterator[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    lost = _inspect(data) if data.startswith(_ZIP) else {}
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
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
        for (row, column), text in lost.get(about.name, {}).items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = text
        yield Worksheet(file, about.name, rows)


def _text(value: Any) -> str:
    if type(value) in (int, float):
        return Exact(f"{value:.15g}")
    return tidy(str(value)) if value != "" else ""


def _inspect(data: bytes) -> dict[str, dict[tuple[int, int], str]]:
    """Checks the limits before the library allocates. Returns the cells it would lose, by sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            most = limits.MAX_UNPACKED_BYTES >> 20
            raise InputError(f"the workbook unpacks to more than the limit of {most} MB")
        parts = archive.namelist()
        if "content.xml" in parts:
            _check_ods_extent(archive.read("content.xml"))
        names = _sheet_names(archive) if "xl/workbook.xml" in parts else {}
        return {
            names.get(part.rpartition("/")[2], part): _lost_cells(archive.read(part))
            for part in parts
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part)
        }


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the name of the sheet's part."""

    def pairs(part: str, tag: str, key: str, value: str) -> dict[str, str]:
        tags = re.findall(rf"<{tag} [^<>]*>", archive.read(part).decode(errors="replace"))
        attributes = [dict(re.findall(r'([\w:]+)="([^"]*)"', text)) for text in tags]
        return {found.get(key, ""): html.unescape(found.get(value, "")) for found in attributes}

    names = pairs("xl/workbook.xml", "sheet", "r:id", "name")
    targets = pairs("xl/_rels/workbook.xml.rels", "Relationship", "Id", "Target")
    return {targets[key].rpartition("/")[2]: name for key, name in names.items() if key in targets}


def _lost_cells(xml: bytes) -> dict[tuple[int, int], str]:
    rows, columns = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        columns.add(cell[1])
    limits.check_extent(rows, max(map(_column_number, columns), default=0) + 1)
    return {
        (int(row) - 1, _column_number(letters)): prefix + html.unescape(text.decode())
        for prefix, pattern in (("=", _UNWORKED), ("", _FAILED))
        for letters, row, text in pattern.findall(xml)
    }


def _check_ods_extent(xml: bytes) -> None:
    """One tag of an ODS file can repeat a row or a cell a million times."""
    row = next_row = column = height = width = 0
    for tag in re.finditer(
        rb"<table:(table|table-row|(?:covered-)?table-cell)\b(?!-)([^<>]*)", xml
    ):
        repeat = re.search(rb'-repeated="(\d+)"', tag[2])
        count = int(repeat[1]) if repeat else 1
        if tag[1] == b"table":
            next_row = height = width = 0
        elif tag[1] == b"table-row":
            row = next_row = next_row + count
            column = 0
        else:
            column += count
            if b"value-type" in tag[2]:
                height, width = max(height, row), max(width, column)
                limits.check_extent(height, width)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
