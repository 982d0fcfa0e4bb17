"""The places in a module where a cell can have set something."""
from __future__ import annotations

import contextlib
import enum
import functools
import importlib
import os
import sys
from types import FunctionType, ModuleType
from typing import Any, Collection, Iterator, NamedTuple

from .notebook import module_name_of

# Stands for the value of a place that does not exist.
Missing = enum.Enum("Missing", "VALUE", module=__name__)

DEFAULTS = ("__defaults__", "__kwdefaults__")


class Place(NamedTuple):
    """A variable of a module or of its class, a function's defaults, or what a pair like get_x and set_x keeps."""

    module: str
    name: str
    setter: str = ""

    def __str__(self) -> str:
        return f"{self.module}.{self.name}" + ("()" if self.setter else "")

    def read(self) -> Any:
        try:
            owner, name = self._owner()
            if self.setter:
                return getattr(owner, name)()
            return getattr(owner, name) if name in DEFAULTS else vars(owner)[name]
        except Exception:
            return Missing.VALUE

    def write(self, value: Any, refills: bool) -> None:
        """A collection that is refilled stays the same object, for whoever else holds it."""
        owner, name = self._owner()
        old = self.read()
        if self.setter:
            setter = getattr(owner, self.setter)
            try:
                setter(**value)
            except TypeError:
                setter(value)
        elif value is Missing.VALUE:
            with contextlib.suppress(AttributeError):
                delattr(owner, name)
        elif refills and old is not value and type(old) is type(value) and isinstance(old, (dict, set, list)):
            old.clear()
            (old.extend if isinstance(old, list) else old.update)(value)
        else:
            setattr(owner, name, value)

    def _owner(self) -> tuple[Any, str]:
        *path, name = self.name.split(".")
        return functools.reduce(getattr, path, sys.modules[self.module]), name


def all_places(module: str) -> Iterator[Place]:
    variables = [entry for entry in vars(sys.modules[module]).items() if f"{module}.{entry[0]}" not in sys.modules]
    variables += [(f"{name}.{member}", item) for name, value in variables
                  if issubclass(type(value), type) and value.__module__ == module
                  for member, item in vars(value).items()]
    for name, value in variables:
        if not name.rpartition(".")[2].startswith("__"):
            yield Place(module, name)
        if type(value) is FunctionType and value.__globals__ is vars(sys.modules[module]):
            yield from (Place(module, f"{name}.{defaults}") for defaults in DEFAULTS)


def named_places(module: str, names: Collection[str]) -> Iterator[Place]:
    """Those that the names lead to, and the data that a function uses to which they lead."""
    variables = vars(sys.modules[module])
    for name in sorted(variables.keys() & names):
        value = variables[name]
        getters = [start + name[3:] for start in ("get", "is") if name[:3] == "set" and start + name[3:] in variables]
        if getters:
            yield Place(module, getters[0], name)
        elif issubclass(type(value), ModuleType):
            inner = module_name_of(value)
            if inner.startswith(f"{module}.") and inner in sys.modules:
                yield from named_places(inner, names)
        elif module == "sys" or value is os.environ or name.startswith("__"):
            # Streams, paths and the like are each process's own, or inherited.
            continue
        elif type(value) is FunctionType and _home_of(value).partition(".")[0] == module.partition(".")[0]:
            data = [used for used in value.__code__.co_names if _is_data(value.__globals__.get(used, id))]
            yield from (Place(_home_of(value), used) for used in data)
        else:
            yield Place(module, name)
            if issubclass(type(value), type) and value.__module__ == module:
                yield from (Place(module, f"{name}.{member}") for member in vars(value).keys() & names)


def import_all(modules: Collection[str]) -> None:
    """One that cannot be imported fails where it is used, as in a file."""
    for module in modules:
        with contextlib.suppress(Exception):
            importlib.import_module(module)


def _home_of(function: FunctionType) -> str:
    return str(function.__globals__.get("__name__"))


def _is_data(value: Any) -> bool:
    return value is None or type(value) in (bool, int, float, str, tuple, list, dict, set)
