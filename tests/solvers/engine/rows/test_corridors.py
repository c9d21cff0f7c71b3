"""Which sites count as a corridor, and what `auto` makes of them."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from solvers.engine.rows.anneal import anneal
from solvers.engine.rows.corridor import corridor_of
from solvers.engine.rows.data import blank_chain, slots_of
from solvers.engine.rows.problem import RowProblem
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import (
    Facility,
    Floor,
    Flow,
    Layout,
    Obstacle,
    Passage,
    Placement,
    Port,
    Project,
    Separation,
    Site,
    Zone,
)
from solvers.search.options import Options
from solvers.search.running import solve

LENGTHS, HALL = (2, 2, 4, 4, 6), 14


def flows(count, seed):
    rng = np.random.default_rng(seed)
    pairs = itertools.combinations(range(count), 2)
    return tuple(Flow(f"m{a}", f"m{b}", float(rng.integers(1, 10) ** 2)) for a, b in pairs)


def beside_an_aisle(lengths=LENGTHS, hall=HALL, seed=0, turn=0.0, scale=1.0, origin=(0.0, 0.0)):
    """Machines 2 deep on both sides of an aisle 2 wide, so each trip's links add up to 4."""
    frame = Placement(origin, turn=turn)

    def placed(points):
        return tuple(frame.to_site((scale * x, scale * y)) for x, y in points)

    aisle = Passage("aisle", placed([(0, 3), (hall, 3)]), 2 * scale)
    return Project(
        metric="passages",
        site=Site(Floor(placed(rectangle(0, 0, hall, 6))), passages=(aisle,)),
        facilities=tuple(
            Facility(f"m{k}", size=(scale * length, scale * 2.0), turns=(turn,))
            for k, length in enumerate(lengths)
        ),
        flows=flows(len(lengths), seed),
    )


def back_to_back(seed):
    """The same without an aisle: the ports meet on the line between the rows."""
    project, port = beside_an_aisle(seed=seed), Port("p", "both", (0.0, 1.0))
    return replace(
        project,
        metric="rectilinear",
        site=Site(Floor(rectangle(0, 0, HALL, 4))),
        facilities=tuple(replace(f, turns=(0.0, 180.0), ports=(port,)) for f in project.facilities),
    )


