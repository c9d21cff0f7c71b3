"""The tools that draw the outline, walls, passages, obstacles and zones."""

from dataclasses import replace
from functools import partial

from designer.canvas.lengths import Defaults
from designer.canvas.tool_context import ToolContext
from designer.canvas.tools.chain import ChainTool, flattened
from designer.document import edits
from designer.document.edits import drivable
from designer.document.edits.door_places import nearest_doors
from designer.document.edits.level_places import with_room_for
from designer.document.edits.parts import with_site
from designer.document.selection import Ref
from solvers.model import Floor, LayoutPassage, Obstacle, Outline, Passage, Project, Wall, Zone


class OutlineTool(ChainTool):
    title, closed, snap_mode = "outline", True, "wall"

    def built(self, project: Project, vertices: Outline) -> tuple[Project, Ref]:
        if project.site.levels:
            scene = self.context.scene
            storey = scene.storey or scene.storeys.under(vertices)
            if storey.id:
                ref = Ref("level", storey.id)
                return edits.update(project, ref, outline=vertices), ref
            project = with_room_for(project, "", vertices)
        old = project.site.floor or Floor(())
        floor = replace(old, outline=vertices, doors=nearest_doors(old, Floor(vertices)))
        return with_site(project, floor=floor), Ref("floor")


class WallTool(ChainTool):
    title, closed, snap_mode = "wall", False, "wall"

    @property
    def width(self) -> float:
        return self.context.defaults.wall_thickness

    def built(self, project: Project, vertices: Outline) -> tuple[Project, Ref]:
        wall = Wall(edits.free_id(project, "wall-1"), flattened(vertices), self.width)
        return edits.add_part(project, wall), Ref("wall", wall.id)


class PassageTool(ChainTool):
    title, closed, snap_mode = "passage", False, "passage"

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        project, defaults = context.project, context.defaults
        defaults.own_passage = bool(project.layout.passages)
        defaults.walkway &= bool(project.vehicles)
        if defaults.passage_width == Defaults.for_units(project.units).passage_width:
            defaults.passage_width = drivable.usual_width(project) or defaults.passage_width

    @property
    def width(self) -> float:
        return self.context.defaults.passage_width

    def built(self, project: Project, vertices: Outline) -> tuple[Project, Ref]:
        name, defaults = edits.free_id(project, "passage-1"), self.context.defaults
        # What is drawn by hand is meant to stay.
        kind = partial(LayoutPassage, locked=True) if defaults.own_passage else Passage
        admitted = () if defaults.walkway else None
        passage = kind(name, flattened(vertices), self.width, defaults.one_way, vehicles=admitted)
        return drivable.after_drawing(project, edits.add_part(project, passage)), Ref(
            "passage", name
        )


class ObstacleTool(ChainTool):
    title, closed = "obstacle", True

    def built(self, project: Project, vertices: Outline) -> tuple[Project, Ref]:
        obstacle = Obstacle(edits.free_id(project, "obstacle-1"), vertices)
        return edits.add_part(project, obstacle), Ref("obstacle", obstacle.id)


class ZoneTool(ChainTool):
    title, closed = "zone", True

    def built(self, project: Project, vertices: Outline) -> tuple[Project, Ref]:
        zone = Zone(edits.free_id(project, "zone-1"), vertices)
        return edits.add_part(project, zone), Ref("zone", zone.id)
