"""A run whose referee is in this process."""
from __future__ import annotations

import array
import ctypes
import math
from typing import Any, Callable, Mapping, NoReturn

from .._agent import Message
from .._errors import ArenaError, RunOver
from .._runs.kinds import as_index, as_input, for_kind
from .._runs.link import OWN_ACTIONS, Link, NoEpisode, Step
from .runtime import Runtime

# The layout of SharedBlock.cs: eight whole numbers, then the cost, the state x and the input u.
DRIVER, ACTION_RULE, ACTION, STATE, EPISODES, CHECKPOINTS, LAST_OUTCOME, ELAPSED = range(8)
WHOLE_BYTES = 32

# The values of Outcome in Driver.cs.
TERMINATED, TRUNCATED, FAILED, OVER, NO_EPISODE, CHECKPOINT = -1, -2, -3, -4, -5, -6


class NativeLink(Link):
    """A tabular run."""

    def __init__(self, runtime: Runtime, message: Message, vector_length: int = 0) -> None:
        self._runtime = runtime
        self._block = (ctypes.c_char * (WHOLE_BYTES + 8 * (1 + vector_length)))()
        memory = memoryview(self._block).cast("B")
        self._whole: Any = memory[:WHOLE_BYTES].cast("i")
        self._numbers: Any = memory[WHOLE_BYTES:].cast("d")
        self._whole[DRIVER] = message["driver"]
        self._published = 0
        self._catch_up: Callable[[], None] = lambda: None

    @property
    def episodes_ended(self) -> int:
        count: int = self._whole[EPISODES]
        return count

    @property
    def elapsed(self) -> int:
        count: int = self._whole[ELAPSED]
        return count

    def follow(self, action_rule: int) -> None:
        self._whole[ACTION_RULE] = action_rule

    def call(self, verb: str, **arguments: Any) -> Message:
        """Asks the engine something about this run."""
        return self._runtime.call(verb, driver=self._whole[DRIVER], **arguments)

    def reset(self) -> Any:
        outcome = self._runtime.reset(self._block)
        return outcome if outcome >= 0 else self._raise(outcome)

    def step(self, action: Any) -> Step:
        try:
            self._whole[ACTION] = action
        except (TypeError, ValueError):
            self._whole[ACTION] = as_index(action, accepts_floats=self._whole[ACTION_RULE] != OWN_ACTIONS)
        outcome = self._runtime.step(self._block)
        if outcome >= 0:
            return outcome, self._numbers[0], False, False
        return self._step_of(outcome)

    def leave(self) -> None:
        self.call("leave")

    def features(self, state: int) -> Message:
        return self.call("features", state=state)

    def max_cost(self) -> float | None:
        cost: float | None = self.call("maxCost")["MaxCost"]
        return cost

    def join(self, unit_rewards: bool) -> bool:
        return bool(self.call("join", unitRewards=unit_rewards)["isViewed"])

    def check_unit_rewards(self) -> None:
        self.call("checkUnitRewards")

    def on_checkpoint(self, catch_up: Callable[[], None]) -> None:
        self._catch_up = catch_up

    def publish(self, values: Mapping[str, float]) -> None:
        if self._published != self._whole[CHECKPOINTS]:
            self._published = self._whole[CHECKPOINTS]
            finite = {name: value if math.isfinite(value) else None for name, value in values.items()}
            self.call("record", values=finite)

    def state(self, statement: Message) -> None:
        self.call("state", **statement)

    def _step_of(self, outcome: int) -> Step:
        if outcome == CHECKPOINT:
            self._catch_up()
            outcome = self._runtime.step(self._block)
        return self._last_step(outcome) if outcome >= TRUNCATED else self._raise(outcome)

    def _last_step(self, outcome: int) -> Step:
        return self._whole[STATE], self._numbers[0], outcome == TERMINATED, outcome == TRUNCATED

    def _raise(self, outcome: int) -> NoReturn:
        if outcome == OVER:
            raise RunOver
        if outcome == NO_EPISODE:
            last = self._whole[LAST_OUTCOME]
            raise NoEpisode(self._last_step(last) if last in (TERMINATED, TRUNCATED) else None)
        raise ArenaError(self.call("fault")["cause"])


class PositiveLink(NativeLink):
    """A run of a positive system."""

    def __init__(self, runtime: Runtime, message: Message) -> None:
        states, inputs = len(message["s"]), len(message["r"])
        super().__init__(runtime, message, states + inputs)
        self._state = self._numbers[1:1 + states]
        self._input = self._numbers[1 + states:]

    def show_estimate(self, statement: Message) -> None:
        self.call("estimate", **statement)

    def reset(self) -> Any:
        super().reset()
        return self._state.tolist()

    def step(self, action: Any) -> Step:
        self._input[:] = array.array("d", as_input(action, len(self._input)))
        return self._step_of(self._runtime.step(self._block))

    def _last_step(self, outcome: int) -> Step:
        return self._state.tolist(), self._numbers[0], outcome == TERMINATED, outcome == TRUNCATED


def link_to(runtime: Runtime, message: Message, action_rule: int) -> NativeLink:
    """The link to the driver that the engine has described."""
    links: Mapping[str, type[NativeLink]] = {"tabular": NativeLink, "positive": PositiveLink}
    link = for_kind(links, message["kind"])(runtime, message)
    link.follow(action_rule)
    return link
