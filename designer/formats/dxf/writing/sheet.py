"""The sheets: a frame round the plan, a title block, a legend and the schedule.

They are drawn in model space, at the plan's scale, and each has a paper-space layout that holds
only a viewport. LibreCAD and others have no paper space, and draw its content across the plan.
Levels lie too close together for a frame round each. Theirs stand in a row below the plans, and a
second viewport shows the level in its frame.
"""

import datetime
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ezdxf import path
from ezdxf.colors import RGB
from ezdxf.entities import DXFGraphic, Hatch, Text
from ezdxf.layouts import Paperspace
from ezdxf.math import Vec3

from designer.drawing.annotations import Figure
from designer.drawing.departments import department_colours
from designer.drawing.labels import CAP_HEIGHT
from designer.drawing.text_fitting import elided, ems
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.writing.facilities import draw_port
from designer.formats.dxf.writing.layers import LAYERS, CadLayer
from designer.formats.dxf.writing.paper import MARGIN_WITH_GRID, Paper
from designer.formats.dxf.writing.pen import Pen
from designer.formats.dxf.writing.plans import LevelPlan, status_text
from designer.formats.reports import formatting
from solvers.evaluation.analysis import Figures
from solvers.geometry.boxes import Box, box_round, extent, middle, rectangle
from solvers.model import Point, Port

_LAYER = "SHEET"
_ROW = 4.0
_FIELD = 9
_TITLE_HEIGHT = 4 * _FIELD + 3
_SHEET_GAP = 20
_MAX_DEPARTMENTS = 16
_NOT_IN_NAMES = re.compile(r"[^\w .()-]")

Row = Sequence[str]


class SheetView(NamedTuple):
    # The whole paper, as a box in model space.
    box: Box
    entities: list[DXFGraphic]


class CadSheet(NamedTuple):
    frame: SheetView
    # None on a sheet of the schedule.
    plan: SheetView | None


