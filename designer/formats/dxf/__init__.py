"""DXF drawings in and out. `options` is light; the rest imports ezdxf."""
