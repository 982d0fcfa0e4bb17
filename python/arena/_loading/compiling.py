"""Counts the processor time that libraries spend on compiling, which is start-up and no part of playing."""
from __future__ import annotations

import time
from typing import Any


class CompileClock:
    """Each method is to be called with a module of its library, when that has been imported."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._depth = 0
        self._started = 0.0

    def watch_numba(self, events: Any) -> None:
        """Numba holds its lock while it compiles, or loads from its cache."""
        listener = type("Listener", (events.Listener,), {"on_start": self._enter, "on_end": self._leave})
        events.register("numba:compiler_lock", listener())

    def watch_jax(self, monitoring: Any) -> None:
        def add(event: str, seconds: float, **_: Any) -> None:
            self.seconds += seconds if event.startswith("/jax/core/compile/") else 0

        monitoring.register_event_duration_secs_listener(add)

    def _enter(self, _: Any) -> None:
        self._started = self._started if self._depth else time.process_time()
        self._depth += 1

    def _leave(self, _: Any) -> None:
        self._depth -= 1
        self.seconds += 0 if self._depth else time.process_time() - self._started
