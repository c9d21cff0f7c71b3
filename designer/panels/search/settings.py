"""What the user asks of the next search: time, moves, the method and its parameters."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Signal

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.document.layouts import problem_of
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section
from designer.panels.forms.form import Form
from designer.panels.forms.kinds import Choice, Flag, Number, Option, one_of
from designer.panels.widgets import column, label, say, sentence
from designer.timers import timer
from solvers.model import Project, SearchPreferences
from solvers.search.method import Method, Parameter
from solvers.search.options import DEFAULT_SECONDS, MAX_THREADS, Options
from solvers.search.registry import METHODS, objections

DEBOUNCE_MILLISECONDS = 400
# A repair that takes longer than this is seldom any nearer.
MAX_REPAIR_SECONDS = 5.0


@dataclass(frozen=True)
class Settings(SearchPreferences):
    """With what is not saved in the project."""

    slow: bool = False


class SearchSettings(DocumentPanel):
    """The forms edit `root`, for which this class is their `Store`."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._is_slow = False
        self._searches = 0
        self._objections: dict[str, str] = {}
        self._asked: Project | None = None
        self._objections_job = LatestJob(self, "objections")
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self._ask_methods)
        self._general = Form(self, [Section("", self._general_fields())])
        self._description = label("", "muted", wrap=True)
        self._objection = label("", "bad", wrap=True)
        self._parameters: dict[str, Form] = {}
        self._more = Form(self, [Section("More", _MORE, folded=True)])
        self._column = column(self._general, self._objection, self._description, self._more)
        self.setLayout(self._column)

    @property
    def root(self) -> Settings:
        saved = self.document.project.search
        method = saved.method if saved.method in METHODS else "auto"
        saved = replace(saved, method=method, seconds=saved.seconds or DEFAULT_SECONDS)
        return Settings(**vars(saved), slow=self._is_slow)

    def unit(self, template: str) -> str:
        return template

    def commit(self, text: str, root: Settings) -> None:
        values, project = dict(vars(root)), self.document.project
        self._is_slow = values.pop("slow")
        values["seconds"] = None if root.seconds == DEFAULT_SECONDS else root.seconds
        if replace(root, slow=False) != replace(self.root, slow=False):
            self.document.edit(text, replace(project, search=SearchPreferences(**values)))
        self.refresh_if_seen()
        self.changed.emit()

    def next_options(self, *, only: frozenset[str] | None = None, repair: bool = False) -> Options:
        """Unless a seed is set, each search gets another, so that trying again is worth while."""
        chosen = self.root
        method = METHODS["auto" if repair or only is not None else chosen.method]
        given = {
            p.name: chosen.parameters.get(f"{method.name}.{p.name}") for p in method.parameters
        }
        seconds = chosen.seconds or DEFAULT_SECONDS
        self._searches += 1
        return Options(
            method=method.name,
            seconds=min(seconds, MAX_REPAIR_SECONDS) if repair else seconds,
            seed=self._searches - 1 if chosen.seed is None else chosen.seed,
            threads=chosen.threads,
            parameters={name: value for name, value in given.items() if value is not None},
            max_moves=chosen.max_moves if method.improves and not repair else None,
            weigh_moves=chosen.weigh_moves,
            only=only,
            repair=repair,
            aim=chosen.aim,
        )

    def refresh(self) -> None:
        method = METHODS[self.root.method]
        if method.name not in self._parameters:
            fields = tuple(_parameter_field(method, parameter) for parameter in method.parameters)
            sections = [Section("Parameters", fields)] if fields else []
            self._parameters[method.name] = Form(self, sections)
            self._column.insertWidget(3, self._parameters[method.name])
        for name, form in self._parameters.items():
            form.setVisible(name == method.name)
        for form in (self._general, self._parameters[method.name], self._more):
            form.refresh() if form.items else form.edit([ROOT])
        self._description.setText(method.description)
        say(self._objection, self._objections.get(method.name, ""))
        if self._asked != problem_of(self.document.project):
            self._debounce.start(0 if self._asked is None else DEBOUNCE_MILLISECONDS)

    def _general_fields(self) -> tuple[Field, ...]:
        def improves(settings: Settings, item: Accessor) -> bool:
            return METHODS[settings.method].improves

        def has_move_costs(settings: Settings, item: Accessor) -> bool:
            project = self.document.project
            is_priced = any(f.move_cost for f in project.facilities) and not project.is_relocating
            return improves(settings, item) and is_priced

        def has_scenarios(settings: Settings, item: Accessor) -> bool:
            return len(self.document.project.scenarios) > 1

        any_count = Number(True, "any number", least=0, whole=True)
        limit = "At most this many facilities leave their places"
        return (
            Field("Time", Number(positive=True, most=1e6), "seconds", "s"),
            Field("Minimise", _AIMS, "aim", applies=has_scenarios),
            Field("Move at most", any_count, "max_moves", tip=limit, applies=improves),
            Field("Count the cost of moving", Flag(), "weigh_moves", applies=has_move_costs),
            Field("Slow motion", Flag(), "slow", tip="Dwell on each step. The clock waits."),
            Field("Method", Choice(lambda settings, item: self._methods()), "method", wide=True),
        )

    def _methods(self) -> list[Option]:
        return [
            Option(name, f"{method.title} – {reason}", reason, enabled=False)
            if (reason := self._objections.get(name))
            else Option(name, method.title, method.description)
            for name, method in METHODS.items()
        ]

    def _ask_methods(self) -> None:
        self._asked = problem_of(self.document.project)
        self._objections_job.request(partial(objections, self._asked), self._receive)

    def _receive(self, reasons: dict[str, str]) -> None:
        self._objections = {name: sentence(reason) for name, reason in reasons.items()}
        self.refresh_if_seen()


def _parameter_field(method: Method, rule: Parameter) -> Field:
    """An empty field stands for the default, which it shows."""
    key = f"{method.name}.{rule.name}"

    def put(given: dict[str, float], value: float | None) -> object:
        others = {name: was for name, was in given.items() if name != key}
        return others if value is None else {**others, key: value}

    kind = Number(True, least=rule.low, most=rule.high, whole=rule.whole)
    return Field(
        rule.name.replace("_", " ").replace("-", " ").capitalize(),
        replace(kind, empty=kind.show(rule.default)),
        ROOT / "parameters" / Accessor(lambda given: given.get(key), put),
        tip=sentence(rule.description),
        explained=True,
    )


_AIMS = one_of(
    Option("weighted", "Weighted cost", "The mean of the scenarios’ costs, by their weights"),
    Option("regret", "Worst regret", "Stay as near as can be to each scenario’s own best layout"),
)
_MORE = (
    Field("Seed", Number(True, "new each time", least=0, most=2**31, whole=True), "seed"),
    Field("Threads", Number(True, "all cores", least=1, most=MAX_THREADS, whole=True), "threads"),
)
