"""CSV, TSV and pasted cells, in whatever encoding and with whatever separator."""

import csv
import io
import json
import locale
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from designer.formats.tables import limits
from designer.formats.tables.table import Decimal, Worksheet
from designer.formats.tables.words import tidy
from solvers.errors import InputError

_SEPARATORS = "\t;|,"
_USUAL_DECIMAL: dict[str, Decimal] = {",": "point", ";": "comma"}
# What Excel writes in western Europe and the Americas: on Windows, on a Mac, and as "MS-DOS".
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_WESTERN_TEXT = re.compile(
    r"[\0-\x7fàáâãäåæçèéêëìíîïñòóôõöøœùúûüßÀÁÂÄÅÆÇÈÉÊÍÎÑÓÔÖØŒÚÜ"
    r"\xa0²×°ºª€£§µ·–—‘’“”„«»…¿¡½¼¾•]*"
)
# A capital or a quotation mark inside a word, or three accents in a row, betray a wrong guess.
_GARBLED = re.compile(r"[a-z][À-ÖØ-ÞŒ“”„…•][a-z]|[À-ÖØ-öø-ÿ]{3}|[A-Z][”„…•][a-z]")


def sheet_from_bytes(data: bytes, file: str) -> Worksheet:
    text, encoding = _decoded(data)
    notes = (f"The text is not Unicode, and was read as {encoding}.",) if encoding else ()
    return sheet_from_text(text, file, notes)


def sheet_from_text(text: str, file: str, notes: tuple[str, ...] = ()) -> Worksheet:
    text = re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\0\x1a"))
    if text.count("\0") > len(text) // 20 or re.search("[\1-\b]", text[:1000]):
        raise InputError("this is not a table: it is neither text nor a workbook")
    if re.match(r"\s*<(!doctype|html|table|\?xml|meta)", text, re.IGNORECASE):
        raise InputError("this is a web page or XML; open it in a spreadsheet and save it as XLSX")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    text = text.replace("\0", "").rstrip("\n\t ,;")
    limits.check_extent(text.count("\n") + 1, 1)
    if text.count(separator or " ") > limits.MAX_CELLS:
        raise InputError(f"the table has more than the limit of {limits.MAX_CELLS:,} cells")
    rows = _split(text, separator) if separator else _split_at_spaces(text)
    limits.check_extent(len(rows), max(map(len, rows), default=0))
    cells = [[tidy(cell) if cell else "" for cell in row] for row in rows]
    return Worksheet(file, "", cells, _USUAL_DECIMAL.get(separator), notes)


def _decoded(data: bytes) -> tuple[str, str | None]:
    """The text, and the name of its encoding if that had to be guessed."""
    try:
        return data.decode(json.detect_encoding(data)), None
    except UnicodeDecodeError:
        if b"\0" in data:
            raise InputError("this is not a table, or its text is damaged") from None
    escaped = data.decode("utf-8-sig", errors="surrogateescape")
    strays = re.findall("[\udc80-\udcff]", escaped)
    if len(re.findall("[\xa0-\u017f]", escaped)) >= len(strays):  # UTF-8 that was edited carelessly
        mended = {ord(s): bytes([ord(s) & 255]).decode("cp1252", "replace") for s in set(strays)}
        return escaped.translate(mended), "UTF-8 with some Windows-1252"
    # Excel on this very machine is the likeliest source.
    if (own := locale.getencoding()).startswith("cp") and own not in ("cp1252", "cp65001"):
        with suppress(UnicodeDecodeError, LookupError):
            return data.decode(own), own
    for encoding, name in _WESTERN.items():
        text = data.decode(encoding, errors="replace")
        if _WESTERN_TEXT.fullmatch(text) and not _GARBLED.search(text):
            return text, name
    from charset_normalizer import from_bytes

    others = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254"]
    if match := from_bytes(data, cp_isolation=others).best():
        return str(match), match.encoding
    return data.decode("cp1252", errors="replace"), _WESTERN["cp1252"]


def _separator(text: str) -> str:
    """The one that splits the most lines, and splits them the most evenly."""
    sample = text[:200_000].lstrip("\n")

    def merit(separator: str) -> int:
        lines = sample
        if separator == ",":  # beside another separator, a comma between digits is a decimal mark
            lines = re.sub(r"(?m)^.*[;\t|].*$", _without_decimal_commas, sample)
        try:
            rows = list(islice(csv.reader(io.StringIO(lines), delimiter=separator), 200))
        except csv.Error:
            return int(separator in sample)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return widths.total() + max(widths.values(), default=0)

    best = max(_SEPARATORS, key=merit)
    return best if merit(best) else ""


def _without_decimal_commas(line: re.Match[str]) -> str:
    return re.sub(r"(?<=\d),(?=\d)", ".", line[0])


def _split(text: str, separator: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            if any(cell.count("\n") > 1 and cell.count(separator) > 3 for cell in row if cell):
                _check_quotes_closed(text, len(rows))
            rows.append(row)
    except csv.Error:
        cause = "a cell is far too long, or a quotation mark is not closed"
        raise InputError(f"row {len(rows) + 1}: {cause}") from None
    return rows


def _check_quotes_closed(text: str, row: int) -> None:
    if text.count('"') % 2:
        raise InputError(f"row {row + 1}: a quotation mark is not closed")


def _split_at_spaces(text: str) -> list[list[str]]:
    """Columns that are lined up with spaces, or numbers with a space between them."""
    lines = [line.strip() for line in text.split("\n")]
    return [
        re.split(" {2,}", line) if re.search(r"[^\W\d]", line) else line.split() for line in lines
    ]
