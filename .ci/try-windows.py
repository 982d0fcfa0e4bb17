"""Plays the Windows build under Wine beside the Linux build, and checks that their numbers agree to the bit.

Usage: python3 .ci/try-windows.py, on x64 Linux with the .NET SDK and Debian's wine, wine64, gcc and
gcc-mingw-w64-x86-64-win32.
"""
from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent

WINDOWS_COMPILER = "x86_64-w64-mingw32-gcc"

# Far longer than any step takes, so that only a hang reaches it.
PATIENCE_SECONDS = 300

BUNDLED_TOURNAMENT = """
runs: 10
episodes: 100
vary: true
environments: [gridworld, random-ssp, positive]
agents: [q-learning, adaptive, eb-ssp, scout]
"""

# A DLL that is dropped in, a native library, and a program. None meets a problem that it would decline: under Wine 8,
# .NET does not survive an exception from a constructor that is called by reflection.
OWN_TOURNAMENT = """
runs: 4
episodes: 20
vary: true
environments: [gridworld, random-ssp]
agents: [dropped, native, {{command: [./{program}], name: program}}]
"""

# Long enough to be killed with some runs stored and some missing.
LONG_TOURNAMENT = "{runs: 3000, episodes: 2000, environments: [gridworld], agents: [q-learning]}"

# It always takes action 0.
PROGRAM = r"""
#include <stdio.h>
#include <string.h>

int main(void) {
    static char line[1 << 16];
    setvbuf(stdout, NULL, _IONBF, 0);
    puts("{\"kinds\":[\"tabular\"]}");
    while (fgets(line, sizeof line, stdin)) {
        if (strstr(line, "\"end\"")) {
            puts("{\"done\":true}");
        } else if (!strstr(line, "\"run\"") && !strstr(line, ":true")) {
            puts("{\"action\":0}");
        }
    }
    return 0;
}
"""


class System:
    """One build of the command, with a folder to play in."""

    def __init__(self, scratch: Path, platform: str) -> None:
        self.is_windows = platform.startswith("win")
        self.folder = scratch / platform
        (self.folder / "plugins").mkdir(parents=True)
        self.variables = {**os.environ, "WINEPREFIX": str(scratch / "wine"), "WINEDEBUG": "-all",
                          "DOTNET_EnableWriteXorExecute": "0"}
        build = scratch / f"{platform}-build"
        flags = [f"-p:ArenaPlatform={platform}", "--self-contained"] if self.is_windows else []
        self.run("dotnet", "publish", str(ROOT / "src" / "Arena.Cli"), "--output", str(build), *flags)
        self.arena = ["wine", str(build / "arena.exe")] if self.is_windows else [str(build / "arena")]

    def run(self, *command: str) -> tuple[str, str]:
        """Returns the output and the messages of a command, which must succeed."""
        print(self.folder.name, Path(command[0]).name, *command[1:4], flush=True)
        ended = subprocess.run(command, cwd=self.folder, env=self.variables, capture_output=True, encoding="utf-8",
                               errors="replace", stdin=subprocess.DEVNULL, timeout=PATIENCE_SECONDS)
        require(ended.returncode == 0, f"it exited with {ended.returncode}:\n{ended.stdout}{ended.stderr}")
        return ended.stdout, ended.stderr

    def play(self, name: str, text: str) -> tuple[list[Any], str]:
        """Returns the numbers of each pairing, and the messages."""
        (self.folder / name).write_text(text)
        output, messages = self.run(*self.arena, "run", name, "--json", "--plugins", "plugins")
        keys = "environment", "agent", "finished", "steps"
        pairings = json.loads(output)["pairings"]
        return [[*(p[key] for key in keys), p["regret"]["mean"], p["cost"]["mean"]] for p in pairings], messages

    def play_all_kinds(self, sources: Path) -> list[Any]:
        compiler, library, program = (
            (WINDOWS_COMPILER, "native.dll", "program.exe") if self.is_windows else ("cc", "libnative.so", "program"))
        shutil.copytree(sources / "built", self.folder / "plugins" / "dropped")
        self.run(compiler, "-O2", "-shared", "-fPIC", str(sources / "native" / "native.c"), "-o", f"plugins/{library}")
        self.run(compiler, "-O2", str(sources / "program.c"), "-o", program)
        bundled, _ = self.play("bundled.yaml", BUNDLED_TOURNAMENT)
        own, _ = self.play("own.yaml", OWN_TOURNAMENT.format(program=program))
        return bundled + own

    def kill_midway(self, name: str, text: str) -> None:
        """Starts a tournament, and kills its process once its store has grown by a megabyte."""
        (self.folder / name).write_text(text)
        store = self.folder / "results" / Path(name).stem / "results.db"
        with subprocess.Popen([*self.arena, "run", name, "--workers", "1"], cwd=self.folder, env=self.variables,
                              stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not (store.exists() and store.stat().st_size > 2**20):
                time.sleep(0.1)
            time.sleep(0.5)
            process.kill()


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"error: {fault}")


def require_equal(linux: list[Any], windows: list[Any]) -> None:
    differing = [pair for pair in zip(linux, windows) if pair[0] != pair[1]]
    require(len(linux) == len(windows) and not differing, f"Linux and Windows differ: {differing}")


def write_sources(linux: System) -> None:
    linux.run(*linux.arena, "new", "agent", "dropped")
    linux.run("dotnet", "build", "dropped", "--output", "built")
    linux.run(*linux.arena, "new", "agent", "native", "--language", "c")
    (linux.folder / "program.c").write_text(PROGRAM)


def main() -> None:
    missing = [tool for tool in ("dotnet", "wine", "wineserver", "cc", WINDOWS_COMPILER) if not shutil.which(tool)]
    require(not missing, f"this needs {', '.join(missing)}. The top of the script names the packages.")
    with tempfile.TemporaryDirectory() as scratch:
        linux, windows = System(Path(scratch), "linux-x64"), System(Path(scratch), "win-x64")
        write_sources(linux)
        expected = linux.play_all_kinds(linux.folder)
        require({"dropped", "native", "program"} <= {pairing[1] for pairing in expected}, "an entrant did not play")
        require_equal(expected, windows.play_all_kinds(linux.folder))

        windows.kill_midway("long.yaml", LONG_TOURNAMENT)
        resumed, messages = windows.play("long.yaml", LONG_TOURNAMENT)
        require(bool(re.search(r"[1-9]\d* runs to play \(\d+ already stored", messages)), f"no resume: {messages}")
        require_equal(linux.play("long.yaml", LONG_TOURNAMENT)[0], resumed)
        subprocess.run(["wineserver", "--wait"], env=windows.variables, check=False)
    print(f"Windows gives Linux's numbers to the bit, in {len(expected)} pairings and after a kill.")


if __name__ == "__main__":
    main()
