import json
from dataclasses import replace
from pathlib import Path

import openpyxl
from pytest import approx

import designer
from designer.formats.reports.marks import TextMark
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from solvers.model import Routing
from tests.designer.commands.plants import CHAIN

QUICK = ("--iterations", 400, "--threads", 1)
# At best one pair is 4 m apart, and the other two are 2 m apart.
FORECAST = "From,To,2026,2027\nSaw,Mill,10,1\nMill,Paint,10,10\nSaw,Paint,1,10\n"


def test_from_a_forecast_to_the_report(floorwright):
    designer.save(CHAIN, "a.floor")
    Path("f.csv").write_text(FORECAST)
    run = floorwright("import", "f.csv", "--scenarios", "--into", "a.floor", "-o", "a.floor")
    assert "2 scenarios: “2026”, “2027”" in run.out
    assert json.loads(floorwright("evaluate", "a.floor", "--json").out)["scenarios"] == {
        "2026": 10 * 18 + 10 * 8 + 26,
        "2027": 18 + 10 * 8 + 10 * 26,
    }
    assert "no search for “2026”, “2027” alone" in floorwright("scenarios", "a.floor").out
    run = floorwright("solve", "a.floor", "-o", "a.floor", "--aim", "regret", *QUICK)
    found = json.loads(floorwright("scenarios", "a.floor", "--json").out)
    assert [(s["best"], s["searched"]) for s in found["scenarios"]] == [(approx(44), True)] * 2
    names = [layout["name"] for layout in found["layouts"]]
    assert names == ["Today", "Optimised", "Best for 2026", "Best for 2027"]
    regret = found["layouts"][1]["worst_regret"]
    assert regret < 0.41 and f"Worst regret {regret:.1%}" in run.out

    floorwright("export", "a.floor", "-o", "a.xlsx")
    regrets = list(openpyxl.load_workbook("a.xlsx")["Regrets"].values)
    assert regrets[3] == ("Best for 2026", 0, approx(100 * 18 / 44))
    sheets = report_sheets(ReportData.of(designer.load("a.floor")))
    said = " ".join(m.text for sheet in sheets for m in sheet.marks if isinstance(m, TextMark))
    assert "Best found for each" in said and "40.9%" in said and "“2026” 50%" in said


def test_adding_a_scenario_by_scaling(floorwright):
    designer.save(CHAIN.with_routings((Routing("Gate", ("saw", "paint"), 10),)), "a.floor")
    adding = ("scenarios", "a.floor", "-o", "a.floor", "--add", "Boom", "--weight", 3)
    assert "no product 'Door'" in floorwright(*adding, "--set", "Door=2").err
    assert floorwright(*adding, "--scale", 2, "--set", "gate=1.5").status == 0
    assert designer.evaluate(designer.load("a.floor")).scenario_costs == (220 + 260, 440 + 780)


def test_without_scenarios_there_is_one_message(floorwright):
    designer.save(CHAIN, "a.floor")
    for command in (("scenarios",), ("solve", "-o", "b.floor", "--aim", "regret")):
        run = floorwright(*command, "a.floor")
        assert run.status == 2 and "the project has no scenarios" in run.err


def test_the_python_api():
    other = designer.Scenario("Other", flows=(designer.ScenarioFlow("saw", "paint", 50),))
    project = replace(CHAIN, scenarios=(designer.Scenario("Plan", 9), other))
    project = designer.solve_scenarios(project, iterations=2000, threads=1)
    found = designer.evaluate_scenarios(project)
    assert found.best == approx((30, 140), rel=1e-5) and found.searched == (True, True)
    assert found.layouts[project.current].weighted_cost == approx(0.9 * 30 + 0.1 * 230, rel=1e-5)
