"""How the floor is used, and which facilities are neighbours."""

from dataclasses import dataclass

import numpy as np
import shapely

from solvers.geometry.polygons import union_of
from solvers.geometry.resolved import ResolvedLayout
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
    resolved = ResolvedLayout(project, layout)
    site, placed = resolved.shapes, resolved.placed.values()
    if site.floor is None:
        return None
    bodies = [body.polygon() for body in placed]
    outer = [body.clearance_polygon() for body in placed if body.footprint.clearance_width]
    left, areas = site.floor, []
    for shapes in ((*site.open_walls, *site.obstacles), bodies, site.passages, outer):
        rest = left.difference(union_of(shapes)) if shapes else left
        areas.append(max(0.0, left.area - rest.area))
        left = rest
    built, facilities, passages, clearances = areas
    return FloorShares(site.floor.area, built, facilities, passages, clearances, left.area)


def adjacency_ratio(project: Project, layout: Layout) -> float | None:
    """The share of all flow, by weight, between facilities that share a length of edge.

    Where a clearance keeps two apart, it is enough that one reaches the other's clearance.
    None if nothing flows between different facilities.
    """
    flows = [flow for flow in project.flows_in(layout) if flow.source != flow.target]
    total = sum(flow.weight for flow in flows)
    flows = [flow for flow in flows if {flow.source, flow.target} <= layout.placements.keys()]
    if not total or not flows:
        return 0.0 if total else None
    resolved = ResolvedLayout(project, layout)
    slack = 2 * resolved.tolerance
    bodies = {name: body.polygon() for name, body in resolved.placed.items()}
    outer = {name: body.clearance_polygon(slack) for name, body in resolved.placed.items()}

    def contact(owners: list[str], others: list[str]) -> np.ndarray:
        pairs = np.array([[outer[n] for n in owners], [bodies[n] for n in others]], object)
        meet, found = shapely.intersects(*pairs), np.zeros(len(owners))
        found[meet] = shapely.length(shapely.intersection(*pairs[:, meet]))
        return found

    sources, targets = [flow.source for flow in flows], [flow.target for flow in flows]
    forward, backward = contact(sources, targets), contact(targets, sources)
    # Corners that touch leave only a square of the size of the slack.
    touching = np.maximum(forward, backward) > 10 * slack
    return sum(flow.weight for flow, yes in zip(flows, touching, strict=True) if yes) / total
