"""A PNG, a JPEG or a PDF page of a plan, as a background to trace."""

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from designer.formats.dxf.options import ImportOptions
from designer.formats.reading import blaming, read_bytes
from solvers.errors import InputError
from solvers.model import METRES, Picture, Project

MAX_BYTES = 40 << 20
MAX_PDF_BYTES = 200 << 20
# Qt refuses to load a picture that takes more than 256 MB.
MAX_PIXELS = 64_000_000
_ASSUMED_METRES = 50.0
_PNG = b"\x89PNG\r\n\x1a\n"
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_ORIENTATION_TAG = 0x0112


@dataclass(frozen=True)
class PictureFile:
    # Upright, with its size in pixels.
    picture: Picture
    page_count: int = 1
    # Of a PDF page: the width of a pixel on paper in metres, and the N of the 1:N that it states.
    paper_pixel: float | None = None
    stated_scale: float | None = None


def import_picture(
    path: str | Path, into: Project | None = None, options: ImportOptions | None = None
) -> tuple[Project, list[str]]:
    """`options.scale` is the metres that one pixel stands for."""
    path, options = Path(path), options or ImportOptions()
    file = read_picture(path, options.page)
    options = replace(options, paper_scale=options.paper_scale or file.stated_scale)
    project, notes = with_picture(into or Project(path.stem), file, options)
    if file.page_count > 1:
        notes.append(f"It is page {options.page} of {file.page_count}; --page chooses another.")
    return project, notes


def read_picture(path: Path, page: int = 1) -> PictureFile:
    data = read_bytes(path, MAX_PDF_BYTES if path.suffix.lower() == ".pdf" else MAX_BYTES)
    with blaming(path):
        if b"%PDF-" not in data[:1024] or data.startswith((_PNG, b"\xff\xd8")):
            return PictureFile(_picture(path.name, data))
        from designer.formats.pdf_page import render_page

        rendered = render_page(data, page)
        name = f"{path.name}, page {page}" if rendered.page_count > 1 else path.name
        picture = _picture(name, rendered.png)
        return PictureFile(picture, rendered.page_count, rendered.pixel, rendered.stated_scale)


def with_picture(
    project: Project, file: PictureFile, options: ImportOptions
) -> tuple[Project, list[str]]:
    """It takes the place of a picture of the same name, or else starts at the floor's corner."""
    picture, unit = file.picture, METRES[project.units]
    outline = project.site.floor.outline if project.site.floor else ((0.0, 0.0),)
    xs, ys = ([vertex[axis] for vertex in outline] for axis in (0, 1))
    if options.scale:
        width, doubts = picture.size[0] * options.scale / unit, []
    elif file.paper_pixel and options.paper_scale:
        width = picture.size[0] * file.paper_pixel * options.paper_scale / unit
        doubts = [
            f"That follows from the scale 1:{options.paper_scale:g}, which is wrong if the page "
            "was shrunk to fit its paper. A known length is safer."
        ]
    else:
        width = max(xs) - min(xs) or _ASSUMED_METRES / unit
        doubts = ["That size is only assumed. Give one known length to scale it."]
    size = width, width * picture.size[1] / picture.size[0]
    old = next((each for each in project.pictures if each.name == picture.name), None)
    corner, turn = (old.corner, old.turn) if old else ((min(xs), min(ys)), 0.0)
    others = tuple(each for each in project.pictures if each.name != picture.name)
    placed = replace(picture, corner=corner, size=size, turn=turn)
    note = f"The picture is a background of {size[0]:.4g} × {size[1]:.4g} {project.units}."
    return replace(project, pictures=(*others, placed)), [note, *doubts]


def _picture(name: str, data: bytes) -> Picture:
    width, height = _pixel_size(data)
    if width * height > MAX_PIXELS:
        raise InputError(f"{width:,} × {height:,} pixels are more than the limit of {MAX_PIXELS:,}")
    orientation = _orientation(_exif(data))
    # From 5 on, the stored image lies on its side.
    size = (float(height), float(width)) if orientation >= 5 else (float(width), float(height))
    return Picture(name, data, (0.0, 0.0), size, orientation=orientation)


def _exif(data: bytes) -> bytes:
    """The EXIF block, from its TIFF header on, or nothing."""
    if data.startswith(_PNG):
        found = re.search(rb"eXIf(?=II\*\0|MM\0\*)", data)
        return data[found.end() : found.end() + 65_536] if found else b""
    for marker, start, end in _jpeg_segments(data):
        if marker == 0xE1 and data.startswith(b"Exif\0\0", start):
            return data[start + 6 : end]
    return b""


def _orientation(exif: bytes) -> int:
    """The value of the orientation tag. A missing or damaged one means upright."""
    order = "<" if exif.startswith(b"II") else ">"
    with suppress(struct.error):
        (directory,) = struct.unpack_from(f"{order}I", exif, 4)
        (count,) = struct.unpack_from(f"{order}H", exif, directory)
        for entry in range(directory + 2, directory + 2 + 12 * count, 12):
            tag, _, _, value = struct.unpack_from(f"{order}HHIH", exif, entry)
            if tag == _ORIENTATION_TAG and 1 <= value <= 8:
                return value
    return 1


def _pixel_size(data: bytes) -> tuple[int, int]:
    try:
        if data.startswith(_PNG):
            size = struct.unpack_from(">II", data, 16) if b"IEND" in data else (0, 0)
        elif data.startswith(b"\xff\xd8"):
            size = _jpeg_size(data)
        else:
            raise InputError("this is neither a PNG or JPEG picture nor a PDF file")
    except struct.error:
        size = 0, 0
    if not all(size):
        raise InputError("the picture is damaged or cut short")
    return size


def _jpeg_size(data: bytes) -> tuple[int, int]:
    for marker, start, _ in _jpeg_segments(data):
        if marker in _JPEG_FRAMES and b"\xff\xd9" in data[start:]:
            height, width = struct.unpack_from(">HH", data, start + 1)
            return width, height
    return 0, 0


def _jpeg_segments(data: bytes) -> Iterator[tuple[int, int, int]]:
    """The marker of each segment before the pixels, and where its content starts and ends."""
    at = 2
    for _ in range(10_000):
        if at + 4 > len(data) or data[at] != 0xFF:
            return
        marker, length = struct.unpack_from(">BH", data, at + 1)
        if marker != 0xFF:
            yield marker, at + 4, at + 2 + length
        at += 1 if marker == 0xFF else 2 + length
