"""Notes the files that a learner loads, which key its results, and those that it writes."""
from __future__ import annotations

import contextlib
import hashlib
import importlib.util
import os
import stat
import sys
from typing import Any, Callable, Iterator

from .._packages import FRAMEWORKS, is_installed_path, is_standard

# Libraries keep fonts, time zones, settings and caches here.
SYSTEM_FOLDERS = (
    "/dev", "/etc", "/proc", "/sys", "/usr/lib", "/usr/share", "/usr/local/share", "/var/cache", "/System", "/Library",
    "~/.cache", "~/.config", "~/.fonts", "~/.matplotlib", "~/Library", os.environ.get("SystemRoot", "/dev"),
)

# The hash that the host gives a file that is missing.
UNREADABLE = "unreadable"


def hash_of(content: bytes) -> str:
    """As the host's Fingerprint.OfFile."""
    return hashlib.sha256(content).hexdigest()[:32]


class LearnedFiles:
    """The files that runs have written while they learned. All the processes of one command share them."""

    def __init__(self) -> None:
        self._own: set[str] = set()
        self._shared = os.environ.get("ARENA_SCRATCH")

    def add(self, path: str) -> None:
        if self._shared and path not in self._own:
            os.makedirs(self._mark_of(path), exist_ok=True)
        self._own.add(path)

    def holds(self, path: str) -> bool:
        return path in self._own or bool(self._shared) and os.path.isdir(self._mark_of(path))

    def _mark_of(self, path: str) -> str:
        return os.path.join(self._shared or "", "learned", hash_of(os.fsencode(path)))


class FileWatch:
    """Sees each file that Python opens. One that compiled code opens by itself is not seen.

    What was loaded is kept from run to run, as a library may keep what it has read.
    """

    def __init__(self, learner_folder: str) -> None:
        # The hash of each input, by the name that PythonOptions.cs reads.
        self.inputs: dict[str, str] = {}
        self.paths: set[str] = set()
        self.is_watching = False
        self.written: set[str] = set()

        # Whether the run has begun to learn, and what to do if it reads what an earlier one has learned.
        self.is_learning: Callable[[], bool] = lambda: False
        self.on_leak: Callable[[str], object] = lambda path: None
        self._folder, self._start_folder = learner_folder, os.getcwd()
        self._system = tuple(_as_prefix(os.path.expanduser(folder)) for folder in SYSTEM_FOLDERS)
        self._ignored: tuple[str, ...] = ()
        self._replaced: set[str] = set()
        self._learned = LearnedFiles()
        self._stamps: dict[str, Any] = {}
        sys.addaudithook(self._audit)

    def begin_run(self) -> None:
        self.written, self._replaced = set(), set()
        self.is_watching = True

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """For the package's own reading, which is not the learner's."""
        was_watching, self.is_watching = self.is_watching, False
        try:
            yield
        finally:
            self.is_watching = was_watching

    def add(self, path: str, content_hash: str, is_relative: bool = False) -> None:
        """Notes an input. Its name holds while the learner's folder, or the current one, moves with it."""
        self.paths.add(path)
        try:
            name = ("./" + os.path.relpath(path, self._start_folder) if is_relative
                    else path if is_installed_path(path) else os.path.relpath(path, self._folder))
        except ValueError:
            # It is on another drive.
            name = path
        self.inputs[name] = content_hash

    def add_file(self, path: str, is_relative: bool = False) -> None:
        """Notes a file as it is now. One that is missing counts too, as the learner may have looked for it."""
        try:
            status = os.stat(path)
            stamp = (status.st_mtime_ns, status.st_ctime_ns, status.st_size)
            if stat.S_ISREG(status.st_mode) and self._stamps.get(path) != stamp:
                with self.paused():
                    self.add(path, _hash_file(path), is_relative)
                self._stamps[path] = stamp
        except OSError:
            self.add(path, UNREADABLE, is_relative)

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and self.is_watching and not isinstance(arguments[0], int):
            self._note_open(os.fsdecode(arguments[0]), arguments[2])
        elif event == "os.rename" and self.is_watching:
            self._note_open(os.fsdecode(arguments[1]), os.O_WRONLY | os.O_TRUNC)

    def _note_open(self, name: str, flags: int) -> None:
        path = os.path.abspath(name)
        if os.path.basename(os.path.dirname(path)) == "__pycache__":
            if not path.endswith(".pyc"):
                return
            path = importlib.util.source_from_cache(path)
        if self.is_foreign(path):
            return

        if flags & (os.O_TRUNC | os.O_EXCL):
            self._replaced.add(path)
        if not flags & os.O_WRONLY and path not in self._replaced:
            if self._learned.holds(path):
                self.on_leak(path)
            self.add_file(path, is_relative=not os.path.isabs(name) and os.getcwd() == self._start_folder)
        if flags & (os.O_WRONLY | os.O_RDWR):
            self.written.add(path)
            if self.is_learning():
                self._learned.add(path)

    def ignore(self, folder: str) -> None:
        self._ignored += (os.path.join(folder, ""),)

    def is_foreign(self, path: str) -> bool:
        """Whether a file is a library's or the system's."""
        if is_installed_path(path) or is_standard(path) or path.startswith(self._framework_folders() + self._ignored):
            return True
        spelled = os.path.normcase(path)
        return spelled.startswith(self._system) and not spelled.startswith(_as_prefix(self._folder))

    @staticmethod
    def _framework_folders() -> tuple[str, ...]:
        modules = (sys.modules.get(name) for name in FRAMEWORKS)
        return tuple(os.path.join(folder, "") for module in modules for folder in getattr(module, "__path__", ()))


def _as_prefix(folder: str) -> str:
    """How the paths in a folder start. Windows ignores case, and takes either slash."""
    return os.path.normcase(os.path.join(folder, ""))


def _hash_file(path: str) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        for chunk in iter(lambda: file.read(1 << 20), b""):
            digest.update(chunk)
    return digest.hexdigest()[:32]
