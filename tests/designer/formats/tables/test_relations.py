import pytest

from solvers.errors import InputError
from tests.designer.formats.tables.outcome import flows, imported, ratings, sizes, written

SHOP = "Code,Name,Area\nWE,Goods in,40\nSA,Säge,18\nPA,Pre-assembly,30\nDI,Dispatch,50"
G, S, P, D = "Goods in", "Säge", "Pre-assembly", "Dispatch"
# 1,000 of one product in tens, through all four; 600 of another in twenties, back and forth.
ROUTED = {(G, S): 100, (S, P): 130, (P, D): 100, (G, P): 30, (P, S): 30, (P, G): 30}
FLOWS = {(G, S): 100, (S, P): 70, (P, S): 5, (P, D): 60}
UPPER = {(G, S): 100, (S, P): 70, (P, D): 60}
NAMED = f"{G},,100,,\n{S},,,70,\n{P},,5,,60\n{D},,,,"
ROWS = f"{G},{S},100\n{S},{P},70\n{P},{S},5\n{P},{D},60"

GRADED = {frozenset((G, S)): "A", frozenset((S, P)): "X", frozenset((P, D)): "E"}
FLOW_TABLES, ROUTING_TABLES, RATING_TABLES = map(written, ("flows", "routings", "ratings"))


@pytest.mark.parametrize("case", FLOW_TABLES)
def test_flows_as_people_write_them(case):
    project, _ = imported(FLOW_TABLES[case], SHOP)
    assert flows(project) == FLOWS
    assert len(project.facilities) == 4


@pytest.mark.parametrize("case", ROUTING_TABLES)
def test_routings_as_people_write_them(case):
    project, _ = imported(ROUTING_TABLES[case], SHOP)
    assert flows(project) == ROUTED
    assert [routing.product for routing in project.routings] == ["A1", "B2"]


@pytest.mark.parametrize("case", RATING_TABLES)
def test_ratings_as_people_write_them(case):
    project, _ = imported(RATING_TABLES[case], SHOP)
    assert ratings(project) == GRADED
    assert not project.flows


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (",WE,SA,PA,DI\nWE,,,,\nSA,100,,,\nPA,,70,,\nDI,,,60,", "triangle"),
        (",WE,SA,PA,DI\nWE,,100,,\nSA,100,,70,\nPA,,70,,60\nDI,,,60,", "symmetric"),
        (",WE,SA,PA,DI\nWE,9,100,,\nSA,,,70,\nPA,,,,60\nDI,,,,", "diagonal"),
    ],
)
def test_a_chart_without_direction_counts_each_pair_once(text, told):
    project, notes = imported(SHOP, text)
    assert flows(project) == UPPER
    assert told in notes


@pytest.mark.parametrize("gap", ["\n\n", "\n"])
def test_tables_one_below_the_other(gap):
    parts = [SHOP, f"From,To,Trips\n{ROWS}", "Dept A,Dept B,Rating\nWE,SA,A\nSA,PA,X\nPA,DI,E"]
    project, _ = imported(gap.join(parts))
    assert (flows(project), ratings(project)) == (FLOWS, GRADED)


def test_tables_side_by_side():
    lines = zip(SHOP.split("\n"), f"From,To,Trips\n{ROWS}".split("\n"), strict=True)
    assert flows(imported("\n".join(f"{left},,{right}" for left, right in lines))[0]) == FLOWS


def test_numbered_departments():
    departments = "Dept,Area\n1,10\n2,20\n3,30\n4,40"
    for text in ("1,2,288\n1,3,4\n2,4,9\n4,1,2", "i,j,f\n1,2,288\n1,3,4\n2,4,9\n4,1,2"):
        found = flows(imported(departments, text)[0])
        assert found == {("1", "2"): 288, ("1", "3"): 4, ("2", "4"): 9, ("4", "1"): 2}


def test_lettered_departments():
    departments = "Dept,Area\nA,10\nB,20\nC,30\nD,40\nE,50"
    chart = ",A,B,C,D,E\nA,,5,,,\nB,,,,,7\nC,,,,,\nD,,,,,\nE,1,,,,"
    routing = "Part,Volume,Sequence\nP,1,ABEA\nQ,4,A-B-E\nR,2,B E"
    listed = "From,To,Trips\nA,B,5\nB,E,7\nE,A,1"
    for text in (chart, routing, listed):
        found = flows(imported(departments, text)[0])
        assert found == {("A", "B"): 5, ("B", "E"): 7, ("E", "A"): 1}


def test_a_chart_with_a_column_of_areas_needs_no_other_table():
    project, _ = imported(
        "Department,Area (m2),1,2,3\n1. Saw,18,,4,\n2. Mill,20,,,6\n3. Paint,30,1,,"
    )
    assert sizes(project) == {"Saw": 18, "Mill": 20, "Paint": 30}
    assert flows(project) == {("Saw", "Mill"): 4, ("Mill", "Paint"): 6, ("Paint", "Saw"): 1}


