"""Forecasts as planners keep them."""

import openpyxl
import pytest

from designer.formats.tables.files.text_files import sheet_from_text
from designer.formats.tables.importing import read_sheets
from designer.formats.tables.scenarios.importing import import_scenarios
from designer.formats.tables.table import TableOptions
from solvers.errors import InputError
from solvers.model import Project
from tests.designer.formats.tables.outcome import flows, imported

SIZES = "Name,Width (m),Depth (m)\nSaw,4,2\nMill,3,3\nPaint,5,4\n"
ROUTINGS = "Product,Volume,Routing\nGate,10,Saw > Mill\nFence,20,Mill > Paint\n"
BARE, ROUTED = imported(SIZES)[0], imported(SIZES, ROUTINGS)[0]
SM, MP = ("Saw", "Mill"), ("Mill", "Paint")
YEARS = {"2026": {SM: 100, MP: 50}, "2027": {SM: 120}}


def read(texts, into):
    texts = texts if isinstance(texts, dict) else {"forecast": texts}
    sheets = [sheet_from_text(text, f"{name}.csv") for name, text in texts.items()]
    return import_scenarios(sheets, into, TableOptions())[0]


def demand(project):
    return {
        scenario.name: {k: v for k, v in flows(project.in_scenario(index)).items() if v}
        for index, scenario in enumerate(project.scenarios)
    }


@pytest.mark.parametrize(
    ("texts", "into"),
    [
        ("Product,2026,2027\nGate,100,120\nFence,50,\n", ROUTED),
        (",2026,2027\nGate,100,120\nFence,50,-\n", ROUTED),
        ("Sales plan\n\nPart,Qty 2026,Qty 2027,Total\nGate,100,120,220\nFence,50,0,50\n"
         "Total,150,120,270\n", ROUTED),
        ("Year,Product,Volume\n2026,Gate,100\n2026,Fence,50\n2027,Gate,120\n", ROUTED),
        ("Product,Routing,2026,2027\nGate,Saw > Mill,100,120\nFence,Mill > Paint,50,\n", BARE),
        ("From;To;Trips 2026;Trips 2027\nSaw;Mill;100;120\nMill;Paint;50;\n", BARE),
        ("From,To,2026,2027\nSaw,Mill,100,120\nMill,Paint,50,0\n", Project()),
        (f"From,To,2026,2027\nSaw,Mill,100,120\nMill,Paint,50,0\n\n{SIZES}", Project()),
        (f"{SIZES}\nFrom,To,2026,2027\nSaw,Mill,100,120\nMill,Paint,50,0\n", Project()),
        ({"r": ROUTINGS, "v": "Product,2026,2027\nGate,100,120\nFence,50,\n"}, BARE),
        ({"Flows 2026": ",Saw,Mill,Paint\nSaw,,100,\nMill,,,50\nPaint,,,\n",
          "Flows 2027": "From,To,Trips\nSaw,Mill,120\n", "Current": SIZES}, Project()),
        ({"2026": "Product,Volume,Routing\nGate,100,Saw > Mill\nFence,50,Mill > Paint\n",
          "2027": "Product,Volume,Routing\nFence,120,Saw > Mill\n"}, BARE),
    ],
)  # fmt: skip
def test_each_way_to_write_two_years(texts, into):
    project = read(texts, into)
    assert demand(project) == YEARS
    assert {k: v for k, v in flows(project).items() if v} == (flows(into) or YEARS["2026"])
    assert read(texts, project) == project


def test_a_workbook_with_weights_and_volumes_that_look_like_years(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Product", "Low", "Base case", "High"], ["Gate", 1990, 2000, 2010]]
    for row in (*rows, ["Fence", 1, 2, 3], ["Probability", 0.2, 0.5, 0.3]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    project = import_scenarios(read_sheets([tmp_path / "a.xlsx"]), ROUTED, TableOptions())[0]
    assert [(s.name, s.weight, s.volumes["Gate"]) for s in project.scenarios] == [
        *(("Low", 0.2, 1990), ("Base case", 0.5, 2000), ("High", 0.3, 2010))
    ]


def test_a_single_table_is_one_more_scenario():
    project = read({"Big order": "Product,Volume\nGate,500\nFence,20\n"}, ROUTED)
    assert demand(project) == {"Big order": {SM: 500, MP: 20}}


@pytest.mark.parametrize(
    ("text", "into", "message"),
    [
        ("Product,2026,2027\nGate,100,120\nFence,50,lots\n", ROUTED, "cell C3: “lots” is not"),
        ("From,To,2026,2027\nSaw,Mil,1,2\nMill,Paint,3,4\n", BARE, "cell B2: no facility"),
        ("Product,2026,2027\nGate,100,120\nFence,5,6\n", BARE, "have no routings"),
        ("Product,Low,High\nGate,1,2\nWeight,1,much\n", ROUTED, "cell C3: a weight"),
        (SIZES, BARE, "there are no scenarios"),
    ],
)
def test_a_fault_names_its_place(text, into, message):
    with pytest.raises(InputError, match=message):
        read(text, into)
