import csv
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtGui import QColor, QFontMetricsF, QImage
from pytest import approx

from designer.drawing.styles import PAPER_SITE
from designer.formats.file_names import REPORT_SUFFIXES
from designer.formats.project_file import save
from designer.formats.reports import formatting, painting
from designer.formats.reports.export import write_report
from designer.formats.reports.marks import POINTS_A_MILLIMETRE, ShapeMark, TextMark
from designer.formats.reports.plan_sheet import picture_sheet, scaled_sheets, scales_that_fit
from designer.formats.reports.report import _flow_changes, report_sheets
from designer.formats.reports.report_data import ReportData
from solvers.errors import Cancelled, InputError
from solvers.evaluation.analysis import figures
from solvers.model import (
    Cluster,
    Economics,
    Facility,
    Flow,
    Layout,
    Placement,
    Project,
    Site,
    Slide,
    Structure,
)
from tests.solvers.evaluation.analysis.paper_plant import DECIDED, PLANNED, PLANT, TODAY

NAMES = ("=1+1", "<b>&amp;", "旋盤\x01 Токарный")
AWKWARD = replace(
    DECIDED,
    name="=2+2",
    facilities=tuple(
        replace(f, name=name) for f, name in zip(PLANT.facilities, NAMES, strict=True)
    ),
)
COLLIDING = PLANT.adding_layout(PLANNED.placing({"paint": Placement((16, 5))}))
ODD = {
    "empty": Project(),
    "no layout": replace(PLANT, layouts=()),
    "no flows": replace(DECIDED, flows=()),
    "no amounts": replace(DECIDED, flows=(Flow("saw", "saw", 0),)),
    "open ground": replace(DECIDED, site=Site(), metric="euclidean"),
    "no way": replace(DECIDED, site=replace(PLANT.site, passages=())),
    "all taken away": PLANT.adding_layout(Layout("Bare")),
    "free of charge": replace(DECIDED, economics=Economics(rate=0, currency="", period="")),
}


def words(project):
    sheets = report_sheets(ReportData.of(project))
    texts = [[mark.text for mark in sheet.marks if isinstance(mark, TextMark)] for sheet in sheets]
    return [" ".join(page).replace(formatting.THIN_SPACE, "") for page in texts]


