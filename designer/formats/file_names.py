"""The extensions of plans and reports, and names for the files that are written."""

import re

DRAWING_SUFFIXES = (".dxf", ".dwg")
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".pdf")
REPORT_SUFFIXES = (".svg", ".png", ".pdf", ".xlsx", ".csv")

# Leaves room for an extension in the 255 bytes of a name.
_MAX_BYTES = 200
_FORBIDDEN = re.compile(r'[\\/:*?"<>|\x00-\x1f]+')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


def file_stem(title: str) -> str:
    """`title` as a file's name that every system allows."""
    short = _FORBIDDEN.sub("-", title).encode(errors="ignore")[:_MAX_BYTES]
    stem = short.decode(errors="ignore").strip(" .") or "Untitled"
    return f"_{stem}" if _WINDOWS_DEVICE.match(stem) else stem
