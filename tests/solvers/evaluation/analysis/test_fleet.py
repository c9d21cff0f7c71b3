from dataclasses import replace

import pytest
from pytest import approx

from solvers.evaluation.analysis import compare, figures
from solvers.evaluation.analysis.reach import reach_of
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Economics, Flow, Placement, Vehicle, library_vehicle
from solvers.routing.routers import RouterCache
from solvers.search.objective import Objective
from solvers.search.options import Options
from tests.solvers.evaluation.plans import floor, machine, plan

# The manual's example, and a conveyor 10 m long.
PLANT = plan(
    (machine("saw", move_cost=6750), (5, 5)),
    (machine("mill"), (45, 5)),
    (machine("paint", move_cost=600), (55, 5)),
    floor=floor(60, 10),
    vehicles=(library_vehicle("forklift", "m"), Vehicle("belt", speed=0.5, rate=2)),
    flows=(Flow("saw", "mill", 90_000), Flow("mill", "paint", 1800, vehicle="belt")),
)


def test_hours_money_and_numbers_by_type():
    found = figures(PLANT)
    forklift, belt = found.fleet
    assert (forklift.travel.hours, forklift.travel.money) == approx((2025, 91_125))
    assert (forklift.needed, forklift.utilisation) == (2, approx(0.575, abs=1e-3))
    assert (belt.travel.hours, belt.travel.money, belt.needed) == approx((10, 20, 1))
    assert found.travel.money == approx(91_145)


@pytest.mark.parametrize(
    ("economics", "needed"),
    [
        (Economics(period="week"), 51),
        (Economics(period="batch"), None),
        (Economics(working_hours=2025), 1),
    ],
)
def test_working_hours_follow_the_period(economics, needed):
    assert figures(replace(PLANT, economics=economics)).fleet[0].needed == needed


def test_a_move_that_just_pays_in_the_report_just_pays_in_a_search():
    objective = Objective(PLANT, Options(weigh_moves=True))
    for name, centre, saving in (("saw", (7 + 2 / 9, 5), 2250), ("paint", (50, 5), 10)):
        moved = PLANT.layout.placing({name: Placement(centre)})
        comparison = compare(PLANT, PLANT.layout, moved)
        assert (comparison.saving, comparison.share_saved) == approx((saving, saving / 91_145))
        gain = comparison.before.verdict.cost - comparison.after.verdict.cost
        assert objective.move_charges[name] / gain == approx(comparison.payback / 3)


def test_reach_on_paper():
    standing = (
        (machine("saw"), (1, 5)),
        (machine("mill", (2, 10)), (14, 5)),
        (machine("oven"), (19, 5)),
    )
    project = plan(
        *standing,
        metric="around_walls",
        vehicles=(Vehicle("cart", 2), Vehicle("crane", metric="euclidean")),
        flows=(Flow("saw", "mill", 1), Flow("mill", "oven", 1)),
    )
    cart, crane = (reach_of(ResolvedLayout(project), v, RouterCache()) for v in project.vehicles)
    assert (cart.area.area, cart.cut_off.area) == approx((126, 46), abs=0.1)
    assert cart.unserved == {"oven"} and crane is None
