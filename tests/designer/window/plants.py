"""A plant small enough to work out on paper."""

from dataclasses import replace

from solvers.model import Facility, Floor, Flow, Layout, Placement, Project, Site

HALL = Site(Floor(((0, 0), (40, 0), (40, 24), (0, 24))))
PLACES = {"saw": (5, 5), "mill": (35, 5), "paint": (35, 19)}
# 10 trips of 30 m and 5 of 14 m.
COST = 370


def workshop(**changes):
    project = Project(
        name="Workshop",
        site=HALL,
        facilities=tuple(Facility(name, name.title(), size=(4.0, 2.0)) for name in PLACES),
        flows=(Flow("saw", "mill", 10), Flow("mill", "paint", 5)),
        layouts=(layout(),),
    )
    return replace(project, **changes)


def layout(name="Today", **places):
    """A place of None leaves the facility out."""
    return Layout(name, {key: Placement(at) for key, at in (PLACES | places).items() if at})