@pytest.mark.parametrize(
    "case", ["Italian list", "no headings", "chart", "chart counted along the top"]
)
def test_flows_alone_make_their_facilities_and_say_so(case):
    project, notes = imported(FLOW_TABLES[case])
    assert flows(project) == FLOWS
    assert "No size is known" in notes


def test_unit_costs_from_a_column_and_from_a_chart():
    listed = imported(SHOP, "From,To,Trips,Cost per trip and metre\nWE,SA,10,1.5\nSA,PA,5,")[0]
    assert [flow.unit_cost for flow in listed.flows] == [1.5, 1]
    costs = "Cost per metre\n,WE,SA,PA\nWE,,2,\nSA,,,3\nPA,,,"
    charted = imported(SHOP, costs, f"From,To,Trips\n{ROWS}")[0]
    assert [flow.unit_cost for flow in charted.flows] == [2, 3, 3, 1]


def test_like_facilities_share_their_flows():
    shop = "Name,Area,Qty\nSaw,5,1\nLathe,5,2\nPaint,5,1"
    halves = {("Saw", "Lathe 1"): 5, ("Saw", "Lathe 2"): 5}
    for text in ("From,To,Trips\nSaw,Lathe,10", "Part,Volume,Routing\nP,10,Saw > Lathe"):
        project, notes = imported(shop, text)
        assert flows(project) == halves
        assert "share" in notes


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("From\tTo\tTrips\nWE\tSA\t1,200\nSA\tPA\t2,5", 1.2),
        ("From\tTo\tTrips\nWE\tSA\t1,200\nSA\tPA\t2.5", 1200),
        ("From\tTo\tTrips\nWE\tSA\t1.200\nSA\tPA\t1.000.000", 1200),
        ("From\tTo\tTrips\nWE\tSA\t1'200.5\nSA\tPA\t2", 1200.5),
        ("From\tTo\tTrips\nWE\tSA\t0,125\nSA\tPA\t2", 0.125),
        ("From\tTo\tTrips\nWE\tSA\t1,20,000\nSA\tPA\t2", 120000),
        ("From\tTo\tTrips\nWE\tSA\t1,2E+03\nSA\tPA\t2", 1200),
        ("From,To,Trips\nWE,SA,2.125\nSA,PA,2", 2.125),
        ("WE;SA;1,5\nSA;PA;2,5", 1.5),
    ],
)
def test_the_decimal_mark(text, amount):
    assert flows(imported(SHOP, text)[0])[G, S] == amount


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("From\tTo\tTrips\nWE\tSA\t1.200\nSA\tPA\t2", "cell C2: “1.200” could be 1200 or 1.2"),
        ("From;To;Trips\nWE;SA;1.200\nSA;PA;4500", "cell C2: “1.200” could be 1200 or 1.2"),
        ("From,To,Trips\nWE,SA,12k\nSA,PA,2", "cell C2: “12k” is not a number"),
        ("From,To,Trips\nWE,SA,1,200\nSA,PA,2\nPA,DI,7", "cell D2"),
        ("From,To,Trips\nWE,SA,5 a day\nSA,PA,2 a week", "cell C3: “a week” is not the unit"),
        ("From,To,Trips\nWE,SA,4\n\nPA,DI,lots\n\nSA,PA,2", "cell C4: “lots” is not a number"),
        ("From,To,Trips\nWE,SA,-5", "cell C2: “-5” must not be negative"),
        ("From,To,Trips\nWE,,5\nSA,PA,2", "cell B2: the name of a facility is missing"),
        ("From,To,2025,2026\nWE,SA,5,6\nSA,PA,2,3", "could be “2025” or “2026”"),
        (f",{G},{S},{P},Canteen\n{NAMED}", "cell E1: no facility is called “Canteen”"),
        (",WE,SA,PA\nWE,,1,\nSA,,,2\nWE,,,3", "is in the chart twice"),
        ("0,1,2\n3,0,4\n5,6,0", "each of the 4 facilities, but has 3 rows"),
        (
            ",WE,SA,PA\nWE,,A,U\nSA,X,,U\nPA,U,U,",
            "cell B3: this pair is rated X here, but A in cell C2",
        ),
        ("From,To,Rating\nWE,SA,A\nSA,PA,Z", "cell C3: “Z” is not a closeness rating"),
        (
            "Part,Volume,Routing\nP,5,WE > Dispach",
            "cell C2: no facility is called “Dispach”; did you mean “Dispatch”?",
        ),
        ("Part,Volume,Routing\nP,,WE > DI\nQ,4,WE > SA", "cell B2: “P” has no volume"),
    ],
)
def test_what_is_unclear_stops_the_import_at_its_cell(text, message):
    with pytest.raises(InputError) as refusal:
        imported(SHOP, text)
    assert message in str(refusal.value)
