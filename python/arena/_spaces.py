"""The package's own spaces, which serve where Gymnasium cannot be imported."""
from __future__ import annotations

import functools
import importlib
from typing import Any


class Space:
    """The indices below n, or vectors of a shape. An environment's sample() is legal in the present state."""

    def __init__(self, n: int, shape: tuple[int, ...] = (), sample: Any = None) -> None:
        # The number of indices, the shape of a vector, and the function that draws one.
        self.n, self.shape, self.sample = n, shape, sample

        # The greatest value of each entry of a vector; empty if there is none.
        self._high: list[float] = []


@functools.lru_cache(maxsize=None)
def find_gymnasium() -> Any:
    """The module gymnasium, or None."""
    try:
        return importlib.import_module("gymnasium")
    except Exception:
        # A broken installation must not stop a learner that never asked for it.
        return None
