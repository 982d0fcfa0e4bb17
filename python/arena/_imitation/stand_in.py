"""What scripts for tabular problems use of Gym and Gymnasium, for an interpreter that lacks the one that they import.

The wrappers serve every dialect of reset and step.
"""
from __future__ import annotations

import random
import sys
import types
from typing import Any, Callable, Iterable, NoReturn, Sequence

from .._errors import ArenaError
from .._runs.scoring import current_run
from .._spaces import find_gymnasium

CONSTRUCTS_ITS_OWN = ("the script constructs its environment itself, so Arena cannot give it another. "
                      "Take the environment from gymnasium.make or gym.make")
TOY_TEXT = {"frozen_lake": "FrozenLakeEnv", "taxi": "TaxiEnv", "cliffwalking": "CliffWalkingEnv",
            "blackjack": "BlackjackEnv"}


class Space:
    shape: tuple[int, ...] = ()

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        self._random = random.Random()

    def seed(self, seed: int | None = None) -> list[int | None]:
        self._random.seed(None if seed is None else int(seed))
        return [seed]


class Discrete(Space):
    def __init__(self, n: int) -> None:
        super().__init__()
        self.n, self.start = int(n), 0

    def sample(self, mask: Sequence[int] | None = None, probability: Sequence[float] | None = None) -> int:
        weights = probability if mask is None else mask
        return self._random.randrange(self.n) if weights is None else self._random.choices(range(self.n), weights)[0]

    def contains(self, element: Any) -> bool:
        return element in range(self.n)

    __contains__ = contains

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Discrete) and other.n == self.n

    def __repr__(self) -> str:
        return f"Discrete({self.n})"


class Box(Space):
    def __init__(self, low: Any, high: Any, shape: Sequence[int] = (), dtype: Any = "float32") -> None:
        super().__init__()
        self.low, self.high, self.shape, self.dtype = low, high, tuple(shape or getattr(low, "shape", ())), dtype


class Env:
    def __class_getitem__(cls, types: Any) -> type:
        return cls

    @property
    def unwrapped(self) -> Any:
        return self

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        """A subclass starts an episode."""

    def close(self) -> None:
        """A subclass may have something to release."""

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *exception: Any) -> None:
        self.close()


class Wrapper(Env):
    """It also stands for the wrappers that record videos or files, of which there are none."""

    def __init__(self, env: Any, *arguments: Any, **settings: Any) -> None:
        self.env = env

    def __getattr__(self, name: str) -> Any:
        if name == "env":
            raise AttributeError(name)
        return getattr(self.env, name)

    @property
    def unwrapped(self) -> Any:
        return self.env.unwrapped

    def reset(self, **settings: Any) -> Any:
        return self.env.reset(**settings)

    def step(self, action: Any) -> Any:
        return self.env.step(action)

    def close(self) -> None:
        self.env.close()


class ObservationWrapper(Wrapper):
    def reset(self, **settings: Any) -> Any:
        start = self.env.reset(**settings)
        has_info = settings.get("return_info") or current_run().interface.dialect.resets_with_info
        return (self.observation(start[0]), start[1]) if has_info else self.observation(start)

    def step(self, action: Any) -> Any:
        observation, *rest = self.env.step(action)
        return (self.observation(observation), *rest)


class ActionWrapper(Wrapper):
    def step(self, action: Any) -> Any:
        return self.env.step(self.action(action))


class RewardWrapper(Wrapper):
    def step(self, action: Any) -> Any:
        observation, reward, *rest = self.env.step(action)
        return (observation, self.reward(reward), *rest)


class TransformReward(RewardWrapper):
    def __init__(self, env: Any, func: Callable[[float], float]) -> None:
        super().__init__(env)
        self.reward = func


class TimeLimit(Wrapper):
    def __init__(self, env: Any, max_episode_steps: int) -> None:
        super().__init__(env)
        self._max_episode_steps, self._elapsed_steps = max_episode_steps, 0

    def reset(self, **settings: Any) -> Any:
        self._elapsed_steps = 0
        return self.env.reset(**settings)

    def step(self, action: Any) -> Any:
        *rest, has_ended, info = self.env.step(action)
        self._elapsed_steps += 1
        is_cut = not has_ended and self._elapsed_steps >= self._max_episode_steps
        if is_cut and not current_run().interface.dialect.has_truncated:
            info["TimeLimit.truncated"] = True
        return (*rest, has_ended or is_cut, info)


