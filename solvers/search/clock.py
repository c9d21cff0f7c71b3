"""The time of a search, which stands still while it is paused or slowed down."""

import threading
import time


class Clock:
    def __init__(self) -> None:
        self._stopped_at: float | None = None
        self._changed = threading.Condition()
        self._holds = {"unstarted"}
        self._banked = 0.0
        self._since = 0.0

    @property
    def seconds(self) -> float:
        with self._changed:
            return self._banked + (0.0 if self._holds else time.perf_counter() - self._since)

    @property
    def stopped(self) -> bool:
        return self._stopped_at is not None

    @property
    def seconds_since_stop(self) -> float:
        """0 until it is stopped."""
        return 0.0 if self._stopped_at is None else time.perf_counter() - self._stopped_at

    def is_held(self, reason: str) -> bool:
        return reason in self._holds

    def hold(self, reason: str) -> None:
        with self._changed:
            self._banked = self.seconds
            self._holds.add(reason)

    def release(self, reason: str) -> None:
        with self._changed:
            self._banked = self.seconds
            self._since = time.perf_counter()
            self._holds.discard(reason)
            self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            if self._stopped_at is None:
                self._stopped_at = time.perf_counter()
            self._changed.notify_all()

    def wait_while_held(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self.stopped or not self._holds)

    def linger(self, seconds: float) -> None:
        """Hold all threads for a while, so that a person can follow the animation."""
        self.hold("lingering")
        with self._changed:
            self._changed.wait_for(lambda: self.stopped, seconds)
        self.release("lingering")
