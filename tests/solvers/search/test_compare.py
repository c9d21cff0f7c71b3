import pytest

from solvers.errors import Cancelled, InputError
from solvers.evaluation import Verdict, evaluate
from solvers.model import Layout
from solvers.search.compare import MethodRun, compare, cost_at, standings
from solvers.search.options import Options
from solvers.search.results import Candidate, Result
from tests.solvers.classic.cases import sample, search


def run(method, *history):
    best = Candidate(Layout(), Verdict(history[-1][1]), 0) if history else None
    return MethodRun(method, 0, Result(best, seconds=4, history=history))


def test_the_figures_of_a_method_on_paper():
    (standing,) = standings([run("m", (1, 30), (3, 10)), run("m", (2, 20)), run("m")])
    assert (standing.best, standing.mean, standing.seconds) == (10, 15, 4)
    assert standing.deviation == pytest.approx(50**0.5)
    assert standing.seconds_to_best == 2.5
    assert standing.curve == ((2, 25), (3, 15), (4, 15))
    assert [cost_at(standing.curve, seconds) for seconds in (1, 2.5, 9)] == [None, 25, 15]


def test_a_method_that_always_finds_a_layout_ranks_above_a_lucky_one():
    runs = [
        run("never"),
        run("lucky", (1, 5)),
        run("lucky"),
        run("dear", (1, 9)),
        run("ok", (1, 7)),
    ]
    ranked = standings(runs)
    assert [standing.method for standing in ranked] == ["ok", "dear", "lucky", "never"]
    assert (ranked[-1].best, ranked[-1].mean, ranked[-1].curve) == (None, None, ())


def test_each_run_is_the_search_that_its_method_and_seed_would_be_alone():
    project, budget = sample("kayseri"), Options(iterations=3, seed=5, threads=1)
    tuned = {"aco-grid": {"ants": 30}}
    runs = list(compare(project, ["aco-grid", "pso-grid"], 2, budget, parameters=tuned))
    assert [(r.method[:3], r.seed) for r in runs] == [
        ("aco", 5),
        ("pso", 5),
        ("aco", 6),
        ("pso", 6),
    ]
    assert runs[2].cost == search(project, "aco-grid", 3, seed=6, ants=30).best.verdict.cost
    assert runs[2].layout.name == "aco-grid, seed 6"
    assert evaluate(project, runs[2].layout).cost == runs[2].cost


def test_a_method_that_objects_is_refused_before_any_run():
    heard = []
    runs = compare(
        sample("kayseri"), ["aco-grid", "exact"], 1, Options(), lambda *a: heard.append(a)
    )
    with pytest.raises(InputError, match="exact cannot handle"):
        next(runs)
    assert not heard


def test_cancelling_ends_the_run_under_way():
    def progress(share, text):
        if share > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        list(compare(sample("kayseri"), ["aco-grid"], 2, Options(seconds=3600), progress))
