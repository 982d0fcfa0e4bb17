"""Writes a model that is given as arrays as the content of a file."""
from __future__ import annotations

import importlib
import io
import zipfile
from typing import Any, Mapping

from .._errors import ArenaError
from .._plant import plant_text


def is_arrays(model: Any) -> bool:
    """Whether it is a dict with the keys of a model's file, or a plant as env.model() gives it."""
    return isinstance(model, Mapping) or hasattr(model, "_asdict")


def keys_of(model: Any) -> dict[str, Any]:
    return dict(model if isinstance(model, Mapping) else model._asdict())


def model_file(model: Any) -> tuple[str, bytes]:
    """The file's name and its content, which is the same for the same arrays."""
    keys = keys_of(model)
    if "P" not in keys:
        return "plant.json", plant_text(keys).encode()
    numpy = importlib.import_module("numpy")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, value in keys.items():
            try:
                array = numpy.asarray(_dense(value), float)
            except (TypeError, ValueError):
                raise ArenaError(f"{name} must be an array of numbers") from None
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as file:
                numpy.save(file, array)
    return "mdp.npz", content.getvalue()


def _dense(value: Any) -> Any:
    if isinstance(value, (list, tuple)) and any(hasattr(item, "toarray") for item in value):
        return [_dense(item) for item in value]
    return value.toarray() if hasattr(value, "toarray") else value