class RecordEpisodeStatistics(Wrapper):
    def __init__(self, env: Any, *arguments: Any, **settings: Any) -> None:
        super().__init__(env)
        self.return_queue: list[float] = []
        self.length_queue: list[int] = []
        self._rewards: list[float] = []

    def reset(self, **settings: Any) -> Any:
        self._rewards = []
        return self.env.reset(**settings)

    def step(self, action: Any) -> Any:
        step = self.env.step(action)
        self._rewards.append(step[1])
        if any(step[2:-1]):
            self.return_queue.append(sum(self._rewards))
            self.length_queue.append(len(self._rewards))
            step[-1]["episode"] = {"r": self.return_queue[-1], "l": self.length_queue[-1], "t": 0.0}
        return step


class NoVector:
    def __init__(self, env_fns: Iterable[Any], *arguments: Any, **settings: Any) -> None:
        raise ArenaError(f"a vector of environments needs Gymnasium itself. Install it for {sys.executable}")


def build_gym(name: str) -> dict[str, dict[str, Any]]:
    """The variables of each module, by its name. For gym, the classes are Gymnasium's if that is installed."""
    real = find_gymnasium() if name == "gym" else None
    spaces = real.spaces if real else types.SimpleNamespace(
        Space=Space, Discrete=Discrete, Box=Box,
        **{other: type(other, (Space,), {}) for other in ("Tuple", "Dict", "MultiDiscrete", "MultiBinary")})
    space_classes = {key: value for key, value in vars(spaces).items() if isinstance(value, type)}
    base = real.Env if real else Env
    bases = {kind.__name__: kind for kind in (Wrapper, ObservationWrapper, ActionWrapper, RewardWrapper)}
    wrappers = {kind.__name__: kind for kind in (TransformReward, TimeLimit, RecordEpisodeStatistics)}
    registry: dict[str, Any] = {"make": None, "register": _ignore, "registry": {}, "EnvSpec": _spec}
    modules: dict[str, dict[str, Any]] = {
        "": {"__version__": "0.26.2" if name == "gym" else "1.0.0", "Env": base, "Space": spaces.Space,
             "undo_logger_setup": _ignore, **registry, **bases},
        ".core": {"Env": base, **bases},
        ".spaces": space_classes,
        ".spaces.discrete": space_classes,
        ".wrappers": {"Monitor": Wrapper, "RecordVideo": Wrapper, **wrappers},
        ".wrappers.time_limit": wrappers,
        ".vector": {"SyncVectorEnv": real.vector.SyncVectorEnv if real else NoVector},
        ".logger": {"set_level": _ignore, "setLevel": _ignore, "INFO": 20, "WARN": 30, "ERROR": 40, "DISABLED": 50},
        ".error": {"Error": type("Error", (Exception,), {})},
        ".utils": {"colorize": lambda text, *arguments, **settings: text},
        ".envs": registry,
        ".envs.registration": registry,
        ".envs.toy_text": dict.fromkeys(TOY_TEXT.values(), _refuse_construction),
    }
    for module, kind in TOY_TEXT.items():
        modules[f".envs.toy_text.{module}"] = {kind: _refuse_construction}
    modules[".envs.toy_text.frozen_lake"].update(
        LEFT=0, DOWN=1, RIGHT=2, UP=3, generate_random_map=lambda size=8, p=0.8, seed=None: ["F" * size] * size)
    return {name + suffix: dict(variables) for suffix, variables in modules.items()}


def _ignore(*arguments: Any, **settings: Any) -> None:
    """Registers or logs nothing, as every id gives the run's environment."""


def _spec(id: str, entry_point: Any, **settings: Any) -> Any:
    return types.SimpleNamespace(id=id, entry_point=entry_point, reward_threshold=None, kwargs={}, **settings)


def _refuse_construction(*arguments: Any, **settings: Any) -> NoReturn:
    raise ArenaError(CONSTRUCTS_ITS_OWN)
