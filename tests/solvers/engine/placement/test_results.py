"""What `auto` makes of plants."""

import itertools
import math
from dataclasses import replace

import pytest
import shapely

from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.geometry.footprint import Body
from solvers.geometry.site import site_shapes
from solvers.model import Facility, Floor, Flow, Layout, Placement, Port, Project, Site
from solvers.search.options import Options
from solvers.search.running import solve
from tests.solvers.engine.placement.plants import SITES, plant


def best(project, iterations=1500, **options):
    result = solve(project, Options(iterations=iterations, threads=1, **options))
    assert result.best, result.obstacles
    assert evaluate(project, result.best.layout).valid
    return result.best


def machine(name, **rules):
    ports = (Port("in", "in", (-2.0, 0.0)), Port("out", "out", (2.0, 0.0)))
    return Facility(name, size=(4.0, 2.0), clearance=0.5, ports=ports, **rules)


def line_of_machines(order, pitch=4.5):
    """A chain a, b, c… in a corridor, standing in `order`."""
    names = sorted(order)
    placements = {name: Placement((2.5 + pitch * k, 1.5)) for k, name in enumerate(order)}
    return Project(
        site=Site(Floor(rectangle(0, 0, 4.5 * len(order) + 0.5, 3))),
        facilities=tuple(machine(name, turns=(0.0,)) for name in names),
        flows=tuple(Flow(a, b, 10) for a, b in itertools.pairwise(names)),
        layouts=(Layout(placements=placements),),
    )


@pytest.mark.parametrize("kind", SITES)
def test_awkward_buildings_get_a_valid_layout_that_more_time_improves(kind):
    project = plant(kind, 16, 0.4)
    assert best(project, 2500).score < best(project, 1).score


def test_a_line_is_joined_port_to_port_at_the_exact_clearance():
    project = replace(line_of_machines("abcde"), site=Site(), layouts=())
    assert best(project).verdict.cost == pytest.approx(4 * 10 * 0.5, abs=1e-5)


def test_a_hall_that_is_turned_is_filled_by_machines_that_may_turn_with_it():
    corners = rectangle(-7.3, -3.1, 7.3, 3.1)
    outline = tuple(Placement((50, 50), turn=30).to_site(corner) for corner in corners)
    facilities = tuple(machine(name, turns=(30.0, 210.0)) for name in "abcdef")
    project = Project(site=Site(Floor(outline)), facilities=facilities, flows=(Flow("a", "b", 1),))
    assert best(project).verdict.cost < 0.6


def test_facilities_without_flows_stand_with_the_rest():
    project = Project(
        site=Site(Floor(rectangle(0, 0, 200, 200))),
        facilities=tuple(machine(name) for name in "abcdefgh"),
        flows=(Flow("a", "b", 5), Flow("c", "d", 3)),
    )
    centres = [placement.centre for placement in best(project).layout.placements.values()]
    assert max(math.dist(a, b) for a in centres for b in centres) < 16


def test_a_placed_facility_without_flows_stays_where_it_is():
    project = line_of_machines("bac")
    office = Placement((31.234, 17.77), turn=90.0)
    project = replace(
        project.with_layout(project.layout.placing({"office": office})),
        site=Site(Floor(rectangle(0, 0, 90, 60))),
        facilities=(*project.facilities, machine("office")),
    )
    found = best(project)
    assert found.verdict.cost == pytest.approx(10)
    assert found.layout.placements["office"] == office


@pytest.mark.parametrize("seed", range(3))
def test_machines_stand_flush_with_their_aisle_unless_standing_back_pays(seed):
    project = plant("aisles", 12, 0.25)
    edge, found = site_shapes(project.site).passage_edge, best(project, seed=seed)
    set_back = 0
    for name, placement in found.layout.placements.items():
        gap = shapely.shortest_line(Body(project.facility[name], placement).polygon(), edge)
        if gap.length > 1e-5:
            (x, y), ((x0, y0), (x1, y1)) = placement.centre, gap.coords
            flush = replace(placement, centre=(x + x1 - x0, y + y1 - y0))
            verdict = evaluate(project, found.layout.placing({name: flush}))
            assert not verdict.valid or verdict.cost > found.verdict.cost
            set_back += 1
    assert set_back <= 3


def test_locked_and_unselected_facilities_stay():
    project = line_of_machines("badce")
    start = project.layout.placing({"e": replace(project.layout.placements["e"], locked=True)})
    found = best(project.with_layout(start), only=frozenset("abe")).layout
    assert sorted(found.moved_since(start)) == ["a", "b"]
    assert [name for name, placement in found.placements.items() if placement.locked] == ["e"]


@pytest.mark.parametrize(("limit", "moved"), [(0, 0), (1, 0), (2, 2), (3, 2), (4, 4)])
def test_the_limit_on_moves_is_kept_and_used(limit, moved):
    project = line_of_machines("acbdefhgi")
    found = best(project, max_moves=limit)
    assert len(found.layout.moved_since(project.layout)) in {moved, limit}
    assert found.verdict.cost <= {0: 400, 2: 220, 4: 40}[moved] + 1e-3


def test_a_move_that_does_not_pay_is_not_made():
    project = line_of_machines("acbd")
    # The swap saves 170 m a year, which is worth 5.67 over the horizon.
    for move_cost, moved in ((2.7, 2), (3.0, 0)):
        facilities = tuple(replace(f, move_cost=move_cost) for f in project.facilities)
        found = best(replace(project, facilities=facilities))
        assert len(found.layout.moved_since(project.layout)) == moved


def test_repair_moves_the_least():
    project = line_of_machines("cab")
    start = project.layout.placing({"a": Placement((6.2, 1.5))})
    found = best(project.with_layout(start), repair=True)
    assert found.layout.moved_since(start) == ["a"]
    assert found.layout.placements["a"].centre == pytest.approx((7.0, 1.5))


def test_no_valid_layout_says_what_is_in_the_way():
    squares = tuple(Facility(name, size=(3.0, 3.0), clearance=0.1) for name in "ab")
    project = Project(site=Site(Floor(rectangle(0, 0, 5.5, 5.5))), facilities=squares)
    result = solve(project, Options(iterations=50, threads=1))
    assert result.best is None
    assert result.obstacles
