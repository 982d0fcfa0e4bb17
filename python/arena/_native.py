"""A run whose referee is in this process."""
from __future__ import annotations

import array
import ctypes
import math
from typing import Any, Mapping, NoReturn

from ._agent import Message
from ._dotnet import Runtime
from ._errors import ArenaError
from ._link import Link, Step, as_index, as_input

# The layout of SharedBlock.cs: six whole numbers, then the cost, the state x and the input u.
RUN, PLAYS_WHOLE_SPACE, ACTION, STATE, EPISODES, CHECKPOINTS = range(6)
WHOLE_BYTES = 24

# The values of Outcome in RunDriver.cs.
TERMINATED, TRUNCATED, FAILED, OVER = -1, -2, -3, -4


class NativeLink(Link):
    """A tabular run."""

    def __init__(self, runtime: Runtime, message: Message, vector_length: int = 0) -> None:
        self._runtime = runtime
        self._block = (ctypes.c_char * (WHOLE_BYTES + 8 * (1 + vector_length)))()
        memory = memoryview(self._block).cast("B")
        self._whole: Any = memory[:WHOLE_BYTES].cast("i")
        self._numbers: Any = memory[WHOLE_BYTES:].cast("d")
        self._whole[RUN] = message["run"]
        self._published = 0

    @property
    def episodes_ended(self) -> int:
        count: int = self._whole[EPISODES]
        return count

    def play_whole_space(self) -> None:
        self._whole[PLAYS_WHOLE_SPACE] = 1

    def call(self, verb: str, **arguments: Any) -> Message:
        """Asks the engine something about this run."""
        return self._runtime.call(verb, run=self._whole[RUN], **arguments)

    def reset(self) -> Any:
        outcome = self._runtime.reset(self._block)
        if outcome == FAILED:
            self._fail()
        return None if outcome == OVER else outcome

    def step(self, action: Any) -> Step:
        try:
            self._whole[ACTION] = action
        except (TypeError, ValueError):
            self._whole[ACTION] = as_index(action, accepts_floats=self._whole[PLAYS_WHOLE_SPACE])
        outcome = self._runtime.step(self._block)
        if outcome >= 0:
            return outcome, self._numbers[0], False, False
        if outcome == FAILED:
            self._fail()
        return self._whole[STATE], self._numbers[0], outcome == TERMINATED, outcome == TRUNCATED

    def largest_cost(self) -> float | None:
        cost: float | None = self.call("largestCost")["LargestCost"]
        return cost

    def publish(self, values: Mapping[str, float]) -> None:
        if self._published != self._whole[CHECKPOINTS]:
            self._published = self._whole[CHECKPOINTS]
            finite = {name: value if math.isfinite(value) else None for name, value in values.items()}
            self.call("record", values=finite)

    def _fail(self) -> NoReturn:
        raise ArenaError(self.call("fault")["cause"])


class PositiveLink(NativeLink):
    """A run of a positive system."""

    def __init__(self, runtime: Runtime, message: Message) -> None:
        states, inputs = len(message["s"]), len(message["r"])
        super().__init__(runtime, message, states + inputs)
        self._state = self._numbers[1:1 + states]
        self._input = self._numbers[1 + states:]

    def reset(self) -> Any:
        return None if super().reset() is None else self._state.tolist()

    def step(self, action: Any) -> Step:
        self._input[:] = array.array("d", as_input(action, len(self._input)))
        outcome = self._runtime.step(self._block)
        if outcome == FAILED:
            self._fail()
        return self._state.tolist(), self._numbers[0], outcome == TERMINATED, outcome == TRUNCATED


def link_to(runtime: Runtime, message: Message) -> NativeLink:
    """The link to the run that the engine has described."""
    return NativeLink(runtime, message) if message["kind"] == "tabular" else PositiveLink(runtime, message)
