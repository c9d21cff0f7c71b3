"""The structure of an OpenDocument spreadsheet, read with a streaming XML parser."""

import re
from itertools import product
from xml.parsers import expat
from zipfile import ZipFile

from designer.formats.tables import limits
from designer.formats.tables.files.structure import SheetStructure, unit_in_suffix
from designer.formats.tables.table import CellRange

CONTENT_PART = "content.xml"
_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "
_PARAGRAPH = "urn:oasis:names:tc:opendocument:xmlns:text:1.0 p"
_VALUE_TYPE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0 value-type"
# LibreOffice stores an error as an empty string, and marks it with this attribute.
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_LAST_COLUMN = 16_384
_AFTER_DIGITS = re.compile(r"[^a-zA-Z]*[0-9]([^0-9]+2?)")


def structures(archive: ZipFile) -> dict[str, SheetStructure]:
    """The structure of each sheet, by name. Raises if a sheet is over the limits."""
    parser = _ContentParser()
    parser.parse(archive.read(CONTENT_PART))
    return parser.structures


class _ContentParser:
    """One tag can repeat a row or a cell a million times, so the limits are checked on the way."""

    def __init__(self) -> None:
        self.structures: dict[str, SheetStructure] = {}
        self._sheet = SheetStructure()
        self._rows = self._columns = range(0)
        self._width = 0
        self._cell: dict[str, str] = {}
        self._shown: list[str] = []
        self._expat = expat.ParserCreate(namespace_separator=" ")

    def parse(self, xml: bytes) -> None:
        self._expat.StartElementHandler = self._start
        self._expat.CharacterDataHandler = self._shown.append
        self._expat.Parse(xml, True)
        self._finish_cell()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == _PARAGRAPH:
            self._shown[:] = [""]  # a comment's paragraphs come before the cell's own
            return
        if not tag.startswith(_TABLE):
            return
        self._finish_cell()
        if tag in _CELLS:
            self._columns = _next_run(self._columns, attributes, "columns")
            self._cell = attributes
        elif tag == f"{_TABLE}table-row":
            self._rows, self._columns = _next_run(self._rows, attributes, "rows"), range(0)
            if _is_hidden(attributes):
                self._sheet.hidden_rows.update(self._rows[: _room(self._rows, limits.MAX_ROWS)])
        elif tag == f"{_TABLE}table-column":
            self._columns = columns = _next_run(self._columns, attributes, "columns")
            if _is_hidden(attributes):
                self._sheet.hidden_columns.update(columns[: _room(columns, _LAST_COLUMN)])
        elif tag == f"{_TABLE}table":
            self._sheet = self.structures[attributes.get(f"{_TABLE}name", "")] = SheetStructure()
            self._rows, self._columns, self._width = range(0), range(0), 0

    def _finish_cell(self) -> None:
        cell, self._cell = self._cell, {}
        has_paragraph, shown = self._shown[:1] == [""], "".join(self._shown).strip()
        self._shown.clear()
        kind, formula = cell.get(_VALUE_TYPE), cell.get(f"{_TABLE}formula")
        if not (kind or formula):
            return
        rows, columns, sheet = self._rows, self._columns, self._sheet
        self._width = max(self._width, columns.stop)
        limits.check_extent(rows.stop, self._width)
        if cell.get(_CALC_TYPE) == "error":
            sheet.errors |= dict.fromkeys(product(rows, columns), shown or "#VALUE!")
        elif formula and not kind and not has_paragraph:
            text = f"={formula.partition('=')[2]}"
            sheet.uncalculated |= dict.fromkeys(product(rows, columns), text)
        elif kind in ("float", "percentage") and not shown.isdecimal():
            suffix = _AFTER_DIGITS.fullmatch(shown)
            if unit := suffix and unit_in_suffix(suffix[1]):
                sheet.units |= dict.fromkeys(product(rows, columns), unit)
        down = int(cell.get(f"{_TABLE}number-rows-spanned", 1)) - 1
        across = int(cell.get(f"{_TABLE}number-columns-spanned", 1)) - 1
        if down or across:
            top, left = rows.start, columns.start
            sheet.merged.append(CellRange(top, left, top + down, left + across))


def _next_run(last: range, attributes: dict[str, str], what: str) -> range:
    return range(last.stop, last.stop + int(attributes.get(f"{_TABLE}number-{what}-repeated", 1)))


def _room(run: range, limit: int) -> int:
    return max(0, limit - run.start)


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get(f"{_TABLE}visibility", "visible") != "visible"
