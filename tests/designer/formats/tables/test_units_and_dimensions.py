"""A column is read only as what it measures, and in a unit that gives possible sizes."""

import pytest

from solvers.model import Project
from tests.designer.formats.tables.outcome import flows, imported, refusal, sizes

RIGID = {"Saw": (6, 3), "Lathe": (4.5, 2.2)}


@pytest.mark.parametrize(
    ("heading", "trips"),
    [
        ("Setup hours per lot", 600),
        ("Changeover per batch", 600),
        ("Rüstzeit je Los", 600),
        ("Batch time", 600),
        ("Batch no", 600),
        ("Handling per pallet (min)", 600),
        ("Loading (s)", 600),
        ("Operators per batch", 600),
        ("Scrap per lot", 600),
        ("kg per pallet", 600),
        ("Value per box (€)", 600),
        ("Distance per trip", 600),
        ("Sheets per pallet", 20),
        ("Pcs/box", 20),
        ("Units per batch", 20),
        ("Lot size", 20),
    ],
)
def test_only_a_count_is_a_load_size(heading, trips):
    for text in (
        f"Part,Demand,{heading},Routing\nA,600,30,Saw > Mill",
        f"From,To,Pieces,{heading}\nSaw,Mill,600,30",
    ):
        assert flows(imported(text)[0]) == {("Saw", "Mill"): trips}, text


def test_a_mass_divides_a_mass():
    text = "From,To,Flow (kg),kg per pallet\nSaw,Mill,600,30"
    assert flows(imported(text)[0]) == {("Saw", "Mill"): 20}


def test_hours_are_no_volume():
    text = "Part,Annual hours,Annual demand,Routing\nA,900,600,Saw > Mill"
    assert flows(imported(text)[0]) == {("Saw", "Mill"): 600}


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Sequence", "1,3,4", "1,3"),
        ("Reitti", "1,3,4", "1,3"),
        ("Machines", "1-3-4", "1-3"),
        ("Route", "1 3 4", "1 3"),
        ("Route", "101,103,104", "101,103"),
    ],
)
def test_routings_of_numbered_machines(heading, first, second):
    project, _ = imported(f'Part,{heading},Demand\nA,"{first}",100\nB,"{second}",60')
    assert sorted(flows(project).values()) == [100, 160]
    assert len(project.facilities) == 3


@pytest.mark.parametrize(
    ("text", "units", "said"),
    [
        ("Name,Width (mm),Depth (mm)\nSaw,6,3\nLathe,4.5,2.2", "m", "mm long"),
        ("Name,Width (m),Depth (m)\nSaw,6000,3000\nLathe,4500,2200", "mm", "m long"),
        ("Name,Size\nSaw,6 x 3 mm\nLathe,4.5 x 2.2 mm", "m", "mm long"),
        ("Name,Width,Depth\nSaw,600,300\nLathe,450,220", "cm", "no unit is given"),
    ],
)
def test_impossible_sizes_stop_the_import_until_the_unit_is_given(text, units, said):
    assert said in refusal(text)
    assert "--table-units" in refusal(text)
    assert sizes(imported(text, units=units)[0]) == RIGID


def test_one_row_in_another_unit_is_named():
    text = "Name,Width (mm),Depth (mm)\nSaw,6000,3000\nLathe,4.5,2.2\nMill,2000,2000"
    assert "cell B3: “Lathe” cannot measure 4.5 mm" in refusal(text)


def test_areas_in_square_millimetres_are_asked_about():
    text = "Name,Area\nSaw,18000000\nLathe,9000000"
    assert "m²; say what the unit is" in refusal(text)
    assert sizes(imported(text, units="mm")[0]) == {"Saw": 18, "Lathe": 9}


def test_metres_measured_to_the_millimetre():
    text = "Name,Width,Depth\nSaw,2.134,4.877\nLathe,1.829,3.658"
    assert sizes(imported(text)[0])["Saw"] == (2.134, 4.877)
    assert sizes(imported(text, into=Project(units="mm"))[0])["Saw"] == (2134, 4877)


def test_the_areas_show_the_unit_of_the_sides():
    text = "Name,Width,Depth,Area (sq ft)\nSaw,10,20,200\nLathe,10,10,100"
    assert sizes(imported(text)[0])["Saw"] == (3.048, 6.096)


@pytest.mark.parametrize("row", ["Saw,6000,3000,0.8", "Saw,6,3,800", "Saw,6000,3000,800"])
def test_a_clearance_finds_its_own_unit(row):
    assert imported(f"Name,Width,Depth,Clearance\n{row}")[0].facilities[0].clearance == 0.8


def test_a_percentage_is_no_clearance():
    project, notes = imported("Name,Area,Clearance\nSaw,18,15%\nMill,9,20%")
    assert [facility.clearance for facility in project.facilities] == [0, 0]
    assert "Not read: “Clearance”" in notes


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Name,Area,Clearance to crane\nSaw,18,1", "“Clearance to crane” as clearance all round"),
        ("Name,Area with aisles\nSaw,18\nMill,9", "“Area with aisles” as area"),
        ("From,To,Trips per day\nSaw,Mill,4", "per day and were not converted"),
    ],
)
def test_a_heading_that_says_more_than_is_read_gets_a_note(text, note):
    assert note in imported(text)[1]


def test_a_plain_heading_gets_no_note():
    assert "Read " not in imported("Machine,Width (m),Depth (m),Qty\nSaw,6,3,1")[1]
