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
        self._learners = []

    def write(self, name, text):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(textwrap.dedent(text))

    def load(self, name, old_step=None, **options):
        settings = {"file": str(self.path / name), "options": options, "oldStep": old_step, "unitRewards": False}
        process = subprocess.Popen(
            [sys.executable, "-S", PACKAGE, "learner", json.dumps(settings)], cwd=self.path, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": str(self.path / "site-packages"), "PYTHONDONTWRITEBYTECODE": "1"})
        self._learners.append(process)
        return Learner(process)

    def close(self):
        for process in self._learners:
            process.communicate()


class Learner:
    def __init__(self, process):
        self._process = process
        self.handshake = self._receive()

    def play(self, episodes=3, seed=1):
        """Returns the actions of a run, or its error."""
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
