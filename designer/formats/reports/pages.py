"""Headings, paragraphs and tables that flow down A4 pages."""

from collections.abc import Sequence

from designer.drawing.styles import BAD, BLACK, MUTED, TINT
from designer.drawing.text_fitting import elided, ems, wrapped
from designer.formats.reports.marks import Mark, Rect, ShapeMark, Sheet, TextMark, rule
from designer.formats.reports.tables import Table

A4 = (595.0, 842.0)
BODY = Rect(45, 45, A4[0] - 90, A4[1] - 105)
ROW = 15.0
CELL_SIZE = 8.5
CELL_PADDING = 5.0
# Bold letters are this much wider.
BOLD = 1.07


class PageFlow:
    def __init__(self) -> None:
        self._pages: list[list[Mark]] = [[]]
        self._y = BODY.y

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return BODY.bottom - self._y

    def need(self, height: float) -> None:
        """Start a new page unless that much fits on this one."""
        if height > self.room and self._y > BODY.y:
            self._pages.append([])
            self._y = BODY.y

    def take(self, height: float) -> Rect:
        """The next strip of a page, for the caller to `draw` in."""
        self.need(height)
        self._y += height
        return Rect(BODY.x, self._y - height, BODY.width, height)

    def draw(self, *marks: Mark) -> None:
        self._pages[-1] += marks

    def gap(self, height: float) -> None:
        if self._y > BODY.y:
            self._y += height

    def heading(self, text: str, keep: float = 4 * ROW) -> None:
        """`keep` is the height of what must follow on the same page."""
        self.gap(18)
        self.need(24 + keep)
        self.paragraph(text, 13, bold=True)
        self.gap(4)

    def paragraph(
        self,
        text: str,
        size: float = 9.5,
        colour: str = BLACK,
        bold: bool = False,
        bullet: str = "",
    ) -> None:
        indent = 12 if bullet else 0
        room = (BODY.width - indent) / size / (BOLD if bold else 1)
        for index, line in enumerate(wrapped(text, room)):
            box = self.take(1.4 * size)
            self.draw(TextMark((box.x + indent, box.y + size), line, size, colour, bold=bold))
            if bullet and not index:
                self.draw(TextMark((box.x, box.y + size), bullet, size, MUTED))

    def table(self, table: Table) -> None:
        """The header is repeated on each page."""
        texts = table.texts()
        widths = _column_widths([table.header, *texts])
        numeric = [table.is_numeric(column) for column in range(len(widths))]
        for index, cells in enumerate(texts):
            if not index or self.room < ROW:
                self.need(2 * ROW)
                self._row(table.header, widths, numeric, is_header=True)
            self._row(cells, widths, numeric, is_header=False)

    def sheets(self, title: str, footer: str, warning: str) -> list[Sheet]:
        """The pages, numbered. A `warning` stands at the top of each."""
        sheets, y = [], BODY.bottom + 30
        warning, footer = elided(warning, BODY.width / 10), elided(footer, (BODY.width - 80) / 7.5)
        for number, marks in enumerate(self._pages, 1):
            count = f"Page {number} of {len(self._pages)}"
            frame = [
                TextMark((BODY.x, BODY.y - 14), warning, 9, BAD, bold=True),
                TextMark((BODY.x, y), footer, 7.5, MUTED),
                TextMark((BODY.right, y), count, 7.5, MUTED, "end"),
            ]
            sheets.append(Sheet(title, A4, [*marks, *frame]))
        return sheets

    def _row(
        self, cells: Sequence[str], widths: list[float], numeric: list[bool], is_header: bool
    ) -> None:
        box = self.take(ROW)
        line = rule((box.x, box.bottom), (box.right, box.bottom), width=0.3)
        self.draw(ShapeMark([box.corners], fill=TINT) if is_header else line)
        left, y = box.x, box.y + 10.5
        for cell, width, to_right in zip(cells, widths, numeric, strict=True):
            text = elided(cell, (width - 2 * CELL_PADDING) / CELL_SIZE)
            x = left + width - CELL_PADDING if to_right else left + CELL_PADDING
            self.draw(
                TextMark((x, y), text, CELL_SIZE, BLACK, "end" if to_right else "start", is_header)
            )
            left += width


def _column_widths(rows: Sequence[Sequence[str]]) -> list[float]:
    """They fill the page's width. Where that is too little, only the widest columns give way."""
    widths = [
        BOLD * CELL_SIZE * max(map(ems, column)) + 2 * CELL_PADDING
        for column in zip(*rows, strict=True)
    ]
    left = BODY.width
    for done, column in enumerate(sorted(range(len(widths)), key=widths.__getitem__)):
        widths[column] = min(widths[column], left / (len(widths) - done))
        left -= widths[column]
    return [width + left / len(widths) for width in widths]
