"""Nothing in a project can reach a method that has not declared it."""

from dataclasses import fields, is_dataclass

import pytest

from solvers import model
from solvers.classic.catalogue import CLASSIC_METHODS
from solvers.engine.blocks import entry
from solvers.search.features import FEATURES, Feature
from solvers.search.registry import METHODS
from tests.solvers.classic.cases import sample
from tests.solvers.engine.blocks import floors

# Without these there is no layout problem, so every method handles them.
CORE = """
    Project.site Project.facilities Project.flows Project.layouts Project.current Floor.margin
    Flow.source Flow.target Flow.amount Flow.unit_cost
    Layout.placements Placement.centre Placement.turn LayoutPassage
"""
# The objective charges moves itself, whatever the method.
CHARGED_BY_THE_OBJECTIVE = "Facility.move_cost Project.economics Project.units Economics"
# Whole classes, single fields, or a field of every class. Routings are already among the flows.
NOT_AFFECTING_A_SEARCH = """
    .id .name .extra Origin Picture Tracing Routing Flow.product
    ColumnGrid GridAxis Attachment PlanNote PlanDimension SearchPreferences Layout.alternative_to
    Project.grids Project.notes Project.dimensions Project.search Project.scales_ratings
    Project.other_hall Project.is_today Project._routed Layout.best_for Level.offset Level.elevation
    Project.baseline Project.routings Project.tracings Project.pictures Project.origin
    Door.kind Door.swing Door.hinge Door.facility Exit.is_door Project.department_colours
    Facility.group Facility.colour Facility.symbol Facility.department Facility.remarks
    Vehicle.speed Vehicle.rate Vehicle.handling Vehicle.empty_runs Project.table_choices TableChoice
"""


def test_every_field_of_the_model_is_a_feature_or_is_listed_as_none():
    """For a new field, add a row to `FEATURES`, or add it to a list above."""
    covered = {name for feature in FEATURES.values() for name in feature.fields.split()}
    listed = covered | set(f"{CORE} {CHARGED_BY_THE_OBJECTIVE} {NOT_AFFECTING_A_SEARCH}".split())
    kinds = [kind for name in model.__all__ if is_dataclass(kind := getattr(model, name))]
    known = [(kind.__name__, field.name) for kind in kinds for field in fields(kind)]
    assert [(k, f) for k, f in known if not {k, f".{f}", f"{k}.{f}"} & listed] == []
    assert covered <= {f"{kind}.{field}" for kind, field in known}


def test_methods_name_only_features_of_the_table():
    for supported in (entry.SUPPORTED, *(method.features for method in METHODS.values())):
        assert set(supported) <= FEATURES.keys()


@pytest.fixture
def cranes(monkeypatch):
    feature = Feature("", lambda project: "the crane", "it cannot keep clear of {}")
    monkeypatch.setitem(FEATURES, "cranes", feature)


@pytest.mark.parametrize("method", CLASSIC_METHODS, ids=lambda method: method.name)
def test_a_published_method_declines_a_new_feature(method, request):
    cases = map(sample, ("miri11", "o7", "jha8"))
    project = next(case for case in cases if not method.objection(case))
    request.getfixturevalue("cranes")
    assert method.objection(project) == "it cannot keep clear of the crane"


def test_the_block_engine_and_auto_decline_a_new_feature(request):
    assert entry.share_of_budget(floors.hall(6, 0)) == 1
    request.getfixturevalue("cranes")
    assert entry.share_of_budget(floors.hall(6, 0)) == 0
    assert METHODS["auto"].objection(floors.hall(6, 0)) == "it cannot keep clear of the crane"
