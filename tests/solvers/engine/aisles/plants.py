"""Generated plants with vehicles, for tests and benchmarks."""

import math
import random
from dataclasses import replace
from itertools import pairwise

from solvers.geometry.boxes import rectangle
from solvers.model import (
    AgainstWall,
    Door,
    Escape,
    Exit,
    Facility,
    Floor,
    Flow,
    Layout,
    Level,
    Lift,
    Obstacle,
    Passage,
    PassageDesign,
    Placement,
    Port,
    Project,
    Separation,
    Site,
    Vehicle,
    Wall,
    Zone,
)

FORKLIFT, ROBOT = Vehicle("forklift", 2.4), Vehicle("robot", 1.6)
# What each facility gets of the floor, in square metres.
ROOM = 80
KINDS = ("open", "given", "roam", "skewed", "ell", "rooms", "joined", "fab", "storeys")


def machine(rng, name, fronts):
    width, depth = round(rng.uniform(2.4, 9), 1), round(rng.uniform(2, 4.8), 1)
    if rng.random() < 0.08:
        return Facility(name, area=round(width * depth * 1.5), max_aspect=3, fronts_passage=fronts)
    front, draw = -depth / 2, rng.random()
    ends = (-width / 2, 0, width / 2, 0) if draw < 0.15 else (-width / 4, front, width / 4, front)
    ports = Port("in", "in", ends[:2]), Port("out", "out", ends[2:])
    ports = ports if draw < 0.5 else (Port("both", "both", (0, front)),)
    clearance = rng.choice([0.6, 0.8, 1.0])
    return Facility(
        name, size=(width, depth), clearance=clearance, ports=ports, fronts_passage=fronts
    )


def routed_flows(rng, names):
    """Products pass from receiving to shipping, mostly through machines of one family."""
    flows, unused = [], set(names)
    while unused or len(flows) < 3 * len(names):
        first = names.index(min(unused)) if unused else rng.randrange(len(names))
        family = [names[(first + step) % len(names)] for step in range(min(12, len(names)))]
        steps = [
            "receiving",
            family[0],
            *rng.sample(family[1:], min(4, len(family) - 1)),
            "shipping",
        ]
        unused -= set(steps)
        amount = round(5 + rng.expovariate(1 / 40))
        flows += [Flow(a, b, amount) for a, b in pairwise(steps)]
    return tuple(flows)


def plant(kind="open", count=14, seed=0):
    """A hall with columns and two locked docks. `kind` is one of `KINDS`."""
    rng, levels = random.Random(seed), 2 if kind == "storeys" else 1
    area = (count + 4) * ROOM * (1.3 if kind in ("ell", "rooms", "fab") else 1) / levels**0.8
    depth = 12 * max(2, round(math.sqrt(area / 1.6) / 12)) + 2
    width = round(area / depth)
    fronts, dock_port = kind != "roam", (Port("both", "both", (0, -2.5)),)
    docks = [
        Facility(name, size=(8, 5), ports=dock_port, fronts_passage=fronts)
        for name in ("receiving", "shipping")
    ]
    machines = [machine(rng, f"m{number:03}", fronts) for number in range(count - 2)]
    centres = {"receiving": (round(0.25 * width), 2.5), "shipping": (round(0.75 * width), 2.5)}
    columns = tuple(
        Obstacle(f"column-{x}-{y}", rectangle(x - 0.2, y - 0.2, x + 0.2, y + 0.2))
        for x in range(12, width - 5, 12)
        for y in range(13, depth - 5, 12)
    )
    project = Project(
        name=f"{kind}-{count}",
        metric="around_walls" if kind == "roam" else "passages",
        site=Site(Floor(rectangle(0, 0, width, depth)), obstacles=columns),
        facilities=(*docks, *machines),
        flows=routed_flows(rng, [f.id for f in machines]),
        separations=(Separation((machines[0].id, machines[1].id), min_gap=6),),
        layouts=(
            Layout(
                "Docks",
                {name: Placement(at, turn=180, locked=True) for name, at in centres.items()},
            ),
        ),
        vehicles=(ROBOT if kind == "roam" else FORKLIFT,),
        draw_passages=None if kind in ("given", "roam") else PassageDesign(3),
    )
    change = {
        "given": with_aisles,
        "joined": with_one_aisle,
        "ell": as_ell,
        "rooms": with_rooms,
        "fab": as_fab,
        "storeys": with_storey,
    }
    if kind == "skewed":
        return turned(project, 23.5)
    return change[kind](project, width, depth) if kind in change else project


