"""A PNG or JPEG of a plan as a background to trace."""

import struct
from dataclasses import replace
from pathlib import Path

from designer.formats.dxf.options import ImportOptions
from designer.formats.reading import blaming, read_bytes
from solvers.errors import InputError
from solvers.model import METRES, Picture, Project

MAX_BYTES = 40 << 20
# Qt refuses to load a picture that takes more than 256 MB.
MAX_PIXELS = 64_000_000
_ASSUMED_METRES = 50.0
_PNG = b"\x89PNG\r\n\x1a\n"
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}


def import_picture(
    path: str | Path, into: Project | None = None, options: ImportOptions | None = None
) -> tuple[Project, list[str]]:
    """`options.scale` is the metres that one pixel stands for."""
    path = Path(path)
    picture = read_picture(path)
    return with_picture(into or Project(path.stem), picture, options.scale if options else None)


def read_picture(path: Path) -> Picture:
    """Its size is in pixels."""
    data = read_bytes(path, MAX_BYTES)
    with blaming(path):
        width, height = _pixel_size(data)
        if width * height > MAX_PIXELS:
            raise InputError(
                f"{width:,} × {height:,} pixels are more than the limit of {MAX_PIXELS:,}"
            )
    return Picture(path.name, data, (0.0, 0.0), (float(width), float(height)))


def with_picture(
    project: Project, picture: Picture, metres_per_pixel: float | None
) -> tuple[Project, list[str]]:
    """It takes the place of a picture of the same name, or else starts at the floor's corner."""
    outline = project.site.floor.outline if project.site.floor else ((0.0, 0.0),)
    xs, ys = ([vertex[axis] for vertex in outline] for axis in (0, 1))
    unit = METRES[project.units]
    if metres_per_pixel:
        width = picture.size[0] * metres_per_pixel / unit
    else:
        width = max(xs) - min(xs) or _ASSUMED_METRES / unit
    size = width, width * picture.size[1] / picture.size[0]
    corners = (each.corner for each in project.pictures if each.name == picture.name)
    placed = replace(picture, corner=next(corners, (min(xs), min(ys))), size=size)
    others = tuple(each for each in project.pictures if each.name != picture.name)
    notes = [f"The picture is a background of {size[0]:.4g} × {size[1]:.4g} {project.units}."]
    if not metres_per_pixel:
        notes.append("That size is only assumed. Give one known length to scale it.")
    return replace(project, pictures=(*others, placed)), notes


def _pixel_size(data: bytes) -> tuple[int, int]:
    try:
        if data.startswith(_PNG):
            size = struct.unpack_from(">II", data, 16) if b"IEND" in data else (0, 0)
        elif data.startswith(b"\xff\xd8"):
            size = _jpeg_size(data)
        else:
            raise InputError("this is neither a PNG nor a JPEG picture")
    except struct.error:
        size = 0, 0
    if not all(size):
        raise InputError("the picture is damaged or cut short")
    return size


def _jpeg_size(data: bytes) -> tuple[int, int]:
    at = 2
    for _ in range(10_000):
        lead, marker, length = struct.unpack_from(">BBH", data, at)
        if lead != 0xFF:
            break
        if marker in _JPEG_FRAMES and b"\xff\xd9" in data[at:]:
            height, width = struct.unpack_from(">HH", data, at + 5)
            return width, height
        at += 1 if marker == 0xFF else 2 + length
    return 0, 0
