"""How the floor is used, and which facilities are neighbours."""

from dataclasses import dataclass

import numpy as np
import shapely

from solvers.geometry.site import LENGTH_TOLERANCE, body, site_shapes
from solvers.model import Layout, Project


@dataclass(frozen=True)
class FloorShares:
    """Areas in the project's units. Where uses overlap, the one named first has the area."""

    whole: float
    built: float
    facilities: float
    passages: float
    clearances: float
    free: float


def floor_shares(project: Project, layout: Layout) -> FloorShares | None:
    """None on open ground."""
    site = site_shapes(project.site.shifted(layout.shifts))
    if site.floor is None:
        return None
    placed = [
        (facility, layout.placements[facility.id])
        for facility in project.facilities_in(layout)
        if facility.id in layout.placements
    ]
    bodies = [body(project, f.id, placement) for f, placement in placed]
    rooms = [body(project, f.id, placement, f.clearance) for f, placement in placed if f.clearance]
    left, areas = site.floor, []
    for shapes in ((*site.open_walls, *site.obstacles), bodies, site.passages, rooms):
        rest = left.difference(shapely.union_all(shapes))
        areas.append(max(0.0, left.area - rest.area))
        left = rest  # type: ignore[assignment]
    built, facilities, passages, clearances = areas
    return FloorShares(site.floor.area, built, facilities, passages, clearances, left.area)


def adjacency_ratio(project: Project, layout: Layout) -> float | None:
    """The share of all flow, by weight, between facilities that share a length of edge.

    Where a clearance keeps two apart, it is enough that one corner_distances the other's clearance.
    None if nothing flows between different facilities.
    """
    flows = [flow for flow in project.flows_in(layout) if flow.source != flow.target]
    total = sum(flow.weight for flow in flows)
    flows = [flow for flow in flows if {flow.source, flow.target} <= layout.placements.keys()]
    if not total or not flows:
        return 0.0 if total else None
    bodies = {name: body(project, name, placed) for name, placed in layout.placements.items()}
    standing = tuple(shapely.total_bounds(list(bodies.values())))
    slack = 2 * LENGTH_TOLERANCE * site_shapes(project.site).span(standing)
    rooms = {
        name: body(project, name, placed, project.facility[name].clearance + slack)
        for name, placed in layout.placements.items()
    }

    def contact(owners: list[str], others: list[str]) -> np.ndarray:
        shared = shapely.intersection([rooms[n] for n in owners], [bodies[n] for n in others])
        return shapely.length(shared)

    sources, targets = [flow.source for flow in flows], [flow.target for flow in flows]
    forward, backward = contact(sources, targets), contact(targets, sources)
    # Corners that touch leave only a square of the size of the slack.
    touching = np.maximum(forward, backward) > 10 * slack
    return sum(flow.weight for flow, yes in zip(flows, touching, strict=True) if yes) / total
