import pytest

from solvers.model import Project, Vehicle, library_vehicle
from tests.designer.formats.tables.outcome import flows, imported

SHOP = "Name,Area\nSaw,18\nRobot,12\nPaint,45"
TABLES = {
    "flows": "From,To,Trips,Transport\nSaw,Robot,5,Crane\nRobot,Paint,5,forklift",
    "an unknown heading": "From,To,Trips,Väline\nSaw,Robot,5,Crane\nRobot,Paint,5,Fork lift",
    "a chart": "From,To,Trips\nSaw,Robot,5\nRobot,Paint,5\n\n"
    ",Saw,Robot,Paint\nSaw,,crane,\nRobot,,,forklift\nPaint,,,",
    "a routing each": "Part,Volume,Vehicle,Routing\n"
    "A,5,Crane,Saw > Robot\nB,5,Forklift,Robot > Paint",
    "a chart beside routings": "Part,Volume,Routing\nA,5,Saw > Robot > Paint\n\n"
    ",Saw,Robot,Paint\nSaw,,crane,\nRobot,,,forklift\nPaint,,,",
    "between the steps": "Part,Volume,Op 1,Transport 1,Op 2,Transport 2,Op 3\n"
    "A,5,Saw,Crane,Robot,Forklift,Paint",
    "leaving a step": "Part,Op,Machine,Volume,Moved by\n"
    "A,20,Robot,5,Forklift\nA,10,Saw,5,Crane\nA,30,Paint,5,",
    "arriving at a step": "Part,Op,Machine,Volume,Moved by\n"
    "A,10,Saw,5,\nA,20,Robot,5,Crane\nA,30,Paint,5,Forklift",
    "with the volumes": "Part,Routing\nA,Saw > Robot\nB,Robot > Paint\n\n"
    "Part,Demand,Transport\nA,5,Crane\nB,5,Forklift",
}
CARRIED = {("Saw", "Robot"): "crane", ("Robot", "Paint"): "forklift"}


def carried(project):
    return {(flow.source, flow.target): flow.vehicle for flow in project.flows}


@pytest.mark.parametrize("case", TABLES)
def test_transport_becomes_vehicles_only_when_asked(case):
    project, _ = imported(SHOP, TABLES[case], vehicles=True)
    assert carried(project) == CARRIED
    assert project.vehicles == (library_vehicle("forklift", "m"), library_vehicle("crane", "m"))
    assert carried(project.with_routings(project.routings)) == CARRIED
    plain, notes = imported(SHOP, TABLES[case])
    assert (plain.vehicles, flows(plain)) == ((), flows(project))
    assert "--vehicles" in notes
    assert carried(imported(TABLES[case], into=project)[0]) == CARRIED


@pytest.mark.parametrize(
    ("name", "width", "said"),
    [
        ("Gabelstapler", 2400, "taken for the library's forklift"),
        ("Hand pallet truck", 1500, "taken for the library's pallet truck"),
        ("AGV", 1200, "taken for the library's robot"),
        ("Overhead crane", None, "taken for the library's crane"),
        ("Mule", 2400, "not in the vehicle library"),
    ],
)
def test_each_guess_gets_a_note(name, width, said):
    text = f"From,To,Trips,Transport\nSaw,Paint,5,{name}\nPaint,Saw,4,"
    project, notes = imported(text, into=Project(units="mm"), vehicles=True)
    assert [(vehicle.label, vehicle.width) for vehicle in project.vehicles] == [(name, width)]
    assert said in notes
    assert f"name no vehicle go by “{name}”" in notes


def test_the_projects_own_vehicles_come_first_and_stay_as_they_are():
    own = (Vehicle("forklift", 3.0), Vehicle("v2", 1.0, name="Blue cart"))
    text = "From,To,Trips,Transport\nSaw,Paint,5,Stapler\nSaw,Paint,4,blue cart"
    project, _ = imported(text, into=Project(vehicles=own), vehicles=True)
    assert project.vehicles == own
    assert [(f.amount, f.vehicle) for f in project.flows] == [(5, "forklift"), (4, "v2")]


def test_a_robot_or_a_conveyor_may_be_a_facility():
    text = "Part,Volume,1,2,3\nA,5,Saw,Robot,Conveyor\nB,4,Robot,Conveyor,Saw"
    project, _ = imported(text, vehicles=True)
    assert (project.vehicles, flows(project)["Robot", "Conveyor"]) == ((), 9)
