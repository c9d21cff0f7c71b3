import pytest

from solvers.evaluation.warnings import site_warnings
from solvers.model import Passage
from tests.solvers.evaluation.plans import column, plan

MAIN = Passage("main", ((0, 5), (20, 5)), 2)


def warnings(*passages, **site):
    return [(w.message, w.where) for w in site_warnings(plan(passages=passages, **site).site)]


@pytest.mark.parametrize("end", [3.2, 3.8, 4, 4.9])
def test_a_passage_that_stops_short_of_the_centre_line(end):
    message = "Passage side nearly joins passage main, but their centre lines do not meet"
    assert warnings(MAIN, Passage("side", ((8, 0), (8, end)), 2)) == [(message, (8, end))]


@pytest.mark.parametrize("end", [2, 5, 5.5, 10])
def test_a_passage_that_joins_crosses_or_keeps_away(end):
    assert warnings(MAIN, Passage("side", ((8, 0), (8, end)), 2)) == []


def test_a_staggered_crossing_is_joined():
    below, above = Passage("below", ((8, 0), (8, 5)), 2), Passage("above", ((9, 5), (9, 10)), 2)
    assert warnings(MAIN, below, above) == []


def test_an_obstacle_on_a_passage_but_not_one_beside_it():
    assert warnings(MAIN, obstacles=(column(8, 5, 1, "c1"), column(12, 6.5, 1, "c2"))) == [
        ("Passage main meets obstacle c1", (8, 5))
    ]
