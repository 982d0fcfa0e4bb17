"""All that differs between the kinds of problem, apart from how a step reaches the engine."""
from __future__ import annotations

import abc
import operator
import random
import reprlib
import sys
from typing import Any, Callable, Mapping, TypeVar

from .._agent import Message, Problem
from .._errors import ArenaError
from .._spaces import Space

Entry = TypeVar("Entry")

# The space of a positive system's actions holds every input that is feasible until x sums to this many times x0.
INPUT_REACH = 10

# What a learner is shown of a state: the observation, and the dictionary info.
View = Callable[[Any], "tuple[Any, Message]"]


class Kind(abc.ABC):
    """A kind of problem."""

    # A small problem, as a run's message has it, and one of its states. A script is tried on it.
    example: Message
    example_state: Any

    @abc.abstractmethod
    def spaces(self, problem: Problem) -> tuple[Space, Space]:
        """Those of observations and of actions."""

    @abc.abstractmethod
    def library_space(self, spaces: Any, space: Space) -> Any:
        """The same space from the module spaces of Gymnasium or Gym."""

    @abc.abstractmethod
    def view(self, problem: Problem, numpy: Any) -> View:
        """Shows states with arrays, or with lists if numpy is None."""

    @abc.abstractmethod
    def checked_action(self, problem: Problem, action: Any) -> Any:
        """An action as the protocol has it."""

    @abc.abstractmethod
    def random_action(self, problem: Problem, state: Any, generator: random.Random) -> Any:
        """One that is legal in the state, which is None before the first episode."""


class Tabular(Kind):
    """States and actions are indices. The last observation is the goal."""

    example = {"actions": [4] * 15, "featureRanges": [("feature", 0.0, 1.0)] * 4}
    example_state = 1

    def spaces(self, problem: Problem) -> tuple[Space, Space]:
        return Space(observation_count(problem)), Space(max(problem.actions))

    def library_space(self, spaces: Any, space: Space) -> Any:
        return spaces.Discrete(space.n)

    def view(self, problem: Problem, numpy: Any) -> View:
        width = max(problem.actions)
        of_count: dict[int, Any] = {}
        for count in set(problem.actions):
            mask = [1] * count + [0] * (width - count)
            of_count[count] = numpy.array(mask, "int8") if numpy else mask
        masks = [of_count[count] for count in [*problem.actions, width]]
        return lambda state: (state, {"action_mask": masks[state].copy()})

    def checked_action(self, problem: Problem, action: Any) -> Any:
        return as_index(action, accepts_floats=False)

    def random_action(self, problem: Problem, state: Any, generator: random.Random) -> Any:
        counts = problem.actions
        return generator.randrange(counts[state] if state is not None and state < len(counts) else max(counts))


class Positive(Kind):
    """States and actions are vectors."""

    example = {"s": [1.0] * 3, "r": [1.0], "blocks": [1, 0, 0], "E": [[(0, 1.0)], [], []]}
    example_state = [1.0] * 3

    def spaces(self, problem: Problem) -> tuple[Space, Space]:
        """An input's true limit moves with x. Libraries ask for a fixed bound, so it gets one far above that."""
        inputs = Space(0, (len(problem.r),))
        reach = INPUT_REACH * (problem._start_mass or 1.0)
        inputs._high = [reach * max((value for _, value in row), default=1.0)
                        for size, row in zip(problem.blocks, problem.limit_rows) for _ in range(size)]
        return Space(1, (len(problem.s),)), inputs

    def library_space(self, spaces: Any, space: Space) -> Any:
        numpy = sys.modules.get("numpy")
        high = numpy.array(space._high) if numpy and space._high else float("inf")
        return spaces.Box(0.0, high, space.shape, dtype="float64")

    def view(self, problem: Problem, numpy: Any) -> View:
        return lambda state: (numpy.array(state, float) if numpy else list(state), {})

    def checked_action(self, problem: Problem, action: Any) -> Any:
        return as_input(action, len(problem.r))

    def random_action(self, problem: Problem, state: Any, generator: random.Random) -> Any:
        gain = [generator.randint(0, size) for size in problem.blocks]
        return problem.apply_gain(gain, state or [0.0] * len(problem.s))


KINDS: Mapping[str, Kind] = {"tabular": Tabular(), "positive": Positive()}


def observation_count(problem: Problem) -> int:
    """The states and the goal, which under a view with an H is one of them."""
    return len(problem.actions) + (not problem.horizon)


def for_kind(table: Mapping[str, Entry], kind: str) -> Entry:
    if kind not in table:
        raise ArenaError(f"there is no kind of problem {kind!r}. The kinds are {' and '.join(table)}")
    return table[kind]


def as_index(action: Any, accepts_floats: bool) -> int:
    """An action as a whole number that fits in 32 bits."""
    try:
        index = int(action) if accepts_floats and float(action) == action == int(action) else operator.index(action)
    except (TypeError, ValueError, OverflowError):
        raise ArenaError(f"illegal action {_shown(action)}: it must be a whole number, such as 0") from None
    if not 0 <= index < 1 << 31:
        raise ArenaError(f"illegal action {index}: no state has it")
    return index


def as_input(action: Any, length: int) -> list[float]:
    """An action as the vector u. One number is a vector of one."""
    try:
        listed = action.tolist() if hasattr(action, "tolist") else action
        amounts = [float(amount) for amount in ([listed] if isinstance(listed, (int, float)) else listed)]
    except (TypeError, ValueError):
        raise ArenaError(f"infeasible input {_shown(action)}: it must be a list of {length} numbers") from None
    if len(amounts) != length:
        raise ArenaError(f"u has {len(amounts)} entries, not {length}")
    return amounts


def _shown(action: Any) -> str:
    return f"{reprlib.repr(action)} (a {type(action).__name__})"
