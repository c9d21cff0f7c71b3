"""What all the published methods have in common."""

import json
import runpy
import subprocess
import sys
from dataclasses import replace

import pytest

from designer.formats.project_file import dumps
from solvers.classic.catalogue import CLASSIC_METHODS
from solvers.classic.common.runs import Runs
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Layout, Passage, Placement, Project, Separation, Site
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.running import Search
from tests.solvers.classic.cases import chain, sample, scaled, search, with_facility, workshop

# The sample, the iterations and the cost to stay under.
OWN_CASES = {
    "aco-grid": ("kayseri", 150, 748.996),
    "pso-grid": ("kayseri", 150, 900),
    "aco-polar": ("luo8", 3000, 14900),
    "aco-cartesian": ("luo8", 500, 25014),
    "ga-continuous": ("luo8", 500, 20736),
    "acs-bays": ("o7", 300, 134.17 * 1.0005),
    "pso-passages": ("jha8", 400, 24000),
    "ga-passages": ("jha8", 200, 24000),
    "construct-improve": ("miri11", 30, 470),
}
ANYWHERE = ["aco-grid", "pso-grid", "aco-polar", "aco-cartesian", "ga-continuous"]
IN_ROWS = ["pso-passages", "ga-passages"]


def test_the_catalogue_and_its_objections_need_no_compiler():
    code = (
        "import sys; from tests.solvers.classic.cases import workshop;"
        "from solvers.search.registry import METHODS;"
        "[method.objection(workshop()) for method in METHODS.values()];"
        "sys.exit('numba' in sys.modules or 'highspy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.fixture(scope="module", params=OWN_CASES)
def own_case(request):
    name, iterations, ceiling = OWN_CASES[request.param]
    project = sample(name)
    running = Search(project, Options(method=request.param, iterations=iterations, threads=1))
    return project, running.start().result(), running.frames, iterations, ceiling


def test_a_method_does_as_well_as_its_paper_and_shows_its_state(own_case):
    _, result, frames, iterations, ceiling = own_case
    assert result.best.verdict.cost <= ceiling
    assert result.iterations == iterations
    assert all(frame.view.caption for frame in frames)
    assert any(f.view.heat is not None or f.view.lines or f.view.dots for f in frames)
    assert all(0 <= f.view.heat.min() <= f.view.heat.max() <= 1 for f in frames if f.view.box)


def test_the_independent_checker_agrees(own_case, shared):
    project, result, *_ = own_case
    check = runpy.run_path(str(shared / "tools" / "check.py"))["Check"]
    checked = check(json.loads(dumps(project.adding_layout(result.best.layout))))
    assert checked.violations == []
    assert checked.cost == pytest.approx(result.best.verdict.cost)


@pytest.mark.parametrize("method", OWN_CASES)
def test_the_same_seed_gives_the_same_layout_and_another_seed_another(method):
    project = sample(OWN_CASES[method][0])
    results = [
        search(project, method, 1 + 60 * ("aco" in method or "ga-c" in method), seed, 2)
        for seed in (1, 1, 2)
    ]
    first, again, other = ((result.best or result.nearest).layout for result in results)
    assert first == again != other


@pytest.mark.parametrize(
    ("method", "metric"),
    [
        *((method, "rectilinear") for method in (*ANYWHERE, *IN_ROWS, "construct-improve")),
        *((method, "passages") for method in ("aco-grid", *IN_ROWS, "construct-improve")),
        *((method, "around_walls") for method in ("aco-cartesian", "construct-improve")),
        ("ga-passages", "euclidean"),
    ],
)
def test_what_a_method_takes_for_valid_is_valid_at_the_cost_it_reckoned(
    method, metric, monkeypatch
):
    proposed, propose = [], Runs.propose

    def note(self, cost, layout, violations=0):
        if not violations and len(proposed) < 25:
            proposed.append((cost, layout()))
        propose(self, cost, layout, violations)

    project = workshop(metric=metric)
    search(project, method, 1)
    monkeypatch.setattr(Runs, "propose", note)
    search(project, method, 200 if method in ANYWHERE[2:] else 10)
    assert proposed
    for cost, layout in proposed:
        verdict = evaluate(project, layout)
        assert verdict.violations == ()
        assert layout.placements["dock"] == project.layout.placements["dock"]
        assert layout.placements["mill"].turn == 90
        assert cost == pytest.approx(
            verdict.cost + verdict.closeness,
            rel=0.02 if "_" in metric or metric == "passages" else 1e-9,
        )


def small(**changes):
    site = Site(Floor(rectangle(0, 0, 20, 12)), passages=(Passage("aisle", ((0, 6), (20, 6)), 1),))
    facilities = tuple(Facility(name, size=(3, 2)) for name in "abc")
    return replace(Project(site=site, facilities=facilities, flows=chain("abc")), **changes)


def small_for(method, **changes):
    if method != "acs-bays":
        return small(**changes)
    project = small(site=Site(Floor(rectangle(0, 0, 6, 4))), **changes)
    areas = tuple(replace(f, size=None, area=6) for f in project.facilities)
    return replace(project, facilities=areas)


@pytest.mark.parametrize("method", [method.name for method in CLASSIC_METHODS])
def test_one_facility_no_flows_and_millimetres(method):
    alone = small_for(method, facilities=(Facility("a", size=(3, 2)),), flows=())
    assert search(alone, method, 5).best.verdict.cost == 0
    assert search(scaled(small_for(method), 1000), method, 60).best


@pytest.mark.parametrize("method", [*ANYWHERE, "construct-improve"])
def test_a_curved_floor_and_open_ground(method):
    rounded = Floor(((0, 0), (20, 0, 0.8), (20, 12), (4, 14)))
    for site in (Site(rounded), Site()):
        assert search(small(site=site), method, 60 if method in ANYWHERE else 2).best


def locking(project, **placement):
    name = project.facilities[0].id
    return project.with_layout(
        Layout(placements={name: Placement((2, 2), locked=True, **placement)})
    )


SLANTED = Site(Floor(rectangle(0, 0, 20, 12)), passages=(Passage("ramp", ((0, 1), (20, 9)), 1),))


@pytest.mark.parametrize(
    ("method", "project", "reason"),
    [
        ("aco-grid", sample("o7"), "needs spare floor"),
        ("pso-grid", sample("jha8"), "cannot make Facility 1 front a passage"),
        ("aco-polar", sample("clusters"), "cluster"),
        ("ga-continuous", sample("o7"), "100% full"),
        ("aco-cartesian", with_facility(small(), "b", turns=(30,)), "b allows none"),
        ("acs-bays", small(site=Site(SLANTED.floor)), "a and b are both rigid"),
        ("acs-bays", sample("jha8"), "without walls"),
        ("acs-bays", locking(sample("o7"), size=(4, 4)), "locked"),
        ("acs-bays", with_facility(sample("o7"), "2", clearance=1), "clearance round 2"),
        ("acs-bays", replace(sample("o7"), separations=(Separation(("1", "2"), 1),)), "apart"),
        ("acs-bays", replace(sample("o7"), metric="around_walls"), "round walls"),
        ("pso-passages", sample("luo8"), "has none"),
        ("ga-passages", small(site=SLANTED), "ramp slants"),
        (
            "construct-improve",
            with_facility(small(site=SLANTED), "a", fronts_passage=True),
            "front",
        ),
        ("construct-improve", Project(), "no facilities"),
        ("exact", sample("o7"), "1 is flexible"),
        ("exact", sample("luo8"), "straight lines"),
        ("exact", replace(sample("luo8"), metric="rectilinear"), "between centres"),
        ("exact", small(site=SLANTED), "along x or y"),
        ("exact", locking(small(), turn=20), "slant"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_a_method_cannot_model_is_refused_with_the_reason(method, project, reason):
    assert reason in METHODS[method].objection(project)
    with pytest.raises(InputError, match=reason):
        Search(project, Options(method=method))


@pytest.mark.parametrize("end", ["low", "high"])
@pytest.mark.parametrize("method", OWN_CASES)
def test_the_extremes_of_the_parameters_work(method, end):
    rules = (rule for rule in METHODS[method].parameters if rule.name not in ("cell", "rows"))
    extremes = {rule.name: min(getattr(rule, end), 100) for rule in rules}
    result = search(small_for(method), method, 3, **extremes)
    assert result.iterations == 3
    assert result.best or result.nearest
