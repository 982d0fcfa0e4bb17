"""A run in the manner of Gymnasium."""
from __future__ import annotations

import abc
import copy
import functools
import random
import sys
from typing import Any, Callable, NamedTuple, Sequence

from ._agent import Message, Problem
from ._errors import Declined
from ._link import Link
from ._spaces import find_gymnasium, spaces_of

STEP_AFTER_END = ("step() was called after an episode had ended, so it started the next one and ignored the action. "
                  "Call reset() when terminated or truncated is true.")


class Habits(NamedTuple):
    """What a learner expects of an environment."""

    # reset() gives the state alone, and step() four values.
    old_step: bool = False

    # Rewards lie in [0, 1].
    unit_rewards: bool = False

    # States of positive systems and masks are NumPy's arrays, and not lists.
    arrays: bool = True

    # action_space.sample() draws among the present state's own actions.
    samples_legally: bool = False


class BaseEnv(abc.ABC):
    """A run in the manner of Gymnasium, with reward = -cost. It is a gymnasium.Env wherever that can be imported."""

    metadata: Message = {"render_modes": []}
    render_mode: str | None = None
    spec: Any = None

    def __init__(self, problem: Problem, options: Message, link: Link, habits: Habits) -> None:
        self.problem, self.options, self.episodes = problem, options, problem.episodes
        self._link, self._habits = link, habits
        link.play_whole_space()
        self._random = random.Random(problem.seed + 1)
        self._state: Any = None

        # The reward of the step that ended the last episode, until the next begins.
        self._last_reward: float | None = None
        self._is_stepping = False
        self._numpy = sys.modules.get("numpy") if habits.arrays else None
        self._masks = self._make_masks()
        self._is_plain = bool(self._masks) and not habits.old_step and not habits.unit_rewards
        if habits.unit_rewards:
            self._largest_cost = self._find_largest_cost()
            self.reward_range = (0.0, 1.0)
        self.observation_space, self.action_space = spaces_of(problem, self._sample, habits.samples_legally)

    @property
    def unwrapped(self) -> Any:
        return self

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        """Starts the next episode. One that has had a step and has not ended is charged as truncated."""
        if seed is not None and find_gymnasium():
            find_gymnasium().Env.reset(self, seed=int(seed))
        self._is_stepping, self._last_reward = False, None
        self._state = self._begin(seed)
        return self._view()[0] if self._habits.old_step else self._view()

    def step(self, action: Any) -> Any:
        """Returns the state, the reward, whether the episode is terminated and truncated, and a dictionary."""
        if not self._is_stepping:
            if self._last_reward is not None:
                return self._step_after_end(self._last_reward)
            self._before_first_step()
            self._is_stepping = True

        state, cost, terminated, truncated = self._link.step(action)
        self._state = state
        if terminated or truncated:
            self._is_stepping = False
            self._last_reward = self._reward(cost, terminated) if truncated else 0.0
            self._after_last_step()
        if self._is_plain:
            return state, -cost, terminated, truncated, {"action_mask": self._masks[state].copy()}
        return self._answer(self._reward(cost, terminated), terminated, truncated)

    def play_continuing(
        self, act: Callable[[Any], Any], learn: Callable[[Any, Any, float, Any], object],
        start: Callable[[Any], object] | None = None,
    ) -> None:
        """Plays env.episodes episodes for a learner of average reward, to which the goal is a step to the next start.

        It calls start(state) once, and then act(state) and learn(state, action, reward, next_state) for each step.
        """
        def begin() -> Any:
            self.reset()
            return self._view()[0]

        state = begin()
        if start:
            start(state)
        episodes_left = self.episodes
        while episodes_left:
            action = act(state)
            after, reward, *ending = self.step(action)
            has_ended = self._last_reward is not None
            is_at_goal = ending[0] and not ending[-1].get("TimeLimit.truncated")
            episodes_left -= has_ended
            if not episodes_left:
                break
            following = begin() if has_ended else after
            learn(state, action, reward, following if is_at_goal else after)
            state = following

    def render(self) -> Any:
        """There is nothing to see. A script that asks for frames gets blank ones."""
        if self.render_mode == "rgb_array":
            return sys.modules["numpy"].zeros((2, 2, 3), "uint8")
        return "" if self.render_mode == "ansi" else None

    def close(self) -> None:
        """There is nothing to release."""

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        twin = memo[id(self)] = object.__new__(type(self))
        shared = {name: getattr(self, name) for name in ("problem", "_link", "_masks", "_numpy")}
        own = {name: value for name, value in vars(self).items() if name not in shared}
        vars(twin).update(shared, **copy.deepcopy(own, memo))
        twin._become_copy()
        return twin

    @abc.abstractmethod
    def _begin(self, seed: int | None) -> Any:
        """Starts an episode, and returns its state."""

    @abc.abstractmethod
    def _before_first_step(self) -> None:
        """Raises an error unless this environment may step."""

    def _after_last_step(self) -> None:
        """Is told that an episode has ended."""

    @abc.abstractmethod
    def _become_copy(self) -> None:
        """Parts from the environment of which this is a deep copy."""

    @abc.abstractmethod
    def _warn(self, text: str) -> None:
        """Tells the user of something doubtful."""

    def _step_after_end(self, reward: float) -> Any:
        """Gymnasium lets a loop ignore the end of an episode. Its vector environments answer as this does."""
        self._warn(STEP_AFTER_END)
        self.reset()
        return self._answer(reward, False, False)

    def _reward(self, cost: float, terminated: bool) -> float:
        if not self._habits.unit_rewards:
            return -cost
        saving = 1 - cost / self._largest_cost
        if saving < 0:
            raise ValueError(f"a step cost {cost}, more than the first model's most, so rewards cannot be rescaled")
        return (saving + terminated) / 2

    def _answer(self, reward: float, terminated: bool, truncated: bool) -> Any:
        state, info = self._view()
        if self._habits.old_step:
            return state, reward, terminated or truncated, {**info, "TimeLimit.truncated": truncated}
        return state, reward, terminated, truncated, info

    def _view(self) -> tuple[Any, Message]:
        if self._masks:
            return self._state, {"action_mask": self._masks[self._state].copy()}
        return self._numpy.array(self._state, float) if self._numpy else list(self._state), {}

    def _make_masks(self) -> list[Any]:
        """The mask of each state and of the goal; none for a positive system."""
        counts = self.problem.actions
        most = max(counts, default=0)
        masks: dict[int, Any] = {}
        for count in set(counts):
            mask = [1] * count + [0] * (most - count)
            masks[count] = self._numpy.array(mask, "int8") if self._numpy else mask
        return [masks[count] for count in [*counts, most]] if counts else []

    def _find_largest_cost(self) -> float:
        largest = self._link.largest_cost()
        if largest is None:
            raise Declined("rewards in [0, 1] need a tabular environment that states its model")
        return largest or 1.0

    def _sample(self, mask: Sequence[int] | None = None) -> Any:
        if mask is not None:
            return self._random.choice([action for action, legal in enumerate(mask) if legal])
        counts = self.problem.actions
        if counts:
            is_in_a_state = self._state is not None and self._state < len(counts)
            return self._random.randrange(counts[self._state] if is_in_a_state else self.action_space.n)
        gain = [self._random.randint(0, size) for size in self.problem.blocks]
        return self.problem.apply_gain(gain, self._state or [0.0] * len(self.problem.s))


@functools.lru_cache(maxsize=None)
def with_gymnasium(kind: type) -> Any:
    """A class of environments, made a gymnasium.Env if that can be imported."""
    gymnasium = find_gymnasium()
    return kind if gymnasium is None else type(kind.__name__, (kind, gymnasium.Env), {"__module__": "arena"})