def crowd(count, name):
    ids = [f"m{number}" for number in range(count)]
    places = [Placement((3 * (number % 12), 3 * (number // 12))) for number in range(count)]
    return Project(
        name * 3,
        facilities=tuple(Facility(each, f"{name} {each}", (2, 2), move_cost=1e9) for each in ids),
        flows=tuple(Flow(ids[0], each, 1e9) for each in ids[1:]),
        layouts=tuple(
            Layout(name, dict(zip(ids, order, strict=True))) for order in (places, places[::-1])
        ),
        current=1,
    )


def test_the_report_states_the_figures_worked_out_on_paper():
    text = " ".join(words(DECIDED))
    assert "Moving 1 facility saves €400 a year (40.0%) in travel." in text
    assert "That costs €200 once, and pays back in 6 months." in text
    assert "Before: Today Travel a year: 126 km, 17.5 hours, €1000" in text
    assert "After: Planned Travel a year: 90 km, 12.5 hours, €600" in text
    assert "1 Paint 35, 15 15, 15 20.0 m, turned −90° 200" in text
    assert "Lathe Paint 1800 30.0 10.0 400 Saw Lathe 3600 20.0 20.0 0 In all" in text
    assert "Trips go at 2 m/s, and an hour of travel costs €40." in text
    assert "NOT VALID" not in text


def test_the_savings_of_the_flows_add_up():
    table = _flow_changes(ReportData.of(crowd(30, "Machine")).comparison)
    *parts, total = (row[-1] for row in table.rows)
    assert table.rows[-2][0] == "All other flows"
    assert sum(parts) == approx(total) == ReportData.of(crowd(30, "Machine")).comparison.saving


def test_what_the_cost_of_moving_leaves_out_is_said():
    aisle = replace(PLANT.site.passages[0], slide=Slide("y", -1, 1))
    project = replace(
        PLANT,
        site=replace(PLANT.site, passages=(aisle,)),
        facilities=(replace(PLANT.facilities[0], move_cost=0), *PLANT.facilities[1:]),
        clusters=(Cluster("heat", (Structure("oven"), Structure("lamps"))),),
    )
    changed = replace(PLANNED, shifts={"aisle": -1}, structures={"heat": "lamps"})
    text = " ".join(words(project.adding_layout(changed.placing({"saw": Placement((8, 5))}))))
    assert "1 of the moves costs nothing." in text
    assert "Passage aisle shifts by 1 m. Cluster heat changes from oven to lamps." in text


def test_with_one_layout_no_saving_is_claimed():
    text = " ".join(words(PLANT))
    assert "Cost of travel a year €1000" in text
    assert "Saving" not in text


def test_an_invalid_layout_is_marked_on_every_page_and_in_every_format(tmp_path):
    assert all("NOT VALID" in page for page in words(COLLIDING))
    assert figures(COLLIDING).verdict.violations[0].message in " ".join(words(COLLIDING))
    for suffix in (".svg", ".csv", ".xlsx"):
        write_report(COLLIDING, tmp_path / f"plan{suffix}")
    assert "NOT VALID" in (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert (tmp_path / "plan.csv").read_text(encoding="utf-8").count("NOT VALID") == 3
    assert "NOT VALID" in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"]["A2"].value


def test_a_baseline_with_unplaced_facilities_gives_no_saving():
    project = replace(DECIDED, layouts=(Layout("Half", {"saw": TODAY.placements["saw"]}), PLANNED))
    assert "the baseline, “Half”, is incomplete" in words(project)[0]
    assert "Before" not in words(project)[0]
    assert "No saving can be given" in words(ODD["all taken away"])[0]


@pytest.mark.parametrize(
    "name", ["Vertical machining centre with a pallet changer " * 4, "旋盤" * 60]
)
def test_long_names_and_many_moves_stay_on_the_pages(qapp, name):
    sheets = report_sheets(ReportData.of(crowd(120, name)))
    assert sum("From x, y" in page for page in words(crowd(120, name))) >= 3
    metrics = {bold: QFontMetricsF(painting._font(bold)) for bold in (False, True)}
    for sheet in sheets:
        for text in (mark for mark in sheet.marks if isinstance(mark, TextMark)):
            width = (
                metrics[text.bold].horizontalAdvance(text.text) * text.size / painting.FONT_PIXELS
            )
            left = text.at[0] - width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
            assert 20 < left <= left + width < sheet.size[0] - 20, text
            assert 20 < text.at[1] < sheet.size[1] - 20, text


def test_the_workbook_holds_numbers_as_numbers_and_names_as_text(tmp_path):
    write_report(AWKWARD, tmp_path / "plant.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plant.xlsx")
    assert not [c for sheet in book for row in sheet.rows for c in row if c.data_type == "f"]
    summary = {row[0]: row[1:4] for row in book["Summary"].values}
    assert summary["Cost of travel (€ a year)"] == approx((1000, 600, -400))
    assert summary["Payback (year)"][1] == approx(0.5)
    assert list(book["Flows"].values)[1] == approx(("=1+1", "<b>&amp;", 3600, 20, 72, 10, 400))
    assert list(book["Traffic"].values)[1] == ("aisle", "(5, 10) to (15, 10)", 3600)


def test_a_name_that_looks_like_the_workbooks_own_markup_stays_text(tmp_path):
    write_report(replace(PLANT, name="<r>&</r>"), tmp_path / "plant.xlsx")
    assert openpyxl.load_workbook(tmp_path / "plant.xlsx")["Summary"]["A1"].value == "<r>&</r>"


def test_the_csv_lists_the_facilities_and_defuses_formulas(tmp_path):
    moved = AWKWARD.with_layout(PLANNED.placing({"lathe": Placement((-15, 5))}))
    write_report(replace(moved, metric="euclidean"), tmp_path / "plant.csv")
    with (tmp_path / "plant.csv").open(encoding="utf-8-sig", newline="") as file:
        saw, lathe, _ = csv.DictReader(file)
    assert (saw["Name"], saw["Trips"], saw["Width (m)"]) == ("'=1+1", "3600", "4")
    assert (lathe["Name"], lathe["X (m)"]) == ("<b>&amp;", "-15")


def test_names_stay_text_in_the_svg(tmp_path):
    write_report(AWKWARD, tmp_path / "plan.svg")
    texts = ElementTree.parse(tmp_path / "plan.svg").findall(".//{*}text")
    assert {"=1+1", "<b>&amp;", "旋盤", "Токарный"} <= {text.text for text in texts}


def test_the_png_shows_each_facility_where_it_stands(qapp, tmp_path):
    facilities = (replace(PLANT.facilities[0], colour="#ff0000"), *PLANT.facilities[1:])
    write_report(replace(PLANT, facilities=facilities), tmp_path / "plan.PNG")
    image = QImage(str(tmp_path / "plan.PNG"))
    floor = next(
        m for m in picture_sheet(figures(PLANT)).marks if m.fill == PAPER_SITE[0].fill
    ).lines[0]
    (left, bottom), (right, _) = floor[:2]

    def colour_at(x, y):
        point = (left + x * (right - left) / 40, bottom - y * (right - left) / 40)
        return image.pixelColor(*(round(painting.PIXELS_A_POINT * value) for value in point))

    assert colour_at(4, 4) == QColor("#ff6666")
    assert colour_at(4, 16) == QColor(PAPER_SITE[0].fill)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler to read the PDF")
def test_another_reader_finds_the_text_of_the_pdf(qapp, tmp_path):
    write_report(AWKWARD, tmp_path / "report.pdf")
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], encoding="utf-8")
    for expected in ("pays back in 6 months", "=1+1", "<b>&amp;", "Токарный", "Page 2 of"):
        assert expected in " ".join(text.split())


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs Poppler to render the PDF")
@pytest.mark.parametrize("gap", [0, 1e-13])
def test_a_trip_of_no_length_leaves_the_pdf_sound(qapp, tmp_path, gap):
    layout = TODAY.placing({"lathe": Placement((5 + gap, 5))})
    write_report(replace(PLANT, metric="euclidean", layouts=(layout,)), tmp_path / "report.pdf")
    render = ["pdftoppm", "-r", "10", "report.pdf", "page"]
    assert subprocess.run(render, cwd=tmp_path, capture_output=True, check=True).stderr == b""


@pytest.mark.parametrize(
    ("units", "ratios", "millimetres"), [("m", [200, 250, 500], 200), ("ft", [48, 96, 192], 254)]
)
def test_a_scaled_sheet_measures_true(units, ratios, millimetres):
    shown, paper = figures(replace(PLANT, units=units)), (842, 595)
    assert scales_that_fit(shown, paper) == ratios
    marks = scaled_sheets(shown, paper, ratios[0])[0].marks
    floor = next(
        m for m in marks if isinstance(m, ShapeMark) and m.fill == PAPER_SITE[0].fill
    ).lines[0]
    assert (floor[1][0] - floor[0][0]) / POINTS_A_MILLIMETRE == approx(millimetres)


@pytest.mark.parametrize("case", ODD)
def test_odd_projects_are_written_in_every_format(qapp, tmp_path, case):
    starts = {
        ".svg": b"<?xml",
        ".png": b"\x89PNG",
        ".pdf": b"%PDF",
        ".xlsx": b"PK",
        ".csv": b"\xef",
    }
    for suffix in REPORT_SUFFIXES:
        write_report(ODD[case], tmp_path / f"out{suffix}")
        assert (tmp_path / f"out{suffix}").read_bytes().startswith(starts[suffix])
    assert not {"nan", "inf"} & set(" ".join(words(ODD[case])).split())


@pytest.mark.parametrize("suffix", REPORT_SUFFIXES)
def test_a_cancelled_export_leaves_the_old_file(qapp, tmp_path, suffix):
    def cancel_late(share, text):
        if share:
            raise Cancelled

    (path := tmp_path / f"old{suffix}").write_text("old")
    with pytest.raises(Cancelled):
        write_report(DECIDED, path, cancel_late)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_bad_paths_get_a_message(tmp_path):
    with pytest.raises(InputError, match="there is no folder"):
        write_report(PLANT, tmp_path / "missing" / "plan.svg")
    with pytest.raises(InputError, match=r"one of \.svg"):
        write_report(PLANT, tmp_path / "plan.doc")


WITHOUT_DISPLAY = """
import sys
from designer.formats.project_file import load
from designer.formats.reports.export import write_report
project = load("plant.floor")
for suffix in ("svg", "xlsx", "csv"):
    write_report(project, f"out.{suffix}")
assert "PySide6" not in sys.modules
for suffix in ("png", "pdf"):
    write_report(project, f"out.{suffix}")
from PySide6.QtCore import QCoreApplication
assert QCoreApplication.instance() is None
"""


def test_no_display_is_needed_and_qt_only_for_png_and_pdf(tmp_path):
    save(DECIDED, tmp_path / "plant.floor")
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    subprocess.run(
        [sys.executable, "-c", WITHOUT_DISPLAY], cwd=tmp_path, env=environment, check=True
    )
    assert sorted(file.suffix for file in tmp_path.glob("out.*")) == sorted(REPORT_SUFFIXES)
