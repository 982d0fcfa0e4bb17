"""The standard streams, moved out of the way of the user's print() and input()."""
from __future__ import annotations

import contextlib
import json
import os
import signal
import sys
import threading
import time
from typing import Iterator, NoReturn

from .._agent import Message


def take_standard_input() -> int:
    """Returns a descriptor of standard input, and leaves an empty file in its place."""
    taken = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return taken


@contextlib.contextmanager
def silence() -> Iterator[None]:
    """Drops what is printed. A file that is only asked what it is would otherwise print into the user's terminal."""
    kept = os.dup(2)
    with open(os.devnull, "wb") as nowhere:
        for descriptor in (1, 2):
            os.dup2(nowhere.fileno(), descriptor)
    try:
        yield
    finally:
        sys.stderr.flush()
        for descriptor in (1, 2):
            os.dup2(kept, descriptor)
        os.close(kept)


class Pipes:
    """JSON lines to and from the host. The process ends when the host has."""

    def __init__(self) -> None:
        # An interrupt reaches the whole process group, but it is the host that decides what happens then.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        self._input = os.fdopen(take_standard_input(), encoding="utf-8")
        self._output = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        threading.Thread(target=_exit_with_parent, args=(os.getppid(),), daemon=True).start()

    def receive(self) -> Message:
        message: Message = json.loads(self._input.readline() or os._exit(0))
        return message

    def send(self, message: Message) -> None:
        self._output.write(json.dumps(message).encode() + b"\n")
        self._output.flush()


def _exit_with_parent(parent: int) -> NoReturn:
    if sys.platform == "win32":
        # There a parent's number outlives it, and in a virtual environment the parent is only a launcher.
        import _winapi
        host = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, int(os.environ.get("ARENA_HOST_PROCESS", parent)))
        _winapi.WaitForSingleObject(host, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.5)
    os._exit(1)
