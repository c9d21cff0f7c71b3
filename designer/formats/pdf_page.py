"""One page of a PDF file, rendered by PDFium as a PNG picture."""

import math
import struct
import zlib
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium

from designer.formats.stated_scales import stated_scales
from solvers.errors import InputError

_METRES_PER_POINT = 0.0254 / 72
_MAX_DOTS_PER_INCH = 300
_MAX_PIXELS = 24_000_000
# A scan that compresses badly is rendered coarser, to keep the project file small.
_MAX_PNG_BYTES = 12 << 20


@dataclass(frozen=True)
class RenderedPage:
    png: bytes
    page_count: int
    # The width of one pixel on the paper, in metres.
    pixel: float
    # The N of 1:N, if the page's text states just one scale.
    stated_scale: float | None


def render_page(data: bytes, number: int) -> RenderedPage:
    """`number` counts from 1."""
    try:
        with pdfium.PdfDocument(data) as document:
            if not 1 <= number <= len(document):
                raise InputError(f"there is no page {number}; the last is page {len(document)}")
            page = document[number - 1]
            width, height = page.get_size()
            scale = min(_MAX_DOTS_PER_INCH / 72, math.sqrt(_MAX_PIXELS / (width * height)))
            while len(png := _png(page.render(scale, rev_byteorder=True))) > _MAX_PNG_BYTES:
                scale *= 0.6
            scales = stated_scales([page.get_textpage().get_text_range()])
            stated = scales[0] if len(scales) == 1 else None
            return RenderedPage(png, len(document), _METRES_PER_POINT / scale, stated)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError("the PDF file needs a password. Print it to a new one") from None
        raise InputError("the PDF file is damaged or cut short") from None


def _png(bitmap: pdfium.PdfBitmap) -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        check = zlib.crc32(kind + body)
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", check)

    pixels = bitmap.to_numpy()[:, :, :3]
    height, width, _ = pixels.shape
    # Each row starts with the number of its filter, and 0 is none.
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    chunks = (b"IHDR", header), (b"IDAT", zlib.compress(rows.tobytes(), 4)), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*each) for each in chunks)
