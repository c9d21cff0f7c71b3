"""A layout's own passages are wide enough, on the floor, and clear of walls and obstacles."""

from collections.abc import Iterator

import shapely

from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.collisions import thickness
from solvers.geometry.polygons import band, grown, point_in
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    if not layout.layout.passages:
        return
    shapes, site, design = layout.shapes, layout.site, layout.project.draw_passages
    names = [called("wall", w.id) for w in site.walls] + [
        called("obstacle", o.id) for o in site.obstacles
    ]
    solids = shapely.STRtree([*shapes.open_walls, *shapes.obstacles])
    for passage in layout.layout.passages:
        name = called("passage", passage.id)
        name, body = name[0].upper() + name[1:], band(passage.points, passage.width)
        core = grown(body, -layout.tolerance)
        if design and passage.width < design.width - layout.tolerance:
            message = f"{name} is {layout.length(design.width - passage.width)} too narrow"
            yield Violation("own-passage", message, where=point_in(body))
        faults = [
            (f"meets {names[n]}", body & solids.geometries[n])
            for n in sorted(solids.query(core, "intersects"))
        ]
        if shapes.floor is not None and not shapes.floor.covers(core):
            faults.insert(0, ("leaves the floor", body - shapes.floor))
        for text, part in faults:
            message = f"{name} {text} by {layout.length(thickness(part))}"
            yield Violation("own-passage", message, where=point_in(part))
