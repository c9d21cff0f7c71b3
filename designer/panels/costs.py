"""The cost of each layout of a document, and how it compares with the baseline's."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.document.document import Document
from designer.document.latest import LatestJob
from designer.formats.reports.formatting import number, percent
from designer.timers import timer
from solvers.evaluation import Evaluator, Verdict
from solvers.model import Layout, Project

# The other layouts wait until the editing pauses.
DEBOUNCE_MILLISECONDS = 150
Verdicts = list[tuple[Layout, Verdict]]


def counts_all_flows(verdict: Verdict) -> bool:
    """Whether the cost counts every flow, so that it can be set against another."""
    leaves_flows_out = any(fault.rule in ("unplaced", "route") for fault in verdict.violations)
    return math.isfinite(verdict.cost) and not leaves_flows_out


def figure(cost: float | None) -> str:
    """A small cost keeps the decimals by which two layouts may differ."""
    has_decimals = cost is not None and abs(cost) < 1000 and round(cost, 2) % 1
    return number(cost, 2 if has_decimals else 0)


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
        self._document, self._evaluator = document, Evaluator(document.routers)
        self._problem: Project | None = None
        self._known: Verdicts = []
        self._evaluation_job = LatestJob(self, "layout costs")
        self._debounce = timer(self, DEBOUNCE_MILLISECONDS, self._evaluate_others)
        document.changed.connect(self._forget_stale)
        document.evaluated.connect(self._note_current)
        self._forget_stale()

    def verdict(self, index: int) -> Verdict | None:
        """None until it is known."""
        document = self._document
        if index == document.project.current and document.is_evaluated:
            return document.verdict
        layouts = document.project.layouts[index : index + 1]
        return next((v for known, v in self._known if layouts and known is layouts[0]), None)

    def against_baseline(self, verdict: Verdict | None) -> str:
        baseline = self.verdict(self._document.project.baseline)
        if verdict and baseline and counts_all_flows(verdict) and counts_all_flows(baseline):
            return change(verdict.cost, baseline.cost)
        return ""

    def _forget_stale(self) -> None:
        project = self._document.project
        problem = replace(project, layouts=(), current=0, baseline=0)
        present = {id(layout) for layout in project.layouts} if problem == self._problem else ()
        self._known = [pair for pair in self._known if id(pair[0]) in present]
        self._problem = problem
        self._debounce.start()

    def _note_current(self) -> None:
        document = self._document
        if document.is_evaluated and document.verdict:
            self._known.append((document.project.layout, document.verdict))
        self.changed.emit()

    def _evaluate_others(self) -> None:
        project = self._document.project
        others = [n for n in range(len(project.layouts)) if n != project.current]
        if unknown := [project.layouts[n] for n in others if self.verdict(n) is None]:
            work = partial(_evaluated, self._evaluator, project, unknown)
            self._evaluation_job.request(work, partial(self._receive, project))

    def _receive(self, project: Project, verdicts: Verdicts) -> None:
        if project is self._document.project:
            self._known += verdicts
            self.changed.emit()


def _evaluated(evaluate: Evaluator, project: Project, layouts: list[Layout]) -> Verdicts:
    return [(layout, evaluate(project, layout, routes=False)) for layout in layouts]
