"""Errors, formulas, merged cells, hidden rows and number formats."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from designer.formats.tables.importing import import_tables
from designer.formats.tables.table import TableOptions
from solvers.errors import InputError
from tests.designer.formats.tables.outcome import flows, refusal, sizes

WRITTEN = Path(__file__).parent / "written"
MACHINES = [("Name", "Width", "Depth"), ("Saw", 10, 5), ("Press", 4, 2), ("Mill", 20, 10)]
MOVES = [("From", "To", "Trips"), ("Saw", "Mill", 10), ("Mill", "Press", 20)]


@pytest.fixture
def read(tmp_path):
    """Imports a sheet of these rows, after `change` has been at it and `rewrite` at its XML."""

    def import_rows(rows, change=lambda sheet: None, rewrite=lambda xml: xml, **options):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(tmp_path / "plain.xlsx")
        with (
            zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
            zipfile.ZipFile(tmp_path / "book.xlsx", "w") as archive,
        ):
            for name in plain.namelist():
                xml = plain.read(name).decode()
                archive.writestr(name, rewrite(xml) if "worksheets" in name else xml)
        project, notes = import_tables([tmp_path / "book.xlsx"], options=TableOptions(**options))
        return project, "\n".join(notes)

    return import_rows


def with_cell(rows, row, column, value):
    return [(*r[:column], value, *r[column + 1 :]) if n == row else r for n, r in enumerate(rows)]


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]


REWRITES = {
    "as written": lambda xml: xml,
    "prefixes": lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "single quotes and line breaks": lambda xml: xml.replace('"', "'").replace("<f", "\n <f"),
}


@pytest.mark.parametrize("rewrite", REWRITES)
@pytest.mark.parametrize(("cell", "said"), [("#DIV/0!", "error"), ("=C2*2", "has no value")])
def test_a_cell_without_a_value_is_found_however_the_xml_is_written(read, rewrite, cell, said):
    with pytest.raises(InputError, match=f"cell C3: .*{said}"):
        read(with_cell(MOVES, 2, 2, cell), rewrite=REWRITES[rewrite])


@pytest.mark.parametrize("cell", ["#REF!", "=Other!A1"])
@pytest.mark.parametrize(
    ("rows", "column"),
    [
        (MACHINES, 0),
        (MACHINES, 2),
        (MOVES, 1),
        ([("Name", "Area", "Qty"), ("Saw", 4, None), ("Mill", 4, None)], 2),
        ([("From", "To", "Rating"), ("Saw", "Mill", "A"), ("Mill", "Press", "E")], 2),
        ([("Part", "Volume", "Routing"), ("A", 4, "Saw > Mill"), ("B", 4, "Saw > Mill")], 0),
        ([("Part", "Volume", "Routing"), ("A", 4, "Saw > Mill"), ("B", 4, "Saw > Mill")], 2),
    ],
)
def test_no_column_takes_an_error_for_a_name_or_a_gap(read, rows, column, cell):
    with pytest.raises(InputError, match=f"cell {'ABC'[column]}3: .*(error|no value)"):
        read(with_cell(rows, 2, column, cell))


@pytest.mark.parametrize("cell", ["#NV", "#¡VALOR!", "Err:502", "###"])
def test_errors_in_a_text_file(cell):
    assert "cell C2" in refusal(f",Saw,Mill\nSaw,,{cell}\nMill,4,")


def test_faults_in_cells_that_are_not_read_do_no_harm(read):
    rows = [
        (None, "Saw", "Mill", "Out"),
        ("Saw", "#N/A", 4, "=SUM(B2:C2)"),
        ("Mill", 2, None, "=SUM(B3:C3)"),
        ("In", "=SUM(B2:B3)", "=SUM(C2:C3)"),
    ]
    assert flows(read(rows)[0]) == {("Saw", "Mill"): 4, ("Mill", "Saw"): 2}


def test_a_formula_whose_result_is_empty_text_is_no_flow(read):
    def calculated(xml):
        return re.sub(
            r'<c r="C3"><f>(.*?)</f><v ?/?>(</v>)?', r'<c r="C3" t="str"><f>\1</f><v/>', xml
        )

    project, _ = read(with_cell(MOVES, 2, 2, '=IF(C2>99,1,"")'), rewrite=calculated)
    assert flows(project) == {("Saw", "Mill"): 10}


def test_zeros_of_formulas_are_believed_only_beside_real_results(tmp_path):
    def written(result):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(MOVES):
                sheet.write_row(number, 0, row)
            sheet.write_formula("C2", "=5*2", value=result)
            sheet.write_formula("C3", "=C2-10")
        return [tmp_path / "book.xlsx"]

    with pytest.raises(InputError, match=r"cell C2: .*has no value"):
        import_tables(written(0))
    project, notes = import_tables(written(10))
    assert flows(project) == {("Saw", "Mill"): 10}
    assert "cell C3, may be out of date" in notes[0]


@pytest.mark.parametrize(
    ("code", "side"),
    [
        ('0.0 "ft"', 3.048),
        (r"#,##0\ \f\t;[Red]\-0", 3.048),
        ("0\\'", 3.048),
        (r"0\"", 0.254),
        ('General" yd"_)', 9.144),
        ('0 "pcs"', 10),
        ("[$-409]0.00", 10),
    ],
)
def test_a_unit_in_the_number_format(read, code, side):
    def change(sheet):
        for cell in (*sheet["B"][1:], *sheet["C"][1:]):
            cell.number_format = code

    assert sizes(read(MACHINES, change)[0])["Saw"][0] == side


def test_millimetres_that_are_shown_as_metres(read):
    def change(sheet):
        sheet["B2"].number_format = sheet["C2"].number_format = '0.00,"m"'

    assert sizes(read([MACHINES[0], ("Saw", 250, 300)], change)[0]) == {"Saw": (0.25, 0.3)}


def test_a_chart_formatted_in_metres_holds_distances(read):
    def change(sheet):
        sheet["C6"].number_format = sheet["B7"].number_format = '0" m"'

    chart = [(None, "Saw", "Mill"), ("Saw", None, 4), ("Mill", 2)]
    project, notes = read([*chart, (), *with_cell(chart, 1, 2, 9)], change)
    assert flows(project) == {("Saw", "Mill"): 4, ("Mill", "Saw"): 2}
    assert "distances" in notes


def test_sizes_merged_down_and_across(read):
    project, _ = read(MACHINES, merging("B2:B3", "C2:C3", "B4:C4"))
    assert sizes(project) == {"Saw": (10, 5), "Press": (10, 5), "Mill": (20, 20)}


def test_a_merged_end_and_a_merged_amount(read):
    rows = [*MOVES[:2], ("Press", None, None), ("Oven", "Saw", 3)]
    project, notes = read(rows, merging("B2:B3", "C2:C3"))
    assert flows(project) == {("Saw", "Mill"): 10, ("Press", "Mill"): 10, ("Oven", "Saw"): 3}
    assert "counts in full for each row that it covers: C3" in notes


def test_a_record_two_rows_tall_counts_once(read):
    rows = [(*MOVES[0], "Cost centre"), (*MOVES[1], "K1"), (None, None, None, "K2"), MOVES[2]]
    project, _ = read(rows, merging("A2:A3", "B2:B3", "C2:C3"))
    assert flows(project) == {("Saw", "Mill"): 10, ("Mill", "Press"): 20}


def hiding(rows=(), columns=""):
    def change(sheet):
        for row in rows:
            sheet.row_dimensions[row].hidden = True
        for column in columns:
            sheet.column_dimensions[column].hidden = True

    return change


def test_hidden_rows_are_left_out_unless_asked_for(read):
    project, notes = read(MACHINES, hiding([3]))
    assert list(sizes(project)) == ["Saw", "Mill"]
    assert "hidden is not read: row 3 (“Press”)" in notes
    assert len(read(MACHINES, hiding([3]), read_hidden=True)[0].facilities) == 3


def test_cells_beyond_hidden_ones_keep_their_addresses(read):
    rows = [(row[0], "old", *row[1:]) for row in with_cell(MACHINES, 3, 2, "wide")]
    with pytest.raises(InputError, match="cell D4: “wide”"):
        read(rows, hiding([2], "B"))


def test_a_flow_to_a_hidden_machine_says_where_it_is(read):
    with pytest.raises(InputError, match="“Press”; it is in a hidden row"):
        read([*MACHINES, (), *MOVES], hiding([3]))


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_the_structure_of_the_other_formats(suffix):
    """Both were saved by LibreOffice from one sheet, whose hidden row holds an error."""
    path = WRITTEN / f"structure.{suffix}"
    project, notes = import_tables([path])
    assert sizes(project) == {"Saw": (3.048, 1.524), "Mill": (6.096, 3.048)}
    assert [facility.clearance for facility in project.facilities] == [1.5, 1.5]
    assert "row 4 (“Press”)" in notes[0]
    with pytest.raises(InputError, match="cell B4: “#DIV/0!”"):
        import_tables([path], options=TableOptions(read_hidden=True))
