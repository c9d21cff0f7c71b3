"""Totals, statistics, footnotes and the building are not facilities, whatever they are called."""

import random

import pytest

from tests.designer.formats.tables.outcome import flows, imported, sizes

FLOWS = {("Saw", "Mill"): 40, ("Saw", "Paint"): 10, ("Mill", "Paint"): 30, ("Paint", "Saw"): 5}
TOP, SAW, MILL, PAINT = ",Saw,Mill,Paint", "Saw,,40,10", "Mill,,,30", "Paint,5,,"
CHART = f"{TOP}\n{SAW}\n{MILL}\n{PAINT}"
SHOP = "Name,Area\nSaw,18\nMill,12\nPaint,45"
AREAS = {"Saw": 18, "Mill": 12, "Paint": 45}
CHARTS = {
    "sums in Finnish": f"{TOP},Lähtevä\n{SAW},50\n{MILL},30\n{PAINT},5\nSaapuva,5,40,40,85",
    "sums under one name": f"{TOP},Razem\n{SAW},50\n{MILL},30\n{PAINT},5\nRazem,5,40,40,85",
    "a column of sums alone": f"{TOP},Sent\n{SAW},50\n{MILL},30\n{PAINT},5",
    "a row of sums alone": f"{CHART}\nReceived,5,40,40",
    "sums first": ",Out,Saw,Mill,Paint\nIn,85,5,40,40\nSaw,50,,40,10\nMill,30,,,30\nPaint,5,5,,",
    "out, in and rank": f"{TOP},Out,In,Rank\n{SAW},50,5,1\n{MILL},30,40,2\n{PAINT},5,40,3",
    "both ways together": f"{TOP},Traffic\n{SAW},55\n{MILL},70\n{PAINT},45",
    "means and peaks": f"{TOP},Mean\n{SAW},16.7\n{MILL},10\n{PAINT},1.7\nPeak,5,40,30,",
    "counted columns": "Dept,1,2,3,Out\nSaw,,40,10,50\nMill,,,30,30\nPaint,5,,,5\nIn,5,40,40,85",
    "a remark for each row": f"{TOP},Owner\n{SAW},Ann\n{MILL},Bob\n{PAINT},Cy",
    "a figure after a gap": f"{CHART}\n\nShifts,2",
    "figures after a gap": f"{CHART}\n\nForklifts,2\nShifts,3,4",
    "a mean without a gap": f"{CHART}\nKeskiarvo,21.25",
    "a sentence without a gap": f"{CHART}\nWorking days in the year,250",
    "a figure below the totals": f"{CHART}\nTotal,5,40,40\nGrowth,1.2",
    "names on the right": "Saw,Mill,Paint,\n,40,10,Saw\n,,30,Mill\n5,,,Paint",
    "names on the right of zeros": "Saw,Mill,Paint,From\n0,40,10,Saw\n0,0,30,Mill\n5,0,0,Paint",
    "names right of the sums": "Saw,Mill,Paint,Out,\n0,40,10,50,Saw\n0,0,30,30,Mill\n5,0,0,5,Paint",
    "names on both sides": f"{TOP},Dept\n{SAW},Saw\n{MILL},Mill\n{PAINT},Paint",
    "names along the bottom": f"{SAW}\n{MILL}\n{PAINT}\n{TOP}",
    "names along the top alone": "Saw,Mill,Paint\ninf,40,10\n0,inf,30\n5,0,inf",
}
LISTS = {
    "a total in Polish": f"{SHOP}\nRazem,75",
    "a total first": "No,Name,Area\n,All shops,75\n1,Saw,18\n2,Mill,12\n3,Paint,45",
    "a total and a mean": f"{SHOP}\n\nYhteensä,75\nKeskiarvo,25",
    "a factor below the total": f"{SHOP}\nTotal,75\nAisles,15\nNeeded,90",
    "a percentage": f"{SHOP}\n\nAisle allowance,20%",
    "a starred note": f"{SHOP}\n\n* measured in,2024",
    "a total without an id": "ID,Name,Area\nS,Saw,18\nM,Mill,12\n,Cutting,30\nP,Paint,45",
    "the building in the list": f"{SHOP}\nHall 2,400",
    "the building by its title": f"{SHOP}\n\nBuilding\nName,Length,Width\nNorth,30,20",
    "the building by its size": f"{SHOP}\n\nTontti\nName,Area\nPohjoinen,600",
    "sizes in a row of the chart": f"{CHART}\nArea,18,12,45",
    "a list that runs sideways": "Department,Saw,Mill,Paint\nArea (m2),18,12,45",
    "parts with sizes": f"{SHOP}\n\nPart,Length,Width\nAxle,2,1\nHub,1,1\n\n{CHART}",
}