def least_along_the_aisle(seed):
    """By listing every layout. With even lengths, some best one has whole centres."""
    x = np.meshgrid(*(np.arange(n // 2, HALL - n // 2 + 1) for n in LENGTHS), sparse=True)
    pairs = list(itertools.combinations(range(len(LENGTHS)), 2))
    trips = zip(flows(len(LENGTHS), seed), pairs, strict=True)
    costs = sum(flow.amount * abs(x[a] - x[b]) for flow, (a, b) in trips)
    least = np.inf
    for rows in itertools.product((0, 1), repeat=len(LENGTHS)):
        fits = np.ones(costs.shape, bool)
        for a, b in pairs:
            fits &= (rows[a] != rows[b]) | (2 * abs(x[a] - x[b]) >= LENGTHS[a] + LENGTHS[b])
        least = min(least, costs[fits].min(initial=10**9))
    return least


def links(project):
    return 4 * sum(flow.amount for flow in project.flows)


def best(project, iterations=300, **options):
    result = solve(project, Options(iterations=iterations, threads=1, **options))
    assert result.best, result.obstacles
    assert evaluate(project, result.best.layout).valid
    return result.best


def with_site(project, **parts):
    return replace(project, site=replace(project.site, **parts))


def workshop(seed):
    """Ports, clearances, a column, a zone, a flexible area and a locked dock."""
    rng = np.random.default_rng(seed)
    machines = [
        Facility(
            f"m{k}",
            size=(width, float(rng.uniform(1.5, 3))),
            clearance=float(rng.choice([0, 0.4, 0.7])),
            fronts_passage=True,
            ports=(Port("in", "in", (-width / 2, 0.0)), Port("out", "out", (width / 2, 0.0))),
        )
        for k, width in enumerate(rng.uniform(2, 5, 8).tolist())
    ]
    machines[1] = replace(machines[1], zone="east")
    machines[2] = Facility("m2", area=9.0, max_aspect=3.0, fronts_passage=True)
    return Project(
        metric="passages",
        site=Site(
            Floor(rectangle(0, 0, 36, 11)),
            passages=(Passage("aisle", ((0, 5.5), (36, 5.5)), 3),),
            zones=(Zone("east", rectangle(24, 0, 36, 11)),),
        ),
        facilities=(*machines, Facility("m8", size=(3.0, 3.0))),
        flows=flows(9, seed),
        layouts=(Layout(placements={"m8": Placement((14.2, 2.5), locked=True)}),),
    )


@pytest.mark.parametrize("seed", range(3))
def test_both_forms_reach_the_least_cost_of_all_layouts(seed):
    least, project = least_along_the_aisle(seed), beside_an_aisle(seed=seed)
    assert RowProblem(corridor_of(project)).is_exact
    assert best(project).verdict.cost == pytest.approx(least + links(project))
    assert RowProblem(corridor_of(back_to_back(seed))).is_exact
    assert best(back_to_back(seed)).verdict.cost == pytest.approx(least)


@pytest.mark.parametrize("turn", [90.0, 33.0, 212.5])
def test_a_corridor_is_one_at_any_turn_place_and_scale(turn):
    project = beside_an_aisle(turn=turn, scale=1000.0, origin=(5e8, -3e9))
    assert RowProblem(corridor_of(project)).is_exact
    least = 1000 * (least_along_the_aisle(0) + links(project))
    assert best(project).verdict.cost == pytest.approx(least)


def test_a_hall_for_one_row_lines_up_a_chain_of_machines():
    lengths = [3.0, 1.0, 4.0, 1.5, 5.0, 2.5, 2.0, 6.0]
    project = Project(
        site=Site(Floor(rectangle(0, 0, sum(lengths), 2.5))),
        facilities=tuple(
            Facility(f"m{k}", size=(n, 2.0), turns=(0.0,)) for k, n in enumerate(lengths)
        ),
        flows=tuple(Flow(f"m{k}", f"m{k + 1}", 1.0) for k in range(7)),
    )
    assert corridor_of(project)
    assert best(project).verdict.cost == pytest.approx(sum(lengths) - (3 + 6) / 2)


def test_edges_end_on_round_numbers():
    placements = best(beside_an_aisle(hall=40)).layout.placements
    assert all(at.centre[0] == round(at.centre[0]) for at in placements.values())


@pytest.mark.parametrize("seed", range(4))
def test_rows_keep_every_rule_and_cost_what_the_evaluator_says(seed):
    column = Obstacle("column", rectangle(20, 9, 20.5, 9.5))
    project = with_site(workshop(seed), obstacles=(column,) * (seed % 2))
    problem = RowProblem(corridor_of(project))
    chain, poses = blank_chain(problem.data, 8, 1, seed), problem.data.poses
    first_poses = np.unique(poses["facility"], return_index=True)[1]
    chain.members[0, 1:9]["pose"], chain.members[0, 1:9]["x"] = first_poses, -18
    chain.member_counts[0] = 8
    annealing, valid = chain.annealing[0], 0
    annealing["temperature"], annealing["penalty_weight"] = 100.0, 1e4
    for _ in range(12):
        anneal(problem.data, chain, 0, 1, 500)
        if not annealing["overrun"]:
            verdict = evaluate(project, problem.layout(slots_of(chain, 0)))
            assert not verdict.violations
            cost = annealing["cost"] + problem.fixed_cost
            assert verdict.cost == pytest.approx(cost, rel=0.01 if seed % 2 else 1e-5)
            valid += 1
    assert valid > 6


def test_a_locked_facility_stays_and_the_search_repeats():
    project = workshop(0)
    layout = best(project).layout
    assert layout.placements["m8"] == project.layout.placements["m8"]
    assert best(project).layout == layout


@pytest.mark.parametrize(
    "change",
    [
        lambda p: with_site(p, floor=Floor(rectangle(0, -10, HALL, 16))),
        lambda p: with_site(p, passages=(*p.site.passages, Passage("x", ((7, 0), (7, 6)), 1))),
        lambda p: with_site(p, passages=(replace(p.site.passages[0], one_way=True),)),
        lambda p: with_site(p, passages=(Passage("bent", ((0, 3), (7, 3), (HALL, 4)), 2),)),
        lambda p: replace(p, separations=(Separation(("m0", "m1"), min_gap=3.0),)),
    ],
    ids=["wide hall", "crossing", "one way", "bend", "separation"],
)
def test_other_sites_and_rules_are_declined(change):
    assert corridor_of(change(beside_an_aisle())) is None


def test_what_overfills_the_rows_goes_to_the_general_engines():
    project = beside_an_aisle(lengths=(4.0,) * 5, hall=8)
    project = with_site(project, floor=Floor(rectangle(0, 0, 12, 6)))
    obstacles = (Obstacle(f"o{y}", rectangle(8, y, 12, y + 2)) for y in (0, 4))
    project = with_site(project, obstacles=tuple(obstacles))
    assert corridor_of(project)
    assert (10, 3) in {at.centre for at in best(project, 2000).layout.placements.values()}


def test_a_limit_on_moves_is_kept():
    project = beside_an_aisle(hall=40)
    start = Layout(placements={f"m{k}": Placement((4.0 + 7 * k, 1.0)) for k in range(5)})
    placements = best(replace(project, layouts=(start,)), max_moves=2).layout.placements
    assert sum(placements[name] != at for name, at in start.placements.items()) == 2
