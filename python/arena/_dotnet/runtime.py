"""Loads .NET into this process through its library hostfxr, and finds Arena's functions in it."""
from __future__ import annotations

import ctypes
import glob
import json
import os
import re
import shutil
import signal
import sys
import threading
from typing import Any, Sequence

from .._agent import Message
from .._errors import IN_ANOTHER_PROCESS, ArenaError
from .._packages import PACKAGE_FOLDER

ENTRY_POINTS = "Arena.Python.EntryPoints, Arena.Python"
LIBRARY_OF_ENTRY_POINTS = os.path.join("plugins", "Arena.Agents.Python", "Arena.Python.dll")

# Constants of hostfxr: two of its delegates, and the mark of a function that needs no delegate type.
GET_FUNCTION_POINTER, LOAD_ASSEMBLY = 6, 7
UNMANAGED_CALLERS_ONLY = ctypes.c_void_p(-1)

IS_WINDOWS = sys.platform == "win32"
LIBRARY = {"win32": "hostfxr.dll", "darwin": "libhostfxr.dylib"}.get(sys.platform, "libhostfxr.so")
USUAL_FOLDERS = (
    "~/.dotnet", "/usr/share/dotnet", "/usr/lib/dotnet", "/usr/lib64/dotnet", "/usr/local/share/dotnet",
    r"C:\Program Files\dotnet",
)


class Runtime:
    """.NET, with an assembly and its dependencies. A process can load only one."""

    def __init__(self, dotnet_folder: str, assembly: Sequence[str]) -> None:
        """The assembly is given as the arguments of dotnet exec."""
        self.is_forked = False
        fxr = ctypes.CDLL(_newest_hostfxr(dotnet_folder))
        words = [_native_text(word) for word in ("exec", *assembly)]
        arguments = ((ctypes.c_wchar_p if IS_WINDOWS else ctypes.c_char_p) * len(words))(*words)
        context, finder, loader = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
        _check(fxr.hostfxr_initialize_for_dotnet_command_line(len(words), arguments, None, ctypes.byref(context)))
        _check(fxr.hostfxr_get_runtime_delegate(context, GET_FUNCTION_POINTER, ctypes.byref(finder)))
        _check(fxr.hostfxr_get_runtime_delegate(context, LOAD_ASSEMBLY, ctypes.byref(loader)))
        _check(ctypes.cast(loader, ctypes.CFUNCTYPE(ctypes.c_int))(_native_text(_find_entry_points()), None, None))
        self._find = ctypes.cast(finder, ctypes.CFUNCTYPE(ctypes.c_int))

        # These two keep the interpreter's lock, as handing it over would take longer than a step.
        self.reset = ctypes.cast(self._function("Reset"), ctypes.PYFUNCTYPE(ctypes.c_int))
        self.step = ctypes.cast(self._function("Step"), ctypes.PYFUNCTYPE(ctypes.c_int))
        self._call = ctypes.cast(self._function("Call"), ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_char_p))
        restore_signals()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._note_fork)

    def call(self, verb: str, **arguments: Any) -> Message:
        """Asks the engine for anything but a reset or a step."""
        if self.is_forked:
            raise ArenaError(IN_ANOTHER_PROCESS)
        answer: Message = json.loads(self._call(json.dumps({"verb": verb, **arguments}).encode()))
        if "error" in answer:
            raise ArenaError(answer["error"])
        return answer

    def _function(self, method: str) -> ctypes.c_void_p:
        address = ctypes.c_void_p()
        _check(self._find(
            _native_text(ENTRY_POINTS), _native_text(method), UNMANAGED_CALLERS_ONLY, None, None,
            ctypes.byref(address)))
        return address

    def _note_fork(self) -> None:
        """The child has none of the runtime's threads, so a call into it could hang. It may do anything else."""
        def refuse(block: Any) -> int:
            raise ArenaError(IN_ANOTHER_PROCESS)

        self.is_forked = True
        setattr(self, "reset", refuse)
        setattr(self, "step", refuse)
        restore_signals()


_runtime: Runtime | None = None
_loading = threading.Lock()


def load(dotnet_folder: str | None = None, assembly: Sequence[str] | None = None) -> Runtime:
    """This process's runtime. By default it is started as that of the command arena."""
    global _runtime
    with _loading:
        if _runtime is None:
            _runtime = Runtime(dotnet_folder or find_dotnet(), assembly or [find_arena()])
    return _runtime


def find_arena() -> str:
    """The command's assembly: in the wheel, above the plugin that holds this package, or built in its checkout."""
    folder = PACKAGE_FOLDER
    for _ in range(3):
        folder = os.path.dirname(folder)
        for pattern in ("arena.dll", "arena_ssp/arena.dll", "src/Arena.Cli/bin/*/net*/arena.dll"):
            found = glob.glob(os.path.join(glob.escape(folder), pattern))
            if found:
                return os.path.normpath(max(found, key=os.path.getmtime))
    raise ArenaError(f"{PACKAGE_FOLDER} is not within an installed Arena. Do not copy the package: install the wheel "
                     "arena-ssp, or put the folder that `arena list python` names on PYTHONPATH.")


def find_dotnet() -> str:
    """The folder in which .NET is installed. The wheel's own comes first."""
    command = shutil.which("dotnet")
    on_path = command and os.path.dirname(os.path.realpath(command))
    own = os.path.join(os.path.dirname(find_arena()), "dotnet")
    folders = [own, os.environ.get("DOTNET_ROOT"), on_path, *USUAL_FOLDERS]
    for folder in (os.path.expanduser(folder) for folder in folders if folder):
        if _holds_dotnet(folder):
            return folder
    raise ArenaError(".NET was not found. Put the command dotnet on PATH, or name its folder in DOTNET_ROOT.")


def arena_command() -> list[str]:
    """What starts the command arena. In the wheel and in a self-contained build, that is its own program."""
    assembly = find_arena()
    folder = os.path.dirname(assembly)
    ending = ".exe" if IS_WINDOWS else ""
    if _holds_dotnet(os.path.join(folder, "dotnet")) or os.path.isfile(os.path.join(folder, LIBRARY)):
        return [os.path.join(folder, "arena" + ending)]
    return [os.path.join(find_dotnet(), "dotnet" + ending), assembly]


def _find_entry_points() -> str:
    """Beside this package, or among the plugins of the wheel or of the checkout."""
    home = os.path.dirname(PACKAGE_FOLDER)
    paths = [os.path.join(home, os.path.basename(LIBRARY_OF_ENTRY_POINTS)),
             *(os.path.join(home, folder, LIBRARY_OF_ENTRY_POINTS) for folder in ("arena_ssp", os.pardir))]
    return os.path.normpath(next(filter(os.path.isfile, paths), paths[0]))


def _holds_dotnet(folder: str) -> bool:
    return os.path.isdir(os.path.join(folder, "host", "fxr"))


def _newest_hostfxr(dotnet_folder: str) -> str:
    folder = os.path.join(dotnet_folder, "host", "fxr")
    newest = max(os.listdir(folder), key=lambda version: [int(part) for part in re.findall(r"\d+", version)])
    return os.path.join(folder, newest, LIBRARY)


def _native_text(text: str) -> Any:
    return text if IS_WINDOWS else os.fsencode(text)


def _check(status: int) -> None:
    if status < 0:
        raise ArenaError(f".NET cannot be loaded into this interpreter (status {status & 0xFFFFFFFF:#x}).")


def restore_signals() -> None:
    """Takes back the signals that end a process. .NET would pass one for a forked child on to its parent."""
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            handler = signal.getsignal(number)
            if handler is not None:
                signal.signal(number, handler)
