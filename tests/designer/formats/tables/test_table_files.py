import contextlib
import random
import unicodedata
import zipfile
from importlib.resources import files
from pathlib import Path

import openpyxl
import pytest

from designer.formats.tables.importing import import_tables
from solvers.errors import InputError
from tests.designer.formats.tables.outcome import flows, imported, sizes, written
from tests.designer.formats.tables.test_relations import SHOP

TEXT = "Bezeichnung;Fläche (m2)\nSäge;18,5\nRéception;48\nPrüfplatz Größe;7\nAlmacén;9\n"
SIZES = {"Säge": 18.5, "Réception": 48, "Prüfplatz Größe": 7, "Almacén": 9}


def read(tmp_path, data, name="table.csv"):
    (tmp_path / name).write_bytes(data)
    return import_tables([tmp_path / name])


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def open_document(tmp_path, rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="A">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return tmp_path / "book.ods"


def open_row(*cells, rows=1, columns=1):
    tags = "".join(
        f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type='
        + (
            f'"string"><text:p>{c}</text:p>'
            if isinstance(c, str)
            else f'"float" office:value="{c}">'
        )
        + "</table:table-cell>"
        for c in cells
    )
    return f'<table:table-row table:number-rows-repeated="{rows}">{tags}</table:table-row>'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize(("separator", "newline"), [(";", "\r\n"), ("\t", "\n"), ("|", "\r")])
def test_encodings_separators_and_line_ends(tmp_path, encoding, separator, newline):
    data = TEXT.replace(";", separator).replace("\n", newline).encode(encoding)
    project, notes = read(tmp_path, data)
    assert sizes(project) == SIZES
    assert ("not Unicode" in notes[0]) == (not encoding.startswith("utf"))


def test_decomposed_accents_and_a_lying_extension(tmp_path):
    assert sizes(read(tmp_path, unicodedata.normalize("NFD", TEXT).encode(), "a.xls")[0]) == SIZES


def test_a_workbook_with_flows_before_facilities_and_a_hidden_sheet(tmp_path):
    path = workbook(
        tmp_path,
        Flows=[("From", "To", "Trips"), (10, 20, 1.125), (20, 10, "7")],
        Old=[("Name", "Area"), ("Gone", 1)],
        Distances=[(None, 10, 20), (10, 0, 5), (20, 5, 0)],
        Machines=[("ID", "Name", "Area\n(m²)"), (10, "Saw", 2.125), (20, "Mill", 4)],
    )
    project, notes = import_tables([path])
    assert sizes(project) == {"Saw": 2.125, "Mill": 4}
    assert flows(project) == {("Saw", "Mill"): 1.125, ("Mill", "Saw"): 7}
    assert "hidden sheet “Old”" in notes[0]


@pytest.mark.parametrize(("cell", "message"), [("=3*4", "has no value"), ("#REF!", "not a number")])
def test_a_formula_without_a_value_is_not_taken_for_no_flow(tmp_path, cell, message):
    path = workbook(tmp_path, A=[(None, "Saw", "Mill"), ("Saw", None, cell), ("Mill", 2, None)])
    with pytest.raises(InputError, match=f"sheet “A”, cell C2: .*{message}"):
        import_tables([path])


def test_a_workbook_of_excel_97():
    project, notes = import_tables([Path(__file__).parent / "written" / "areas.xls"])
    assert sizes(project) == {"Säge": 2.125, "Mill": 4}
    assert "sheet “Flächen”, B3:C5" in notes[0]


def test_utf_8_with_one_letter_typed_in_later(tmp_path):
    assert sizes(read(tmp_path, TEXT.encode().replace("ä".encode(), b"\xe4", 1))[0]) == SIZES


def test_an_open_document_spreadsheet(tmp_path):
    path = open_document(tmp_path, open_row("Name", "Area") + open_row("Saw", 2.125))
    assert sizes(import_tables([path])[0]) == {"Saw": 2.125}


def test_small_workbooks_that_span_billions_of_cells_are_refused(tmp_path):
    far = workbook(tmp_path, A=[("Name",), *[()] * 1000, {"XFD": 1}])
    repeated = open_document(tmp_path, open_row(1, rows=1_000_000, columns=16_000))
    for path in (far, repeated):
        with pytest.raises(InputError, match="the limit is 200,000 rows"):
            import_tables([path])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b",,\n , \n", "the file is empty"),
        (b"Name,Area\n", "headings but no rows"),
        (b"Dear all\nplease find attached\n", "no table"),
        (b"Colour,Mood\nred,angry\nblue,calm\n", "It begins “Colour”, “Mood”"),
        (b'Name,Area\n"Saw,4\nMill,5\nPress,6\nOven,7\n', "row 2: a quotation mark is not closed"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (bytes(range(256)), "not a table"),
        (b"a,1\n" * 200_001, "the limit is 200,000 rows"),
        (b"Name,Area,Qty\n" + b"".join(b"M%d,1,1000\n" % n for n in range(21)), "limit of 20,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_message(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)


def test_each_example_table_imports():
    folder = files("samples") / "tables"
    for name in ("from-to-chart", "flow-list", "routings", "closeness"):
        project, notes = import_tables([folder / "facilities.csv", folder / f"{name}.csv"])
        assert len(project.facilities) == 11
        assert project.flows or project.ratings
        assert "not read" not in "".join(notes).lower()


def damaged(text, rng):
    junk = [
        "",
        "-",
        "0",
        "1",
        "A",
        "x",
        "Total",
        "1,2.3",
        "²",
        "٣",
        "6x3",
        '"',
        "From",
        "=1",
        ">",
        "SA",
    ]
    rows = [line.split(",") for line in text.split("\n")]
    for _ in range(rng.randint(1, 4)):
        row = rng.choice(rows)
        at = rng.randrange(len(row) + 1)
        row[at : at + rng.randrange(3)] = rng.sample(junk, rng.randrange(3))
        if rng.random() < 0.3:
            rows.insert(rng.randrange(len(rows)), list(rng.choice([row, []])))
    return "\n".join(map(",".join, rows[: rng.randint(len(rows) // 2, len(rows) + 9)]))


def test_damaged_tables_are_read_or_refused_but_never_crash():
    rng, shop = random.Random(1), imported(SHOP)[0]
    files = ("sizes", "sizes-and-areas", "areas", "flows", "routings", "ratings")
    texts = [text for file in files for text in written(file).values()] * 5
    understood = 0
    for text in texts:
        with contextlib.suppress(InputError):
            understood += imported(damaged(text, rng), into=rng.choice([shop, None]))[0] != shop
    assert 0 < understood < len(texts)


def test_damaged_workbooks_are_read_or_refused_but_never_crash(tmp_path):
    rng = random.Random(1)
    with zipfile.ZipFile(workbook(tmp_path, A=[("Name", "Area"), ("Saw", 4)])) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    refused = 0
    for _ in range(60):
        victim = rng.choice([name for name in parts if "sheet" in name or "workbook" in name])
        at = rng.randrange(len(parts[victim]))
        broken = parts[victim][:at] + rng.randbytes(2) + parts[victim][at + rng.randrange(30) :]
        with zipfile.ZipFile(tmp_path / "broken.xlsx", "w") as archive:
            for name, data in (parts | {victim: broken}).items():
                archive.writestr(name, data)
        try:
            import_tables([tmp_path / "broken.xlsx"])
        except InputError:
            refused += 1
    assert refused
