"""The tutorial's learner, and tournaments that are cut short."""
import functools

import arena
from mine import Learner  # noqa: F401

arena.run = functools.partial(arena.run, episodes=5)
arena.tune = functools.partial(arena.tune, runs=1, episodes=1, budget=4)
