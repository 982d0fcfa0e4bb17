"""Extends cloudpickle, so that what it loads in a worker is what the same text in a file would have made."""
from __future__ import annotations

import dis
import functools
import importlib
import io
import pickle
import sys
import threading
from types import CodeType, FunctionType
from typing import Any, Iterator, Mapping

from .generators import global_generators, recipe_if_unseeded
from .notebook import NotebookText, module_name_of

CACHED_FUNCTION = type(functools.lru_cache(id))
LOCK_MAKERS = {type(threading.Lock()): threading.Lock, type(threading.RLock()): threading.RLock}


class Unpickler(pickle.Unpickler):
    def __init__(self, content: bytes) -> None:
        super().__init__(io.BytesIO(content))

    def persistent_load(self, reference: str) -> Any:
        module, name = reference.split()
        return getattr(importlib.import_module(module), name)


class Pickled:
    """A value's pickle, and what it uses.

    The references say which objects a worker takes from a module in place of a copy: by id, the module and a name.
    """

    def __init__(self, value: Any, text: NotebookText, references: Mapping[int, tuple[str, str]]) -> None:
        modules: set[str] = set()
        references = {**references, **global_generators()}
        base: Any = importlib.import_module("cloudpickle").CloudPickler

        class Pickler(base):  # type: ignore[misc]
            def persistent_id(self, item: Any) -> str | None:
                modules.update(imports_in(item) if type(item) is CodeType else [module_name_of(item)])
                if id(item) not in references:
                    return None
                modules.add(references[id(item)][0])
                return " ".join(references[id(item)])

            def reducer_override(self, item: Any) -> Any:
                return recipe_if_unseeded(item, text) or _recipe_of_wrapper(item) or super().reducer_override(item)

        file = io.BytesIO()
        Pickler(file).dump(value)
        self.content = _with_fixed_ids(file.getvalue())
        self.modules = modules


def forget_classes() -> None:
    """Or cloudpickle would give a run the class of an earlier one, with all that was stored in it."""
    _classes_by_id().clear()


def imports_in(code: CodeType) -> Iterator[str]:
    """The modules that its statements import. Of those after "from a import", it gives all that might be one."""
    module = ""
    for instruction in dis.get_instructions(code):
        if instruction.opname == "IMPORT_NAME":
            module = instruction.argval
            yield module
        elif instruction.opname == "IMPORT_FROM":
            yield f"{module}.{instruction.argval}"
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from imports_in(constant)


def cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def dispatching(function: Any) -> Any:
    return functools.singledispatch(function)


def register_all(function: Any, registry: dict[type, Any]) -> None:
    for kind, implementation in registry.items():
        function.register(kind, implementation)


def _recipe_of_wrapper(item: Any) -> tuple[Any, ...] | None:
    """What cloudpickle cannot copy is made again. A cache starts empty, and a lock open."""
    kind = type(item)
    if kind in LOCK_MAKERS:
        return LOCK_MAKERS[kind], ()
    if issubclass(kind, type) or not callable(item) or _is_importable(item):
        return None
    if kind is CACHED_FUNCTION:
        parameters = getattr(item, "cache_parameters", lambda: {"maxsize": item.cache_info().maxsize})()
        attributes = {name: value for name, value in vars(item).items() if name != "cache_parameters"}
        return cached, (item.__wrapped__, parameters), attributes
    if kind is FunctionType and {"registry", "dispatch", "__wrapped__"} <= vars(item).keys():
        return dispatching, (item.__wrapped__,), dict(item.registry), None, None, register_all
    if kind is not FunctionType and module_name_of(item) == "__main__" and isinstance(item.__reduce_ex__(4), str):
        raise pickle.PicklingError(f"{item.__reduce_ex__(4)} is a {kind.__name__}, which only a module can define")
    return None


def _is_importable(item: Any) -> bool:
    module = module_name_of(item)
    found: Any = sys.modules.get(module) if module != "__main__" else None
    for name in str(getattr(item, "__qualname__", "")).split(".") if found else ():
        found = getattr(found, name, None)
    return found is item


def _classes_by_id() -> Any:
    return getattr(importlib.import_module("cloudpickle.cloudpickle"), "_DYNAMIC_CLASS_TRACKER_BY_ID", {})


def _with_fixed_ids(content: bytes) -> bytes:
    """Each class has a random id, which would make every definition of the same cell a new learner."""
    ids = sorted((id.encode() for id in list(_classes_by_id()) if id.encode() in content), key=content.index)
    for number, id in enumerate(ids):
        content = content.replace(id, b"%0*d" % (len(id), number))
    return content
