"""What is released must keep working. These lists may grow; nothing in them may go or change."""

import inspect
import json
from pathlib import Path

import pytest

import designer
from designer import api
from designer.cli import COMMANDS, parser_for
from solvers.model import Facility, Project
from tests.designer.commands.plants import CHAIN, HALL, TODAY

FUNCTIONS = {
    "load": "path",
    "save": "project path",
    "solve": "project seconds iterations seed threads method max_moves parameters",
    "evaluate": "project",
    "export": "project path",
    "solve_scenarios": "project aim seconds iterations seed threads max_moves",
    "evaluate_scenarios": "project",
}
TYPES = "InputError NoValidLayout Project Verdict Violation Scenario ScenarioFlow ScenarioCosts"
VEHICLE_FLAGS = " --drivable --add-vehicle --draw-passages --passage-width"
FLAGS = {
    None: "--version",
    "demo": "",
    "solve": "-o --output --seconds --iterations --seed --threads --method --set --max-moves"
    " --only --repair --alternatives --free-moves --aim" + VEHICLE_FLAGS,
    "evaluate": "--json",
    "export": "-o --output --layers --units --dxf-version --original-coordinates --paper"
    " --installation",
    "import": "-o --output --into --units --known-length --crop --straighten --skew --role"
    " --as --add-room --remove-room --open-door --outline --page --paper-scale --levels"
    " --decimal --table-units --add-missing --flows-from --add-up --read-hidden"
    " --alias --vehicles --scenarios" + VEHICLE_FLAGS,
    "methods": "",
    "compare": "--methods --seeds --seed --seconds --iterations --threads --set -o --output --json",
    "scenarios": "--json -o --output --add --weight --scale --set --search --seconds --iterations"
    " --seed --threads",
}
METHODS = (
    "auto aco-grid pso-grid aco-polar aco-cartesian ga-continuous acs-bays pso-passages"
    " ga-passages construct-improve exact"
)
JSON_KEYS = "cost violations valid layout units metric details closeness travel floor_use adjacency"
MANUAL = Path(__file__).parents[3] / "docs" / "command-line.md"


def test_the_python_api():
    assert set(api.__all__) == {*FUNCTIONS, *TYPES.split()}
    assert all(getattr(designer, name) is getattr(api, name) for name in api.__all__)
    for name, parameters in FUNCTIONS.items():
        assert list(inspect.signature(getattr(api, name)).parameters) == parameters.split()


def test_a_script_does_the_main_job(tmp_path):
    designer.save(CHAIN, tmp_path / "a.floor")
    project = designer.solve(designer.load(tmp_path / "a.floor"), iterations=2000, threads=1)
    assert designer.evaluate(project).cost < designer.evaluate(CHAIN).cost == TODAY
    designer.export(project, str(tmp_path / "a.dxf"))
    assert "FACILITIES" in (tmp_path / "a.dxf").read_text(encoding="utf-8")
    with pytest.raises(designer.NoValidLayout, match="Furnace"):
        designer.solve(Project(site=HALL, facilities=(Facility("Furnace", size=(30, 30)),)))


@pytest.mark.parametrize("command", [None, *COMMANDS])
def test_the_flags_are_these_and_are_in_the_manual(command):
    flags = {flag for action in parser_for(command)._actions for flag in action.option_strings}
    assert flags - {"-h", "--help"} == set(FLAGS[command].split())
    manual = MANUAL.read_text(encoding="utf-8")
    assert not [flag for flag in FLAGS[command].split() if f"`{flag}" not in manual]


def test_the_methods(floorwright):
    assert [line.split()[0] for line in floorwright("methods").out.splitlines()] == METHODS.split()
    assert "rho=" in floorwright("methods", "acs-bays").out


def test_the_keys_of_evaluate(floorwright):
    designer.save(CHAIN, "a.floor")
    assert list(json.loads(floorwright("evaluate", "a.floor", "--json").out)) == JSON_KEYS.split()


def test_help_and_version(floorwright):
    assert floorwright("--version").out.startswith("floorwright ")
    for command in ((), *((name,) for name in COMMANDS)):
        run = floorwright(*command, "--help")
        assert (run.status, run.out.split()[:2]) == (0, ["usage:", "floorwright"])
