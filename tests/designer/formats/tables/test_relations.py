import pytest

from solvers.errors import InputError
from tests.designer.formats.tables.outcome import flows, imported, ratings, sizes

SHOP = "Code,Name,Area\nWE,Goods in,40\nSA,Säge,18\nPA,Pre-assembly,30\nDI,Dispatch,50"
G, S, P, D = "Goods in", "Säge", "Pre-assembly", "Dispatch"
# 1,000 of one product in tens, through all four; 600 of another in twenties, back and forth.
ROUTED = {(G, S): 100, (S, P): 130, (P, D): 100, (G, P): 30, (P, S): 30, (P, G): 30}
FLOWS = {(G, S): 100, (S, P): 70, (P, S): 5, (P, D): 60}
UPPER = {(G, S): 100, (S, P): 70, (P, D): 60}
BODY = "{},,100,,\n{},,,70,\n{},,5,,60\n{},,,,"
NAMED = BODY.format(G, S, P, D)
ROWS = f"{G},{S},100\n{S},{P},70\n{P},{S},5\n{P},{D},60"

FLOW_TABLES = {
    "German list": f"Quelle;Senke;Transporte pro Tag\n{ROWS.replace(',', ';')}",
    "French list": f"De,À,Flux (palettes/semaine)\n{ROWS}",
    "Spanish list": f"Origen,Destino,Viajes por día\n{ROWS}",
    "Italian list": f"Partenza,Arrivo,Carichi\n{ROWS}",
    "no headings": ROWS,
    "department 1 and 2": f"Department 1,Department 2,Loads\n{ROWS}",
    "by code": "From,To,Trips\nWE,SA,100\nsa,pa,70\nPA,SA,5\nPA,DI,60",
    "loose spelling": "From,To,Trips\nGOODS-IN,Saege,100\nsage,Pre assembly,70\nPreassembly,SÄGE,5\n3. Pre-assembly,Dispatch (DI),60",
    "to before from": "Qty,To,From\n100,SA,WE\n70,PA,SA\n5,SA,PA\n60,DI,PA",
    "pieces and carriers": "Part,From,To,Pieces per year,Pieces per pallet,Distance (m)\nx,WE,SA,1000,10,12\nx,SA,PA,700,10,9\ny,PA,SA,100,20,9\nx,PA,DI,600,10,30",
    "trips beside pieces": "No.,From,To,Quantity,Trips,Distance,Total cost\n1,WE,SA,1000,100,12,1200\n2,SA,PA,700,70,9,630\n3,PA,SA,100,5,9,45\n4,PA,DI,600,60,30,1800\n,Total,,2400,235,,3675",
    "months and a total": "From,To,Jan,Feb,Total\nWE,SA,40,60,100\nSA,PA,35,35,70\nPA,SA,5,,5\nPA,DI,30,30,60",
    "merged first column": "From,To,Trips\nWE,SA,100\nSA,PA,70\nPA,SA,5\n,DI,60",
    "words after numbers": "From,To,Flow\nWE,SA,100 trips\nSA,PA,70 trips\nPA,SA,5 trips\nPA,DI,60 trips",
    "a pair in one cell": "Link,Trips\nWE > SA,100\nSA > PA,70\nPA > SA,5\nPA > DI,60",
    "codes beside names": f"From code,From name,To code,To name,Trips\nWE,{G},SA,{S},100\nSA,{S},PA,{P},70\nPA,{P},SA,{S},5\nPA,{P},DI,{D},60",
    "chart": f",{G},{S},{P},{D}\n{NAMED}",
    "chart without a corner": f"{G},{S},{P},{D}\n{NAMED}",
    "chart of codes": f"von/nach,WE,SA,PA,DI,Summe\n{NAMED}\nSumme,0,105,70,60,235",
    "chart counted along the top": f"Dept,1,2,3,4\n{NAMED}",
    "chart lettered": "From/To,A,B,C,D\n" + BODY.format(f"A - {G}", f"B - {S}", f"C - {P}", f"D - {D}"),
    "chart with two label columns": "No,Department,1,2,3,4\n" + BODY.format(f"1,{G}", f"2,{S}", f"3,{P}", f"4,{D}"),
    "chart with numbers over names": f",1,2,3,4\n,{G},{S},{P},{D}\n{NAMED}",
    "chart with names over numbers": f",{G},{S},{P},{D}\n,1,2,3,4\n{NAMED}",
    "chart between From and To": f",,To,,,\n,,{G},{S},{P},{D}\n" + BODY.format(f"From,{G}", f",{S}", f",{P}", f",{D}"),
    "chart in another order": f",Disp.,Pre-ass.,Säg,GI\n{G},,,100,\n{S},,70,,\n{P},60,,5,\n{D},,,,",
    "chart without empty lines": f"From \\ To,{S},{P},{D}\n{G},100,,\n{S},,70,\n{P},5,,60",
    "chart turned round": f"To \\ From,{G},{S},{P},{D}\n{G},,,,\n{S},100,,5,\n{P},,70,,\n{D},,,60,",
    "chart without headings": f"{G},0,100,0,0\n{S},0,0,70,0\n{P},0,5,0,60\n{D},0,0,0,0",
    "chart with crosses": f",{G},{S},{P},{D}\n{G},X,100,–,-\n{S},-,X,70,-\n{P},-,5,X,60\n{D},-,-,-,X",
    "chart with unnamed totals": f",{G},{S},{P},{D},\n{G},,100,,,100\n{S},,,70,,70\n{P},,5,,60,65\n{D},,,,,0\n,0,105,70,60,235",
    "chart with a key and a footnote": f",WE,SA,PA,DI,,Key,\n{G},,100,,,,WE,Wareneingang\n{S},,,70,,,SA,Sägerei\n{P},,5,,60,,,\n{D},,,,,,,\n\nSource: counted in May",
    "distances first": f"Entfernungsmatrix\n,WE,SA,PA,DI\nWE,0,1,2,3\nSA,1,0,4,5\nPA,2,4,0,6\nDI,3,5,6,0\nTransportmatrix\n,WE,SA,PA,DI\n{NAMED}",
    "untitled distances": f",WE,SA,PA,DI\n{NAMED}\n\n,WE,SA,PA,DI\nWE,0,1,2,3\nSA,1,0,4,5\nPA,2,4,0,6\nDI,3,5,6,0",
    "distances beside": "Flows,WE,SA,PA,DI,,Distances,WE,SA,PA,DI\nWE,,100,,,,WE,0,1,2,3\nSA,,,70,,,SA,1,0,4,5\nPA,,5,,60,,PA,2,4,0,6\nDI,,,,,,DI,3,5,6,0",
    "numbers alone": "4\n\n0 100 0 0\n0 0 70 0\n0 5 0 60\n0 0 0 0\n\n0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0",
    "numbers alone, with gaps": ",100,,\n,,70,\n,5,,60\n,,,",
    "numbers all round": ",1,2,3,4\n" + BODY.format(1, 2, 3, 4),
    "a list and its chart": f"From,To,Trips\n{ROWS}\n\n,{G},{S},{P},{D}\n{NAMED}",
}  # fmt: skip

