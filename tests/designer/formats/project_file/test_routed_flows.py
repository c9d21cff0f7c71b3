"""A script that changes a routing gets its flows changed too, in Python and in the file."""

import json
from dataclasses import replace

from designer.formats.project_file import dumps, loads
from designer.formats.project_file.unapplied import unapplied_note
from solvers.model import Flow, Routing, Vehicle
from tests.designer.window.plants import workshop

PIN, NUT = Routing("pin", ("saw", "mill"), 80, 10), Routing("nut", ("mill", "paint"), 5)
BY_HAND = Flow("paint", "saw", 1)
SHOP = workshop(flows=(BY_HAND,)).with_routings((PIN, NUT))


def trips(project):
    return sorted((flow.source, flow.target, flow.amount) for flow in project.flows if flow.product)


def edited(change):
    document = json.loads(dumps(SHOP)) | {"version": 2}
    change(document)
    return loads(json.dumps(document).encode())


def test_flows_follow_routings_that_are_replaced_added_or_removed():
    longer = replace(PIN, steps=("saw", "paint", "mill"), volume=30)
    changed = replace(SHOP, routings=(longer, Routing("bolt", ("mill", "saw"), 2)))
    assert trips(changed) == [("mill", "saw", 2), ("paint", "mill", 3), ("saw", "paint", 3)]
    assert BY_HAND in changed.flows


def test_flows_follow_a_routing_that_is_edited_in_the_file_and_keep_their_unit_cost():
    def change(document):
        document["routings"][0]["volume"] = 200
        document["flows"][1]["unit_cost"] = 2

    assert Flow("saw", "mill", 20, 2, product="pin") in edited(change).flows
    assert trips(edited(lambda document: document.update(flows=[]))) == trips(SHOP)
    assert loads(dumps(SHOP)).flows == SHOP.flows


def test_flows_that_a_script_sets_itself_are_left_alone():
    doubled = replace(SHOP, flows=tuple(replace(f, amount=2 * f.amount) for f in SHOP.flows))
    assert trips(loads(dumps(doubled))) == trips(doubled) != trips(SHOP)
    driven = replace(doubled, vehicles=(Vehicle("cart"),))
    assert trips(loads(dumps(driven))) == trips(doubled)
    untagged = edited(lambda document: [flow.pop("product", None) for flow in document["flows"]])
    assert len(untagged.flows) == len(SHOP.flows)
    assert replace(SHOP, routings=()).flows == SHOP.flows


def test_a_flow_keeps_its_own_vehicle_and_follows_its_routings():
    own = tuple(replace(f, vehicle="cart") if f.product == "nut" else f for f in SHOP.flows)
    shop = replace(SHOP, vehicles=(Vehicle("cart"), Vehicle("crane")), flows=own)
    assert b"own_flows" not in dumps(shop) and loads(dumps(shop)) == shop
    lifted = replace(shop, routings=(replace(PIN, vehicle="crane"), replace(NUT, volume=6)))
    carried = replace(lifted, routings=(PIN, NUT))
    for project, vehicle in ((lifted, "crane"), (carried, None)):
        vehicles = {flow.product: flow.vehicle for flow in project.flows}
        assert (vehicles["pin"], vehicles["nut"]) == (vehicle, "cart")


def test_in_version_1_the_flows_stay_and_the_difference_is_pointed_out():
    def change(document):
        document["version"], document["routings"][0]["volume"] = 1, 200

    assert edited(change).flows == SHOP.flows
    assert "pin" in unapplied_note(edited(change)) and "nut" not in unapplied_note(edited(change))
    assert not unapplied_note(loads(dumps(SHOP)))
