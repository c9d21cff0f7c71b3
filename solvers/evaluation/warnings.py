"""What is legal on a site but probably not meant."""

from collections.abc import Iterator

import numpy as np
import shapely

from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.model import Site

# In widths of the passage that ends: a gap between two bodies this small looks like a slip.
NEAR = 0.5


def site_warnings(site: Site) -> list[Violation]:
    if not site.passages:
        return []
    shapes = site_shapes(site)
    return [*_near_joins(shapes), *_obstructions(shapes)]


def _near_joins(shapes: SiteShapes) -> Iterator[Violation]:
    """Ends that lie on or close to another passage's body, with no junction anywhere near."""
    passages, lines, slack = shapes.site.passages, shapes.centre_lines, shapes.tolerance
    ends = shapely.points([passage.points[end] for passage in passages for end in (0, -1)])
    reach = NEAR * np.repeat([passage.width for passage in passages], 2)
    tree = shapely.STRtree(lines)
    warned: set[frozenset[int]] = set()
    for end, other in shapely.STRtree(shapes.passages).query(ends, "dwithin", reach).T.tolist():
        own = end // 2
        if own == other or (pair := frozenset((own, other))) in warned:
            continue
        around = ends[end].buffer(passages[own].width + passages[other].width)
        # The two may also be joined by way of a third, as at a staggered crossing.
        tips = shapely.intersection(tree.geometries[tree.query(around)], around)
        joined = shapely.get_parts(shapely.union_all(shapely.buffer(tips, slack)))
        if not shapely.intersects(
            joined[shapely.intersects(joined, ends[end])], lines[other]
        ).any():
            warned.add(pair)
            one, two = (called("passage", passages[index].id) for index in (own, other))
            message = f"{_capital(one)} nearly joins {two}, but their centre lines do not meet"
            yield Violation("near-join", message, where=ends[end].coords[0])


def _obstructions(shapes: SiteShapes) -> Iterator[Violation]:
    site = shapes.site
    cores = shapely.buffer(shapes.passages, -shapes.tolerance, join_style="mitre")
    for passage, obstacle in shapely.STRtree(shapes.obstacles).query(cores, "intersects").T:
        shared = cores[passage].intersection(shapes.obstacles[obstacle]).representative_point()
        way = called("passage", site.passages[passage].id)
        message = f"{_capital(way)} meets {called('obstacle', site.obstacles[obstacle].id)}"
        yield Violation("obstruction", message, where=shared.coords[0])


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
