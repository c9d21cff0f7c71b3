"""Preparation, the end of the time, Stop, the first compilation, and the costs that are shown."""

import math
import threading
import time
from dataclasses import replace

import pytest

from designer.formats.project_file import loads
from samples import DEMO
from solvers.evaluation import evaluate
from solvers.model import Rating
from solvers.progress import checkpoint, task
from solvers.routing.routers import RouterCache
from solvers.routing.tables import building
from solvers.routing.visibility_graph import VisibilityGraph
from solvers.search import running, worker
from solvers.search.options import Options
from solvers.search.running import Search, solve
from tests.solvers import large_plants
from tests.solvers.engine.aisles.plants import plant as drivable_plant
from tests.solvers.engine.placement.plants import plant
from tests.solvers.search.test_search import wait_for

ROUTED = plant("aisles", 8, 0.15)
ENGINES = {"placement": ROUTED, "aisles": drivable_plant("given", 8)}


@pytest.fixture
def endless_tables(monkeypatch):
    """Gives an event that is set once their making has been cancelled."""
    ended = threading.Event()

    def prepare(*arguments):
        try:
            with task("Measuring"):
                while True:
                    checkpoint(0.25)
                    time.sleep(0.005)
        finally:
            ended.set()

    monkeypatch.setattr(building, "_routed", prepare)
    return ended


@pytest.fixture
def patience(monkeypatch):
    """So that nothing depends on how busy the machine is."""
    monkeypatch.setattr(worker, "SECONDS_TO_SETTLE_A_FIRST", 300)
    monkeypatch.setattr(running, "PATIENCE", 300)


def test_preparation_shows_its_progress_and_ends_at_a_stop(endless_tables):
    search = Search(ROUTED, Options(seconds=3600, threads=2)).start()
    wait_for(lambda: search.snapshot().preparing == (0.25, "Measuring"))
    search.stop()
    assert (search.result().best, search.result().shortfall) == (None, "")
    assert endless_tables.wait(60)


def test_time_that_runs_out_in_preparation_is_named_as_the_cause(endless_tables):
    (cause,) = solve(ROUTED, Options(seconds=0.1, threads=2)).obstacles
    assert cause == "the 0.1 s ran out while the site was being prepared; allow more time"


def test_a_second_search_prepares_no_tables(monkeypatch):
    routers, options = RouterCache(), Options(iterations=200, threads=1)
    first = Search(ROUTED, options, routers).start().result()
    monkeypatch.delattr(building, "_routed")
    assert Search(ROUTED, options, routers).start().result().best.layout == first.best.layout


def test_the_lines_of_sight_among_columns_grow_about_linearly(monkeypatch):
    counts, real = [], VisibilityGraph.corner_pairs

    def counted(*arguments):
        pairs = real(*arguments)
        counts[-1] += len(pairs.viewer)
        return pairs

    monkeypatch.setattr(VisibilityGraph, "corner_pairs", counted)
    for columns in (289, 1156):
        counts.append(0)
        site = large_plants.among_columns(columns).site
        building.distance_tables(site, "passages", (0, 0, 1, 1))
    assert 0 < counts[1] < 6 * counts[0]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_stop_in_the_first_round_makes_the_layout_on_screen_valid(engine, patience):
    search = Search(ENGINES[engine], Options(seconds=3600, threads=1))
    search.slow_down(3600)
    search.start()
    wait_for(lambda: len(search.frames))
    assert search.snapshot().best is None
    search.stop()
    best = search.result().best
    assert evaluate(search.project, best.layout).valid
    assert search.snapshot().history[-1][1] == best.verdict.cost


@pytest.mark.parametrize("engine", ENGINES)
def test_a_frame_costs_what_the_evaluator_says_without_the_ratings(engine):
    project = ENGINES[engine]
    names = list(project.facility)
    ratings = Rating((names[2], names[3]), "A"), Rating((names[4], names[5]), "X")
    project = replace(project, ratings=ratings, rating_weight=100.0)
    search = Search(project, Options(iterations=300, threads=1))
    search.slow_down(1e-6)
    best = search.start().result().best
    judged = [(frame.cost, evaluate(project, frame.layout)) for frame in search.frames[-12:]]
    shown = [(cost, verdict.cost) for cost, verdict in judged if verdict.valid]
    assert shown and all(math.isclose(*pair, rel_tol=0.01) for pair in shown)
    assert search.snapshot().history[-1][1] == evaluate(project, best.layout).cost


@pytest.fixture
def endless_compilation(monkeypatch):
    def compile_slowly(steps, carry_on):
        with task("Preparing a toy project"):
            checkpoint()
        while carry_on(0.4):
            time.sleep(0.01)

    monkeypatch.setattr(running, "warm_up", compile_slowly)


def test_the_demo_moves_while_the_kernels_are_compiled(endless_compilation):
    search, seen = Search(loads(DEMO.read()), Options(seconds=1)).start(is_watched=True), set()

    def has_moved():
        if frame := search.snapshot().frame:
            seen.add(tuple(frame.layout.placements.values()))
        return len(seen) > 2

    wait_for(has_moved)
    assert (search.snapshot().phase, search.snapshot().seconds) == ("compiling", 0)
    assert search.snapshot().preparing is None
    search.stop()
    assert search.result().iterations == 0


def test_a_stop_during_compilation_keeps_the_interim_layout(endless_compilation):
    project = plant("plain", 6, 0.15)
    search = Search(project, Options(seconds=1)).start(is_watched=True)
    wait_for(lambda: search.snapshot().best)
    search.stop()
    assert evaluate(project, search.result().best.layout).valid
