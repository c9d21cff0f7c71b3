"""Tables beside each other, and tables that give flows for the same facilities."""

from itertools import zip_longest

import pytest

from tests.designer.formats.tables.outcome import flows, imported, ratings, refusal, sizes

NAMES = ("Saw", "Mill", "Weld", "Paint")
TRIPS = [[0, 40, 10, 0], [0, 0, 30, 0], [0, 0, 0, 25], [5, 0, 0, 0]]
OTHER = [[0, 20, 30, 0], [0, 0, 10, 10], [0, 0, 0, 25], [0, 0, 0, 0]]
LOOP = [[0, 6, 18, 30], [42, 0, 12, 24], [30, 36, 0, 12], [18, 24, 36, 0]]
SHOP = "Name,Width,Depth\nSaw,6,3\nMill,4,2\nWeld,5,5\nPaint,8,4"
SIZES = {"Saw": (6, 3), "Mill": (4, 2), "Weld": (5, 5), "Paint": (8, 4)}


def chart(numbers, corner="", names=NAMES):
    rows = [(corner, *names), *((n, *row) for n, row in zip(names, numbers, strict=True))]
    return "\n".join(",".join(map(str, row)) for row in rows)


def pairs(numbers):
    return {
        (a, b): n
        for a, row in zip(NAMES, numbers, strict=True)
        for b, n in zip(NAMES, row, strict=True)
        if n
    }


def listed(numbers):
    return "\n".join(["From,To,Trips", *(f"{a},{b},{n}" for (a, b), n in pairs(numbers).items())])


def combined(how, one, other):
    return [list(map(how, a, b)) for a, b in zip(one, other, strict=True)]


def beside(left, right, gap=1):
    width = max(line.count(",") for line in left.split("\n"))
    lines = zip_longest(left.split("\n"), right.split("\n"), fillvalue="")
    return "\n".join(a + "," * (width - a.count(",") + gap + 1) + b for a, b in lines)


TURNED = list(zip(*TRIPS, strict=True))
NO_FLOWS = {
    "one-way lengths without a title": chart(LOOP),
    "a unit in the corner": chart(OTHER, "Dock to dock (ft)"),
    "a time in the title": "Walk (min)\n" + chart(OTHER),
    "units in the cells": chart([[f"{n} m" for n in row] for row in OTHER]),
    "lengths between locations": chart(LOOP, names=("L1", "L2", "L3", "L4")),
    "a full triangle": chart(
        [[n if j > i else "" for j, n in enumerate(r)] for i, r in enumerate(LOOP)]
    ),
    "words": chart([["yes" if n else "" for n in row] for row in TRIPS]),
    "both directions added": chart(combined(int.__add__, TRIPS, TURNED)),
    "flows times lengths": f"{chart(LOOP)}\n\n{chart(combined(int.__mul__, TRIPS, LOOP))}",
    "the same flows": listed(TRIPS),
}


@pytest.mark.parametrize("case", NO_FLOWS)
@pytest.mark.parametrize("arrange", ["{0}\n\n{1}".format, "{1}\n\n{0}".format, beside])
def test_what_stands_beside_a_chart_is_not_added_to_it(case, arrange):
    project, _ = imported(arrange(chart(TRIPS), NO_FLOWS[case]))
    assert flows(project) == pairs(TRIPS)
    assert len(project.facilities) == 4


def test_distances_in_a_file_of_their_own():
    assert flows(imported(listed(TRIPS), chart(LOOP))[0]) == pairs(TRIPS)


def test_a_full_chart_alone_is_read_with_a_question():
    project, notes = imported(chart(LOOP))
    assert flows(project) == pairs(LOOP)
    assert "are these distances?" in notes


ROUTED = "Part,Volume,Routing\nA,{},Saw > Mill > Weld > Paint"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (chart(TRIPS), chart(OTHER)),
        (listed(TRIPS), listed(OTHER)),
        (chart(TRIPS), ROUTED.format(7)),
        (ROUTED.format(5), ROUTED.format(7)),
    ],
    ids=["charts", "lists", "a chart and routings", "routings"],
)
def test_rival_tables_are_picked_or_added_only_when_asked(first, second):
    text = f"Today\n{first}\n\nPlan 2030\n{second}"
    assert all(word in refusal(text) for word in ("“Today”", "“Plan 2030”", "--flows-from"))
    one, other = (flows(imported(table)[0]) for table in (first, second))
    assert flows(imported(text, flows_from="today")[0]) == one
    assert flows(imported(text, flows_from="2030")[0]) == other
    total = {pair: one.get(pair, 0) + other.get(pair, 0) for pair in one | other}
    assert flows(imported(text, add_up=True)[0]) == total
    assert "no table of flows is called “Soon”" in refusal(text, flows_from="Soon")


