"""Keeps a script that is only being tried from changing any file."""
from __future__ import annotations

import builtins
import contextlib
import io
import os
import pathlib
import shutil
import sys
import tempfile
from types import MethodType
from typing import Any, Callable, Dict, Iterator, Tuple

from .sandbox import Sandbox

# What stands for each function, by that function's owner and name.
Replacements = Dict[Tuple[Any, str], Callable[..., Any]]


class NewFolders:
    """Whether the folders that a script makes are real. Compiled code cannot write into one that is only mirrored."""

    def __init__(self) -> None:
        self.are_real = False
        self.were_mirrored = False

    @property
    def may_be_at_fault(self) -> bool:
        return self.were_mirrored and not self.are_real


@contextlib.contextmanager
def shadowed_writes(sandbox: Sandbox, folders: NewFolders) -> Iterator[None]:
    """Within this, what Python writes goes to a temporary folder, and is read back from there. Old files stay."""
    with tempfile.TemporaryDirectory(prefix="arena-") as folder:
        sandbox.files.ignore(folder)
        shadow = Shadow(folder, sandbox, folders)
        replacements = _with_pathlibs_copies(shadow.replacements())
        originals = {place: getattr(*place) for place in replacements}
        for (module, name), replacement in replacements.items():
            setattr(module, name, shadow.guarded(originals[module, name], replacement))
        try:
            yield
        finally:
            shadow.is_on = False
            for (module, name), original in originals.items():
                setattr(module, name, original)


def _with_pathlibs_copies(replacements: Replacements) -> Replacements:
    """Before Python 3.11, pathlib keeps the functions of os and io in an object of its own."""
    copies = getattr(pathlib, "_normal_accessor", None)
    return {**replacements, **{(copies, name): replacement for (module, name), replacement in replacements.items()
                               if getattr(copies, name, None) is getattr(module, name)}}


class Shadow:
    """A folder that mirrors the paths that have been written.

    What tempfile makes is its own mirror. It is new, and may be kept for later runs, as the folder is in which
    multiprocessing has its sockets.
    """

    def __init__(self, folder: str, sandbox: Sandbox, new_folders: NewFolders) -> None:
        self.is_on = True
        self._folder, self._sandbox, self._new_folders = folder, sandbox, new_folders
        self._removed: set[str] = set()
        self._temporary: tuple[str, ...] = ()

    def replacements(self) -> Replacements:
        """Each takes the function that it replaces, a full path, and that function's other arguments."""
        return {
            (builtins, "open"): self._open, (io, "open"): self._open, (os, "open"): self._open_descriptor,
            (os, "mkdir"): self._make_folder,
            **{(os, name): self._move for name in ("rename", "replace")},
            **{(os, name): self._remove for name in ("remove", "unlink", "rmdir")},
            **{(os, name): self._read for name in ("stat", "lstat", "listdir", "scandir", "chdir", "chmod", "utime")},
        }

    def guarded(self, original: Callable[..., Any], replacement: Callable[..., Any]) -> Callable[..., Any]:
        """A library keeps its caches, and whatever it writes as it is imported. It may also keep this function."""
        def call(original: Callable[..., Any], *arguments: Any, **settings: Any) -> Any:
            is_path = arguments and isinstance(arguments[0], (str, bytes, os.PathLike))
            if not self.is_on or not is_path or self._sandbox.modules.is_importing_library:
                return original(*arguments, **settings)
            if sys._getframe(1).f_globals is vars(tempfile):
                return self._call_for_tempfile(original, *arguments, **settings)
            self.is_on = False
            try:
                path = os.path.abspath(os.fsdecode(arguments[0]))
                if self._sandbox.files.is_foreign(path):
                    return original(*arguments, **settings)
                return replacement(original, arguments[0], *arguments[1:], **settings)
            finally:
                self.is_on = True

        # A class may keep the result. Like a built-in function, a method is then not bound to the class's objects.
        return MethodType(call, original)

    def _call_for_tempfile(self, original: Any, path: Any, *arguments: Any, **settings: Any) -> Any:
        is_new = not os.access(path, os.F_OK)
        result = original(path, *arguments, **settings)
        if is_new:
            self._temporary += (os.path.join(os.path.abspath(os.fsdecode(path)), ""),)
        return result

    def _mirror(self, path: Any) -> str:
        full: str = os.path.abspath(os.fsdecode(path))
        if os.path.join(full, "").startswith(self._temporary):
            return full
        return os.path.join(self._folder, os.path.splitdrive(full)[1].lstrip(os.sep))

    def _to_read(self, path: Any) -> Any:
        mirror = self._mirror(path)
        is_hidden = mirror in self._removed or os.path.isdir(mirror) and not os.path.isdir(path)
        return mirror if is_hidden or os.path.isfile(mirror) else path

    def _to_write(self, path: Any, keeps_content: bool) -> str:
        mirror, source = self._mirror(path), self._to_read(path)
        if os.path.isdir(os.path.dirname(os.path.abspath(path))):
            os.makedirs(os.path.dirname(mirror), exist_ok=True)
        if keeps_content and source != mirror and os.path.isfile(source):
            with self._sandbox.files.paused():
                shutil.copyfile(source, mirror)
        return mirror

    def _read(self, original: Any, path: Any, *arguments: Any, **settings: Any) -> Any:
        return original(path if settings.get("dir_fd") is not None else self._to_read(path), *arguments, **settings)

    def _open(self, original: Any, path: Any, mode: str = "r", *arguments: Any, **settings: Any) -> Any:
        if getattr(settings.get("opener"), "__self__", None) is path:
            # Before Python 3.10, a Path brings an opener that opens the Path itself, whatever name it is given.
            del settings["opener"]
        writes = not set(mode).isdisjoint("wax+")
        return original(self._to_write(path, "w" not in mode) if writes else self._to_read(path), mode, *arguments,
                        **settings)

    def _open_descriptor(self, original: Any, path: Any, flags: int, *arguments: Any, **settings: Any) -> Any:
        if flags & (os.O_WRONLY | os.O_RDWR | os.O_CREAT):
            return original(self._to_write(path, not flags & os.O_TRUNC), flags, *arguments, **settings)
        return self._read(original, path, flags, *arguments, **settings)

    def _make_folder(self, original: Any, path: Any, *arguments: Any, **settings: Any) -> None:
        if self._to_read(path) is path and (self._new_folders.are_real or os.path.exists(path)):
            original(path, *arguments, **settings)
        else:
            original(self._to_write(path, False))
            self._new_folders.were_mirrored = True

    def _move(self, original: Any, source: Any, target: Any, **settings: Any) -> None:
        shutil.move(self._to_write(source, True), self._to_write(target, False))
        self._removed.add(self._mirror(source))

    def _remove(self, original: Any, path: Any, **settings: Any) -> None:
        if settings.get("dir_fd") is None:
            os.stat(self._to_read(path))
            mirror = self._mirror(path)
            self._removed.add(mirror)
            with contextlib.suppress(OSError):
                (shutil.rmtree if os.path.isdir(mirror) else original)(mirror)
