import json
from pathlib import Path

import openpyxl
import pytest

from designer.api import load, save
from tests.designer.driven_plant import DRIVEN

TABLES = "Name,Length,Width\nSaw,4,2\nMill,3,3\n\n"
TABLES += "From,To,Trips,Transport\nSaw,Mill,5,Crane\nMill,Saw,2,\n"


@pytest.fixture
def imported(floorwright):
    def run(*flags):
        Path("shop.csv").write_text(TABLES, encoding="utf-8")
        done = floorwright("import", "shop.csv", "-o", "a.floor", *flags)
        assert done.status == 0, done.err
        return load("a.floor"), done.out

    return run


def test_an_import_has_vehicles_only_when_asked(imported):
    plain, _ = imported()
    assert not (plain.vehicles or plain.draw_passages or plain.facilities[0].fronts_passage)
    project, out = imported("--drivable")
    assert [project.vehicle_of(flow).id for flow in project.flows] == ["crane", "forklift"]
    assert project.metric == "passages" and project.facilities[0].fronts_passage
    assert "draws passages 3.4 m wide" in out


def test_vehicles_and_widths_can_be_named(imported):
    project, _ = imported("--add-vehicle", "Reach truck=1.9")
    assert (project.vehicles[0].width, project.metric) == (1.9, "around_walls")
    project, _ = imported("--add-vehicle", "tugger", "--passage-width", "2.5")
    assert (project.draw_passages.width, project.metric) == (2.5, "passages")


@pytest.mark.parametrize(
    "flags", ["--add-vehicle=horse", "--add-vehicle=cart=0", "--passage-width=nan"]
)
def test_a_bad_flag_is_one_message(floorwright, flags):
    done = floorwright("solve", "a.floor", "-o", "b.floor", flags)
    assert done.status == 2 and flags.partition("=")[0] in done.err


def test_figures_by_vehicle_are_printed_and_exported(floorwright):
    save(DRIVEN, "a.floor")
    found = json.loads(floorwright("evaluate", "a.floor", "--json").out)
    assert [(v["id"], v["trips"]) for v in found["vehicles"]] == [
        ("forklift", 10),
        ("cart", 20),
        ("crane", 25),
    ]
    assert sum(v["money"] for v in found["vehicles"]) == pytest.approx(found["travel"]["money"])
    assert "Crane: " in floorwright("evaluate", "a.floor").out
    floorwright("export", "a.floor", "-o", "a.xlsx")
    rows = list(openpyxl.load_workbook("a.xlsx")["Vehicles"].values)
    assert [row[4] for row in rows[1:]] == pytest.approx([v["hours"] for v in found["vehicles"]])


def test_keys_that_a_version_1_file_does_not_apply_are_named(floorwright):
    save(DRIVEN, "a.floor")
    document = {**json.loads(Path("a.floor").read_bytes()), "version": 1}
    Path("a.floor").write_text(json.dumps(document), encoding="utf-8")
    done = floorwright("evaluate", "a.floor", "--json")
    assert "“vehicles”" in done.err and "not applied" in done.err
    assert "vehicles" not in json.loads(done.out)
