"""Imports the user's modules afresh for each run, from the text that they had when they were first read."""
from __future__ import annotations

import ast
import importlib.machinery
import os
import sys
from types import CodeType, ModuleType
from typing import Any, Callable, NamedTuple

from ._files import FileWatch, hash_of
from ._packages import file_of, is_standard, is_users, metadata_of


class Source(NamedTuple):
    """A file of the user's."""

    tree: ast.Module
    code: CodeType

    # The top-level names that it imports, with a dot for any relative import.
    imports: set[str]


class UserModules:
    """A finder for sys.meta_path. It leaves installed packages alone, as they are slow to import."""

    def __init__(self, files: FileWatch) -> None:
        # What to do with a module when it has been imported, by its name.
        self.after_import: dict[str, Callable[[Any], None]] = {}
        self.sources: dict[str, Source] = {}

        # The top-level names that the user's files import.
        self.imported_names: set[str] = set()

        # Whether compiled code of the user's is loaded, whose state no import can renew.
        self.holds_compiled_code = False
        self._files = files
        self._kept = set(sys.modules)
        self._compiled_packages: set[str] = set()
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        others = [finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec")]
        spec: Any = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is None:
            return None
        if type(spec.loader) is importlib.machinery.SourceFileLoader and self._is_users(name, spec.origin):
            setattr(spec.loader, "get_code", lambda _: self.source_of(spec.origin).code)
        if name in self.after_import and spec.loader:
            self._call_after_import(spec.loader)
        return spec

    def source_of(self, path: str) -> Source:
        """Reads a file once, so that an edit during a tournament cannot mix two versions in this process."""
        path = os.path.abspath(path)
        if path not in self.sources:
            with self._files.paused(), open(path, "rb") as file:
                text = file.read()
            self._files.add(path, hash_of(text))
            tree = ast.parse(text, path)
            self.sources[path] = Source(tree, compile(tree, path, "exec", dont_inherit=True), _imports_of(tree))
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

    def _call_after_import(self, loader: Any) -> None:
        execute = loader.exec_module

        def execute_and_call(module: ModuleType) -> None:
            execute(module)
            self.after_import.get(module.__name__, id)(module)

        loader.exec_module = execute_and_call


def _imports_of(tree: ast.Module) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names.add("." if node.level else str(node.module).partition(".")[0])
    return names
