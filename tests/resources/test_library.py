import pytest

from designer.formats.project_file import validate
from resources import library
from solvers.geometry.footprint import Footprint
from solvers.model import METRES, Project


def everything(units):
    return tuple(facility for category in library(units).values() for facility in category)


@pytest.mark.parametrize("units", METRES)
def test_every_facility_is_fit_for_a_project_and_the_same_size_in_all_units(units):
    validate(Project(units=units, facilities=everything(units)))
    for converted, original in zip(everything(units), everything("m"), strict=True):
        area, clearance = converted.least_area, converted.clearance
        assert area * METRES[units] ** 2 == pytest.approx(original.least_area, rel=0.04)
        assert clearance * METRES[units] == pytest.approx(original.clearance, abs=0.02)


def test_ports_lie_on_the_edge():
    saw = next(facility for facility in everything("mm") if facility.id == "band-saw")
    assert saw.size == (5200, 2400)
    assert [(port.kind, port.at) for port in saw.ports] == [("in", (-2600, 0)), ("out", (2600, 0))]


def test_machines_have_symbols_of_their_own_within_their_bodies_and_room_for_an_operator():
    rigid = [facility for facility in everything("m") if facility.size]
    assert len({facility.symbol for facility in rigid} - {()}) == len(rigid)
    for facility in rigid:
        points = (point for line in facility.symbol for point in line)
        assert all(abs(p[n]) <= facility.size[n] / 2 for p in points for n in (0, 1)), facility.id
    assert all(f.height and f.work_space[1] for f in library("ft")["Machining"])


def test_a_port_at_the_front_is_served_from_the_front():
    for facility in everything("ft"):
        for port in (port for port in facility.ports if port.at[1] < 0):
            ways = Footprint.of(facility).approaches(port.at, 4, 1e-6)
            assert [way.outwards for way in ways] == [(0, -1)], facility.id
