"""Short ways to write the small plans that are worked out on paper."""

from solvers.geometry.boxes import rectangle
from solvers.model import Facility, Floor, Layout, Obstacle, Placement, Project, Site

SITE_PARTS = ("floor", "walls", "obstacles", "passages", "zones")


def floor(width, height, margin=0.0):
    return Floor(rectangle(0, 0, width, height), margin)


def column(x, y, side, name="column"):
    return Obstacle(name, rectangle(x - side / 2, y - side / 2, x + side / 2, y + side / 2))


def machine(name, size=(2, 2), **keys):
    return Facility(name, name.title(), size, **keys)


def plan(*standing, **keys):
    """Facilities, each alone or with its centre or placement, by default on 20 × 10 m."""
    site = {"floor": floor(20, 10)} | {part: keys.pop(part) for part in SITE_PARTS if part in keys}
    pairs = [entry if isinstance(entry, tuple) else (entry, None) for entry in standing]
    placements = {
        facility.id: at if isinstance(at, Placement) else Placement(at)
        for facility, at in pairs
        if at
    }
    facilities = tuple(facility for facility, _ in pairs)
    layouts = (Layout(placements=placements),)
    return Project(site=Site(**site), facilities=facilities, layouts=layouts, **keys)
