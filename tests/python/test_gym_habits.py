"""What scripts rely on in Gym's environments and wrappers."""
import pytest

from arena import Problem
from arena._imitation.named_env import KNOWN_RANGES, misfit
from arena._runs.dialects import OLD_GYM
from arena._runs.env import BaseEnv, Interface
from arena._runs.link import Link


class Corridor(Link):
    """Each step leads to the next state. Action 1 reaches the goal, and the second step is the limit."""

    episodes_ended = 0

    def reset(self):
        self.state = 0
        return 0

    def step(self, action):
        self.state = 3 if action else self.state + 1
        return self.state, 1.0, self.state == 3, self.state == 2


class Env(BaseEnv):
    _link_of_copy = _warn = None

    def __init__(self, **interface):
        problem = Problem({"kind": "tabular", "seed": 0, "episodes": 9, "stepLimit": 2, "actions": [2, 1, 3]})
        super().__init__(problem, {}, Corridor(), Interface(**interface))

    def _begin(self, seed):
        return self._link.reset()


@pytest.mark.parametrize("actions, keys", [([0, 0], [None, True]), ([0, 1], [None, None])])
def test_old_gym_has_the_key_of_a_time_out_only_at_one(actions, keys):
    env = Env(dialect=OLD_GYM)
    env.reset()
    assert [env.step(action)[-1].get("TimeLimit.truncated") for action in actions] == keys


@pytest.mark.parametrize("last_action, key", [(0, True), (1, None)])
def test_so_has_the_stand_in_for_its_wrapper(folder, last_action, key):
    folder.write("script.py", f"""
        import gym
        class Own(gym.Env):
            def step(self, action):
                return 0, 0.0, action == 1, {{}}
        env, own = gym.make("Taxi-v3"), gym.wrappers.TimeLimit(Own(), max_episode_steps=2)
        steps = [own.step(action) for action in (0, {last_action})]
        found = [(done, info.get("TimeLimit.truncated")) for _, _, done, info in steps]
        env.reset()
        env.step(7 * (found == [(False, None), (True, {key})]))
    """)
    assert folder.load("script.py", old_step=True).play(episodes=1) == [7]


@pytest.mark.parametrize("arrays", [False, True])
def test_action_masks_are_those_of_the_present_state(arrays):
    if arrays:
        pytest.importorskip("numpy")
    env = Env(arrays=arrays)
    masks = [env.action_masks(), (env.reset(), env.action_masks())[1], (env.step(0), env.action_masks())[1]]
    assert [list(mask) for mask in masks] == [[True, True, True], [True, True, False], [True, False, False]]
    assert masks[0].dtype == bool if arrays else masks[0][0] is True


def test_a_script_is_tried_on_vectors_that_its_own_environment_could_give(folder):
    folder.write("script.py", """
        import gymnasium as gym
        env = gym.make("MountainCar-v0")
        def check(x):
            if not isinstance(x, float):
                position, speed = x
                assert -1.2 <= position <= 0.6 and -0.07 <= speed <= 0.07
        while True:
            check(env.reset()[0])
            x, reward, terminated, truncated, info = env.step(0)
            check(x)
    """)
    dialect = folder.load("script.py").handshake["versions"]["dialect:"]
    assert dialect == "reset returns (state, info), and step five values"


@pytest.mark.parametrize("low, high, how", [
    ([-1, 0], [0.6, 0.05], None),
    ([-1, 0], [0.6, 3], "feature 1 is from 0 to 3, and there from -0.07 to 0.07"),
    ([-2, 0], [0, 0], "feature 0 is from -2 to 0, and there from -1.2 to 0.6"),
    ([0, 0, 0], [0, 0, 0], "there are 3, and it has 2"),
])
def test_features_are_compared_with_the_range_of_the_named_environment(low, high, how):
    assert misfit(KNOWN_RANGES["MountainCar"], low, high) == how