def test_a_chart_of_the_sums_is_not_added_to_its_parts():
    total = combined(int.__add__, TRIPS, OTHER)
    text = "\n\n".join(map(chart, (TRIPS, OTHER, total)))
    assert flows(imported(text, add_up=True)[0]) == pairs(total)


def test_lists_in_two_files_add_up():
    project, notes = imported(listed(TRIPS), listed(OTHER))
    assert flows(project) == pairs(combined(int.__add__, TRIPS, OTHER))
    assert "added up" in notes


SETTINGS = "Shifts,2\nDays a year,250\nSpeed,1.5"
SIDE_BY_SIDE = {
    "without a gap": beside(SHOP, listed(TRIPS), 0),
    "flows first, without a gap": beside(listed(TRIPS), SHOP, 0),
    "a chart without a gap": beside(SHOP, chart(TRIPS, "From/To"), 0),
    "two charts without a gap": f"{SHOP}\n\n{beside(chart(TRIPS, 'Trips'), chart(LOOP, 'Way'), 0)}",
    "one lower": beside(SHOP, f"\n\n{listed(TRIPS)}"),
    "each with a title": beside(f"Machines\n{SHOP}", f"Moves\n{listed(TRIPS)}"),
    "over a wider table": f"{beside(SHOP, listed(TRIPS))}\n\nDistances\n{chart(LOOP)}",
    "under a wider table": f"Distances\n{chart(LOOP)}\n\n{beside(SHOP, listed(TRIPS))}",
    "settings on the left": beside(SETTINGS, f"{SHOP}\n\n{listed(TRIPS)}"),
    "settings on the right": beside(f"{SHOP}\n\n{listed(TRIPS)}", f"\n{SETTINGS}"),
    "a list in two halves": beside(
        "Name,Width,Depth\nSaw,6,3\nMill,4,2", "Name,Width,Depth\nWeld,5,5\nPaint,8,4", 0
    )
    + f"\n\n{listed(TRIPS)}",
    "unknown words": beside(SHOP, listed(TRIPS).replace("From,To,Trips", "Mistä,Mihin,Määrä")),
    "a chart among calculations": beside(f"{SHOP}\n\n{chart(TRIPS)}", "\n".join([SETTINGS] * 4), 2),
}


@pytest.mark.parametrize("case", SIDE_BY_SIDE)
def test_tables_side_by_side(case):
    project, _ = imported(SIDE_BY_SIDE[case])
    assert (sizes(project), flows(project)) == (SIZES, pairs(TRIPS))


def test_an_empty_column_inside_a_list_does_not_cut_it():
    assert sizes(imported("Name,,Width,Depth,,Owner\nSaw,,6,3,,Ann\nMill,,4,2,,Bob")[0]) == {
        "Saw": (6, 3),
        "Mill": (4, 2),
    }


def test_a_chart_with_further_columns_about_its_facilities():
    project, _ = imported(
        "Dept,1,2,3,Area,Aspect ratio,Hall\n1,,4,,9,5,20\n2,,,6,8,4,30\n3,1,,,7,2,"
    )
    assert [(f.area, f.max_aspect) for f in project.facilities] == [(9, 5), (8, 4), (7, 2)]


def test_names_that_differ_in_punctuation_alone_are_two_on_one_axis():
    names = ("O-MC", "O_MC", "SA W", "SAW")
    assert flows(imported(chart(TRIPS, names=names))[0])["O_MC", "SA W"] == 30


def test_of_two_directions_the_stronger_rating_counts():
    project, notes = imported(",Saw,Mill,Weld\nSaw,,U,E\nMill,A,,X\nWeld,I,U,")
    assert sorted(ratings(project).values()) == ["A", "E", "X"]
    assert "the stronger was taken" in notes
