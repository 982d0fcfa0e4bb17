"""Times the solver on large shapes at two sizes, beside plain value iteration and SciPy's HiGHS."""
import argparse
import functools
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy
from scipy import optimize, sparse

SIZES = {
    "random": 20_000, "free step": 20_000, "free tenth": 20_000, "rare goal": 20_000, "very rare goal": 20_000,
    "12 decades": 20_000, "positive": 50_000, "unstable part": 50_000, "gridworld": 1_000_000,
    "stopping": 100_000, "free walk": 100_000, "ruin": 100_000, "long loops": 100_000, "pipeline": 100_000,
    "routed river": 100_000, "queues": 100_000,
}

# Iteration has no bound of its own, so it is stopped when its start value is this near to the solver's.
AGREEMENT = 1e-7

# The status of linprog for such a program.
UNBOUNDED = 3

# Precompiled, and run without profiling, as the installed command is.
SOLVER = Path(__file__).parent / "bin/published/Arena.Benchmarks.dll"
SOLVER_ENVIRONMENT = {**os.environ, "DOTNET_TieredPGO": "0"}


def solve(shape, states, folder):
    """The seconds, the megabytes allocated, the bound and the start value. The model is left in the folder."""
    output = subprocess.check_output(["dotnet", SOLVER, "solve", shape, str(states), folder], env=SOLVER_ENVIRONMENT)
    return [float(figure) for figure in output.split()]


def median_time(measure, repeats):
    """None if the first try gives no answer."""
    first = measure()
    return first and statistics.median([first, *(measure() or numpy.inf for _ in range(repeats - 1))])


def ssp_rivals(folder, _):
    """The number of states, a sweep, and the linear program: the rows and limits of A v <= b."""
    pairs, first, successors = (numpy.fromfile(folder / name, numpy.int32) for name in ("pairs", "first", "successors"))
    probabilities, costs = (numpy.fromfile(folder / name) for name in ("probabilities", "costs"))
    states, counts = len(pairs) - 1, numpy.diff(pairs)
    matrix = sparse.csr_matrix((probabilities, successors, first), shape=(len(costs), states + 1))[:, :-1]
    owners = sparse.identity(states, format="csr")[numpy.repeat(numpy.arange(states), counts)]
    return states, lambda values: numpy.minimum.reduceat(costs + matrix @ values, pairs[:-1]), owners - matrix, costs


def positive_rivals(folder, states):
    """As for an SSP. In these shapes E is the identity, and all blocks have one size."""
    system = json.loads((folder / "system.json").read_text())
    size = system["blocks"][0]

    def transposed(name, columns):
        rows, places, values = numpy.array(system[name]["entries"]).T
        return sparse.csr_matrix((values, (places - 1, rows - 1)), shape=(columns, states))

    a, b = transposed("A", states), transposed("B", size * states)
    s, r = numpy.array(system["s"]), numpy.array(system["r"])

    def sweep(p):
        inputs = r + b @ p
        return s + a @ p + functools.reduce(numpy.minimum, (inputs[j::size] for j in range(size)), 0)

    idle = sparse.identity(states) - a
    rows = sparse.vstack([idle, *(idle - b[j::size] for j in range(size))])
    return states, sweep, rows, numpy.concatenate([s, *(s + r[j::size] for j in range(size))])


def agrees(value, start_value):
    return abs(value - start_value) <= AGREEMENT * start_value


def iterate(states, sweep, start_value, patience):
    values, start = numpy.zeros(states), time.process_time()
    while not agrees(values[0], start_value):
        if time.process_time() - start > patience:
            return None
        values = sweep(values)
    return time.process_time() - start


def highs(states, rows, limits, start_value, patience):
    """Only the start's value is maximised where others are infinite, as the program is otherwise unbounded."""
    for weights in numpy.ones(states), numpy.eye(1, states)[0]:
        start = time.process_time()
        found = optimize.linprog(-weights, rows, limits, method="highs", options={"time_limit": patience})
        if found.status != UNBOUNDED:
            break
    return time.process_time() - start if found.success and agrees(found.x[0], start_value) else None


def shown(seconds):
    return f"{seconds:.2f} s" if seconds else "none"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--patience", type=float, default=4, help="seconds for a rival, or the solver's if more")
    parser.add_argument("--only", nargs="*", choices=SIZES, default=list(SIZES))
    parser.add_argument("--repeats", type=int, default=3, help="each time is the median of so many")
    arguments = parser.parse_args()
    print("| Shape | States | Solver | Allocated | Bound | Iteration | HiGHS | Ratio |\n|---|" + "--:|" * 7)
    for shape in arguments.only:
        for states in SIZES[shape] // 10, SIZES[shape]:
            with tempfile.TemporaryDirectory() as folder:
                tries = [solve(shape, states, folder) for _ in range(arguments.repeats)]
                seconds, megabytes, bound, value = numpy.median(tries, axis=0)
                load = positive_rivals if (Path(folder) / "system.json").exists() else ssp_rivals
                count, sweep, rows, limits = load(Path(folder), states)
            patience = max(arguments.patience, seconds)
            rivals = [median_time(lambda: iterate(count, sweep, value, patience), arguments.repeats),
                      median_time(lambda: highs(count, rows, limits, value, patience), arguments.repeats)]
            ratio = f"{seconds / min(filter(None, rivals)):.2g}" if any(rivals) else ""
            print(f"| {shape} | {states:,} | {seconds:.2f} s | {megabytes:.0f} MB | {bound:.0e} | "
                  f"{shown(rivals[0])} | {shown(rivals[1])} | {ratio} |", flush=True)


if __name__ == "__main__":
    main()
