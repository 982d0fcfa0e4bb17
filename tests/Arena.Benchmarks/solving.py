"""Times the solver on large shapes at two sizes, beside plain value iteration in NumPy and SciPy."""
import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy
from scipy import sparse

SIZES = {
    "random": 20_000, "free step": 20_000, "free tenth": 20_000, "rare goal": 20_000, "very rare goal": 20_000,
    "12 decades": 20_000, "positive": 50_000, "unstable part": 50_000, "gridworld": 1_000_000,
}

# Iteration has no bound of its own, so it is stopped when its start value is this near to the solver's.
AGREEMENT = 1e-7


def ssp_sweep(folder, _):
    first, successors = (numpy.fromfile(folder / name, numpy.int32) for name in ("first", "successors"))
    probabilities, costs = (numpy.fromfile(folder / name) for name in ("probabilities", "costs"))
    matrix = sparse.csr_matrix((probabilities, successors, first))[:, :-1]
    states = matrix.shape[1]
    return states, lambda values: (costs + matrix @ values).reshape(states, -1).min(axis=1)


def positive_sweep(folder, states):
    system = json.loads((folder / "system.json").read_text())

    def transposed(name, columns):
        rows, places, values = numpy.array(system[name]["entries"]).T
        return sparse.csr_matrix((values, (places - 1, rows - 1)), shape=(columns, states))

    a, b = transposed("A", states), transposed("B", 2 * states)
    s, r = numpy.array(system["s"]), numpy.array(system["r"])
    return states, lambda p: s + a @ p + numpy.minimum((r + b @ p).reshape(states, 2).min(axis=1), 0)


def iterate(states, sweep, start_value, patience):
    values, start = numpy.zeros(states), time.process_time()
    while abs(values[0] - start_value) > AGREEMENT * start_value:
        if time.process_time() - start > patience:
            return None
        values = sweep(values)
    return time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--patience", type=float, default=10, help="seconds after which iteration is stopped")
    parser.add_argument("--only", nargs="*", choices=SIZES, default=list(SIZES))
    arguments = parser.parse_args()
    project = Path(__file__).parent
    print("| Shape | States | Solver | Allocated | Bound | Iteration | Ratio |\n|---|--:|--:|--:|--:|--:|--:|")
    for shape in arguments.only:
        for states in SIZES[shape] // 10, SIZES[shape]:
            with tempfile.TemporaryDirectory() as folder:
                command = ["dotnet", str(project / "bin/Release/net10.0/Arena.Benchmarks.dll"), "solve", shape]
                seconds, megabytes, bound, value = map(
                    float, subprocess.check_output([*command, str(states), folder]).split())
                load = positive_sweep if (Path(folder) / "system.json").exists() else ssp_sweep
                theirs = iterate(*load(Path(folder), states), value, arguments.patience)
            other = f"{theirs:.2f} s | {seconds / theirs:.2g}" if theirs else f"over {arguments.patience:g} s | "
            print(f"| {shape} | {states:,} | {seconds:.2f} s | {megabytes:.0f} MB | {bound:.0e} | {other} |")


if __name__ == "__main__":
    main()
