"""Q-learning that explores at random. The host supplies the module arena, and seeds random for each run."""
import random

import arena


class Learner(arena.Agent):
    def __init__(self, problem: arena.Problem, epsilon: float = 0.02) -> None:
        self.epsilon = epsilon
        self.q = [[0.0] * count for count in problem.actions]
        self.visits = [[0] * count for count in problem.actions]

    def act(self, state: int) -> int:
        row = self.q[state]
        return random.randrange(len(row)) if random.random() < self.epsilon else row.index(min(row))

    def observe(self, state: int, action: int, cost: float, next_state: int, terminated: bool, truncated: bool) -> None:
        target = cost + (0 if terminated else min(self.q[next_state]))
        self.visits[state][action] += 1
        self.q[state][action] += (target - self.q[state][action]) / self.visits[state][action]
