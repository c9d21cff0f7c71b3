"""The structure of an XLSX workbook (ECMA-376, part 1), read with a streaming XML parser."""

import posixpath
from collections.abc import Iterator
from string import ascii_uppercase, digits
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from designer.formats.tables import limits
from designer.formats.tables.files.structure import (
    PERCENT,
    SheetStructure,
    ShownUnit,
    unit_in_format,
)
from designer.formats.tables.table import Cell, CellRange, cell_address

WORKBOOK_PART = "xl/workbook.xml"
_TRUE = ("1", "true")
_BUILT_IN_UNITS = {"9": PERCENT, "10": PERCENT}
_LAST_COLUMN = 16_384
_NO_LETTERS, _NO_DIGITS = (str.maketrans("", "", drop) for drop in (ascii_uppercase + "$", digits))


def structures(archive: ZipFile) -> dict[str, SheetStructure]:
    """The structure of each visible sheet, by name. Raises if a sheet is over the limits."""
    parts = {name.replace("\\", "/").casefold(): name for name in archive.namelist()}

    def elements(part: str, path: str) -> list[ElementTree.Element]:
        name = parts.get(part.casefold())
        return ElementTree.fromstring(archive.read(name)).findall(path) if name else []

    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in elements("xl/_rels/workbook.xml.rels", "*")
    }
    units = dict(_units_of_styles(elements("xl/styles.xml", "*")))
    parsers = {}
    for sheet in elements(WORKBOOK_PART, "{*}sheets/*"):
        if sheet.get("state", "visible") == "visible":
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            parsers[sheet.get("name", "")] = parser = _SheetParser(units)
            parser.parse(archive.read(parts[targets[link].casefold()]))
    if any(c.get("fullCalcOnLoad") in _TRUE for c in elements(WORKBOOK_PART, "{*}calcPr")):
        _distrust_zeros(list(parsers.values()))
    return {name: parser.structure for name, parser in parsers.items()}


def _units_of_styles(sections: list[ElementTree.Element]) -> Iterator[tuple[str, ShownUnit]]:
    by_name = {section.tag.rpartition("}")[2]: list(section) for section in sections}
    units: dict[str | None, ShownUnit | None] = dict(_BUILT_IN_UNITS.items())
    for entry in by_name.get("numFmts", ()):
        units[entry.get("numFmtId")] = unit_in_format(entry.get("formatCode", ""))
    for index, style in enumerate(by_name.get("cellXfs", ())):
        if unit := units.get(style.get("numFmtId")):
            yield str(index), unit


def _distrust_zeros(parsers: list["_SheetParser"]) -> None:
    """A script that cannot calculate stores 0 for each formula, and asks for a recalculation."""
    was_calculated = any(parser.has_results for parser in parsers)
    for parser in parsers:
        if not was_calculated:
            parser.structure.uncalculated |= parser.zero_formulas
        elif parser.zero_formulas:
            parser.structure.notes.append(
                "the workbook asks to be recalculated, so the formulas that hold 0, such as in "
                f"cell {cell_address(*next(iter(parser.zero_formulas)))}, may be out of date."
            )


class _SheetParser:
    """Handles start tags alone, but inside formulas and errors: most cells need nothing more."""

    def __init__(self, units: dict[str, ShownUnit]) -> None:
        self.structure = SheetStructure()
        self.zero_formulas: dict[Cell, str] = {}
        self.has_results = False
        self._units, self._prefix = units, ""
        self._row = -1
        self._addresses: list[str] = []
        self._cell: dict[str, str] = {}
        # The texts of the `f` and `v` elements of a cell with a formula or an error.
        self._texts: dict[str, list[str]] = {}
        self._expat = expat.ParserCreate()

    def parse(self, xml: bytes) -> None:
        self._expat.StartElementHandler = self._start_root
        self._expat.Parse(xml, True)
        # Taking the addresses apart all at once is several times faster than one by one.
        addresses = " ".join(self._addresses).upper()
        numbers, letters = (set(addresses.translate(t).split()) for t in (_NO_LETTERS, _NO_DIGITS))
        width = max(map(_column_number, letters), default=-1) + 1
        limits.check_extent(max(map(int, numbers), default=0), width)

    def _start_root(self, tag: str, attributes: dict[str, str]) -> None:
        """Some programs give every tag a prefix. Other prefixes belong to extensions."""
        self._prefix = prefix = tag[: tag.find(":") + 1]
        self._expat.StartElementHandler = self._start_prefixed if prefix else self._start

    def _start_prefixed(self, tag: str, attributes: dict[str, str]) -> None:
        self._start(tag.removeprefix(self._prefix), attributes)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            if "r" not in attributes:
                row, column = _cell_at(self._cell["r"]) if self._cell else (self._row, -1)
                attributes["r"] = cell_address(row, column + 1)
            self._cell = attributes
        elif tag == "v" or tag == "is" or tag == "f":
            cell = self._cell
            self._addresses.append(cell["r"])
            if self._units and (unit := self._units.get(cell.get("s", "0"))):
                self.structure.units[_cell_at(cell["r"])] = unit
            if tag == "f" or self._texts or cell.get("t") == "e":
                self._expat.CharacterDataHandler = self._texts.setdefault(tag, []).append
                self._expat.EndElementHandler = self._end
        else:
            self._start_other(tag, attributes)

    def _start_other(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "row":
            self._row, self._cell = int(attributes.get("r", self._row + 2)) - 1, {}
            if _is_hidden(attributes, "ht"):
                self.structure.hidden_rows.add(self._row)
        elif tag == "col" and _is_hidden(attributes, "width"):
            last = min(int(attributes["max"]), _LAST_COLUMN)
            self.structure.hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        elif tag == "mergeCell":
            corners = attributes["ref"].split(":")
            self.structure.merged.append(CellRange(*_cell_at(corners[0]), *_cell_at(corners[-1])))

    def _end(self, tag: str) -> None:
        self._expat.CharacterDataHandler = None
        if tag.removeprefix(self._prefix) != "c":
            return
        self._expat.EndElementHandler = None
        texts = {name: "".join(pieces).strip() for name, pieces in self._texts.items()}
        self._texts = {}
        cell, kind, value = _cell_at(self._cell["r"]), self._cell.get("t"), texts.get("v")
        formula = f"={texts.get('f') or '…'}"
        if kind == "e":
            self.structure.errors[cell] = value or "#VALUE!"
        elif value == "0":
            self.zero_formulas[cell] = formula
        elif value or "is" in texts or (kind == "str" and value is not None):
            self.has_results = True
        else:
            self.structure.uncalculated[cell] = formula


def _is_hidden(attributes: dict[str, str], extent: str) -> bool:
    return attributes.get("hidden") in _TRUE or attributes.get(extent) == "0"


def _cell_at(address: str) -> Cell:
    letters = address.rstrip(digits)
    return int(address[len(letters) :]) - 1, _column_number(letters)


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.strip("$").upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