class Sheets:
    def __init__(
        self, pen: Pen, paper: Paper, figures: Figures, units: str, is_installation: bool
    ) -> None:
        """`pen` is the plan's."""
        self.document, self.frame, self.paper = pen.space.doc, pen.frame, paper
        self.figures, self.units, self.is_installation = figures, units, is_installation
        self.project, self.millimetre = figures.project, pen.millimetre * pen.frame.scale
        self.drawn: list[CadSheet] = []

    def draw(self, plans: Sequence[LevelPlan], figure: Figure) -> None:
        self.document.layers.add(_LAYER, color=7, lineweight=18)
        self.document.layers.add("VIEWPORT", color=8, plot=False)
        used = {entity.dxf.layer for block in self.document.blocks for entity in block}
        if len(plans) == 1:
            self._corner = self._paper_round(plans[0])[:2]
        else:
            left, bottom, _, _ = box_round(plan.box for plan in plans)
            self._corner = (
                left,
                bottom - (self.paper.size[1] + 3 * MARGIN_WITH_GRID) * self.millimetre,
            )
        pens = [(plan, pen) for plan in plans for pen in self._level(plan, plans, used, figure)]
        for number, (plan, pen) in enumerate(pens, 1):
            self._title_block(pen, plan.name, f"{number} of {len(pens)}")
        for entity in (each for each in self.document.modelspace() if each.dxf.layer == _LAYER):
            x = _first_point(entity).x
            index = sum(sheet.frame.box[0] <= x for sheet in self.drawn[1:])
            self.drawn[index].frame.entities.append(entity)
        # It stays empty: GDAL reports what the active layout holds as part of the model.
        self.document.active_layout().dxf.taborder = len(self.document.layouts)

    def _level(
        self, plan: LevelPlan, plans: Sequence[LevelPlan], used: set[str], figure: Figure
    ) -> list[Pen]:
        """The pens of its sheets: the plan, and the schedule if that needs its own."""
        pen, layout = self._sheet(plan, plan.name or "Plan")
        view = SheetView(self._paper_round(plan), plan.entities)
        self.drawn[-1] = self.drawn[-1]._replace(plan=view)
        if plan.name:
            seen = self._within_window(_seen_of(plan, plans, self.millimetre), view.box[:2])
            self._add_viewport(layout, view.box, seen)
        self._scale_bar(pen)
        left, bottom, right, top = self.paper.column
        pen.line(_LAYER, [(left, bottom), (left, top)], lineweight=35)
        top = self._legend(pen, left, top, used)
        top = self._departments(pen, left, top) if "FACILITIES" in used else top
        header, rows = self._schedule(plan, figure, plan is plans[-1])
        room = left, bottom + _TITLE_HEIGHT + 3, right, top
        if len(rows) <= _rows_in(room):
            self._table(pen, room, header, rows)
            return [pen]
        _cell(pen, f"Schedule: see sheet {len(self.drawn) + 1}", left, top - 5, right - left, 2.5)
        return [pen, *self._schedule_sheets(plan, header, rows)]

    def _paper_round(self, plan: LevelPlan) -> Box:
        """In model space, with the plan in the middle of its window."""
        (x, y), (across, up), scale = middle(plan.box), middle(self.paper.window), self.millimetre
        left, bottom = x - across * scale, y - up * scale
        return left, bottom, left + self.paper.size[0] * scale, bottom + self.paper.size[1] * scale

    def _sheet(self, plan: LevelPlan, name: str) -> tuple[Pen, Paperspace]:
        """A further sheet, right of the last. Its pen takes millimetres on paper."""
        (width, height), scale = self.paper.size, self.millimetre
        x, y = self._corner[0] + len(self.drawn) * (width + _SHEET_GAP) * scale, self._corner[1]
        box = x, y, x + width * scale, y + height * scale
        self.drawn.append(CadSheet(SheetView(box, []), None))
        if plan.name:
            name = f"{len(self.drawn)} {_NOT_IN_NAMES.sub(' ', name[:60])}".strip()
        layout = self.document.layouts.new(name)
        media = f"ISO_full_bleed_{self.paper.name}"
        layout.page_setup(self.paper.size, margins=(0, 0, 0, 0), units="mm", name=media)
        self._add_viewport(layout, box, box)
        pen = Pen(self.document.modelspace(), Transform(scale, offset=(x, y)), 1.0)
        pen.line(_LAYER, rectangle(*self.paper.frame), closed=True, lineweight=70)
        return pen, layout

    def _add_viewport(self, layout: Paperspace, paper: Box, seen: Box) -> None:
        """Both boxes are in model space."""
        (x, y), (width, height), scale = middle(seen), extent(seen), self.millimetre
        viewport = layout.add_viewport(
            ((x - paper[0]) / scale, (y - paper[1]) / scale),
            (width / scale, height / scale),
            (x, y),
            height,
            dxfattribs={"layer": "VIEWPORT"},
        )
        viewport.dxf.flags |= 0x4000  # locked, so that zooming cannot spoil the scale

    def _within_window(self, box: Box, corner: Point) -> Box:
        to_model, window = Transform(self.millimetre, offset=corner), self.paper.window
        (left, bottom), (right, top) = to_model.points((window[:2], window[2:]))
        return max(left, box[0]), max(bottom, box[1]), min(right, box[2]), min(top, box[3])

    def _scale_bar(self, pen: Pen) -> None:
        (left, bottom, _, _), millimetre = self.paper.window, self.millimetre
        power = 10 ** math.floor(math.log10(20 * millimetre))
        step = max(n * power for n in (1, 2, 5) if n * power <= 20.001 * millimetre)
        for index in range(5):
            x, y = left + 8 + index * step / millimetre, bottom + 2
            if index < 4:
                bar = rectangle(x, y, x + step / millimetre, y + 1.2)
                pen.line(_LAYER, bar, closed=True)
                if index % 2 == 0:
                    pen.hatch(_LAYER, [bar], "SOLID", 0)
            label = f"{index * step:.10g}" + f" {self.units}" * (index == 4)
            pen.text(_LAYER, label, (x, y + 2), 1.8, "BOTTOM_CENTER")

    def _legend(self, pen: Pen, left: float, top: float, used: set[str]) -> float:
        """Returns where it ends."""
        unsaid = ("-HATCH", "-NAMES", "LABELS", "DIMENSIONS", "NOTES", "LEVELS")
        layers = [each for each in LAYERS if each.name in used and not each.name.endswith(unsaid)]
        half = (self.paper.column[2] - left) / 2
        _cell(pen, "LEGEND", left, top - 5, half, 3)
        rows = math.ceil(len(layers) / 2)
        for index, layer in enumerate(layers):
            x, y = left + half * (index // rows), top - 11 - _ROW * (index % rows)
            self._sample(pen, layer, x + 2, y)
            _cell(pen, layer.description, x + 15, y, half - 15, 2)
        return top - 11 - _ROW * rows

    def _departments(self, pen: Pen, left: float, top: float) -> float:
        """The key to their colours. Returns where it ends."""
        colours = list(department_colours(self.project).items())[:_MAX_DEPARTMENTS]
        half, rows = (self.paper.column[2] - left) / 2, math.ceil(len(colours) / 2)
        for index, (name, colour) in enumerate(colours):
            x, y = left + half * (index // rows), top - _ROW * (index % rows)
            swatch = rectangle(x + 2, y - 1.2, x + 15, y + 1.2)
            pen.line(_LAYER, swatch, closed=True, lineweight=35).rgb = RGB.from_hex(colour)
            _cell(pen, name, x + 15, y, half - 15, 2)
        return top - _ROW * rows

    def _sample(self, pen: Pen, layer: CadLayer, x: float, y: float) -> None:
        if layer.name == "PORTS":
            for step, port in enumerate(Port("", kind, (0, 0)) for kind in ("in", "out", "both")):
                here = Pen(
                    pen.space, Transform(offset=(x + 2 + 4.5 * step, y)).then(pen.frame), 1.0
                )
                draw_port(here, port, 1.1, _LAYER, color=layer.colour)
            return
        if layer.name == "EXITS":
            pen.arrowhead(_LAYER, (x, y), (x + 9, y), 4, color=layer.colour)
            return
        boxed = layer.name in (
            "WALLS",
            "DOORS",
            "DOCKS",
            "LIFTS",
            "OBSTACLES",
            "FACILITIES",
            "WORK-SPACE",
        )
        pen.line(
            _LAYER,
            rectangle(x, y - 1.2, x + 13, y + 1.2) if boxed else [(x, y), (x + 13, y)],
            closed=boxed,
            color=layer.colour,
            lineweight=layer.weight,
            linetype=layer.line_type,
        )
        if layer.name in ("WALLS", "OBSTACLES"):
            pattern, colour = ("SOLID", 8) if layer.name == "WALLS" else ("ANSI31", layer.colour)
            pen.hatch(_LAYER, [rectangle(x, y - 1.2, x + 13, y + 1.2)], pattern, 2, colour)
        if layer.name == "FLOWS":
            pen.arrowhead(_LAYER, (x, y), (x + 9, y), 3, color=layer.colour)

    def _schedule(
        self, plan: LevelPlan, figure: Figure, with_unplaced: bool
    ) -> tuple[Row, list[Row]]:
        rows: list[Row] = []
        for number, body in enumerate(plan.description.bodies, plan.first_number):
            facility, placement = body.facility, body.placement
            if plan.offsets is None:
                centre = self.frame.point(placement.centre)
                place = [figure(value / self.frame.scale) for value in centre]
            else:
                place = [offset.text(figure) for offset in plan.offsets[facility.id]]
            turn = f"{round(placement.turn + self.frame.turn, 1) % 360:g}"
            size = " x ".join(map(figure, body.size))
            rows.append((str(number), facility.id, facility.label, size, *place, turn))
        rows += [
            ("", facility.id, facility.label, "not placed", "", "", "")
            for facility in self.project.facilities_in(self.project.layout)
            if with_unplaced and facility.id not in self.project.layout.placements
        ]
        places = ("Along x", "Along y") if self.is_installation else ("X", "Y")
        header, first = (
            ("No.", "ID", "Name", f"Size ({self.units})", *places, "Turn"),
            int(not self.is_installation),
        )
        return header[first:], [row[first:] for row in rows]

    def _schedule_sheets(self, plan: LevelPlan, header: Row, rows: list[Row]) -> list[Pen]:
        left, bottom, right, top = self.paper.frame
        count = int((right - left) // 140)
        width = (right - left) / count
        pens: list[Pen] = []
        while rows:
            name = f"Schedule {len(pens) + 1}" if pens else "Schedule"
            pens.append(self._sheet(plan, name)[0])
            for x in (left + index * width for index in range(count)):
                room = x + 2, bottom + _TITLE_HEIGHT + 3, x + width - 2, top
                self._table(pens[-1], room, header, rows[: _rows_in(room)])
                rows = rows[_rows_in(room) :]
        return pens

    def _title_block(self, pen: Pen, level: str, sheet: str) -> None:
        left, bottom, right, _ = self.paper.column
        project, top = self.project, bottom + _TITLE_HEIGHT
        if not self.is_installation:
            travel = formatting.travel_summary(project, self.figures.travel)
            # CAD fonts lack these two characters.
            about = {"Travel": travel.replace(formatting.THIN_SPACE, " ").replace("€", "EUR ")}
        else:
            about = {"Drawing": "Installation drawing"}
        rows = (
            {"Project": project.name} | ({"Level": level} if level else {}),
            {"Layout": project.layout.name, "Status": status_text(self.figures.verdict)},
            about,
            {
                "Scale": f"{self.paper.scale_text} at {self.paper.name}",
                "Units": self.units,
                "Date": datetime.date.today().isoformat(),
                "Sheet": sheet,
            },
        )
        pen.line(_LAYER, rectangle(left, bottom, right, top), closed=True, lineweight=50)
        for fields in rows:
            extra = 3 if fields is rows[0] else 0
            width, low = (right - left) / len(fields), top - _FIELD - extra
            for index, (heading, value) in enumerate(fields.items()):
                x = left + index * width
                pen.line(_LAYER, rectangle(x, low, x + width, top), closed=True)
                _cell(pen, heading, x, top - 2, width, 1.6)
                _cell(pen, value, x, low + 2.8 + extra / 2, width, 2.5 + extra * 2 / 3)
            top = low

    def _table(self, pen: Pen, room: Box, header: Row, rows: list[Row]) -> None:
        if not rows:
            return
        left, _, right, top = room
        title = "EQUIPMENT SCHEDULE" if self.is_installation else "SCHEDULE OF FACILITIES"
        _cell(pen, title, left, top - 5, right - left, 3)
        top -= 9
        bottom = top - _ROW * (len(rows) + 1)
        for index in range(len(rows) + 2):
            y = top - index * _ROW
            pen.line(_LAYER, [(left, y), (right, y)], lineweight=35 if index < 2 else 13)
        columns, x = list(zip(header, *rows, strict=True)), left
        needs = [min(max(map(ems, texts)), 14) + 1 for texts in columns]
        for texts, need in zip(columns, needs, strict=True):
            width = (right - left) * need / sum(needs)
            pen.line(_LAYER, [(x, top), (x, bottom)], lineweight=13)
            for index, text in enumerate(texts):
                _cell(pen, text, x, top - (index + 0.5) * _ROW, width, 2)
            x += width
        pen.line(_LAYER, [(right, top), (right, bottom)], lineweight=13)
        if self.is_installation:
            text = "Each place is that edge's distance from the named axis, or from a wall's face."
            _cell(pen, text, left, bottom - _ROW / 2, right - left, 1.8)


def _seen_of(plan: LevelPlan, plans: Sequence[LevelPlan], millimetre: float) -> Box:
    """The plan with room for its dimensions, up to halfway to the next level."""
    left, bottom, right, top = plan.box
    reach = 2 * MARGIN_WITH_GRID * millimetre
    seen = [left - reach, bottom - reach, right + reach, top + reach]
    for other in (other.box for other in plans if other is not plan):
        gaps = left - other[2], bottom - other[3], other[0] - right, other[1] - top
        side = max(range(4), key=gaps.__getitem__)
        limit = plan.box[side] + (-0.5 if side < 2 else 0.5) * max(gaps[side], 0.0)
        seen[side] = max(seen[side], limit) if side < 2 else min(seen[side], limit)
    return seen[0], seen[1], seen[2], seen[3]


def _first_point(entity: DXFGraphic) -> Vec3:
    if isinstance(entity, Text):
        return Vec3(entity.dxf.insert)
    return (
        next(path.from_hatch(entity)).start
        if isinstance(entity, Hatch)
        else path.make_path(entity).start
    )


def _rows_in(room: Box) -> int:
    return int((room[3] - room[1] - 9) // _ROW) - 2


def _cell(pen: Pen, text: str, left: float, middle: float, width: float, height: float) -> None:
    """Text that is too long is made smaller, and then cut."""
    if text:
        room = (width - 2) * CAP_HEIGHT
        height = max(min(height, room / (ems(text) or 1)), 0.6 * height)
        text = elided(text, room / height * 1.001).replace("…", "...")
        pen.text(_LAYER, text, (left + 1.2, middle), height, "MIDDLE_LEFT")
