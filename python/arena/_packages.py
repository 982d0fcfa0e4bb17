"""Tells the user's code from installed packages, and finds the versions of those."""
from __future__ import annotations

import functools
import glob
import hashlib
import importlib.machinery
import itertools
import os
import platform
import sys
from types import ModuleType
from typing import Iterable

STANDARD_FOLDER = os.path.dirname(os.path.abspath(os.__file__))
PACKAGE_FOLDER = os.path.dirname(os.path.abspath(__file__))
INSTALL_FOLDERS = {"site-packages", "dist-packages"}

# These keep no learner's state, and are slow to import, so they count as installed wherever they lie.
FRAMEWORKS = ("arena", "gymnasium", "gym", "stable_baselines3")

# A larger file of a package is a compiled library or a data set, and enters its digest by size alone.
MAX_HASHED_BYTES = 1 << 20


def file_of(module: object) -> str | None:
    """Read from the module's own variables, as a lazy module would load itself to answer."""
    path = vars(module).get("__file__") if isinstance(module, ModuleType) else None
    return os.path.abspath(path) if isinstance(path, str) else None


def is_installed_path(path: str) -> bool:
    return not INSTALL_FOLDERS.isdisjoint(path.split(os.sep))


def is_standard(path: str) -> bool:
    folders = (STANDARD_FOLDER + os.sep, os.path.join(os.path.dirname(STANDARD_FOLDER), "DLLs", ""))
    return path.startswith(folders) and not is_installed_path(path)


def is_users_path(path: str) -> bool:
    """Whether the file of a frame is neither this package's, nor the standard library's, nor an installed one's."""
    return not (path.startswith((PACKAGE_FOLDER + os.sep, "<frozen")) or is_standard(path) or is_installed_path(path))


def is_users(name: str, path: str) -> bool:
    """Whether a module is the user's: not installed, or installed from a folder or a repository."""
    top = name.partition(".")[0]
    if top in FRAMEWORKS or is_standard(path):
        return False
    return not is_installed_path(path) or top in _installed_from_source(root_of(name, path))


@functools.lru_cache(maxsize=None)
def is_pure_library(name: str) -> bool:
    """Whether a loaded top-level module is neither Arena's nor the standard library's, and has no compiled code."""
    path = file_of(sys.modules.get(name))
    if name == "arena" or name in sys.builtin_module_names or (path and is_standard(path)):
        return False
    folders = vars(sys.modules[name]).get("__path__", ()) if name in sys.modules else ()
    files = itertools.chain([path or ""], (file for top in folders for *_, names in os.walk(top) for file in names))
    return not any(file.endswith(tuple(importlib.machinery.EXTENSION_SUFFIXES)) for file in files)


def root_of(name: str, path: str) -> str:
    """The entry of sys.path under which a module lies."""
    levels = name.count(".") + 1 + os.path.basename(path).startswith("__init__.")
    for _ in range(levels):
        path = os.path.dirname(path)
    return path


def metadata_of(name: str, path: str) -> str | None:
    """The file in which a module's distribution states its version, if the two have one name."""
    top = name.partition(".")[0].lower()
    return _metadata_files(root_of(name, path)).get(top)


def versions_of(modules: Iterable[tuple[str, ModuleType]], users: Iterable[str]) -> dict[str, str]:
    """The versions of the interpreter and of the packages that these top-level modules are.

    An installed package's has a digest of its files, so that an edit shows too.
    """
    versions = {"Python": f"{platform.python_version()} ({platform.python_implementation()})"}
    for name, module in modules:
        path = file_of(module)
        if path and not is_standard(path) and name != "arena":
            stated = _stated_version(name, path) or vars(module).get("__version__")
            if name not in users:
                versions[name] = f"{stated or 'unnumbered'} ({_digest(path)})"
            elif metadata_of(name, path):
                versions[name] = str(stated)
    return versions


def top_level_modules() -> list[tuple[str, ModuleType]]:
    return [(name, module) for name, module in list(sys.modules.items()) if name.isidentifier() and name[:2] != "__"]


def _stated_version(name: str, path: str) -> str | None:
    metadata = metadata_of(name, path)
    lines = _read(metadata).splitlines() if metadata else []
    return next((line[len("Version:"):].strip() for line in lines if line.startswith("Version:")), None)


def _digest(path: str) -> str:
    files = [path]
    if os.path.basename(path).startswith("__init__."):
        files = []
        for folder, folders, names in os.walk(os.path.dirname(path)):
            folders[:] = sorted(set(folders) - {"__pycache__", "tests"})
            files += [os.path.join(folder, name) for name in sorted(names)]
    digest = hashlib.sha256()
    for name in filter(os.path.isfile, files):
        size = os.path.getsize(name)
        digest.update(f"{os.path.basename(name)} {size}".encode(errors="replace"))
        if size <= MAX_HASHED_BYTES and os.access(name, os.R_OK):
            with open(name, "rb") as file:
                digest.update(file.read())
    return digest.hexdigest()[:12]


@functools.lru_cache(maxsize=None)
def _metadata_files(root: str) -> dict[str, str]:
    found = {}
    for pattern in ("*.egg-info/PKG-INFO", "*.dist-info/METADATA"):
        for path in sorted(glob.glob(os.path.join(glob.escape(root), pattern))):
            stem = os.path.splitext(os.path.basename(os.path.dirname(path)))[0]
            found[stem.partition("-")[0].lower()] = path
    return found


@functools.lru_cache(maxsize=None)
def _installed_from_source(root: str) -> set[str]:
    """The top-level modules that pip has installed here from a folder, an archive or a repository."""
    names = set()
    for mark in glob.glob(os.path.join(glob.escape(root), "*.dist-info", "direct_url.json")):
        folder = os.path.dirname(mark)
        if "conda" not in _read(os.path.join(folder, "INSTALLER")):
            lines = _read(os.path.join(folder, "RECORD")).splitlines()
            names |= {line.partition("/")[0].partition(".")[0] for line in lines}
    return names


def _read(path: str) -> str:
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""
