"""Lengths and coordinates that are typed while drawing."""

import cmath
import math
import re

from designer.document.edits.sizes import tidy_point
from solvers.errors import InputError
from solvers.model import Point, turn_vector

STARTERS = frozenset("0123456789.-@")
FOLLOWERS = STARTERS | frozenset(",;<xX*× ")
_NUMBER = re.compile(r"[-+]?(\d{1,10}([.,]\d{0,12})?|[.,]\d{1,12})")


def number(text: str) -> float:
    """With a decimal point or a decimal comma."""
    if not _NUMBER.fullmatch(text := text.strip()):
        raise InputError(f"“{text}” is not a number." if text else "A number is missing.")
    return float(text.replace(",", "."))


def size(text: str) -> Point | None:
    """The width and depth in `40x24`; None if the text is not of that form."""
    sides = re.split(r"[xX*×]", text)
    if len(sides) != 2:
        return None
    width, depth = map(number, sides)
    if width <= 0 or depth <= 0:
        raise InputError("Both sides must be above 0.")
    return width, depth


def point(text: str, last: Point | None, towards: Point) -> Point:
    """Reads `x,y`, `@dx,dy`, `length<angle`, or a length from `last` in the pointer's direction.

    Those who write decimal commas part x from y with a semicolon.
    """
    relative, text = text.startswith("@"), text.removeprefix("@")
    fields = text.split(";" if ";" in text else ",")
    if "<" not in text and len(fields) == 2 and not relative:
        return number(fields[0]), number(fields[1])
    if last is None:
        raise InputError("Click the first point, or type it as x,y.")
    if "<" in text:
        length, angle = text.split("<", 1)
        step = number(length) * complex(*turn_vector(number(angle)))
    elif len(fields) == 2:
        step = complex(number(fields[0]), number(fields[1]))
    else:
        heading = math.degrees(cmath.phase(complex(*towards) - complex(*last)))
        step = number(text) * complex(*turn_vector(heading))
    return tidy_point((last[0] + step.real, last[1] + step.imag))
