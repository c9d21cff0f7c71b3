"""Prepares the look-up of distances for a site."""

import numpy as np
from numpy.typing import NDArray

from solvers.compiled import kernel
from solvers.geometry.arrays import Floats
from solvers.geometry.boxes import Box
from solvers.geometry.site import SiteShapes, site_shapes
from solvers.model import Metric, Site
from solvers.progress import task
from solvers.routing.routers import RouterCache
from solvers.routing.tables import lookup
from solvers.routing.tables.detours import detours
from solvers.routing.tables.grid import LabelGrid
from solvers.routing.tables.links import link_labels
from solvers.routing.tables.lookup import FEATURE, POSITION, DistanceTables, distance, locate

# In spans of the site.
NO_ROUTE = 1000.0

_CODES = {
    "rectilinear": lookup.RECTILINEAR,
    "euclidean": lookup.EUCLIDEAN,
    "around_walls": lookup.AROUND_WALLS,
    "passages": lookup.PASSAGES,
}


def distance_tables(
    site: Site, metric: Metric, box: Box, routers: RouterCache | None = None
) -> DistanceTables:
    """`box` holds the points that will be located. It matters on open ground alone."""
    shapes = site_shapes(site)
    x0, y0, x1, y1 = shapes.bounds or box
    if not site.floor:
        x0, y0, x1, y1 = min(x0, box[0]), min(y0, box[1]), max(x1, box[2]), max(y1, box[3])
    box, cache = (float(x0), float(y0), float(x1), float(y1)), routers or RouterCache()
    key = DistanceTables, shapes, metric, box
    if metric in ("rectilinear", "euclidean"):
        return _plain(shapes, metric, box)
    with task("Measuring the ways through the site"):
        return cache.get(key, lambda: _routed(shapes, metric, box, cache))


def _plain(shapes: SiteShapes, metric: Metric, box: Box) -> DistanceTables:
    return DistanceTables(_CODES[metric], NO_ROUTE * shapes.span(box))


def _routed(shapes: SiteShapes, metric: Metric, box: Box, routers: RouterCache) -> DistanceTables:
    plain = _plain(shapes, metric, box)
    visibility = routers.free_space(shapes, box).visibility
    if metric == "around_walls" and visibility.is_open_plan:
        return plain._replace(metric=lookup.EUCLIDEAN)
    grid = LabelGrid(visibility, box)
    if metric == "around_walls":
        features, labels, table, neighbours = detours(shapes, box, grid, routers)
        routed = plain._replace(detours=table, neighbours=neighbours)
    else:
        router = routers.passages(shapes, box)
        features, labels = link_labels(router, grid)
        routed = plain._replace(junctions=np.ascontiguousarray(router.network.graph.all_pairs[0]))
    return routed._replace(
        tolerance=visibility.tolerance,
        left=float(grid.origin[0]),
        bottom=float(grid.origin[1]),
        pitch=grid.pitch,
        columns=grid.columns,
        rows=grid.rows,
        cells=grid.cells(labels, len(features), any_will_do=metric == "around_walls"),
        features=np.concatenate([features, grid.sides()], dtype=FEATURE),
    )


def distances(tables: DistanceTables, starts: Floats, ends: Floats) -> Floats:
    """From each start to its end, for callers that are not compiled."""
    found = np.empty(len(starts))
    trips = np.ascontiguousarray(np.hstack([starts, ends]), float)
    _measure(tables, trips, np.zeros(2, POSITION), found)
    return found


@kernel
def _measure(
    tables: DistanceTables, trips: Floats, positions: NDArray[np.void], found: Floats
) -> None:
    for trip in range(len(trips)):
        for end in range(2):
            locate(tables, trips[trip, 2 * end], trips[trip, 2 * end + 1], positions[end])
        found[trip] = distance(tables, positions[0], positions[1])


def warm_up() -> None:
    """Compile `distances`. Preparing the tables needs no compiled code."""
    distances(distance_tables(Site(), "euclidean", (0, 0, 1, 1)), np.zeros((1, 2)), np.ones((1, 2)))
