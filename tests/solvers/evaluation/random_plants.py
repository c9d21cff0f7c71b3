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


def as_project(plant):
    return loads(json.dumps(plant).encode())


def random_project(seed, metric, frame="plain"):
    return as_project(random_plant(seed, metric, frame))
