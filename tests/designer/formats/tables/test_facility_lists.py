import pytest

from solvers.errors import InputError
from solvers.model import Project
from tests.designer.formats.tables.outcome import imported, sizes, written

RIGID = {"Saw": (6, 3), "Lathe": (4.5, 2.2), "Press": (2, 1.5)}
MIXED = {"Saw": (6, 3), "Lathe": (4.5, 2.2), "Store": 72.5}
AREAS = {"Saw": 18, "Lathe": 10, "Store": 72.5}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(text, expected, id=case)
        for file, expected in {"sizes": RIGID, "sizes-and-areas": MIXED, "areas": AREAS}.items()
        for case, text in written(file).items()
    ],
)
def test_a_list_as_people_write_it(text, expected):
    assert sizes(imported(text)[0]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Name,Width,Depth\nSaw,6,3", {"Saw": (6, 3)}),
        ("ID,Width,Depth\n1,6,3\n2,4,2\n3,2,1", {"1": (6, 3), "2": (4, 2), "3": (2, 1)}),
        (
            "Name\tSize\nSaw\t20'-6\" x 10'\nStore\t500 SF",
            {"Saw": (6.2484, 3.048), "Store": 46.45152},
        ),
        (
            "Name,Area\nArea 51,5\nTotal quality lab,6\nMachine shop,7",
            {"Area 51": 5, "Total quality lab": 6, "Machine shop": 7},
        ),
        ('Name,Area\n=1+1,5\n<b>,6\n"Saw, large",7', {"=1+1": 5, "<b>": 6, "Saw, large": 7}),
        ("Dept,Area\nA,5\nB,6\nE,7\nX,8", {"A": 5, "B": 6, "E": 7, "X": 8}),
        ("Name,Area\nLathe,5\nSaw,7\nLathe,6", {"Lathe 1": 5, "Lathe 2": 6, "Saw": 7}),
    ],
)
def test_unusual_lists_and_names(text, expected):
    assert sizes(imported(text)[0]) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,Width,Depth\nSaw,6,\nLathe,4,2", "cell C2: “Saw” needs a width and a depth"),
        ("Name,Area\nSaw,-6\nLathe,4", "cell B2: “-6” must not be negative"),
        ("Name,Area\nSaw,large\nLathe,4\nMill,5", "cell B2: “large” is not a number"),
        ("Name,Area\nSaw,1e999\nLathe,4", "cell B2: “1e999” is too large"),
        ("Name,Size\nSaw,6 m\nLathe,4 x 2 m", "cell B2: “6 m” is not a size"),
        ("Name,Area,Qty\nSaw,6,2.5\nLathe,4,1", "cell C2: the quantity must be a whole number"),
        (
            "ID,Name,Area\nM1,Saw,6\nM1,Lathe,4\nM2,Mill,4\nM3,Press,4",
            "cell A3: the id “M1” is also in row 2",
        ),
        ("Name,Width,Depth\n,6,3\nLathe,4,2", "cell A2: the name is missing"),
    ],
)
def test_a_fault_is_named_with_its_cell(text, message):
    with pytest.raises(InputError) as refusal:
        imported(text)
    assert message in str(refusal.value)


def test_further_columns_and_the_projects_units():
    headings = "Code,Name,Area (m2),Max aspect,Min width (m),Clearance (m),Relocation cost"
    text = f"{headings}\nS,Store,9,2:1,1.5,0.5,900"
    (store,) = imported(text, into=Project(units="mm"))[0].facilities
    assert (store.id, store.name, store.area, store.max_aspect) == ("S", "Store", 9e6, 2)
    assert (store.min_side, store.clearance, store.move_cost) == (1500, 500, 900)


def test_what_is_assumed_is_told():
    project, notes = imported("Name,Area,Colour\nSaw,18,red\nOffices,,\nStore,20,blue")
    assert project.facilities[0].max_aspect == 3
    for told in ("aspect limit of 3", "areas in m²", "Not read: “Colour”", "no size: “Offices”"):
        assert told in notes


def test_a_number_that_is_no_size_is_not_taken_for_one():
    assert not imported("Department,Headcount\nSaw,3\nLathe,4\nMill,9")[0].facilities
