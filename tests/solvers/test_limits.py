"""Large projects: what is refused at once, and what takes another way to the same answer."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from designer.cli import main
from designer.formats.project_file import save
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.geometry import polygons
from solvers.routing import graphs
from solvers.routing.routers import RouterCache
from solvers.search import limits
from solvers.search.options import Options
from solvers.search.running import Search
from tests.solvers import large_plants as large


@pytest.mark.parametrize(
    ("limit", "make", "cause"),
    [
        ("MAX_FACILITIES", large.with_facilities, "facilities"),
        ("MAX_RELATIONS", large.with_flows, "flows"),
        ("MAX_SOLIDS", large.with_walls, "walls"),
        ("MAX_SOLIDS", large.with_columns, "obstacles"),
        ("MAX_PASSAGE_PIECES", large.with_passages, "pieces of passage"),
        ("MAX_CROSSINGS", large.with_crossings, "passages meet"),
    ],
)
def test_a_search_refuses_what_is_over_its_limits(monkeypatch, limit, make, cause):
    monkeypatch.setattr(limits, limit, 100)
    Search(make(81), Options())
    with pytest.raises(InputError, match=f"{cause}.* search's limit of 100"):
        Search(make(101), Options())


def test_passages_that_no_trip_follows_are_not_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PASSAGE_PIECES", 10)
    assert Search(replace(large.with_passages(20), metric="rectilinear"), Options())


def test_too_many_crossings_are_named_before_anything_is_routed(monkeypatch, tmp_path, capsys):
    monkeypatch.delattr(RouterCache, "router")
    project, path = large.with_crossings(60_000), tmp_path / "grid.floor"
    verdict = evaluate(project)
    assert verdict.missing_flows == len(project.flows)
    assert "more than 50,000 times" in verdict.violations[0].message
    save(project, path)
    for command in (["evaluate"], ["export", "-o", str(tmp_path / "grid.svg")]):
        assert main([*command, str(path)]) == 2
        assert "grid.floor: the passages meet more than" in capsys.readouterr().err


def test_a_large_network_gives_the_same_routes_without_a_table_of_all_pairs(monkeypatch):
    project = large.with_passages(30)
    tabled = evaluate(project)
    monkeypatch.setattr(graphs, "MAX_REMEMBERED_PAIRS", 200)
    monkeypatch.delattr(graphs.Graph, "all_pairs")
    assert evaluate(project) == tabled


@pytest.mark.parametrize("by", [1e-4, 0.3])
def test_a_shape_of_many_rings_grows_like_any_other(monkeypatch, by):
    corners = np.random.default_rng(0).uniform(0, 40, (2, 150))
    columns = shapely.union_all(shapely.box(*corners, *(corners + 1.5)))
    yard = shapely.box(0, 0, 40, 40).difference(columns)
    expected = [polygons.grown(shape, by) for shape in (columns, yard)]
    monkeypatch.setattr(polygons, "MANY_RINGS", 10)
    for shape, whole in zip((columns, yard), expected, strict=True):
        found = polygons.grown(shape, by)
        assert found.is_valid and found.symmetric_difference(whole).area < 1e-6
