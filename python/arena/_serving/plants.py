"""A subclass of Plant, served to the host. PythonPlant.cs is the other side."""
from __future__ import annotations

import math
import os
import reprlib
import sys
from typing import Any

from .._agent import Message
from .._errors import ArenaError
from .._plant import KEYS, Plant, plant_text


def describe(plant: Plant, path: str) -> Message:
    """What the host is told at the start. The path is that of the plant's Python file."""
    limits = {"stop": None if plant.stop is None else float(plant.stop), "stepLimit": int(plant.step_limit)}
    keys = {key: getattr(plant, key) for key in KEYS}
    if plant.model is not None:
        if any(value is not None for value in keys.values()):
            raise ArenaError("a plant has either a model file or its own matrices, not both")
        return {**limits, "hasModel": True, "modelFile": os.path.join(os.path.dirname(path), plant.model)}
    has_model = plant.A is not None
    if plant.x0 is None or has_model != (plant.B is not None) or not has_model and type(plant).advance is Plant.advance:
        raise ArenaError("a plant needs x0, and either A and B or the method advance")
    return {**limits, "hasModel": has_model, "plant": plant_text(keys)}


def answer(plant: Plant, message: Message) -> Message:
    if message["type"] == "reset":
        return {"reset": _vector(plant.reset(message["episode"]), "reset")}
    numpy = sys.modules.get("numpy")
    shown: Any = (lambda vector: numpy.array(vector, float)) if numpy else (lambda vector: [*map(float, vector)])
    return {name: _vector(getattr(plant, name)(shown(message["x"]), shown(message["u"])), name)
            for name in ("advance", "disturbance")}


def _vector(value: Any, method: str) -> list[float] | None:
    if value is None:
        return None
    try:
        items = value.ravel().tolist() if hasattr(value, "ravel") else value if hasattr(value, "__iter__") else [value]
        numbers = [float(item) for item in items]
        if all(map(math.isfinite, numbers)):
            return numbers
    except (TypeError, ValueError):
        pass
    raise ArenaError(f"the plant's {method} gave {reprlib.repr(value)}, but must give a list of finite numbers")
