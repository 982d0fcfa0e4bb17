"""An environment's model and solution as NumPy's arrays. ModelMessages.cs is the other side."""
from __future__ import annotations

import importlib
from typing import Any, NamedTuple

from .._agent import Message, Problem
from .._errors import ArenaError

# A dense P of this many entries takes 4 GB.
MAX_DENSE_ENTRIES = 500_000_000


class TabularModel(NamedTuple):
    """An SSP of S states with at most A actions. The goal is state S."""

    # The expected cost by state and action, infinite where a state lacks the action, and the chance of each start.
    costs: Any
    start: Any

    # The outcomes as four arrays of equal length: the state, the action, the next state and the probability.
    outcomes: Any

    # Each state's name.
    names: list[str]

    @property
    def P(self) -> Any:
        """The dense array P[action, state, next], with a last row and column for the goal, which stays as it is."""
        states, actions = self.costs.shape
        if actions * (states + 1) ** 2 > MAX_DENSE_ENTRIES:
            raise ArenaError(f"a dense P of {states:,} states is too large. Use the sparse outcomes")
        chances = _numpy().zeros((actions, states + 1, states + 1))
        state, action, after, probability = self.outcomes
        _numpy().add.at(chances, (action, state, after), probability)
        chances[:, states, states] = 1
        return chances


class PositiveModel(NamedTuple):
    """A positive system, with the keys of a plant's file."""

    # The matrices.
    A: Any
    B: Any
    E: Any

    # The number of inputs of each block, the costs and the start.
    blocks: Any
    s: Any
    r: Any
    x0: Any


class ArraySolution(NamedTuple):
    """The exact solution of an environment's model."""

    # The optimal cost from the start.
    start_value: float

    # V* and an optimal action by state, and Q* by state and action. For a positive system: p, a gain, and q.
    values: Any
    policy: Any
    q: Any


def model_in(message: Message, problem: Problem) -> TabularModel | PositiveModel:
    numpy = _numpy()
    if problem.kind == "positive":
        states, inputs = len(problem.s), len(problem.r)
        matrices = [_dense(message[key], (states, inputs if key == "B" else states)) for key in "ABE"]
        vectors = map(numpy.array, (problem.blocks, problem.s, problem.r, message["Start"]))
        return PositiveModel._make([*matrices, *vectors])
    start = numpy.zeros(len(problem.actions))
    for state, probability in message["Start"]:
        start[int(state)] += probability
    pairs = numpy.repeat(numpy.argwhere(_has_action(problem)), numpy.diff(message["FirstOutcome"]), axis=0)
    outcomes = (pairs[:, 0], pairs[:, 1], numpy.array(message["Successors"]), numpy.array(message["Probabilities"]))
    return TabularModel(_by_state(message["Costs"], problem), start, outcomes, message["Names"])


def solution_in(message: Message, problem: Problem) -> ArraySolution:
    values, q = (_numpy().array([float(value) for value in message[key]]) for key in ("Values", "Q"))
    return ArraySolution(float(message["StartValue"]), values, _numpy().array(message["Policy"]),
                         q if problem.kind == "positive" else _by_state(q, problem))


def _has_action(problem: Problem) -> Any:
    return _numpy().arange(max(problem.actions)) < _numpy().array(problem.actions)[:, None]


def _by_state(by_pair: Any, problem: Problem) -> Any:
    has_action = _has_action(problem)
    table = _numpy().full(has_action.shape, float("inf"))
    table[has_action] = by_pair
    return table


def _dense(entries: list[list[float]], shape: tuple[int, int]) -> Any:
    matrix = _numpy().zeros(shape)
    for row, column, value in entries:
        matrix[int(row), int(column)] = value
    return matrix


def _numpy() -> Any:
    try:
        return importlib.import_module("numpy")
    except ModuleNotFoundError:
        raise ArenaError("arrays need NumPy, which this Python lacks") from None
