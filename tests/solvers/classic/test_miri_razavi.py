import math
import threading
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from solvers.classic.common.problem import ClassicProblem
from solvers.classic.miri_razavi.site import FloatingSite, Variant
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import (
    Cluster,
    Facility,
    Floor,
    Flow,
    Layout,
    Obstacle,
    Placement,
    Port,
    Project,
    Separation,
    Site,
    Structure,
    Zone,
)
from solvers.search.options import Options
from solvers.search.running import Search
from tests.solvers.classic.cases import chain, sample, search


def test_the_site_floats_as_in_figure_4():
    units = Facility("a", size=(10, 8)), Facility("b", size=(1, 1))
    site = FloatingSite(
        ClassicProblem(Project(site=Site(Floor(rectangle(0, 0, 30, 35))), facilities=units))
    )
    windows = np.zeros((2, 4))
    site.set_windows(np.array([[100, 100, 5, 4, 0], [0, 0, 0, 0, -1.0]]), 1, windows)
    assert windows.tolist() == [[75, 69, 125, 131], [70, 74, 130, 126]]


def test_a_split_group_is_the_linked_units_and_those_most_linked_to_them():
    variant = Variant(FloatingSite(ClassicProblem(sample("miri11"))), (), least_group=3)
    assert (variant.split_group(7) + 1).tolist() == [2, 4, 5]
    assert (variant.split_group(4) + 1).tolist() == [3, 4, 8, 9]


def test_a_layout_built_across_the_site_is_turned_onto_it():
    units = tuple(Facility(name, size=(5, 2)) for name in "abc")
    project = Project(
        site=Site(Floor(rectangle(3, 3, 18, 5))), facilities=units, flows=chain("abc")
    )
    for seed in range(6):
        assert search(project, "construct-improve", 1, seed).best.verdict.cost == pytest.approx(85)


def enumerated(project):
    """The least cost of all layouts with whole-number centres, each facility's rules judged alone
    and each pair's together. The cases have even sizes, so an optimum is among them."""
    x1, y1 = project.site.floor.outline[2]
    least = math.inf
    for structures in product(*(cluster.structures for cluster in project.clusters)):
        chosen = {c.id: s.id for c, s in zip(project.clusters, structures, strict=True)}
        present = project.facilities_in(Layout(structures=chosen))

        def judged(placements, chosen=chosen):
            verdict = evaluate(
                project, Layout(placements=placements, structures=chosen), routes=False
            )
            valid = all(violation.rule == "unplaced" for violation in verdict.violations)
            return verdict.cost - judged.fixed if valid else math.inf

        judged.fixed = sum(structure.fixed_cost for structure in structures)
        places = [
            [project.layout.placements[f.id]]
            if f.id in project.layout.placements
            else [
                placement
                for x, y, turn in product(range(1, x1), range(1, y1), f.turns)
                if judged({f.id: (placement := Placement((x, y), turn=turn))}) < math.inf
            ]
            for f in present
        ]
        costs = np.full([len(own) for own in places], float(judged.fixed))
        for i, j in combinations(range(len(present)), 2):
            pair = [
                [judged({present[i].id: p, present[j].id: q}) for q in places[j]] for p in places[i]
            ]
            costs += np.reshape(
                pair, [len(own) if k in (i, j) else 1 for k, own in enumerate(places)]
            )
        least = min(least, costs.min())
    return least


PORTS = (Port("in", "in", (-2, 1)), Port("out", "out", (2, 0)), Port("top", "out", (-1, -1)))
LONG = Facility("a", size=(4, 2), ports=PORTS)
B, C, HUB = (Facility(name, size=(2, 2), turns=(0,)) for name in ("b", "c", "hub"))
ROOM = Site(Floor(rectangle(0, 0, 6, 5)))
TRIANGLE = (Flow("a", "b", 5), Flow("b", "c", 2), Flow("c", "a", 3))


