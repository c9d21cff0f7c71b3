"""Keeping unsaved work when the editor is ended from outside: by a signal, or by logging off."""

import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QSocketNotifier
from PySide6.QtGui import QGuiApplication

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


@contextmanager
def before_ending(application: QGuiApplication, keep: Callable[[], None]) -> Iterator[None]:
    """Calls `keep` first. Nothing is asked, since nobody may be there to answer."""

    def end(number: int, frame: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        try:
            keep()
        finally:
            signal.raise_signal(number)

    def log_off(manager: object) -> None:
        keep()

    numbers = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
    # One that is ignored, as under nohup, stays so.
    before = {n: signal.signal(n, end) for n in numbers if signal.getsignal(n) != signal.SIG_IGN}
    application.commitDataRequest.connect(log_off)
    try:
        with _woken_by_signals():
            yield
    finally:
        application.commitDataRequest.disconnect(log_off)
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def _woken_by_signals() -> Iterator[None]:
    """Python handles a signal only once it runs again, which in an idle window may be never."""
    receiver, sender = socket.socketpair()
    with receiver, sender:
        sender.setblocking(False)
        notifier = QSocketNotifier(receiver.fileno(), QSocketNotifier.Type.Read)
        notifier.activated.connect(lambda: receiver.recv(64))
        before = signal.set_wakeup_fd(sender.fileno())
        try:
            yield
        finally:
            signal.set_wakeup_fd(before)
            notifier.setEnabled(False)
