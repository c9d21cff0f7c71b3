from dataclasses import replace

import pytest
from pytest import approx

from solvers.advice.moves_curve import move_limits, moves_curve
from solvers.errors import Cancelled, InputError
from solvers.model import Layout, Placement
from solvers.search.options import Options
from tests.solvers.advice.corridor import CORRIDOR

QUICK = Options(iterations=2000, threads=1)


def final_curve(project, most=4, options=QUICK):
    return list(moves_curve(project, most, options))[-1]


def test_the_limits_thin_out_and_end_at_the_most():
    assert move_limits(1) == [1]
    assert move_limits(14) == [1, 2, 3, 4, 5, 7, 9, 12, 14]


def test_the_curve_is_the_one_worked_out_on_paper():
    curve = final_curve(CORRIDOR)
    assert [[move.facility for move in point.moves] for point in curve] == [["b"], ["b", "c"]]
    assert [point.saving for point in curve] == approx([800, 950], rel=1e-3)
    assert [point.payback for point in curve] == approx([400 / 800, 600 / 950], rel=1e-3)
    assert [point.after.layout.name for point in curve] == ["1 move", "2 moves"]
    assert all(point.after.verdict.valid for point in curve)


def test_a_move_that_does_not_pay_within_the_horizon_is_left_out_unless_asked_for():
    hasty = replace(CORRIDOR, economics=replace(CORRIDOR.economics, horizon=1))
    assert len(final_curve(hasty)) == 1
    assert len(final_curve(hasty, options=replace(QUICK, weigh_moves=False))) == 2


def test_from_an_invalid_layout_every_point_is_valid():
    layout = CORRIDOR.layout.placing({"b": Placement((1, 1)), "c": Placement((1, 1))})
    (point,) = final_curve(CORRIDOR.with_layout(layout))
    assert (len(point.moves), point.after.verdict.valid, point.payback) == (2, True, None)


def test_mending_counts_as_moves_even_beyond_the_limit_and_further_moves_follow():
    broken = CORRIDOR.with_layout(CORRIDOR.layout.placing({"c": Placement((34, 1))}))
    first, *_, last = final_curve(broken)
    assert (len(first.moves), len(last.moves)) == (1, 2)
    assert last.saving == approx(25 * (34 - 2) + 10 * (33 - 4), rel=1e-3)
    heap = CORRIDOR.layout.placing({"b": Placement((1, 1)), "c": Placement((1, 1))})
    assert len(final_curve(CORRIDOR.with_layout(heap), most=1)[0].moves) == 2


def test_progress_rises_and_can_cancel():
    shares = []

    def progress(share, text):
        shares.append(share)
        if "2 moves" in text:
            raise Cancelled

    with pytest.raises(Cancelled):
        list(moves_curve(CORRIDOR, 2, QUICK, progress))
    assert shares == sorted(shares)
    assert shares[-1] >= 0.5


LOCKED = {name: replace(p, locked=True) for name, p in CORRIDOR.layout.placements.items()}


@pytest.mark.parametrize(
    ("project", "words"),
    [
        (replace(CORRIDOR, flows=()), "no flows"),
        (CORRIDOR.with_layout(Layout()), "unplaced"),
        (CORRIDOR.with_layout(Layout(placements=LOCKED)), "locked"),
        (
            CORRIDOR.with_layout(CORRIDOR.layout.placing({"b": Placement((2, 1), locked=True)})),
            "could not be mended.*overlap",
        ),
    ],
)
def test_hopeless_starts_are_explained(project, words):
    with pytest.raises(InputError, match=words):
        final_curve(project)
