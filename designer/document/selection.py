"""Naming the parts of a project that a user can select."""

from typing import Literal, NamedTuple

Kind = Literal["facility", "floor", "wall", "door", "obstacle", "passage", "zone", "flow"]


class Ref(NamedTuple):
    """A door is its wall's `id` and its `index` there; a flow is its `index` in the project."""

    kind: Kind
    id: str = ""
    index: int = 0
