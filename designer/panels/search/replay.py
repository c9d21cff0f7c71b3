"""Playing a finished search again."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from designer.icons import icon
from designer.panels.widgets import action, row, tool_button
from designer.timers import timer
from solvers.search.results import Frame

FRAME_MILLISECONDS = 50
SLOW_FRAME_MILLISECONDS = 350


class Replay(QWidget):
    """The slider's last step is the present: there the plan shows the project again."""

    # A Frame, or None at the end.
    frame_changed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._frames: Sequence[Frame] = ()
        self.play = action(self, "Replay", self._toggle, "replay", tip="Watch the search again")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.valueChanged.connect(self._show)
        self._timer = timer(self, FRAME_MILLISECONDS, self._advance, repeats=True)
        self.setLayout(row(tool_button(self.play, text=True), self.slider))
        self.load(())

    @property
    def is_showing(self) -> bool:
        return self.slider.value() < len(self._frames)

    def load(self, frames: Sequence[Frame]) -> None:
        self.leave()
        self._frames = frames
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(frames))
            self.slider.setValue(len(frames))
        self.setVisible(len(frames) > 1)

    def leave(self) -> None:
        self.slider.setValue(len(self._frames))

    def set_slow(self, slow: bool) -> None:
        self._timer.setInterval(SLOW_FRAME_MILLISECONDS if slow else FRAME_MILLISECONDS)

    def _toggle(self) -> None:
        if not self.is_showing:
            self.slider.setValue(0)
        self._set_playing(not self._timer.isActive())

    def _set_playing(self, playing: bool) -> None:
        self._timer.start() if playing else self._timer.stop()
        self.play.setIcon(icon("pause" if playing else "replay"))

    def _advance(self) -> None:
        if not self.slider.isSliderDown():
            self.slider.setValue(self.slider.value() + 1)

    def _show(self, index: int) -> None:
        if not self.is_showing:
            self._set_playing(False)
        self.frame_changed.emit(self._frames[index] if self.is_showing else None)
