"""A plan in characters, for a terminal."""

import numpy as np
import shapely

from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project

KEY = "':' aisle   '#' wall or column"
# A character is about twice as high as wide.
CELL_ASPECT = 2.1


def text_plan(project: Project, layout: Layout, columns: int = 78, most_rows: int = 22) -> str:
    """Of a site with a floor."""
    resolved = ResolvedLayout(project, layout)
    shapes = resolved.shapes
    assert shapes.floor
    x0, y0, x1, y1 = shapes.floor.bounds
    step = max((x1 - x0) / (columns - 2), (y1 - y0) / (most_rows - 2) / CELL_ASPECT)
    xs = np.arange(x0 - step / 2, x1 + step, step)
    ys = np.arange(y1 + step * CELL_ASPECT / 2, y0 - step * CELL_ASPECT, -step * CELL_ASPECT)
    x, y = np.meshgrid(xs, ys)
    cells = np.where(shapely.contains_xy(shapes.floor, x, y), " ", "#")
    for passage in shapes.passages:
        cells[shapely.contains_xy(passage, x, y)] = ":"
    for solid in (*shapes.open_walls, *shapes.obstacles):
        cells[shapely.contains_xy(solid, x, y)] = "#"
        if solid:  # it may be too small to cover the middle of any cell
            spot = solid.representative_point()
            cells[np.abs(ys - spot.y).argmin(), np.abs(xs - spot.x).argmin()] = "#"
    for body in resolved.placed.values():
        rows, covered = np.nonzero(shapely.contains_xy(body.polygon(), x, y))
        if len(rows):
            box = cells[rows.min() : rows.max() + 1, covered.min() : covered.max() + 1]
            _draw_box(box, body.facility.label)
    return "\n".join("".join(row) for row in cells.tolist())


def _draw_box(cells: np.ndarray, label: str) -> None:
    cells[:] = " "
    cells[[0, -1]] = "-"
    cells[:, [0, -1]] = "|"
    if name := label[: max(0, cells.shape[1] - 2)]:
        cells[(len(cells) - 1) // 2, 1 : 1 + len(name)] = list(name)
