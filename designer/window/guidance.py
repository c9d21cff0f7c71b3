"""Telling a new user the next step. Each piece of advice goes when it is followed or dismissed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from designer.canvas.view import Canvas
from designer.panels.search.panel import SearchPanel
from designer.window.notice import Advice, Notice
from designer.window.pages import Pages
from designer.window.vehicle_advice import VehicleAdvice
from solvers.model import Metric

TODAYS_HALL = "This is today’s hall. Put the facilities where they stand now."
# A weight of ratings that is this many times too low to matter was probably never chosen.
WEAK_RATINGS = 20


class Guidance(QObject):
    def __init__(
        self,
        canvas: Canvas,
        notice: Notice,
        search: SearchPanel,
        pages: Pages,
        import_table: QAction,
        change_hall: QAction,
    ) -> None:
        super().__init__(canvas)
        self._canvas, self._notice, self._search, self._pages = canvas, notice, search, pages
        self._import_table, self._change_hall = import_table, change_hall
        self._opened = canvas.document.project
        self._on_vehicles = VehicleAdvice(canvas, search, pages)
        self._shown = ""
        self._dismissed: set[str] = set()
        canvas.document.changed.connect(self._advise)
        canvas.document.evaluated.connect(self._advise)
        canvas.tool_changed.connect(self._advise)
        search.run.state_changed.connect(self._advise)
        self._notice.dismissed.connect(self._note_dismissal)
        self._advise()

    def _advise(self) -> None:
        if self._notice.text not in ("", self._shown):
            return  # something that matters more is being said
        is_drawing = self._canvas.tool_name != "select"
        fresh = (advice for advice in self._advice() if advice[0] not in self._dismissed)
        text, offers = ("", ()) if is_drawing else next(fresh, ("", ()))
        if not text:
            self._notice.hide()
        elif text != self._notice.text:
            self._notice.tell(text, *offers)
        self._shown = text

    def _note_dismissal(self) -> None:
        self._dismissed |= {self._shown} - {TODAYS_HALL}

    def _advice(self) -> Iterator[Advice]:
        project = self._canvas.document.project
        site, opened = project.site, self._opened.site
        if project.is_today and project.other_hall:
            back = ("Back to the New Hall", self._change_hall.trigger)
            yield TODAYS_HALL, (back,)
        if self._canvas.scene.is_empty:
            return  # the plan itself says how to start
        # A project that came with passages or walls has had its metric chosen.
        if site.passages and not opened.passages and project.metric != "passages":
            follow = ("Follow the Passages", partial(self._measure, "passages"))
            yield "Trips do not use the passages yet.", (follow,)
        elif site.walls and not opened.walls and project.metric in ("rectilinear", "euclidean"):
            avoid = ("Go Round Walls", partial(self._measure, "around_walls"))
            yield "Trips still go straight through walls.", (avoid,)
        yield from self._on_vehicles.on_room()
        has_relations = project.flows or project.ratings or project.clusters
        table = ("Import a Table…", self._import_table.trigger)
        if not project.facilities:
            yield "Drag facilities from the library onto the floor.", (table,)
        elif len(project.facilities) > 1 and not has_relations:
            chart = ("From-To Chart", partial(self._pages.bring_up, "From-To Chart"))
            draw = ("Draw Flows", partial(self._canvas.set_tool, "flow"))
            yield "Next, say what travels between the facilities.", (draw, chart)
        elif self._is_bare and not self._search.run.is_running:
            optimise = ("Place Them for Me", self._search.optimise.trigger)
            yield "The facilities wait in the tray on the left.", (optimise,)

        is_weak = project.rating_weight == 1 and not project.scales_ratings and project.ratings
        if is_weak and project.usual_rating_weight >= WEAK_RATINGS:
            scale = ("Scale Them with the Flows", self._scale_ratings)
            yield "Beside these flows, the closeness ratings weigh next to nothing.", (scale,)
        yield from self._on_vehicles

    @property
    def _is_bare(self) -> bool:
        """Whether facilities wait to be placed, and at most locked ones stand."""
        project = self._canvas.document.project
        is_placed = (facility.id in project.layout.placements for facility in project.movable)
        return bool(project.movable) and not any(is_placed)

    def _scale_ratings(self) -> None:
        document = self._canvas.document
        document.edit("Scale Ratings", replace(document.project, scales_ratings=True))

    def _measure(self, metric: Metric) -> None:
        document = self._canvas.document
        document.edit("Change Travel", replace(document.project, metric=metric))
