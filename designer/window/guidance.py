"""Telling a new user the next step. Each piece of advice goes when it is followed or dismissed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from designer.window.notice import Offer
from solvers.model import Metric

if TYPE_CHECKING:
    from designer.window.workspace import Workspace

Advice = tuple[str, tuple[Offer, ...]]


class Guidance(QObject):
    def __init__(self, workspace: "Workspace") -> None:
        super().__init__(workspace)
        self._workspace, self._notice = workspace, workspace.notice
        self._opened = workspace.document.project
        self._shown = ""
        self._dismissed: set[str] = set()
        workspace.document.changed.connect(self._advise)
        workspace.canvas.tool_changed.connect(self._advise)
        workspace.search.run.state_changed.connect(self._advise)
        self._notice.dismissed.connect(self._note_dismissal)
        self._advise()

    def _advise(self) -> None:
        if self._notice.text not in ("", self._shown):
            return  # something that matters more is being said
        is_drawing = self._workspace.canvas.tool_name != "select"
        fresh = (advice for advice in self._advice() if advice[0] not in self._dismissed)
        text, offers = ("", ()) if is_drawing else next(fresh, ("", ()))
        if not text:
            self._notice.hide()
        elif text != self._notice.text:
            self._notice.tell(text, *offers)
        self._shown = text

    def _note_dismissal(self) -> None:
        self._dismissed.add(self._shown)

    def _advice(self) -> Iterator[Advice]:
        workspace, project = self._workspace, self._workspace.document.project
        site, opened = project.site, self._opened.site
        if workspace.canvas.scene.is_empty:
            return  # the plan itself says how to start
        # A project that came with passages or walls has had its metric chosen.
        if site.passages and not opened.passages and project.metric != "passages":
            follow = ("Follow the Passages", partial(self._measure, "passages"))
            yield "Trips do not use the passages yet.", (follow,)
        elif site.walls and not opened.walls and project.metric in ("rectilinear", "euclidean"):
            avoid = ("Go Round Walls", partial(self._measure, "around_walls"))
            yield "Trips still go straight through walls.", (avoid,)
        table = ("Import a Table…", workspace.imports.table_action.trigger)
        if not project.facilities:
            yield "Drag facilities from the library onto the floor.", (table,)
        elif len(project.facilities) > 1 and not (
            project.flows or project.ratings or project.clusters
        ):
            chart = ("From-To Chart", partial(workspace.pages.bring_up, "From-To Chart"))
            draw = ("Draw Flows", partial(workspace.canvas.set_tool, "flow"))
            yield "Next, say what travels between the facilities.", (draw, chart)
        elif not project.layout.placements and not workspace.search.run.is_running:
            optimise = ("Place Them for Me", workspace.search.optimise.trigger)
            yield "The facilities wait in the tray on the left.", (optimise,)

    def _measure(self, metric: Metric) -> None:
        document = self._workspace.document
        document.edit("Change Travel", replace(document.project, metric=metric))
