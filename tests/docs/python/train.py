"""A script that needs the flags of the example."""
import argparse

import gymnasium

parser = argparse.ArgumentParser()
parser.add_argument("--episodes", type=int, required=True)
parser.add_argument("--alpha", type=float, required=True)
parser.parse_args()
env = gymnasium.make("FrozenLake-v1")
while True:
    env.reset()
    env.step(0)
