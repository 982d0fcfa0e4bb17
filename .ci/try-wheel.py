"""Installs a wheel in a fresh virtual environment, and uses it there with no .NET in sight.

Usage: python .ci/try-wheel.py [FOLDER], where FOLDER holds the one wheel and is by default artifacts.
"""
from __future__ import annotations

import base64
import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path
from typing import Any

# Far longer than any step takes, so that only a hang reaches it.
PATIENCE_SECONDS = 300

SHORT = ("--runs", "2", "--episodes", "20", "--json")

# From s, the action go costs 1 and reaches the goal half of the time, so the optimal cost is 2.
MODEL = "state,action,next_state,probability,cost\ns,go,goal,0.5,1\ns,go,s,0.5,1\ns,ride,goal,1,3\n"

# Makes a learner fail unless the interpreter of the virtual environment plays it.
PROBE = """
import sys
assert sys.prefix != sys.base_prefix, f"{sys.executable} is not in the virtual environment"
"""

SCRIPT = """
import json
import arena

env = arena.environment("gridworld", rows=3)
env.reset()
reward = env.step(0)[1]
results = arena.run("paper-fair", agents=["Mine/Mine.py"], runs=2, episodes=20, workers=1, out="by-script")
print(json.dumps({"reward": reward, "summary": results.summary}))
"""


class Installation:
    """A virtual environment that is never activated, in a folder whose name has a space."""

    def __init__(self, folder: Path, wheel: Path) -> None:
        self.folder = folder
        venv.create(folder / "my env", with_pip=True)
        self._programs = folder / "my env" / ("Scripts" if sys.platform == "win32" else "bin")
        hidden = ("DOTNET_", "ARENA_", "PYTHON")
        self._variables = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
        self._variables["PATH"] = str(folder)
        self.run("python", "-m", "pip", "install", "--no-index", str(wheel))

    def run(self, program: str, *arguments: str) -> str:
        """Returns the standard output of one of the environment's programs, which must succeed."""
        print(program, *(word for word in arguments if "\n" not in word), flush=True)
        ended = subprocess.run([str(self._programs / program), *arguments], cwd=self.folder, env=self._variables,
                               capture_output=True, encoding="utf-8", errors="replace", timeout=PATIENCE_SECONDS)
        require(ended.returncode == 0, f"it exited with {ended.returncode}:\n{ended.stdout}{ended.stderr}")
        require("cannot load .NET" not in ended.stderr, ended.stderr)
        return ended.stdout

    def play(self, *arguments: str) -> dict[str, float]:
        return regrets(json.loads(self.run("arena", "run", *arguments, *SHORT)))


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"error: {fault}")


def regrets(summary: Any) -> dict[str, float]:
    return {pairing["agent"]: pairing["regret"]["mean"] for pairing in summary["pairings"]}


def check_record(wheel: Path) -> None:
    """pip does not compare the files with the wheel's record, but other installers do."""
    with zipfile.ZipFile(wheel) as archive:
        [record] = [name for name in archive.namelist() if name.endswith(".dist-info/RECORD")]
        expected = [[record, "", ""]]
        for name in archive.namelist():
            if name != record:
                content = archive.read(name)
                digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
                expected.append([name, f"sha256={digest}", str(len(content))])
        listed = list(csv.reader(archive.read(record).decode().splitlines()))
    require(sorted(listed) == sorted(expected), "RECORD does not describe the wheel's files")


def check_notices(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        [notices] = [archive.read(name).decode() for name in archive.namelist() if "THIRD-PARTY-NOTICES" in name]
        [metadata] = [archive.read(name).decode() for name in archive.namelist() if name.endswith("/METADATA")]
    carried = "Google.OrTools", "COIN-OR", "MathNet.Numerics", "YamlDotNet", "Roboto", "NETCore.App.Runtime"
    terms = "Grant of Patent License", "Neither the name of Google", "SIL OPEN FONT LICENSE", "source code is available"
    for words in *carried, *terms:
        require(words in notices, f"the notices lack the words '{words}'")
    require("# Arena" in metadata, "the metadata has no readme")
    require("AND EPL-2.0" in metadata, "the metadata does not give the licence of COIN-OR")


def check_workers(installed: Installation) -> None:
    by_workers = installed.play("paper", "--workers", "2", "--out", "by-workers")
    in_process = installed.play("paper", "--in-process", "--out", "in-process")
    require(len(by_workers) > 1 and by_workers == in_process, f"workers give {by_workers}, and the host {in_process}")


def check_python(installed: Installation) -> None:
    installed.run("arena", "new", "agent", "Mine", "--language", "python")
    with open(installed.folder / "Mine" / "Mine.py", "a", encoding="utf-8") as learner:
        learner.write(PROBE)
    installed.run("arena", "check", "Mine/Mine.py")
    by_command = installed.play("paper-fair", "--agent", "Mine/Mine.py", "--workers", "1")
    answer = json.loads(installed.run("python", "-c", SCRIPT))
    by_script = regrets(answer["summary"])
    require(answer["reward"] < 0, f"a step in the gridworld gave the reward {answer['reward']}")
    require(by_command["Mine"] > 0 and by_command == by_script, f"the command gives {by_command}, Python {by_script}")


def check_solver(installed: Installation) -> None:
    (installed.folder / "model.csv").write_text(MODEL)
    value = json.loads(installed.run("arena", "solve", "model.csv", "--method", "lp", "--json"))["startValue"]
    require(abs(value - 2) < 1e-9, f"the optimal cost is 2, but the linear solver gives {value}")


def main(folder: str = "artifacts") -> None:
    wheels = list(Path(folder).resolve().glob("arena_ssp-*.whl"))
    require(len(wheels) == 1, f"{folder} holds {len(wheels)} wheels. It must hold the one that dotnet pack makes.")
    check_record(wheels[0])
    check_notices(wheels[0])
    scratch = Path(tempfile.mkdtemp())
    try:
        installed = Installation(scratch, wheels[0])
        check_workers(installed)
        check_python(installed)
        check_solver(installed)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    print(f"{wheels[0].name} works.")


if __name__ == "__main__":
    main(*sys.argv[1:])
