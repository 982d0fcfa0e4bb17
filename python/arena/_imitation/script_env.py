"""The environment that a script for Gym or Gymnasium gets in place of the one that it names."""
from __future__ import annotations

import types
from typing import Any

from .._agent import Message, Problem
from .._runs.env import BaseEnv, Interface, blank_frame
from .._runs.link import ANY_ACTION
from .._runs.scoring import Env, current_run


class ScriptEnv(Env):
    """It has the attributes that scripts use of Gym's environments, but none that tells of a model or a map."""

    reward_range = (-float("inf"), float("inf"))

    def __init__(self, problem: Problem, options: Message, interface: Interface) -> None:
        if interface.library == "gymnasium":
            super().__init__(problem, options, interface)
        else:
            # Each version of Gym has another class of specs.
            BaseEnv.__init__(self, problem, options, current_run().host.open_link(ANY_ACTION), interface)
            self.spec = types.SimpleNamespace(
                id="Arena-v0", max_episode_steps=problem.step_limit, timestep_limit=problem.step_limit,
                reward_threshold=None, nondeterministic=True, kwargs={})
        self._max_episode_steps = problem.step_limit

    @property
    def env(self) -> ScriptEnv:
        """In Gym, what lies within the time limit."""
        return self

    @property
    def s(self) -> Any:
        return self._state

    @s.setter
    def s(self, state: Any) -> None:
        self._warn("setting env.s has no effect, as only the environment chooses its states.")

    def reset(self, seed: int | None = None, options: Any = None, return_info: bool = False) -> Any:
        return self._start(seed) if return_info else super().reset(seed=seed)

    def seed(self, seed: int | None = None) -> list[int | None]:
        """The host owns the randomness of the steps."""
        return [seed]

    def render(self, mode: str | None = None, **settings: Any) -> Any:
        return blank_frame(mode or self.render_mode)

    def close(self) -> None:
        """An open episode is charged now, and not when the run ends. Gym's environments can be used again."""
        try:
            self._link.leave()
        except RuntimeError:
            # A vector of environments closes them when it is collected, which may be after their run.
            pass

    @staticmethod
    def _own_class() -> type:
        return ScriptEnv

    def _step_before_reset(self, action: Any) -> Any:
        """Gym's tabular environments were reset when they were made."""
        self._start(None)
        return self.step(action)