def clustered(fixed_cost):
    direct = Structure("direct", (Flow("a", "b", 9), Flow("b", "c", 9)))
    by_hub = (Flow("a", "hub", 2), Flow("hub", "b", 2), Flow("hub", "c", 1))
    cluster = Cluster("feed", (direct, Structure("by hub", by_hub, fixed_cost, ("hub",))))
    return Project(
        site=Site(Floor(rectangle(0, 0, 6, 4))),
        facilities=(LONG, B, C, HUB),
        flows=(Flow("c", "a", 1),),
        clusters=(cluster,),
    )


SMALL_CASES = {
    "ports and turns": Project(site=ROOM, facilities=(LONG, B, C), flows=TRIANGLE),
    "safety distances": Project(
        site=Site(Floor(rectangle(0, 0, 7, 5))),
        facilities=(replace(LONG, turns=(0, 90)), B, C),
        flows=TRIANGLE,
        separations=(Separation(("b", "c"), min_gap_x=3, min_gap_y=1),),
    ),
    "site rules": Project(
        site=Site(
            Floor(rectangle(0, 0, 8, 6)),
            obstacles=(Obstacle("pit", rectangle(2, 0, 3, 2)),),
            zones=(Zone("east", rectangle(4, 0, 8, 6)),),
        ),
        facilities=(LONG, replace(B, clearance=1), replace(C, zone="east")),
        flows=TRIANGLE,
        layouts=(Layout(placements={"a": Placement((1, 2), turn=270, locked=True)}),),
    ),
    "a cheap hub": clustered(3),
    "a dear hub": clustered(60),
}


@pytest.mark.parametrize("case", SMALL_CASES)
def test_exact_proves_the_enumerated_optimum_and_the_heuristic_finds_it(case):
    project = SMALL_CASES[case]
    optimum, exact = enumerated(project), search(project, "exact", 100_000)
    assert exact.best.verdict.cost == pytest.approx(optimum)
    assert exact.figures == pytest.approx({"bound": optimum, "gap": 0})
    heuristic = search(project, "construct-improve", 40, run=10).best
    assert heuristic.verdict.cost == pytest.approx(optimum)
    for layout in (exact.best.layout, heuristic.layout):
        assert ("hub" in layout.placements) == (case == "a cheap hub")


def test_exact_says_so_when_it_proves_that_there_is_no_layout():
    units = tuple(Facility(name, size=(3, 3)) for name in "ab")
    result = search(
        Project(site=Site(Floor(rectangle(0, 0, 5, 5))), facilities=units), "exact", 1000
    )
    assert result.best is None
    assert "proves that no layout" in result.obstacles[0]


def test_a_budget_of_nodes_is_repeatable_and_leaves_a_gap():
    project = sample("miri11")
    six = {facility.id for facility in project.facilities[:6]}
    flows = tuple(Flow(a, b, int(a) * int(b)) for a, b in combinations(sorted(six), 2))
    project = replace(project, facilities=project.facilities[:6], flows=flows, layouts=())
    first, again = (search(project, "exact", 1) for _ in range(2))
    assert first.best.layout == again.best.layout
    assert first.figures == again.figures
    assert first.figures["gap"] == pytest.approx(
        1 - first.figures["bound"] / first.best.verdict.cost
    )
    assert 0 < first.figures["gap"] < 1


def test_stopping_exact_even_while_paused_keeps_the_best_and_leaves_nothing_running():
    before = set(threading.enumerate())
    running = Search(sample("miri11"), Options(method="exact", seconds=3600)).start()
    while not running.snapshot().best:
        assert not running.wait(0.02)
    running.pause()
    running.stop()
    assert running.result().best
    assert all(thread.name == "search" for thread in set(threading.enumerate()) - before)


def test_exact_takes_typed_figures_that_cancel_only_roughly():
    source = Facility("a", size=(2.4, 2), ports=(Port("out", "out", (1.1, 0)),))
    target = Facility("b", size=(3, 2), ports=(Port("in", "in", (-1.6, 0)),))
    site = Site(Floor(rectangle(0, 0, 20, 12)))
    project = Project(site=site, facilities=(source, target), flows=(Flow("a", "b", 3),))
    result = search(project, "exact", 1000)
    assert result.best.verdict.cost == pytest.approx(0, abs=1e-6)
    assert result.figures["gap"] == 0
