"""Arena's environments in a plain script or a notebook."""
from __future__ import annotations

import functools
import json
import os
import sys
import warnings
import weakref
from typing import Any, Sequence

from . import _dotnet
from ._agent import Agent, Message, Problem
from ._dialects import GYMNASIUM, OLD_GYM
from ._env import BaseEnv, Interface, with_base
from ._errors import ArenaError, Declined
from ._link import WHOLE_SPACE, play_episodes
from ._native import NativeLink, link_to
from ._spaces import find_gymnasium


class StandaloneEnv(BaseEnv):
    """An environment under a referee, for any number of episodes. A deep copy goes on by itself from the same point."""

    _link: NativeLink

    def __init__(self, request: Message, episodes: int, interface: Interface) -> None:
        self._made_from = (request, episodes, interface)
        message = _dotnet.load().call("open", **request)
        super().__init__(Problem({**message, "episodes": episodes}), {}, _adopt(message), interface)
        if find_gymnasium():
            again = functools.partial(_standalone_env, *self._made_from)
            self.spec = find_gymnasium().envs.registration.EnvSpec(
                "Arena-v0", again, max_episode_steps=self.problem.step_limit)

    @property
    def regret(self) -> float:
        """The regret of all steps so far; NaN if the environment states no model."""
        return float(self._link.call("totals")["Regret"])

    @property
    def realized(self) -> float:
        """The cost less the optimal cost, over the episodes that have ended; NaN with no model."""
        return float(self._link.call("totals")["Realized"])

    @property
    def cost(self) -> float:
        """The cost of all steps so far."""
        return float(self._link.call("totals")["Cost"])

    def play(self, agent: Agent) -> None:
        """Has an agent play env.episodes episodes, as a tournament would."""
        play_episodes(agent, self._link, self.episodes, {})

    def __reduce__(self) -> Any:
        """A pickled environment starts anew."""
        return _standalone_env, self._made_from

    def _begin(self, seed: int | None) -> Any:
        if seed is not None:
            self._link.call("seed", seed=int(seed) % (1 << 64))
        return self._link.reset()

    def _link_of_copy(self) -> NativeLink:
        return _adopt(self._link.call("copy"))

    def _warn(self, text: str) -> None:
        warnings.warn(text, stacklevel=4)


def environment(
    use: str | os.PathLike[str], *, seed: int = 1, run: int = 0, episodes: int = 2000, plugins: Sequence[str] = (),
    old_step: bool = False, unit_rewards: bool = False, **options: Any,
) -> StandaloneEnv:
    """An environment by its name, or from a DLL or a Python file. Further keyword arguments are its options.

    With a tournament's seed and the number of a run, it takes the same steps as in that run.
    """
    options = {"interpreter": sys.executable, **options} if _is_python(os.fspath(use)) else options
    request = {"use": use, "options": options, "seed": seed, "run": run, "copy": 0, "plugins": list(plugins)}
    try:
        text = json.dumps(request, default=_plain, allow_nan=False)
    except (TypeError, ValueError):
        raise ArenaError(f"an option must be a finite number, text, a path, a list or a dict: {options!r}") from None
    try:
        return _standalone_env(json.loads(text), episodes, Interface(OLD_GYM if old_step else GYMNASIUM, unit_rewards))
    except Declined as declined:
        raise ArenaError(str(declined)) from None


def _standalone_env(request: Message, episodes: int, interface: Interface) -> StandaloneEnv:
    env: StandaloneEnv = with_base(StandaloneEnv, find_gymnasium())(request, episodes, interface)
    return env


def _adopt(message: Message) -> NativeLink:
    runtime = _dotnet.load()
    link = link_to(runtime, message, WHOLE_SPACE)
    weakref.finalize(link, lambda: runtime.is_forked or runtime.call("close", driver=message["driver"]))
    return link


def _is_python(use: str) -> bool:
    return use == "gymnasium" or use.lower().endswith(".py")


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else os.fspath(value)
