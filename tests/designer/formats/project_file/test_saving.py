import json
from dataclasses import is_dataclass, replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer.formats.project_file import dumps, load, loads, save
from designer.formats.project_file.schema import keys_of
from solvers import model
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.model import Facility, Floor, Flow, Layout, Placement, Port, Project, Site, Tracing
from tests.designer.formats.project_file.stored import NEW_BUILDING, VERSION_1, VERSION_2

RECORDS = [kind for kind in vars(model).values() if is_dataclass(kind)]

numbers = st.floats(-1e9, 1e9)
lengths = st.floats(1e-6, 1e9)
points, sizes = st.tuples(numbers, numbers), st.tuples(lengths, lengths)
plain_json = st.recursive(
    st.none() | st.booleans() | st.integers() | numbers | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["lines", "", "é"]), inner),
    max_leaves=4,
)
# Among them are the names that the model uses where the file has others.
unknown = st.dictionaries(st.sampled_from(["extra", "site", "source", "x"]), plain_json, max_size=2)


@st.composite
def projects(draw):
    ids = draw(st.lists(st.text(min_size=1), min_size=1, max_size=3, unique=True))
    ports = st.lists(
        st.builds(Port, st.just("p"), st.just("in"), points, extra=unknown), max_size=1
    )
    shapes = st.fixed_dictionaries({"size": sizes}) | st.fixed_dictionaries({"area": lengths})
    facilities = [
        Facility(key, draw(st.text()), **draw(shapes), ports=(*draw(ports),), extra=draw(unknown))
        for key in ids
    ]
    name = st.sampled_from(ids)
    flows = st.lists(st.builds(Flow, name, name, lengths, lengths, extra=unknown), max_size=2)
    placement = st.builds(Placement, points, sizes, numbers, st.booleans(), extra=unknown)
    layout = st.builds(Layout, st.text(), st.dictionaries(name, placement), extra=unknown)
    width, depth = draw(sizes)
    floor = Floor(((0, 0), (width, 0), (width, depth)), draw(lengths), extra=draw(unknown))
    return Project(
        name=draw(st.text()),
        units=draw(st.sampled_from(list(model.METRES))),
        site=Site(draw(st.sampled_from([floor, None]))),
        facilities=tuple(facilities),
        flows=tuple(draw(flows)),
        layouts=tuple(draw(st.lists(layout, max_size=2))),
        tracings=(Tracing("lines", ((draw(points), draw(points)),)),),
        extra=draw(unknown),
    )


@given(projects())
def test_save_then_open_is_the_identity(project):
    assert loads(dumps(project)) == project


@pytest.mark.parametrize("path", [VERSION_1, NEW_BUILDING])
def test_a_version_1_file_is_written_back_unchanged(path):
    assert dumps(load(path)).decode() == path.read_text(encoding="utf-8")


def test_a_version_1_file_keeps_its_meaning():
    verdict = evaluate(load(VERSION_1))
    # The passage is shifted to y = 13. Each trip goes to it, along it and away from it.
    port_to_port, paint_to_oven = 3 + 8 + 3, 3 + 5 + 5
    assert verdict.violations == ()
    assert verdict.cost == pytest.approx((180 + 10) * port_to_port + 4 * paint_to_oven + 100)


def test_a_version_2_file_is_written_back_unchanged():
    assert dumps(load(VERSION_2)).decode() == VERSION_2.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("keys", "version"),
    [
        ({"height": 3}, 2),
        ({"clearance": (1, 0, 1, 0)}, 2),
        ({"clearance": 1, "department": "Saws"}, 1),
    ],
)
def test_only_keys_that_change_cost_or_validity_make_version_2(keys, version):
    project = Project(facilities=(Facility("saw", size=(2, 1), **keys),))
    assert json.loads(dumps(project))["version"] == version
    assert loads(dumps(project)) == project


def test_a_user_s_own_keys_never_become_rules():
    document = json.loads(VERSION_1.read_bytes()) | {"vehicles": "two", "levels": 3}
    own = {"height": 4, "department": 12}
    document["facilities"][0] |= own
    project = loads(json.dumps(document).encode())
    assert (project.facilities[0].height, project.facilities[0].extra) == (0, own)
    assert json.loads(dumps(project)) == document
    later = loads(dumps(replace(project, draw_passages=model.PassageDesign(3))))
    assert later.facilities[0].height == 0
    assert later.facilities[0].extra == {"height (version 1)": 4, "department (version 1)": 12}
    assert (later.extra["vehicles (version 1)"], later.extra["levels (version 1)"]) == ("two", 3)


def test_the_stored_file_uses_every_key():
    used = set()

    def visit(value):
        for key in keys_of(type(value)) if is_dataclass(value) else ():
            if (inner := getattr(value, key.field)) != key.default:
                used.add((type(value), key.name))
            visit(inner)
        if isinstance(value, tuple | dict):
            for item in value.values() if isinstance(value, dict) else value:
                visit(item)

    visit(load(NEW_BUILDING))
    visit(replace(load(VERSION_1), units="ft"))
    # The stored file never changes, so it lacks the keys that came after it.
    visit(replace(load(VERSION_1).pictures[0], turn=30, orientation=6))
    visit(load(VERSION_2))
    used.add((model.LayoutPassage, "slide"))  # inherited, and refused
    assert used == {(record, key.name) for record in RECORDS for key in keys_of(record)}


def test_the_manual_has_every_key():
    manual = (Path(__file__).parents[4] / "docs" / "project-file.md").read_text(encoding="utf-8")
    keys = {key.name for record in RECORDS for key in keys_of(record)} - {"site"}
    assert not [key for key in keys if f"`{key}`" not in manual]


def test_defaults_are_left_out_but_for_the_required_keys():
    assert json.loads(dumps(Project())) == {
        "format": "floorwright",
        "version": 1,
        "name": "Untitled",
        "units": "m",
        "metric": "rectilinear",
        "floor": None,
        "facilities": [],
        "flows": [],
    }


def test_a_flexible_facility_is_saved_with_the_size_that_it_shows():
    layout = Layout(placements={"a": Placement((0, 0))})
    project = Project(facilities=(Facility("a", area=9),), layouts=(layout,))
    assert loads(dumps(project)).layout.placements["a"].size == (3, 3)


def test_what_could_not_be_opened_again_does_not_replace_a_good_file(tmp_path):
    save(Project(), path := tmp_path / "plant.floor")
    with pytest.raises(InputError, match=r"cannot save .*no facility with the id"):
        save(Project(flows=(Flow("a", "b", 1),)), path)
    assert load(path) == Project()


def test_outside_projects_lose_nothing(shared):
    def kept(saved, original):
        if isinstance(original, dict):
            defaults = (0, 1, [], [0, 90, 180, 270])
            return all(
                kept(saved[k], v) if k in saved else v in defaults for k, v in original.items()
            )
        if isinstance(original, list):
            return len(saved) == len(original) and all(map(kept, saved, original))
        return saved == original

    paths = sorted(shared.glob("benchmarks/solved/*.floor"))
    assert paths
    for path in paths:
        assert kept(json.loads(dumps(load(path))), json.loads(path.read_bytes())), path
