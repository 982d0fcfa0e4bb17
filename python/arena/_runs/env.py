"""A run in the manner of Gymnasium."""
from __future__ import annotations

import abc
import copy
import functools
import itertools
import random
import sys
from typing import Any, Callable, Dict, NamedTuple, Sequence

from .._agent import Message, Problem
from .._errors import ArenaError, Declined, RunOver
from .._spaces import find_gymnasium
from .dialects import GYMNASIUM, Dialect
from .kinds import KINDS, for_kind, observation_count
from .link import Link, NoEpisode, Step
from .observations import INDEX, VectorObservations
from .simulator import Simulator

STEP_AFTER_END = ("step() was called after an episode had ended, so it started the next one and ignored the action. "
                  "Call reset() when terminated or truncated is true.")

TIME_OUT = "TimeLimit.truncated"


class OldInfo(Dict[str, Any]):
    """As in old Gym, it holds TIME_OUT only at a time-out. A script may still index that key at any step."""

    def __missing__(self, key: str) -> bool:
        if key != TIME_OUT:
            raise KeyError(key)
        return False


class Interface(NamedTuple):
    """What a learner expects of an environment."""

    dialect: Dialect = GYMNASIUM

    # Rewards lie in [0, 1].
    unit_rewards: bool = False

    # States of positive systems and masks are NumPy's arrays, and not lists.
    arrays: bool = True

    # action_space.sample() draws among the present state's own actions.
    samples_legally: bool = False

    # How it sees a tabular problem's states; empty for by number, unless the script names an environment of vectors.
    observation: str = ""

    # The module whose spaces and base class the environment has.
    library: str = "gymnasium"

    # It looks for an episode's end in the info of a vector of environments, as was done before Gymnasium 1.0.
    reads_final_keys: bool = False

    def find_library(self) -> Any:
        """None if it cannot be imported."""
        return find_gymnasium() if self.library == "gymnasium" else sys.modules[self.library]


