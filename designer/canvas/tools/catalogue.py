"""The list of tools. A new tool is one class and one line here."""

from typing import NamedTuple

from designer.canvas.tools import site_parts
from designer.canvas.tools.annotating import ColumnsTool, DimensionTool, NoteTool
from designer.canvas.tools.door import DoorTool
from designer.canvas.tools.facility import FacilityTool
from designer.canvas.tools.flow import FlowTool
from designer.canvas.tools.lift import LiftTool
from designer.canvas.tools.measure import MeasureTool
from designer.canvas.tools.picture import PictureTool
from designer.canvas.tools.select import SelectTool
from designer.canvas.tools.tool import Tool


class ToolInfo(NamedTuple):
    # Also the name of its icon.
    name: str
    shortcut: str
    tooltip: str
    kind: type[Tool]
    # The fields of `Defaults` that its options bar shows.
    options: tuple[str, ...] = ()


TOOLS = (
    ToolInfo("select", "V", "Select, move and reshape", SelectTool),
    ToolInfo("outline", "O", "Draw the outline of the floor", site_parts.OutlineTool),
    ToolInfo("wall", "W", "Draw a wall", site_parts.WallTool, ("wall_thickness",)),
    ToolInfo(
        "door",
        "D",
        "Put a door, a dock or a fire exit into a wall or the outline",
        DoorTool,
        ("door_kind", "door_width", "door_approach"),
    ),
    ToolInfo(
        "passage",
        "P",
        "Draw an aisle",
        site_parts.PassageTool,
        ("passage_width", "one_way", "walkway", "own_passage"),
    ),
    ToolInfo("obstacle", "C", "Draw a column, a pit or stairs", site_parts.ObstacleTool),
    ToolInfo(
        "columns", "X", "Draw a grid of named axes and columns", ColumnsTool, ("column_side",)
    ),
    ToolInfo("lift", "J", "Place a lift, on all levels at once", LiftTool, ("ride_length",)),
    ToolInfo("zone", "Z", "Draw an area that facilities can be tied to", site_parts.ZoneTool),
    ToolInfo("facility", "F", "Draw a machine or an area", FacilityTool, ("clearance", "flexible")),
    ToolInfo("flow", "L", "Drag a flow from one facility to another", FlowTool),
    ToolInfo("measure", "M", "Measure between two points", MeasureTool),
    ToolInfo("dimension", "E", "Place a dimension that follows what it measures", DimensionTool),
    ToolInfo("note", "N", "Write a note on the plan", NoteTool),
    ToolInfo("picture", "I", "Move, scale and turn the background picture", PictureTool),
)
