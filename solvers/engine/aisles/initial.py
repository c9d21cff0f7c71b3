"""What the evaluator says of the facilities that stay, or may stay, where they are.

The annealer's own rules are a little stricter than the evaluator's. So that it moves nothing for
that reason alone, a facility that is sound where it stands keeps the evaluator's links.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from solvers.compiled.records import Records, zeros
from solvers.engine.aisles.data import FOLLOWS_AISLES, Access, Item
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Traveller
from solvers.routing.lifts import LiftRouter
from solvers.routing.passages import PassageRouter

if TYPE_CHECKING:
    from solvers.engine.aisles.problem import AisleProblem


class InitialLayout:
    """Also sets `is_sound` in `items`."""

    def __init__(self, problem: "AisleProblem", items: Records[Item]) -> None:
        self._problem, project, placements = (
            problem,
            problem.project,
            problem.project.layout.placements,
        )
        may_stay = problem.relocation.stay_near_initial
        staying = [
            n for n, s in enumerate(problem.specs) if s.is_locked or (may_stay and s.initial)
        ]
        names = [f.id for number in staying for f in problem.specs[number].facilities]
        layout = replace(
            problem.resolved.layout, placements={name: placements[name] for name in names}
        )
        self._layout = ResolvedLayout(project, layout)
        faults = problem.evaluate(project, layout, routes=False).violations if staying else ()
        self.without_frontage = {
            fault.facilities[0] for fault in faults if fault.rule == "frontage"
        }
        by_others = ("route", "escape", "frontage")
        unsound = {
            name for fault in faults if fault.rule not in by_others for name in fault.facilities
        }
        self.accesses = zeros(Access, int(items["access_count"].sum()))
        self.accesses["label"] = -1
        for number in staying:
            spec = problem.specs[number]
            items["is_sound"][number] = spec.is_locked or unsound.isdisjoint(
                f.id for f in spec.facilities
            )
        for traveller, kind in enumerate(problem.trips.travellers if staying else ()):
            if kind.mode == FOLLOWS_AISLES and len(problem.given) and not problem.drawn_kind:
                self._note_links(items, staying, traveller)
        if may_stay and not problem.drawn_kind:
            self._doubt_the_unreached(items, staying)

    def _note_links(self, items: Records[Item], staying: list[int], traveller: int) -> None:
        problem, kind, rows = (
            self._problem,
            self._problem.trips.travellers[traveller],
            self._layout.arrays.index,
        )
        ports = [
            (
                items["first_access"][number] + index,
                rows[problem.specs[number].facilities[use.member].id],
                use.at,
            )
            for number in staying
            for index, use in enumerate(problem.trips.uses[number])
            if use.traveller == traveller
        ]
        router = problem.evaluate.routers.router(
            self._layout, Traveller("passages", kind.width, kind.vehicle)
        )
        router = router.router if isinstance(router, LiftRouter) else router
        assert isinstance(router, PassageRouter)
        if not ports or not len(router.network.length):
            return
        ends = self._layout.ends_at([port[1:] for port in ports], kind.width)
        links, owners = router.links(ends.stands), np.arange(len(ports)).repeat(ends.counts)
        lengths = ends.legs[links.point] + links.length
        for link in np.argsort(-lengths, kind="stable").tolist():  # the shortest is noted last
            stand = links.point[link]
            way = np.array(
                [
                    problem.frame.point(xy)
                    for xy in (ends.stands[stand], *router.link_bends(ends.stands, links, link))
                ]
            )
            self._note(self.accesses[ports[owners[stand]][0]], way, lengths[link], traveller)

    def _note(self, access: Access, way: np.ndarray, length: float, traveller: int) -> None:
        """Unless the way ends where the annealer has no aisle."""
        problem, given = self._problem, self._problem.given
        kind = problem.trips.travellers[traveller]
        foot = (complex(*way[-1]) - given["x"] - 1j * given["y"]) / (given["dx"] + 1j * given["dy"])
        off = abs(foot - foot.real.clip(given["low"], given["high"]))
        off[given["tables"] >> problem.networked.index(kind) & 1 == 0] = np.inf
        if off[aisle := off.argmin()] <= kind.width + 10 * problem.slack:
            access["label"], access["link"] = aisle, length
            access["along"] = foot.real[aisle].clip(given["low"][aisle], given["high"][aisle])
            half = kind.width / 2 - 20 * problem.slack
            (access["x0"], access["y0"]), (access["x1"], access["y1"]) = (
                way.min(0) - half,
                way.max(0) + half,
            )

    def _doubt_the_unreached(self, items: Records[Item], staying: list[int]) -> None:
        """A facility is not sound if a vehicle has no way from one of its ports to a passage."""
        trips = self._problem.trips
        for number in (n for n in staying if not self._problem.specs[n].is_locked):
            for index, use in enumerate(trips.uses[number], items["first_access"][number]):
                if (
                    trips.travellers[use.traveller].mode == FOLLOWS_AISLES
                    and self.accesses["label"][index] < 0
                ):
                    items["is_sound"][number] = False
