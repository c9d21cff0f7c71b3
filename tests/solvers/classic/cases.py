"""Small projects, and short ways to search them."""

from dataclasses import replace
from itertools import pairwise

from designer.formats.project_file import loads
from samples import Sample
from solvers.geometry.boxes import rectangle
from solvers.model import (
    Door,
    Facility,
    Floor,
    Flow,
    Layout,
    Obstacle,
    Passage,
    Placement,
    Port,
    Project,
    Rating,
    Separation,
    Site,
    Wall,
    Zone,
)
from solvers.search.options import Options
from solvers.search.running import solve


def sample(name):
    return loads(Sample(f"papers/{name}.floor").read())


def search(project, method, iterations, seed=0, threads=1, **parameters):
    budget = {"iterations": iterations, "seed": seed, "threads": threads}
    return solve(project, Options(method=method, parameters=parameters, **budget))


def chain(names):
    return tuple(Flow(a, b, 9 - i) for i, (a, b) in enumerate(pairwise(names)))


def workshop(**changes):
    """An L-shaped hall with one of every rule that the methods on free coordinates model."""
    ports = (Port("in", "in", (-2, 0)), Port("out", "out", (2, 0)), Port("side", "both", (0, 1)))
    site = Site(
        Floor(((0, 0), (40, 0), (40, 20), (30, 20), (30, 26), (0, 26)), margin=0.5),
        walls=(Wall("wall", ((22, 0), (22, 26)), 0.4, (Door(4, 2, approach=1.5),)),),
        obstacles=(Obstacle("column", rectangle(9, 5, 10, 6)),),
        passages=(
            Passage("main", ((0, 12), (40, 12)), 2),
            Passage("loop", ((5, 12), (5, 21), (17, 21), (17, 12)), 2, one_way=True),
        ),
        zones=(Zone("annex", ((22, 0), (40, 0), (40, 20), (32, 20), (32, 12), (22, 12))),),
    )
    project = Project(
        site=site,
        facilities=(
            Facility("dock", size=(4, 2), ports=ports),
            Facility("saw", size=(4, 2), clearance=0.7, ports=ports),
            Facility("mill", size=(4, 3), turns=(90, 45), ports=ports),
            Facility("store", area=14, min_aspect=1.5, max_aspect=3, min_side=2.4),
            Facility("paint", size=(3, 3), zone="annex", clearance=0.3),
        ),
        flows=(*chain(["dock", "saw", "mill", "store", "paint"]), Flow("paint", "dock", 2)),
        separations=(
            Separation(("saw", "mill"), min_gap_x=3, min_gap_y=1.5),
            Separation(("store", "paint"), min_centres=7),
        ),
        ratings=(Rating(("dock", "store"), "E"), Rating(("saw", "store"), "X")),
        layouts=(Layout(placements={"dock": Placement((4, 3), turn=90, locked=True)}),),
    )
    return replace(project, **changes)


def with_facility(project, name, **changes):
    facilities = (replace(f, **changes) if f.id == name else f for f in project.facilities)
    return replace(project, facilities=tuple(facilities))


def scaled(project, by):
    """A project without ports, walls or layouts, in other units."""

    def times(point):
        return tuple(by * value for value in point)

    floor = project.site.floor
    passages = (
        replace(p, points=tuple(map(times, p.points)), width=by * p.width)
        for p in project.site.passages
    )
    site = Site(floor and Floor(tuple(map(times, floor.outline))), passages=tuple(passages))
    facilities = (
        replace(f, size=f.size and times(f.size), area=f.area and f.area * by**2)
        for f in project.facilities
    )
    return replace(project, site=site, facilities=tuple(facilities))
