"""How a script sees the states of a tabular problem: by number, or as vectors."""
from __future__ import annotations

from typing import Any, Callable

from .._agent import Problem
from .._errors import Declined
from .._spaces import Space
from .kinds import View, observation_count

INDEX, ONE_HOT, FEATURES = "index", "one-hot", "features"

# What a script for an environment of vectors gets unasked: features if the problem has them, and else one-hot.
VECTORS = "vectors"

# As StateFeatures.MaxOneHot in the host.
MAX_ONE_HOT = 10_000


class VectorObservations:
    """A vector for each state. With one-hot the goal has an entry of its own; else each feature is at its least."""

    def __init__(self, problem: Problem, observation: str) -> None:
        self._problem = problem
        states = len(problem.actions)
        if observation == FEATURES and not problem.feature_ranges:
            raise Declined("the problem has no features of states. observation: one-hot plays any")
        self._is_one_hot = observation == ONE_HOT or not problem.feature_ranges
        if self._is_one_hot and states > MAX_ONE_HOT:
            raise Declined(f"one-hot features are for at most {MAX_ONE_HOT} states, and there are {states}")
        ranges = [("", 0.0, 1.0)] * observation_count(problem) if self._is_one_hot else problem.feature_ranges
        self.low, self.high = [low for _, low, _ in ranges], [high for *_, high in ranges]

    def space(self, library: Any, numpy: Any) -> Any:
        if library is None:
            return Space(0, (len(self.low),))
        bounds = (numpy.array(bound, "float32") if numpy else bound for bound in (self.low, self.high))
        return library.spaces.Box(*bounds, (len(self.low),), dtype="float32")

    def view(self, by_number: View, numpy: Any) -> View:
        as_vector: Callable[[Any], Any] = (lambda values: numpy.array(values, "float32")) if numpy else list
        low, problem = as_vector(self.low), self._problem

        def show(state: int) -> Any:
            vector = low.copy()
            if self._is_one_hot:
                vector[state] = 1.0
            elif state < len(problem.actions):
                vector[:] = problem.features(state)
            return vector, by_number(state)[1]

        return show
