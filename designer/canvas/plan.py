"""Puts the picture of the plan together from layers, so that a drag redraws only the top one."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from designer.canvas.bundles import bundled
from designer.canvas.heat import Heat
from designer.canvas.layers import Layer
from designer.canvas.paint import facilities, flows, marks, overlays
from designer.canvas.paint.ground import paint_ground
from designer.canvas.paint.labels import paint_labels
from designer.canvas.paint.sheet import Sheet
from designer.canvas.paint.site import paint_site, paint_zone_names
from designer.canvas.scene import Scene
from designer.canvas.shapes import Remembered
from designer.document import edits
from designer.document.selection import Ref
from solvers.measure.analysis import traffic
from solvers.measure.verdict import Route, Verdict
from solvers.model import Layout
from solvers.search.progress import View

MOST_PULLS, MOST_PRODUCTS = 60, 8


@dataclass(frozen=True)
class Display:
    """What the user has chosen to see."""

    layers: frozenset[str] = frozenset()
    ghosts: Layout | None = None
    product: str | None = None
    spaghetti: bool = False


@dataclass(frozen=True)
class Subject:
    """Everything that the plan shows at one moment."""

    scene: Scene
    display: Display
    verdict: Verdict | None = None
    selection: frozenset[Ref] = frozenset()
    heat: Heat | None = None
    searching: bool = False
    view: View | None = None

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.verdict.routes if self.verdict else ()


class Plan:
    def __init__(self) -> None:
        self._ground, self._site, self._whole = Layer(), Layer(), Layer()
        self._flows = Layer(opaque=False)
        self._streams = Remembered(lambda routes: bundled(_travelled(routes, None)))
        self._traffic = Remembered(traffic)
        self._pulls = Remembered(flows.heaviest_pairs)
        self._all_flows_drawn = True
        # Rows of text and colour that say how to read the overlays.
        self.key: list[tuple[str, str]] = []

    def paint(self, sheet: Sheet, subject: Subject, hurried: bool) -> None:
        scene, shown, project = subject.scene, subject.display.layers, subject.scene.project
        frame = sheet.camera, sheet.inks, sheet.units
        switches = "grid" in shown, "background" in shown
        self._ground.refresh(
            *frame,
            (scene.site.floor, project.tracings, project.pictures, switches),
            lambda ground: paint_ground(ground, scene, *switches),
            hurried,
        )
        under = self._ground.version, scene.site, "clearances" in shown
        self._site.refresh(*frame, under, partial(self._paint_site, subject), hurried)
        if subject.searching:  # no two frames are alike, so there is nothing to keep
            self._paint_whole(subject, sheet)
        else:
            content = self._site.version, subject
            self._whole.refresh(*frame, content, partial(self._paint_whole, subject), hurried)
            self._whole.show(sheet)

    def _paint_site(self, subject: Subject, sheet: Sheet) -> None:
        self._ground.show(sheet)
        paint_site(sheet, subject.scene, "clearances" in subject.display.layers)

    def _paint_whole(self, subject: Subject, sheet: Sheet) -> None:
        scene, shown = subject.scene, subject.display.layers
        bodies = facilities.visible_bodies(sheet, scene)
        self.key = []
        self._site.show(sheet)
        if "clearances" in shown:
            facilities.paint_clearances(sheet, bodies)
        if subject.heat:
            subject.heat.paint_costs(sheet)
        facilities.paint_bodies(sheet, bodies)
        if subject.view:
            overlays.paint_method(sheet, scene, subject.view)
        highlighted = self._paint_travel(sheet, subject)
        if "ports" in shown and not subject.searching:
            facilities.paint_ports(sheet, bodies)
        facilities.paint_locks(sheet, bodies)
        self._paint_marks(sheet, subject)
        if "labels" in shown:
            paint_zone_names(sheet, scene)
            paint_labels(sheet, bodies)
        marks.paint_selection(sheet, scene, subject.selection)
        flows.paint_amounts(sheet, highlighted)
        if "problems" in shown and subject.verdict:
            marks.paint_problems(sheet, scene, subject.verdict.violations)

    def _paint_marks(self, sheet: Sheet, subject: Subject) -> None:
        scene, display = subject.scene, subject.display
        if "ratings" in display.layers:
            chosen = {ref.id for ref in subject.selection if ref.kind == "facility"}
            ratings = [r for r in scene.project.ratings if not chosen or chosen & set(r.between)]
            overlays.paint_ratings(sheet, scene, ratings)
        if "traffic" in display.layers and subject.verdict:
            routes = _travelled(subject.routes, display.product)
            counts = self._traffic(scene.site, routes)
            overlays.paint_traffic(sheet, scene, counts)
            found = counts.stretches or counts.doors
            text = f"Trips a {scene.project.economics.period}" if found else "No passages or doors"
            self.key.append((f"Traffic: {text.lower()}", sheet.look.text))
        if display.ghosts and not subject.searching:
            overlays.paint_ghosts(sheet, scene, display.ghosts)
            self.key.append((f"Moves from “{display.ghosts.name}”", sheet.inks.snap))
        if subject.heat:
            subject.heat.paint_places(sheet)
            self.key += subject.heat.key(sheet)

    def _paint_travel(self, sheet: Sheet, subject: Subject) -> list[tuple[Route, bool, str]]:
        """Returns the highlighted routes, for their amounts to be written on top."""
        scene, display = subject.scene, subject.display
        strands = display.spaghetti or display.product is not None
        wanted = strands or "flows" in display.layers
        if subject.searching:
            if wanted and not subject.view:
                pairs = self._pulls(scene.project.flows_in(scene.layout), MOST_PULLS)
                flows.paint_pulls(sheet, scene, pairs)
            return []
        highlighted = _highlighted(sheet, subject, of_facilities=wanted)
        widest = flows.widest_stream(sheet, scene)
        under_traffic = "traffic" in display.layers and scene.site.passages and not strands
        if wanted and subject.routes and not under_traffic and not subject.heat:
            content = subject.routes, display.product, strands, widest
            paint = partial(self._paint_flows, subject, strands, widest)
            self._flows.refresh(sheet.camera, sheet.inks, sheet.units, content, paint)
            self._flows.show(sheet, 0.2 if highlighted else 0.85 if strands else 0.55)
            self.key += self._flows_key(sheet, subject, strands)
        groups = defaultdict(list)
        for route, _, ink in highlighted:
            groups[ink].append(route)
        flows.paint_highlighted(sheet, groups, widest)
        return highlighted

    def _paint_flows(self, subject: Subject, strands: bool, widest: float, sheet: Sheet) -> None:
        if strands:
            routes = _travelled(subject.routes, subject.display.product)
            inks = flows.product_inks(sheet, subject.scene.project.flows)
            self._all_flows_drawn = flows.paint_strands(sheet, routes, inks)
        else:
            streams = self._streams(subject.routes)
            self._all_flows_drawn = flows.paint_streams(sheet, streams, sheet.inks.flow, widest)
        flows.paint_lost(sheet, subject.routes)

    def _flows_key(self, sheet: Sheet, subject: Subject, strands: bool) -> list[tuple[str, str]]:
        inks = flows.product_inks(sheet, subject.scene.project.flows) if strands else {}
        rows = [(f"━ {n}", ink) for n, ink in inks.items() if subject.display.product in (None, n)]
        if len(rows) > MOST_PRODUCTS:
            rows[MOST_PRODUCTS:] = [(f"and {len(rows) - MOST_PRODUCTS} more", sheet.look.muted)]
        if not self._all_flows_drawn:
            rows.append(("The lightest flows are not drawn", sheet.look.muted))
        return rows


def _travelled(routes: Sequence[Route], product: str | None) -> list[Route]:
    return [r for r in routes if math.isfinite(r.length) and product in (None, r.flow.product)]


def _highlighted(
    sheet: Sheet, subject: Subject, of_facilities: bool
) -> list[tuple[Route, bool, str]]:
    """The selection's routes, each with whether its far end is its last point, and its colour."""
    project, selection = subject.scene.project, subject.selection
    names = {ref.id for ref in selection if ref.kind == "facility" and of_facilities}
    chosen = {edits.part(project, ref) for ref in selection if ref.kind == "flow"}
    found = []
    for route in _travelled(subject.routes, subject.display.product) if names or chosen else ():
        leaves, arrives = route.flow.source in names, route.flow.target in names
        if (leaves and arrives) or (chosen and route.flow in chosen):
            found.append((route, True, sheet.look.accent))
        elif leaves or arrives:
            found.append((route, leaves, sheet.inks.outgoing if leaves else sheet.inks.incoming))
    return found
