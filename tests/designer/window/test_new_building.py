"""A move to a new building: today's hall is compared with, and no move has to pay back."""

from dataclasses import replace

import pytest

from designer.document import edits, halls
from designer.document.selection import Ref
from designer.formats import project_file
from designer.formats.reports import formatting
from designer.formats.reports.marks import TextMark
from designer.formats.reports.report import report_sheets
from designer.formats.reports.report_data import ReportData
from solvers.errors import InputError
from solvers.evaluation import evaluate
from solvers.model import Floor, Site, Zone
from solvers.search.objective import Objective
from solvers.search.options import Options
from tests.designer.formats.project_file.stored import VERSION_2
from tests.designer.window.plants import COST, HALL, layout, workshop
from tests.designer.window.scripted import TIGHT
from tests.designer.window.user import wait_until

BAY = Zone("bay", ((0, 0), (10, 0), (10, 10), (0, 10)))
OLD = workshop(site=replace(HALL, zones=(BAY,)))
OLD = replace(
    OLD,
    facilities=tuple(
        replace(f, move_cost=9000, zone="bay" if f.id == "saw" else None) for f in OLD.facilities
    ),
)
SMALL = Site(Floor(((0, 0), (20, 0), (20, 12), (0, 12))))
MOVED = replace(halls.leaving(OLD), site=SMALL, layouts=(replace(TIGHT, name="Plan"),))
MENU = ("Plant", "Move to a New Building")


def test_leaving_a_hall_keeps_it_to_compare_with_and_to_edit(user):
    user.begin_with(OLD)
    user.menu(*MENU, "Leave This Hall for a New One")
    assert user.project.site == Site() and user.sees("Not placed yet (3)")
    user.document.edit("", replace(user.project, site=SMALL).with_layout(TIGHT))
    wait_until(lambda: user.sees(f"−{1 - 50 / COST:.1%}"))
    user.menu(*MENU, "Edit Today’s Hall")
    assert user.verdict().cost == COST and user.project.facility["saw"].zone == "bay"
    user.document.edit("", edits.set_flow(user.project, "saw", "mill", 20))
    user.press("Back to the New Hall")
    assert user.project.site == SMALL and user.verdict().cost == 90
    assert project_file.loads(project_file.dumps(user.project)) == user.project


def test_the_report_compares_the_halls_without_a_payback():
    data = ReportData.of(MOVED)
    assert (data.comparison.before.verdict.cost, data.comparison.moves) == (COST, ())
    assert "moves anyway" in formatting.conclusion(data.comparison)
    words = [
        m.text for sheet in report_sheets(data) for m in sheet.marks if isinstance(m, TextMark)
    ]
    assert "Before: Today’s hall" in words and "Payback" not in words


def test_a_search_in_the_new_hall_charges_no_move():
    assert Objective(OLD, Options()).move_charges and not Objective(MOVED, Options()).move_charges


def test_the_two_halls_are_shown_side_by_side(user):
    user.begin_with(MOVED)
    seen = []

    def look(dialog):
        wait_until(lambda: dialog.comparison)
        seen.extend(plan.document.project.site for plan in dialog.plans)
        dialog.reject()

    user.will_answer(look)
    user.menu("Optimise", "Compare Layouts…")
    assert wait_until(lambda: seen) == [OLD.site, SMALL]


def test_today_comes_from_another_project_by_names_and_in_its_units(user, tmp_path):
    other = edits.rename(edits.convert_units(OLD, "ft"), Ref("facility", "mill"), "no. 7")
    project_file.save(edits.delete(other, [Ref("facility", "paint")]), tmp_path / "old.floor")
    user.begin_with(workshop(site=SMALL, layouts=(TIGHT,)))
    user.will_answer(tmp_path / "old.floor")
    user.menu(*MENU, "Today’s Hall from a Project…")
    assert user.project.today.layout.placements == layout(paint=None).placements
    assert user.sees("Not placed in today’s hall: “Paint”")
    assert ReportData.of(user.project).comparison is None


def test_edits_of_the_plant_reach_the_other_hall():
    changed = edits.rename(edits.convert_units(MOVED, "mm"), Ref("facility", "saw"), "s")
    changed = edits.delete(changed, [Ref("facility", "paint")])
    project_file.validate(changed)
    assert {n: at.centre for n, at in changed.today.layout.placements.items()} == {
        "s": (5000, 5000),
        "mill": (35000, 5000),
    }
    with pytest.raises(InputError, match=r"other_hall.*units"):
        project_file.validate(replace(MOVED, units="ft"))


def test_vehicles_move_with_the_plant_and_barred_zones_stay_behind():
    old = project_file.load(VERSION_2)
    new = halls.leaving(old)
    assert new.vehicles == old.vehicles and not any(f.not_in for f in new.facilities)
    assert project_file.loads(project_file.dumps(new)) == new
    assert evaluate(new.today).cost == evaluate(old).cost
    assert halls.swapped(new).facilities == old.facilities
    flows = tuple(replace(flow, vehicle=None) for flow in new.flows)
    on_foot = replace(new, vehicles=(), flows=flows, routings=())
    assert not any(passage.vehicles for passage in halls.swapped(on_foot).site.passages)
