"""Reads a Jupyter notebook as a script: its code cells in order, without what only IPython can run."""
from __future__ import annotations

import ast
import json
import linecache
import os
import re
from typing import Any, NamedTuple

from .._errors import ArenaError

# These magics only measure or hide the code that they hold, so that code is run.
RUNS_ITS_CODE = r"(?:time|timeit|capture|prun)\b"
TIMED_LINE = re.compile(r"^(\s*(?:[\w, ]+=\s*)?)%time\s+")

# A shell line or magic, perhaps with its result assigned; a request for help; a command that needs no sign.
NOT_PYTHON = re.compile(r"\s*(?:[\w, ]+=\s*)?[!%?]|[^#]*\?\s*$|\s*(?:pip3?|conda|cd|ls|apt(?:-get)?) ")


class Cell(NamedTuple):
    """A code cell. Its name is the file's, with the cell's number among all cells."""

    name: str
    text: str


def read_cells(path: str, content: bytes) -> tuple[list[Cell], list[str]]:
    """The code cells, and the lines that were left out of them."""
    cells: list[Cell] = []
    left_out: list[str] = []
    for number, cell in enumerate(_cells_in(path, content), start=1):
        if cell["cell_type"] == "code":
            name = f"{path}, cell {number}"
            lines = _python_in("".join(cell.get("source", cell.get("input", ""))).splitlines(), left_out)
            linecache.cache[name] = (0, None, [f"{line}\n" for line in lines], name)
            cells.append(Cell(name, "\n".join(lines)))
    return cells, left_out


def _cells_in(path: str, content: bytes) -> list[Any]:
    try:
        notebook = json.loads(content)
        cells = notebook["cells"] if "cells" in notebook else notebook["worksheets"][0]["cells"]
        for cell in cells:
            "".join([cell["cell_type"], *cell.get("source", "")])
        return list(cells)
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        cause = error if isinstance(error, ValueError) else "it has no list of cells, each with its type and text"
        raise ArenaError(f"{os.path.basename(path)} is no Jupyter notebook: {cause}") from None


def _python_in(lines: list[str], left_out: list[str]) -> list[str]:
    """Each line keeps its number. Only one that Python refuses is taken for IPython's, so text in quotes stays."""
    first = next((index for index, line in enumerate(lines) if line.strip()), None)
    if first is None:
        return []
    if lines[first].lstrip().startswith("%%"):
        if not re.match(RUNS_ITS_CODE, lines[first].lstrip()[2:]):
            left_out.append(lines[first].strip())
            return []
        return [""] * (first + 1) + _python_in(lines[first + 1:], left_out)

    # IPython takes the first line's indentation off all lines.
    margin = lines[first][:-len(lines[first].lstrip())]
    lines = [line[len(margin):] if line.startswith(margin) else line for line in lines]
    while True:
        index = _first_refused(lines)
        if index is None or not NOT_PYTHON.match(lines[index]):
            return lines
        line = lines[index]
        if TIMED_LINE.match(line):
            lines[index] = TIMED_LINE.sub(r"\1", line)
            continue
        left_out.append(line.strip())
        lines[index] = line[:-len(line.lstrip())] + "pass"
        while line.endswith("\\") and index + 1 < len(lines):
            index += 1
            line, lines[index] = lines[index], ""


def _first_refused(lines: list[str]) -> int | None:
    try:
        ast.parse("\n".join(lines))
    except SyntaxError as error:
        return min(error.lineno or 1, len(lines)) - 1
    return None
