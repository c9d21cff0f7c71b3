"""The travel of each layout of a document, and how it compares with the baseline's."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.document.layouts import problem_of
from designer.formats.reports.formatting import number, percent
from designer.timers import timer
from solvers.evaluation import Verdict
from solvers.evaluation.analysis import Figures, Travel, figures
from solvers.model import Layout, Project
from solvers.routing.routers import RouterCache

# The other layouts wait until the editing pauses.
DEBOUNCE_MILLISECONDS = 150


class LayoutTotals(NamedTuple):
    # Without its routes.
    verdict: Verdict
    travel: Travel

    @classmethod
    def of(cls, found: Figures) -> "LayoutTotals":
        return cls(replace(found.verdict, routes=()), found.travel)


def counts_all_flows(verdict: Verdict) -> bool:
    """Whether the cost counts every flow, so that it can be set against another."""
    leaves_flows_out = any(fault.rule in ("unplaced", "route") for fault in verdict.violations)
    return math.isfinite(verdict.cost) and not leaves_flows_out


def figure(cost: float | None) -> str:
    """A small cost keeps the decimals by which two layouts may differ."""
    has_decimals = cost is not None and abs(cost) < 1000 and round(cost, 2) % 1
    return number(cost, 2 if has_decimals else 0)


def cost_in_words(project: Project, cost: float) -> str:
    weighted = ", weighted over the scenarios" * bool(project.scenarios)
    return f"Layout cost {figure(cost)}: trips × unit cost × {project.units}{weighted}"


def scenarios_remark(project: Project) -> str:
    """For a table of the project's own amounts, if some of them are not the ones that count."""
    overridden = any(scenario.volumes or scenario.flows for scenario in project.scenarios)
    return "Where a scenario has its own amount, that counts: see Plant ▸ Scenarios." * overridden


def change(cost: float, before: float) -> str:
    """Such as "−12.5%". Empty where there is no change."""
    if not before or math.isclose(cost, before, rel_tol=1e-9):
        return ""
    share = abs(cost / before - 1)
    return ("−" if cost < before else "+") + (percent(share) if share >= 5e-4 else "<0.1%")


class LayoutCosts(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._problem: Project | None = None
        # The layout is None for today's hall.
        self._known: list[tuple[Layout | None, LayoutTotals]] = []
        self._job = LatestJob(self, "layout costs")
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self._evaluate_others)
        document.changed.connect(self._forget_stale)
        document.evaluated.connect(self.changed)
        self._forget_stale()

    def totals(self, index: int) -> LayoutTotals | None:
        """None until they are known."""
        document, project = self._document, self._document.project
        layout = project.layouts[index] if project.layouts else project.layout
        found = self._totals_of(layout)
        if (
            found is None
            and index == project.current
            and document.is_evaluated
            and document.verdict
        ):
            found = LayoutTotals.of(Figures(project, layout, document.verdict))
            self._known += [(layout, found)] * bool(project.layouts)
        return found

    @property
    def today(self) -> LayoutTotals | None:
        """Of today's hall, if savings are measured from that."""
        found = self._totals_of(None)
        return found if found and counts_all_flows(found.verdict) else None

    @property
    def baseline_name(self) -> str:
        project = self._document.project
        return "today’s hall" if self.today else f"“{project.layouts[project.baseline].name}”"

    def against_baseline(self, verdict: Verdict | None, travel: Travel | None) -> str:
        """With vehicles, the change in money, which then need not follow the layout cost."""
        project = self._document.project
        is_itself = project.current == project.baseline and verdict is self._document.verdict
        baseline = self.today or (None if is_itself else self.totals(project.baseline))
        if (
            verdict
            and baseline
            and counts_all_flows(verdict)
            and counts_all_flows(baseline.verdict)
        ):
            if project.vehicles and travel and baseline.travel.money:
                return change(travel.money, baseline.travel.money)
            return change(verdict.cost, baseline.verdict.cost)
        return ""

    def _totals_of(self, layout: Layout | None) -> LayoutTotals | None:
        return next((totals for known, totals in self._known if known is layout), None)

    def _forget_stale(self) -> None:
        project = self._document.project
        problem = replace(problem_of(project), layouts=(), current=0, baseline=0)
        present = set(map(id, (None, *project.layouts))) if problem == self._problem else ()
        self._known = [pair for pair in self._known if id(pair[0]) in present]
        self._problem = problem
        self._debounce.start()

    def _evaluate_others(self) -> None:
        project = self._document.project
        wanted: list[Layout | None] = [
            each for each in project.layouts if each is not project.layout
        ]
        wanted += [None] if project.today else []
        if unknown := [layout for layout in wanted if self._totals_of(layout) is None]:
            work = partial(_totals, project, unknown, self._document.routers)
            self._job.request(work, partial(self._receive, project, unknown))

    def _receive(
        self, project: Project, layouts: list[Layout | None], found: list[LayoutTotals]
    ) -> None:
        if project is self._document.project:
            self._known += zip(layouts, found, strict=True)
            self.changed.emit()


def _totals(
    project: Project, layouts: list[Layout | None], routers: RouterCache
) -> list[LayoutTotals]:
    plants = (project if layout else project.today or project for layout in layouts)
    return [
        LayoutTotals.of(figures(p, each, routers)) for p, each in zip(plants, layouts, strict=True)
    ]
