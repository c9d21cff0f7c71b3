"""From a file's bytes to an ezdxf document, however the file was saved."""

import codecs
import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.loader import load_dxf_structure
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader, tag_compiler
from ezdxf.lldxf.types import DXFTag
from ezdxf.tools.codepage import toencoding

from designer.formats.dxf.reading.counting import least_entities
from designer.formats.dxf.reading.encoding import codec_of, declared_code_page
from designer.formats.dxf.reading.limits import check_contents, check_lines
from solvers.errors import Cancelled, InputError
from solvers.progress import Progress

_BINARY = b"AutoCAD Binary DXF"

# Its complaints about odd files would reach standard error; the notes say what matters.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def open_document(data: bytes, progress: Progress) -> tuple[Document, bool]:
    """The document, and whether it had to be repaired."""
    is_binary = data.startswith(_BINARY)
    lines = len(data) // 4 if is_binary else data.count(b"\n") or data.count(b"\r")
    check_lines(lines)
    text, count = "" if is_binary else _decoded(data), lines // 2
    check_contents(least_entities(text))
    try:
        tags = ascii_tags_loader(io.StringIO(text)) if text else _binary_tags(data)
        document, repaired = _load(tags, count, progress), False
    # On a damaged file ezdxf raises errors of every kind.
    except Cancelled:
        raise
    except Exception as error:
        # A missing name for model space loses nothing.
        document, repaired = _repair(text, error, progress), error.args != ("MODEL",)
    # ezdxf gives a file without a header its own default, which is metres.
    if "$INSUNITS" not in text[:200_000] and b"$INSUNITS" not in data[:200_000]:
        document.header["$INSUNITS"] = 0
    return document, repaired


def _binary_tags(data: bytes) -> Iterable[DXFTag]:
    """ezdxf knows only the code pages of Windows, so text in another is decoded again."""
    page, tags = declared_code_page(data), binary_tags_loader(data)
    used, right = toencoding(page), codec_of(page)
    if used == right or re.search(rb"AC10[2-9]\d", data[:1024]):  # since R2007 it is UTF-8
        return tags
    return (
        DXFTag(tag.code, tag.value.encode(used, "surrogateescape").decode(right, "replace"))
        if isinstance(tag.value, str)
        else tag
        for tag in tags
    )


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    elif b"\0" in data[:2]:
        text = data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode(codec_of(declared_code_page(data)), "replace")
    if not text.strip():
        raise InputError("the file is empty")
    text = text.lstrip().replace("\r\n", "\n")
    text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
    if not re.search(r"^ *0 *\n *SECTION", text[:100_000], re.MULTILINE | re.IGNORECASE):
        raise InputError("this is not a DXF or DWG drawing")
    # The preview picture is of no use here, and some programs write it wrongly.
    if (start := text.rfind("\nTHUMBNAILIMAGE\n")) > 0 and (end := text.find("ENDSEC", start)) > 0:
        text = f"{text[:start]}\nTHUMBNAILIMAGE\n0\n{text[end:]}"
    # Names of entities and sections are compared as they are written.
    return re.sub(r"[ \t]+\n", "\n", text) if re.search(r"SECTION[ \t]+\n", text[:999]) else text


class _ReportingList(list):
    """A list that reports how far it has been read."""

    report: Callable[[float], None]

    def __iter__(self) -> Iterator[Any]:
        return _reporting(super().__iter__(), len(self), 500, self.report)


def _reporting(
    items: Iterable[Any], count: int, every: int, report: Callable[[float], None]
) -> Iterator[Any]:
    for index, item in enumerate(items):
        if index % every == 0:
            report(min(1.0, index / (count or 1)))
        yield item


def _load(tags: Iterable[Any], count: int, progress: Progress) -> Document:
    """What `Document.load` does, in two steps, so that the second can report and be cancelled."""
    shown = 0.0

    def report(share: float) -> None:
        nonlocal shown
        shown = max(shown, share)
        progress(shown, "Reading the file")

    tags = _reporting(tags, count, 10_000, lambda share: report(0.55 * share))
    sections = load_dxf_structure(tag_compiler(tags))
    sections.pop("THUMBNAILIMAGE", None)
    for name in {"ENTITIES", "BLOCKS"} & sections.keys():
        sections[name] = watched = _ReportingList(sections[name])
        watched.report = lambda share: report(0.55 + 0.45 * share)
    document = Document()
    document._load_section_dict(sections)
    document.modelspace()  # raises if that layout is missing, which the repair mends
    return document


class _ReportingStream(io.BytesIO):
    def __init__(self, data: bytes, progress: Progress) -> None:
        super().__init__(data)
        self._size, self._progress, self._lines = len(data), progress, 0

    def readline(self, size: int | None = -1, /) -> bytes:
        self._lines += 1
        if self._lines % 20_000 == 0:
            self._progress(self.tell() / self._size, "Repairing the file")
        return super().readline(size)


def _repair(text: str, fault: Exception, progress: Progress) -> Document:
    # Whatever the header says of the encoding is then true.
    data = re.sub(r"[^\x00-\x7f]", lambda letter: rf"\U+{ord(letter[0]):04X}", text).encode()
    # The last section holds the list of layouts, which ezdxf makes afresh if it is missing.
    drawn = re.split(rb"\n *0\nSECTION\n *2\nOBJECTS\n", data)[0] + b"\n0\nEOF\n"
    for attempt in (data, drawn):
        try:
            document, _ = recover.read(_ReportingStream(attempt, progress))
            if len(document.modelspace()):
                return document
        except Cancelled:
            raise
        except Exception:
            continue
    cause = " ".join(str(fault).split())[:150].rstrip(".") or type(fault).__name__
    raise InputError(f"the drawing is damaged or cut short ({cause}). Save it again from CAD")
