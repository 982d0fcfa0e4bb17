"""Turns the text of options into the values that a learner or an environment takes."""
from __future__ import annotations

import ast
import inspect
import json
import re
from typing import Any, Callable, Iterator, Mapping

from ._agent import Message

# The default of a parameter that has none.
REQUIRED = inspect.Parameter.empty

# The variable in which a learner's file tells arena tune what to search.
RANGES = "ARENA_TUNE"

# The host reads the same words as flags.
WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False,
         "null": None, "none": None, "~": None}
TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|[\[\]{},]|:(?=\s)|(?:[^\[\]{},:\s]|:(?!\s))(?:[^\[\]{},:]|:(?!\s))*')


def parameters_of(kind: Any, skipped: int) -> tuple[Message, bool]:
    """The default of each parameter of a class or function after the first few, and whether it takes any others.

    A constructor with **kwargs is taken to hand them on, so its base's parameters count too.
    """
    defaults: Message = {}
    bases = [base for base in kind.__mro__[:-1] if "__init__" in vars(base)] if inspect.isclass(kind) else [kind]
    for base in bases:
        parameters = list(inspect.signature(base.__init__ if inspect.isclass(base) else base).parameters.values())
        for position, item in enumerate(parameters[1:] if inspect.isclass(base) else parameters):
            is_named = item.kind == item.KEYWORD_ONLY or (
                item.kind == item.POSITIONAL_OR_KEYWORD and position >= skipped)
            if is_named and (item.default is not REQUIRED or base is kind):
                defaults.setdefault(item.name, item.default)
        if not parameters or parameters[-1].kind != inspect.Parameter.VAR_KEYWORD:
            break
    own = inspect.signature(kind).parameters.values()
    return defaults, any(item.kind == item.VAR_KEYWORD for item in own)


def types_of(defaults: Message) -> dict[str, str]:
    """The name of the type of each default that is a flag, a number or text."""
    types = {}
    for key, default in defaults.items():
        # A flag is also an int, so it comes first.
        for kind in (bool, int, float, str):
            if isinstance(default, kind):
                types[key] = kind.__name__
                break
    return types


def texts_of(defaults: Message) -> dict[str, str]:
    """Each default as a tournament file would give it."""
    def text_of(default: Any) -> str:
        if isinstance(default, str):
            return default
        return json.dumps(default, default=lambda other: type(other).__name__, skipkeys=True)

    return {key: text_of(default) for key, default in defaults.items() if default is not inspect.Parameter.empty}


def declared_ranges(path: str, tree: ast.AST) -> Message:
    """The key ranges or rangesFault of a greeting. They are read from the text, as a script is never run to its end."""
    for statement in ast.iter_child_nodes(tree):
        if not isinstance(statement, (ast.Assign, ast.AnnAssign)) or statement.value is None:
            continue
        targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
        if any(isinstance(target, ast.Name) and target.id == RANGES for target in targets):
            try:
                ranges = ast.literal_eval(statement.value)
            except (ValueError, TypeError):
                ranges = None
            if isinstance(ranges, dict) and all(isinstance(item, str) for item in (*ranges, *ranges.values())):
                return {"ranges": ranges}
            return {"rangesFault": f"{path}, line {statement.lineno}: {RANGES} must be a dictionary of plain text, "
                                   'such as {"epsilon": "0.01:1:log", "rule": "mean,max"}.'}
    return {}


def parse_options(defaults: Message, given: Mapping[str, str]) -> Message:
    """The defaults, with the given options in their place."""
    return {**defaults, **parse_given(defaults, given)}


def parse_given(defaults: Message, given: Mapping[str, str]) -> Message:
    return {key: _parse(text, defaults.get(key)) for key, text in given.items()}


def find_faults(owner: str, defaults: Message, takes_others: bool, given: Mapping[str, str]) -> dict[str, str]:
    """What is wrong with each option that is."""
    faults = {key: "it has no default, so it must be given."
              for key, default in defaults.items() if default is REQUIRED and key not in given}
    for key, text in given.items():
        try:
            _parse(text, defaults.get(key))
        except ValueError as error:
            faults[key] = f"{error}."
        if key not in defaults and not takes_others:
            faults[key] = f"{owner} has no such option. It takes: {', '.join(defaults) or 'none'}."
    return faults


def unquoted(text: str) -> str:
    """Text that the host has put in quotes, so that it is taken for nothing else."""
    try:
        return str(json.loads(text)) if text.startswith('"') else text
    except ValueError:
        return text


def texts_in(text: str) -> list[str]:
    """The items of a list, each as it was written."""
    tokens = [token.strip() for token in TOKEN.findall(text)]
    if tokens[0] != "[" or not {"[", "{"}.isdisjoint(tokens[1:]):
        raise ValueError(f"{text} is no plain list")
    return [unquoted(token) for token in tokens[1:-1] if token != ","]


def _parse(text: str, default: Any) -> Any:
    """Reads a value as YAML writes it on one line. A default that is text, a number or a flag says what is meant."""
    if isinstance(default, str):
        return unquoted(text)
    if isinstance(default, (int, float)):
        text = unquoted(text)
    if text.startswith(("[", "{")):
        try:
            return json.loads(text)
        except ValueError:
            return _parse_nested(text)
    value = _parse_scalar(text)
    if isinstance(value, str) and isinstance(default, (int, float)):
        raise ValueError(f'"{text}" is no number, list, true or false')
    return value


def _parse_nested(text: str) -> Any:
    tokens = iter(TOKEN.findall(text))
    try:
        return _parse_value(next(tokens), tokens)
    except (StopIteration, TypeError, RecursionError):
        raise ValueError(f'"{text}" is no well-formed list or map') from None


def _parse_value(token: str, tokens: Iterator[str]) -> Any:
    if token not in ("[", "{"):
        return _parse_scalar(token.strip())
    items = []
    inner = next(tokens)
    while inner not in ("]", "}"):
        if inner not in (",", ":"):
            items.append(_parse_value(inner, tokens))
        inner = next(tokens)
    if token == "{" and len(items) % 2:
        raise TypeError
    return items if token == "[" else dict(zip(items[::2], items[1::2]))


def _parse_scalar(text: str) -> Any:
    if text.lower() in WORDS or not text:
        return WORDS.get(text.lower())
    conversions: tuple[Callable[[str], Any], ...] = (json.loads, int, float)
    for convert in conversions:
        try:
            return convert(re.sub(r"^([+-]?)\.(?=inf$|nan$)", r"\1", text, flags=re.IGNORECASE))
        except ValueError:
            pass
    return text
