"""The race is run with exhaustive or idle plain searches, so that the right answer is known."""

from dataclasses import replace
from itertools import permutations, product

import pytest

from solvers.engine.choices.plain import plain_project
from solvers.engine.choices.race import search_choices
from solvers.evaluation import evaluate
from solvers.model import Cluster, Flow, Layout, Passage, Placement, Separation, Slide, Structure
from solvers.search.objective import Objective
from solvers.search.options import Options
from solvers.search.shared_state import SharedSearchState
from solvers.search.worker import Worker
from tests.solvers.evaluation.plans import floor, machine, plan


def rows(project, layout):
    names = [facility.id for facility in project.facilities_in(layout)]
    for order in permutations(names):
        places = {name: Placement((1.0 + 2 * slot, 1.0)) for slot, name in enumerate(order)}
        yield replace(layout, placements=places)


def best_row(worker):
    project = worker.project
    assert not project.clusters
    worker.offer(min(rows(project, Layout()), key=lambda row: evaluate(project, row).cost))
    while worker.advance():
        pass


def keep_the_start(worker):
    assert not any(passage.slide for passage in worker.project.site.passages)
    worker.offer(worker.project.layout)
    while worker.advance():
        pass


def searched(project, search_plain, **options):
    state = SharedSearchState(Objective(project, Options(iterations=200, **options)), {}, 1)
    state.clock.release("unstarted")
    search_choices(Worker(state, 0), search_plain)
    return state.best()


def cells(price_of_robot):
    first = Cluster(
        "first",
        (
            Structure("by hand", (Flow("a", "b", 10), Flow("b", "c", 10), Flow("a", "c", 10))),
            Structure(
                "robot", (Flow("a", "robot", 2), Flow("robot", "c", 2)), price_of_robot, ("robot",)
            ),
            Structure("giant", (), 0, ("giant",)),
        ),
    )
    second = Cluster(
        "second",
        (Structure("far", (Flow("c", "a", 9),)), Structure("near", (Flow("b", "c", 5),), 12)),
    )
    facilities = *map(machine, ("a", "b", "c", "robot")), machine("giant", (5, 5))
    rule = Separation(("robot", "b"), min_gap=0)
    return plan(*facilities, floor=floor(8, 2), clusters=(first, second), separations=(rule,))


@pytest.mark.parametrize(("price_of_robot", "chosen"), [(20, "robot"), (200, "by hand")])
def test_structures_are_chosen_as_enumeration_would(price_of_robot, chosen):
    project = cells(price_of_robot)
    verdicts = [
        evaluate(project, row)
        for first, second in product(*(cluster.structures for cluster in project.clusters))
        for row in rows(project, Layout(structures={"first": first.id, "second": second.id}))
    ]
    best = searched(project, best_row)
    assert best.verdict.cost == min(verdict.cost for verdict in verdicts if verdict.valid)
    assert project.structures_in(best.layout)[0].id == chosen
    assert ("robot" in best.layout.placements) == (chosen == "robot")


def sliding():
    """Both docks have their centres at y = 1, so the aisle is best against them, at y = 3."""
    docks = [(machine(name), Placement((x, 1), locked=True)) for name, x in (("a", 2), ("b", 12))]
    aisle = Passage("aisle", ((0, 7), (20, 7)), 2, slide=Slide("y", -5.3, 2))
    return plan(*docks, passages=(aisle,), flows=(Flow("a", "b", 1),), metric="passages")


def test_a_passage_slides_until_it_touches():
    best = searched(sliding(), keep_the_start)
    assert best.layout.shifts["aisle"] == -4
    assert best.verdict.cost == pytest.approx(14)


def test_facilities_that_front_a_passage_slide_with_it():
    project = sliding()
    saw = machine("saw", fronts_passage=True)
    project = replace(project, facilities=(*project.facilities, saw))
    project = project.with_layout(project.layout.placing({"saw": Placement((7, 9))}))
    best = searched(project, keep_the_start)
    assert best.layout.placements["saw"].centre == pytest.approx((7, 5), abs=0.01)


@pytest.mark.parametrize("options", [{"max_moves": 1}, {"repair": True}, {"only": frozenset("a")}])
def test_a_limited_search_keeps_the_choices(options):
    project = sliding()
    project = project.with_layout(replace(project.layout, shifts={"aisle": 1.0}))
    assert searched(project, keep_the_start, **options).layout.shifts == {"aisle": 1.0}


def test_a_project_without_choices_is_passed_on_as_it_is():
    worker, given = Worker(SharedSearchState(Objective(plan(), Options()), {}, 1), 0), []
    search_choices(worker, given.append)
    assert given == [worker]


def test_a_plain_project_costs_the_same_but_for_the_fixed_costs():
    project = cells(20)
    layout = next(rows(project, Layout(structures={"first": "robot", "second": "near"})))
    assert evaluate(plain_project(project, layout)).cost == evaluate(project, layout).cost - 32
