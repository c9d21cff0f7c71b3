"""The dialog that runs several methods over several seeds, and opens any run's layout."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QPushButton, QSpinBox, QWidget

from designer.document import layouts
from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.formats.reports import formatting
from designer.formats.reports.tables import Row, Table
from designer.panels.convergence_chart import ConvergenceChart, swatch
from designer.panels.decision.figure_table import FigureTable
from designer.panels.decision.preview import Preview
from designer.panels.series import SeriesDialog, Work
from designer.panels.widgets import column, label, plain_tip, row, say, scrolling, sentence
from solvers.errors import InputError
from solvers.search.compare import MethodRun, Standing, compare, standings
from solvers.search.options import Options
from solvers.search.registry import METHODS, objections

USUAL_SEEDS = 3
USUAL_SECONDS = 3
TABLE_HEIGHT = 230
HEADER = ("Method", "Valid", "Best", "Mean", "Deviation", "Time (s)", "Best at (s)")


class CompareDialog(SeriesDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        if not document.project.facilities:
            raise InputError("add some facilities and flows first")
        super().__init__(document, parent, "Compare Methods", "Compare")
        self.standings: list[Standing] = []
        # The runs of the method that is picked, and the one of them that is on show.
        self._listed: tuple[MethodRun, ...] = ()
        self.chosen: MethodRun | None = None
        self._make_settings()
        self._make_results()
        self._arrange()
        self._show_results([])
        self._describe_plan()
        objecting = partial(objections, self._project)
        LatestJob(self, "objections").request(objecting, self._offer_methods)

    def _make_settings(self) -> None:
        self.methods = {name: QCheckBox(m.title) for name, m in METHODS.items()}
        self.reasons = {name: label("", "muted", wrap=True) for name in METHODS}
        for name, box in self.methods.items():
            box.setToolTip(plain_tip(f"{name}: {METHODS[name].description}"))
            box.setEnabled(False)
            box.setIcon(swatch(name))
            box.toggled.connect(self._describe_plan)
            self.reasons[name].setContentsMargins(24, 0, 0, 4)
            self.reasons[name].hide()
        self.seeds = QSpinBox(minimum=1, maximum=100, value=USUAL_SEEDS)
        self.seconds = QDoubleSpinBox(minimum=0.1, maximum=3600, decimals=1, suffix=" s")
        self.seconds.setValue(USUAL_SECONDS)
        for number in (self.seeds, self.seconds):
            number.valueChanged.connect(self._describe_plan)
        self._settings = QWidget()
        form = QFormLayout()
        form.addRow("&Seeds", self.seeds)
        form.addRow("&Time for a run", self.seconds)
        entries = (w for name in METHODS for w in (self.methods[name], self.reasons[name]))
        choice = scrolling(column(*entries, None, spacing=4))
        self._settings.setLayout(column(label("Methods", "heading"), choice, form))
        self._settings.setFixedWidth(300)

    def _make_results(self) -> None:
        self.chart, self.plan = ConvergenceChart(), Preview(self._document)
        self.table = FigureTable("Methods")
        self.table.picked.connect(self._pick_method)
        self.run_table = FigureTable("Runs")
        self.run_table.picked.connect(self._pick_run)
        self.run_table.doubleClicked.connect(self._open)
        self.note = label("", wrap=True)
        self.open_button = QPushButton("Open This Layout", autoDefault=False)
        self.open_button.clicked.connect(self._open)

    def _arrange(self) -> None:
        pictures = row((self.chart, 3), (column(self.plan, self.note), 2), spacing=10)
        self.run_table.setFixedSize(280, TABLE_HEIGHT)
        self.table.setFixedHeight(TABLE_HEIGHT)
        results = column(pictures, row(self.table, self.run_table, spacing=10), spacing=10)
        middle = row(column(self._settings, self.button, spacing=10), results, spacing=10)
        self.setLayout(column((middle, 1), self._footer(self.open_button), margin=12, spacing=10))
        self.resize(1240, 680)

    def _offer_methods(self, reasons: dict[str, str]) -> None:
        for name, box in self.methods.items():
            box.setEnabled(name not in reasons)
            box.setChecked(name not in reasons)
            say(self.reasons[name], sentence(reasons[name]) if name in reasons else "")

    def _ticked(self) -> list[str]:
        return [name for name, box in self.methods.items() if box.isChecked()]

    def _describe_plan(self) -> None:
        runs = len(self._ticked()) * self.seeds.value()
        seconds = runs * self.seconds.value()
        time = f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} minutes"
        plan = f"{formatting.counted(runs, 'run')}, about {time}. Only locked facilities stay."
        self.status.setText(plan if runs else "Tick the methods to compare.")
        self.button.setEnabled(runs > 0)

    def _prepare(self) -> Work:
        self._show_results([])
        self._settings.setEnabled(False)
        options = Options(seconds=self.seconds.value())
        return partial(compare, self._project, self._ticked(), self.seeds.value(), options)

    def _finish(self, refusal: str) -> None:
        self._settings.setEnabled(True)
        self._describe_plan()
        if refusal or self.standings:
            advice = "Pick a method, then one of its runs, to see that layout."
            self.status.setText(refusal or advice)

    def _show_results(self, runs: list[MethodRun]) -> None:
        self.standings = standings(runs)
        self.table.show_table(Table("Methods", HEADER, list(map(_summary, self.standings))))
        self._show(_cheapest(runs) if self._is_following else self.chosen)

    def _pick_method(self, rows: list[int]) -> None:
        if rows:
            self._is_following = False
            self._show(_cheapest(list(self.standings[rows[0]].runs)))

    def _pick_run(self, rows: list[int]) -> None:
        if rows:
            self._is_following = False
            self._show(self._listed[rows[0]])

    def _show(self, run: MethodRun | None) -> None:
        self.chosen, layout = run, run.layout if run else None
        owners = [i for i, s in enumerate(self.standings) if run and s.method == run.method]
        listed = self.standings[owners[0]].runs if owners else ()
        if listed is not self._listed or not listed:
            self._listed = listed
            rows = [(f"Seed {r.seed}", r.cost, r.result.iterations) for r in listed]
            self.run_table.show_table(Table("Runs", ("Run", "Cost", "Iterations"), list(rows)))
        self.table.pick(owners)
        self.run_table.pick(index for index, each in enumerate(listed) if each is run)
        self.chart.show_runs(self.standings, run)
        self.plan.show_layout(layout or self._project.layout, None)
        self.note.setText(_about(run) if run else "The current layout")
        self.open_button.setEnabled(layout is not None)

    def _open(self) -> None:
        if self.chosen and (layout := self.chosen.layout):
            opened = layouts.with_found(self._document.project, layout, ())
            self._document.edit(f"Open {layout.name}", opened)
            self.accept()


def _summary(standing: Standing) -> Row:
    valid = f"{len(standing.costs)} of {len(standing.runs)}"
    costs = standing.best, standing.mean, standing.deviation
    return METHODS[standing.method].title, valid, *costs, standing.seconds, standing.seconds_to_best


def _cheapest(runs: list[MethodRun]) -> MethodRun | None:
    return min(runs, key=lambda run: (run.cost is None, run.cost or 0), default=None)


def _about(run: MethodRun) -> str:
    title, result = f"{METHODS[run.method].title}, seed {run.seed}", run.result
    if run.cost is None:
        return f"{title}: no valid layout. {sentence(result.obstacles[0])}"
    bound = result.figures.get("bound")
    proof = "" if bound is None else f" No layout can cost less than {formatting.number(bound)}."
    return f"{title}: cost {formatting.number(run.cost)}.{proof}"
