"""Prints docs/reference/python-api.md, from the signatures, docstrings and comments of the package's public names."""
import ast
import inspect
import sys
import textwrap
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "python"))
import arena  # noqa: E402


def parsed(thing):
    source = textwrap.dedent(inspect.getsource(thing))
    return source, ast.parse(source).body[0]


def signature(source, function):
    head = source.splitlines()[function.lineno - 1:function.body[0].lineno - 1]
    text = " ".join(line.strip() for line in head if not line.strip().startswith("#"))
    for clutter, rest in ("def ", ""), ("( ", "("), (", )", ")"), ("(self, ", "("), ("(self)", "()"), (" -> None", ""):
        text = text.replace(clutter, rest)
    return text.rstrip(":")


def comment_above(source, node):
    """A comment covers the lines after it, up to the next blank one."""
    for line in reversed(source.splitlines()[:node.lineno - 1]):
        if not line.strip() or line.strip().startswith("#"):
            return line.strip("# ")
    return ""


def members(kind):
    """The name and description of each documented member. Those with one description share a row."""
    rows = {}
    for source, definition in (parsed(base) for base in kind.__mro__ if base.__module__.startswith("arena")):
        for node in sorted(ast.walk(definition), key=lambda node: getattr(node, "lineno", 0)):
            if isinstance(node, ast.FunctionDef) and not node.name.startswith("_") and ast.get_docstring(node):
                name = node.name if node.decorator_list else signature(source, node)
                rows.setdefault(" ".join(ast.get_docstring(node).split()), []).append(name)
            elif isinstance(getattr(node, "ctx", None), ast.Store):
                is_field = isinstance(node, ast.Name) and node.col_offset == definition.body[0].col_offset
                name = node.id if is_field else getattr(node, "attr", "_")
                if not name.startswith("_") and comment_above(source, node):
                    rows.setdefault(comment_above(source, node), []).append(name)
    return [(", ".join(f"`{name}`" for name in names), text) for text, names in rows.items()]


def section(name):
    thing = getattr(arena, name)
    yield f"\n## arena.{name}\n"
    if inspect.isfunction(thing):
        yield "```text\n" + textwrap.fill(signature(*parsed(thing)), 100, subsequent_indent="    ") + "\n```\n"
    yield inspect.getdoc(thing)
    if inspect.isclass(thing) and members(thing):
        yield "\n| Member | Meaning |\n|---|---|"
        yield from ("| {} | {} |".format(*(cell.replace("|", "\\|") for cell in row)) for row in members(thing))


if __name__ == "__main__":
    print("# The Python API\n\nThese are the public names of the module `arena`. This page is generated from its code.")
    for public in sorted(arena.__all__, key=lambda name: (name[0].isupper(), name)):
        print(*section(public), sep="\n")
