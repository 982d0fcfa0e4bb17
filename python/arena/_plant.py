"""A positive system that is written in Python, and a plant's keys as its file has them."""
from __future__ import annotations

import json
from typing import Any, Mapping

from ._errors import ArenaError

KEYS = ("A", "B", "E", "blocks", "s", "r", "x0")


class Plant:
    """A positive system, made anew for each run. Constructor parameters with defaults are its options.

    Its methods get NumPy's arrays if the file imports NumPy, and lists otherwise.
    """

    # The keys of a plant's file, as lists, arrays or sparse matrices. Without A and B, agents are ranked by cost.
    A: Any = None
    B: Any = None
    E: Any = None
    blocks: Any = None
    s: Any = None
    r: Any = None
    x0: Any = None

    # A model file that gives those keys instead. A relative path is from the folder of the class's file.
    model: Any = None

    # An episode ends when the sum of x is below stop, by default 4% of that of x0, or after step_limit steps.
    stop: float | None = None
    step_limit = 100

    def reset(self, episode: int) -> Any:
        """Returns an episode's first state. With None, as here, that is x0."""

    def advance(self, x: Any, u: Any) -> Any:
        """Returns the next state, which may be any function of x and u. With None, as here, that is Ax + Bu."""

    def disturbance(self, x: Any, u: Any) -> Any:
        """Returns the w that is added to it. With None, as here, that is 0. The sum is clipped at 0."""


def plant_text(keys: Mapping[str, Any]) -> str:
    """The text of a plant's file. A key whose value is None is left out."""
    document = {key: _written(value) for key, value in keys.items() if value is not None}
    for key, value in document.items():
        try:
            json.dumps(value, allow_nan=False)
        except (TypeError, ValueError):
            raise ArenaError(f"the plant's {key} must hold finite numbers") from None
    return json.dumps(document, ensure_ascii=False)


def _written(value: Any) -> Any:
    if hasattr(value, "tocoo"):
        matrix = value.tocsr().tocoo(copy=True)
        matrix.sum_duplicates()
        entries = zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist())
        return {"entries": [[row + 1, column + 1, float(number)] for row, column, number in entries]}
    value = value.to_numpy() if hasattr(value, "to_numpy") else value
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, (list, tuple, range)):
        return [_written(item) for item in value]
    return int(value) if isinstance(value, bool) else value
