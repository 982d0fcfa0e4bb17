"""This interpreter as a tournament's worker. PythonPlayer.cs is the other side."""
from __future__ import annotations

import os
import signal
import sys
import time
from typing import NoReturn

from .._agent import Message
from .._dotnet import runtime as dotnet
from .._dotnet.native import link_to
from .._errors import users_line
from .._runs.link import Host, Link
from .._runs.statements import Speaker
from .learner import Learner
from .streams import take_standard_input


class Worker(Host):
    """Plays the runs that the engine offers."""

    def __init__(self, runtime: dotnet.Runtime, learner: Learner) -> None:
        self._runtime, self._call, self._learner = runtime, runtime.call, learner
        self._message: Message = {}
        self._sent_inputs: dict[str, str] = {}
        self._speaker: Speaker | None = None
        self._compiled_before: float | None = None

    def play_next(self) -> bool:
        """Waits for a run and plays it. Returns whether this process can play another."""
        self._message = self._call("take")
        self._compiled_before = None
        outcome = self._learner.play(self._message, self)
        if self._runtime.is_forked:
            # A child of the learner has come to the end of the learner's code.
            os._exit(0)
        needs_restart = self._learner.sandbox.needs_restart
        self._call("finish", needsRestart=needs_restart, otherSeconds=self._other_seconds(), **outcome,
                   **self._new_inputs())
        return not needs_restart

    def open_link(self, action_rule: int) -> Link:
        if self._compiled_before is None:
            self._compiled_before = self._learner.sandbox.compiling.seconds
        return link_to(self._runtime, {**self._message, **self._call("environment", origin=users_line())}, action_rule)

    def episodes_begun(self) -> int:
        return 0 if self._runtime.is_forked else int(self._call("episodesBegun")["count"])

    def try_finish(self) -> bool:
        return bool(self._call("tryFinish")["isOver"])

    def warn(self, text: str) -> None:
        self._call("warn", text=text)

    def note(self, text: str) -> None:
        self._call("note", text=text)

    def show_features(self) -> Message:
        return self._call("showFeatures")

    def begin(self, first_scored: int, last_scored: int) -> None:
        self._call("begin", first=first_scored, last=last_scored)

    def listen_to(self, speaker: Speaker) -> None:
        self._speaker = speaker

    def send_provisional_result(self) -> None:
        self._learner.sandbox.note_late_imports()
        self._call("provisional", otherSeconds=self._other_seconds(), **self._new_inputs())

    def _other_seconds(self) -> list[float]:
        """The processor time since the run's first environment that went into compiling, and into stating a policy."""
        compiling = self._learner.sandbox.compiling.seconds - (self._compiled_before or 0)
        return [compiling, self._speaker.seconds if self._speaker else 0]

    def _new_inputs(self) -> Message:
        inputs = self._learner.sandbox.inputs
        if inputs == self._sent_inputs:
            return {}
        self._sent_inputs = inputs
        return {"inputs": inputs}


def serve(settings: Message) -> NoReturn:
    """The engine ends the process when the host is done with it."""
    # Ctrl-C reaches the whole process group, but it is the host that decides what happens then.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    lifeline = take_standard_input()
    for stream in (sys.stdout, sys.stderr):
        # The host reads UTF-8. On Windows, Python would write to a pipe in the system's code page.
        getattr(stream, "reconfigure")(line_buffering=True, encoding="utf-8", errors="backslashreplace")
    runtime = dotnet.load(settings["dotnetFolder"], settings["assemblyArguments"])
    if sys.platform == "win32":
        import msvcrt
        runtime.call("connect", pipe=settings["pipe"], lifeline=msvcrt.get_osfhandle(lifeline))
    else:
        # The host learns of a crash when the pipe closes, so no forked child may hold it open.
        descriptor = runtime.call("connect", pipe=settings["pipe"], lifeline=lifeline)["pipe"]
        os.register_at_fork(after_in_child=lambda: os.dup2(0, descriptor, inheritable=False))

    worker = Worker(runtime, Learner(settings["learner"]))
    while worker.play_next():
        pass
    while True:
        time.sleep(1)
