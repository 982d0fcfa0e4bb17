"""A corridor with a slippery floor, with the interface of a Gymnasium environment."""
from __future__ import annotations

import random
from typing import Any

import arena

WALK, RUN = 0, 1


class Corridor:
    """The constructor's parameters are the environment's options."""

    def __init__(self, length: int = 6, slip: float = 0.3) -> None:
        self.observation_space = arena.Space(length)
        self.action_space = arena.Space(2)
        self.random = random.Random()
        self.state = 0

        # With these two, regret is exact. Leave them out if they are not known, and agents are ranked by cost.
        # An outcome is its probability, the next state, the reward, and whether it ends the episode.
        self.initial_state_distrib = [1.0] + [0.0] * (length - 1)
        self.P = {
            state: {
                WALK: [(1.0, state + 1, -2.0, state + 1 == length)],
                RUN: [(1 - slip, state + 1, -1.0, state + 1 == length), (slip, 0, -1.0, False)],
            }
            for state in range(length)
        }

    def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[int, dict[str, Any]]:
        if seed is not None:
            self.random.seed(seed)
        self.state = 0
        return self.state, {}

    def step(self, action: int) -> tuple[int, float, bool, bool, dict[str, Any]]:
        outcomes = self.P[self.state][action]
        _, self.state, reward, terminated = self.random.choices(outcomes, [outcome[0] for outcome in outcomes])[0]
        return self.state, reward, terminated, False, {}
