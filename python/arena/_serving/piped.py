"""A learner that speaks the protocol of docs/reference/protocol.md.

The host asks every learner what it is in this way. It plays so only where the engine cannot share its process.
"""
from __future__ import annotations

from typing import Any

from .._agent import Message, Problem
from .._errors import ArenaError, RunOver
from .._runs.kinds import KINDS, for_kind
from .._runs.link import Host, Link, NoEpisode, Step
from .._runs.statements import METHODS, Speaker
from .handshake import handshake
from .learner import Learner
from .remedies import explain_with_remedy
from .streams import Pipes, silence


class PipedRun(Host):
    """A run whose referee is at the other end of the pipes. Its last message says where the episode stands."""

    def __init__(self, pipes: Pipes, message: Message) -> None:
        self.pipes, self.problem = pipes, Problem(message)
        self.last = message
        self.ended = 0
        self.warnings: list[str] = []

        # The last message about each state, which holds its features.
        self.messages: dict[int, Message] = {}
        self._speaker = Speaker(self.problem)

    def listen_to(self, speaker: Speaker) -> None:
        self._speaker = speaker

    def receive(self) -> Message:
        """The next message that is no question."""
        self.last = self.pipes.receive()
        while self.last["type"] in METHODS:
            asked = self.last["type"]
            self.pipes.send(self._speaker.show_estimate() if asked == "estimate" else self._speaker.state([asked]))
            self.last = self.pipes.receive()
        if "features" in self.last or "pairFeatures" in self.last:
            self.messages[self.last["state"]] = self.last
        return self.last

    @property
    def is_within_episode(self) -> bool:
        return self.last["type"] == "step" and not (self.last["terminated"] or self.last["truncated"])

    def open_link(self, action_rule: int) -> Link:
        return PipedLink(self)

    def episodes_begun(self) -> int:
        return self.ended + self.is_within_episode

    def try_finish(self) -> bool:
        return self.ended == self.problem.episodes

    def warn(self, text: str) -> None:
        self.warnings.append(text)


class PipedLink(Link):
    """It may step only if it has seen the run's last message."""

    def __init__(self, run: PipedRun) -> None:
        self._run = run
        self._kind = for_kind(KINDS, run.problem.kind)
        self._seen: Message | None = None

    @property
    def episodes_ended(self) -> int:
        return self._run.ended

    def reset(self) -> Any:
        run = self._run
        if run.try_finish():
            raise RunOver
        if run.is_within_episode:
            run.pipes.send({"reset": True})
            run.ended += 1
            if run.try_finish():
                raise RunOver
        if run.last["type"] != "reset":
            run.receive()
        self._seen = run.last
        return run.last["state"]

    def step(self, action: Any) -> Step:
        run = self._run
        if self._seen is None:
            raise NoEpisode(None)
        if self._seen is not run.last:
            raise ArenaError("over pipes, only one environment at a time can be within an episode")
        if run.last["type"] == "step" and not run.is_within_episode:
            raise NoEpisode(_step_in(run.last))
        run.pipes.send({"action": self._kind.checked_action(run.problem, action)})
        self._seen = run.receive()
        run.ended += not run.is_within_episode
        return _step_in(run.last)

    def features(self, state: int) -> Message:
        return self._run.messages.get(state, {})


def serve(settings: Message) -> None:
    """With what another process has found, it plays runs. Otherwise it finds that."""
    pipes = Pipes()
    if "found" not in settings:
        try:
            with silence():
                pipes.send(handshake(settings))
        except BaseException as error:
            pipes.send({"error": explain_with_remedy(error)})
        return

    learner = Learner(settings)
    found = learner.description
    pipes.send({"kinds": found.kinds, "states": list(METHODS), "ownActions": not found.is_script})
    while True:
        message = pipes.receive()
        run = PipedRun(pipes, message)
        outcome = learner.play(message, run)
        if outcome:
            pipes.send({"error": outcome.popitem()[1]})
            return
        try:
            run.receive()
        except Exception as error:
            pipes.send({"error": explain_with_remedy(error)})
            return
        pipes.send({"done": True, "warnings": sorted(set(run.warnings)), "needsRestart": learner.sandbox.needs_restart})


def _step_in(message: Message) -> Step:
    return message["state"], message["cost"], message["terminated"], message["truncated"]
