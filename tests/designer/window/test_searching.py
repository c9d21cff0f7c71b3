import threading
import time
from dataclasses import replace

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTextEdit

from designer.window.faults import FaultReporter
from solvers.model import Cluster, Facility, SearchPreferences, Structure, Wall
from solvers.progress import checkpoint
from tests.designer.window import scripted
from tests.designer.window.plants import HALL, layout, workshop
from tests.designer.window.scripted import TIGHT
from tests.designer.window.user import wait_until
from tests.solvers.engine.placement.plants import plant


@pytest.fixture
def script(user, monkeypatch):
    told = scripted.install(monkeypatch)
    user.begin_with(workshop())
    return told


@pytest.fixture
def compiled(monkeypatch):
    """The optimiser is being compiled until this is set."""
    done = threading.Event()

    def compile_slowly(steps, carry_on):
        while not done.wait(0.01) and carry_on(0.4):
            pass

    monkeypatch.setattr("solvers.search.running.warm_up", compile_slowly)
    yield done
    done.set()


def start(user):
    user.press("Optimise")
    wait_until(lambda: user.workspace.canvas.frame)


def finish(user, script):
    script.may_end.set()
    wait_until(lambda: not user.workspace.search.run.is_running)


def names(user):
    return [each.name for each in user.project.layouts]


def test_the_result_and_its_alternative_are_one_undo_step(user, script):
    script.layouts = (TIGHT, layout(mill=(5, 7), paint=(12, 7)))
    start(user)
    wait_until(lambda: user.sees("−86.5%"))
    assert user.workspace.search.plot.best[-1][1] == 50
    assert user.project == workshop()
    finish(user, script)
    assert names(user) == ["Today", "Optimised", "Optimised, alternative 1"]
    assert user.project.layout.placements == TIGHT.placements
    assert user.project.layouts[0] == layout()
    assert user.sees("Cost 86.5% lower") and user.workspace.canvas.frame is None
    user.key("Ctrl+Z")
    assert user.project == workshop()


def test_pause_resume_and_stop(user, script):
    start(user)
    user.press("Pause")
    wait_until(lambda: user.sees("Paused"))
    QTest.qWait(20)
    steps = script.steps
    QTest.qWait(60)
    assert script.steps == steps
    user.press("Resume")
    wait_until(lambda: script.steps > steps)
    user.key("F7")
    user.press("Stop")
    wait_until(lambda: names(user) == ["Today", "Optimised"])


def test_a_late_result_never_overwrites_an_edit(user, script):
    user.plan.click((35, 19))
    start(user)
    user.tab("Properties")
    user.fill("X", "20")
    assert user.workspace.canvas.frame is None
    user.plan.key("Del")
    edited = user.project
    finish(user, script)
    assert user.project is edited
    user.press("Details")
    user.press("Add It Anyway")
    assert user.project.layouts[0] == edited.layout
    assert user.project.layout.placements.keys() == {"saw", "mill"}


def test_work_done_while_it_is_compiled_is_searched_too(user, script, compiled):
    user.press("Optimise")
    wait_until(lambda: user.sees("Preparing the optimiser… 40%"))
    user.plan.drag((5, 5), (15, 5))
    compiled.set()
    finish(user, script)
    assert user.project.layouts[0] == layout(saw=(15, 5)) and user.sees("Cost 81.5% lower")


def test_an_edit_that_is_undone_does_not_cost_the_result(user, script):
    start(user)
    user.tab("Properties")
    user.fill("Name", "Other")
    user.key("Ctrl+Z")
    finish(user, script)
    assert (user.project.name, names(user)) == ("Workshop", ["Today", "Optimised"])


@pytest.mark.parametrize("keys", ["Ctrl+N", "Ctrl+W", "Ctrl+Q"])
def test_leaving_ends_the_search_and_drops_its_result(user, script, keys):
    start(user)
    user.key(keys)
    assert script.ended.wait(5)
    QTest.qWait(80)
    assert user.workspace is None or names(user) == ["Hand layout"]


def test_nothing_better_is_said_so(user, script):
    script.layouts = (layout(saw=(2, 1)),)
    user.tab("Search")
    user.fill("Move at most", "1")
    start(user)
    finish(user, script)
    assert user.sees("Nothing better was found") and user.sees("limited to 1 move")
    assert user.project == workshop(search=SearchPreferences(max_moves=1))


def test_another_structure_alone_is_a_new_layout(user, script):
    ways = (Structure("dear", fixed_cost=630), Structure("cheap"))
    user.begin_with(workshop(clusters=(Cluster("feed", ways),)))
    script.layouts = (replace(layout(), structures={"feed": "cheap"}),)
    start(user)
    finish(user, script)
    assert user.project.layout.structures == {"feed": "cheap"} and user.sees("63.0% lower")


