from dataclasses import replace

import numpy as np
import pytest

from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import Flow, Obstacle, Passage, Placement, Slide, Wall
from solvers.search.options import Options
from solvers.search.running import solve
from solvers.search.slides import nearest_clear_shifts, obstructed_slides
from tests.solvers.evaluation.plans import machine, plan

AISLE = Passage("aisle", ((0, 7), (20, 7)), 2, slide=Slide("y", -4, 2))
COLUMN = Obstacle("column", rectangle(17, 3, 17.4, 3.4))


def hall(**site):
    """Both docks have their centres at y = 1, so the aisle would be best at y = 3."""
    docks = [(machine(name), Placement((x, 1), locked=True)) for name, x in (("a", 2), ("b", 12))]
    site = {"passages": (AISLE,), **site}
    project = plan(*docks, flows=(Flow("a", "b", 1),), metric="passages", **site)
    return replace(project, facilities=(*project.facilities, machine("spare")))


@pytest.mark.parametrize(
    ("site", "lowest"),
    [
        ({"obstacles": (COLUMN,)}, -2.6),
        ({"walls": (Wall("along", ((15, 3), (19, 3)), 0.2),)}, -2.9),
        ({"walls": (Wall("across", ((17, 0), (17, 4)), 0.2),)}, -4),
        ({"obstacles": (Obstacle("met as drawn", rectangle(17, 3, 17.4, 7)),)}, -4),
    ],
)
def test_a_passage_slides_up_to_what_it_does_not_meet_as_drawn(site, lowest):
    assert nearest_clear_shifts(hall(**site).site, "aisle", np.array([-4.0, 1.5])).tolist() == [
        lowest,
        1.5,
    ]


def test_a_passage_that_follows_a_sliding_one_is_not_drawn_out_over_a_column():
    spur = Passage("spur", ((17, 10), (17, 7)), 1)
    aisle = replace(AISLE, points=((0, 7), (17, 7)), width=0.2)
    site = hall(
        passages=(aisle, spur), obstacles=(Obstacle("c", rectangle(17.2, 5, 18, 5.4)),)
    ).site
    assert [v.message for v in obstructed_slides(site, {"aisle": -3})] == [
        "Sliding puts passage spur on obstacle c"
    ]


@pytest.mark.parametrize(("method", "iterations"), [("auto", 300), ("ga-passages", 30)])
def test_a_search_leaves_a_cheaper_shift_that_is_on_a_column(method, iterations):
    project = hall(obstacles=(COLUMN,))
    onto = replace(project.layout.placing({"spare": Placement((7, 1))}), shifts={"aisle": -4})
    project = project.with_layout(onto)
    assert evaluate(project).valid
    best = solve(project, Options(method=method, iterations=iterations, threads=1)).best
    assert best.layout.shifts["aisle"] == pytest.approx(-2.6)
    kept = solve(project, Options(max_moves=1, iterations=50, threads=1)).best
    assert kept.layout.shifts == {"aisle": -4}
