"""Finds out what an environment with Gymnasium's interface is as a tabular problem."""
from __future__ import annotations

import collections
import math
import random
from typing import Any, Callable, Sequence

from .._agent import Message
from .._errors import ArenaError
from .numbering import Numbering, numbering_of
from .tables import GOAL, Outcome, Table, ending_bonus, find_contradiction, is_too_unlikely

# The host's ModelLimits.MostStates, and a bound on the pairs that any learner can keep a table of.
MAX_STATES = 10_000_000
MAX_PAIRS = 50_000_000

# Features are sent to the host as one table, which at this size takes some seconds.
MAX_FEATURE_NUMBERS = 5_000_000

# Random steps and resets to which a table is held. They take some tenths of a second in a toy-text environment.
TRIAL_STEPS = 20_000
TRIAL_RESETS = 500

# A random walk starts anew after this many steps, so that it meets several starts.
TRIAL_EPISODE_STEPS = 2000

# Fewer cuts at the same length may be chance.
MIN_CUTS = 3

# Random play may end all episodes before a limit. So these further steps avoid ending one.
LINGERING_STEPS = MIN_CUTS * TRIAL_EPISODE_STEPS

# With no table to test, a few steps show whether the environment works, and what it loads.
SHORT_TRIAL_STEPS = 200


class NumberedEnv:
    """An environment whose states and actions are numbers from 0."""

    def __init__(self, env: Any) -> None:
        self.env = env
        self.states = numbering_of(env.observation_space, "observation")
        self.actions = numbering_of(env.action_space, "action")
        if self.states.count > MAX_STATES or self.states.count * self.actions.count > MAX_PAIRS:
            raise ArenaError(f"it has {self.states.count:,} states and {self.actions.count:,} actions, but the limits "
                             f"are {MAX_STATES:,} states and {MAX_PAIRS:,} pairs")

    def reset(self, seed: int | None) -> int:
        return self.states.index(self.env.reset(seed=seed)[0])

    def step(self, action: int) -> tuple[int, float, bool]:
        """The next state or GOAL, the reward, and whether the episode is cut off."""
        state, reward, terminated, truncated, _ = self.env.step(self.actions.element(action))
        if not math.isfinite(reward):
            raise ArenaError(f"the environment gave the reward {reward}")
        return GOAL if terminated else self.states.index(state), float(reward), bool(truncated and not terminated)


def survey(env: NumberedEnv, stated_limit: int | None) -> Message:
    """The sizes, and the model if the environment has a table that its steps bear out; else perhaps why not.

    The step limit is the one that its wrappers stated, or an earlier one at which it is seen to cut episodes off.
    """
    found: Message = {"states": env.states.count, "actions": env.actions.count}
    inner = getattr(env.env, "unwrapped", env.env)
    found.update(_read_features(inner, env.states))
    walk = _Walk(env, stated_limit)
    if getattr(inner, "P", None) is None:
        walk.go_on(SHORT_TRIAL_STEPS)
        return {**found, "stepLimit": walk.step_limit}

    walk.go_on(TRIAL_STEPS)
    found["stepLimit"] = walk.step_limit
    starts = collections.Counter(env.reset(None) for _ in range(TRIAL_RESETS))
    try:
        table = _read_table(inner.P, env)
        stated = _read_starts(inner, env.states, starts)
    except (ArenaError, LookupError, TypeError, ValueError) as error:
        return {**found, "tableFault": f"its table P cannot be used: {error}"}
    walk.go_on(LINGERING_STEPS, lambda state: _least_ending(table[state]))
    found["stepLimit"] = walk.step_limit
    contradiction = find_contradiction(table, walk.steps)
    if contradiction:
        return {**found, "tableFault": f"its steps contradict its table P: {contradiction}"}
    try:
        bonus = ending_bonus((reward, after == GOAL) for row in table for pair in row for after, _, reward in pair)
    except ValueError as error:
        return {**found, "tableFault": str(error)}

    return {
        **found,
        "table": [[[(after, probability, (bonus if after == GOAL else 0) - reward)
                    for after, probability, reward in pair] for pair in row] for row in table],
        "bonus": bonus,
        "starts": stated or [(state, count / TRIAL_RESETS) for state, count in sorted(starts.items())],
        "startsAreStated": bool(stated),
        "tableSaysAll": bool(stated) and not walk.cut_lengths,
        "stateNames": _names(env.states),
        "actionNames": _names(env.actions),
    }


