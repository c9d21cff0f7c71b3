"""The drawing area: view, items, tools, snapping and overlays."""
