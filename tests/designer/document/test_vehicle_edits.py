from dataclasses import replace

import pytest

from designer.document import edits, halls, layouts
from designer.document.edits import drivable, own_passages, vehicles
from designer.document.edits.units import relabel_units
from designer.document.selection import Ref, surviving
from designer.formats.project_file import dumps, loads, validate
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.model import Facility, Flow, Passage, Project, Slide
from tests.designer.driven_plant import AISLE, DRIVEN, OTHER_AISLE

OWN, SPUR = Ref("passage", "aisle-1"), Ref("passage", "spur")
ALL = [Ref("facility", name) for name in DRIVEN.facility]


def without(project, *names):
    return vehicles.with_vehicles(project, tuple(v for v in project.vehicles if v.id not in names))


def carriers(project):
    return [project.vehicle_of(flow).id for flow in project.flows]


@pytest.mark.parametrize(
    ("gone", "left", "admitted"),
    [
        ("forklift", ["cart", "crane", "cart", "crane"], ("cart",)),
        ("cart", ["forklift", "crane", "forklift", "crane"], ()),
        ("crane", ["forklift", "forklift", "cart", "cart"], ("cart",)),
    ],
)
def test_references_follow_a_deleted_vehicle(gone, left, admitted):
    project = loads(dumps(without(DRIVEN, gone)))
    assert carriers(project) == left
    assert project.site.passages[0].vehicles == admitted


def test_without_any_vehicle_no_passage_turns_into_a_walkway():
    moving = halls.swapped(halls.swapped(halls.leaving(DRIVEN)))
    project = loads(dumps(without(moving, *DRIVEN.vehicle)))
    assert project.other_hall.site.passages[0].vehicles is None
    assert project.today is not None and evaluate(project.today).valid


def test_two_vehicles_cannot_share_a_name():
    twice = vehicles.add_from_library(DRIVEN, "cart")
    assert (twice.vehicles[-1].id, twice.vehicles[-1].name) == ("cart-2", "Cart 2")
    with pytest.raises(InputError, match="already"):
        vehicles.with_vehicles(twice, (*DRIVEN.vehicles, replace(twice.vehicles[-1], name="cart")))


def test_a_step_keeps_its_vehicle_when_the_steps_change():
    (routing,) = edits.delete(DRIVEN, [Ref("facility", "saw")]).routings
    assert (routing.steps, routing.step_vehicles) == (("mill", "paint"), ("crane",))
    longer = DRIVEN.routings[0].with_steps(("paint", "saw", "mill", "paint"))
    assert longer.step_vehicles == ("", "", "crane")


def test_copies_bring_their_vehicles_in_the_right_units():
    target = drivable.with_vehicle(Project(units="mm"), "tugger")
    pasted, _ = edits.paste(target, DRIVEN, [*ALL, SPUR], (0, 0))
    validate(pasted)
    assert carriers(pasted) == carriers(DRIVEN)
    assert pasted.vehicles[0].id == "tugger" and pasted.vehicle["forklift"].width == 2400


def test_copies_bring_no_vehicle_into_a_project_without():
    pasted, _ = edits.paste(Project(), DRIVEN, [*ALL, SPUR], (0, 0))
    validate(pasted)
    assert not pasted.vehicles and pasted.site.passages[0].vehicles is None


def test_an_amount_typed_for_two_vehicles_keeps_their_shares():
    project = replace(DRIVEN, flows=(*DRIVEN.flows, Flow("saw", "paint", 30, vehicle="cart")))
    flows = edits.set_flow(project, "saw", "paint", 80).flows
    assert (flows[0].amount, flows[-1].amount) == (20, 60)


@pytest.mark.parametrize(
    "change",
    [
        lambda p: edits.move(p, [OWN], (0, 1)),
        lambda p: edits.turn(p, [OWN], 90),
        lambda p: edits.delete(p, [OWN]),
        lambda p: edits.rename(p, OWN, "main"),
        lambda p: edits.paste(p, p, [OWN], (0, 9))[0],
        lambda p: own_passages.lock(p, {"aisle-1"}, True),
    ],
)
def test_an_edit_of_an_own_passage_leaves_all_else_alone(change):
    validate(changed := change(DRIVEN))
    assert changed.layout.passages != (AISLE,)
    assert (changed.site, changed.layouts[1]) == (DRIVEN.site, DRIVEN.layouts[1])


def test_a_passage_joins_the_site_under_an_id_that_no_layout_has():
    project, (ref,) = own_passages.to_site(layouts.duplicate(DRIVEN), ["aisle-1"])
    validate(project)
    assert edits.part(project, ref) == Passage("aisle-2", AISLE.points, 4)
    assert [layout.passages for layout in project.layouts] == [(), (OTHER_AISLE,), ()]
    assert evaluate(project).cost == pytest.approx(evaluate(DRIVEN).cost)


def test_a_passage_of_the_site_goes_to_each_layout_where_that_has_it():
    sliding = edits.slide(edits.update(DRIVEN, SPUR, slide=Slide("x", -2, 2)), "spur", 1)
    validate(project := own_passages.to_layouts(sliding, "spur"))
    assert [layout.passages[-1].points[0] for layout in project.layouts] == [(29, 10), (28, 10)]


def test_ids_never_clash_with_another_layouts_passage():
    project = edits.delete(DRIVEN, [OWN])
    assert edits.free_id(project, "aisle-1") == "aisle-2"
    with pytest.raises(InputError, match="Second"):
        edits.rename(project, SPUR, "aisle-1")
    later = edits.rename(edits.delete(replace(project, current=1), [OWN]), SPUR, "aisle-1")
    validate(layouts.with_found(later, DRIVEN.layout, ()))
    assert not surviving(frozenset({OWN}), DRIVEN, replace(DRIVEN, current=1))


def test_suggested_widths_are_for_the_widest_vehicle_on_passages():
    assert [width for _, width in drivable.suggested_widths(DRIVEN)] == [3.4, 3.9, 6.2, 6.7]
    assert drivable.suggested_widths(edits.convert_units(DRIVEN, "mm"))[0].width == 3400


def test_the_forklift_keeps_its_size_when_the_numbers_are_kept():
    project = relabel_units(drivable.new_project(), "ft")
    widths = project.vehicles[0].width, project.draw_passages.width
    assert widths == pytest.approx((2.4 / 0.3048, 3.4 / 0.3048))


def test_an_imported_network_ends_the_drawing_unless_it_is_in_pieces_or_too_narrow():
    new, north = drivable.new_project(), Passage("north", ((0, 9), (9, 9)), 3)

    def imported(*passages):
        site = replace(new.site, passages=passages)
        return drivable.after_import(new, replace(new, site=site, facilities=(Facility("a"),)))

    assert imported(north).draw_passages is None and imported().facilities[0].fronts_passage
    assert imported(replace(north, width=2)).draw_passages
    assert imported(north, Passage("south", ((0, 0), (9, 0)), 3)).draw_passages
