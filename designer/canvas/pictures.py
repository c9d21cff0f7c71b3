"""Decodes a background picture."""

from PySide6.QtGui import QImage, QTransform

# By EXIF orientation: where the stored image's x and y axes point once it is upright.
_AXES = {
    2: (-1, 0, 0, 1),
    3: (-1, 0, 0, -1),
    4: (1, 0, 0, -1),
    5: (0, 1, 1, 0),
    6: (0, 1, -1, 0),
    7: (0, -1, -1, 0),
    8: (0, -1, 1, 0),
}


def upright_image(data: bytes, orientation: int) -> QImage:
    """A null image if the data is damaged."""
    image, axes = QImage.fromData(data), _AXES.get(orientation)
    return image.transformed(QTransform(*axes, 0, 0)) if axes else image
