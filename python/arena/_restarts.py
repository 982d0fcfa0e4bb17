"""Sees when a script that was written to repeat its experiment wipes what it has learned."""
from __future__ import annotations

import copy
import sys
from types import CodeType, FrameType
from typing import Any, Callable, Iterator, NamedTuple

# Comparing a larger array at every episode would slow the run.
MOST_ENTRIES = 200_000

# Once a table has been learned, the others are looked at only every so many episodes.
SURVEY_PERIOD = 16


class Place(NamedTuple):
    """A variable that a function on the stack can see, or one of that variable's attributes."""

    code: CodeType
    variable: str
    attribute: str | None

    def __str__(self) -> str:
        return self.variable if self.attribute is None else f"{self.variable}.{self.attribute}"


class RestartWatch:
    """Watches the tables of the functions that are on the stack at the first step.

    A table is an array or a list with a row for each state, or a dictionary that starts empty. Learning has restarted
    when all the tables that had been changed are back at their first values. A table that is wiped for each episode,
    as eligibility traces are, is never seen changed.
    """

    def __init__(self, states: int, is_learners: Callable[[str], bool]) -> None:
        self._states, self._is_learners = states, is_learners
        self._first: dict[Place, Any] | None = None
        self._changed: list[Place] = []
        self._learned: list[Place] = []
        self._looks = 0

    def find_restart(self) -> str | None:
        """Looks before an episode's first step. Returns the name of a wiped table, if learning has restarted."""
        if self._first is None:
            self._first = dict(self._find_tables())
        self._looks += 1
        if self._learned and self._looks % SURVEY_PERIOD and self._has_changed(self._learned[0]):
            return None

        changed = [place for place in self._first if self._has_changed(place)]
        if self._learned and not any(place in changed for place in self._learned):
            return str(self._learned[0])
        self._learned += [place for place in changed if place in self._changed and place not in self._learned]
        self._changed = changed
        return None

    def _find_tables(self) -> Iterator[tuple[Place, Any]]:
        for frame in _stack():
            if self._is_learners(frame.f_code.co_filename):
                for variable, value in {**frame.f_globals, **frame.f_locals}.items():
                    is_instance = hasattr(type(value), "__dictoffset__") and type(value).__module__ != "builtins"
                    attributes = getattr(value, "__dict__", {}) if is_instance else {}
                    for attribute, item in [(None, value), *attributes.items()]:
                        if not variable.startswith("__") and self._is_table(item):
                            yield Place(frame.f_code, variable, attribute), copy.deepcopy(_content(item))

    def _is_table(self, value: Any) -> bool:
        if isinstance(value, dict):
            return not value
        if isinstance(value, list):
            return len(value) == self._states and all(isinstance(row, list) for row in value)
        return _is_array(value) and value.ndim > 1 and len(value) == self._states and value.size <= MOST_ENTRIES

    def _has_changed(self, place: Place) -> bool:
        """A table that cannot be found counts as changed, so that it proves no restart."""
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code is not place.code:
            frame = frame.f_back
        if frame is None or self._first is None:
            return True
        variables = frame.f_locals
        value = (variables if place.variable in variables else frame.f_globals).get(place.variable)
        if place.attribute is not None:
            value = getattr(value, place.attribute, None)
        try:
            return bool(_content(value) != self._first[place])
        except ValueError:
            # Its rows have become arrays.
            return True


def _stack() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame:
        yield frame
        frame = frame.f_back


def _is_array(value: Any) -> bool:
    return type(value) is getattr(sys.modules.get("numpy"), "ndarray", None)


def _content(table: Any) -> Any:
    """A form that is quick to compare. A dictionary gains a row when it is only read, so one row is still none."""
    return table.tobytes() if _is_array(table) else len(table) > 1 if isinstance(table, dict) else table
