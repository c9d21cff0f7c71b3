"""Which steps go to child processes, and in what order."""

import pytest

from solvers import cache
from solvers.compiled import kernel
from solvers.search import warm_up as module
from solvers.search.warm_up import CompilerPool, Request, warm_up


@kernel
def tripled(x):
    return 3 * x


def step():
    tripled(1)


def test_a_cold_step_is_compiled_in_a_child_and_only_loaded_here(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    warm_up([f"{__name__}:step"], lambda share: False)
    assert not tripled.signatures
    shares = []
    warm_up([f"{__name__}:step"], lambda share: shares.append(share) is None)
    assert tripled.stats.cache_hits and not tripled.stats.cache_misses
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] < 1


class Child:
    def __init__(self, low_priority):
        self.low_priority, self.status = low_priority, None

    def poll(self):
        return self.status

    wait = poll

    def kill(self):
        self.status = "killed"


@pytest.fixture
def children(tmp_path, monkeypatch):
    started = {}

    def start_child(function, step, variables, low_priority):
        assert step not in started
        return started.setdefault(step, Child(low_priority))

    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(module, "start_child", start_child)
    return started


def test_a_search_shares_the_background_s_children_and_never_waits_for_the_others(children):
    pool = CompilerPool()
    with pool.working_on(Request("abcde", in_background=True)):
        pool.work_left("abcde")
        assert list(children) == ["a", "b"]
        with pool.working_on(Request("bde", in_background=False)):
            pool.work_left("bde")
            assert list(children) == ["a", "b", "d"]
            children["b"].status = children["d"].status = 0
            assert 0 < pool.work_left("bde") <= 1
        assert [name for name, child in children.items() if child.low_priority] == ["a", "b"]
        assert children["e"].status is None
    assert children["a"].status == children["e"].status == "killed"
