"""Runs the command arena for a script or a notebook. Caller.cs is the other side."""
from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from typing import Any, Iterable, Mapping, NamedTuple, Union

from .._dotnet import runtime as dotnet
from .._errors import ArenaError

Path = Union[str, "os.PathLike[str]"]

# Starts a line of standard error that holds a JSON object.
MARK = "\x1e"

# The command's exit code when some runs failed. It is also that of a full disk, and then nothing is printed.
SOME_RUNS_FAILED = 1

# After an interrupt, the command has this long to store its finished runs.
SECONDS_TO_STOP = 5


class Answer(NamedTuple):
    """What the command printed, and the last value that it told of each key."""

    output: str
    told: dict[str, str]
    exit_code: int


def run_arena(*words: str, is_quiet: bool = False) -> Answer:
    """Python learners get this interpreter. Messages and progress go to standard error, unless it is quiet."""
    variables = {"ARENA_PYTHON": sys.executable, **os.environ, "ARENA_CALLER": "python"}
    log = _Log(is_quiet)
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen([*dotnet.arena_command(), *words], stdin=subprocess.PIPE, stdout=output,
                              stderr=subprocess.PIPE, env=variables, encoding="utf-8", errors="replace") as arena:
            try:
                for line in arena.stderr or ():
                    log.add(line)
                arena.wait()
            except BaseException:
                _stop(arena)
                raise
            finally:
                log.end_progress()
        output.seek(0)
        text = output.read().decode()
    if arena.returncode != 0 and not (arena.returncode == SOME_RUNS_FAILED and text.rstrip().endswith("}")):
        raise ArenaError("".join(log.messages).strip() or f"arena ended with the code {arena.returncode}")
    return Answer(text, log.told, arena.returncode)


def flag_words(flags: Mapping[str, Any]) -> list[str]:
    """A keyword is a flag, which is repeated for each item of a list. A dict gives items of the form KEY=VALUE."""
    words = []
    for flag, value in plain(flags).items():
        items = [f"{key}={item}" for key, item in value.items()] if isinstance(value, dict) else value
        for item in items if isinstance(items, list) else [items]:
            if item is not None and item is not False:
                words.append(f"--{flag.replace('_', '-')}" + ("" if item is True else f"={item}"))
    return words


def plain(value: Any) -> Any:
    """NumPy's values, ranges, paths and the like as the numbers, lists and text that JSON has."""
    if value is None or type(value) in (bool, int, float, str):
        return value
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, (bytes, set, frozenset)):
        return [plain(item) for item in value]
    if isinstance(value, (int, float)):
        return value + 0
    raise ArenaError(f"{value!r} is no number, text, path, list or dict, so Arena cannot pass it on")


class _Log:
    """Progress takes one line, which each report overwrites."""

    def __init__(self, is_quiet: bool) -> None:
        self.messages: list[str] = []
        self.told: dict[str, str] = {}
        self._is_quiet = is_quiet
        self._progress = ""

    def add(self, line: str) -> None:
        if not line.startswith(MARK):
            self.end_progress()
            self.messages.append(line)
            self._write(line)
            return
        told = json.loads(line[1:])
        self.told.update(told)
        if told.get("progress", self._progress) != self._progress:
            self._write("\r" + told["progress"].ljust(len(self._progress)))
            self._progress = told["progress"]

    def end_progress(self) -> None:
        self._write("\n" if self._progress else "")
        self._progress = ""

    def _write(self, text: str) -> None:
        if text and not self._is_quiet:
            sys.stderr.write(text)
            sys.stderr.flush()


def _stop(arena: subprocess.Popen[str]) -> None:
    """Returns when the command has let go of the results folder."""
    try:
        with contextlib.suppress(subprocess.TimeoutExpired, OSError):
            arena.communicate("\n", timeout=SECONDS_TO_STOP)
    finally:
        arena.kill()
        arena.wait()
