import json
from dataclasses import replace

import pytest

from designer.cli import main
from designer.formats.project_file import load, save
from solvers.evaluation import evaluate
from tests.solvers.classic.cases import sample

QUICK = ["--methods", "aco-grid,pso-grid", "--seeds", "2", "--iterations", "3", "--threads", "1"]


@pytest.fixture
def plant(tmp_path):
    save(sample("kayseri"), tmp_path / "plant.floor")
    return tmp_path / "plant.floor"


def test_every_runs_layout_is_written_and_the_cheapest_is_current(plant, capsys):
    out = plant.with_name("out.floor")
    assert main(["compare", str(plant), *QUICK, "--json", "-o", str(out)]) == 0
    methods, project = json.loads(capsys.readouterr().out)["methods"], load(out)
    costs = {f"{m['method']}, seed {r['seed']}": r["cost"] for m in methods for r in m["runs"]}
    assert {each.name: evaluate(project, each).cost for each in project.layouts} == costs
    assert len(costs) == 4
    assert evaluate(project).cost == min(method["best"] for method in methods)


def test_the_tables_for_people(plant, capsys):
    assert main(["compare", str(plant), *QUICK, "--set", "aco-grid.ants=50"]) == 0
    summary, convergence = (part.splitlines() for part in capsys.readouterr().out.split("\n\n"))
    assert summary[0].split()[:6] == ["method", "valid", "best", "mean", "deviation", "seconds"]
    assert all("2 of 2" in line for line in summary[1:])
    assert [line.split()[5] for line in summary[1:]] == [c.split()[-1] for c in convergence[1:]]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--methods", "exact"], "exact cannot handle this project"),
        (["--methods", "ants"], "there is no method 'ants'"),
        ([*QUICK, "--seeds", "0"], "seeds must be from 1"),
        ([*QUICK, "--set", "exact.gap=0.1"], "'exact' is not among"),
        ([*QUICK, "--set", "aco-grid.wings=2"], "no parameter 'wings'"),
    ],
)
def test_bad_usage_gets_one_message(plant, capsys, flags, message):
    assert main(["compare", str(plant), *flags]) == 2
    assert message in capsys.readouterr().err


def test_without_any_valid_layout_nothing_is_written(plant, capsys):
    project, out = load(plant), plant.with_name("out.floor")
    squares = tuple(replace(facility, max_aspect=1) for facility in project.facilities)
    save(replace(project, facilities=squares), plant)
    hopeless = ["--methods", "aco-grid", "--iterations", "1", "--set", "aco-grid.retries=1"]
    assert main(["compare", str(plant), *hopeless, "-o", str(out)]) == 1
    assert "no run found a valid layout" in capsys.readouterr().err
    assert not out.exists()
