"""Times whole arena commands beside their baselines, and prints the ratios. Needs a POSIX system and NumPy."""
import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy_adaptive  # noqa: E402 (OpenBLAS reads the variable when it loads)

PAIRINGS = {"q-learning": ("ssp", "q", 20_000), "adaptive": ("positive", "adaptive", 2000)}


@dataclass
class Usage:
    """Processor time covers a command and all its workers. The megabytes are those of its largest process."""
    wall: float
    cpu: float
    megabytes: float
    output: str

    def per_step(self, agent: int = 0) -> float:
        return float(json.loads(self.output)["timings"][agent]["secondsPerStep"])


class Bench:
    def __init__(self, arena: str, repeats: int, folder: Path) -> None:
        self.arena, self.repeats, self.folder = arena, repeats, folder

    def measure(self, *command: str) -> Usage:
        """The median of each figure. Every repeat starts with no stored results."""
        usages = []
        for _ in range(self.repeats):
            shutil.rmtree(self.folder / "results", ignore_errors=True)
            start = time.perf_counter()
            with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
                assert child.stdout is not None
                output = child.stdout.read().decode()
                _, status, used = os.wait4(child.pid, 0)
            if status != 0:
                raise SystemExit(f"{' '.join(command)} failed.")
            usages.append((time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024))
        wall, cpu, megabytes = map(statistics.median, zip(*usages))
        return Usage(wall, cpu, megabytes, output)

    def play(self, environment: Any, agents: list[str], runs: int, episodes: int, *flags: str) -> Usage:
        tournament = {"runs": runs, "episodes": episodes, "environments": [environment], "agents": agents}
        (self.folder / "bench.json").write_text(json.dumps(tournament))
        return self.measure(self.arena, "run", "bench.json", "--json", *flags)


def show(what: str, ours: float, other: float, unit: str) -> None:
    print(f"| {what} | {ours:.3g} {unit} | {other:.3g} {unit} | {ours / other:.2f} |", flush=True)


def against_bare_loop(bench: Bench, baseline: str) -> None:
    for agent, (environment, name, runs) in PAIRINGS.items():
        ours, bare = bench.play(environment, [agent], runs, 2000), bench.measure(baseline, name, str(runs), "2000")
        show(f"CPU of `{agent}`, {runs} runs; the bare loop", ours.cpu, bare.cpu, "s")
        alone = bench.play(environment, [agent], runs, 2000, "--workers", "1")
        show("The same with one worker", alone.cpu, bare.cpu, "s")


def workers(bench: Bench) -> None:
    one, two = (bench.play("positive", ["adaptive"], 10_000, 2000, "--workers", count) for count in "12")
    show("One worker; two", one.wall, two.wall, "s")


def startup(bench: Bench) -> None:
    paper, nothing = bench.measure(bench.arena, "run", "paper"), bench.measure(bench.arena, "--version")
    show("`arena run paper`; `arena --version`", paper.wall, nothing.wall, "s")


def against_numpy(bench: Bench) -> None:
    for n, episodes in (10, 10_000), (100, 1000), (1000, 10):
        system = numpy_adaptive.random_system(n)
        model = {"kind": "positive", "blocks": [2] * n, **{key: value.tolist() for key, value in system.items()}}
        (bench.folder / "system.json").write_text(json.dumps(model))
        environment = {"use": "positive", "with": {"model": "system.json", "stop": 0, "stepLimit": 10}}
        ours = bench.play(environment, ["adaptive"], 1, episodes).per_step()
        theirs = numpy_adaptive.seconds_per_step(system, episodes, 10)
        show(f"A step of NumPy at n = {n}; of `adaptive`", 1e6 * theirs, 1e6 * ours, "us")


def scout(bench: Bench) -> None:
    for environment, rival, episodes in ("positive", "adaptive", 2000), ("ssp", "psrl-ssp", 2000), (
            "gridworld", "psrl-ssp", 10_000):
        usage = bench.play(environment, ["scout", rival], 500, episodes)
        ours, theirs = 1e9 * usage.per_step(0), 1e9 * usage.per_step(1)
        show(f"A step of `scout` on `{environment}`; of `{rival}`", ours, theirs, "ns")


