"""Digests of values, which are equal in two processes if the values are."""
from __future__ import annotations

import hashlib
from types import FunctionType, ModuleType
from typing import Any, Iterator

from .generators import global_generators, recipe_if_unseeded
from .notebook import NotebookText


def digest_of(value: Any, text: NotebookText) -> str:
    """Code counts by its name, as does a global or an unseeded generator, and an object by what pickle would keep."""
    # By id. The value is kept, so that no other gets its id.
    seen: dict[int, tuple[Any, str]] = {key: (None, module) for key, (module, _) in global_generators().items()}

    def digest(item: Any) -> str:
        kind = type(item)
        if item is None or kind in (bool, int, float, complex, str):
            return ascii(item)
        if kind in (bytes, bytearray):
            return hashlib.sha256(item).hexdigest()
        if id(item) not in seen:
            seen[id(item)] = item, "cycle"
            parts = [digest(part) for part in _parts_of(item, text)]
            if kind in (set, frozenset):
                parts.sort()
            seen[id(item)] = item, hashlib.sha256(ascii([kind.__name__, parts]).encode()).hexdigest()
        return seen[id(item)][1]

    try:
        return digest(value)
    except RecursionError:
        return "too deep"


def _parts_of(item: Any, text: NotebookText) -> list[Any]:
    kind = type(item)
    if kind in (list, tuple, set, frozenset):
        return list(item)
    if kind is dict:
        return list(item.items())
    if issubclass(kind, ModuleType):
        return [vars(item).get("__name__")]
    if issubclass(kind, type):
        return [item.__module__, item.__name__]
    if kind is FunctionType:
        return [item.__globals__.get("__name__"), item.__name__]
    try:
        if kind.__name__ == "Tensor":
            return [item.dtype, item.detach().cpu().numpy()]
        recipe = recipe_if_unseeded(item, text) or item.__reduce_ex__(4)
        return [recipe] if isinstance(recipe, str) else [
            list(part) if isinstance(part, Iterator) else part for part in recipe]
    except Exception:
        # A wrapper counts by its function, and a file or a lock by its type alone.
        return [getattr(item, name, None) for name in ("__func__", "fget")]
