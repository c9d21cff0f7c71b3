"""Puts the picture of the plan together from layers.

A drag moves only what is selected, so the rest lies in layers that it leaves as they are.
"""

from functools import partial

from designer.canvas.bundles import bundled
from designer.canvas.layers import Layer
from designer.canvas.paint import facilities, flows, marks, overlays
from designer.canvas.paint.ground import paint_ground
from designer.canvas.paint.labels import paint_labels
from designer.canvas.paint.sheet import Sheet
from designer.canvas.paint.site import floor_of, paint_elements, paint_names, paint_solids
from designer.canvas.scene import Scene
from designer.canvas.shapes import Part, Remembered, parts_of
from designer.canvas.subject import Display, Subject
from designer.document.selection import Ref
from solvers.evaluation.analysis import traffic
from solvers.geometry.footprint import Body
from solvers.model import Site
from solvers.search.results import View

MAX_PULLS, MAX_PRODUCTS = 40, 8
Rows = list[tuple[str, str]]


class Plan:
    def __init__(self) -> None:
        self._ground, self._site, self._still, self._whole = (Layer() for _ in range(4))
        self._flows, self._lettering = Layer(opaque=False), Layer(opaque=False)
        self._streams = Remembered(bundled)
        self._traffic = Remembered(traffic)
        self._pulls = Remembered(flows.heaviest_pairs)
        self._solids = Remembered(_solids)
        self._flows_key: Rows = []
        # Rows of text and colour that say how to read the overlays.
        self.key: Rows = []

    def paint(self, sheet: Sheet, subject: Subject) -> None:
        display, still, trips = subject.display, subject.bodies["still"], subject.trips
        self._refresh_site(sheet, subject.scene, display, subject.selection)
        opacity = _opacity_of_flows(subject)
        content = still, trips.others, opacity, display, subject.heat
        self._still.refresh(
            sheet, content, partial(self._paint_still, subject, opacity), self._site
        )
        content_on_top = still, display.layers, subject.scene.site.zones
        self._lettering.refresh(sheet, content_on_top, partial(_paint_lettering, subject))
        paint_whole = partial(self._paint_whole, subject)
        self._whole.refresh(sheet, subject, paint_whole, self._still, self._lettering)
        self._whole.show(sheet)

    def paint_search(self, sheet: Sheet, scene: Scene, display: Display, view: View | None) -> None:
        """No two frames are alike, so only the site is kept."""
        self._refresh_site(sheet, scene, display, frozenset())
        self._site.show(sheet)
        self.key, bodies = [], facilities.visible(sheet, scene.bodies.values())
        facilities.paint_bodies(sheet, bodies)
        if view:
            overlays.paint_method_marks(sheet, scene, view)
        if "flows" in display.layers and not (view and (view.lines or view.dots or view.box)):
            pairs = self._pulls(scene.project.flows_in(scene.layout), MAX_PULLS)
            flows.paint_pulls(sheet, scene, pairs)
        _paint_details(sheet, bodies, display.layers - {"ports"})
        if view:
            overlays.paint_method_heat(sheet, view)

    def _refresh_site(
        self, like: Sheet, scene: Scene, display: Display, selection: frozenset[Ref]
    ) -> None:
        project, switches = (
            scene.project,
            ("grid" in display.layers, "background" in display.layers),
        )
        ground = scene.site.floor, project.tracings, project.pictures, switches
        self._ground.refresh(like, ground, lambda sheet: paint_ground(sheet, scene, *switches))

        floor, solids = floor_of(scene.site), self._solids(scene.site, selection)[0]

        def paint(sheet: Sheet) -> None:
            self._ground.show(sheet)
            paint_elements(sheet, floor, display.layers)
            paint_solids(sheet, scene, solids, display.layers)

        self._site.refresh(like, (floor, solids, display.layers), paint, self._ground)

    def _paint_still(self, subject: Subject, opacity: float, sheet: Sheet) -> None:
        self._site.show(sheet)
        if subject.heat:
            subject.heat.paint_costs(sheet)
        _paint_bodies(sheet, subject.bodies["still"], subject.display)
        if routes := subject.trips.others:
            widest = flows.widest_stream(sheet, subject.scene)
            paint = partial(self._paint_flows, subject, widest)
            self._flows.refresh(sheet, (routes, subject.display, widest), paint)
            self._flows.show(sheet, opacity)

    def _paint_flows(self, subject: Subject, widest: float, sheet: Sheet) -> None:
        routes, display, rows = subject.trips.others, subject.display, []
        if display.strands:
            inks = flows.product_inks(sheet, subject.scene.project.flows)
            complete = flows.paint_strands(sheet, routes, inks)
            rows = [(f"━ {n}", ink) for n, ink in inks.items() if display.product in (None, n)]
            if (more := len(rows) - MAX_PRODUCTS) > 1:
                rows[MAX_PRODUCTS:] = [(f"and {more} more", sheet.look.muted)]
        else:
            complete = flows.paint_streams(sheet, self._streams(routes), sheet.inks.flow, widest)
        self._flows_key = rows + [("The lightest flows are not drawn", sheet.look.muted)] * (
            not complete
        )

    def _paint_whole(self, subject: Subject, sheet: Sheet) -> None:
        scene, shown, trips = subject.scene, subject.display.layers, subject.trips
        self.key = list(self._flows_key) if trips.others else []
        self._still.show(sheet)
        selected_solids = self._solids(scene.site, subject.selection)[1]
        paint_solids(sheet, scene, selected_solids, shown)
        _paint_bodies(sheet, subject.bodies["selected"], subject.display)
        lit = {
            sheet.inks.incoming: trips.incoming,
            sheet.inks.outgoing: trips.outgoing,
            sheet.look.accent: trips.selected,
        }
        self._paint_overlays(sheet, subject)
        if "flows" in shown:
            flows.paint_lost(sheet, trips.lost)
        flows.paint_highlighted(sheet, lit)
        self._lettering.show(sheet)
        _paint_details(sheet, facilities.visible(sheet, subject.bodies["selected"]), shown)
        broken = subject.verdict.violations if "problems" in shown and subject.verdict else ()
        at_fault = marks.paint_faults(sheet, scene, broken)
        marks.paint_selection(sheet, scene, subject.selection, at_fault=at_fault)
        if ghosts := subject.display.ghosts:
            overlays.paint_ghosts(sheet, scene, ghosts)
            self.key.append((f"Moves from “{ghosts.name}”", sheet.inks.snap))
        flows.paint_amounts(sheet, lit)
        if "problems" in shown:
            marks.paint_badges(sheet, scene, scene.warnings, sheet.look.warning)
        marks.paint_badges(sheet, scene, broken, sheet.look.bad)

    def _paint_overlays(self, sheet: Sheet, subject: Subject) -> None:
        scene, display, names = subject.scene, subject.display, subject.names
        if "ratings" in display.layers:
            ratings = [r for r in scene.project.ratings if not names or names & set(r.between)]
            overlays.paint_ratings(sheet, scene, ratings)
        if "traffic" in display.layers and subject.verdict:
            counts = self._traffic(scene.site, subject.routes)
            overlays.paint_traffic(sheet, scene, counts)
            found = counts.stretches or counts.doors
            text = f"trips a {scene.project.economics.period}" if found else "no passages or doors"
            self.key.append((f"Traffic: {text}", sheet.look.text))
        if subject.heat:
            subject.heat.paint_places(sheet)
            self.key += subject.heat.key(sheet)


