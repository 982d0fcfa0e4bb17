"""Takes the flags of CleanRL's script of this name."""
import argparse

import gymnasium

parser = argparse.ArgumentParser()
parser.add_argument("--total-timesteps", type=int, required=True)
parser.add_argument("--learning-starts", type=int, required=True)
parser.parse_args()
env = gymnasium.make("FrozenLake-v1")
while True:
    env.reset()
    env.step(0)
