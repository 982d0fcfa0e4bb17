"""What the environment that a script names tells of the script."""
from __future__ import annotations

import warnings
from typing import Any, Sequence

from .._runs.observations import VECTORS
from .._runs.scoring import Needs
from .._spaces import find_gymnasium

# Stands for no bound, as JSON has no infinity.
UNBOUNDED = 1e30

# These have discrete actions, and vectors in these ranges. Some need packages that may be missing.
KNOWN_RANGES = {
    "Acrobot": [(-most, most) for most in (1.0, 1.0, 1.0, 1.0, 12.57, 28.27)],
    "CartPole": [(-most, most) for most in (4.8, UNBOUNDED, 0.419, UNBOUNDED)],
    "LunarLander": [(-most, most) for most in (2.5, 2.5, 10.0, 10.0, 6.283, 10.0)] + [(0.0, 1.0)] * 2,
    "MountainCar": [(-1.2, 0.6), (-0.07, 0.07)],
}


def needs_like(make: Any, id: Any) -> Needs:
    """A script plays positive systems if its own environment takes vectors, and sees vectors if that gives them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            env = (make or find_gymnasium().make.args[1])(id)
        takes_vectors = type(env.action_space).__name__ == "Box"
        gives_vectors = type(env.observation_space).__name__ == "Box"
        ranges = _ranges_of(env.observation_space) if gives_vectors else []
    except Exception:
        # The script needs only its name, which may be of another version of the library.
        ranges = KNOWN_RANGES.get(str(id).partition("-")[0], [])
        takes_vectors, gives_vectors = False, bool(ranges)
    return Needs(("positive",) if takes_vectors else ("tabular",), VECTORS if gives_vectors else "", ranges)


def misfit(named: Sequence[Sequence[float]], low: Sequence[float], high: Sequence[float]) -> str | None:
    """How vectors within these bounds leave the ranges of the named environment, if they do."""
    if len(named) != len(low):
        return f"there are {len(low)}, and it has {len(named)}"
    for index, (least, most) in enumerate(named):
        if low[index] < least or high[index] > most:
            return f"feature {index} is from {low[index]:g} to {high[index]:g}, and there from {least:g} to {most:g}"
    return None


def _ranges_of(box: Any) -> list[tuple[float, float]]:
    """An image has none."""
    bounds = zip(box.low.tolist(), box.high.tolist()) if len(box.shape) == 1 else ()
    return [(max(low, -UNBOUNDED), min(high, UNBOUNDED)) for low, high in bounds]
