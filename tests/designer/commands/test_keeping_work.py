"""A command loses neither the user's work nor its own."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from designer.commands.output import ProjectOutput
from designer.formats.project_file import load, save
from solvers.model import Scenario
from tests.designer.commands.plants import CHAIN

# Ctrl+C arrives while a certain module is being imported.
INTERRUPTED = """
import signal, sys
class Interrupter:
    def find_spec(name, *_):
        if name == module:
            signal.raise_signal(signal.SIGINT)
module = sys.argv.pop(1)
sys.meta_path.insert(0, Interrupter)
from designer.__main__ import console
sys.exit(console())
"""


@pytest.mark.parametrize(
    "command",
    [
        "solve plant.floor --iterations 200",
        "compare plant.floor --methods auto --seeds 1 --iterations 200",
        "scenarios plant.floor --add High --scale 2",
        "import flows.csv --into plant.floor",
    ],
)
def test_a_change_made_meanwhile_and_the_result_are_both_kept(floorwright, monkeypatch, command):
    save(CHAIN, "plant.floor")
    Path("plant-2.floor").write_text("taken")
    Path("flows.csv").write_text("from,to,amount\nSaw,Paint,7\n")
    changed = replace(CHAIN, name="Changed meanwhile")
    monkeypatch.setattr(ProjectOutput, "check", lambda output: save(changed, output.path))
    run = floorwright(*command.split(), "-o", "plant.floor")
    assert run.status == 2 and "plant-3.floor" in run.err and run.err.count("\n") == 1
    assert load("plant.floor") == changed and Path("plant-2.floor").read_text() == "taken"
    result = load("plant-3.floor")
    assert result.name == CHAIN.name and result != CHAIN


@pytest.mark.parametrize("command", ["solve", "compare", "scenarios --search"])
def test_a_project_without_room_is_refused_before_the_search(floorwright, monkeypatch, command):
    layouts = tuple(replace(CHAIN.layout, name=str(number)) for number in range(1000))
    save(replace(CHAIN, layouts=layouts, scenarios=(Scenario("Now"),)), "plant.floor")
    monkeypatch.delattr("solvers.search.running.Search.start")
    run = floorwright(*command.split(), "plant.floor", "-o", "out.floor")
    assert run.status == 2 and "no room" in run.err and not Path("out.floor").exists()


@pytest.mark.parametrize("start", ["argparse", "numpy solve", "PySide6.QtCore"])
def test_ctrl_c_during_start_up_is_one_line(start):
    ended = subprocess.run([sys.executable, "-c", INTERRUPTED, *start.split()], capture_output=True)
    assert (ended.returncode, ended.stderr.strip()) == (130, b"floorwright: interrupted")
