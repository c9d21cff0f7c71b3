"""Times the import of a plan of about 50,000 entities, and the export of many facilities.

Run: python -m tests.benchmarks.plan_import [ENTITIES]
"""

import random
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import ezdxf

from designer.formats.dxf.export import write_dxf
from designer.formats.dxf.importing import import_dxf
from solvers.model import Facility, Floor, Flow, Layout, Placement, Project, Site

ROOM = 8000
WALL = 200


def save_works(path, entities, layered):
    """Rooms in rows, with a door and a column each. Small lines of furniture make up the count."""
    document = ezdxf.new(units=4)
    space, chance = document.modelspace(), random.Random(1)

    def on(layer):
        return {"layer": layer if layered else "0"}

    across = max(2, round((entities / 125) ** 0.5))
    rooms = [(x * ROOM, y * ROOM) for x in range(across) for y in range(across)]
    low, high, door = WALL / 2, ROOM - WALL / 2, (3000, 4000)
    for x, y in rooms:
        for side in (low, high):
            for start, end in ((low, door[0]), (door[1], high)):
                space.add_line((x + start, y + side), (x + end, y + side), on("WALLS"))
                space.add_line((x + side, y + start), (x + side, y + end), on("WALLS"))
        space.add_arc((x + door[0], y + low), 1000, 0, 90, dxfattribs=on("DOORS"))
        space.add_line((x + door[0], y + low), (x + door[0], y + low + 1000), on("DOORS"))
        space.add_circle((x + 6500, y + 6500), 200, on("COLUMNS"))
    edge = across * ROOM + low
    shell = [(-low, -low), (edge, -low), (edge, edge), (-low, edge)]
    space.add_lwpolyline(shell, close=True, dxfattribs=on("WALLS"))
    for _ in range(entities - len(space)):
        x, y = (corner + chance.uniform(1800, 5200) for corner in chance.choice(rooms))
        end = x + chance.uniform(-400, 400), y + chance.uniform(-400, 400)
        space.add_line((x, y), end, on("FURNITURE"))
    document.saveas(path)


def time_import(path):
    moments = [time.perf_counter()]
    _, notes = import_dxf(path, progress=lambda *_: moments.append(time.perf_counter()))
    moments.append(time.perf_counter())
    silence = max(after - before for before, after in pairwise(moments))
    print(f"  {moments[-1] - moments[0]:.1f} s; Cancel waits at most {silence:.1f} s. {notes[0]}")


def time_export(path, count):
    across = round(count**0.5) + 1
    names = [f"machine-{number}" for number in range(count)]
    places = {n: Placement((i % across * 6 + 3, i // across * 6 + 3)) for i, n in enumerate(names)}
    side = 6.0 * across
    project = Project(
        site=Site(Floor(((0, 0), (side, 0), (side, side), (0, side)))),
        facilities=tuple(Facility(name, size=(4, 3), clearance=0.5) for name in names),
        flows=tuple(Flow(*pair, 10) for pair in pairwise(names)),
        layouts=(Layout(placements=places),),
    )
    start = time.perf_counter()
    write_dxf(project, path)
    print(f"export of {count} facilities: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 50_000
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "plan.dxf"
        for layered in (True, False):
            save_works(file, count, layered)
            print(f"import of {count:,} entities, on {'named layers' if layered else 'layer 0'}")
            time_import(file)
        for facilities in (100, 1000):
            time_export(file, facilities)
