"""Seeded random projects, as the text of a project file would have them."""

import json
import math
import random

from designer.formats.project_file import loads

FRAMES = {"plain": (1, 0, 0), "far": (1, 500_000, 5_400_000), "millimetres": (1000, -7000, 3000)}


class Plant:
    """Every other seed keeps to a lattice, where things touch exactly and ways tie."""

    def __init__(self, seed, frame="plain"):
        self.rng, self.lattice = random.Random(seed), seed % 2 == 0
        self.scale, *self.offset = FRAMES[frame]

    def number(self, low, high):
        value = self.rng.uniform(low, high)
        return round(value * 2) / 2 if self.lattice else value

    def length(self, low, high):
        return self.scale * self.number(low, high)

    def at(self, x, y):
        return [self.offset[0] + self.scale * x, self.offset[1] + self.scale * y]

    def chance(self, share):
        return self.rng.random() < share

    def floor(self):
        outline = self.rng.choice(
            [
                [(0, 0), (40, 0), (40, 24), (0, 24)],
                [(0, 0), (40, 0), (40, 14), (28, 14), (28, 24), (0, 24)],
                [(0, 0), (0, 24), (34, 26), (41, 11), (38, -2)],
                None,
            ]
        )
        if outline is None:
            return None
        outline = [self.at(*point) for point in outline]
        if self.chance(0.25):
            outline[0].append(self.rng.choice([-0.15, 0.2]))
        return {"outline": outline, "margin": self.length(0, 1) if self.chance(0.3) else 0}

    def line(self, bent):
        """From one side of the hall to the other, or part of the way."""
        upright, across = self.chance(0.5), self.number(3, 21)
        full = 24 if upright else 40
        start, end = (0, full) if self.chance(0.6) else (self.number(1, 9), self.number(14, 23))
        slant = 0 if self.lattice else self.number(-3, 3)
        points = [(start, across), (end, across + slant)]
        if bent:
            points.append((end, across + self.rng.choice([-3, 3])))
        points = [self.at(y * 1.5, x) if upright else self.at(x, y) for x, y in points]
        return points[:: self.rng.choice([1, -1])]

    def wall(self, name):
        points = self.line(self.chance(0.3))
        span = sum(map(math.dist, points, points[1:])) / self.scale
        doors = [{"at": self.length(1.5, span - 1.5), "width": self.length(1, 2)} for _ in "ab"]
        thickness = self.scale * self.rng.choice([0.2, 1])
        doors = doors[: self.rng.choice([0, 1, 1, 2])]
        return {"id": name, "points": points, "thickness": thickness, "doors": doors}

    def obstacle(self, name):
        x, y, side = self.number(2, 36), self.number(2, 20), self.number(0.5, 3)
        square = [self.at(x, y), self.at(x + side, y), self.at(x + side, y + side)]
        if self.chance(0.04):
            return {"id": name, "outline": [[*square[0], 0.4], *square[1:]]}
        return {"id": name, "outline": square + [self.at(x, y + side)] * self.chance(0.7)}

    def passage(self, name):
        points, width = self.line(self.chance(0.2)), self.length(1, 3)
        return {"id": name, "points": points, "width": width, "one_way": self.chance(0.3)}

    def facility(self, name):
        size = [self.length(1, 4), self.length(1, 4)]
        facility = {"id": name, "clearance": self.length(0, 1), "fronts_passage": self.chance(0.3)}
        placement = {"centre": self.at(self.number(1, 39), self.number(1, 23))}
        placement["turn"] = 90 * self.rng.randrange(4) + (not self.lattice) * self.number(0, 90)
        if self.chance(0.7):
            facility["size"] = size
        else:
            placement["size"] = size
            area = size[0] * size[1] * self.rng.choice([1, 1, 1, 1.01])
            facility |= {"area": area, "max_aspect": 2, "min_side": 1.5 * self.scale}
        if self.chance(0.15):
            facility["zone"] = "zone"
        facility["ports"] = [
            {
                "id": f"port{number}",
                "kind": self.rng.choice(["in", "out", "both"]),
                "at": [side / 2 * self.rng.choice([-1, 0, 1]) for side in size],
            }
            for number in range(self.rng.randrange(4))
        ]
        return facility, placement

    def machine_keys(self, size):
        def widths():
            return [self.length(0, 1) * self.chance(0.7) for _ in range(4)]

        keys = {"clearance": widths(), "work_space": widths(), "height": self.length(2, 5)}
        keys["not_in"] = ["zone"]
        side = self.rng.choice(["left", "front", "right", "back"])
        keys["against_wall"] = {"side": side, "outer": self.chance(0.5)}
        if size:
            x, y = size[0] / 2, size[1] / 2
            keys["footprint"] = self.rng.choice(
                [
                    [[-x, -y], [x, -y], [x, 0], [0, 0], [0, y], [-x, y]],
                    [[-x, -y], [0, y], [x, -y]],
                ]
            )
        return {key: value for key, value in keys.items() if self.chance(0.4)}

    def add_storey(self, document):
        """A copy of the hall's box, with two of the facilities."""
        outline = [self.at(*point) for point in ((50, 0), (90, 0), (90, 24), (50, 24))]
        document["levels"] = [{"id": "upper", "outline": outline}]
        document["passages"].append(self.passage("upstairs"))
        placements = list(document["layouts"][0]["placements"].values())
        for point in (*document["passages"][-1]["points"], *(p["centre"] for p in placements[:2])):
            point[0] += 50 * self.scale
        spots = [(self.number(3, 25), self.number(3, 13)) for _ in range(2)]
        document["lifts"] = [
            {
                "id": f"lift{n}",
                "stops": [self.at(x, y), self.at(x + 50, y)],
                "length": self.length(1, 9),
            }
            for n, (x, y) in enumerate(spots)
        ]

    def separation(self, names):
        rule = self.rng.choice(["min_gap", "min_centres"])
        return {"between": self.rng.sample(names, 2), rule: self.length(1, 15)}

    def flow(self, names):
        source, target = self.rng.choice(names), self.rng.choice(names)
        return {"from": source, "to": target, "amount": self.rng.randint(1, 50), "unit_cost": 1.5}


