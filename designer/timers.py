"""Timers that are made with their slot."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer


def timer(parent: QObject, milliseconds: int, slot: Callable, *, repeats: bool = False) -> QTimer:
    """Not started yet."""
    made = QTimer(parent, interval=milliseconds, singleShot=not repeats)
    made.timeout.connect(slot)
    return made