def _solids(site: Site, selection: frozenset[Ref]) -> tuple[list[Part], list[Part]]:
    """The walls and obstacles that a drag leaves alone, and those that it may change."""
    held = {ref._replace(kind="wall", index=0) if ref.kind == "door" else ref for ref in selection}
    still: list[Part] = []
    selected: list[Part] = []
    for ref, part in parts_of(site).items():
        if ref.kind in ("obstacle", "wall"):
            (selected if ref in held else still).append(part)
    return still, selected


def _opacity_of_flows(subject: Subject) -> float:
    others, incoming, outgoing, selected, _ = subject.trips
    if incoming or outgoing or selected:
        return 0.2
    if subject.display.strands:
        return 0.85
    is_dense = len(others) > 6 * len(subject.scene.bodies)
    return 0.32 if is_dense else 0.55


def _paint_bodies(sheet: Sheet, bodies: list[Body], display: Display) -> None:
    bodies = facilities.visible(sheet, bodies)
    if "clearances" in display.layers:
        facilities.paint_clearances(sheet, bodies)
    facilities.paint_bodies(sheet, bodies)


def _paint_details(sheet: Sheet, bodies: list[Body], shown: frozenset[str]) -> None:
    if "labels" in shown:
        paint_labels(sheet, bodies)
    if "ports" in shown:
        facilities.paint_ports(sheet, bodies)
    facilities.paint_locks(sheet, bodies)


def _paint_lettering(subject: Subject, sheet: Sheet) -> None:
    shown = subject.display.layers
    if "labels" in shown:
        paint_names(sheet, floor_of(subject.scene.site))
    _paint_details(sheet, facilities.visible(sheet, subject.bodies["still"]), shown)