def on_site(project, **parts):
    return replace(project, site=replace(project.site, **parts))


def with_aisles(project, width, depth):
    rows = [6.5, *range(19, depth - 5, 12)]
    along = [Passage(f"main-{y}", ((0, y), (width, y)), 3) for y in rows]
    across = [Passage(f"cross-{x}", ((x, 6.5), (x, rows[-1])), 3) for x in range(18, width - 4, 36)]
    return on_site(project, passages=(*along, *across))


def with_one_aisle(project, width, depth):
    return on_site(project, passages=(Passage("main", ((0, 6.5), (width, 6.5)), 3),))


def as_ell(project, width, depth):
    x, y = round(0.6 * width), round(0.55 * depth)
    outline = (0, 0), (width, 0), (width, y), (x, y), (x, depth), (0, depth)
    columns = tuple(c for c in project.site.obstacles if c.outline[0][0] < x or c.outline[0][1] < y)
    return on_site(project, floor=Floor(outline), obstacles=columns)


def with_rooms(project, width, depth):
    """A wall between the docks, whose only gate is as wide as an aisle."""
    x = width // 2 + 0.5
    return on_site(project, walls=(Wall("fire", ((x, 0), (x, depth)), 0.3, (Door(18.3, 3),)),))


def as_fab(project, width, depth):
    """With every rule of a real building, and three kinds of vehicle."""
    front = (Port("both", "both", (0, -2.5)),)
    ell = (-3.5, -2.5), (3.5, -2.5), (3.5, 0), (0, 0), (0, 2.5), (-3.5, 2.5)
    rigid = {"size": (7, 5), "area": None, "max_aspect": None, "ports": front}
    changes = [
        rigid | {"footprint": ell, "height": 4.5},
        rigid
        | {
            "against_wall": AgainstWall("back", True),
            "clearance": (1, 1, 1, 0),
            "fronts_passage": False,
        },
        {"work_space": (0, 1.2, 0, 0), "clearance": (0.6, 0, 0.6, 1), "not_in": ("low",)},
        {"zone": "bay", "height": 5},
    ]
    machines = [
        replace(f, **keys) for f, keys in zip(project.facilities[2:], changes, strict=False)
    ]
    zones = (
        Zone("low", rectangle(0, 0, width / 3, depth / 2), 3.2),
        Zone("bay", rectangle(0, depth / 2, width, depth)),
    )
    exits = Exit("west", (0, 6.5)), Exit("east", (width, 6.5)), Exit("north", (width / 2, depth))
    carriers = [None, None, None, "cart", None, None, None, None, "crane"]
    return replace(
        on_site(project, zones=zones),
        facilities=(*project.facilities[:2], *machines, *project.facilities[6:]),
        flows=tuple(replace(flow, vehicle=carriers[n % 9]) for n, flow in enumerate(project.flows)),
        separations=(*project.separations, Separation(("m004", "shipping"), max_gap=8)),
        vehicles=(
            FORKLIFT,
            Vehicle("cart", 1.2, "around_walls"),
            Vehicle("crane", None, "rectilinear"),
        ),
        escape=Escape(1, 0.45 * (width + depth), exits),
    )


def with_storey(project, width, depth):
    step = width + 10
    lift = Lift("lift", ((width / 2, 6.5), (width / 2 + step, 6.5)), 10)
    return on_site(
        project, levels=(Level("upper", rectangle(step, 0, step + width, depth)),), lifts=(lift,)
    )


def turned(project, turn):
    """The hall at a slant, with the facilities' turns along it."""
    frame = Placement((100, 50), turn=turn)
    placements = {
        name: replace(at, centre=frame.to_site(at.centre), turn=at.turn + turn)
        for name, at in project.layout.placements.items()
    }
    return replace(
        on_site(
            project,
            floor=Floor(tuple(map(frame.to_site, project.site.floor.outline))),
            obstacles=tuple(
                replace(o, outline=tuple(map(frame.to_site, o.outline)))
                for o in project.site.obstacles
            ),
            passages=tuple(
                replace(p, points=tuple(map(frame.to_site, p.points)))
                for p in project.site.passages
            ),
        ),
        facilities=tuple(
            replace(f, turns=tuple(t + turn for t in f.turns)) for f in project.facilities
        ),
        layouts=(Layout("Docks", placements),),
    )