@pytest.mark.parametrize("case", CHARTS)
@pytest.mark.parametrize("beside", [(), (SHOP,)], ids=["alone", "with a list"])
def test_a_chart_is_read_without_its_margins(case, beside):
    project, _ = imported(CHARTS[case], *beside)
    assert flows(project) == FLOWS
    assert set(sizes(project)) == set(AREAS)


@pytest.mark.parametrize("case", LISTS)
def test_a_list_is_read_without_its_margins(case):
    assert sizes(imported(LISTS[case])[0]) == AREAS


def test_subtotals_and_their_total():
    rows = "Saw,18\nMill,12\nMetal,30\nPaint,45\nOven,7\nFinish,52\nAll,82"
    project, notes = imported(f"Name,Area\n{rows}")
    assert sizes(project) == AREAS | {"Oven": 7}
    assert "as totals: rows 4, 7, 8" in notes


@pytest.mark.parametrize("last", ["Razem,,85", "All,All,85", "\nPallets per truck,33,"])
def test_a_list_of_flows_with_a_last_row_that_is_none(last):
    rows = "\n".join(f"{a},{b},{amount}" for (a, b), amount in FLOWS.items())
    project, _ = imported(f"From,To,Trips\n{rows}\n{last}")
    assert flows(project) == FLOWS
    assert len(project.facilities) == 3


def test_a_source_and_a_sink_stay_facilities():
    project, notes = imported(f"{TOP},Scrap\n{SAW},3\n{MILL},2\n{PAINT},\nGoods in,50,,,")
    ends = {("Saw", "Scrap"): 3, ("Mill", "Scrap"): 2, ("Goods in", "Saw"): 50}
    assert flows(project) == FLOWS | ends
    assert "on one side only: “Goods in”, “Scrap”" in notes


@pytest.mark.parametrize(
    ("rows", "beside"),
    [
        ("Saw,18\nMill,12\nStore,30", ()),
        ("Dept 1,10\nDept 2,20\nDept 3,30\nDept 4,60", ()),
        ("Saw,18\nMill,12\nPaint,45\nStore,75", ("From,To,Trips\nStore,Saw,4\nSaw,Mill,3",)),
        ("Saw,18\nMill,12\nAssembly hall,300", ()),
        ("Saw,18\nMill,12\n\nOffice,20", ()),
    ],
)
def test_a_facility_that_only_looks_like_a_margin_stays(rows, beside):
    project, _ = imported(f"Name,Area\n{rows}", *beside)
    assert list(sizes(project)) == [row.split(",")[0] for row in rows.split("\n") if row]


def test_random_charts_without_margins_lose_nothing():
    names = ["Mill", "Main hall", "Test area", "Size sorting", "Raw material store", "Scrap", "Saw"]
    rng = random.Random(3)
    for _ in range(150):
        rows, columns = (rng.sample(names, rng.randint(5, 7)) for _ in range(2))
        trips = {
            (a, b): rng.randint(1, 9)
            for a in rows
            for b in columns
            if a != b and rng.random() < 0.6
        }
        lines = [[a, *(str(trips.get((a, b), "")) for b in columns)] for a in rows]
        text = "\n".join(map(",".join, [["From/To", *columns], *lines]))
        assert flows(imported(text)[0]) == trips, text