class BaseEnv(abc.ABC):
    """A run in the manner of Gymnasium, with reward = -cost. It is a gymnasium.Env wherever that can be imported.

    Under the views horizon and continuing, the reward is 1 - cost, and env.horizon is the view's H.
    """

    metadata: Message = {"render_modes": []}
    render_mode: str | None = None
    spec: Any = None

    def __init__(self, problem: Problem, options: Message, link: Link, interface: Interface) -> None:
        # What an agent would be told, the options that the script declares, and the number of episodes to play.
        self.problem, self.options, self.episodes = problem, options, problem.episodes

        self._link, self._interface = link, interface
        problem._fetch_features = link.features
        self._kind = for_kind(KINDS, problem.kind)
        self._random = random.Random(problem.seed + 1)
        self._state: Any = None
        numpy = sys.modules.get("numpy") if interface.arrays else None
        self._view = self._kind.view(problem, numpy)
        if problem.actions:
            # The numbers of a tabular problem's observations and of its actions, as in old Gym.
            self.nS, self.nA = observation_count(problem), max(problem.actions)
        if problem.horizon:
            # The H of the view horizon or continuing. Without one of those, it is missing.
            self.horizon = problem.horizon

        # Whether the costs that the link gives are from 0 to 1, as under those views.
        self._has_unit_costs = bool(problem.horizon)
        self._has_unit_rewards = interface.unit_rewards or self._has_unit_costs
        self._is_plain = interface.dialect.has_truncated and not self._has_unit_rewards
        self._are_rewards_unchecked = interface.unit_rewards and not self._has_unit_costs
        self._max_cost = self._find_max_cost() if self._are_rewards_unchecked else 1.0
        if self._has_unit_rewards:
            self.reward_range = (0.0, 1.0)

        # Gymnasium's spaces, or else each an arena.Space.
        self.observation_space, self.action_space = self._make_spaces()

        if problem.actions and interface.observation not in ("", INDEX):
            vectors = VectorObservations(problem, interface.observation)
            self._view = vectors.view(self._view, numpy)
            self.observation_space = vectors.space(interface.find_library(), numpy)

    @property
    def unwrapped(self) -> Any:
        return self

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        """Starts the next episode. One that has had a step and has not ended is charged as truncated."""
        if self._are_rewards_unchecked:
            self._are_rewards_unchecked = False
            self._link.check_unit_rewards()
        shown = self._start(seed)
        return shown if self._interface.dialect.resets_with_info else shown[0]

    def step(self, action: Any) -> Any:
        """Returns the state, the reward, whether the episode is terminated and truncated, and a dictionary."""
        try:
            state, cost, terminated, truncated = self._link.step(action)
        except NoEpisode as outside:
            last_step = outside.last_step
        except RunOver:
            self._after_episode()
            raise
        else:
            self._state = state
            if terminated or truncated:
                self._after_episode()
            if self._is_plain:
                observation, info = self._view(state)
                return observation, -cost, terminated, truncated, info
            return self._answer(self._reward(cost, terminated), terminated, truncated)
        return self._step_before_reset(action) if last_step is None else self._step_after_end(last_step)

    def action_masks(self) -> Any:
        """Whether the present state has each action, as MaskablePPO asks. Before the first episode, all are true."""
        counts = self.problem.actions
        if not counts:
            raise ArenaError("action_masks() is for tabular problems, as a positive system's actions are vectors")
        mask = self._view(len(counts) if self._state is None else self._state)[1]["action_mask"]
        return [bool(entry) for entry in mask] if isinstance(mask, list) else mask.astype(bool)

    def play_continuing(
        self, act: Callable[[Any], Any], learn: Callable[[Any, Any, float, Any], object],
        start: Callable[[Any], object] | None = None,
    ) -> None:
        """Plays env.episodes episodes for a learner of average reward, to which the goal is a step to the next start.

        It calls start(state) once, and then act(state) and learn(state, action, reward, next_state) for each step.
        Where joining the episodes would change the optimal policy, a tournament plays the view continuing, and warns.
        """
        episodes_left = self.episodes
        if self.problem.actions and not self._has_unit_costs and self._link.join(self._has_unit_rewards):
            episodes_left = 1
            self._has_unit_costs, self._has_unit_rewards, self._is_plain = True, True, False
        state = self._start(None)[0]
        if start:
            start(state)
        while episodes_left:
            action = act(state)
            after, reward, *flags, info = self.step(action)
            has_ended = any(flags)
            is_at_goal = flags[0] and TIME_OUT not in info
            episodes_left -= has_ended
            if not episodes_left:
                break
            following = self._start(None)[0] if has_ended else after
            learn(state, action, reward, following if is_at_goal else after)
            state = following

    def play_episodes(
        self, act: Callable[[Any, int], Any], learn: Callable[[Any, Any, float, Any, bool, int], object],
        begin: Callable[[int], object] | None = None,
    ) -> None:
        """Plays env.episodes episodes for a learner with a horizon, which is told the number h of each step, from 0.

        It calls begin(episode), and then act(state, h) and learn(state, action, reward, next_state, goes_on, h).
        """
        for episode in range(self.episodes):
            state = self._start(None)[0]
            if begin:
                begin(episode)
            for h in itertools.count():
                action = act(state, h)
                after, reward, *flags, _ = self.step(action)
                learn(state, action, reward, after, not any(flags), h)
                if any(flags):
                    break
                state = after

    def simulator(self, **members: Any) -> Simulator:
        """Starts an episode, and gives it as an object for a library that owns its loop. Keywords become attributes."""
        return Simulator(self, members)

    def render(self) -> Any:
        """There is nothing to see. A script that asks for frames gets blank ones."""
        return blank_frame(self.render_mode)

    def close(self) -> None:
        """There is nothing to release."""

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        twin = memo[id(self)] = object.__new__(type(self))
        shared = {name: getattr(self, name) for name in ("problem", "_link", "_kind")}
        own = {name: value for name, value in vars(self).items() if name not in shared}
        vars(twin).update(shared, **copy.deepcopy(own, memo))
        twin._link = self._link_of_copy()
        return twin

    @abc.abstractmethod
    def _begin(self, seed: int | None) -> Any:
        """Starts an episode, and returns its state."""

    @abc.abstractmethod
    def _link_of_copy(self) -> Link:
        """The link that a deep copy of this environment is to have."""

    @abc.abstractmethod
    def _warn(self, text: str) -> None:
        """Tells the user of something doubtful."""

    def _after_episode(self) -> None:
        """Is told that an episode has ended."""

    def _start(self, seed: int | None) -> tuple[Any, Message]:
        if seed is not None and isinstance(self, getattr(sys.modules.get("gymnasium"), "Env", ())):
            find_gymnasium().Env.reset(self, seed=int(seed))
        self._state = self._begin(seed)
        return self._view(self._state)

    def _step_before_reset(self, action: Any) -> Any:
        raise ArenaError("step() outside an episode: call reset() first")

    def _step_after_end(self, last_step: Step) -> Any:
        """Gymnasium lets a loop ignore the end of an episode. Its vector environments answer as this does."""
        _, cost, _, truncated = last_step
        self._warn(STEP_AFTER_END)
        self._start(None)
        return self._answer(self._reward(cost, False) if truncated else 0.0, False, False)

    def _reward(self, cost: float, terminated: bool) -> float:
        if not self._has_unit_rewards:
            return -cost
        if self._has_unit_costs:
            return 1 - cost
        saving = 1 - cost / self._max_cost
        if saving < 0:
            raise ValueError(f"a step cost {cost}, more than the first model's most, so rewards cannot be rescaled")
        return (saving + terminated) / 2

    def _answer(self, reward: float, terminated: bool, truncated: bool) -> Any:
        observation, info = self._view(self._state)
        if self._interface.dialect.has_truncated:
            return observation, reward, terminated, truncated, info
        info = OldInfo(info, **{TIME_OUT: True}) if truncated else OldInfo(info)
        return observation, reward, terminated or truncated, info

    def _make_spaces(self) -> tuple[Any, Any]:
        """A library's own spaces sample the whole space.

        For a learner that samples legally they have an n of type int for both kinds, and draw as the package's own do,
        so that a script has the same numbers with and without Gymnasium.
        """
        own = self._kind.spaces(self.problem)
        own[1].sample = self._sample
        library = self._interface.find_library()
        if library is None:
            return own
        observations, actions = (self._kind.library_space(library.spaces, space) for space in own)
        if self._interface.samples_legally:
            observations.n, actions.n = own[0].n, own[1].n
            actions.sample = self._sample
        return observations, actions

    def _find_max_cost(self) -> float:
        cost = self._link.max_cost()
        if cost is None:
            raise Declined("rewards in [0, 1] need a tabular environment that states its model")
        return cost or 1.0

    def _sample(self, mask: Sequence[int] | None = None, probability: Sequence[float] | None = None) -> Any:
        if probability is not None:
            return self._random.choices(range(len(probability)), probability)[0]
        if mask is not None:
            return self._random.choice([action for action, legal in enumerate(mask) if legal])
        return self._kind.random_action(self.problem, self._state, self._random)


def blank_frame(mode: str | None) -> Any:
    if mode == "rgb_array":
        return sys.modules["numpy"].zeros((2, 2, 3), "uint8")
    return "" if mode == "ansi" else None


@functools.lru_cache(maxsize=None)
def with_base(kind: type, library: Any) -> Any:
    """A class of environments, made one of a library's if there is such a library."""
    return kind if library is None else type(kind.__name__, (kind, library.Env), {"__module__": "arena"})
