from importlib.resources import files

import pytest

import samples
from designer.formats.project_file import loads
from designer.formats.reports.rules_table import rules_table
from designer.formats.tables.importing import import_tables
from designer.formats.tables.table import TableOptions
from solvers.evaluation import evaluate
from solvers.evaluation.analysis import figures
from solvers.evaluation.infeasibility import infeasibilities
from solvers.evaluation.warnings import site_warnings
from solvers.geometry.doors import docked_facilities

PLANTS = [
    sample for sample in samples.catalogue() if not sample.from_paper and sample != samples.DEMO
]


def test_the_demo_comes_first_and_every_sample_is_described_and_credited():
    found = samples.catalogue()
    assert found[0] == samples.DEMO
    assert len({sample.title for sample in found}) == len(found) >= 4
    assert all(sample.description and sample.credit for sample in found)


@pytest.mark.parametrize("sample", PLANTS, ids=lambda sample: sample.file)
def test_each_plant_has_a_sound_site_and_a_valid_hand_layout(sample):
    project = loads(sample.read())
    verdict = evaluate(project)
    assert verdict.violations == ()
    assert verdict.cost > 0
    is_block_plan = not any(facility.size for facility in project.facilities)
    assert is_block_plan or project.traveller(project.vehicles[0]).width
    assert not infeasibilities(project)
    assert not site_warnings(project.site)
    assert project.with_routings(project.routings) == project


def test_the_demo_is_a_bare_hall_in_which_the_search_draws_the_aisles():
    project = loads(samples.DEMO.read())
    assert project.draw_passages and not (project.site.passages or project.layout.passages)
    assert all(placement.locked for placement in project.layout.placements.values())
    assert not infeasibilities(project)


def test_the_metal_shop_has_all_of_its_workbook_and_each_remark_as_a_rule():
    shop = loads(samples.Sample("metal-shop.floor").read())
    options = TableOptions(aliases={"Robot weld": "Robot welding"}, vehicles=True)
    listed, _ = import_tables([files("samples") / "metal-shop.xlsx"], options=options)
    for field in ("id", "size", "height", "department", "pool", "remarks", "move_cost"):
        assert [getattr(f, field) for f in shop.facilities] == [
            getattr(f, field) for f in listed.facilities
        ]
    assert shop.routings == listed.routings
    named = {facility.label: facility for facility in shop.facilities}
    brake = named["Press brake 320t"]
    assert [f for f in listed.facilities if f.clearance != shop.facility[f.id].clearance] == [
        listed.facility[brake.id]
    ]
    assert brake.work_space == (0, 3, 0, 0)
    assert named["Machining cell"].least_area == 9 * 7 - 4.5 * 3.5
    assert docked_facilities(shop.site) == {named["Goods in"].id, named["Dispatch"].id}
    assert {row[:2] for row in rules_table(figures(shop)).rows} >= {
        *((name, "In zone Crane bay") for name in ("Sheet store", "Bar store", "Laser")),
        ("Paint booth", "Back against an outer wall"),
        ("Manual welding and Paint booth", "At least 10 m apart"),
        ("Robot welding and Paint booth", "At least 10 m apart"),
        ("Curing oven and Paint booth", "At most 1 m apart"),
        ("Inspection and Punch press", "At least 12 m apart"),
    }
