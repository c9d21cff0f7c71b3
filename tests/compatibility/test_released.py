"""The two promises: projects and programs of a release keep working.

Each folder holds projects as that release saved them, and its verdicts. Never change them.
"""

import json
from dataclasses import fields, replace
from pathlib import Path

import ezdxf
import pytest

import designer
from solvers import model

SAVED = sorted(Path(__file__).parent.glob("version-*/*.floor"))
each_project = pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)

# A script reaches these through a `Project` or a `Verdict`, and may pass them by position.
FIELDS = {
    designer.Project: "name units metric site facilities flows separations layouts current baseline"
    " routings ratings rating_weight clusters economics tracings pictures origin",
    designer.Verdict: "cost violations routes closeness",
    designer.Violation: "rule message facilities where",
    model.Site: "floor walls obstacles passages zones",
    model.Facility: "id name size area area_range max_aspect min_aspect min_side turns clearance"
    " zone fronts_passage ports move_cost group colour symbol",
    model.Flow: "source target amount unit_cost from_port to_port product",
    model.Layout: "name placements shifts structures",
    model.Placement: "centre size turn locked",
    model.Passage: "id points width one_way slide",
    model.Routing: "product steps volume per_trip",
    model.Separation: "between min_gap min_centres min_gap_x min_gap_y",
}


@each_project
def test_a_released_project_is_saved_again_whole(path, tmp_path):
    designer.save(designer.load(path), tmp_path / "again.floor")
    assert json.loads((tmp_path / "again.floor").read_bytes()) == json.loads(path.read_bytes())


@each_project
def test_a_released_project_keeps_its_verdict(path):
    then = json.loads(path.with_name("verdicts.json").read_bytes())[path.name]
    now = designer.evaluate(designer.load(path))
    assert (now.cost, now.closeness) == pytest.approx((then["cost"], then["closeness"]), rel=1e-9)
    assert sorted(" ".join((v.rule, *v.facilities)) for v in now.violations) == then["broken"]


@each_project
def test_a_released_project_exports_each_facility_at_its_centre(path, tmp_path):
    project = designer.load(path)
    designer.export(project, tmp_path / "plan.dxf")
    inserts = (
        ezdxf.readfile(tmp_path / "plan.dxf").modelspace().query('INSERT[layer=="FACILITIES"]')
    )
    drawn = {insert.get_attrib_text("ID"): tuple(insert.dxf.insert.vec2) for insert in inserts}
    assert drawn == {
        name: pytest.approx(at.centre) for name, at in project.layout.placements.items()
    }


@pytest.mark.parametrize("record", FIELDS, ids=lambda record: record.__name__)
def test_released_fields_keep_their_names_and_order(record):
    released = FIELDS[record].split()
    assert [field.name for field in fields(record) if not field.kw_only][
        : len(released)
    ] == released


def test_a_script_of_the_first_release_edits_and_searches():
    project = designer.load(Path(__file__).with_name("version-1") / "every-key.floor")
    saw, layout = project.facility["saw"], project.layout
    assert (saw.label, saw.clearance, saw.least_area) == ("Säge", 0.8, 18)
    assert project.size_of("paint", layout.placements["paint"]) == (8, 5)
    assert project.site.shifted(layout.shifts).passages[0].points[0] == (0, 13)
    busier = project.with_routings((replace(project.routings[0], volume=400),))
    before = designer.evaluate(busier).cost
    assert before == pytest.approx(designer.evaluate(project).cost + 10 * 14)
    solved = designer.solve(busier, iterations=500, seed=1, threads=1)
    assert designer.evaluate(solved).valid and designer.evaluate(solved).cost < before
    assert solved.layouts[:-1] == project.layouts