ROUTING_TABLES = {
    "arrows": f"Part,Demand,Load size,Route\nA1,1000,10,{G} → {S} → {P} → {D}\nB2,600,20,{G}->{P}->{S}->{P}->{G}",
    "hyphens": f"Teil;Jahresmenge;Stück je Behälter;Arbeitsfolge\nA1;1.000;10;{G}-{S}-{P}-{D}\nB2;600;20;{G} - {P} - {S} - {P} - {G}",
    "commas": 'Produit,Gamme,Quantité annuelle,Pièces par bac\nA1,"WE, SA, PA, DI",1000,10\nB2,"WE,PA,SA,PA,WE",600,20',
    "spaces": "Producto,Demanda anual,Unidades por viaje,Secuencia\nA1,1000,10,WE SA PA DI\nB2,600,20,WE PA SA PA WE",
    "trips given": "Product,Trips per year,Routing\nA1,100,WE/SA/PA/DI\nB2,30,WE/PA/SA/PA/WE",
    "no headings": "A1,1000,10,WE > SA > PA > DI\nB2,600,20,WE > PA > SA > PA > WE",
    "unknown headings": "Onderdeel,Per rit,Aantal,Volgorde\nA1,10,1000,WE > SA > PA > DI\nB2,20,600,WE > PA > SA > PA > WE",
    "columns": "Teil,Menge,Losgröße,AG 10,AG 20,AG 30,AG 40,AG 50\nA1,1000,10,WE,SA,PA,DI,\nB2,600,20,WE,PA,SA,PA,WE",
    "counted columns": "Part,Volume,Qty/trip,1,2,3,4,5\nA1,1000,10,WE,SA,PA,DI,-\nB2,600,20,WE,PA,SA,PA,WE",
    "one heading over the columns": "Part,Volume,Per trip,Routing,,,,\nA1,1000,10,WE,SA,PA,DI,\nB2,600,20,WE,PA,SA,PA,WE",
    "a row a step": "Part,Op,Work centre,Setup time,Annual qty,Per pallet\nA1,20,SA,5,1000,10\nA1,10,WE,0,1000,10\nA1,30,PA,2,1000,10\nA1,100,DI,0,1000,10\nB2,10,WE,0,600,20\n,20,PA,1,,\n,30,SA,1,,\n,40,PA,1,,\n,50,WE,0,,",
    "volumes apart": "Part,Routing\nA1,WE > SA > PA > DI\nB2,WE > PA > SA > PA > WE\n\nPart,Annual demand,Units per trip\nb2,600,20\na1,1000,10",
    "order of visits": 'Part,Volume,Per trip,WE,SA,PA,DI\nA1,1000,10,1,2,3,4\nB2,600,20,"1,5",3,"2,4",',
}  # fmt: skip

