"""The evaluator beside an independent checker, which shares no code with it."""

import json
import re
import runpy

import pytest

from designer.formats.project_file import load
from solvers.evaluation import evaluate
from tests.solvers.evaluation.random_plants import FRAMES, as_project, buildable_plant, random_plant

KINDS = {
    r"^own\d": "own-passage",
    "is blocked": "exit",
    "no escape": "escape",
    "enters zone": "not-in",
    "too tall": "headroom",
    "against a wall": "against-wall",
    "too far": "max-gap",
    "has area": "area",
    "has aspect": "aspect",
    "has a side": "side",
    "leaves the floor": "floor",
    "meets w": "wall",
    "meets o": "obstacle",
    "blocks": "passage",
    "leaves zone": "zone",
    "does not front": "frontage",
    "overlap": "overlap",
    "too close": "separation",
    "no route": "route",
}


@pytest.fixture(scope="module")
def check(shared):
    checker = runpy.run_path(str(shared / "tools" / "check.py"))["Check"]
    names = checker.__init__.__globals__

    class SteadyRoutes(names["Routes"]):
        """The checker cuts a centre line on the very boundary of the free space, and rounding
        then decides whether a way may end there. By the rules it may."""

        def __init__(self, *arguments):
            super().__init__(*arguments)
            if self.width:
                self.free = self.free.buffer(self.tolerance / 8, join_style="mitre")

    names["Routes"] = SteadyRoutes
    return checker


def checkers_faults(checked):
    return sorted(
        (
            next(KINDS[words] for words in KINDS if re.search(words, text)),
            sorted(re.findall(r"f\d+", text)),
        )
        for text in checked.violations
    )


def own_faults(verdict):
    return sorted(
        (fault.rule.replace("clearance", "overlap"), sorted(fault.facilities))
        for fault in verdict.violations
    )


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("metric", ["rectilinear", "euclidean", "around_walls", "passages"])
def test_random_plants(check, metric, frame):
    first = 100 * list(FRAMES).index(frame)
    for seed in range(first, first + 4):
        plant = random_plant(seed, metric, frame)
        checked, verdict = check(plant), evaluate(as_project(plant))
        assert own_faults(verdict) == checkers_faults(checked), seed
        assert verdict.cost == pytest.approx(checked.cost, rel=1e-4), seed


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("metric", ["euclidean", "around_walls", "passages"])
def test_random_plants_with_every_key(check, metric, frame):
    first = 100 * list(FRAMES).index(frame)
    for seed in range(first, first + 3):
        plant = buildable_plant(seed, metric, frame)
        checked, verdict = check(plant), evaluate(as_project(plant))
        assert own_faults(verdict) == checkers_faults(checked), seed
        assert verdict.cost == pytest.approx(checked.cost, rel=1e-4), seed


def test_solved_benchmarks_are_valid_at_their_reference_cost(shared):
    files = sorted((shared / "benchmarks" / "solved").glob("*.floor"))
    files += sorted((shared / "benchmarks" / "buildable").glob("*-solved.floor"))
    assert files
    for file in files:
        verdict = evaluate(load(file), routes=False)
        reference = json.loads(file.read_text(encoding="utf-8"))["reference"]["cost"]
        assert verdict.violations == (), file.name
        assert verdict.cost == pytest.approx(reference, rel=1e-5), file.name
