"""A learner written against the module arena of release 1.3."""
import random

import arena


class Stater(arena.Agent):
    def act(self, state):
        return random.randrange(self.problem.actions[state])

    def policy(self, state):
        count = self.problem.actions[state]
        return [1 / count] * count

    def q_values(self, state):
        return [0.0] * self.problem.actions[state]
