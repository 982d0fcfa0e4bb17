"""Keeps what the user's code leaves behind, children and caches, from outliving this process."""
from __future__ import annotations

import contextlib
import functools
import os
import shutil
import signal
import sys
import tempfile
from typing import NoReturn


@functools.lru_cache(maxsize=None)
def private_cache_folder() -> str:
    """Numba's cache ignores the variables that a function reads, so no other process may use what this one compiles."""
    return os.path.join(tempfile.gettempdir(), f"arena-cache-{os.urandom(16).hex()}")


def contain_leftovers() -> None:
    """Call it before any thread starts. However this process then ends, a watcher cleans up after it."""
    os.environ["NUMBA_CACHE_DIR"] = private_cache_folder()
    if sys.platform == "win32":
        return
    with contextlib.suppress(PermissionError):
        # The leader of a session has its own group already.
        os.setpgid(0, 0)
    group, (end_of_life, life) = os.getpid(), os.pipe()

    # As a grandchild, the watcher is no child that the user's code could wait for, or that the host kills.
    child = os.fork()
    if child == 0:
        if os.fork() == 0:
            os.close(life)
            _watch(group, end_of_life)
        os._exit(0)
    os.waitpid(child, 0)
    os.close(end_of_life)
    nowhere = os.open(os.devnull, os.O_RDONLY)
    os.register_at_fork(after_in_child=lambda: os.dup2(nowhere, life, inheritable=False))


def _watch(group: int, end_of_life: int) -> NoReturn:
    try:
        os.setpgid(0, 0)
        os.dup2(end_of_life, 0)
        os.closerange(1, 3)
        os.read(0, 1)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)
        shutil.rmtree(private_cache_folder(), ignore_errors=True)
    finally:
        os._exit(0)
