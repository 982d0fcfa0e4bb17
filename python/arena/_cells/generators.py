"""Tells the generators that the user has seeded, which keep their state, from those that each run makes anew."""
from __future__ import annotations

import random
import sys
from typing import Any, Iterator

from .notebook import NotebookText
from .twister import was_seeded

# NumPy takes 128 bits from the system. They are below this once in 4 billion times.
MIN_SYSTEM_ENTROPY = 1 << 96

# PyTorch takes at least 53 bits. They are below this once in 2 million times.
MIN_TORCH_ENTROPY = 1 << 32

# The module and the variable that hold each global generator, of which functions such as random.choice are methods.
GLOBAL_GENERATORS = (("random", "_inst"), ("numpy.random.mtrand", "_rand"), ("torch", "default_generator"))


def global_generators() -> dict[int, tuple[str, str]]:
    """Those that are loaded, by id."""
    return {id(vars(sys.modules[module])[name]): (module, name)
            for module, name in GLOBAL_GENERATORS if module in sys.modules}


def recipe_if_unseeded(value: Any, text: NotebookText) -> tuple[Any, ...] | None:
    """How pickle makes it with no seed, which in a worker gives it one from the run. None for anything else."""
    kind: Any = type(value)
    if issubclass(kind, random.SystemRandom):
        return kind, ()
    if issubclass(kind, random.Random):
        return None if was_seeded(random.Random.getstate(value)[1]) else (kind, ())
    numpy = sys.modules.get("numpy.random")
    if numpy is None:
        return None
    if issubclass(kind, numpy.SeedSequence):
        is_from_system = isinstance(value.entropy, int) and value.entropy >= MIN_SYSTEM_ENTROPY
        return (kind, ()) if is_from_system and value.entropy not in text.numbers else None
    if issubclass(kind, numpy.Generator):
        source = value.bit_generator
    elif issubclass(kind, numpy.RandomState):
        source = value._bit_generator
    elif issubclass(kind, numpy.BitGenerator):
        source = value._seed_seq
    else:
        return None
    return (kind, (source,)) if recipe_if_unseeded(source, text) else None


def seeded_global_states(packages: set[str], text: NotebookText) -> Iterator[tuple[str, str, Any]]:
    """For the global generator of each of these packages that has been seeded: a module, its setter and the state."""
    if "random" in packages and was_seeded(random.getstate()[1]):
        yield "random", "setstate", random.getstate()
    numpy = sys.modules.get("numpy.random")
    if "numpy" in packages and numpy and not recipe_if_unseeded(numpy.mtrand._rand, text):
        yield "numpy.random", "set_state", numpy.get_state()
    if "torch" in packages and sys.modules["torch"].initial_seed() < MIN_TORCH_ENTROPY:
        state = bytes(sys.modules["torch"].get_rng_state().tolist())
        yield __name__, set_torch_state.__name__, state


def set_torch_state(state: bytes) -> None:
    """It takes bytes, as a tensor's pickle differs each time."""
    torch = sys.modules["torch"]
    torch.set_rng_state(torch.ByteTensor(list(state)))
