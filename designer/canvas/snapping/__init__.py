"""Where a point or a moving body lands: on the grid, or on something that is already there."""

from designer.canvas.snapping.snapper import Snap, Snapper

__all__ = ["Snap", "Snapper"]
