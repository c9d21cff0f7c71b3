"""Code pages, and the escapes that DXF uses for letters outside them."""

import codecs
import re
from typing import Any

from ezdxf.tools.text import fast_plain_mtext, plain_text

# The values of $DWGCODEPAGE that do not end in the number of a code page.
_NAMED_PAGES = {
    "BIG5": "cp950",
    "GB2312": "gbk",
    "JOHAB": "johab",
    "KSC5601": "cp949",
    "MAC-ROMAN": "mac_roman",
    "MACINTOSH": "mac_roman",
}
# By the digit that follows \M+.
_MULTIBYTE_PAGES = {"1": "cp932", "2": "cp950", "3": "cp949", "4": "johab", "5": "gbk"}
_ESCAPE = re.compile(r"\\\\|\\U\+([0-9A-F]{4})|\\M\+([1-5])([0-9A-F]{4})", re.IGNORECASE)


def declared_code_page(data: bytes) -> str:
    """The value of $DWGCODEPAGE in a text or binary DXF, or an empty string."""
    found = re.search(rb"\$DWGCODEPAGE(?:\s+3\s+|\0\x03\0?)([\w-]+)", data[:100_000])
    return found[1].decode().upper() if found else ""


def codec_of(page: str) -> str:
    """Python's name for a code page. An unknown one is taken for Western European."""
    if part := re.fullmatch(r"ISO[_-]?8859[_-](\d+)", page):
        name = f"iso8859_{part[1]}"
    else:
        name = _NAMED_PAGES.get(page) or "cp" + re.sub(r"\D", "", page)
    try:
        return codecs.lookup(name).name
    except LookupError:
        return "cp1252"


def plain(text: str) -> str:
    """A name with its escapes decoded, on one line."""
    return _one_line(_unescaped(text))


def text_of(entity: Any) -> str:
    """What a TEXT, MTEXT or attribute shows, without formatting, on one line.

    Escapes are decoded first, because the parser of formatting takes `\\U` for a command.
    """
    if entity.dxftype() == "MTEXT":
        return formatted_text(entity.text)
    if getattr(entity, "has_embedded_mtext_entity", False):
        return formatted_text(entity.virtual_mtext_entity().text)
    text = _unescaped(entity.dxf.text)
    # Before R2018, an attribute of several lines keeps its line breaks in the one value.
    return _one_line(plain_text(text if entity.dxftype() == "TEXT" else text.replace(r"\P", " ")))


def formatted_text(text: str) -> str:
    """Text in MTEXT's notation, without formatting, on one line."""
    return _one_line(str(fast_plain_mtext(_unescaped(text).replace(r"\~", " "))))


def _unescaped(text: str) -> str:
    def letter(found: re.Match[str]) -> str:
        if found[1]:
            return chr(int(found[1], 16))
        if found[2]:
            return bytes.fromhex(found[3]).decode(_MULTIBYTE_PAGES[found[2]], "replace")
        return found[0]

    return _ESCAPE.sub(letter, text) if "\\" in text else text


def _one_line(text: str) -> str:
    # A letter beyond the basic plane is written as two escapes, a surrogate pair.
    return " ".join(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").split())