def oracle(bench: Bench) -> None:
    large, small = (bench.play({"use": "gridworld", "with": {"rows": side, "columns": side}}, ["optimal"], 2, 1)
                    for side in (1000, 316))
    show("A tournament on a million states; on a tenth", large.wall, small.wall, "s")
    show("Its memory; on a tenth", large.megabytes, small.megabytes, "MB")


def memory(bench: Bench) -> None:
    base = bench.play("ssp", ["q-learning"], 5000, 2000).megabytes
    show("Memory with 50,000 runs; with 5,000", bench.play("ssp", ["q-learning"], 50_000, 2000).megabytes, base, "MB")
    longer = bench.play("ssp", ["q-learning"], 5000, 20_000).megabytes
    show("Memory with 20,000 episodes; with 2,000", longer, base, "MB")


def python_loop(bench: Bench) -> None:
    """Needs Gymnasium. Arena's time is that of all its processes, less that of the same command with one episode."""
    script = str(Path(__file__).with_name("gymnasium_loop.py"))
    lake = {"use": "gymnasium", "with": {"id": "FrozenLake-v1"}}
    os.environ["ARENA_PYTHON"] = sys.executable
    for loop in "lists", "NumPy":
        os.environ["LOOP"] = loop
        theirs = float(bench.measure(sys.executable, script).output)
        # The check by replay plays one run more, whose time is counted and whose steps are not.
        ours, start = (bench.play(lake, [script], 20, episodes) for episodes in (10_000, 1))
        per_step = (ours.cpu - start.cpu) / json.loads(ours.output)["pairings"][0]["steps"]
        show(f"A step of a loop over {loop} in a tournament; on Gymnasium", 1e6 * per_step, 1e6 * theirs, "us")


def other_languages(bench: Bench) -> None:
    """Needs Linux and a C compiler. A program's step is in wall time, as two processes share it."""
    def build(*words: str) -> None:
        subprocess.run(["cc", "-O2", *words], cwd=bench.folder, check=True)

    def least_per_step(environment: str, agent: str, runs: int, episodes: int) -> float:
        return min(bench.play(environment, [agent], runs, episodes, "--workers", "1").per_step() for _ in range(3))

    build(str(Path(__file__).with_name("relay.c")), "-o", "relay")
    cores = os.sched_getaffinity(0)
    for name, allowed in (("one core", {min(cores)}), ("any cores", cores)):
        os.sched_setaffinity(0, allowed)
        bare = min(float(bench.measure("./relay", "200000").output) for _ in range(3))
        ours = least_per_step("ssp", "./relay", 1, 200_000)
        show(f"A program's step on {name}; a bare round trip", 1e6 * ours, 1e6 * bare, "us")
    bench.measure("sh", "-c", f"rm -rf mine; {bench.arena} new agent mine --language c")
    build("-shared", "-fPIC", "mine/mine.c", "-o", "libmine.so")
    for environment in ("ssp", "gridworld"):
        native, plugin = (least_per_step(environment, agent, 40, 200_000) for agent in ("libmine.so", "q-learning"))
        show(f"A step of Q-learning on `{environment}` in C; in C#", 1e9 * native, 1e9 * plugin, "ns")


def main() -> None:
    # NumPy comes last, as a child's peak memory starts from that of this process.
    parts = {part.__name__: part
             for part in (workers, startup, scout, oracle, memory, python_loop, other_languages, against_numpy)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arena", default="arena", help="the installed command")
    parser.add_argument("--baseline", help="a compiled bare loop that takes q|adaptive RUNS EPISODES")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", nargs="*", choices=parts, default=list(parts))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.arena, arguments.repeats, Path(folder))
        print("| First; second | First | Second | Ratio |\n|---|---|---|---|")
        if arguments.baseline:
            against_bare_loop(bench, os.path.abspath(arguments.baseline))
        for name in arguments.only:
            parts[name](bench)


if __name__ == "__main__":
    main()
