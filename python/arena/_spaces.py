"""The spaces of an environment: Gymnasium's where it can be imported, and otherwise the package's own."""
from __future__ import annotations

import functools
import importlib
from typing import Any, Callable

from ._agent import Problem


class Space:
    """The indices below n, or vectors of a shape. An environment's sample() is legal in the present state."""

    def __init__(self, n: int, shape: tuple[int, ...] = (), sample: Any = None) -> None:
        self.n, self.shape, self.sample = n, shape, sample


@functools.lru_cache(maxsize=None)
def find_gymnasium() -> Any:
    """The module gymnasium, or None."""
    try:
        return importlib.import_module("gymnasium")
    except Exception:
        # A broken installation must not stop a learner that never asked for it.
        return None


def spaces_of(problem: Problem, sample: Callable[..., Any], samples_legally: bool) -> tuple[Any, Any]:
    """The spaces of observations, which include the goal, and of actions.

    Gymnasium's own sample the whole space. If samples_legally is set, they take the given function in its place and
    have an n of type int for both kinds, so that a script draws the same numbers with and without Gymnasium.
    """
    is_tabular = problem.kind == "tabular"
    own = (Space(len(problem.actions) + 1, () if is_tabular else (len(problem.s),)),
           Space(max(problem.actions, default=0), () if is_tabular else (len(problem.r),), sample))
    gymnasium = find_gymnasium()
    if gymnasium is None:
        return own

    observations, actions = (
        gymnasium.spaces.Discrete(space.n) if is_tabular
        else gymnasium.spaces.Box(0.0, float("inf"), space.shape, dtype="float64")
        for space in own)
    if samples_legally:
        observations.n, actions.n = own[0].n, own[1].n
        actions.sample = sample
    return observations, actions
