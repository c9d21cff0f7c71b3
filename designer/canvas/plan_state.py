"""Everything that the plan shows at one moment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from designer.canvas.heat import HeatOverlay
from designer.canvas.reach import ReachOverlay
from designer.canvas.scene import Scene
from designer.document import edits
from designer.document.edits.drivable import awaits_passages, pressing_faults
from designer.document.selection import Ref
from solvers.evaluation.verdict import Route, Verdict, Violation
from solvers.geometry.footprint import Body
from solvers.model import Layout


@dataclass(frozen=True)
class DisplayOptions:
    """What the user has chosen to see."""

    layers: frozenset[str] = frozenset()
    ghosts: Layout | None = None
    product: str | None = None
    spaghetti: bool = False
    # The id of the one whose reach is shown; by default the first.
    vehicle: str | None = None
    # Whether the level below the one on show is drawn faintly.
    level_below: bool = False

    @property
    def is_spaghetti(self) -> bool:
        """Whether each flow is drawn by itself, and not merged with those that share its way."""
        return self.spaghetti or self.product is not None


class RouteGroups(NamedTuple):
    """The routes on show, by what they are to the selection."""

    others: list[Route]
    incoming: list[Route]
    outgoing: list[Route]
    selected: list[Route]
    # Those that have no way.
    unroutable: list[Route]


@dataclass(frozen=True)
class PlanState:
    scene: Scene
    display: DisplayOptions
    verdict: Verdict | None = None
    selection: frozenset[Ref] = frozenset()
    heat: HeatOverlay | None = None
    reach: ReachOverlay | None = None

    @cached_property
    def seen(self) -> Verdict | None:
        """The verdict's marks and routes that are on show."""
        return self.verdict and self.scene.seen(self.verdict)

    @cached_property
    def faults(self) -> Sequence[Violation]:
        """The broken rules that are marked."""
        if not (self.seen and "problems" in self.display.layers):
            return ()
        return pressing_faults(self.scene.project, self.scene.layout, self.seen.violations)

    @cached_property
    def names(self) -> frozenset[str]:
        """Of the selected facilities."""
        return frozenset(ref.id for ref in self.selection if ref.kind == "facility")

    @cached_property
    def bodies(self) -> dict[Literal["unselected", "selected"], list[Body]]:
        everyone, names = self.scene.bodies.items(), self.names
        return {
            "unselected": [body for name, body in everyone if name not in names],
            "selected": [body for name, body in everyone if name in names],
        }

    @cached_property
    def routes(self) -> list[Route]:
        """Of the chosen product, or of all."""
        routes, product = self.seen.routes if self.seen else (), self.display.product
        return list(routes) if product is None else [r for r in routes if r.flow.product == product]

    @cached_property
    def highlighted_trips(self) -> list[Route]:
        """Whole, with their rides."""
        _, incoming, outgoing, selected, _ = self.route_groups
        flows = {id(route.flow) for route in (*incoming, *outgoing, *selected)}
        return [r for r in self.verdict.routes if id(r.flow) in flows] if self.verdict else []

    @cached_property
    def route_groups(self) -> RouteGroups:
        display, project = self.display, self.scene.project
        groups = RouteGroups([], [], [], [], [])
        wanted = display.is_spaghetti or "flows" in display.layers
        names = self.names if wanted else frozenset()
        # Until there are passages, the straight lines show what travels, and are no fault.
        is_early = awaits_passages(project, self.scene.layout)
        flows = (edits.part(project, ref) for ref in self.selection if ref.kind == "flow")
        # With scenarios, a route's amount is the weighted one.
        chosen = {replace(flow, amount=0.0) for flow in flows if flow}
        for route in self.routes:
            flow = route.flow
            leaves, arrives = flow.source in names, flow.target in names
            if route.length == math.inf and not is_early:
                groups.unroutable.append(route)
            elif not (leaves or arrives or (chosen and replace(flow, amount=0.0) in chosen)):
                groups.others.append(route)
            elif leaves == arrives:
                groups.selected.append(route)
            else:
                (groups.outgoing if leaves else groups.incoming).append(route)
        has_traffic = "traffic" in display.layers and self.scene.site.passages
        counted = has_traffic and not display.is_spaghetti
        return (
            groups._replace(others=[])
            if counted or self.heat or self.reach or not wanted
            else groups
        )