def test_no_valid_layout_says_what_is_in_the_way(user, script):
    user.plan.drag((35, 5), (6, 5))
    script.layouts = (layout(mill=(5, 5), paint=(9, 5)),)
    start(user)
    finish(user, script)
    assert user.sees("No valid layout was found") and user.sees("overlap")
    assert names(user) == ["Today"]
    user.press("Show the Nearest Miss")
    assert names(user) == ["Today", "Nearest miss"] and not user.verdict().valid


def test_preparation_is_shown_and_so_is_time_that_runs_out_in_it(user, monkeypatch):
    has_been_seen = threading.Event()

    def prepare(*arguments):
        checkpoint(0.25)
        has_been_seen.wait(60)
        while True:
            checkpoint()
            time.sleep(0.01)

    monkeypatch.setattr("solvers.routing.tables.building._routed", prepare)
    routed = replace(plant("aisles", 8, 0.15), search=SearchPreferences(seconds=1))
    user.begin_with(routed)
    user.press("Optimise")
    wait_until(lambda: user.sees("Measuring the ways through the site…"), 300)
    has_been_seen.set()
    wait_until(lambda: user.sees("The time was too short"))
    assert user.sees("ran out while the site was being prepared") and user.project == routed


def test_an_impossible_problem_is_explained_without_a_search(user, script, compiled):
    giant = Facility("giant", "Giant", size=(50.0, 2.0))
    user.begin_with(workshop(facilities=(*workshop().facilities, giant)))
    user.key("F5")
    wait_until(lambda: user.sees("No layout can be valid"))
    assert user.sees("Giant") and script.options is None


@pytest.mark.parametrize(
    ("project", "keys", "answer"),
    [
        (workshop(flows=()), "F5", "There is no travel to save yet"),
        (workshop(), "F6", "This layout is valid already"),
    ],
)
def test_a_needless_search_is_not_run(user, script, project, keys, answer):
    user.begin_with(project)
    user.key(keys)
    wait_until(lambda: user.sees(answer))
    assert script.options is None


def test_a_refusal_stays_until_it_is_dealt_with(user, script):
    user.tab("Search")
    user.fill("Heat", "11")
    user.fill("Time", "42")
    assert user.sees("Heat must be at most 10") and user.field("Heat").text() == "11"
    user.click(user.field("Heat"))
    user.key("Esc")
    assert not user.sees("Heat must be at most 10") and user.field("Heat").text() == ""


def test_the_settings_reach_the_search(user, script):
    user.tab("Search")
    user.fill("Heat", "11")
    assert user.sees("Heat must be at most 10")
    user.fill("Heat", "0,5")
    user.press("More")
    user.fill("Seed", "7")
    user.fill("Move at most", "2")
    user.fill("Time", "42", end="")
    start(user)
    options = script.options
    assert (options.seconds, options.max_moves, options.seed) == (42, 2, 7)
    assert options.parameters == {"heat": 0.5}


def test_a_method_that_cannot_cope_is_greyed_out_with_its_reason(user):
    user.begin_with(workshop(site=replace(HALL, walls=(Wall("w", ((20, 0), (25, 9)), 0.2),))))
    user.tab("Search")
    methods = user.field("Method").model()
    bays = list(scripted.METHODS).index("acs-bays")
    wait_until(lambda: not methods.item(bays).isEnabled())
    reason = scripted.METHODS["acs-bays"].objection(user.project)
    assert reason[1:] in methods.item(bays).text()
    assert methods.item(0).isEnabled()


def test_slow_motion_holds_the_clock_and_the_search_can_be_replayed(user, script):
    script.layouts = (layout(mill=(20, 5)), TIGHT)
    user.tab("Search")
    user.press("Slow motion")
    start(user)
    QTest.qWait(150)
    assert script.steps == 0
    user.press("Slow motion")
    finish(user, script)
    canvas = user.workspace.canvas
    user.press("Replay")
    assert canvas.frame.layout.placements["mill"].centre == (20, 5)
    wait_until(lambda: canvas.frame is None)
    user.press("Replay")
    user.plan.key("Esc")
    assert canvas.frame is None
    user.press("Replay")
    user.tab("Properties")
    assert canvas.frame is None


def test_a_fault_in_a_worker_is_reported_and_the_project_stays_open(user, script):
    script.error = ZeroDivisionError("in a kernel")
    details = []
    user.will_answer(
        lambda box: (details.append(box.findChild(QTextEdit).toPlainText()), box.accept())
    )
    with FaultReporter(user.window).listening():
        start(user)
        finish(user, script)
        wait_until(lambda: details)
    assert "Your project is still open" in user.told[0] and "in a kernel" in details[0]
    assert user.project == workshop() and user.workspace.canvas.editable