def random_plant(seed, metric, frame="plain", facilities=10):
    plant = Plant(seed, frame)
    names = [f"f{number}" for number in range(facilities)]
    drawn = [plant.facility(name) for name in names]
    zone = [plant.at(*point) for point in ((0, 0), (25, 0), (25, 12), (15, 24), (0, 24))]
    return {
        "format": "floorwright",
        "version": 1,
        "name": "Random",
        "units": "mm" if frame == "millimetres" else "m",
        "metric": metric,
        "floor": plant.floor(),
        "walls": [plant.wall(f"w{n}") for n in range(plant.rng.randint(0, 3))],
        "obstacles": [plant.obstacle(f"o{n}") for n in range(plant.rng.randint(0, 5))],
        "passages": [plant.passage(f"p{n}") for n in range(plant.rng.randint(1, 5))],
        "zones": [{"id": "zone", "outline": zone}],
        "facilities": [facility for facility, _ in drawn],
        "flows": [plant.flow(names) for _ in range(2 * facilities)],
        "separations": [plant.separation(names) for _ in range(3)],
        "layouts": [{"name": "Random", "placements": {f["id"]: at for f, at in drawn}}],
    }


def buildable_plant(seed, metric, frame="plain"):
    """With every key of version 2, and sparse enough for some vehicles to get through."""
    document, plant = random_plant(seed, metric, frame, 7), Plant(seed + 10**6, frame)
    rng, names = plant.rng, ["truck", "cart", "crane"]
    document |= {"version": 2, "draw_passages": {"width": plant.length(1, 2)}}
    document["walls"] = document["walls"][:1]
    document["vehicles"] = [
        {"id": "truck", "width": plant.length(0.5, 2)},
        {"id": "cart", "width": plant.length(0.5, 1), "metric": "around_walls"},
        {"id": "crane", "metric": rng.choice(["rectilinear", "passages"])},
    ]
    own = document["layouts"][0]["passages"] = [plant.passage(f"own{n}") for n in range(2)]
    for passage in (*document["passages"], *own):
        if plant.chance(0.25):
            passage["vehicles"] = rng.sample(names, rng.randrange(3))
    for flow in document["flows"]:
        if plant.chance(0.5):
            flow["vehicle"] = rng.choice(names)
    for facility in document["facilities"]:
        facility |= plant.machine_keys(facility.get("size"))
    document["zones"][0]["headroom"] = plant.length(3, 4)
    document["separations"][0]["max_gap"] = plant.length(5, 20)
    exits = [{"id": f"e{x}", "at": plant.at(x, plant.number(1, 13))} for x in (0, 20, 40)]
    document["escape"] = {"width": plant.length(0.5, 1.5), "max_length": plant.length(10, 25)}
    document["escape"]["exits"] = exits
    if document["floor"] and plant.chance(0.5):
        plant.add_storey(document)
    return document


def as_project(plant):
    return loads(json.dumps(plant).encode())


def random_project(seed, metric, frame="plain"):
    return as_project(random_plant(seed, metric, frame))
