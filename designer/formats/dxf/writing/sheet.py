"""The sheets: a frame round the plan, a title block, a legend and the schedule.

They are drawn in model space, at the plan's scale, and each has a paper-space layout that holds
only a viewport. LibreCAD and others have no paper space, and draw its content across the plan.
"""

import datetime
import math
from collections.abc import Sequence

from ezdxf.colors import RGB

from designer.drawing.annotations import Figure
from designer.drawing.departments import department_colours
from designer.drawing.elements import PlanDescription
from designer.drawing.labels import CAP_HEIGHT
from designer.drawing.text_fitting import elided, ems
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.writing.annotations import Offsets
from designer.formats.dxf.writing.facilities import draw_port
from designer.formats.dxf.writing.layers import LAYERS, CadLayer
from designer.formats.dxf.writing.paper import Paper
from designer.formats.dxf.writing.pen import Pen
from designer.formats.reports import formatting
from solvers.evaluation.analysis import Figures
from solvers.evaluation.verdict import Verdict
from solvers.geometry.boxes import Box, middle, rectangle
from solvers.model import Point, Port

_LAYER = "SHEET"
_ROW = 4.0
_FIELD = 9
_TITLE_HEIGHT = 4 * _FIELD + 3
_SHEET_GAP = 20
_MAX_DEPARTMENTS = 16

Row = Sequence[str]


def status_text(verdict: Verdict) -> str:
    """Whether the layout may be built, in a few words."""
    count = len(verdict.violations)
    return f"NOT VALID: {count} broken rule{'s' * (count > 1)}" if count else "All rules are met"


