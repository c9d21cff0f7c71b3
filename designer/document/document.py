"""The open project. Every change to it goes through `Document.apply`."""

import math
import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial
from operator import is_not
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from designer.document.latest import LatestJob
from designer.document.selection import Ref, surviving
from designer.formats.project_file import validate
from designer.formats.project_file.capacity import Capacity
from designer.timers import timer
from solvers.errors import InputError
from solvers.model import Project

if TYPE_CHECKING:
    from solvers.evaluation import Evaluator, Verdict
    from solvers.routing.routers import RouterCache

# An evaluation that takes less of the processor than this is made at once, in step with a drag.
QUICK_SECONDS = 0.006
# A slower one competes with painting for the interpreter. So during a drag the next waits this many
# times as long as the last took, or until the drag rests.
PAUSE_FACTOR, MAX_PAUSE_SECONDS, REST_MILLISECONDS = 2, 0.15, 35


class Document(QObject):
    # The project before the change; `project` is already the new one.
    changed = Signal(Project)
    selection_changed = Signal()
    # `verdict` is new. It may follow a change a moment later: see `is_evaluated`.
    evaluated = Signal()
    # `path` or `saved` is new.
    stored = Signal()
    # Why an edit was not made.
    refused = Signal(str)

    def __init__(
        self, project: Project, path: Path | None = None, routers: "RouterCache | None" = None
    ) -> None:
        from solvers.evaluation import Evaluator  # the start screen does without numpy

        super().__init__()
        self.project, self.path = project, path
        # The plan or table that was chosen last, beside which the next one probably lies.
        self.last_import: Path | None = None
        # What the user would get back after closing without saving.
        self.saved: Project | None = project
        self.selection: frozenset[Ref] = frozenset()
        # The id of the part that was last selected alone, from which a selection of two began.
        self.first_selected = ""
        self.verdict: Verdict | None = None
        # Whether the change being announced is one of a run, such as the steps of a drag.
        self.in_gesture = False
        self.undo_stack = QUndoStack(self)
        self._capacity = Capacity()
        self._evaluator = Evaluator(routers)
        # For whatever else measures trips on this project's site.
        self.routers = self._evaluator.routers
        self._evaluation: _Evaluation | None = None
        self._evaluation_job = LatestJob(self, "evaluation")
        self._due, self._rest = 0.0, timer(self, REST_MILLISECONDS, self._request_evaluation)
        self._evaluation_job.request(partial(_evaluated, self._evaluator, project), self._receive)

    @property
    def is_modified(self) -> bool:
        return self.project is not self.saved and self.project != self.saved

    @property
    def named(self) -> Project:
        """For a title block or a report: a project without a name of its own takes its file's."""
        if self.path and self.project.name in ("", Project.name):
            return replace(self.project, name=self.path.stem)
        return self.project

    @property
    def is_evaluated(self) -> bool:
        """Whether `verdict` is of the project as it is now."""
        return self._evaluation is not None and self._evaluation.project is self.project

    @property
    def selected_facilities(self) -> list[str]:
        """Their ids, in the project's order."""
        chosen = {ref.id for ref in self.selection if ref.kind == "facility"}
        return [name for name in self.project.facility if name in chosen]

    def edit(self, text: str, project: Project, merge: Hashable = None) -> bool:
        """`apply`, which announces a refusal as `refused`. Returns whether it was accepted."""
        try:
            self.apply(text, project, merge)
        except InputError as error:
            self.refused.emit(f"“{text}” was refused: {error}.")
            return False
        return True

    def apply(self, text: str, project: Project, merge: Hashable = None) -> None:
        """One undo step. Edits in a row with the same `merge` key make a single step.

        Raises `InputError`, and changes nothing, if the project could then not be saved.
        """
        validate(project, self.project)
        if (in_step := _in_step(self.project, project)) is not project:
            validate(in_step, project)
        if in_step != self.project:
            self._capacity.check(in_step)
            self.in_gesture = merge is not None
            self.undo_stack.push(_ReplaceProject(self, text, in_step, merge))
            self.in_gesture = False

    def select(self, refs: Iterable[Ref]) -> None:
        if (selection := frozenset(refs)) != self.selection:
            self.selection = selection
            if len(selection) == 1:
                self.first_selected = next(iter(selection)).id
            self.selection_changed.emit()

    def note_saved(self, project: Project | None, path: Path | None) -> None:
        self.saved, self.path = project, path
        self.stored.emit()

    def evaluate_now(self) -> "Verdict":
        """The verdict on the project as it is now, however long that takes."""
        if not self.is_evaluated:
            self._receive(_evaluated(self._evaluator, self.project))
        assert self.verdict is not None
        return self.verdict

    def _set_project(self, project: Project) -> None:
        before, self.project = self.project, project
        selected, self.selection = self.selection, surviving(self.selection, before, project)
        self.changed.emit(before)
        if self.selection != selected:
            self.selection_changed.emit()
        if self._is_quick_to_evaluate():
            self.evaluate_now()
        elif self.in_gesture and (self._evaluation_job.busy or time.monotonic() < self._due):
            self._rest.start()
        else:
            self._request_evaluation()

    def _request_evaluation(self) -> None:
        self._rest.stop()
        if not self.is_evaluated:
            work = partial(_evaluated, self._evaluator, self.project)
            self._evaluation_job.request(work, self._receive)

    def _is_quick_to_evaluate(self) -> bool:
        last = self._evaluation
        seconds = last.seconds if last and _is_rearranged(last.project, self.project) else math.inf
        return seconds < QUICK_SECONDS and not self._evaluation_job.busy

    def _receive(self, evaluation: "_Evaluation") -> None:
        # During a drag an outdated verdict is still the best there is to show.
        is_of_use = evaluation.project is self.project or (
            not self.is_evaluated and _is_rearranged(evaluation.project, self.project)
        )
        self._due = time.monotonic() + min(PAUSE_FACTOR * evaluation.seconds, MAX_PAUSE_SECONDS)
        if is_of_use:
            self._evaluation, self.verdict = evaluation, evaluation.verdict
            self.evaluated.emit()


