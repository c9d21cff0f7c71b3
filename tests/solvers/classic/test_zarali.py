from dataclasses import replace

import pytest

from designer.formats.project_file import load
from solvers.classic.zarali.cells import blocks, cell_size
from solvers.errors import InputError
from solvers.model import Facility
from tests.benchmarks.papers import on_zaralis_terms
from tests.solvers.classic.cases import sample, search


def test_kayseri_gets_cells_of_one_hectare_and_stands_on_them():
    project = sample("kayseri")
    assert cell_size(project) == 100
    for placement in search(project, "aco-grid", 5).best.layout.placements.values():
        for centre, side in zip(placement.centre, placement.size, strict=True):
            assert (centre - side / 2) / 100 == pytest.approx(round((centre - side / 2) / 100))


def test_a_whole_area_takes_its_factors_as_sides():
    found = blocks(Facility("a", area=100), (0, 0, 50, 25), 1)
    expected = [(4, 25), (5, 20), (10, 10), (20, 5), (25, 4), (50, 2)]
    assert sorted(block[:2] for block in found) == expected


def test_another_area_claims_enough_cells_for_a_legal_shape():
    found = blocks(Facility("a", area=7, max_aspect=2), (0, 0, 10, 10), 1)
    assert sorted(block[:2] for block in found) == [(2, 4), (4, 2)]
    assert sorted(block.pose[:2] for block in found) == [(2, 3.5), (3.5, 2)]


@pytest.mark.parametrize(
    ("cell", "fault"), [(0.1, "more than"), (1e-300, "more"), (2000, "not fit")]
)
def test_a_cell_that_cannot_work_is_refused(cell, fault):
    with pytest.raises(InputError, match=fault):
        search(sample("kayseri"), "aco-grid", 1, cell=cell)


def test_without_a_whole_layout_the_missing_facilities_are_named():
    project = sample("kayseri")
    squares = tuple(replace(f, max_aspect=1) for f in project.facilities)
    result = search(replace(project, facilities=squares), "aco-grid", 1, ants=2, retries=1)
    assert result.best is None
    assert "is not placed" in result.obstacles[0]


@pytest.mark.parametrize("method", ["aco-grid", "pso-grid"])
@pytest.mark.parametrize("name", ["o7", "o8", "ba12", "ba14", "sc30", "sc35"])
def test_the_standard_instances_on_the_papers_terms(shared, name, method):
    project = load(shared / "benchmarks" / "literature" / f"{name}.floor")
    assert search(on_zaralis_terms(project, name), method, 5).best
