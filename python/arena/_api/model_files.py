"""Writes an environment's table as a model file."""
from __future__ import annotations

import copy
import csv
import os
from typing import Any, Iterable

from .._errors import ArenaError
from .._problems.survey import NumberedEnv, survey
from .._problems.tables import GOAL, ending_bonus

HEADINGS = ["state", "action", "next_state", "probability", "cost", "start_probability"]


def write_model(env: Any, path: str | os.PathLike[str]) -> None:
    """Writes a Gymnasium toy-text environment's table as a model file, with cost = -reward.

    The largest bonus for ending an episode is added to the cost of every ending, which changes no regret. As in a
    tournament, a table that the environment's steps contradict is refused.
    """
    rows = [HEADINGS, *(_rows_borne_out(env) if hasattr(env, "step") else _rows_as_stated(env.unwrapped))]
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def _rows_borne_out(env: Any) -> Iterable[list[Any]]:
    numbered = NumberedEnv(copy.deepcopy(env))
    found = survey(numbered, stated_limit=None)
    if not found.get("startsAreStated"):
        fault = found.get("tableFault", "it needs a table P, and an initial_state_distrib that its resets bear out")
        raise Unwritable(f"the environment cannot be written as a model: {fault}")
    starts = dict(found["starts"])
    for state, row in enumerate(found["table"]):
        for action, outcomes in enumerate(row):
            for after, probability, cost in outcomes:
                yield [numbered.states.key(state), numbered.actions.key(action),
                       "goal" if after == GOAL else numbered.states.key(after), probability, float(cost),
                       starts.get(state, "")]


def _rows_as_stated(inner: Any) -> Iterable[list[Any]]:
    """For a table with no environment to step."""
    table, starts = inner.P, inner.initial_state_distrib
    steps = [(state, action, *step) for state in table for action in table[state] for step in table[state][action]]
    shift = ending_bonus((reward, ends) for *_, reward, ends in steps)
    for state, action, probability, after, reward, ends in steps:
        yield [state, action, "goal" if ends else after, float(probability), float((shift if ends else 0) - reward),
               float(starts[state]) or ""]


class Unwritable(ArenaError, ValueError):
    """A table with a positive reward has always raised ValueError."""
