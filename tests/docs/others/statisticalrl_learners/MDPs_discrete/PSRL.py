"""Has the methods of the library's learner, and plays at random."""
import random


class PSRL:
    def __init__(self, states, actions, delta):
        self.states, self.actions = states, actions

    def reset(self, state):
        assert state in range(self.states)

    def play(self, state):
        return random.randrange(self.actions)

    def update(self, state, action, reward, next_state):
        assert 0 <= reward <= 1
