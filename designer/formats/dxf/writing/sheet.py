"""The paper-space sheets: the plan to scale, a title block, a legend and the schedule."""

import datetime
import math
from collections.abc import Sequence

from ezdxf.document import Drawing

from designer.drawing.elements import PlanDescription
from designer.formats.dxf.frame import Transform
from designer.formats.dxf.writing.facilities import draw_port
from designer.formats.dxf.writing.layers import LAYERS, CadLayer
from designer.formats.dxf.writing.paper import Paper
from designer.formats.dxf.writing.pen import LETTER_WIDTH, Pen
from solvers.evaluation.verdict import Verdict
from solvers.geometry.boxes import Box, rectangle
from solvers.model import Point, Port

_LAYER = "SHEET"
_ROW = 4.0
_FIELD = 9
_TITLE_HEIGHT = 4 * _FIELD + 3
_SHARES = (0.22, 0.30, 0.19, 0.10, 0.10, 0.09)

Row = Sequence[str]


def status_text(verdict: Verdict) -> str:
    """Whether the layout may be built, in a few words."""
    count = len(verdict.violations)
    return f"NOT VALID: {count} broken rule{'s' * (count > 1)}" if count else "All rules are met"


class Sheets:
    def __init__(
        self, document: Drawing, paper: Paper, plan: PlanDescription, verdict: Verdict, units: str
    ) -> None:
        self.document, self.paper, self.plan, self.verdict = document, paper, plan, verdict
        self.project, self.units = plan.resolved.project, units

    def draw(self, frame: Transform, centre: Point) -> None:
        """`centre` is the middle of the plan in model space."""
        self.document.layers.add(_LAYER, color=7, lineweight=18)
        self.document.layers.add("VIEWPORT", color=8, plot=False)
        pens = [self._sheet("Plan")]
        self._plan(pens[0], frame, centre)
        left, bottom, right, top = self.paper.column
        pens[0].line(_LAYER, [(left, bottom), (left, top)], lineweight=35)
        top = self._legend(pens[0], left, top)
        header, rows = self._schedule(frame)
        room = left, bottom + _TITLE_HEIGHT + 3, right, top
        if len(rows) <= _rows_in(room):
            _table(pens[0], room, header, rows)
        else:
            _cell(pens[0], "Schedule of facilities: see sheet 2", left, top - 5, right - left, 2.5)
            pens += self._schedule_sheets(header, rows)
        for number, pen in enumerate(pens, 1):
            self._title_block(pen, f"{number} of {len(pens)}")
        # It stays empty: programs without paper space draw its content on top of the model.
        self.document.active_layout().dxf.taborder = len(self.document.layouts)

    def _sheet(self, name: str) -> Pen:
        space = self.document.layouts.new(name)
        media = f"ISO_full_bleed_{self.paper.name}"
        space.page_setup(self.paper.size, margins=(0, 0, 0, 0), units="mm", name=media)
        pen = Pen(space, Transform(), 1.0)
        pen.line(_LAYER, rectangle(*self.paper.frame), closed=True, lineweight=70)
        return pen

    def _plan(self, pen: Pen, frame: Transform, centre: Point) -> None:
        left, bottom, right, top = self.paper.window
        millimetre = self.paper.millimetre(self.project.units) * frame.scale
        viewport = self.document.paperspace("Plan").add_viewport(
            ((left + right) / 2, (bottom + top) / 2),
            (right - left, top - bottom),
            centre,
            (top - bottom) * millimetre,
            dxfattribs={"layer": "VIEWPORT"},
        )
        viewport.dxf.flags |= 0x4000  # locked, so that zooming cannot spoil the scale
        power = 10 ** math.floor(math.log10(20 * millimetre))
        step = max(n * power for n in (1, 2, 5) if n * power <= 20.001 * millimetre)
        for index in range(5):
            x, y = left + 8 + index * step / millimetre, bottom + 3
            if index < 4:
                bar = rectangle(x, y, x + step / millimetre, y + 1.2)
                pen.line(_LAYER, bar, closed=True)
                if index % 2 == 0:
                    pen.space.add_solid([*bar[:2], bar[3], bar[2]], dxfattribs={"layer": _LAYER})
            label = f"{index * step:.10g}" + f" {self.units}" * (index == 4)
            pen.text(_LAYER, label, (x, y + 2), 1.8, "BOTTOM_CENTER")

    def _legend(self, pen: Pen, left: float, top: float) -> float:
        """Returns where it ends."""
        used = {entity.dxf.layer for block in self.document.blocks for entity in block}
        unsaid = ("-HATCH", "LABELS", "DIMENSIONS")
        layers = [each for each in LAYERS if each.name in used and not each.name.endswith(unsaid)]
        half = (self.paper.column[2] - left) / 2
        _cell(pen, "LEGEND", left, top - 5, half, 3)
        rows = math.ceil(len(layers) / 2)
        for index, layer in enumerate(layers):
            x, y = left + half * (index // rows), top - 11 - _ROW * (index % rows)
            self._sample(pen, layer, x + 2, y)
            _cell(pen, layer.description, x + 15, y, half - 15, 2)
        return top - 11 - _ROW * rows

    def _sample(self, pen: Pen, layer: CadLayer, x: float, y: float) -> None:
        if layer.name == "PORTS":
            for step, port in enumerate(Port("", kind, (0, 0)) for kind in ("in", "out", "both")):
                here = Pen(pen.space, Transform(offset=(x + 2 + 4.5 * step, y)), 1.0)
                draw_port(here, port, 1.1, _LAYER, color=layer.colour)
            return
        boxed = layer.part in ("walls", "obstacles", "facilities")
        pen.line(
            _LAYER,
            rectangle(x, y - 1.2, x + 13, y + 1.2) if boxed else [(x, y), (x + 13, y)],
            closed=boxed,
            color=layer.colour,
            lineweight=layer.weight,
            linetype=layer.line_type,
            ltscale=1 / self.document.header["$LTSCALE"],
        )
        if layer.name in ("WALLS", "OBSTACLES"):
            pattern = "ANSI31" if layer.name == "WALLS" else "ANSI37"
            pen.hatch(f"{layer.name}-HATCH", [rectangle(x, y - 1.2, x + 13, y + 1.2)], pattern, 0.8)
        if layer.name == "FLOWS":
            pen.arrowhead(_LAYER, (x, y), (x + 9, y), 3, color=layer.colour)

    def _schedule(self, frame: Transform) -> tuple[Row, list[Row]]:
        decimals = self.document.dimstyles.get(self.document.header["$DIMSTYLE"]).dxf.dimdec

        def figure(value: float) -> str:
            return f"{round(value, min(decimals, 2)) + 0.0:.12g}"

        rows: list[Row] = []
        for body in self.plan.bodies:
            facility, placement = body.facility, body.placement
            rows.append(
                (
                    facility.id,
                    facility.label,
                    " x ".join(figure(side * frame.scale) for side in body.size),
                    *map(figure, frame.point(placement.centre)),
                    f"{round(placement.turn + frame.turn, 1) % 360:g}",
                )
            )
        rows += [
            (facility.id, facility.label, "not placed", "", "", "")
            for facility in self.project.facilities_in(self.project.layout)
            if facility.id not in self.project.layout.placements
        ]
        return ("ID", "Name", f"Size ({self.units})", "X", "Y", "Turn"), rows

    def _schedule_sheets(self, header: Row, rows: list[Row]) -> list[Pen]:
        left, bottom, right, top = self.paper.frame
        count = int((right - left) // 125)
        width = (right - left) / count
        pens: list[Pen] = []
        while rows:
            name = f"Schedule {len(pens) + 1}" if pens else "Schedule"
            pens.append(self._sheet(name))
            for x in (left + index * width for index in range(count)):
                room = x + 2, bottom + _TITLE_HEIGHT + 3, x + width - 2, top
                _table(pens[-1], room, header, rows[: _rows_in(room)])
                rows = rows[_rows_in(room) :]
        return pens

    def _title_block(self, pen: Pen, sheet: str) -> None:
        left, bottom, right, _ = self.paper.column
        project, top = self.project, bottom + _TITLE_HEIGHT
        cost = f"{self.verdict.cost:,.1f}" if math.isfinite(self.verdict.cost) else "no route"
        rows = (
            {"Project": project.name},
            {"Layout": project.layout.name, "Status": status_text(self.verdict)},
            {
                f"Cost ({project.metric.replace('_', ' ')}, {project.units})": cost,
                "Drawn with": "Floorwright",
            },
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


def _rows_in(room: Box) -> int:
    return int((room[3] - room[1] - 9) // _ROW) - 1


def _table(pen: Pen, room: Box, header: Row, rows: list[Row]) -> None:
    if not rows:
        return
    left, _, right, top = room
    _cell(pen, "SCHEDULE OF FACILITIES", left, top - 5, right - left, 3)
    top -= 9
    bottom = top - _ROW * (len(rows) + 1)
    for index in range(len(rows) + 2):
        y = top - index * _ROW
        pen.line(_LAYER, [(left, y), (right, y)], lineweight=35 if index < 2 else 13)
    x = left
    for column, share in enumerate((*_SHARES, 0)):
        pen.line(_LAYER, [(x, top), (x, bottom)], lineweight=13)
        for index, row in enumerate((header, *rows) if share else ()):
            _cell(pen, row[column], x, top - (index + 0.5) * _ROW, share * (right - left), 2)
        x += share * (right - left)


def _cell(pen: Pen, text: str, left: float, middle: float, width: float, height: float) -> None:
    """Text that is too long is made smaller, and then cut."""
    if text:
        room = (width - 2) / (0.9 * LETTER_WIDTH)
        height = max(min(height, room / len(text)), 0.45 * height)
        if len(text) > (letters := round(room / height)):
            text = text[: letters - 2] + "..."
        pen.text(_LAYER, text, (left + 1.2, middle), height, "MIDDLE_LEFT")
