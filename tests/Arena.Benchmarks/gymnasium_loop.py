"""Q-learning on FrozenLake, to be run alone and as an entrant. It prints its processor time a step when alone."""
import os
import random
import time

import gymnasium
import numpy

EPISODES = 100_000


def train_in_lists(env):
    q = [[0.0] * env.action_space.n for _ in range(env.observation_space.n)]
    actions, steps = int(env.action_space.n), 0
    for _ in range(EPISODES):
        state, _ = env.reset()
        done = False
        while not done:
            row = q[state]
            action = random.randrange(actions) if random.random() < 0.1 else row.index(max(row))
            state, reward, terminated, truncated, _ = env.step(action)
            row[action] += 0.1 * (reward + (0 if terminated else 0.99 * max(q[state])) - row[action])
            done = terminated or truncated
            steps += 1
    return steps


def train_in_numpy(env):
    q = numpy.zeros((env.observation_space.n, env.action_space.n))
    steps = 0
    for _ in range(EPISODES):
        state, _ = env.reset()
        done = False
        while not done:
            action = env.action_space.sample() if random.random() < 0.1 else q[state].argmax()
            after, reward, terminated, truncated, _ = env.step(action)
            q[state, action] += 0.1 * (reward + (0 if terminated else 0.99 * q[after].max()) - q[state, action])
            state, done = after, terminated or truncated
            steps += 1
    return steps


if __name__ == "__main__":
    lake = gymnasium.make("FrozenLake-v1")
    start = time.process_time()
    count = (train_in_numpy if os.environ["LOOP"] == "NumPy" else train_in_lists)(lake)
    print((time.process_time() - start) / count)