GRADED = {frozenset((G, S)): "A", frozenset((S, P)): "X", frozenset((P, D)): "E"}
RATING_TABLES = {
    "pairs": "Bereich 1;Bereich 2;Nähe;Grund\nWE;SA;a;1\nSA;PA;x;Lärm\nPA;DI;e;\nWE;DI;u;",
    "rating first": "A,WE,SA\nX,SA,PA\nE,PA,DI",
    "both triangles": ",WE,SA,PA,DI\nWE,,A,U,U\nSA,A,,X,U\nPA,U,X,,E\nDI,U,U,E,",
    "lower triangle with reasons": ",1,2,3,4\n1 Goods in,,,,\n2 Säge,A1,,,\n3 Pre-assembly,U,X/3,,\n4 Dispatch,U,U,E (2),",
    "triangle without headings": f"{G}\n{S},A\n{P},U,X\n{D},U,U,E",
    "crosses on the diagonal and a key": ",WE,SA,PA,DI\nWE,x,A,,\nSA,,x,X,\nPA,,,x,E\nDI,,,,x\n\nCode,Meaning\nA,Absolutely necessary\nE,Especially important\nX,Undesirable",
    "a key without headings": ",WE,SA,PA,DI\nWE,,A,,\nSA,,,X,\nPA,,,,E\nDI,,,,\n\nA,Absolutely necessary\nE,Especially important\nX,Undesirable",
}  # fmt: skip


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
        (",WE,SA,PA\nWE,,A,U\nSA,X,,U\nPA,U,U,", "cell B3: this pair is rated X here, but A in cell C2"),
        ("From,To,Rating\nWE,SA,A\nSA,PA,Z", "cell C3: “Z” is not a closeness rating"),
        ("Part,Volume,Routing\nP,5,WE > Dispach", "cell C2: no facility is called “Dispach”; did you mean “Dispatch”?"),
        ("Part,Volume,Routing\nP,,WE > DI\nQ,4,WE > SA", "cell B2: “P” has no volume"),
    ],
)  # fmt: skip
def test_what_is_unclear_stops_the_import_at_its_cell(text, message):
    with pytest.raises(InputError) as refusal:
        imported(SHOP, text)
    assert message in str(refusal.value)
