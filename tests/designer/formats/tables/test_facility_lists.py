import pytest

from solvers.errors import InputError
from solvers.model import Project
from tests.designer.formats.tables.outcome import imported, sizes

RIGID = {"Saw": (6, 3), "Lathe": (4.5, 2.2), "Press": (2, 1.5)}
MIXED = {"Saw": (6, 3), "Lathe": (4.5, 2.2), "Store": 72.5}
AREAS = {"Saw": 18, "Lathe": 10, "Store": 72.5}

LISTS = {
    "German": (MIXED, "Bezeichnung;Länge [m];Breite [m];Höhe [m];Fläche [m²]\nSaw;6;3;2;\nLathe;4,5;2,2;1;\nStore;;;;72,5"),
    "German without umlauts": (MIXED, "Maschine;Laenge in mm;Breite in mm;Flaechenbedarf qm\nSaw;6000;3000;\nLathe;4500;2200;\nStore;;;72,5"),
    "French": (MIXED, "Poste;Nombre;Longueur (m);Largeur (m);Surface (m²)\nSaw;1;6;3;\nLathe;1;4,5;2,2;\nStore;1;;;72,5"),
    "Spanish": (MIXED, "Nombre;Largo (cm);Ancho (cm);Área (m2);Cantidad\nSaw;600;300;;1\nLathe;450;220;;1\nStore;;;72,5;1"),
    "Dutch": (MIXED, "Afdeling;Lengte (m);Breedte (m);Oppervlakte (m2)\nSaw;6;3;\nLathe;4,5;2,2;\nStore;;;72,5"),
    "Polish": (RIGID, "Nazwa;Szerokość;Głębokość\nSaw;6;3\nLathe;4,5;2,2\nPress;2;1,5"),
    "no headings": (MIXED, "Saw,6,3,\nLathe,4.5,2.2,\nStore,,,72.5"),
    "no headings, areas": (AREAS, "Saw,18\nLathe,10\nStore,72.5"),
    "no headings, sizes": (MIXED, "Saw\t6x3\nLathe\t4.5 x 2.2\nStore\t72.5 m2"),
    "database headings": (MIXED, "facility_name,width_mm,depth_mm,area_m2\nSaw,6000,3000,\nLathe,4500,2200,\nStore,,,72.5"),
    "camel case": (RIGID, "MachineName,SizeX,SizeY\nSaw,6,3\nLathe,4.5,2.2\nPress,2,1.5"),
    "shuffled": (MIXED, "Area (m2),Depth (m),Notes,Name,Width (m)\n,3,old,Saw,6\n,2.2,,Lathe,4.5\n72.5,,racks,Store,"),
    "a row of units": (MIXED, "Name,Length,Width,Area\n,mm,mm,m2\nSaw,6000,3000,\nLathe,4500,2200,\nStore,,,72.5"),
    "two rows of headings": (RIGID, "Machine,Footprint (mm),,Power\n,L,W,\nSaw,6000,3000,4\nLathe,4500,2200,11\nPress,2000,1500,7"),
    "units in the title": (RIGID, "Machine list (all dimensions in cm)\n\nMachine,L,W,H\nSaw,600,300,150\nLathe,450,220,180\nPress,200,150,300"),
    "units in a footnote": (RIGID, "Machine,L,W\nSaw,600,300\nLathe,450,220\nPress,200,150\n\nAll sizes in cm"),
    "millimetres unsaid": (RIGID, "Machine,Length,Width\nSaw,6000,3000\nLathe,4500,2200\nPress,2000,1500"),
    "a column of units": (RIGID, "Name,Length,Width,Unit\nSaw,6,3,m\nLathe,4500,2200,mm\nPress,200,150,cm"),
    "with heights": (RIGID, "Equipment;Abmessungen L x B x H (mm)\nSaw;6000 x 3000 x 1500\nLathe;4500x2200x1800\nPress;2000*1500*3000"),
    "grouped millimetres": (RIGID, "Maschine;Länge (mm);Breite (mm)\nSaw;6.000;3.000\nLathe;4.500;2.200\nPress;2.000;1.500"),
    "spaced thousands": (RIGID, "Machine;Longueur (mm);Largeur (mm)\nSaw;6\u202f000;3\xa0000\nLathe;4 500;2 200\nPress;2 000;1 500"),
    "sections and totals": (AREAS, "Space plan\nDepartment,Area (m2),Share\nMachining,,\nSaw,18,18%\nLathe,10,10%\nSubtotal,28,\n\nLogistics,,\nStore,72.5,72%\nTOTAL,100.5,100%"),
    "an unnamed total": (AREAS, "Department,Area\nSaw,18\nLathe,10\nStore,72.5\n,100.5"),
    "a letterhead": (AREAS, "Project:,Hall 2\nDate:,2026-01-05\nAuthor,Planning\nDepartment,Staff,Area (m2)\nSaw,1,18\nLathe,2,10\nStore,3,72.5"),
    "headings repeated on each page": (AREAS, "Name,Area\nSaw,18\nName,Area\nLathe,10\n\nName,Area\nStore,72.5"),
    "double spaced": (MIXED, "Name,W,D,Area\n\nSaw,6,3,\n\nLathe,4.5,2.2,\n\nStore,-,-,72.5\n"),
    "an empty column": (RIGID, ",Name,,Width,Depth\n,Saw,,6,3\n,Lathe,,4.5,2.2\n,Press,,2,1.5"),
    "zeros for nothing": (MIXED, "Name,Width,Depth,Area\nSaw,6,3,18\nLathe,4.5,2.2,0\nStore,0,0,72.5"),
    "asset register": (RIGID, "No.,Asset no,Department,Description,Make,Length (m),Width (m),Weight (kg),Purchase cost\n1,M-101,Cutting,Saw,Acme,6,3,900,12000\n2,M-102,Cutting,Lathe,Acme,4.5,2.2,2500,80000\n3,M-207,Forming,Press,Other,2,1.5,4000,45000"),
    "area as the name": (AREAS, "Area,Size (m2)\nSaw,18\nLathe,10\nStore,72.5"),
    "area each and in all": (AREAS, "Work centre,Qty,Area each (m2),Total area (m2)\nSaw,1,18,18\nLathe,1,10,10\nStore,1,72.5,72.5"),
    "only the total area": (AREAS, "Department,Total area (m2)\nSaw,18\nLathe,10\nStore,72.5"),
    "lined up with spaces": (RIGID, "Name    Width   Depth\nSaw     6       3\nLathe   4.5     2.2\nPress   2       1.5"),
    "markdown": (RIGID, "| Name | Width | Depth |\n|---|---|---|\n| Saw | 6 | 3 |\n| Lathe | 4.5 | 2.2 |\n| Press | 2 | 1.5 |"),
    "a declared separator": (AREAS, "sep=;\nName;Area\nSaw;18\nLathe;10\nStore;72,5"),
    "two lists": (MIXED, "Machines\nName,Width,Depth\nSaw,6,3\nLathe,4.5,2.2\n\nRooms\nName,Area\nStore,72.5"),
    "one row": ({"Saw": (6, 3)}, "Name,Width,Depth\nSaw,6,3"),
    "three by three": ({"1": (6, 3), "2": (4, 2), "3": (2, 1)}, "ID,Width,Depth\n1,6,3\n2,4,2\n3,2,1"),
    "feet and inches": ({"Saw": (6.2484, 3.048), "Store": 46.45152}, "Name\tSize\nSaw\t20'-6\" x 10'\nStore\t500 SF"),
    "names like headings": ({"Area 51": 5, "Total quality lab": 6, "Machine shop": 7}, "Name,Area\nArea 51,5\nTotal quality lab,6\nMachine shop,7"),
    "names like code": ({"=1+1": 5, "<b>": 6, "Saw, large": 7}, 'Name,Area\n=1+1,5\n<b>,6\n"Saw, large",7'),
    "letters": ({"A": 5, "B": 6, "E": 7, "X": 8}, "Dept,Area\nA,5\nB,6\nE,7\nX,8"),
    "a section that ends like a unit": (RIGID, "Name,L,W\nGoods in,,\nSaw,6,3\nLathe,4.5,2.2\nPress,2,1.5"),
    "a repeated name": ({"Lathe 1": 5, "Lathe 2": 6, "Saw": 7}, "Name,Area\nLathe,5\nSaw,7\nLathe,6"),
}  # fmt: skip


@pytest.mark.parametrize("case", LISTS)
def test_a_list_as_people_write_it(case):
    expected, text = LISTS[case]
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
    text = "Code,Name,Area (m2),Max aspect,Min width (m),Clearance (m),Relocation cost\nS,Store,9,2:1,1.5,0.5,900"
    (store,) = imported(text, into=Project(units="mm"))[0].facilities
    assert (store.id, store.name, store.area, store.max_aspect) == ("S", "Store", 9e6, 2)
    assert (store.min_side, store.clearance, store.move_cost) == (1500, 500, 900)


def test_what_is_assumed_is_told():
    project, notes = imported("Name,Area,Colour\nSaw,18,red\nOffices,,\nStore,20,blue")
    assert project.facilities[0].max_aspect == 3
    for told in ("aspect limit of 3", "areas in m²", "Not read: “Colour”", "no size: row 3"):
        assert told in notes


def test_a_number_that_is_no_size_is_not_taken_for_one():
    assert not imported("Department,Headcount\nSaw,3\nLathe,4\nMill,9")[0].facilities
