"""Imports the user's modules afresh for each run, from the text that they had when they were first read."""
from __future__ import annotations

import importlib.machinery
import os
import sys
from types import FrameType, ModuleType
from typing import Any, Callable, Dict

from .._packages import file_of, is_standard, is_users, metadata_of
from .files import FileWatch, hash_of
from .sources import Source

# The variables of each module of a package that stands for one that is not installed, by the module's name.
StandIn = Dict[str, Dict[str, Any]]

# A script is often written to be run from the root of its project, which is at most this far above its folder.
MAX_LEVELS_TO_ROOT = 3


class UserModules:
    """A finder for sys.meta_path. Installed packages are slow to import, so they stay from run to run."""

    def __init__(self, files: FileWatch, folder: str) -> None:
        # What to do with a module when it has been imported, by its name.
        self.after_import: dict[str, Callable[[Any], None]] = {}

        # What the user's code gets for a package that is not installed, by its name.
        self.stand_ins: dict[str, Callable[[], StandIn]] = {}
        self.sources: dict[str, Source] = {}

        # The top-level names that the user's files import.
        self.imported_names: set[str] = set()

        # Whether compiled code of the user's is loaded, whose state no import can renew.
        self.holds_compiled_code = False
        self.is_importing_library = False
        self._files = files
        self._roots = [os.getcwd(), *(os.path.normpath(os.path.join(folder, *[os.pardir] * levels))
                                      for levels in range(1, MAX_LEVELS_TO_ROOT + 1))]
        self._kept = set(sys.modules)
        self._compiled_packages: set[str] = set()
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        others = [finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec")]
        spec: Any = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if path is None and not self.is_importing_library and self.is_users_frame(_importer()):
            self.imported_names.add(name)
            if name in self.stand_ins and (spec is None or spec.origin is None):
                return importlib.machinery.ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
            spec = spec or importlib.machinery.PathFinder.find_spec(name, self._roots)
        if spec is None:
            return None
        if type(spec.loader) is importlib.machinery.SourceFileLoader and self._is_users(name, spec.origin):
            setattr(spec.loader, "get_code", lambda _: self.source_of(spec.origin).parts[0])
        elif spec.has_location and hasattr(spec.loader, "exec_module") and not isinstance(spec.loader, type):
            self._watch_import(spec.loader)
        return spec

    def create_module(self, spec: Any) -> None:
        """As the loader of stand-ins, it needs no special kind of module."""

    def exec_module(self, package: ModuleType) -> None:
        self._import_library(package, self._fill_stand_in)

    def is_users_frame(self, frame: FrameType) -> bool:
        return frame.f_globals.get("__file__") in self.sources

    def source_of(self, path: str) -> Source:
        """Reads a file once, so that an edit during a tournament cannot mix two versions in this process."""
        path = os.path.abspath(path)
        if path not in self.sources:
            with self._files.paused(), open(path, "rb") as file:
                text = file.read()
            self._files.add(path, hash_of(text))
            self.sources[path] = Source(path, text)
            self.imported_names |= self.sources[path].imports
        return self.sources[path]

    def new_modules(self) -> tuple[list[str], list[str]]:
        """The names of the user's modules, and of the others that are new since the last forget()."""
        new = sorted(sys.modules.keys() - self._kept)
        for name in new:
            self._note_if_compiled(name)
        users = [name for name in new if self._is_users_module(name)]
        return users, sorted(set(new) - set(users))

    def forget(self) -> None:
        """Drops the user's modules."""
        users, others = self.new_modules()
        for name in users:
            del sys.modules[name]
        self._kept.update(others)

    def _is_users(self, name: str, path: str) -> bool:
        return name.partition(".")[0] not in self._compiled_packages and is_users(name, os.path.abspath(path))

    def _is_users_module(self, name: str) -> bool:
        module = sys.modules[name]
        path = file_of(module)
        if path is None and isinstance(module, ModuleType):
            # A package with no __init__.py has only its folders.
            path = next((os.path.join(folder, "__init__.py") for folder in vars(module).get("__path__", ())), None)
        return path is not None and self._is_users(name, path)

    def _note_if_compiled(self, name: str) -> None:
        """A compiled module cannot be imported twice. Its package is kept if it was installed, wherever that was."""
        path = file_of(sys.modules[name])
        if path and path.endswith(tuple(importlib.machinery.EXTENSION_SUFFIXES)) and not is_standard(path):
            if metadata_of(name, path):
                self._compiled_packages.add(name.partition(".")[0])
            elif self._is_users(name, path):
                self._files.add_file(path)
                self.holds_compiled_code = True

    def _watch_import(self, loader: Any) -> None:
        execute = loader.exec_module

        def watched(module: ModuleType) -> None:
            vars(loader).pop("exec_module", None)
            self._import_library(module, execute)

        loader.exec_module = watched

    def _import_library(self, module: ModuleType, execute: Callable[[ModuleType], None]) -> None:
        was_importing, self.is_importing_library = self.is_importing_library, True
        try:
            execute(module)
            self.after_import.get(module.__name__, id)(module)
        finally:
            self.is_importing_library = was_importing

    def _fill_stand_in(self, package: ModuleType) -> None:
        for name, variables in self.stand_ins[package.__name__]().items():
            module = sys.modules.setdefault(name, ModuleType(name))
            vars(module).update(variables, __path__=[])
            parent, _, child = name.rpartition(".")
            if parent:
                setattr(sys.modules[parent], child, module)


def _importer() -> FrameType:
    """The frame whose statement is importing a module."""
    frame = sys._getframe(2)
    while frame.f_back and str(frame.f_globals.get("__name__")).startswith(("importlib", "_frozen_importlib")):
        frame = frame.f_back
    return frame
