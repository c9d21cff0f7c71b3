"""The rule for escape routes, and workplace figures to start from."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from designer.document.edits import drivable
from designer.document.edits.adding import next_name
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Condition, Field, Section, TableSpec
from designer.panels.forms.kinds import ANY_NUMBER, POSITIVE, Option
from solvers.model import METRES, Exit, Project
from solvers.model.workplace_figures import (
    CAUTION,
    ESCAPE_LENGTHS,
    ESCAPE_WIDTHS,
    WorkplaceFigure,
    figure_of,
    usual_escape,
)

FigureList = Callable[[Project], Sequence[WorkplaceFigure]]


def starting_value(
    label: str, length: Callable[[Accessor], Accessor], figures: FigureList, applies: Condition
) -> Field:
    """A list of figures with their sources. It shows the one that `length` has, and sets it."""

    def options(project: Project, item: Accessor) -> list[Option]:
        units, found = project.units, [Option(None, "Own figure")]
        for figure in figures(project):
            text = f"{figure.value(units):.6g} {units}: {figure.source}, {figure.case}"
            found.append(Option(figure, text, text))
        return found

    def place(item: Accessor) -> Accessor:
        value = length(item)
        return Accessor(
            lambda project: figure_of(value.get(project), project.units, figures(project)),
            lambda p, figure: value.put(p, figure.value(p.units)) if figure else p,
        )

    return Field(label, kinds.Choice(options), place, tip=CAUTION, applies=applies, wide=True)


def _aisle_widths(project: Project) -> list[WorkplaceFigure]:
    metres = METRES[project.units]
    suggested = drivable.suggested_widths(project)
    return [WorkplaceFigure("ASR A1.8", use.lower(), width * metres) for use, width in suggested]


def _is_driven(project: Project, item: Accessor) -> bool:
    return item.get(project).vehicles != () and any(vehicle.width for vehicle in project.vehicles)


AISLE_WIDTH = replace(
    starting_value("Width from", lambda item: item / "width", _aisle_widths, _is_driven),
    explained=True,
)


def _has_rule(project: Project, item: Accessor) -> bool:
    return project.escape is not None


def _with_rule(project: Project, is_on: bool) -> Project:
    escape = (project.escape or usual_escape(project.units)) if is_on else None
    return replace(project, escape=escape)


def _own_exits(item: Accessor) -> Accessor:
    """Those that follow from doors come back by themselves."""
    exits = ROOT / "escape" / "exits"
    return Accessor(lambda p: tuple(each for each in exits.get(p) if not each.is_door), exits.put)


def _new_exit(project: Project, item: Accessor, own: tuple[Exit, ...]) -> Exit:
    taken = {each.id for each in project.escape.exits} if project.escape else set()
    x, y = project.site.floor.outline[0][:2] if project.site.floor else (0.0, 0.0)
    return Exit(next_name("Stairs 1", taken, " "), (x, y))


CHECK_ESCAPE = Field(
    "Check escape routes",
    kinds.Flag(),
    lambda item: Accessor(lambda project: project.escape is not None, _with_rule),
    tip="From every facility, a person must reach a fire exit within a greatest length",
)
_LENGTH, _WIDTH = ROOT / "escape" / "max_length", ROOT / "escape" / "width"
_WIDTH_SOURCE = starting_value("Width from", lambda _: _WIDTH, lambda _: ESCAPE_WIDTHS, _has_rule)
_RULE = (
    CHECK_ESCAPE,
    Field("Longest route", POSITIVE, _LENGTH, "{length}", "As it is walked", _has_rule),
    starting_value("Length from", lambda _: _LENGTH, lambda _: ESCAPE_LENGTHS, _has_rule),
    Field("Route width", POSITIVE, _WIDTH, "{length}", "The least free width", _has_rule),
    replace(_WIDTH_SOURCE, explained=True),
)
_EXITS = TableSpec(
    "Exit",
    _own_exits,
    (
        Field("Name", kinds.Name(), "id"),
        Field("X", ANY_NUMBER, ROOT / "at" / 0),
        Field("Y", ANY_NUMBER, ROOT / "at" / 1),
    ),
    _new_exit,
    empty="Every door of the kind Fire exit is an exit. Add any other here, such as stairs.",
)
ESCAPE = (Section("Escape routes", _RULE), Section("Other exits", table=_EXITS, applies=_has_rule))
