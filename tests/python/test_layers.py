"""The package's imports run one way."""
import ast
import pathlib

import arena

PACKAGE = pathlib.Path(arena.__file__).parent

# Each may import only those before it.
LAYERS = ["_packages", "_errors", "_agent", "_plant", "_spaces", "_options", "_problems", "_runs", "_dotnet",
          "_imitation", "_loading", "_cells", "_api", "_serving", "__init__", "__main__"]


def imports_between_layers():
    for file in PACKAGE.rglob("*.py"):
        parts = file.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                yield parts[0], (node.module or node.names[0].name).partition(".")[0]


def test_no_part_imports_a_later_one():
    found = set(imports_between_layers())
    assert ("_serving", "_loading") in found
    assert [pair for pair in found if LAYERS.index(pair[0]) < LAYERS.index(pair[1])] == []
