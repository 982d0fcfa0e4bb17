"""Keeps runs independent and repeatable when they start children with multiprocessing, by whichever method."""
from __future__ import annotations

import importlib.machinery
import os
import sys
from typing import Any, Callable

from .._packages import PACKAGE_FOLDER
from .seeding import SEEDED_MODULES, Seeding

# What a child runs first. It has yet to be given its parent's module path.
FIRST_LINES = """
import sys
sys.path.insert(0, root)
from arena._loading.children import begin_child
begin_child(seed)
"""


def seed_children(seeding: Seeding, after_import: dict[str, Callable[[Any], None]]) -> None:
    """For spawned children and a fork server's. Modules that are not yet loaded are left to after_import."""
    def send_seeds(spawn: Any) -> None:
        prepare = spawn.get_preparation_data
        spawn.get_preparation_data = lambda name: {**prepare(name), "arena": ChildSeed(seeding.derive(31))}

    for name, change in (("multiprocessing.spawn", send_seeds), ("multiprocessing.forkserver", _preload_nothing)):
        after_import[name] = change
        if name in sys.modules:
            change(sys.modules[name])


def forget_start_method() -> None:
    """A process may choose one only once, and the next run of the script will choose again."""
    if "multiprocessing" in sys.modules:
        sys.modules["multiprocessing"].set_start_method(None, force=True)


def _preload_nothing(forkserver: Any) -> None:
    """The server outlasts a run, so the children of all runs would share the generators of what it had loaded."""
    forkserver.set_forkserver_preload([])
    forkserver.set_forkserver_preload = lambda *names, **settings: None


class ChildSeed:
    """Seeds the process that unpickles it, which a child does before it imports the user's file."""

    def __init__(self, seed: int) -> None:
        self._seed = seed

    def __reduce__(self) -> tuple[Any, ...]:
        return exec, (FIRST_LINES, {"root": os.path.dirname(PACKAGE_FOLDER), "seed": self._seed})


def begin_child(seed: int) -> None:
    seeding = Seeding()
    seeding.begin_run(seed)
    seed_children(seeding, {})
    sys.meta_path.insert(0, SeedOnImport(seeding))


class SeedOnImport:
    """A finder for sys.meta_path, which seeds a module with a global generator when the child imports it."""

    def __init__(self, seeding: Seeding) -> None:
        self._seeding = seeding

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec: Any = importlib.machinery.PathFinder.find_spec(name, path) if name in SEEDED_MODULES else None
        if spec is None or not spec.has_location:
            return None
        execute = spec.loader.exec_module

        def execute_and_seed(module: Any) -> None:
            execute(module)
            self._seeding.seed_module(module)

        spec.loader.exec_module = execute_and_seed
        return spec