def _read_features(inner: Any, states: Numbering) -> Message:
    """What the method state_features gives for each observation, or else the parts of a tuple."""
    if not hasattr(inner, "state_features"):
        return {"parts": states.ranges()} if len(states.ranges()) > 1 else {}
    width = len(inner.state_features(states.element(0)))
    if not 0 < width * states.count <= MAX_FEATURE_NUMBERS:
        raise ArenaError(f"it has {width} features of {states.count:,} states, but there must be from 1 to "
                         f"{MAX_FEATURE_NUMBERS:,} numbers")
    names = [str(name) for name in getattr(inner, "feature_names", (f"feature {k}" for k in range(width)))]
    rows = [[float(value) for value in inner.state_features(states.element(state))] for state in range(states.count)]
    for state, row in enumerate(rows):
        if len(row) != len(names) or not all(map(math.isfinite, row)):
            raise ArenaError(f"state_features({states.element(state)!r}) is {row}, but must be {len(names)} finite "
                             "numbers, one for each of feature_names")
    return {"features": rows, "featureNames": names}


class _Walk:
    """Random steps, and the lengths at which the environment cut episodes off by itself."""

    def __init__(self, env: NumberedEnv, stated_limit: int | None) -> None:
        self.steps: list[tuple[int, int, int, float]] = []
        self.cut_lengths: list[int] = []
        self._env, self._stated_limit = env, stated_limit
        self._longest = 0

    @property
    def step_limit(self) -> int | None:
        """The stated one, or a less one at which several episodes were cut off, and that none passed."""
        is_seen = len(self.cut_lengths) >= MIN_CUTS and set(self.cut_lengths) == {self._longest}
        return min(self._longest, self._stated_limit or self._longest) if is_seen else self._stated_limit

    def go_on(self, length: int, actions_in: Callable[[int], Sequence[int]] | None = None) -> None:
        """From a new start, takes so many steps, each with any action or with one of those given."""
        env, choices = self._env, random.Random(0)
        state, played = env.reset(len(self.steps)), 0
        for _ in range(length):
            action = choices.choice(actions_in(state) if actions_in else range(env.actions.count))
            after, reward, truncated = env.step(action)
            self.steps.append((state, action, after, reward))
            state, played = after, played + 1
            self._longest = max(self._longest, played)
            if truncated:
                self.cut_lengths.append(played)
            if after == GOAL or truncated or played == TRIAL_EPISODE_STEPS:
                state, played = env.reset(None), 0


def _least_ending(row: list[list[Outcome]]) -> list[int]:
    """The actions of a state that are least likely to end the episode."""
    chances = [sum(probability for after, probability, _ in outcomes if after == GOAL) for outcomes in row]
    least = min(chances)
    return [action for action, chance in enumerate(chances) if chance == least]


def _read_table(stated: Any, env: NumberedEnv) -> Table:
    """A state with no row is one that only an ending leads to."""
    table: Table = []
    for state in map(env.states.key, range(env.states.count)):
        row = stated.get(state) if hasattr(stated, "get") else stated[state]
        table.append([])
        for action in map(env.actions.key, range(env.actions.count)):
            outcomes = row[action] if row else [(1, None, 0, True)]
            total = sum(float(probability) for probability, *_ in outcomes)
            if abs(total - 1) > 1e-6 or any(probability < 0 for probability, *_ in outcomes):
                raise ValueError(f"the probabilities of action {action} in state {state} are no distribution")
            table[-1].append([(GOAL if ends else env.states.index(after), float(probability) / total, float(reward))
                              for probability, after, reward, ends in outcomes if probability > 0])
    return table


def _read_starts(inner: Any, states: Numbering, seen: collections.Counter[int]) -> list[tuple[int, float]]:
    """The stated distribution of the first state, if there is one that the resets bear out."""
    stated: Any = getattr(inner, "initial_state_distrib", None)
    if hasattr(stated, "items"):
        stated = {states.index(state): weight for state, weight in stated.items()}.items()
    else:
        stated = enumerate(() if stated is None else stated)
    weights = {state: float(weight) for state, weight in stated if weight > 0}
    total = sum(weights.values()) or 1
    if any(is_too_unlikely(seen[state], TRIAL_RESETS, weights.get(state, 0) / total) for state in {*seen, *weights}):
        return []
    return [(state, weight / total) for state, weight in weights.items()]


def _names(numbering: Numbering) -> list[str]:
    return [] if numbering.is_plain else [str(numbering.element(index)) for index in range(numbering.count)]
