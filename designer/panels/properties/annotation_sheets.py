"""The properties of column grids, notes and dimensions."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

from designer.document.edits import grids
from designer.document.edits.sizes import tidy
from designer.formats.project_file.limits import MAX_AXES
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section
from designer.panels.forms.kinds import ANY_NUMBER, Option
from designer.panels.forms.numbers import parse_number, typed
from designer.panels.properties.part_accessors import PartAccessor
from solvers.errors import InputError
from solvers.model import ColumnGrid, GridAxis, Project

_AXES = ("x_axes", "y_axes")


@dataclass(frozen=True)
class BayList(kinds.Text):
    """Pairs of a count and a length, typed as "6 4x12 6". A bare length has no count."""

    def _show(self, value: list[tuple[int | None, float]]) -> str:
        alone = len(value) == 1
        return " ".join(f"{n}×{typed(bay)}" if n != 1 or alone else typed(bay) for n, bay in value)

    def _parse(self, text: str) -> list[tuple[int | None, float]]:
        found = []
        for word in re.split(r",?[;\s+]+", re.sub(r"\s*[xX*×]\s*", "×", text)) if text else ():
            count, _, length = word.rpartition("×")
            if count and not (count.isdecimal() and 0 < int(count[:9]) < MAX_AXES):
                raise InputError(f"must have counts from 1 to {MAX_AXES - 1}, as in 5×12")
            if (bay := parse_number(length)) <= 0:
                raise InputError("must be above 0")
            found.append((int(count) if count else None, bay))
        return found


def _bays(axis: int) -> Callable[[PartAccessor], Accessor]:
    def place(item: PartAccessor) -> Accessor:
        axes = item / _AXES[axis]

        def get(project: Project) -> list[tuple[int, float]]:
            bays = (tidy(b.at - a.at) for a, b in pairwise(axes.get(project)))
            return [(len(list(same)), bay) for bay, same in groupby(bays)]

        def put(project: Project, bays: list[tuple[int | None, float]]) -> Project:
            places = list(accumulate((bay for n, bay in bays for _ in range(n or 1)), initial=0.0))
            if len(bays) == 1 and bays[0][0] is None:
                across = grids.covering(project, item.get(project), axis, bays[0][1])
                places = [at for at in across if at >= 0] or places
            names = [each.name for each in axes.get(project)] or ["1A"[axis]]
            return axes.put(project, grids.axes_at(places, names))

        return Accessor(get, put)

    return place


def _names(axis: int) -> Accessor:
    def put(axes: tuple[GridAxis, ...], text: str) -> tuple[GridAxis, ...]:
        names = re.findall(r"[^\s,;]+", text) or ["1A"[axis]]
        if len(names) > len(axes):
            raise InputError(f"There are {len(names)} names for {len(axes)} axes")
        return grids.axes_at([each.at for each in axes], names)

    return ROOT / _AXES[axis] / Accessor(lambda axes: " ".join(each.name for each in axes), put)


def _column_side(axis: int) -> Accessor:
    def put(grid: ColumnGrid, side: float | None) -> ColumnGrid:
        if side is None:
            return replace(grid, column=None)
        other = grid.column[1 - axis] if grid.column else side
        return replace(grid, column=(other, side) if axis else (side, other))

    return Accessor(lambda grid: grid.column and grid.column[axis], put)


def _directions(project: Project, item: Accessor) -> list[Option]:
    own = item.get(project).direction
    usual = [Option(None, "Straight"), Option(0, "Along x"), Option(90, "Along y")]
    return usual if own in (None, 0, 90) else [*usual, Option(own, f"At {typed(own)}°")]


def _has_columns(project: Project, item: Accessor) -> bool:
    return item.get(project).column is not None


_BAYS = "From the origin: 6 4×12 6, or one length to cover the floor"
_NAMES = "Type the first, and the series goes on; or type them all"
_SIDE = kinds.Number(True, "no columns", positive=True)
_AXIS_FIELDS = (
    Field("Bays along x", BayList(), _bays(0), "{length}", _BAYS),
    Field("Bays along y", BayList(), _bays(1), "{length}", _BAYS),
    Field("Names along x", kinds.Text(), _names(0), tip=_NAMES),
    Field("Names along y", kinds.Text(), _names(1), tip=_NAMES),
    Field("Origin x", ANY_NUMBER, ROOT / "origin" / 0, "{length}", "Where the first axes cross"),
    Field("Origin y", ANY_NUMBER, ROOT / "origin" / 1, "{length}", "Where the first axes cross"),
    Field("Turn", ANY_NUMBER, "turn", "°", "Anticlockwise"),
)
_COLUMN_FIELDS = (
    Field("Column width", _SIDE, _column_side(0), "{length}"),
    Field("Column depth", _SIDE, _column_side(1), "{length}", applies=_has_columns),
    Field("Columns on the outline too", kinds.Flag(), "edge_columns", applies=_has_columns),
)
GRID = (Section("", _AXIS_FIELDS), Section("Columns", _COLUMN_FIELDS))
NOTE = (
    Section(
        "",
        (
            Field("Text", kinds.Name(), "text", wide=True),
            Field("Point at its place", kinds.Flag(), "leader"),
        ),
    ),
)
DIMENSION = (
    Section(
        "",
        (
            Field("Measures", kinds.Choice(_directions), "direction"),
            Field("Offset", ANY_NUMBER, "offset", "{length}", "From the first point to the line"),
        ),
    ),
)
