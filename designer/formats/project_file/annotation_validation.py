"""What makes a grid, a note or a dimension meaningless.

An attachment to a part that is gone is allowed: an earlier release may have deleted that part.
"""

from designer.formats.project_file.faults import Fault, each_new
from designer.formats.project_file.limits import MAX_AXES
from designer.formats.project_file.values import finite, positive, unique
from solvers.model import Attachment, ColumnGrid, PlanDimension, PlanNote, Project


def validate_annotations(project: Project, sound: Project) -> None:
    for key, check in (("grids", _grid), ("notes", _note), ("dimensions", _dimension)):
        unique(key, (record.id for record in getattr(project, key)))
        each_new(getattr(project, key), getattr(sound, key), check, key)


def _grid(grid: ColumnGrid) -> None:
    for key, axes in (("x_axes", grid.x_axes), ("y_axes", grid.y_axes)):
        if len(axes) > MAX_AXES:
            raise Fault(f"{len(axes):,} are more than the limit of {MAX_AXES}", key)
        unique(key, (axis.name for axis in axes), "name")
        finite(key, *(axis.at for axis in axes))
    finite("origin", *grid.origin)
    finite("turn", grid.turn)
    positive("column", *grid.column or ())


def _note(note: PlanNote) -> None:
    _attachment("anchor", note.anchor)
    finite("offset", *note.offset)


def _dimension(dimension: PlanDimension) -> None:
    _attachment("start", dimension.start)
    _attachment("end", dimension.end)
    finite("direction", dimension.direction)
    finite("offset", dimension.offset)


def _attachment(key: str, attachment: Attachment) -> None:
    finite(key, *attachment.at, *attachment.shares)
