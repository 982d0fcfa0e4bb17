"""Finds what cells have set on the modules that a value uses, by comparing those with a fresh import."""
from __future__ import annotations

import contextlib
import importlib
import os
import sys
import time
from types import FunctionType, ModuleType
from typing import Any, Iterable, NamedTuple

from .._errors import ArenaError
from .._packages import file_of
from .digests import digest_of
from .fresh import apply_settings, digests_after_import, in_new_process
from .generators import seeded_global_states
from .notebook import NotebookText, is_users_module, module_name_of
from .pickling import Pickled, imports_in
from .places import Place, all_places, named_places

# When this package was imported. A file that is older has hardly been edited since the notebook imported it.
STARTED = time.time()

# Two variables may hold the same one of these by chance, and a copy is as good.
IMMUTABLE = (type(None), bool, int, float, complex, str, bytes, tuple, frozenset, type, FunctionType, ModuleType)


class Parcel(NamedTuple):
    """All that a worker needs for a value."""

    # They are imported first, as the notebook had imported them before it set anything.
    modules: list[str]

    # The pickle of the settings, the states of global generators, and the value.
    content: bytes


def pack(value: Any) -> Parcel:
    text = NotebookText()
    modules = _with_their_imports(Pickled(value, text, _users_objects()).modules)

    # A setting may be a function that uses further modules.
    while True:
        changed = _changed(modules, text)
        references = _users_objects(changed)
        settings = [_setting(place, text, references) for place in changed]
        further = _with_their_imports({*modules, *Pickled((settings, value), text, references).modules})
        if further == modules:
            break
        modules = further

    states = list(seeded_global_states({module.partition(".")[0] for module in modules}, text))
    imported = _importable({*modules, *(place.module for place in changed)}) if settings or states else []
    if settings:
        _check_arrival(imported, changed, Pickled(settings, text, references).content, text)
    return Parcel(imported, Pickled((settings, states, value), text, references).content)


def unpack(loaded: tuple[Any, Any, Any]) -> Any:
    settings, states, value = loaded
    apply_settings(settings)
    for module, setter, state in states:
        getattr(importlib.import_module(module), setter)(state)
    return value


def _changed(modules: list[str], text: NotebookText) -> dict[Place, str]:
    """The places that differ from a fresh import, with their digests here.

    Every place in the user's modules is compared. But libraries change by themselves, and so does a module whose file
    is edited, and so does what differs at each import. There, a place counts only if the notebook's text names it.
    """
    packages = {module.partition(".")[0] for module in modules}
    loaded = [package for package in packages if isinstance(sys.modules.get(package), ModuleType)]
    named = {place for module in loaded for place in named_places(module, text.changed_names)}
    users = [module for module in modules if is_users_module(module)]
    others = set() if any(map(_is_edited, users)) else {place for module in users for place in all_places(module)}
    places = sorted(named | others)
    if not places:
        return {}

    modules = _importable({*modules, *(place.module for place in named)})
    fresh = in_new_process(digests_after_import, modules, places, text.numbers)
    here = {place: digest_of(place.read(), text) for place in fresh}
    changed = [place for place in fresh if here[place] != fresh[place]]
    if not named.issuperset(changed):
        again = in_new_process(digests_after_import, modules, changed, text.numbers)
        changed = [place for place in changed
                   if again.get(place) == fresh[place] or place.name.rpartition(".")[2] in text.changed_names]
    return {place: here[place] for place in changed}


def _setting(place: Place, text: NotebookText, references: dict[int, tuple[str, str]]) -> tuple[Place, Any, bool]:
    """A library may hold its objects in places that cannot be seen, so no copy can take the place of one."""
    value, is_library = place.read(), not is_users_module(place.module)
    if is_library and not place.setter and hasattr(value, "__dict__") and not isinstance(value, (dict, *IMMUTABLE)):
        raise _refusal([place], "it is an object of a library")
    try:
        Pickled(value, text, references)
    except Exception as error:
        raise _refusal([place], str(error)) from None
    return place, value, is_library


def _check_arrival(modules: list[str], changed: dict[Place, str], settings: bytes, text: NotebookText) -> None:
    arrived = in_new_process(digests_after_import, modules, list(changed), text.numbers, settings)
    lost = [place for place in changed if arrived.get(place) != changed[place]]
    if lost:
        raise _refusal(lost, "a new process does not get the same value")


def _refusal(places: list[Place], cause: str) -> ArenaError:
    return ArenaError(f"the notebook has changed {', '.join(map(str, places))}, which cannot be sent along: {cause}. "
                      "Make that change in the class's __init__ or in a module that it imports, and restart Python")


def _users_objects(changed: Iterable[Place] = ()) -> dict[int, tuple[str, str]]:
    """The objects that the user's modules hold, and no library does, and no cell has changed, by id."""
    modules = _importable(sys.modules)
    users = [module for module in modules if is_users_module(module) and _can_be_found(module)]
    if not users:
        return {}
    libraries = [sys.modules[module] for module in set(modules).difference(users)]
    left_out = {id(value) for library in libraries if isinstance(library, ModuleType)
                for value in list(vars(library).values())}
    left_out.update(id(place.read()) for place in changed)
    return {id(value): (module, name) for module in users for name, value in vars(sys.modules[module]).items()
            if not name.startswith("__") and not issubclass(type(value), IMMUTABLE) and id(value) not in left_out}


def _can_be_found(module: str) -> bool:
    """One that was loaded from a path cannot."""
    return any(finder.find_spec(module.partition(".")[0], None) for finder in sys.meta_path
               if hasattr(finder, "find_spec"))


def _with_their_imports(names: Iterable[str]) -> list[str]:
    """These modules, all of the user's packages that they are in, and what those import."""
    found: set[str] = set()
    waiting = set(names)
    while waiting:
        name = waiting.pop()
        found.add(name)
        if _importable([name]) and is_users_module(name):
            module = sys.modules[name]
            waiting.update(map(module_name_of, vars(module).values()))
            waiting.update(other for other in list(sys.modules) if other.split(".")[0] == name.split(".")[0])
            with contextlib.suppress(Exception):
                waiting.update(imports_in(vars(module)["__loader__"].get_code(name)))
        waiting -= found
    return _importable(found)


def _importable(names: Iterable[str]) -> list[str]:
    """Those that a worker imports by name, less Arena's own."""
    copied: set[str] = getattr(sys.modules["cloudpickle"], "list_registry_pickle_by_value", set)()
    left_out = {"__main__", "__mp_main__", "builtins", "arena", "cloudpickle", *copied}
    return sorted(name for name in sys.modules.keys() & names if left_out.isdisjoint((name, name.partition(".")[0])))


def _is_edited(module: str) -> bool:
    """Whether its file may have changed since it was imported."""
    path, compiled = file_of(sys.modules[module]) or "", vars(sys.modules[module]).get("__cached__") or ""
    imported = os.path.getmtime(compiled) if os.path.exists(compiled) else STARTED
    return not os.path.exists(path) or os.path.getmtime(path) > imported
