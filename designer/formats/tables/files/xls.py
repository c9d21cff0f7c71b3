"""The structure of an Excel 97 workbook."""

import io

import xlrd

from designer.formats.tables.files.structure import SheetStructure, ShownUnit, unit_in_format
from designer.formats.tables.table import CellRange


def structures(data: bytes) -> dict[str, SheetStructure]:
    """The structure of each sheet, by name."""
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    codes = {key: entry.format_str for key, entry in book.format_map.items()}
    units = [unit_in_format(codes.get(style.format_key) or "") for style in book.xf_list]
    return {sheet.name: _structure(sheet, units) for sheet in book.sheets()}


def _structure(sheet: xlrd.sheet.Sheet, units: list[ShownUnit | None]) -> SheetStructure:
    structure = SheetStructure(
        merged=[CellRange(r, c, below - 1, after - 1) for r, below, c, after in sheet.merged_cells],
        hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
        hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
    )
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = sheet.cell_value(row, column)
                structure.errors[row, column] = xlrd.error_text_from_code.get(code, "#VALUE!")
            elif kind == xlrd.XL_CELL_NUMBER and (unit := units[sheet.cell_xf_index(row, column)]):
                structure.units[row, column] = unit
    return structure
