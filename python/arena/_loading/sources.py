"""A file of the user's, compiled."""
from __future__ import annotations

import __future__
import ast
from types import CodeType
from typing import Any

from .._imitation.ipython import BUILT_IN
from .notebooks import read_cells


class Source:
    """A module, or a notebook. As in Jupyter, a cell's syntax error counts only when that cell is reached."""

    def __init__(self, path: str, content: bytes) -> None:
        self._is_notebook = path.lower().endswith(".ipynb")

        # A notebook's shell lines and magics.
        self.left_out: list[str] = []
        self.tree = ast.Module(body=[], type_ignores=[])
        self.parts: list[CodeType | SyntaxError] = []

        # What the cells so far have imported from __future__, as flags of the compiler.
        self._future = 0
        if self._is_notebook:
            cells, self.left_out = read_cells(path, content)
            for cell in cells:
                try:
                    self._add(cell.name, cell.text)
                except SyntaxError as error:
                    self.parts.append(error)
        else:
            self._add(path, content)

        # The top-level names that it imports, with a dot for any relative import.
        self.imports = _imports_of(self.tree)

    def execute(self, variables: dict[str, Any]) -> None:
        variables.update(BUILT_IN if self._is_notebook else {})
        for part in self.parts:
            if isinstance(part, SyntaxError):
                raise part.with_traceback(None)
            exec(part, variables)

    def _add(self, name: str, text: str | bytes) -> None:
        tree = compile(text, name, "exec", ast.PyCF_ONLY_AST, dont_inherit=True)
        if self._is_notebook:
            # Jupyter allows such an import anywhere in a cell.
            tree.body.sort(key=lambda statement: getattr(statement, "module", None) != "__future__")
        code = compile(tree, name, "exec", self._future, dont_inherit=True)
        self._future |= code.co_flags & __future__.annotations.compiler_flag
        self.parts.append(code)
        self.tree.body += tree.body


def _imports_of(tree: ast.Module) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names.add("." if node.level else str(node.module).partition(".")[0])
    return names
