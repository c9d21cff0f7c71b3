from dataclasses import replace

import pytest

from solvers.model import Layout, Placement, Port
from tests.designer.formats.tables.outcome import flows, imported, ratings, sizes

SHOP = "Name,Width,Depth,Area\nSaw,6,3,\nLathe,4,2,\nStore,,,32"
FLOWS = "From,To,Trips\nStore,Saw,10\nSaw,Lathe,20\nLathe,Store,30"
PLACES = {
    "Saw": Placement((5, 5), turn=90, locked=True),
    "Lathe": Placement((15, 5)),
    "Store": Placement((25, 5), (8, 4)),
}


@pytest.fixture
def placed():
    project, _ = imported(SHOP, FLOWS)
    return project.adding_layout(Layout("Today", PLACES))


def test_the_same_tables_change_nothing(placed):
    assert imported(SHOP, FLOWS, into=placed)[0] == placed


def test_sizes_change_and_the_rest_stays(placed):
    saw, *others = placed.facilities
    saw = replace(saw, clearance=1, ports=(Port("in", "in", (0, 1)),))
    changed = "Name,Width,Depth,Area\nStore,,,128\nSAW,7,3,\nPress,2,2,"
    project, notes = imported(changed, into=replace(placed, facilities=(saw, *others)))
    assert sizes(project) == {"SAW": (7, 3), "Lathe": (4, 2), "Store": 128, "Press": (2, 2)}
    assert project.facility["Saw"] == replace(saw, name="SAW", size=(7, 3))
    assert project.layout.placements == PLACES | {"Store": Placement((25, 5), (16, 8))}
    assert project.flows == placed.flows
    assert "Not in the table, and kept: “Lathe”" in notes


def test_a_second_machine_leaves_the_first_in_its_place(placed):
    project, _ = imported("Name,Width,Depth,Qty\nLathe,4,2,2", into=placed)
    assert project.facility["Lathe"].name == "Lathe 1"
    assert len(project.facilities) == 4
    assert project.layout.placements == PLACES


def test_renumbered_rows_are_matched_by_name():
    first, _ = imported("No,Name,Area\n1,Saw,5\n2,Lathe,6")
    project, _ = imported("No,Name,Area\n1,Press,4\n2,Saw,7\n3,Lathe,8", into=first)
    assert (project.facility["1"].name, project.facility["1"].area) == ("Saw", 7)
    assert sizes(project) == {"Saw": 7, "Lathe": 8, "Press": 4}


def test_flows_are_replaced_and_not_added(placed):
    project, _ = imported("From,To,Trips\nStore,Saw,11\nSaw,Lathe,20", into=placed)
    assert flows(project) == {("Store", "Saw"): 11, ("Saw", "Lathe"): 20}


def test_routings_and_volumes_are_updated_by_product(placed):
    table = "Part,Volume,Routing\nA,{},Saw > Store\nB,2,Store > Lathe"
    project, _ = imported(table.format(1), into=placed)
    project, _ = imported(table.format(5), into=project)
    project, _ = imported("Part,Demand\nB,9", into=project)
    assert flows(project) == flows(placed) | {("Saw", "Store"): 5, ("Store", "Lathe"): 9}


def test_u_takes_a_rating_away(placed):
    project, _ = imported("Saw,Lathe,A\nSaw,Store,X", into=placed)
    project, _ = imported("Lathe,Saw,U\nStore,Saw,E", into=project)
    assert ratings(project) == {frozenset(("Saw", "Store")): "E"}
