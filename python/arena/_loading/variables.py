"""Notes the environment variables that a learner reads, which key its results."""
from __future__ import annotations

import os
import sys
from types import CodeType, FrameType
from typing import Any

from .._packages import FRAMEWORKS, is_installed_path, is_pure_library
from .files import hash_of

# As the user set them. This module is imported before the package sets any.
AT_START = dict(os.environ)

# The host gives these to each process, so it would never find its own values in them.
SET_BY_HOST = (
    "ARENA_HOST_PROCESS", "ARENA_MEMORY_MB", "ARENA_SCRATCH", "DOTNET_", "NUMBA_CACHE_DIR", "PYTHONHASHSEED")

# The functions of the standard library through which one variable is read.
READERS = ("get", "getenv", "__contains__")


class VariableWatch:
    """It sees what the user's code and libraries in plain Python read. Only a hash of each value is kept.

    A library that copies all variables has read none of them.
    """

    def __init__(self) -> None:
        # By the name that PythonOptions.cs reads.
        self.hashes: dict[str, str] = {}
        kind: Any = type(os.environ)
        read, keys = kind.__getitem__, kind.keys

        # The instruction of a library that last asked for all names. That is how dict(os.environ) begins.
        self._copying: tuple[CodeType, int] | None = None

        def keys_and_note(variables: Any) -> Any:
            frame = sys._getframe(1)
            self._copying = (frame.f_code, frame.f_lasti) if is_installed_path(frame.f_code.co_filename) else None
            return keys(variables)

        def read_and_note(variables: Any, name: Any) -> Any:
            frame = sys._getframe(1)
            if isinstance(name, str) and (frame.f_code, frame.f_lasti) != self._copying and _is_learners(frame):
                self.add(name.upper() if sys.platform == "win32" else name)
            return read(variables, name)

        kind.__getitem__, kind.keys = read_and_note, keys_and_note

    def add(self, name: str) -> None:
        if not name.startswith(SET_BY_HOST):
            value = AT_START.get(name)
            self.hashes[f"${name}"] = "unset" if value is None else hash_of(value.encode(errors="replace"))


def _is_learners(frame: FrameType) -> bool:
    while frame.f_back and frame.f_code.co_name in READERS and not is_pure_library(_package_of(frame)):
        frame = frame.f_back
    package = _package_of(frame)
    return package == "__main__" or (package not in FRAMEWORKS and is_pure_library(package))


def _package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]
