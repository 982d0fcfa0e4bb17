"""A run as the package sees it, wherever its referee is. The referee alone knows whether an episode is open."""
from __future__ import annotations

import abc
from typing import Any, Callable, Mapping, Tuple

from .._agent import Agent, Message
from .statements import Speaker

# The next state, the cost, and whether the episode is terminated or truncated.
Step = Tuple[Any, float, bool, bool]

# What becomes of an action that the state lacks, as ActionRule in SharedBlock.cs has it.
OWN_ACTIONS, WHOLE_SPACE, ANY_ACTION = range(3)


class NoEpisode(Exception):
    """A step was asked for outside an episode. The last step is None if no episode has ended since a reset."""

    def __init__(self, last_step: Step | None) -> None:
        self.last_step = last_step


class Link(abc.ABC):
    """One environment's way to its run. A state is an index, or a list of numbers."""

    @property
    @abc.abstractmethod
    def episodes_ended(self) -> int:
        """How many of the run's episodes had ended at this link's last reset, or at the end of its last episode."""

    @property
    def elapsed(self) -> int:
        """The episodes that have ended, or the steps of a continuing run."""
        return self.episodes_ended

    @abc.abstractmethod
    def reset(self) -> Any:
        """Starts an episode and returns its state, or raises RunOver."""

    @abc.abstractmethod
    def step(self, action: Any) -> Step:
        """Takes an action in the open episode, or raises NoEpisode or RunOver."""

    def leave(self) -> None:
        """Cuts off the open episode."""

    def features(self, state: int) -> Message:
        """The keys features and pairFeatures, as far as the state has them."""
        return {}

    def max_cost(self) -> float | None:
        """The most that a step can cost, if that is known."""
        return None

    def join(self, unit_rewards: bool) -> bool:
        """Says that the learner joins its episodes. Returns whether it is shown the continuing view for that."""
        return False

    def check_unit_rewards(self) -> None:
        """Has the user warned if rewards from 0 to 1 change the optimal policy."""

    def publish(self, values: Mapping[str, float]) -> None:
        """Stores diagnostics if a checkpoint has passed since the last call."""

    def state(self, statement: Message) -> None:
        """Gives the referee the policy and the Q values for the checkpoint that has passed last."""

    def on_checkpoint(self, catch_up: Callable[[], None]) -> None:
        """Has the link call a function after each checkpoint, before its next step."""

    def show_estimate(self, statement: Message) -> None:
        """Gives the referee the estimate and the policy for the checkpoint that has passed last."""


class Host(abc.ABC):
    """The tournament, as one run sees it."""

    @abc.abstractmethod
    def open_link(self, action_rule: int) -> Link:
        """A link for one more environment of the run."""

    @abc.abstractmethod
    def episodes_begun(self) -> int:
        """How many scored episodes have had a step."""

    @abc.abstractmethod
    def try_finish(self) -> bool:
        """If no episode is left to begin, cuts off those that are open. Returns whether the run is over."""

    @abc.abstractmethod
    def warn(self, text: str) -> None:
        """Tells the user of something doubtful."""

    def note(self, text: str) -> None:
        """Tells the user what was done."""

    def show_features(self) -> Message:
        """Says that the learner uses features. Returns the keys of the run's message that this changes."""
        return {}

    def begin(self, first_scored: int, last_scored: int) -> None:
        """Says which of the learner's environments are scored, by their numbers."""

    def listen_to(self, speaker: Speaker) -> None:
        """Says who answers for the learner when its policy or its Q values are asked for."""

    def send_provisional_result(self) -> None:
        """Says that the last episode has ended, so that nothing after it can void the run."""


def play_episodes(agent: Agent, link: Link, episodes: int, reset: Callable[[], Any]) -> None:
    """Calls an agent through so many episodes, each of which starts with the state that reset returns."""
    step = link.step
    for episode in range(episodes):
        state = reset()
        agent.begin_episode(episode)
        while True:
            action = agent.act(state)
            after, cost, terminated, truncated = step(action)
            agent.observe(state, action, cost, after, terminated, truncated)
            if terminated or truncated:
                break
            state = after
