from dataclasses import replace

import pytest

from designer.document import edits
from designer.document.edits import reshaping
from designer.document.edits.adding import next_name
from designer.document.selection import Ref
from designer.formats.project_file import dumps, validate
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.geometry.polygons import polygon
from solvers.model import METRES, Door, Flow, Origin, Slide
from tests.designer.canvas.plants import SHOP, TANGLE

SAW, MILL, STORE = (Ref("facility", name) for name in ("saw", "mill", "store"))
AISLE, WALL = Ref("passage", "aisle"), Ref("wall", "wall")
NAMED = [SAW, MILL, STORE, Ref("facility", "booth"), AISLE, Ref("zone", "annex")]


@pytest.mark.parametrize("ref", NAMED)
def test_nothing_mentions_what_is_deleted(ref):
    project = edits.delete(TANGLE, [ref])
    validate(project)
    assert f'"{ref.id}"'.encode() not in dumps(project)


@pytest.mark.parametrize("ref", NAMED)
def test_a_new_id_reaches_every_mention(ref):
    renamed = dumps(edits.rename(TANGLE, ref, ref.id.upper()))
    assert renamed == dumps(TANGLE).replace(f'"{ref.id}"'.encode(), f'"{ref.id.upper()}"'.encode())


@pytest.mark.parametrize("name", ["mill", " "])
def test_a_taken_or_empty_id_is_refused(name):
    with pytest.raises(InputError):
        edits.rename(SHOP, SAW, name)


def test_a_routing_skips_a_deleted_step():
    routed = [flow for flow in edits.delete(TANGLE, [MILL]).flows if flow.product]
    assert routed == [Flow("saw", "store", 30, product="frame")]


def test_a_routed_flow_is_not_deleted_or_overwritten_by_itself():
    with pytest.raises(InputError, match="routing of “frame”"):
        edits.delete(TANGLE, [Ref("flow", index=3)])
    assert edits.set_flow(TANGLE, "saw", "mill", 0).flows == TANGLE.flows[1:]


def test_flows_let_go_of_a_port_that_is_removed():
    assert edits.update(TANGLE, SAW, ports=()).flows[2].to_port is None


def test_a_placement_follows_a_new_area_or_kind_of_shape():
    assert edits.update(SHOP, STORE, area=96).layout.placements["store"].size == (12, 8)
    rigid = edits.update(SHOP, STORE, area=None, size=(5, 5))
    assert rigid.layout.placements["store"].size is None


@pytest.mark.parametrize("fields", [{"area": -1}, {"area": float("nan")}, {"max_aspect": 0.5}])
def test_an_impossible_value_is_left_for_validation_to_refuse(fields):
    project = edits.update(SHOP, STORE, **fields)
    with pytest.raises(InputError):
        validate(project)


def test_shifts_stay_within_a_narrowed_range():
    assert edits.update(TANGLE, AISLE, slide=Slide("y", 0, 1)).layouts[1].shifts == {"aisle": 1}
    assert edits.update(TANGLE, AISLE, slide=None).layouts[1].shifts == {}


def test_a_turned_passage_slides_across_itself_still_and_keeps_its_shifts():
    turned = edits.turn(TANGLE, [AISLE], 90)
    assert turned.site.passages[0].slide == Slide("x", -2, 1)
    assert turned.layouts[1].shifts == {"aisle": -1.5}


def test_doors_are_pushed_back_onto_a_shortened_wall():
    assert edits.update(SHOP, WALL, points=((0, 0), (9, 0))).site.walls[0].doors == (Door(8, 2),)


def test_splitting_a_curved_edge_keeps_the_shape():
    curved = reshaping.bulge_edge(SHOP, Ref("floor"), 1, 0.6)
    split = reshaping.split_edge(curved, Ref("floor"), 1, 0.3)
    before, after = (polygon(project.site.floor.outline) for project in (curved, split))
    assert len(split.site.floor.outline) == 5
    assert before.symmetric_difference(after).area < 1e-4 * before.area


def test_others_line_up_with_a_locked_facility():
    aligned = edits.align(edits.lock(SHOP, ["mill"]), ["saw", "mill"], "left")
    assert [aligned.layout.placements[n].centre for n in ("saw", "mill")] == [(16.5, 6), (16, 6)]


def test_a_group_is_aligned_as_one_body():
    aligned = edits.align(edits.group(SHOP, ["saw", "mill"]), SHOP.facility, "top")
    assert [aligned.layout.placements[n].centre for n in ("saw", "mill")] == [(6, 18.5), (16, 18.5)]


def test_copies_bring_the_relations_between_them_and_form_their_own_group():
    grouped = edits.group(TANGLE, ["saw", "mill"])
    project, copies = edits.paste(grouped, grouped, [SAW, MILL], (0, 14))
    validate(project)
    assert {ref.id for ref in copies} == {"saw-2", "mill-2"}
    assert project.flows[len(TANGLE.flows) :] == tuple(Flow("saw-2", "mill-2", n) for n in (10, 30))
    assert project.separations[-1].between == ("saw-2", "mill-2")
    assert project.facility["saw-2"].group == "Group 2"


@pytest.mark.parametrize("units", METRES)
def test_other_units_scale_the_cost_and_break_no_further_rule(units):
    project = replace(TANGLE, metric="passages", origin=Origin(scale=1000))
    converted, factor = edits.convert_units(project, units), 1 / METRES[units]
    before, after = evaluate(project), evaluate(converted)
    assert after.cost == pytest.approx(before.cost * factor)
    assert [v.rule for v in after.violations] == [v.rule for v in before.violations]
    assert converted.origin.scale * factor == pytest.approx(1000)
    assert edits.convert_units(converted, "m").site == project.site


def test_names_count_on():
    assert next_name("lathe", {"lathe", "lathe-2"}) == "lathe-3"
    assert next_name("M009", {"M009"}) == "M010"
    assert next_name("Saw", {"Mill"}, " ") == "Saw"
