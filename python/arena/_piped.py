"""A learner that speaks the protocol of docs/python.md.

The host asks every learner what it is in this way. It plays so only where the engine cannot share its process.
"""
from __future__ import annotations

import json
from typing import Any

from ._agent import Message
from ._errors import ArenaError, explain
from ._learner import Learner
from ._link import Link, Step, as_index, as_input
from ._scoring import Host
from ._streams import Pipes, silence


class PipedRun(Link, Host):
    """A run whose referee is at the other end of the pipes."""

    def __init__(self, pipes: Pipes, message: Message) -> None:
        self._pipes, self._message = pipes, message
        self._ended = 0
        self._state: Any = None
        self._steps: int | None = None
        self.warnings: list[str] = []

    @property
    def episodes_ended(self) -> int:
        return self._ended

    def reset(self) -> Any:
        if self._ended == self._message["episodes"]:
            return None
        if self._steps is None:
            self._state, self._steps = self._pipes.receive()["state"], 0
        elif self._steps > 0:
            raise ArenaError("over pipes, an episode cannot be left before its end: set the environment's stepLimit")
        return self._state

    def step(self, action: Any) -> Step:
        is_tabular = self._message["kind"] == "tabular"
        sent = as_index(action, accepts_floats=False) if is_tabular else as_input(action, len(self._message["r"]))
        self._pipes.send({"action": sent})
        step = self._pipes.receive()
        has_ended = step["terminated"] or step["truncated"]
        self._ended += has_ended
        self._steps = None if has_ended else 1
        return step["state"], step["cost"], step["terminated"], step["truncated"]

    def warn(self, text: str) -> None:
        self.warnings.append(text)


def serve_learner(path: str, options: str) -> None:
    pipes, learner = Pipes(), Learner(path)
    try:
        with silence():
            pipes.send(learner.greeting(json.loads(options)))
    except BaseException as error:
        pipes.send({"error": explain(error)})
        return

    while True:
        message = pipes.receive()
        run = PipedRun(pipes, message)
        outcome = learner.play(message, run, run)
        if outcome:
            pipes.send({"error": outcome.popitem()[1]})
            return
        pipes.receive()
        pipes.send({"done": True, "warnings": sorted(set(run.warnings)), "isSpent": learner.sandbox.is_spent})
