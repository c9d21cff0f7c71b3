"""Guesses what each layer shows, by its name and then by its lines."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np
import shapely

from designer.formats.dxf.options import Role
from designer.formats.dxf.reading.drawing import Drawing, Stroke, box_of, lines_of
from designer.formats.dxf.recognition.columns import columns_among
from designer.formats.dxf.recognition.layer_names import Topic, names_hatching, topic_of
from designer.formats.dxf.recognition.shapes import area_of, sizes_of
from designer.formats.dxf.recognition.strips import find_strips
from designer.formats.dxf.recognition.swings import find_swings
from solvers.errors import InputError

# Stands between a layer and a block on it that is listed as if it were a layer.
BLOCK_JOINER = " / "

# Of a larger layer, only so many of the longest strokes are searched for walls.
_MAX_SCORED = 10_000

_ROLE_OF_TOPIC: dict[Topic, Role] = {
    "sheet": "ignore",
    "opening": "door",
    "door": "door",
    "window": "wall",
    "wall": "wall",
    "column": "column",
    "passage": "passage",
    "outline": "outline",
    "facility": "facility",
    "zone": "zone",
}
_OWN_LAYERS: dict[str, Role] = {
    "OUTLINE": "outline",
    "WALLS": "wall",
    "DOORS": "door",
    "OBSTACLES": "column",
    "PASSAGES-CENTRE": "passage",
    "ZONES": "zone",
    "FACILITIES": "facility",
    **dict.fromkeys(
        ("WALLS-HATCH", "OBSTACLES-HATCH", "PASSAGES", "CLEARANCES", "PORTS", "FLOWS", "LABELS"),
        "ignore",
    ),
    **dict.fromkeys(
        ("APPROACHES", "DOCKS", "EXITS", "EXITS-HATCH", "ESCAPE", "FRONTS", "WORK-SPACE"), "ignore"
    ),
    **dict.fromkeys(("SHEET", "DOORS-SWING", "DIMENSIONS", "SETTING-OUT", "NOTES"), "ignore"),
    **dict.fromkeys(("PASSAGES-LAYOUT", "WALKWAYS", "LEVELS", "LIFTS"), "ignore"),
    **dict.fromkeys(("GRID", "GRID-NAMES"), "background"),
}


def with_blocks_apart(drawing: Drawing) -> Drawing:
    """Gives each kind of block a layer of its own, if it is on one whose name says nothing."""
    left, bottom, right, top = box_of(drawing.strokes)
    strokes, uses, done = list(drawing.strokes), [], 0
    for use in drawing.uses:
        topic = topic_of(use.block)
        nameless = topic_of(use.layer) is None or (
            topic_of(use.layer) == "wall" and topic == "door"
        )
        if nameless and use.strokes.start >= done and use.layer not in drawing.hidden:
            own = [index for index in use.strokes if strokes[index].layer == use.layer]
            box = box_of([strokes[index] for index in own]) if own else None
            is_part = box and box[2] - box[0] + box[3] - box[1] < 0.3 * (
                right - left + top - bottom
            )
            if own and (is_part or topic == "sheet"):
                layer = f"{use.layer}{BLOCK_JOINER}{use.block}"
                for index in own:
                    strokes[index] = replace(strokes[index], layer=layer)
                use, done = replace(use, layer=layer), use.strokes.stop
        uses.append(use)
    return replace(drawing, strokes=strokes, uses=uses)


def by_layer(strokes: Sequence[Stroke]) -> dict[str, list[Stroke]]:
    layers = defaultdict(list)
    for stroke in strokes:
        layers[stroke.layer].append(stroke)
    return dict(layers)


def short_name(layer: str) -> str:
    """The layer's name without the prefix of a drawing that was bound into this one."""
    return layer.rpartition("$0$")[2] or layer


def topic_of_layer(layer: str) -> Topic | None:
    return topic_of(layer.rpartition(BLOCK_JOINER)[2])


