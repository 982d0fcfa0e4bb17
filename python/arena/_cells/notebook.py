"""What the text of the notebook or the script says. It is evidence of what the user has set, and is never run."""
from __future__ import annotations

import ast
import contextlib
import functools
import linecache
import sys
from types import ModuleType
from typing import Iterator

from .._packages import file_of, is_users


class NotebookText:
    """The cells that have been run or the script, with the user's modules that they have imported."""

    @functools.cached_property
    def numbers(self) -> set[int]:
        return {node.value for tree in self._trees for node in ast.walk(tree)
                if isinstance(node, ast.Constant) and isinstance(node.value, int)}

    @functools.cached_property
    def changed_names(self) -> set[str]:
        """The names in what is assigned to, as in a.b[0] = 1, and in what is called for its effect, as in a.b(1)."""
        nodes = [node for tree in self._trees for node in _outside_classes(tree)]
        names = {name for node in nodes for name in _changed_by(node)}
        for node in reversed(nodes):
            for alias, meaning in _aliases_by(node):
                names.update(meaning if alias in names else ())
        return names

    @functools.cached_property
    def _trees(self) -> list[ast.AST]:
        variables = vars(sys.modules["__main__"])
        texts = list(variables.get("_ih", ()))
        words = getattr(sys, "orig_argv", [])
        if sys.argv[:1] == ["-c"] and words:
            texts.append(words[-len(sys.argv)])
        for name in {"__main__", *map(module_name_of, list(variables.values()))}:
            if is_users_module(name):
                texts.append("".join(linecache.getlines(file_of(sys.modules[name]) or "")))
        trees: list[ast.AST] = []
        for text in texts:
            with contextlib.suppress(SyntaxError, ValueError):
                trees.append(ast.parse(text))
        return trees


def is_users_module(name: str) -> bool:
    path = file_of(sys.modules.get(name))
    return path is not None and is_users(name, path)


def module_name_of(value: object) -> str:
    """A module's name, or that of the module which defines a function, a class or an object's class."""
    if issubclass(type(value), ModuleType):
        return str(vars(value).get("__name__"))
    try:
        return str(object.__getattribute__(value, "__module__"))
    except AttributeError:
        return type(value).__module__


def _outside_classes(node: ast.AST) -> Iterator[ast.AST]:
    """What a class does, it does in the workers too."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.ClassDef):
            yield from _outside_classes(child)


def _changed_by(node: ast.AST) -> Iterator[str]:
    if isinstance(node, (ast.Attribute, ast.Subscript)) and not isinstance(node.ctx, ast.Load):
        yield from _names_in(node)
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        called = list(_names_in(node.value.func))
        yield from called
        for argument in node.value.args[:2] if called == ["setattr"] else ():
            yield from _names_in(argument)


def _aliases_by(node: ast.AST) -> Iterator[tuple[str, list[str]]]:
    """Each name that a statement binds, with the names of what it stands for."""
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        module = (getattr(node, "module", None) or "").split(".")
        for alias in node.names:
            yield alias.asname or alias.name, module + alias.name.split(".")
    elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
        yield node.targets[0].id, list(_names_in(node.value))


def _names_in(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name):
        yield node.id
    elif isinstance(node, ast.Constant):
        yield str(node.value)
    elif isinstance(node, ast.Attribute):
        yield node.attr
        yield from _names_in(node.value)
    elif isinstance(node, ast.Subscript):
        yield from _names_in(node.value)
    elif isinstance(node, ast.Call):
        # A change to what get_x() returns is a setting, as a call of set_x is.
        yield from ("set" + name[3:] for name in _names_in(node.func) if name.startswith("get"))
