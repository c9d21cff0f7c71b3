"""Budget, repeatability, pause and stop, and what a search may return."""

import time
from dataclasses import replace

import pytest

from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.model import Layout, Placement
from solvers.search.alternatives import MIN_DIFFERENCE, difference
from solvers.search.features import FEATURES
from solvers.search.method import Method, Parameter
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.running import Search, solve
from tests.solvers.engine.placement.plants import plant

PROJECT = plant("plain", 10, 0.3)


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_the_same_iterations_seed_and_threads_give_the_same_layout():
    layouts = [
        solve(PROJECT, Options(iterations=800, threads=2, seed=seed)).best.layout
        for seed in (5, 5, 6)
    ]
    assert layouts[0] == layouts[1] != layouts[2]


def test_a_search_never_ends_worse_than_its_start():
    good = PROJECT.adding_layout(solve(PROJECT, Options(iterations=3000, threads=1)).best.layout)
    assert solve(good, Options(iterations=1, seed=9)).best.score <= evaluate(good).cost


def test_a_pause_stops_the_clock_and_a_stop_keeps_the_best():
    search = Search(PROJECT, Options(seconds=3600, threads=2)).start()
    wait_for(lambda: search.snapshot().best and search.snapshot().frame)
    search.pause()
    paused = search.snapshot()
    assert paused.phase == "paused"
    assert not search.wait(0.05)
    assert search.snapshot().seconds == paused.seconds
    search.resume()
    wait_for(lambda: search.snapshot().seconds > paused.seconds)
    search.pause()
    search.stop()
    assert search.result().best.score <= paused.best.score
    assert search.frames


def test_too_few_moves_to_place_everything_are_refused_without_a_search():
    result = solve(PROJECT, Options(max_moves=2, seconds=3600))
    assert (result.best, result.iterations) == (None, 0)
    assert "it takes 10, not 2" in result.obstacles[0]


def fails_on_one_thread(worker):
    while worker.index == 0 and worker.advance():
        time.sleep(0.001)
    if worker.index:
        raise ZeroDivisionError


def test_a_fault_in_one_thread_ends_all_and_reaches_the_caller(monkeypatch):
    entry = f"{__name__}:fails_on_one_thread"
    monkeypatch.setitem(
        METHODS, "x", Method(name="x", title="", description="", entry=entry, features=FEATURES)
    )
    with pytest.raises(ZeroDivisionError):
        solve(PROJECT, Options(method="x", seconds=3600, threads=2))


def test_alternatives_are_no_mirror_images_or_near_copies():
    result = solve(PROJECT, Options(iterations=8000, threads=2))
    layout = result.best.layout
    mirrored = {n: Placement((40 - p.centre[0], p.centre[1])) for n, p in layout.placements.items()}
    assert difference(layout, Layout(placements=mirrored)) == pytest.approx(0, abs=1e-9)
    assert result.alternatives
    for other in result.alternatives:
        assert other.verdict.valid
        assert difference(layout, other.layout) >= MIN_DIFFERENCE


@pytest.mark.parametrize(
    "wrong",
    [
        {"seconds": 0},
        {"seconds": float("nan")},
        {"iterations": 0},
        {"threads": 0},
        {"max_moves": -1},
    ],
)
def test_options_out_of_range_are_refused(wrong):
    with pytest.raises(InputError, match="must be"):
        Options(**wrong)


def test_parameters_are_checked_and_filled_in():
    ants = Parameter("ants", "", 20, low=1, high=99, whole=True)
    method = replace(METHODS["auto"], parameters=(ants, Parameter("rho", "", 0.1)))
    assert method.settings({"ants": 7}) == {"ants": 7, "rho": 0.1}
    for wrong in ({"ants": 1.5}, {"ants": 100}, {"bees": 1}):
        with pytest.raises(InputError, match=next(iter(wrong))):
            method.settings(wrong)
