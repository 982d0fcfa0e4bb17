"""An environment in the form that libraries for average reward often expect."""
from __future__ import annotations

from typing import Any, Mapping


class Simulator:
    """It keeps its state and its last reward in attributes, and execute takes a step."""

    def __init__(self, env: Any, members: Mapping[str, Any]) -> None:
        self._env = env
        self.state, self.reward = env._start(None)[0], 0.0
        vars(self).update(members)

    def get_state_actions(self) -> list[list[int]]:
        """The actions of each state."""
        return [list(range(self._env.nA)) for _ in range(self._env.nS)]

    def execute(self, action: Any) -> None:
        self.state, self.reward, *_ = self._env.step(action)
