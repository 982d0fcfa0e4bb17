"""Asks a new interpreter what modules hold when they have only been imported."""
from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from typing import Any, Callable, Sequence, TypeVar

from .._errors import ArenaError
from .._packages import PACKAGE_FOLDER
from .digests import digest_of
from .notebook import NotebookText
from .pickling import Unpickler
from .places import Place, import_all

Answer = TypeVar("Answer")

PROGRAM = """\
import os, pickle, sys
path, question = pickle.load(sys.stdin.buffer)
sys.path[:] = path
function, arguments = pickle.loads(question)
with open(sys.argv.pop(), "wb") as file:
    pickle.dump(function(*arguments), file)
os._exit(0)
"""


def in_new_process(function: Callable[..., Answer], *arguments: Any) -> Answer:
    question = pickle.dumps(([*sys.path, os.path.dirname(PACKAGE_FOLDER)], pickle.dumps((function, arguments))))
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "answer")
        with open(os.path.join(folder, "errors"), "w+", errors="replace") as errors:
            ended = subprocess.run([sys.executable, "-B", "-c", PROGRAM, path], input=question,
                                   stdout=subprocess.DEVNULL, stderr=errors)
            errors.seek(0)
            if ended.returncode != 0 or not os.path.getsize(path):
                raise ArenaError(f"a new process cannot import the notebook's modules:\n{errors.read().strip()}")
        with open(path, "rb") as file:
            answer: Answer = pickle.load(file)
    return answer


def digests_after_import(
    modules: Sequence[str], places: Sequence[Place], numbers: set[int], settings: bytes | None = None,
) -> dict[Place, str]:
    """Of the places in the modules that are then loaded. The numbers are those of the notebook's text."""
    import_all(modules)
    if settings:
        # What has failed shows in the digests, which give its name.
        with contextlib.suppress(Exception):
            apply_settings(Unpickler(settings).load())
    text = NotebookText()
    text.numbers = numbers
    return {place: digest_of(place.read(), text) for place in places if place.module in sys.modules}


def apply_settings(settings: Sequence[tuple[Place, Any, bool]]) -> None:
    for place, value, refills in settings:
        place.write(value, refills)
