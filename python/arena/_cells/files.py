"""Writes what was defined in a notebook as a file, so that it plays in workers as any other file does."""
from __future__ import annotations

import hashlib
import importlib
import inspect
import os
import re
import sys
from typing import Any, Mapping

from .._agent import Agent, Message
from .._errors import ArenaError
from .._options import RANGES
from .._packages import is_installed_path, is_standard
from .._plant import Plant
from .models import is_arrays, model_file
from .registrations import registered_here
from .settings import Parcel, pack

# The variable by which an environment's file names the class or function that makes it.
MAKER = "ARENA_ENVIRONMENT"

FILE = """\
# Arena wrote this file from an object in a notebook or a script. Its folder is named after its content.
import sys

import arena._cells

sys.path += [folder for folder in {folders!r} if folder not in sys.path]
arena._cells.forget_classes()
arena._cells.import_all({modules!r})
loaded = arena._cells.unpack(arena._cells.Unpickler({content!r}).load())
{use}
"""


class CellFiles:
    """Each file lies in a folder that is named after its content, so none is ever changed."""

    def __init__(self, folder: str) -> None:
        self._folder = os.path.abspath(folder)

    def agent(self, agent: Any) -> Any:
        """A class as the path of its file. Anything else stays as it is."""
        if not callable(agent) and not isinstance(agent, Agent):
            return agent
        if not (inspect.isclass(agent) and issubclass(agent, Agent)):
            raise ArenaError(f"an agent must be a name, a file or a subclass of arena.Agent, not {agent!r}")
        ranges = f"\n{RANGES} = {getattr(agent, RANGES)!r}" if hasattr(agent, RANGES) else ""
        return self._write(agent.__name__, agent, f"assert issubclass(loaded, arena.Agent){ranges}")

    def environment(self, entry: Mapping[str, Any]) -> Message:
        """An entry of a tournament, with a file in place of a class, a function or an id that is registered here."""
        use, options = entry.get("use"), entry.get("with") or {}
        if use in ("ssp", "positive") and is_arrays(options.get("model")):
            return {**entry, "with": {**options, "model": self.model(options["model"])}}
        if callable(use):
            name = getattr(getattr(use, "func", use), "__name__", "environment")
            return {**entry, "use": self._write(name, use, f"{MAKER} = loaded")}
        if hasattr(use, "step") or isinstance(use, Plant):
            raise ArenaError(f"each run makes its own environment, so give its class or a function, not {use!r}")
        if registered_here(use):
            return self.environment({"name": use, **entry, "use": "gymnasium", "with": {"id": use, **options}})
        spec = registered_here(options.get("id")) if use == "gymnasium" else None
        if spec:
            file = self._write("registration", spec, "import gymnasium\ngymnasium.registry[loaded.id] = loaded")
            return {**entry, "with": {**options, "idFile": file}}
        return dict(entry)

    def model(self, model: Any) -> str:
        """The path of a model that is given by its path, or as arrays."""
        return self._save(*model_file(model)) if is_arrays(model) else str(os.path.abspath(model))

    def _write(self, name: str, value: Any, use: str) -> str:
        folders = [folder for folder in (os.path.abspath(entry) for entry in sys.path)
                   if os.path.isdir(folder) and not is_installed_path(folder) and not is_standard(folder + os.sep)]
        text = FILE.format(folders=folders, use=use, **_packed(value, name)._asdict()).encode()
        return self._save((re.sub(r"\W", "", name) or "unnamed") + ".py", text)

    def _save(self, name: str, text: bytes) -> str:
        folder = os.path.join(self._folder, hashlib.sha256(text).hexdigest()[:16])
        path = os.path.join(folder, name)
        if not os.path.isfile(path) or os.path.getsize(path) != len(text):
            os.makedirs(folder, exist_ok=True)
            with open(path, "wb") as file:
                file.write(text)
        return path


def _packed(value: Any, name: str) -> Parcel:
    try:
        importlib.import_module("cloudpickle")
    except ModuleNotFoundError:
        raise ArenaError(f"sending {name} to the workers needs the package cloudpickle. Install it, or save {name} "
                         "in a file and give that") from None
    try:
        return pack(value)
    except ArenaError as error:
        raise ArenaError(f"{name} cannot be sent to the workers: {error}") from None
    except Exception as error:
        raise ArenaError(f"{name} cannot be sent to the workers: {error}. It may use no open file or environment of "
                         "the notebook. Make such a thing in __init__, or in a module that the class uses") from None
