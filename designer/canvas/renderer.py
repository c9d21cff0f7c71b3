"""Puts the picture of the plan together from layers.

A drag moves only what is selected, so the rest lies in layers that it leaves as they are.
"""

from functools import partial

from designer.canvas.layers import CachedLayer
from designer.canvas.paint import facilities, flows, levels, marks, overlays
from designer.canvas.paint.annotations import paint_annotations, paint_names
from designer.canvas.paint.escape import paint_escape_routes
from designer.canvas.paint.facilities import department_key
from designer.canvas.paint.ground import paint_ground
from designer.canvas.paint.labels import paint_labels
from designer.canvas.paint.painter import PlanPainter
from designer.canvas.paint.site import floor_of, paint_elements, paint_solids, solids_in_view
from designer.canvas.plan_state import DisplayOptions, PlanState
from designer.canvas.scene import Scene
from designer.canvas.shapes import LastResult, Part, parts_of
from designer.document.selection import Ref
from designer.drawing.annotations import Annotation
from designer.drawing.flow_bundles import bundled_by_vehicle
from designer.drawing.labels import is_named
from solvers.evaluation.analysis import traffic
from solvers.geometry.footprint import Body
from solvers.model import Site
from solvers.search.results import View

MAX_STRAIGHT_FLOWS, MAX_PRODUCTS = 40, 8
Rows = list[tuple[str, str]]


