"""The analysis as an XLSX workbook, and the schedule of facilities as a CSV file."""

import csv
import io
from pathlib import Path
from typing import Any

from designer.drawing.styles import BAD, TINT
from designer.formats.reports import formatting, plant_tables, scenarios, tables
from designer.formats.reports.report_data import ReportData
from designer.formats.reports.rules_table import rules_table
from designer.formats.reports.tables import Cell, Table

WIDEST_COLUMN = 60


def write_csv(data: ReportData, path: Path) -> None:
    table = tables.schedule_table(data.current)
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(map(_csv_cell, row) for row in (table.header, *table.rows))


def _csv_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else f"{round(cell, 6):z.15g}"
    # CSV has no types: only the apostrophe keeps a spreadsheet from running such text.
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def write_xlsx(data: ReportData, path: Path) -> None:
    import xlsxwriter

    current = data.current
    details = [
        tables.problems_table(data.layouts),
        *([tables.moves_table(data.comparison)] if data.comparison else []),
        tables.schedule_table(current),
        tables.flows_table(current),
        tables.vehicles_table(current),
        tables.traffic_table(current),
        plant_tables.lifts_table(current),
        tables.floor_table(current),
        plant_tables.departments_table(current),
        plant_tables.pools_table(current),
        plant_tables.escape_table(current),
        rules_table(current),
    ]
    if found := data.scenarios:
        details += [scenarios.costs_table(found), scenarios.regrets_table(found)]
    memory = io.BytesIO()
    with xlsxwriter.Workbook(memory, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        _add_summary(book, data)
        for table in details:
            if table.rows:
                sheet = book.add_worksheet(table.title)
                _add_table(book, sheet, table, 0)
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
    path.write_bytes(memory.getvalue())


def _add_summary(book: Any, data: ReportData) -> None:
    project = data.project
    lines: list[tuple[str, dict[str, Any]]] = [(project.name, {"bold": True, "font_size": 15})]
    for figures in data.layouts:
        if not figures.verdict.valid:
            warning = f"{figures.layout.name}: {formatting.validity(figures)}"
            lines.append((warning, {"bold": True, "font_color": BAD}))
    if data.remark:
        lines.append((data.remark, {}))
    table = tables.figures_table(data.layouts)
    if comparison := data.comparison:
        lines.append((formatting.conclusion(comparison), {}))
        currency, period = project.economics.currency, project.economics.period
        outcome = {
            f"Saving ({currency} {formatting.per_period(project)})": comparison.saving,
            "Facilities moved": len(comparison.moves),
            f"Cost of moving ({currency})": comparison.move_cost,
            f"Payback ({period})": comparison.payback if comparison.prices_moves else None,
        }
        shown = list(outcome.items())[: 1 if comparison.moves_anyway else None]
        table.rows.extend((title, None, value) for title, value in shown)
    sheet = book.add_worksheet("Summary")
    for row, (text, style) in enumerate(lines):
        _write_text(sheet, row, 0, text, book.add_format(style))
    _add_table(book, sheet, table, len(lines) + 1)
    top = len(lines) + len(table.rows) + 3
    _write_text(sheet, top, 0, "Assumptions", book.add_format({"bold": True}))
    said = [*tables.assumptions(project), *plant_tables.escape_notes(project)]
    for row, text in enumerate(said, top + 1):
        _write_text(sheet, row, 0, text)


def _add_table(book: Any, sheet: Any, table: Table, top: int) -> None:
    whole, fractional = (book.add_format({"num_format": code}) for code in ("#,##0", "#,##0.00"))
    widths = [len(title) + 2 for title in table.header]
    for row, cells in enumerate(table.rows, top + 1):
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                _write_text(sheet, row, column, cell)
                widths[column] = max(widths[column], len(cell))
            elif cell is not None:
                sheet.write_number(row, column, cell, whole if cell % 1 == 0 else fractional)
                widths[column] = max(widths[column], len(f"{cell:,.2f}"))
    for column, title in enumerate(table.header):
        _write_text(sheet, top, column, title, book.add_format({"bold": True, "bg_color": TINT}))
        sheet.set_column(column, column, min(WIDEST_COLUMN, widths[column] + 2))


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # Older XlsxWriters put such a string into the file as raw XML. In pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)
