"""What probably kept a search from drawing aisles. It is told only after one has failed."""

from collections.abc import Iterator

import shapely

from solvers.geometry.doors import PlacedDoor, placed_doors
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import door_title
from solvers.model import Project

# Of the floor: facilities that take more leave no room to drive.
MAX_FILL = 0.8


def likely_causes(project: Project) -> Iterator[str]:
    if not (design := project.draw_passages):
        return
    resolved = ResolvedLayout(project)
    if (share := fill(project, resolved)) > MAX_FILL:
        yield f"the facilities take {share:.0%} of the floor, which leaves too little for aisles"
    between_rooms = [door.wall for door in placed_doors(project.site) if _joins_rooms(door)]
    for wall, shape in zip(project.site.walls, resolved.shapes.walls, strict=True):
        widest = max(wall.doors, key=lambda door: door.width, default=None)
        is_crossed = any(map(shape.crosses, resolved.shapes.centre_lines))
        if widest and widest.width < design.width and not is_crossed and wall in between_rooms:
            yield (
                f"no aisle of {resolved.length(design.width)} fits through "
                f"{door_title(wall, widest)}, which is {resolved.length(widest.width)} wide; "
                "draw narrower aisles, or widen the door"
            )


def _joins_rooms(door: PlacedDoor) -> bool:
    """No aisle needs a door that leads outside, or into an obstacle such as an office block."""
    step = door.inwards * (door.wall.thickness + door.door.width / 2)
    sides = (complex(*door.middle) + way * step for way in (-1, 1))
    spots = shapely.multipoints([(side.real, side.imag) for side in sides])
    return not door.leads_outside and not any(map(spots.intersects, door.shapes.obstacles))


def fill(project: Project, resolved: ResolvedLayout) -> float:
    """The share of the floor that the facilities take; 0 on open ground."""
    floor = resolved.shapes.floor
    return sum(facility.least_area for facility in project.facilities) / floor.area if floor else 0