class PlanRenderer:
    def __init__(self) -> None:
        self._ground, self._site, self._unselected, self._whole = (CachedLayer() for _ in range(4))
        self._flows, self._labels = CachedLayer(opaque=False), CachedLayer(opaque=False)
        self._bundles = LastResult(bundled_by_vehicle)
        self._traffic = LastResult(traffic)
        self._heaviest_pairs = LastResult(flows.heaviest_pairs)
        self._solids = LastResult(_solids)
        self._flows_key: Rows = []
        # Rows of text and colour that say how to read the overlays.
        self.key: Rows = []

    def paint(self, painter: PlanPainter, state: PlanState) -> None:
        display, unselected, groups = state.display, state.bodies["unselected"], state.route_groups
        self._refresh_site(painter, state)
        opacity = _opacity_of_flows(state)
        content = (
            unselected,
            groups.others,
            opacity,
            display,
            state.heat,
            state.scene.project.vehicles,
        )
        paint_unselected = partial(self._paint_unselected, state, opacity)
        self._unselected.refresh(painter, content, paint_unselected, self._site)
        site, grids = state.scene.site, state.scene.resolved.project.grids
        content_on_top = (
            unselected,
            display.layers,
            site.zones,
            site.obstacles,
            grids,
            state.scene.openings,
        )
        self._labels.refresh(painter, content_on_top, partial(_paint_labels_layer, state))
        paint_whole = partial(self._paint_whole, state)
        self._whole.refresh(painter, state, paint_whole, self._unselected, self._labels)
        self._whole.show(painter)

    def paint_search(
        self, painter: PlanPainter, scene: Scene, display: DisplayOptions, view: View | None
    ) -> None:
        """No two frames are alike, so only the site is kept."""
        self._refresh_site(painter, PlanState(scene, display))
        self._site.show(painter)
        self.key, bodies = [], facilities.visible(painter, scene.bodies.values())
        facilities.paint_bodies(painter, bodies)
        if view:
            overlays.paint_method_marks(painter, scene, view)
        if "flows" in display.layers and not (view and (view.lines or view.dots or view.box)):
            pairs = self._heaviest_pairs(scene.project.flows_in(scene.layout), MAX_STRAIGHT_FLOWS)
            flows.paint_straight_flows(painter, scene, pairs)
        _paint_details(painter, bodies, display.layers - {"ports"})
        if view:
            overlays.paint_method_heat(painter, view)

    def _refresh_site(self, template: PlanPainter, state: PlanState) -> None:
        scene, project, display = state.scene, state.scene.resolved.project, state.display
        switches = "grid" in display.layers, "background" in display.layers
        ground = scene.site.floor, scene.site.levels, project.tracings, project.pictures, switches
        self._ground.refresh(template, ground, lambda own: paint_ground(own, scene, *switches))

        floor, solids = floor_of(scene.site), self._solids(scene.site, state.selection)[0]

        below = levels.scene_below(scene) if display.level_below else None

        def paint(painter: PlanPainter) -> None:
            self._ground.show(painter)
            paint_elements(painter, floor, display.layers)
            if below:
                levels.paint_level_below(painter, scene, below)
            levels.paint_level_names(painter, scene)
            paint_annotations(painter, _annotations(painter, scene, display, grids=True))
            paint_solids(painter, scene, solids, display.layers)
            facilities.paint_passage_locks(painter, scene.resolved.layout.passages)
            paint_elements(painter, scene.openings)

        ghost = below and (
            below.site,
            below.resolved.layout,
            project.facilities,
            scene.project.site.levels,
        )
        self._site.refresh(
            template,
            (floor, solids, scene.openings, project.grids, display.layers, ghost),
            paint,
            self._ground,
        )

    def _paint_unselected(self, state: PlanState, opacity: float, painter: PlanPainter) -> None:
        self._site.show(painter)
        if state.heat:
            with levels.kept_to_level(painter, state.scene):
                state.heat.paint_costs(painter)
        _paint_bodies(painter, state.bodies["unselected"], state.display)
        if routes := state.route_groups.others:
            widest = flows.widest_bundle(painter, state.scene)
            paint = partial(self._paint_flows, state, widest)
            self._flows.refresh(
                painter, (routes, state.display, widest, state.scene.project.vehicles), paint
            )
            self._flows.show(painter, opacity)

    def _paint_flows(self, state: PlanState, widest: float, painter: PlanPainter) -> None:
        routes, display, rows = state.route_groups.others, state.display, []
        if display.is_spaghetti:
            colours = flows.product_colours(painter, state.scene.project.flows)
            complete = flows.paint_spaghetti(painter, routes, colours)
            rows = [(f"━ {n}", colours[n]) for n in colours if display.product in (None, n)]
            if (more := len(rows) - MAX_PRODUCTS) > 1:
                rows[MAX_PRODUCTS:] = [(f"and {more} more", painter.theme.muted)]
        else:
            vehicles = state.scene.project.vehicles
            colours = flows.vehicle_colours(painter, vehicles)
            bundles = self._bundles(routes, vehicles[0].id if vehicles else None)
            complete = flows.paint_by_vehicle(painter, bundles, colours, widest)
            if len(bundles) > 1:
                rows = [(f"━ {v.label}", colours[v.id]) for v in vehicles if v.id in bundles]
        caveat = ("The lightest flows are not drawn", painter.theme.muted)
        self._flows_key = rows if complete else [*rows, caveat]

    def _paint_whole(self, state: PlanState, painter: PlanPainter) -> None:
        scene, shown, groups = state.scene, state.display.layers, state.route_groups
        self.key = list(self._flows_key) if groups.others else []
        self._unselected.show(painter)
        selected_solids = self._solids(scene.site, state.selection)[1]
        paint_solids(painter, scene, selected_solids, shown)
        _paint_bodies(painter, state.bodies["selected"], state.display)
        lit = {
            painter.palette.incoming: groups.incoming,
            painter.palette.outgoing: groups.outgoing,
            painter.theme.accent: groups.selected,
        }
        self._paint_overlays(painter, state)
        if "flows" in shown:
            flows.paint_unroutable(painter, groups.unroutable)
        flows.paint_highlighted(painter, lit)
        self._labels.show(painter)
        _paint_details(painter, facilities.visible(painter, state.bodies["selected"]), shown)
        broken = state.faults
        at_fault = marks.paint_faults(painter, scene, broken)
        paint_annotations(painter, _annotations(painter, scene, state.display, grids=False))
        marks.paint_selection(painter, scene, state.selection, at_fault=at_fault)
        if "escape" in shown:
            self.key += paint_escape_routes(painter, scene, state.seen, state.names)
        if ghosts := state.display.ghosts:
            overlays.paint_ghosts(painter, scene, ghosts)
            self.key.append((f"Moves from “{ghosts.name}”", painter.palette.snap))
        flows.paint_amounts(painter, lit)
        if scene.project.site.lifts and state.verdict:
            has_lift = any(ref.kind == "lift" for ref in state.selection)
            is_counted = (has_lift or "traffic" in shown) and not state.highlighted_trips
            trips = state.verdict.routes if is_counted else state.highlighted_trips
            levels.paint_rides(painter, scene, trips, arrows=not is_counted)
        if "problems" in shown:
            marks.paint_badges(painter, scene, scene.warnings, painter.theme.warning)
        marks.paint_badges(painter, scene, broken, painter.theme.bad)
        marks.paint_blockages(painter, broken, state.names)

    def _paint_overlays(self, painter: PlanPainter, state: PlanState) -> None:
        scene, display, names = state.scene, state.display, state.names
        if "ratings" in display.layers:
            ratings = [r for r in scene.project.ratings if not names or names & set(r.between)]
            overlays.paint_ratings(painter, scene, ratings)
        if "traffic" in display.layers and state.verdict:
            counts = self._traffic(scene.site, state.routes)
            overlays.paint_traffic(painter, scene, counts)
            found = counts.stretches or counts.doors
            text = f"trips a {scene.project.economics.period}" if found else "no passages or doors"
            self.key.append((f"Traffic: {text}", painter.theme.text))
        if state.reach:
            with levels.kept_to_level(painter, scene):
                state.reach.paint(painter, scene)
            self.key += state.reach.key(painter)
        if "departments" in display.layers:
            self.key += department_key(painter)
        if state.heat:
            with levels.kept_to_level(painter, scene):
                state.heat.paint_places(painter)
            self.key += state.heat.key(painter)


