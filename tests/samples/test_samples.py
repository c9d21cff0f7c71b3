import pytest

import samples
from designer.formats.project_file import loads
from solvers.evaluation import evaluate
from solvers.evaluation.infeasibility import infeasibilities
from solvers.evaluation.warnings import site_warnings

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
