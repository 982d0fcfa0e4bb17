"""Seeds every generator that a learner can reach without naming a seed."""
from __future__ import annotations

import collections
import os
import random
import sys
from types import FrameType
from typing import Any

from .._packages import is_users_path

# Modules with a global generator, which are seeded when they are first imported and at the start of each run.
SEEDED_MODULES = ("numpy.random", "torch", "numba")

# Forks are counted like a library's line that asks for a seed, and all the user's code counts as one such line.
FORKS, USER = "fork", "user"


class Seeding:
    """Gives the global generators the run's seed, and a generator that is made with no seed one that derives from it.

    A derived seed depends on who asks for it, and on how often they have asked in this run. So a library that makes a
    generator only when it is first used shifts no other's stream, and neither does moving or renaming the user's code.
    """

    def __init__(self) -> None:
        self._seed = 0
        self._asked: collections.Counter[str] = collections.Counter()
        seed_plainly = random.Random.seed

        def seed(generator: random.Random, a: Any = None, version: int = 2) -> None:
            seed_plainly(generator, self.derive(128) if a is None else a, version)

        setattr(random.Random, "seed", seed)
        random.seed = getattr(random, "_inst").seed
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(before=lambda: self._asked.update([FORKS]), after_in_child=self._seed_child)

    def begin_run(self, seed: int) -> None:
        self._seed = seed
        self._asked.clear()
        random.seed(seed)
        for name in SEEDED_MODULES:
            if name in sys.modules:
                self.seed_module(sys.modules[name])

    def seed_module(self, module: Any) -> None:
        if module.__name__ == "torch":
            module.manual_seed(self._seed)
        elif module.__name__ == "numba":
            # Compiled code has generators of its own for random and numpy.random.
            helpers = module._helperlib
            for offset, state in enumerate((helpers.rnd_get_np_state_ptr(), helpers.rnd_get_py_state_ptr())):
                helpers.rnd_seed(state, random.Random(f"{self._seed} numba {offset}").getrandbits(32))
        else:
            module.seed(self._seed)

            # The one source of NumPy's unseeded generators, and so of Gymnasium's.
            if hasattr(module, "bit_generator"):
                module.bit_generator.randbits = self.derive

    def derive(self, bits: int) -> int:
        """A seed for the code that is asking."""
        frame: FrameType = sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__") in (__name__, "random"):
            frame = frame.f_back
        is_users = is_users_path(frame.f_code.co_filename)
        asker = USER if is_users else f"{frame.f_globals.get('__name__')} {frame.f_lineno}"
        self._asked[asker] += 1
        return random.Random(f"{self._seed} {asker} {self._asked[asker]}").getrandbits(bits)

    def _seed_child(self) -> None:
        """Python seeds a forked child's module random from the system. Each child gets a seed of its own instead."""
        self._seed = random.Random(f"{self._seed} {FORKS} {self._asked[FORKS]}").getrandbits(31)
        random.seed(self._seed)
