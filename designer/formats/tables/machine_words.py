"""The words for a machine's sides, shapes and vehicles, in English, German, French and Spanish."""

import re

from designer.formats.tables.words import plain
from solvers.model import SIDES, Side

_SIDES = {
    "left": r"\b(left|lh|links|gauche|izquierd[ao])\b",
    "front": r"\b(front|frontal|operator side|vorne?|avant|devant|delante|frente)\b"
    r"|vorderseit|bedienseit",
    "right": r"\b(right|rh|rechts|droite?|derech[ao])\b",
    "back": r"\b(back|rear|behind|hinten|arriere|derriere|detras|atras|traser[ao])\b|rue?ckseit",
}
_FLANKS = r"\b(sides?|lateral|laterale?s?|seitlich|seiten?|cotes?|lados?)\b"
_ALL_OR_REST = (
    r"\b(all|every|other|others|rest|remaining|else|elsewhere|alle|sonst\w*|ue?brige\w*|andere\w*"
    r"|tous|autres?|todos|otros|resto)\b"
)
_OUTER = r"\b(out(er|side)|exterior|external|exterieur|facade|fachada)\b|aussen"
_WALL = r"\b(wall|against|side|to|the|an?|at|wand|mur|pared)\b|(?<=\w)wand\b"
_YES = (
    "yes",
    "y",
    "x",
    "1",
    "true",
    "required",
    "ja",
    "j",
    "wahr",
    "oui",
    "vrai",
    "si",
    "verdadero",
)
_NO = ("", "no", "n", "0", "false", "none", "n a", "nein", "falsch", "non", "faux", "falso")
_SHAPES = {
    "rectangle": r"rect\w*|box|square|rechteck\w*|quadrat\w*|carre|cuadrad[ao]",
    "round": r"round|circ\w*|rund|kreis|rond|redond[ao]",
    "L": "l",
    "U": "u",
}
_SHAPE_FILLERS = r"\b(shaped?|form|foe?rmig|forme|forma|en|de)\b"
# By the id in the vehicle library. The first that matches counts.
_VEHICLES = {
    "robot": r"\b(agvs?|amrs?|fts|ftf|robot\w*|automated guided)\b|fahrerlos",
    "reach-truck": r"\breach\b|schubmast|retractable|retractil",
    "tugger": r"\b(tug\w*|tow\w*|milk ?run|train|tractor|tracteur|remolcador|tren)\b"
    r"|routenzug|schlepper",
    "pallet-truck": r"\b(pallet (truck|jack)s?|pump truck|walkie|ameise|transpale\w*)\b|hubwagen",
    "forklift": r"\bfork|\b(flt|lift truck|counterbalance|stacker|elevateur|elevadora)\b"
    r"|montacargas|stapler",
    "crane": r"\b(cranes?|hoist|gantry|pont roulant|palan|grue|grua|polipasto)\b|kran\b",
    "conveyor": r"\b(convey\w*|belt|convoyeur|cinta|transportador)\b|foe?rder(band|er)|rollenbahn",
    "cart": r"cart\b|\b(trolley|dolly|hand|manual\w*|walk\w*|foot|chariot|carro|carretilla)\b"
    r"|wagen\b",
}


def sides_in(text: str) -> frozenset[Side]:
    """The sides that a heading names. None for all of them, or for "the other sides"."""
    words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    sides = {side for side in SIDES if re.search(_SIDES[side], words)}
    # "Left side" is one side, "sides" are two, and "rear and sides" three.
    flanks = re.findall(_FLANKS, words)
    if flanks and (not sides or flanks[0] in ("sides", "seiten", "cotes", "lados")):
        sides |= {"left", "right"}
    return frozenset(() if is_all_or_rest(text) or len(sides) == 4 else sides)


def is_all_or_rest(text: str) -> bool:
    return bool(re.search(_ALL_OR_REST, plain(text)))


def is_no(text: str) -> bool:
    return plain(text) in _NO and text not in ("?", "✓", "✔")


def is_outer(text: str) -> bool:
    return bool(re.search(_OUTER, plain(text)))


def wall_side_in(text: str) -> Side | None:
    """The side in "left", "rear to outside wall" or "yes". None if the cell says anything else."""
    words = re.sub(rf"{_OUTER}\w*|{_WALL}", " ", plain(text))
    sides = [side for side in SIDES if re.search(_SIDES[side], words)]
    rest = re.sub("|".join(rf"(?:{rule})\w*" for rule in _SIDES.values()), " ", words).strip()
    is_plain = (rest in _YES or not rest) and "?" not in text
    return (sides or ["back"])[0] if is_plain and len(sides) < 2 else None


def shape_in(text: str) -> str:
    """A key of `_SHAPES` for "L-shaped" or "rund"; "" for anything else."""
    word = re.sub(_SHAPE_FILLERS, " ", plain(text)).strip()
    return next((shape for shape, rule in _SHAPES.items() if re.fullmatch(rule, word)), "")


def vehicle_type(name: str) -> str:
    """The id of the library's vehicle that a name suggests, or ""."""
    words = plain(name)
    return next((key for key, rule in _VEHICLES.items() if re.search(rule, words)), "")
