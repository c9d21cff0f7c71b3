"""Seeded projects for the block annealers. Most are made from a valid layout, so one exists."""

from dataclasses import replace

import numpy as np

from solvers.geometry.boxes import rectangle
from solvers.geometry.site import site_shapes
from solvers.model import (
    Door,
    Facility,
    Floor,
    Flow,
    Layout,
    Obstacle,
    Passage,
    Placement,
    Project,
    Rating,
    Separation,
    Site,
    Wall,
    Zone,
)


def random_flows(names, rng, each=2.5):
    pairs = {tuple(rng.choice(len(names), 2, replace=False)) for _ in range(int(each * len(names)))}
    return tuple(
        Flow(names[a], names[b], float(rng.integers(1, 12) ** 2)) for a, b in sorted(pairs)
    )


def dissection(rooms, count, rng, step=0):
    """`count` boxes of unrelated sizes that fill `rooms`, cut at multiples of any `step`."""
    boxes = [list(map(float, room)) for room in rooms]
    while len(boxes) < count:
        sizes = np.array([(x1 - x0, y1 - y0) for x0, y0, x1, y1 in boxes])
        index = int((sizes.prod(1) * rng.uniform(0.3, 1, len(boxes))).argmax())
        axis, first = int(sizes[index].argmax()), boxes[index]
        second = first.copy()
        cut = first[axis] + sizes[index, axis] * rng.uniform(0.35, 0.65)
        first[axis + 2] = second[axis] = step * round(cut / step) if step else cut
        boxes.append(second)
    return boxes


def filled(site, rooms, count, seed, fill=1.0, rigid=0, locked=0, metric="rectilinear", step=0):
    """Facilities that take `fill` of `rooms`; the first are rigid, the last locked."""
    rng = np.random.default_rng(seed)
    facilities, placements = [], {}
    for index, (x0, y0, x1, y1) in enumerate(
        rng.permutation(dissection(rooms, count, rng, step)).tolist()
    ):
        size, name = ((x1 - x0) * fill**0.5, (y1 - y0) * fill**0.5), f"f{index}"
        shape = {"area": size[0] * size[1], "max_aspect": max(4.0, max(size) / min(size))}
        facilities.append(Facility(name, size=size) if index < rigid else Facility(name, **shape))
        centre = (x0 + x1) / 2, (y0 + y1) / 2
        own_size = None if index < rigid else size
        placements[name] = Placement(centre, own_size, locked=index >= count - locked)
    return Project(
        metric=metric,
        site=site,
        facilities=tuple(facilities),
        flows=random_flows(list(placements), rng),
        layouts=(Layout(placements=placements),),
    )


def hall(count, seed, **options):
    box = 0, 0, 60, 40
    return filled(Site(Floor(rectangle(*box))), [box], count, seed, **options)


def l_shape(count, seed, **options):
    outline = (0, 0), (60, 0), (60, 23), (35, 23), (35, 45), (0, 45)
    return filled(Site(Floor(outline)), [(0, 0, 60, 23), (0, 23, 35, 45)], count, seed, **options)


def two_halls(count, seed, **options):
    wall = Wall("wall", ((25, 0), (25, 40)), 0.4, (Door(8, 3),))
    site, halls = (
        Site(Floor(rectangle(0, 0, 60, 40)), (wall,)),
        [(0, 0, 24.8, 40), (25.2, 0, 60, 40)],
    )
    return filled(site, halls, count, seed, metric="around_walls", **options)


def with_columns(count, seed, **options):
    spots = [(x, y) for x in (15, 30, 45) for y in (13, 27)]
    columns = [Obstacle(f"c{x}-{y}", rectangle(x, y, x + 0.5, y + 0.5)) for x, y in spots]
    site = Site(Floor(rectangle(0, 0, 60, 40)), obstacles=tuple(columns))
    bays = [(0, 0, 60, 13), (0, 13.5, 60, 27), (0, 27.5, 60, 40)]
    return filled(site, bays, count, seed, **options)


def grid(columns, rows, count, seed, size=(3.0, 2.0), metric="rectilinear"):
    names = [f"f{index}" for index in range(count)]
    return Project(
        metric=metric,
        site=Site(Floor(rectangle(0, 0, columns * size[0], rows * size[1]))),
        facilities=tuple(Facility(name, size=size, turns=(0.0,)) for name in names),
        flows=random_flows(names, np.random.default_rng(seed)),
    )


def with_rules(project):
    """A zone, both kinds of separation and both kinds of rating, on the first ten facilities."""
    x0, y0, x1, y1 = site_shapes(project.site).bounds
    zone = Zone("west", rectangle(x0, y0, 0.6 * x1, y1))
    zoned = [replace(facility, zone="west") for facility in project.facilities[:2]]
    return replace(
        project,
        site=replace(project.site, zones=(zone,)),
        facilities=(*zoned, *project.facilities[2:]),
        separations=(
            Separation(("f2", "f3"), min_gap=0.1 * x1),
            Separation(("f4", "f9"), min_centres=0.4 * x1),
        ),
        ratings=(Rating(("f1", "f9"), "A"), Rating(("f6", "f7"), "X")),
        rating_weight=10.0,
    )


def unplaced(project):
    """Only the locked facilities keep their places."""
    placements = {name: p for name, p in project.layout.placements.items() if p.locked}
    return replace(project, layouts=(Layout(placements=placements),))


def with_aisles(count, seed, **options):
    """All facilities must front one of two aisles. No layout is given."""
    aisles = Passage("long", ((0, 20), (60, 20)), 3), Passage("short", ((30, 0), (30, 20)), 3)
    site = Site(Floor(rectangle(0, 0, 60, 40)), passages=aisles)
    bays = [(0, 0, 28.5, 18.5), (31.5, 0, 60, 18.5), (0, 21.5, 60, 40)]
    project = filled(site, bays, count, seed, **options)
    fronting = [replace(f, fronts_passage=True, max_aspect=6.0) for f in project.facilities]
    return replace(project, facilities=tuple(fronting), layouts=())


def turned(project, angle):
    """A project without walls, passages or zones, turned about the origin."""
    pivot = Placement((0, 0), turn=angle)
    placements = {
        name: replace(at, centre=pivot.to_site(at.centre), turn=at.turn + angle)
        for name, at in project.layout.placements.items()
    }
    facilities = [replace(f, turns=tuple(t + angle for t in f.turns)) for f in project.facilities]
    site = Site(Floor(tuple(map(pivot.to_site, project.site.floor.outline))))
    layouts = (Layout(placements=placements),)
    return replace(project, site=site, facilities=tuple(facilities), layouts=layouts)
