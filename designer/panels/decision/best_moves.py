"""The chart of the saving against the number of moves, and the layout behind each point."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QPushButton, QSpinBox, QWidget

from designer.document.document import Document
from designer.formats.reports import formatting
from designer.panels.charts import Dot, PointChart
from designer.panels.decision.preview import MovesList, Preview
from designer.panels.decision.side_by_side import layout_choice
from designer.panels.series import SeriesDialog, Work
from designer.panels.widgets import column, label, menu_text, row, say
from solvers.advice.moves_curve import movable, moves_curve
from solvers.errors import InputError
from solvers.evaluation.analysis import Comparison
from solvers.model import Project
from solvers.search.options import Options

USUAL_MOVES = 12
USUAL_SECONDS = 20
# A caption needs about these shares of the chart's width and height.
CAPTION_WIDTH, CAPTION_HEIGHT = 0.22, 0.06
INVITATION = "Press Find to see what the best one, two, three… moves would save."


class BestMovesDialog(SeriesDialog):
    """Finds the best few moves, by default from the baseline."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        if not any(layout.placements for layout in document.project.layouts):
            raise InputError("place the facilities where they stand today first")
        super().__init__(document, parent, "Best Few Moves", "Find")
        self.curve: list[Comparison] = []
        self.chosen: Comparison | None = None
        self._make_settings()
        self.chart = PointChart("Saving against moves", joined=True)
        self.chart.picked.connect(self._pick)
        self.plan = Preview(document)
        self.moves = MovesList(self.plan)
        self._caution = label("", "bad", wrap=True)
        self._conclusion = label("", "heading", wrap=True)
        self.keep = QPushButton("Keep This Layout", autoDefault=False)
        self.keep.clicked.connect(self._keep)
        self._arrange()
        self._start_afresh()
        self.button.setFocus()

    def _make_settings(self) -> None:
        project = self._project
        self.start = layout_choice(project, "From", project.baseline)
        self.start.entered.connect(self._start_afresh)
        self.most = QSpinBox(minimum=1, suffix=" moves")
        self.most.setAccessibleName("Most moves")
        self.seconds = QSpinBox(minimum=1, maximum=3600, value=USUAL_SECONDS, suffix=" s")
        self.seconds.setAccessibleName("Time")
        horizon = menu_text(formatting.periods(project, project.economics.horizon))
        self.weigh = QCheckBox(f"Only moves that pay back within {horizon}", self)
        self.weigh.setChecked(True)
        is_priced = any(facility.move_cost for facility in project.facilities)
        self.weigh.setVisible(is_priced and not project.is_relocating)

    def _arrange(self) -> None:
        limits = (label("up to"), self.most, label("searching for"), self.seconds, self.weigh)
        settings = row(label("From"), self.start, *limits, None, self.button, spacing=8)
        left = column((self.chart, 5), self._conclusion, self._caution, (self.moves, 3), spacing=8)
        middle, footer = row((left, 5), (self.plan, 6), spacing=10), self._footer(self.keep)
        self.setLayout(column(settings, (middle, 1), footer, margin=12, spacing=10))
        self.resize(1180, 660)

    def _from_start(self) -> Project:
        return replace(self._project, current=self.start.value)

    def _start_afresh(self) -> None:
        self.most.setMaximum(max(1, movable(self._from_start())))
        self.most.setValue(USUAL_MOVES)
        self.status.setText(INVITATION)
        self._show_curve([])

    def _prepare(self) -> Work:
        options = Options(seconds=self.seconds.value(), weigh_moves=self.weigh.isChecked())
        self._show_curve([])
        self._enable_settings(False)
        start, routers = self._from_start(), self._document.routers
        return partial(moves_curve, start, self.most.value(), options, routers=routers)

    def _enable_settings(self, enabled: bool) -> None:
        for setting in (self.start, self.most, self.seconds, self.weigh):
            setting.setEnabled(enabled)

    def _finish(self, refusal: str) -> None:
        self._enable_settings(True)
        self.status.clear()
        if refusal:
            say(self._caution, refusal)
        elif self.curve:
            has_captions = any(dot.caption for dot in self.chart.dots)
            payback = " Beside it stands its payback time." * has_captions
            self.status.setText(f"Click a point to see its layout.{payback}")
            self.chart.setFocus()
        elif self.was_stopped:
            self.status.setText(INVITATION)
        else:
            moves = formatting.counted(self.most.value(), "move")
            free = (
                " Untick the payback limit to see what moves would save." * self.weigh.isVisible()
            )
            text = f"No valid layout within {moves} was found that pays."
            say(self._conclusion, text + free * self.weigh.isChecked())

    def _show_results(self, curves: list[list[Comparison]]) -> None:
        self._show_curve(curves[-1])

    def _show_curve(self, curve: list[Comparison]) -> None:
        project, self.curve = self._project, curve
        saving = f"Saving ({project.economics.currency} {formatting.per_period(project)})"
        self.chart.show_dots(_dots(curve, self.most.value()), ("Moves", saving), self.most.value())
        kept = next((point for point in curve if point is self.chosen), None)
        self._show_point(curve[-1] if curve and (self._is_following or not kept) else kept)

    def _pick(self, index: int) -> None:
        self._is_following = False
        self._show_point(self.curve[index])

    def _show_point(self, point: Comparison | None) -> None:
        self.chosen, start = point, self._from_start().layout
        self.chart.pick(index for index, each in enumerate(self.curve) if each is point)
        self.plan.show_layout(point.after.layout if point else start, start if point else None)
        self.moves.show_moves(point)
        self.keep.setEnabled(point is not None)
        words = (formatting.conclusion(point), *formatting.other_changes(point)) if point else ()
        say(self._conclusion, " ".join(words))
        say(
            self._caution,
            _mending(self.curve[0]) if point and not point.before.verdict.valid else "",
        )

    def _keep(self) -> None:
        assert self.chosen is not None
        layout = self.chosen.after.layout
        self._document.edit(f"Keep {layout.name}", self._document.project.adding_layout(layout))
        self.accept()


def _mending(first: Comparison) -> str:
    broken = formatting.counted(len(first.before.verdict.violations), "rule")
    moves = formatting.counted(len(first.moves), "move")
    return f"“{first.before.layout.name}” breaks {broken}. Mending that takes {moves}, which count."


def _dots(curve: list[Comparison], most: int) -> list[Dot]:
    """Each has its payback as a caption, unless that would run into the caption before."""
    dots = [Dot(len(each.moves), each.saving or 0, formatting.conclusion(each)) for each in curve]
    height, last = max((abs(dot.y) for dot in dots), default=0), None
    for index, (dot, point) in enumerate(zip(dots, curve, strict=True)):
        is_crowded = last and (
            dot.x - last.x < CAPTION_WIDTH * most and dot.y - last.y < CAPTION_HEIGHT * height
        )
        if point.prices_moves and not is_crowded:
            dots[index] = last = dot._replace(caption=formatting.payback(point))
    return dots