class Sheets:
    def __init__(
        self,
        pen: Pen,
        paper: Paper,
        plan: PlanDescription,
        figures: Figures,
        units: str,
        offsets: Offsets | None,
    ) -> None:
        """`pen` is the plan's. `offsets` are given for an installation drawing."""
        self.document, self.frame, self.paper = pen.space.doc, pen.frame, paper
        self.plan, self.figures, self.units, self.offsets = plan, figures, units, offsets
        self.project, self.millimetre = plan.resolved.project, pen.millimetre * pen.frame.scale
        # Each sheet's paper, in model space.
        self.boxes: list[Box] = []

    def draw(self, centre: Point, figure: Figure) -> None:
        """`centre` is the middle of the plan in model space."""
        self.document.layers.add(_LAYER, color=7, lineweight=18)
        self.document.layers.add("VIEWPORT", color=8, plot=False)
        x, y = middle(self.paper.window)
        self._corner = centre[0] - x * self.millimetre, centre[1] - y * self.millimetre
        used = {entity.dxf.layer for block in self.document.blocks for entity in block}
        pens = [self._sheet("Plan")]
        self._scale_bar(pens[0])
        left, bottom, right, top = self.paper.column
        pens[0].line(_LAYER, [(left, bottom), (left, top)], lineweight=35)
        top = self._legend(pens[0], left, top, used)
        top = self._departments(pens[0], left, top) if "FACILITIES" in used else top
        header, rows = self._schedule(figure)
        room = left, bottom + _TITLE_HEIGHT + 3, right, top
        if len(rows) <= _rows_in(room):
            self._table(pens[0], room, header, rows)
        else:
            _cell(pens[0], "Schedule: see sheet 2", left, top - 5, right - left, 2.5)
            pens += self._schedule_sheets(header, rows)
        for number, pen in enumerate(pens, 1):
            self._title_block(pen, f"{number} of {len(pens)}")
        # It stays empty: GDAL reports what the active layout holds as part of the model.
        self.document.active_layout().dxf.taborder = len(self.document.layouts)

    def _sheet(self, name: str) -> Pen:
        """A further sheet, right of the last. Its pen takes millimetres on paper."""
        (width, height), scale = self.paper.size, self.millimetre
        x, y = self._corner[0] + len(self.boxes) * (width + _SHEET_GAP) * scale, self._corner[1]
        self.boxes.append((x, y, x + width * scale, y + height * scale))
        layout = self.document.layouts.new(name)
        media = f"ISO_full_bleed_{self.paper.name}"
        layout.page_setup(self.paper.size, margins=(0, 0, 0, 0), units="mm", name=media)
        viewport = layout.add_viewport(
            (width / 2, height / 2),
            (width, height),
            middle(self.boxes[-1]),
            height * scale,
            dxfattribs={"layer": "VIEWPORT"},
        )
        viewport.dxf.flags |= 0x4000  # locked, so that zooming cannot spoil the scale
        pen = Pen(self.document.modelspace(), Transform(scale, offset=(x, y)), 1.0)
        pen.line(_LAYER, rectangle(*self.paper.frame), closed=True, lineweight=70)
        return pen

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
        unsaid = ("-HATCH", "-NAMES", "LABELS", "DIMENSIONS", "NOTES")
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
        boxed = layer.name in ("WALLS", "DOORS", "DOCKS", "OBSTACLES", "FACILITIES", "WORK-SPACE")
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

    def _schedule(self, figure: Figure) -> tuple[Row, list[Row]]:
        rows: list[Row] = []
        for number, body in enumerate(self.plan.bodies, 1):
            facility, placement = body.facility, body.placement
            if self.offsets is None:
                centre = self.frame.point(placement.centre)
                place = [figure(value / self.frame.scale) for value in centre]
            else:
                place = [offset.text(figure) for offset in self.offsets[facility.id]]
            turn = f"{round(placement.turn + self.frame.turn, 1) % 360:g}"
            size = " x ".join(map(figure, body.size))
            rows.append((str(number), facility.id, facility.label, size, *place, turn))
        rows += [
            ("", facility.id, facility.label, "not placed", "", "", "")
            for facility in self.project.facilities_in(self.project.layout)
            if facility.id not in self.project.layout.placements
        ]
        places = ("X", "Y") if self.offsets is None else ("Along x", "Along y")
        header, first = (
            ("No.", "ID", "Name", f"Size ({self.units})", *places, "Turn"),
            int(self.offsets is None),
        )
        return header[first:], [row[first:] for row in rows]

    def _schedule_sheets(self, header: Row, rows: list[Row]) -> list[Pen]:
        left, bottom, right, top = self.paper.frame
        count = int((right - left) // 140)
        width = (right - left) / count
        pens: list[Pen] = []
        while rows:
            name = f"Schedule {len(pens) + 1}" if pens else "Schedule"
            pens.append(self._sheet(name))
            for x in (left + index * width for index in range(count)):
                room = x + 2, bottom + _TITLE_HEIGHT + 3, x + width - 2, top
                self._table(pens[-1], room, header, rows[: _rows_in(room)])
                rows = rows[_rows_in(room) :]
        return pens

    def _title_block(self, pen: Pen, sheet: str) -> None:
        left, bottom, right, _ = self.paper.column
        project, top = self.project, bottom + _TITLE_HEIGHT
        if self.offsets is None:
            travel = formatting.travel_summary(project, self.figures.travel)
            # CAD fonts lack these two characters.
            about = {"Travel": travel.replace(formatting.THIN_SPACE, " ").replace("€", "EUR ")}
        else:
            about = {"Drawing": "Installation drawing"}
        rows = (
            {"Project": project.name},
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
        title = "SCHEDULE OF FACILITIES" if self.offsets is None else "EQUIPMENT SCHEDULE"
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
        if self.offsets is not None:
            text = "Each place is that edge's distance from the named axis, or from a wall's face."
            _cell(pen, text, left, bottom - _ROW / 2, right - left, 1.8)


def _rows_in(room: Box) -> int:
    return int((room[3] - room[1] - 9) // _ROW) - 2


def _cell(pen: Pen, text: str, left: float, middle: float, width: float, height: float) -> None:
    """Text that is too long is made smaller, and then cut."""
    if text:
        room = (width - 2) * CAP_HEIGHT
        height = max(min(height, room / (ems(text) or 1)), 0.6 * height)
        text = elided(text, room / height * 1.001).replace("…", "...")
        pen.text(_LAYER, text, (left + 1.2, middle), height, "MIDDLE_LEFT")