def _annotations(
    painter: PlanPainter, scene: Scene, display: DisplayOptions, grids: bool
) -> list[Annotation]:
    """Grids lie under the facilities, and notes and dimensions over them."""
    drawn = scene.annotations(painter.camera.millimetre) if "annotations" in display.layers else {}
    return [each for each in drawn.values() if (each.kind == "grid") == grids]


def _solids(site: Site, selection: frozenset[Ref]) -> tuple[list[Part], list[Part]]:
    """The walls and obstacles that a drag leaves alone, and those that it may change."""
    held = {ref._replace(kind="wall", index=0) if ref.kind == "door" else ref for ref in selection}
    unselected: list[Part] = []
    selected: list[Part] = []
    for ref, part in parts_of(site).items():
        if ref.kind in ("obstacle", "wall"):
            (selected if ref in held else unselected).append(part)
    return unselected, selected


def _opacity_of_flows(state: PlanState) -> float:
    others, incoming, outgoing, selected, _ = state.route_groups
    if incoming or outgoing or selected:
        return 0.2
    if state.display.is_spaghetti:
        return 0.85
    is_dense = len(others) > 6 * len(state.scene.bodies)
    return 0.32 if is_dense else 0.55


def _paint_bodies(painter: PlanPainter, bodies: list[Body], display: DisplayOptions) -> None:
    bodies = facilities.visible(painter, bodies)
    if "clearances" in display.layers:
        facilities.paint_clearances(painter, bodies)
    facilities.paint_bodies(painter, bodies)


def _paint_details(painter: PlanPainter, bodies: list[Body], shown: frozenset[str]) -> None:
    if "labels" in shown:
        paint_labels(painter, bodies)
    if "ports" in shown:
        facilities.paint_ports(painter, bodies)
    facilities.paint_locks(painter, bodies)


def _paint_labels_layer(state: PlanState, painter: PlanPainter) -> None:
    shown = state.display.layers
    if "labels" in shown:
        scene = state.scene
        obstacles = (
            part for ref, part in scene.parts.items() if ref.kind == "obstacle" and is_named(ref.id)
        )
        named = [*floor_of(scene.site), *solids_in_view(painter, scene, obstacles), *scene.openings]
        drawn = scene.annotations(painter.camera.millimetre).values()
        paint_names(painter, named, (each for each in drawn if each.kind == "grid"))
    _paint_details(painter, facilities.visible(painter, state.bodies["unselected"]), shown)
