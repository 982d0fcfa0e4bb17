"""Undoes what a run has changed in the libraries that the user's code imports, as those stay loaded."""
from __future__ import annotations

import builtins
import collections
import contextlib
import operator
import random
import sys
import threading
from types import ModuleType
from typing import Any, Iterable, Iterator

from .._packages import is_pure_library

# From a module to a class, to its dictionary, and to the lists in that.
MAX_DEPTH = 4

# Comparing a larger collection after every run would take longer than a short run.
MAX_ITEMS = 200_000


class Names:
    """The variables of a module, a class or an object, or the entries of a dictionary, as they should be."""

    def __init__(self, owner: Any, only_public: bool) -> None:
        self._owner, self._only_public = owner, only_public
        self._now = owner if isinstance(owner, dict) else vars(owner)
        self._saved = dict(self._now)

    def changes(self) -> list[Any]:
        now, saved = self._now, self._saved
        if now.keys() == saved.keys() and all(map(operator.is_, now.values(), saved.values())):
            return []
        return [key for key in {**saved, **now} if now.get(key, self) is not saved.get(key, self)]

    def accept(self, key: Any) -> None:
        if key in self._now:
            self._saved[key] = self._now[key]
        else:
            self._saved.pop(key, None)

    def undo(self, key: Any) -> None:
        is_private = self._only_public and str(key).startswith("_") and not callable(self._saved.get(key))
        if is_private or isinstance(self._now.get(key), (ModuleType, threading.Thread)):
            self.accept(key)
        elif isinstance(self._owner, type):
            self._undo_in_class(key)
        elif key in self._saved:
            self._now[key] = self._saved[key]
        else:
            self._now.pop(key, None)

    def _undo_in_class(self, key: str) -> None:
        if key in self._saved:
            type.__setattr__(self._owner, key, self._saved[key])
        else:
            type.__delattr__(self._owner, key)


class Contents:
    """The items of a list, a set or an array, or the state of a generator, as they should be."""

    def __init__(self, owner: Any) -> None:
        self._owner = owner
        self.accept(None)

    @staticmethod
    def covers(value: Any) -> bool:
        is_collection = isinstance(value, (list, set, collections.deque))
        return isinstance(value, random.Random) or (is_collection and len(value) <= MAX_ITEMS) or (
            _is_array(value) and value.flags.writeable and value.size <= MAX_ITEMS)

    def changes(self) -> list[Any]:
        return [] if self._token() == self._saved_token else [None]

    def accept(self, key: None) -> None:
        self._saved_token = self._token()
        self._saved = None if isinstance(self._owner, random.Random) else self._owner.copy()

    def undo(self, key: None) -> None:
        owner = self._owner
        if isinstance(owner, random.Random):
            owner.setstate(self._saved_token)
        elif _is_array(owner):
            owner[...] = self._saved
        else:
            owner.clear()
            (owner.update if isinstance(owner, set) else owner.extend)(self._saved)

    def _token(self) -> Any:
        if isinstance(self._owner, random.Random):
            return None if isinstance(self._owner, random.SystemRandom) else self._owner.getstate()
        return self._owner.tobytes() if _is_array(self._owner) else list(map(id, self._owner))


class Libraries:
    """A library in plain Python is put back whole.

    In the standard library and in one with compiled code, only the functions and public names of modules and classes
    are, as their other state must agree with what lies outside Python.
    """

    def __init__(self) -> None:
        self._watched: list[Names | Contents] = []

        # The objects are kept, so that no other gets the id of one. The interpreter's own are no library's to restore.
        self._seen: dict[int, Any] = {id(own): own for own in (vars(builtins), sys.modules, sys.path, sys.meta_path)}

    def watch(self, modules: Iterable[tuple[str, ModuleType]]) -> None:
        for name, module in modules:
            self._add(module, name.partition(".")[0], MAX_DEPTH)

    def watches(self, module: ModuleType) -> bool:
        return id(module) in self._seen

    @contextlib.contextmanager
    def importing(self) -> Iterator[None]:
        """A library is imported only once, so what that does to the others must stay."""
        earlier = set(self._changes())
        try:
            yield
        finally:
            for part, key in set(self._changes()) - earlier:
                part.accept(key)

    def restore(self) -> None:
        for part, key in self._changes():
            part.undo(key)

    def _changes(self) -> list[tuple[Any, Any]]:
        return [(part, key) for part in self._watched for key in part.changes()]

    def _add(self, value: Any, package: str, depth: int) -> None:
        kind = type(value)
        is_whole = is_pure_library(package)
        is_own_object = is_whole and kind.__module__.partition(".")[0] == package and kind.__dictoffset__ != 0
        has_names = issubclass(kind, (ModuleType, type)) or is_own_object or (
            is_whole and issubclass(kind, dict) and len(value) <= MAX_ITEMS)
        if id(value) in self._seen or not (has_names or is_whole and Contents.covers(value)):
            return
        self._seen[id(value)] = value
        self._watched.append(Names(value, only_public=not is_whole) if has_names else Contents(value))
        if has_names:
            inner = list((value if issubclass(kind, dict) else vars(value)).values())
        else:
            inner = list(value) if issubclass(kind, (list, collections.deque)) else []
        for item in inner if depth else ():
            if not issubclass(type(item), ModuleType) and not _is_foreign_class(item, package):
                self._add(item, package, depth - 1)


def _is_foreign_class(value: Any, package: str) -> bool:
    """Such a class is watched with its own library, if the user's code imports that."""
    home = str(vars(value).get("__module__")) if issubclass(type(value), type) else package
    return home.partition(".")[0] != package and home != "arena._imitation.stand_in"


def _is_array(value: Any) -> bool:
    return type(value) is getattr(sys.modules.get("numpy"), "ndarray", None)
