"""What the host runs: python FOLDER MODE SETTINGS, where FOLDER is this package's and SETTINGS is a JSON object."""
import importlib
import json
import os
import sys

MODULE_OF_MODE = {"worker": "worker", "learner": "piped", "environment": "hosted"}

THREAD_COUNTS = (
    "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
    "NUMEXPR_NUM_THREADS", "NUMBA_NUM_THREADS",
)


def main(mode: str, settings: str) -> None:
    sys.path[0] = os.path.dirname(sys.path[0])
    server = importlib.import_module(f"arena._serving.{MODULE_OF_MODE[mode]}")
    importlib.import_module("arena._loading.leftovers").contain_leftovers()

    # Workers already fill the processors. One count that the user has set is taken to speak for all.
    if not any(name in os.environ for name in THREAD_COUNTS):
        os.environ.update(dict.fromkeys(THREAD_COUNTS, "1"))

    # A window would wait for ever to be closed.
    os.environ.setdefault("MPLBACKEND", "Agg")
    os.environ.setdefault("SDL_VIDEODRIVER", "dummy")
    server.serve(json.loads(settings))


if __name__ == "__main__":
    main(*sys.argv[1:])