class _Evaluation(NamedTuple):
    project: Project
    verdict: "Verdict"
    seconds: float


def _evaluated(evaluate: "Evaluator", project: Project) -> _Evaluation:
    started = time.thread_time()
    verdict = evaluate(project)
    return _Evaluation(project, verdict, time.thread_time() - started)


def _in_step(before: Project, after: Project) -> Project:
    """`after`, with what follows from any edit: doors, the weight of ratings, attachments."""
    from solvers.geometry.doors import with_doors_in_step

    after = with_doors_in_step(after)
    if after.scales_ratings and (after.flows is not before.flows or not before.scales_ratings):
        after = replace(after, rating_weight=after.usual_rating_weight)
    is_same_hall = after.is_today == before.is_today and after.units == before.units
    parts = [
        (each.site, each.layout.passages, each.grids, each.facilities) for each in (before, after)
    ]
    if (after.notes or after.dimensions) and is_same_hall and any(map(is_not, *parts)):
        from designer.document.edits.annotations import reattached

        return reattached(before, after)
    return after


def _is_rearranged(before: Project, after: Project) -> bool:
    """Whether only placements differ, so that the routers can be reused."""
    return (
        before.site is after.site
        and before.flows is after.flows
        and before.scenarios is after.scenarios
        and before.metric == after.metric
        and before.layout.shifts == after.layout.shifts
        and before.layout.placements.keys() == after.layout.placements.keys()
    )


class _ReplaceProject(QUndoCommand):
    def __init__(self, document: Document, text: str, after: Project, merge: Hashable) -> None:
        super().__init__(text)
        self.document, self.merge = document, merge
        self.before, self.after = document.project, after

    def id(self) -> int:
        return -1 if self.merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _ReplaceProject) or other.merge != self.merge:
            return False
        self.after = other.after
        self.setObsolete(self.after == self.before)
        return True

    def redo(self) -> None:
        self.document._set_project(self.after)

    def undo(self) -> None:
        self.document._set_project(self.before)
