"""The options that say how a script is run: its command line, what it sees, and what is scored."""
from __future__ import annotations

import re
import shlex
from typing import Container, Mapping

from .._agent import Message
from .._options import texts_in, unquoted
from .._runs.observations import FEATURES, INDEX, ONE_HOT

ARGUMENTS, EVALUATION, OBSERVATION, SCORED = RESERVED = "args", "evaluation", "observation", "scoredEnvironment"

# The first and the last number of the environments that are scored, as in ScoredEnvironments.cs.
ALL_ENVIRONMENTS, FIRST_TO_STEP = (1, 2**31 - 1), (0, 2**31 - 1)


class ScriptOptions:
    """Divides the given options. A key that the learner declares itself is always its own."""

    def __init__(self, given: Mapping[str, str], own_keys: Container[str] = (), takes_flags: bool = False) -> None:
        reserved = {key: given[key] for key in RESERVED if key in given and key not in own_keys}
        self.own = {key: text for key, text in given.items() if key not in reserved}
        self._faults: dict[str, str] = {}
        self.scored = self._scored_range(reserved)
        self.observation = self._choice(reserved, OBSERVATION, INDEX, ONE_HOT, FEATURES)
        try:
            self.arguments = _words(reserved.get(ARGUMENTS, ""))
        except ValueError as error:
            self.arguments = []
            self._faults[ARGUMENTS] = f'it must be a list of words, such as [--episodes, "5000"]: {error}.'

        # The values of each option that is a flag of the script's.
        self.flags = {key if key.startswith("-") else f"--{key}": _values(text)
                      for key, text in self.own.items() if takes_flags}
        for flag, values in self.flags.items():
            self.arguments += [flag, *values]

    def faults(self, owner: str, flags: Message | None, variables: Container[str] = ()) -> dict[str, str]:
        """What is wrong with each option that is. With a script's flags, any other key must be one or start with -."""
        others = [key for key in self.own if key not in variables and not key.startswith("-")]
        unknown = [] if flags is None else [key for key in others if key not in flags]
        known = ", ".join([*RESERVED, *(flags or ())])
        return {**self._faults, **dict.fromkeys(unknown, f"{owner} has no such option. It takes: {known}.")}

    def _scored_range(self, reserved: Mapping[str, str]) -> tuple[int, int]:
        evaluation = self._choice(reserved, EVALUATION, "scored", "unscored")
        if SCORED not in reserved:
            return FIRST_TO_STEP if evaluation == "unscored" else ALL_ENVIRONMENTS
        found = re.fullmatch(r"([1-9]\d{0,8})(?:-([1-9]\d{0,8}))?", unquoted(reserved[SCORED]))
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (1, 0)
        if last < first:
            self._faults[SCORED] = (f'it is "{reserved[SCORED]}", but must be the number of an environment that the '
                                    "script makes, counted from 1, or a range such as 1-8.")
        elif evaluation == "scored":
            self._faults[SCORED] = "it leaves the other environments unscored, which evaluation: scored forbids."
        return first, last

    def _choice(self, reserved: Mapping[str, str], key: str, *choices: str) -> str:
        """Empty unless one of the choices is given."""
        if key in reserved and reserved[key] not in choices:
            self._faults[key] = f'it is "{reserved[key]}", but must be one of {", ".join(choices)}.'
        return reserved[key] if reserved.get(key) in choices else ""


def _values(text: str) -> list[str]:
    return texts_in(text) if text.startswith("[") else [unquoted(text)]


def _words(text: str) -> list[str]:
    return texts_in(text) if text.startswith(("[", "{")) else shlex.split(unquoted(text))
