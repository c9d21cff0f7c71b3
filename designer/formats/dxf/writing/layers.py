"""The layers, line types and styles of an exported drawing."""

from dataclasses import dataclass

from ezdxf.document import Drawing

TEXT_STYLE = "FLOORWRIGHT"
DIMENSION_STYLE = "FLOORWRIGHT"

# Dashes and gaps in millimetres on paper.
_LINE_TYPES = {
    "DASHED": (3.0, -1.5),
    "HIDDEN": (1.2, -0.8),
    "CENTER": (8.0, -1.5, 1.5, -1.5),
    "PHANTOM": (8.0, -1.2, 1.2, -1.2, 1.2, -1.2),
}


@dataclass(frozen=True)
class CadLayer:
    name: str
    part: str
    # An AutoCAD colour index that reads on black and on white.
    colour: int
    # Hundredths of a millimetre.
    weight: int
    description: str
    line_type: str = "Continuous"


LAYERS = (
    CadLayer("OUTLINE", "outline", 7, 50, "Floor outline"),
    CadLayer("LEVELS", "outline", 7, 50, "Outline of a further level"),
    CadLayer("WALLS", "walls", 7, 35, "Wall"),
    CadLayer("WALLS-HATCH", "walls", 8, 13, "Wall hatching"),
    CadLayer("DOORS", "walls", 32, 18, "Door opening", "HIDDEN"),
    CadLayer("DOORS-SWING", "walls", 32, 18, "Door swing"),
    CadLayer("DOCKS", "walls", 32, 18, "Dock"),
    CadLayer("EXITS", "walls", 94, 18, "Fire exit"),
    CadLayer("EXITS-HATCH", "walls", 94, 13, "Fire exit hatching"),
    CadLayer("LIFTS", "walls", 32, 35, "Lift"),
    CadLayer("ESCAPE", "escape", 94, 35, "Escape route, with length"),
    CadLayer("OBSTACLES", "obstacles", 14, 35, "Column or obstacle"),
    CadLayer("OBSTACLES-HATCH", "obstacles", 14, 13, "Obstacle hatching"),
    CadLayer("PASSAGES", "passages", 42, 25, "Passage edge"),
    CadLayer("PASSAGES-CENTRE", "passages", 42, 13, "Passage centre line", "CENTER"),
    CadLayer("PASSAGES-LAYOUT", "passages", 42, 13, "Centre line, in this layout", "DASHED"),
    CadLayer("WALKWAYS", "passages", 94, 25, "Walkway edge"),
    CadLayer("ZONES", "zones", 202, 25, "Zone", "PHANTOM"),
    CadLayer("FACILITIES", "facilities", 150, 35, "Facility"),
    CadLayer("FRONTS", "facilities", 150, 25, "Front of a machine"),
    CadLayer("WORK-SPACE", "facilities", 150, 13, "Work space", "HIDDEN"),
    CadLayer("CLEARANCES", "clearances", 8, 13, "Clearance", "DASHED"),
    CadLayer("APPROACHES", "clearances", 94, 13, "Kept clear at a door", "HIDDEN"),
    CadLayer("PORTS", "ports", 94, 18, "Port (in, out, both)"),
    CadLayer("FLOWS", "flows", 30, 18, "Flow (width by amount)"),
    CadLayer("LABELS", "labels", 7, 18, "Names"),
    CadLayer("DIMENSIONS", "dimensions", 134, 18, "Dimensions"),
    CadLayer("GRID", "grid", 12, 13, "Grid axis", "CENTER"),
    CadLayer("GRID-NAMES", "grid", 12, 18, "Names of the axes"),
    CadLayer("NOTES", "notes", 7, 18, "Notes"),
    CadLayer("SETTING-OUT", "setting out", 134, 13, "Facility to axis or wall"),
)
# A drawing has these only if there is something on them.
_IF_USED = (
    *("APPROACHES", "DOCKS", "EXITS", "EXITS-HATCH", "ESCAPE", "FRONTS", "WORK-SPACE"),
    *("LEVELS", "LIFTS"),
)


def drop_unused_layers(document: Drawing) -> None:
    used = {entity.dxf.layer for block in document.blocks for entity in block}
    for name in _IF_USED:
        if name not in used and name in document.layers:
            document.layers.remove(name)


def add_styles(document: Drawing, parts: frozenset[str], millimetre: float, decimals: int) -> None:
    """`millimetre` is the length in model space of one millimetre on paper."""
    for name, dashes in _LINE_TYPES.items():
        document.linetypes.add(name, [sum(map(abs, dashes)), *dashes], description=name.title())
    document.header["$LTSCALE"] = millimetre
    document.header["$PSLTSCALE"] = 0
    for layer in LAYERS:
        if layer.part in parts:
            document.layers.add(
                layer.name, color=layer.colour, lineweight=layer.weight, linetype=layer.line_type
            ).description = layer.description
    document.styles.add(TEXT_STYLE, font="arial.ttf")
    style = document.dimstyles.new(
        DIMENSION_STYLE,
        dxfattribs={
            "dimscale": millimetre,
            "dimlfac": 1.0,
            "dimtxsty": TEXT_STYLE,
            "dimtxt": 2.5,
            "dimtsz": 1.0,
            "dimasz": 2.0,
            "dimexo": 0.5,
            "dimexe": 1.25,
            "dimgap": 0.8,
            "dimtad": 1,
            "dimtih": 0,
            "dimtoh": 0,
            "dimzin": 8,
            "dimdsep": ord("."),
            "dimdec": decimals,
        },
    )
    # LibreCAD draws dimensions by the header alone.
    style.copy_to_header(document)
    document.header["$DIMSTYLE"] = DIMENSION_STYLE
    document.header["$TEXTSTYLE"] = TEXT_STYLE
