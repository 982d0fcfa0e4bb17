"""Gives a tournament's options to a script's argparse, each in the form that the script has declared for it."""
from __future__ import annotations

import argparse
import re
import sys
from typing import Any, Mapping, NoReturn, Sequence

from .._agent import Message
from .._errors import ArenaError
from .._options import WORDS

TRUTHS = {"1": True, "0": False, **{word: value for word, value in WORDS.items() if value is not None}}

# Before Python 3.14, argparse takes -1e-3 for a flag.
NEGATIVE_NUMBER = re.compile(r"-(\.?\d|inf$)")


class DeclaredFlags:
    """Sees the flags that a script declares, gives them their values, and makes argparse's complaints into errors."""

    def __init__(self, given: Mapping[str, Sequence[str]]) -> None:
        # A value of the type of each long flag, by its name with no dashes.
        self.defaults: Message = {}

        # The variables that those flags set. An option may have such a name too.
        self.variables: set[str] = set()

        # The values of each flag that is given as an option. On the command line they follow it, as they were written.
        self._given = given
        add_action, parse = getattr(argparse._ActionsContainer, "_add_action"), argparse.ArgumentParser.parse_known_args

        def add_and_note(container: Any, action: argparse.Action) -> Any:
            kind: Any = action.type
            names = [flag[2:] for flag in action.option_strings if flag.startswith("--")]
            if action.option_strings and names != ["help"]:
                for name in names or [action.dest]:
                    self.defaults[name] = kind() if kind in (bool, int, float) else action.default
                self.variables.add(action.dest)
            return add_action(container, action)

        def parse_with_options(parser: Any, args: Any = None, namespace: Any = None) -> Any:
            parser._negative_number_matcher = NEGATIVE_NUMBER
            words, variables = self._with_options(parser, list(sys.argv[1:] if args is None else args))
            namespace, others = parse(parser, words, namespace)
            for name, value in variables.items():
                setattr(namespace, name, value)
            return namespace, others

        def complain(parser: Any, message: str) -> NoReturn:
            raise ArenaError(f"the script refuses its command line: {message}. The option args gives it any words, as "
                             'in with: {args: [--flag, "5000"]}')

        setattr(argparse._ActionsContainer, "_add_action", add_and_note)
        setattr(argparse.ArgumentParser, "parse_known_args", parse_with_options)
        setattr(argparse.ArgumentParser, "error", complain)

    def _with_options(self, parser: Any, words: list[str]) -> tuple[list[str], Message]:
        """The words to parse, and the variables to set. A notebook's parse_args([]) gets the options too."""
        variables: Message = {}
        for flag, values in self._given.items():
            action = _action_of(parser, flag)
            if action is not None:
                written = [flag, *values]
                spelled, value = spell(action, flag, values)
                words = _without(_without(words, written), spelled)

                # All that follows a subcommand is the subcommand's.
                words = spelled + words if parser._subparsers else words + spelled
                if value is not None:
                    variables[action.dest] = value

                # A spawned process parses this anew.
                if _without(sys.argv, written) != sys.argv:
                    sys.argv[:] = _without(sys.argv, written) + spelled
        return words, variables


def _action_of(parser: Any, flag: str) -> argparse.Action | None:
    """That of the flag, or else of the variable of its name."""
    of_variable = (action for action in parser._actions if action.option_strings and action.dest == flag.lstrip("-"))
    action: argparse.Action | None = parser._option_string_actions.get(flag) or next(of_variable, None)
    return action


def spell(action: argparse.Action, key: str, values: Sequence[str]) -> tuple[list[str], bool | None]:
    """The words that give a flag its values, and what its variable must then be if that is true or false."""
    flag = key if key in action.option_strings else action.option_strings[0]
    if type(action).__name__ == "_CountAction" and len(values) == 1 and values[0].isdigit():
        return [flag] * int(values[0]), None
    if type(action).__name__ == "_AppendAction" and action.nargs is None:
        return [f"{flag}={value}" for value in values], None
    truths = [TRUTHS.get(value.lower()) for value in values]
    truth = truths[0] if len(truths) == 1 else None
    if action.nargs == 0 and truth is not None:
        return _spell_switch(action, flag, truth, names_variable=key.lstrip("-").replace("-", "_") == action.dest)
    if action.nargs == 0 or action.type is bool and None in truths:
        raise ArenaError(f"the script's {flag} is true or false, but is given {' '.join(values) or 'nothing'}")
    if action.type is bool:
        # Of all texts, only the empty one is false.
        return [flag, *("true" if item else "" for item in truths)], None
    if action.type is None and isinstance(action.default, bool) and not action.choices and truth is not None:
        return [flag, "true" if truth else ""], truth
    if len(values) == 1 and values[0].startswith("-"):
        return [f"{flag}={values[0]}"], None
    return [flag, *values], None


def _spell_switch(
    action: argparse.Action, flag: str, truth: bool, names_variable: bool,
) -> tuple[list[str], bool | None]:
    """A switch is given for true. But an option that has the name of the switch's variable is that variable's value."""
    if not isinstance(action.const, bool):
        opposites = (flag.replace("--", "--no-", 1), flag.replace("--no-", "--", 1))
        opposite = [other for other in action.option_strings if other != flag and other in opposites]
        return [flag] if truth else opposite, None
    value = truth if names_variable else truth == action.const
    return [flag] if value == action.const else [], value


def _without(words: list[str], part: list[str]) -> list[str]:
    """The words, less the last run of them that is this part."""
    for start in reversed(range(len(words))):
        if words[start:start + len(part)] == part:
            return words[:start] + words[start + len(part):]
    return words
