"""No edit and no search leads to a project that cannot be saved."""

from dataclasses import replace

import pytest

import samples
from designer.document.document import Document
from designer.formats import project_file
from designer.formats.project_file import capacity, limits
from solvers.errors import InputError
from solvers.model import Floor, Flow, Passage, Picture, Port, Scenario, ScenarioFlow, Site
from tests.designer.window import scripted
from tests.designer.window.plants import HALL, layout, workshop
from tests.designer.window.user import wait_until


@pytest.fixture(autouse=True)
def room_for_three_layouts(monkeypatch):
    monkeypatch.setitem(limits.MAX_ITEMS, "layouts", 3)


def with_layouts(count):
    return workshop(layouts=tuple(layout(f"Layout {number}") for number in range(count)))


def test_a_full_project_takes_no_search_and_no_copy(user, monkeypatch):
    script = scripted.install(monkeypatch)
    user.begin_with(with_layouts(3))
    user.press("Optimise")
    wait_until(lambda: user.sees("no room for 1 more layout"))
    user.tab("Layouts")
    user.press("Duplicate Layout")
    assert user.sees("more than the limit of 3")
    assert user.project == with_layouts(3) and script.options is None


def test_the_last_place_goes_to_the_best_layout(user, monkeypatch):
    script = scripted.install(monkeypatch)
    script.layouts = scripted.TIGHT, layout(saw=(35, 9), mill=(35, 13), paint=(35, 15))
    script.may_end.set()
    user.begin_with(with_layouts(2))
    user.press("Optimise")
    wait_until(lambda: len(user.project.layouts) == 3)
    assert user.project.current == 2


def spoilt(project):
    saw, *others = project.facilities
    yield replace(project, facilities=tuple(others))
    yield replace(project, facilities=(replace(saw, ports=()), *others))
    yield replace(project, facilities=(replace(saw, size=(0, 1)), *others))
    yield replace(project, site=replace(HALL, passages=project.layout.passages))
    yield replace(project, site=Site(Floor(((0, 0), (9, 9), (9, 0), (0, 9)))))
    yield replace(project, scenarios=(Scenario("High", flows=(ScenarioFlow("saw", "no", 1),)),))
    yield replace(project, current=1)
    yield project.with_layout(layout(saw=(1e16, 0)))


def test_an_edit_is_refused_for_whatever_saving_refuses(qapp):
    saw, *others = workshop().facilities
    start = workshop(
        facilities=(replace(saw, ports=(Port("out", "out", (2, 0)),)), *others),
        flows=(Flow("saw", "mill", 10, from_port="out"),),
        layouts=(replace(layout(), passages=(Passage("own", ((0, 12), (40, 12)), 3),)),),
    )
    document = Document(start)
    for project in spoilt(start):
        with pytest.raises(InputError) as saving:
            project_file.validate(project)
        with pytest.raises(InputError) as editing:
            document.apply("Spoil", project)
        assert str(editing.value) == str(saving.value)
    assert document.project is start and not document.undo_stack.count()


def test_pictures_fill_a_project_up_to_the_size_of_a_file_and_no_further(qapp, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 100_000)
    document, picture = Document(workshop()), Picture("Scan", bytes(24_000), (0, 0), (9, 9))
    accepted = [document.edit("Add", workshop(pictures=(picture,) * n)) for n in (1, 2, 3, 4)]
    assert accepted == [True, True, True, False]


@pytest.mark.parametrize("sample", samples.catalogue(), ids=lambda sample: sample.title)
def test_the_estimate_lets_no_sample_past_a_limit_just_below_it(sample, monkeypatch):
    monkeypatch.undo()
    project = project_file.loads(sample.read())
    monkeypatch.setattr(limits, "MAX_VALUES", limits.values_in(project_file.dumps(project)) - 1)
    with pytest.raises(InputError, match="values"):
        capacity.Capacity().check(project)
