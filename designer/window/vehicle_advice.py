"""Advice on vehicles and passages, for the notice at the foot of the plan."""

from collections.abc import Callable, Iterator
from functools import partial

from designer.canvas.lengths import length_text
from designer.canvas.view import Canvas
from designer.document.edits import drivable
from designer.formats.reports.formatting import counted, number
from designer.panels.search.panel import SearchPanel
from designer.window.notice import Advice, Offer
from designer.window.pages import Pages
from solvers.evaluation.infeasibility.suspects import MAX_FILL, fill
from solvers.model import Project


class VehicleAdvice:
    def __init__(self, canvas: Canvas, search: SearchPanel, pages: Pages) -> None:
        self._canvas, self._search, self._pages = canvas, search, pages
        self._document, self._opened = canvas.document, canvas.document.project
        # The project as it was when the user had it checked for a vehicle.
        self._checked: Project | None = None

    def on_room(self) -> Iterator[Advice]:
        """This comes before any advice to start a search."""
        project = self._document.project
        if drivable.awaits_passages(project, project.layout):
            share = fill(project, self._canvas.context.scene.resolved)
            if MAX_FILL < share < 1.001:
                block = self._edit("Make It a Block Plan", drivable.as_block_plan)
                yield "The facilities leave too little of the floor for aisles.", (block,)

    def __iter__(self) -> Iterator[Advice]:
        project = self._document.project
        if self._search.run.is_running or not project.flows:
            return
        if project is self._checked:
            yield from self._findings()
        elif not project.vehicles:
            yield from self._offer_to_check()
        elif project.layout.placements:
            yield from self._on_passages()

    def _offer_to_check(self) -> Iterator[Advice]:
        project = self._document.project
        # Not for a block plan, which has no room to drive, nor for a paper's case.
        is_plant = project.site.passages or any(facility.size for facility in project.facilities)
        is_own = project.search.method == "auto" and not project.is_today
        if is_plant and is_own and project.layout.placements:
            check = ("Check It for a Forklift", self._check)
            yield "This project has no vehicle, so its trips may pass through facilities.", (check,)

    def _check(self) -> None:
        self._checked = drivable.with_vehicle(self._document.project)
        self._document.edit("Check for a Forklift", self._checked)
        self._canvas.set_layer("reach", True)

    def _findings(self) -> Iterator[Advice]:
        project, verdict = self._document.project, self._document.verdict
        if not (verdict and self._document.is_evaluated):
            return
        width = length_text(project.vehicles[0].width or 0.0, project.units)
        fleet = ("Vehicles", partial(self._pages.bring_up, "Vehicles"))
        if broken := sum(fault.rule == "route" for fault in verdict.violations):
            flows = f"{number(broken)} of {counted(len(project.flows), 'flow')}"
            show = ("Show Them", partial(self._pages.bring_up, "Problems"))
            mend = ("Make Valid", self._search.make_valid.trigger)
            yield f"A forklift {width} wide cannot drive {flows}.", (show, mend, fleet)
        else:
            yield f"A forklift {width} wide can drive every flow.", (fleet,)

    def _on_passages(self) -> Iterator[Advice]:
        project, opened = self._document.project, self._opened
        by_hand = ("Draw Them Myself", partial(self._canvas.set_tool, "passage"))
        first = project.vehicles[0]
        if drivable.awaits_passages(project, project.layout):
            optimise = ("Optimise", self._search.optimise.trigger)
            yield "There are no aisles yet. The search draws them.", (optimise, by_hand)
        elif project.metric == "passages" and not (
            project.site.passages or project.layout.passages
        ):
            draw = self._edit("Let the Search Draw Them", drivable.drawing_passages)
            yield "Trips follow passages, and there are none.", (draw, by_hand)
        elif opened.draw_passages and not project.draw_passages and not opened.site.passages:
            draw = self._edit("Let It Add More", drivable.drawing_passages)
            yield "The search now keeps to your passages, and draws none.", (draw,)
        elif first.width and not project.traveller(first).width and not opened.vehicles:
            count = self._edit("Go Round Them", drivable.with_vehicle)
            yield f"The {first.label.lower()} still passes through facilities.", (count,)

    def _edit(self, text: str, change: Callable[[Project], Project]) -> Offer:
        return text, lambda: self._document.edit(text, change(self._document.project))