def roles_by_name(drawing: Drawing) -> dict[str, Role | None]:
    """The role that the name of each layer gives, or None where it says nothing."""
    dimensions = Counter(dimension.layer for dimension in drawing.dimensions)
    roles: dict[str, Role | None] = {}
    for layer, strokes in by_layer(drawing.strokes).items():
        topic = topic_of_layer(layer)
        if drawing.mark and (layer in _OWN_LAYERS or layer.startswith("BACKGROUND-")):
            roles[layer] = _OWN_LAYERS.get(layer, "background")
        elif layer in drawing.hidden:
            roles[layer] = "ignore"
        elif names_hatching(layer) and not all(stroke.filled for stroke in strokes):
            roles[layer] = "background"
        elif topic:
            roles[layer] = _ROLE_OF_TOPIC.get(topic, "background")
        else:
            roles[layer] = None
    # A layer of dimensions is one of notes, unless the drawing has no other.
    for layer in [layer for layer, role in roles.items() if role is None and dimensions[layer]]:
        others = [
            role for name, role in roles.items() if name != layer and BLOCK_JOINER not in name
        ]
        if layer != "0" and (None in others or "wall" in others):
            roles[layer] = "background"
    return roles


def chosen_roles(layers: Sequence[str], wishes: Mapping[str, Role]) -> dict[str, Role]:
    """The roles that the user's patterns give, layer by layer."""
    chosen: dict[str, Role] = {}
    for pattern, role in wishes.items():
        matches = [pattern] if pattern in layers else _matching(layers, pattern.casefold())
        if not matches:
            listed = ", ".join(sorted(layers)[:30]) + ", …" * (len(layers) > 30)
            raise InputError(f"no layer with lines is named “{pattern}”. There are: {listed}")
        chosen |= dict.fromkeys(matches, role)
    return chosen


def _matching(layers: Sequence[str], pattern: str) -> list[str]:
    """The layers that match the pattern, with or without the prefix of a linked drawing."""
    patterns = pattern, f"*${pattern}", f"*|{pattern}"
    return [name for name in layers if any(fnmatchcase(name.casefold(), p) for p in patterns)]


def guess_by_shape(
    layers: Mapping[str, list[Stroke]],
    roles: Mapping[str, Role | None],
    fixed: set[str],
    size: float,
) -> dict[str, Role]:
    """Roles for the layers that have none, and for others if no building is found without them.

    The layers are in metres, and the building is `size` long. `fixed` ones keep their roles.
    """
    taken = {role for name in layers if (role := roles[name]) and topic_of_layer(name) != "window"}
    free = {name: strokes for name, strokes in layers.items() if name not in fixed}
    guessed = _misnamed_doors({k: v for k, v in free.items() if roles[k] == "door"}, size, taken)
    taken |= set(guessed.values())
    guessed |= _roles_by_shape({k: v for k, v in layers.items() if roles[k] is None}, size, taken)
    for layer in [layer for layer, role in guessed.items() if role == "column"]:
        others = [stroke for strokes in layers.values() for stroke in strokes]
        if are_furnished(columns_among(layers[layer][:400], True)[0], others, layers[layer]):
            guessed[layer] = "background"
    found = taken | set(guessed.values())
    if "wall" not in found:
        # Some offices call the layer of all visible edges the outline.
        outlines = [name for name in free if roles[name] == "outline"]
        guessed |= {name: "wall" for name in outlines if _wall_score(free[name])[0] > 1.2 * size}
    if not found & {"wall", "outline"}:
        topics = ("furnishing", "elsewhere", "floor")
        rest = {
            k: v
            for k, v in free.items()
            if roles[k] == "background" and topic_of_layer(k) in topics
        }
        guessed |= _roles_by_shape(rest, size, found)
    return guessed


def are_furnished(
    rings: Sequence[Stroke], strokes: Sequence[Stroke], own: Sequence[Stroke]
) -> bool:
    """Whether the rings hold many lines of other layers, which a column or a void does not."""
    skipped = {name for name in {s.layer for s in strokes} if names_hatching(name)} | {own[0].layer}
    starts = np.array([s.points[0] for s in strokes if s.layer not in skipped], complex)
    inside = shapely.union_all(shapely.convex_hull(lines_of(rings))).buffer(-0.02)
    return bool(shapely.contains_xy(inside, starts.real, starts.imag).sum() > 4 * len(rings))


