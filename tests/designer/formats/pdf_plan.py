"""A PDF of two A6 pages. The second has a red corner and states its scale."""


def save_pdf(path):
    from PySide6.QtCore import QMarginsF
    from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

    writer = QPdfWriter(str(path))
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A6))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        painter.drawText(500, 900, "Issued 11:20:05")
        writer.newPage()
        painter.fillRect(0, 0, 300, 300, "red")
        painter.drawText(500, 900, "Scale 1:200")
    return path
