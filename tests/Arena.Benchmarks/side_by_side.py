"""Times two builds of the command in turns, and prints the first's figures over the second's. Needs a POSIX system.

Usage: python3 side_by_side.py NEW_ARENA OLD_ARENA
"""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# Each has a name, a preset or a tournament, and the number of tries of which the least counts.
CASES = [
    ("One run of 10 episodes", {"runs": 1, "episodes": 10, "environments": ["ssp"], "agents": ["q-learning"]}, 15),
    ("20,000 runs of 200", {"runs": 20_000, "episodes": 200, "environments": ["ssp"], "agents": ["q-learning"]}, 5),
    ("ssp-suite-2", "ssp-suite-2", 1),
]


def measure(arena: str, tournament: str, folder: Path) -> tuple[float, float, float]:
    """Wall seconds, processor seconds with those of the workers, and the megabytes of the store."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    start = time.perf_counter()
    with subprocess.Popen([arena, "run", tournament, "--out", "out"], cwd=folder, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as child:
        _, status, used = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"{arena} run {tournament} failed.")
    store = (folder / "out" / "results.db").stat().st_size / 1e6
    return time.perf_counter() - start, used.ru_utime + used.ru_stime, store


def main(*builds: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, tournament, tries in CASES:
            (folder / "case.json").write_text(json.dumps(tournament))
            chosen = tournament if isinstance(tournament, str) else "case.json"
            turns = [[measure(os.path.abspath(build), chosen, folder) for build in builds] for _ in range(tries)]
            new, old = ([min(figures) for figures in zip(*usages)] for usages in zip(*turns))
            for unit, ours, theirs in zip(("wall s", "processor s", "store MB"), new, old):
                print(f"{name:24} {unit:12} {ours:8.2f} {theirs:8.2f} {ours / theirs:6.2f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
