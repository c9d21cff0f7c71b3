"""Long seeded sequences of whatever a user might do, anywhere in the window.

For a longer hunt, with real searches and every export: FLOORWRIGHT_RANDOM_RUNS=100.
"""

import os
from dataclasses import replace

import pytest

import samples
from designer.formats import export, project_file
from solvers.evaluation import evaluate
from solvers.model import Scenario, SearchPreferences
from tests.designer.formats.real_shop import REAL_SHOP
from tests.designer.storeys import two_storeys
from tests.designer.window import scripted
from tests.designer.window.monkey import Monkey
from tests.designer.window.plants import workshop
from tests.designer.window.user import wait_until

HUNT = int(os.environ.get("FLOORWRIGHT_RANDOM_RUNS", 0))
STEPS = 300 if HUNT else 100


def sample(name):
    return project_file.loads(samples.Sample(f"{name}.floor").read())


def with_scenarios(project):
    return replace(project, scenarios=(Scenario("Now"), Scenario("High", 2, 1.5)))


PLANTS = (
    lambda: with_scenarios(sample("job-shop")),
    lambda: REAL_SHOP,
    two_storeys,
    workshop,
    lambda: sample("new-hall"),
)


@pytest.mark.parametrize("seed", range(HUNT or 3))
def test_the_project_can_always_be_saved_and_all_can_be_undone(user, monkeypatch, tmp_path, seed):
    script = scripted.Script() if HUNT and seed % 3 else scripted.install(monkeypatch)
    script.layouts = lambda project: (scripted.shuffled(project.layout),)
    start = replace(PLANTS[seed % len(PLANTS)](), search=SearchPreferences(seconds=2))
    user.begin_with(project_file.loads(file := project_file.dumps(start)))
    monkey, search = Monkey(user, seed), user.workspace.search
    for step in range(STEPS):
        if step % 40 == 10:
            search.optimise.trigger()
        script.may_end.set() if step % 20 > 15 else script.may_end.clear()
        monkey.step()
        project_file.validate(user.project)
    script.may_end.set()
    search.run.stop()
    wait_until(lambda: not search.run.is_running)
    saved = project_file.dumps(user.project)
    assert project_file.dumps(project_file.loads(saved)) == saved
    assert project_file.loads(saved) == user.project
    assert user.verdict().cost == pytest.approx(evaluate(user.project).cost)
    for suffix in export.SUFFIXES if HUNT else ():
        export.export(user.project, tmp_path / f"plant{suffix}")
    assert user.document.undo_stack.count() > 3
    user.document.undo_stack.setIndex(0)
    assert project_file.dumps(user.project) == file and not user.window.isWindowModified()