def _misnamed_doors(
    layers: Mapping[str, list[Stroke]], size: float, taken: set[Role]
) -> dict[str, Role]:
    """Other roles for layers named for doors that hold the walls, or are two-door cabinets."""
    roles: dict[str, Role] = {}
    for layer, strokes in layers.items():
        if BLOCK_JOINER not in layer:
            if "wall" not in taken and _wall_score(strokes)[0] > 2 * size:
                roles[layer] = "wall"
        elif not find_swings(strokes[:400]):
            shapes = filter(None, map(area_of, strokes[:400]))
            if any(not shape.buffer(-0.25).is_empty for shape in shapes):
                roles[layer] = "background"
    return roles


def _roles_by_shape(
    layers: Mapping[str, list[Stroke]], size: float, taken: set[Role]
) -> dict[str, Role]:
    """A role for each layer from its lines. `taken` are the roles that other layers have."""
    roles = {layer: _role_of_parts(layer, strokes, taken) for layer, strokes in layers.items()}
    open_layers = {
        layer: solid
        for layer, role in roles.items()
        if role == "background"
        and BLOCK_JOINER not in layer
        and (solid := [stroke for stroke in layers[layer] if not stroke.dashed])
    }
    if "wall" in taken or not open_layers:
        return roles
    scores = {layer: _wall_score(strokes) for layer, strokes in open_layers.items()}
    walls = [
        name for name, (length, share) in scores.items() if length > 0.3 * size and share > 0.7
    ]
    best = max(scores, key=lambda layer: scores[layer][0])
    if scores[best][0] > 1.2 * size:
        return roles | dict.fromkeys([best, *walls], "wall")
    if "outline" not in taken:
        widest = max(open_layers, key=lambda layer: _box_perimeter(open_layers[layer]))
        lines = open_layers[widest]
        is_one_ring = sum(shapely.length(lines_of(lines))) < 1.15 * _box_perimeter(lines) or (
            len(lines) == 1 and area_of(lines[0]) is not None
        )
        roles[widest] = "outline" if is_one_ring else "wall"
    return roles | dict.fromkeys(walls, "wall")


def _role_of_parts(layer: str, strokes: list[Stroke], taken: set[Role]) -> Role:
    sample = strokes[:400]
    doors = [swing for swing in find_swings(sample) if 0.55 < swing.width < 2.6 and swing.leaves]
    length = float(sum(shapely.length(lines_of(sample))))
    if doors and 9 * sum(door.width for door in doors) > length:
        return "door"
    if np.mean(sizes_of(sample) < 1.3) >= 0.9:
        columns, rest = columns_among(sample, mixed=True)
        # The fewer they are, the plainer they must be, because lamps and drums come in pairs too.
        most_lines = 16 if len(columns) >= 4 else 2 if BLOCK_JOINER in layer else 6
        is_enough = len(columns) >= (4 if "column" in taken else 2)
        is_plain = len(sample) <= most_lines * len(columns) and len(rest) <= 0.1 * len(sample)
        if is_enough and is_plain and _stand_on_grid(columns):
            return "column"
    return "background"


def _stand_on_grid(columns: list[Stroke]) -> bool:
    """Whether the shapes stand in rows, and further apart than chairs and drums do."""
    centres = shapely.get_coordinates(shapely.centroid(lines_of(columns)))
    offsets = np.abs(centres[:, None] - centres[None, :])
    distances = np.hypot(*offsets.T) + np.diag(np.full(len(centres), np.inf))
    is_in_row = ((offsets.min(axis=2) < 0.05) & np.isfinite(distances)).any(axis=1)
    return bool(np.median(distances.min(axis=1)) > 2.9 and is_in_row.mean() >= 0.75)


def _wall_score(strokes: list[Stroke]) -> tuple[float, float]:
    """The length of the long strips as thick as walls, and their share of all long lines."""
    if len(strokes) > _MAX_SCORED:
        strokes = [strokes[index] for index in np.argsort(-sizes_of(strokes))[:_MAX_SCORED]]
    strips = [strip for strip in find_strips(strokes, 0.6, 0.8) if strip.length > 0.4]
    paired = sum(strip.length for strip in strips if strip.thickness >= 0.06)
    long = sum(strip.length for strip in strips if strip.thickness >= 0.06 and strip.length > 1.5)
    share = paired / (sum(strip.length for strip in strips) or 1.0)
    return long + 0.5 * (paired - long), share * (long > 0.6 * paired)


def _box_perimeter(strokes: list[Stroke]) -> float:
    left, bottom, right, top = box_of(strokes)
    return 2 * (right - left + top - bottom)
