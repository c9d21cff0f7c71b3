"""Column grids, and the columns that stand at their crossings."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice, product

import shapely

from designer.document.edits.sizes import tidy, tidy_point
from designer.drawing.grids import column_outlines, floor_box, to_site
from designer.formats.project_file.limits import MAX_AXES
from solvers.errors import InputError
from solvers.geometry.site import site_shapes
from solvers.geometry.storeys import floor_at
from solvers.model import (
    ColumnGrid,
    Floor,
    GridAxis,
    Obstacle,
    Outline,
    Point,
    Project,
    unused_name,
)

# I and O would be read as figures.
LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
# Of each direction, where there is no floor to cover.
BAYS_ON_OPEN_GROUND = 4
Crossing = tuple[int, int]


def axis_names(first: str, how_many: int) -> list[str]:
    """The series that starts with `first`: 1, 2, 3; A, B, C; a, b, c; or X1, X2, X3."""
    if numbered := re.fullmatch(r"(.*?)(\d{1,6})", first):
        stem, digits = numbered.groups()
        return [f"{stem}{int(digits) + n:0{len(digits)}}" for n in range(how_many)]
    if len(first) != 1 or first.upper() not in LETTERS:
        return [first, *(f"{first}{n}" for n in range(2, how_many + 1))][:how_many]
    words = ("".join(word) for n in count(1) for word in product(LETTERS, repeat=n))
    start = LETTERS.index(first.upper())
    return [w.lower() if first.islower() else w for w in islice(words, start, start + how_many)]


def axes_at(places: Sequence[float], names: Sequence[str]) -> tuple[GridAxis, ...]:
    """Where there are too few names, the last one's series goes on."""
    if len(places) > MAX_AXES:
        raise InputError(f"A grid has at most {MAX_AXES} axes each way.")
    names = [*names[:-1], *axis_names(names[-1], max(1, len(places) - len(names) + 1))]
    return tuple(GridAxis(name, tidy(at)) for name, at in zip(names, places, strict=False))


def covering(project: Project, grid: ColumnGrid, axis: int, bay: float) -> list[float]:
    """Places a bay apart, through the grid's origin and from one end of the floor to the other."""
    if not (floor := floor_at(project.site, grid.origin)):
        return [n * bay for n in range(BAYS_ON_OPEN_GROUND + 1)]
    box = floor_box(floor, grid.origin, grid.turn)
    first, last = math.ceil(box[axis] / bay - 1e-6), math.floor(box[axis + 2] / bay + 1e-6)
    return [n * bay for n in range(first, min(last, first + MAX_AXES) + 1)] or [0.0]


def new_grid(
    project: Project,
    name: str,
    bay: Point,
    column: Point | None,
    turn: float,
    through: Point | None,
    floor: Floor | None = None,
) -> ColumnGrid:
    """Over the whole floor, with a crossing at `through` or else at the floor's lower left.

    `floor` is that of a further level.
    """
    floor = floor or project.site.floor
    grid = ColumnGrid(name, (), (), through or (0.0, 0.0), turn, column)
    if through is None and floor:
        corner = floor_box(floor, grid.origin, turn)[:2]
        grid = replace(grid, origin=to_site(grid, corner))
    xs, ys = (covering(project, grid, axis, bay[axis]) for axis in (0, 1))
    return replace(
        grid,
        origin=tidy_point(to_site(grid, (xs[0], ys[0]))),
        x_axes=axes_at([x - xs[0] for x in xs], ["1"]),
        y_axes=axes_at([y - ys[0] for y in ys], ["A"]),
    )


def with_grid(project: Project, old: ColumnGrid | None, new: ColumnGrid | None) -> Project:
    """Adds, changes or removes a grid, with its columns.

    A column that has been deleted or moved by hand is not put back.
    """
    at_crossings: dict[Outline, Crossing] = (
        {outline: key for key, outline in column_outlines(old)} if old else {}
    )
    stood = {at_crossings[o.outline] for o in project.site.obstacles if o.outline in at_crossings}
    others = tuple(o for o in project.site.obstacles if o.outline not in at_crossings)
    project = replace(project, site=replace(project.site, obstacles=others))
    gone = _free_crossings(project, old).keys() - stood if old else set()
    taken, columns = {obstacle.id for obstacle in others}, []
    for (x, y), outline in _free_crossings(project, new).items() if new else ():
        if new and (x, y) not in gone:
            name = unused_name(f"column {new.y_axes[y].name}{new.x_axes[x].name}", taken)
            taken.add(name)
            columns.append(Obstacle(name, outline))
    grids = [new if grid is old else grid for grid in project.grids] + [new] * (old is None)
    site = replace(project.site, obstacles=(*others, *columns))
    return replace(project, site=site, grids=tuple(filter(None, grids)))


def _free_crossings(project: Project, grid: ColumnGrid) -> dict[Crossing, tuple[Point, ...]]:
    """Those that get a column: on the floor, and not in or at an obstacle."""
    outlines, shapes = dict(column_outlines(grid)), site_shapes(project.site)
    if not outlines:
        return {}
    bodies = shapely.polygons(list(outlines.values()))
    fits = shapely.intersects if grid.edge_columns else shapely.contains_properly
    free = fits(shapes.floor, bodies) if shapes.floor else ~shapely.is_empty(bodies)
    free[shapely.STRtree(shapes.obstacles).query(bodies, "intersects")[0]] = False
    return {key: outline for (key, outline), yes in zip(outlines.items(), free, strict=True) if yes}
