"""Runs the user's file again and again in one process, each time seeded and with its own modules imported afresh.

That is only a saving. What a run leaves in a library stays, and the host finds it by replaying a run in a new process.
"""
from __future__ import annotations

import atexit
import contextlib
import functools
import gc
import importlib
import io
import os
import sys
import threading
from types import ModuleType
from typing import Any, Callable, Collection, Iterator, Sequence

from .._imitation.ipython import build_ipython, use_plain_progress
from .._packages import file_of, is_standard, metadata_of, top_level_modules, versions_of
from .children import forget_start_method, seed_children
from .compiling import CompileClock
from .files import FileWatch
from .imports import UserModules
from .leftovers import private_cache_folder
from .seeding import SEEDED_MODULES, Seeding
from .variables import VariableWatch


class Sandbox:
    """The first use loads the installed packages that the user's code needs. They stay for all later ones.

    A process that plays runs is told which top-level modules another process has entered in the runs' key.
    """

    def __init__(self, path: str | None, keyed_modules: Collection[str] | None = None) -> None:
        self.path = os.path.abspath(path or "none")
        folder = os.path.dirname(self.path)
        self.files = FileWatch(folder)
        self.files.ignore(private_cache_folder())
        self.modules = UserModules(self.files, folder)
        self._variables = VariableWatch()
        self._seeding = Seeding()
        self.modules.after_import.update(dict.fromkeys(SEEDED_MODULES, self._seeding.seed_module))
        seed_children(self._seeding, self.modules.after_import)
        self.compiling = CompileClock()
        self.modules.after_import["numba.core.event"] = self.compiling.watch_numba
        self.modules.after_import["jax._src.monitoring"] = self.compiling.watch_jax
        self.modules.after_import["tqdm.notebook"] = use_plain_progress
        self.modules.stand_ins["IPython"] = build_ipython

        # The module that the file has last been executed as.
        self.executed = ModuleType("learner")
        self._at_startup = set(sys.modules)
        self._keyed_modules = keyed_modules

        # The top-level modules that the user's code has loaded, and the names of its own among them.
        self.loaded: dict[str, ModuleType] = {}
        self._users: set[str] = set()
        self._is_warm = False
        self._exit_handlers: list[Callable[[], object]] = []
        self._register_at_exit = atexit.register
        setattr(atexit, "register", self._register)
        if path:
            sys.path.insert(0, folder)

    @property
    def needs_restart(self) -> bool:
        """Whether the user's code has left something behind that a later run could meet."""
        threads = [thread for thread in threading.enumerate() if not thread.daemon]
        return self.modules.holds_compiled_code or len(threads) > 1

    @property
    def inputs(self) -> dict[str, str]:
        """The hash of each file and variable that has been read, by its name."""
        return {**self.files.inputs, **self._variables.hashes}

    def versions(self) -> dict[str, str]:
        """Those of the interpreter, of the packages that have been loaded, and of the variables that were read."""
        return {**versions_of(self.loaded.items(), self._users), **self._variables.hashes}

    @contextlib.contextmanager
    def fresh(self, seed: int, arguments: Sequence[str] = ()) -> Iterator[None]:
        """Within this, the user's code starts from nothing. After it, that code's files are flushed."""
        before = (os.getcwd(), sys.path[:], dict(os.environ))
        streams, main, handlers = (sys.stdout, sys.stderr), sys.modules["__main__"], _log_handlers()
        sys.argv = [self.path, *arguments]
        self._seeding.begin_run(seed)
        self.files.begin_run()
        try:
            yield
        finally:
            self._run_exit_handlers()
            self.files.is_watching = False
            self._flush(handlers)
            sys.stdout, sys.stderr = streams
            sys.modules["__main__"] = main
            forget_start_method()
            self._forget_modules()
            self._restore(*before)

    def execute(self, as_main: bool) -> ModuleType:
        """Executes the file as a module that pickle can find, and within its package if it imports relatively."""
        source = self.modules.source_of(self.path)
        package = self._import_package() if "." in source.imports else ""
        stem = os.path.splitext(os.path.basename(self.path))[0]
        name = "__main__" if as_main else self._module_name(package, stem)
        module = self.executed = sys.modules[name] = ModuleType(name)
        module.__file__, module.__package__ = self.path, package
        source.execute(vars(module))
        return module

    def note_late_imports(self) -> None:
        """What is first imported during a run is in no key, so its files become inputs, with the path that found it."""
        keyed = {"arena", *(self._keyed_modules or ())}
        users, others = self.modules.new_modules()
        for name in users + others:
            path = file_of(sys.modules[name])
            if path and not is_standard(path) and name.partition(".")[0] not in keyed:
                self._variables.add("PYTHONPATH")
                for file in filter(None, (path, metadata_of(name, path))):
                    if file not in self.modules.sources:
                        self.files.add_file(file)

    def _module_name(self, package: str, stem: str) -> str:
        """The name by which a spawned process can import the file, unless another module has it."""
        if package:
            return f"{package}.{stem}"
        return "learner" if "." in stem or stem in sys.modules or stem in self.modules.imported_names else stem

    def _import_package(self) -> str:
        folder, top = os.path.split(os.path.dirname(self.path))
        names = [top]
        while os.path.isfile(os.path.join(folder, "__init__.py")):
            folder, top = os.path.split(folder)
            names.insert(0, top)
        if folder not in sys.path:
            sys.path.insert(1, folder)
        if names[0].isidentifier() and names[0] not in sys.modules:
            return importlib.import_module(".".join(names)).__name__
        package = sys.modules["learners"] = ModuleType("learners")
        package.__path__ = [os.path.dirname(self.path)]
        return package.__name__

    def _register(self, function: Any, *arguments: Any, **keywords: Any) -> Any:
        """Stands for atexit.register: what the user's code asks for is done when its run ends."""
        if not self.modules.is_users_frame(sys._getframe(1)):
            return self._register_at_exit(function, *arguments, **keywords)
        self._exit_handlers.append(functools.partial(function, *arguments, **keywords))
        return function

    def _run_exit_handlers(self) -> None:
        while self._exit_handlers:
            try:
                self._exit_handlers.pop()()
            except Exception:
                sys.excepthook(*sys.exc_info())

    def _flush(self, earlier_handlers: list[Any]) -> None:
        for handler in _log_handlers():
            if handler not in earlier_handlers:
                sys.modules["logging"].root.removeHandler(handler)
        candidates = gc.get_objects() if self.files.written else []
        for item in [sys.stdout, sys.stderr, *candidates]:
            if type(item) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
                with contextlib.suppress(OSError, ValueError):
                    item.flush()

    def _forget_modules(self) -> None:
        if self._keyed_modules is None:
            self.loaded.update(entry for entry in top_level_modules() if entry[0] not in self._at_startup)
            self._users.update(self.modules.new_modules()[0])
        else:
            self.note_late_imports()
        self.modules.forget()

        # With the installed packages frozen, a collection looks only at what the run has made.
        gc.collect()
        if not self._is_warm:
            gc.freeze()

    def _restore(self, folder: str, module_path: list[str], variables: dict[str, str]) -> None:
        """What the first use did to the path and the variables stays, as an installed package may have done it."""
        os.chdir(folder)
        if self._is_warm:
            sys.path[:] = module_path
            if dict(os.environ) != variables:
                os.environ.clear()
                os.environ.update(variables)
        self._is_warm = True


def most_derived(classes: list[Any]) -> set[Any]:
    """Those of a file's classes from which no other of them derives."""
    return {item for item in classes if not any(other is not item and issubclass(other, item) for other in classes)}


def _log_handlers() -> list[Any]:
    return list(sys.modules["logging"].root.handlers) if "logging" in sys.modules else []
