"""Seeded plants with sizes on no lattice, in buildings that are awkward in one way each."""

import itertools
from dataclasses import replace

import numpy as np

from solvers.geometry.boxes import rectangle
from solvers.geometry.site import site_shapes
from solvers.model import (
    Door,
    Facility,
    Floor,
    Flow,
    Obstacle,
    Passage,
    Port,
    Project,
    Separation,
    Site,
    Wall,
)

COLUMNS = tuple(
    Obstacle(f"c{x}-{y}", rectangle(x, y, x + 0.45, y + 0.45)) for x in (11, 29) for y in (6, 17)
)
SITES = {
    "plain": Site(Floor(rectangle(0, 0, 40, 25))),
    "slanted": Site(
        Floor(((0, 0), (38, -3), (44, 22), (5, 27)), margin=0.3),
        walls=(Wall("w", ((18, -1.4), (24, 24.6)), 0.3, (Door(8, 2.5, approach=1.5),)),),
        obstacles=COLUMNS,
    ),
    "curved": Site(Floor(((0, 0), (34, 0, 0.6), (34, 24), (0, 24, -0.25))), obstacles=COLUMNS),
    "aisles": Site(
        Floor(rectangle(0, 0, 44, 30)),
        passages=(
            Passage("south", ((2, 7.7), (42, 7.7)), 2.6, one_way=True),
            Passage("north", ((42, 22.3), (2, 22.3)), 2.6, one_way=True),
            Passage("west", ((2, 7.7), (2, 22.3)), 2.2),
            Passage("east", ((42, 7.7), (42, 22.3)), 2.2),
        ),
    ),
}
METRICS = {
    "plain": "rectilinear",
    "slanted": "around_walls",
    "curved": "euclidean",
    "aisles": "passages",
}


def plant(kind, count, fill, seed=0, flexible=0.15):
    """The bodies take `fill` of the floor; their clearances come on top."""
    rng, site = np.random.default_rng(seed), SITES[kind]
    areas = rng.uniform(1, 4, count)
    areas *= fill * site_shapes(site).floor.area / areas.sum()
    facilities = [
        replace(_facility(f"f{number}", area, rng, flexible), fronts_passage=bool(site.passages))
        for number, area in enumerate(areas.tolist())
    ]
    routes = [rng.choice(count, min(count, 5), replace=False) for _ in range(count // 2 + 1)]
    flows = [
        Flow(f"f{a}", f"f{b}", float(volume))
        for route, volume in zip(routes, rng.integers(2, 12, len(routes)) ** 2, strict=True)
        for a, b in itertools.pairwise(route)
    ]
    return Project(
        metric=METRICS[kind],
        site=site,
        facilities=tuple(facilities),
        flows=tuple(flows),
        separations=(Separation(("f0", "f1"), min_gap=3.0),),
    )


def _facility(name, area, rng, flexible):
    if rng.random() < flexible:
        return Facility(name, area=area, max_aspect=3.0)
    width = (area * rng.uniform(1, 2.5)) ** 0.5
    ports = (Port("in", "in", (-width / 2, 0.0)), Port("out", "out", (width / 2, 0.0)))
    clearance = float(rng.choice([0.0, 0.3, 0.5]))
    return Facility(name, size=(width, area / width), clearance=clearance, ports=ports)
