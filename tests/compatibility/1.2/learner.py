"""A learner written against the module arena of release 1.2."""
import random

import arena


class Reader(arena.Agent):
    uses_features = True

    def act(self, state):
        problem = self.problem
        if problem.feature_ranges:
            arena.record("first feature", problem.features(state)[0])
        if problem.pair_feature_ranges:
            arena.record("first feature of a pair", problem.pair_features(state, 0)[0])
        return random.randrange(problem.actions[state])
