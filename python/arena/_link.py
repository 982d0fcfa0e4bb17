"""A run as the package sees it, wherever its referee is."""
from __future__ import annotations

import abc
import operator
import reprlib
from typing import Any, Mapping, Tuple

from ._agent import Agent
from ._errors import ArenaError

# The next state, the cost, and whether the episode is terminated or truncated.
Step = Tuple[Any, float, bool, bool]


class Link(abc.ABC):
    """A state is an index, or a list of numbers."""

    @property
    @abc.abstractmethod
    def episodes_ended(self) -> int:
        """How many episodes have ended."""

    @abc.abstractmethod
    def reset(self) -> Any:
        """Starts an episode and returns its state, or None if the run is over."""

    @abc.abstractmethod
    def step(self, action: Any) -> Step:
        """Takes an action in the open episode."""

    def play_whole_space(self) -> None:
        """Makes every action of a space that is the same in all states playable, where the referee can."""

    def largest_cost(self) -> float | None:
        """The most that a step can cost, if that is known."""
        return None

    def publish(self, values: Mapping[str, float]) -> None:
        """Stores diagnostics if a checkpoint has passed since the last call."""


def play_episodes(agent: Agent, link: Link, episodes: int, diagnostics: Mapping[str, float]) -> None:
    """Calls an agent through so many episodes."""
    step = link.step
    for episode in range(episodes):
        state = link.reset()
        if diagnostics:
            link.publish(diagnostics)
        agent.begin_episode(episode)
        while True:
            action = agent.act(state)
            after, cost, terminated, truncated = step(action)
            agent.observe(state, action, cost, after, terminated, truncated)
            if terminated or truncated:
                break
            state = after


def as_index(action: Any, accepts_floats: bool) -> int:
    """An action as a whole number that fits in 32 bits."""
    try:
        index = int(action) if accepts_floats and float(action) == action == int(action) else operator.index(action)
    except (TypeError, ValueError, OverflowError):
        raise ArenaError(f"illegal action {_shown(action)}: it must be a whole number, such as 0") from None
    if not 0 <= index < 1 << 31:
        raise ArenaError(f"illegal action {index}: no state has it")
    return index


def as_input(action: Any, length: int) -> list[float]:
    """An action as the vector u."""
    try:
        amounts = [float(amount) for amount in (action.tolist() if hasattr(action, "tolist") else action)]
    except (TypeError, ValueError):
        raise ArenaError(f"infeasible input {_shown(action)}: it must be a list of {length} numbers") from None
    if len(amounts) != length:
        raise ArenaError(f"u has {len(amounts)} entries, not {length}")
    return amounts


def _shown(action: Any) -> str:
    return f"{reprlib.repr(action)} (a {type(action).__name__})"
