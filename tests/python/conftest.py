"""A small host that speaks the protocol, so that the package is tested with no .NET."""
import json
import os
import subprocess
import sys
import textwrap

import pytest

import arena

PACKAGE = os.path.dirname(arena.__file__)


class Folder:
    """Plays learners on a problem of one step, in a Python that sees no library but those in site-packages here."""

    def __init__(self, path):
        self.path = path
        self._processes = []

    def write(self, name, text):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(textwrap.dedent(text))

    def load(self, name, old_step=None, **options):
        """As the host does, it asks one process what the file is, and has another play it."""
        settings = {"file": str(self.path / name), "options": options, "oldStep": old_step, "unitRewards": False}
        handshake = json.loads(self._start(settings).communicate()[0])
        return Learner(handshake, lambda: self._start({**settings, "found": handshake["found"]}))

    def close(self):
        while self._processes:
            process = self._processes.pop()
            if process.returncode is None:
                process.communicate()

    def _start(self, settings):
        self._processes.append(subprocess.Popen(
            [sys.executable, "-S", PACKAGE, "learner", json.dumps(settings)], cwd=self.path, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": str(self.path / "site-packages"), "PYTHONDONTWRITEBYTECODE": "1"}))
        return self._processes[-1]


class Learner:
    def __init__(self, handshake, start):
        self.handshake, self._start, self._process = handshake, start, None

    def play(self, episodes=3, seed=1):
        """Returns the actions of a run, or its error."""
        if self._process is None:
            self._process = self._start()
            self._receive()
        self._send(type="run", kind="tabular", seed=seed, episodes=episodes, stepLimit=9, actions=[1000])
        actions = []
        for episode in range(episodes):
            self._send(type="reset", episode=episode, state=0)
            answer = self._receive()
            if "error" in answer:
                return answer["error"]
            actions.append(answer["action"])
            self._send(type="step", state=1, cost=2.0, terminated=True, truncated=False)
        self._send(type="end")
        return self._receive().get("error", actions)

    def _send(self, **message):
        try:
            os.write(self._process.stdin.fileno(), json.dumps(message).encode() + b"\n")
        except BrokenPipeError:
            pass

    def _receive(self):
        return json.loads(self._process.stdout.readline())


@pytest.fixture
def folder(tmp_path):
    made = Folder(tmp_path)
    yield made
    made.close()
