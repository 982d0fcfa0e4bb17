"""What the host runs: python FOLDER MODE ARGUMENTS, where FOLDER is this package's."""
import os
import sys

THREAD_COUNTS = (
    "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
    "NUMEXPR_NUM_THREADS", "NUMBA_NUM_THREADS",
)


def main(mode: str, *arguments: str) -> None:
    # Workers already fill the processors. One count that the user has set is taken to speak for all.
    if not any(name in os.environ for name in THREAD_COUNTS):
        os.environ.update(dict.fromkeys(THREAD_COUNTS, "1"))

    # A window would wait for ever to be closed.
    os.environ.setdefault("MPLBACKEND", "Agg")
    os.environ.setdefault("SDL_VIDEODRIVER", "dummy")

    sys.path[0] = os.path.dirname(sys.path[0])
    if mode == "worker":
        from arena._worker import serve_as_worker
        serve_as_worker(*arguments)
    elif mode == "learner":
        from arena._piped import serve_learner
        serve_learner(*arguments)
    else:
        from arena._hosted import serve_environment
        serve_environment(mode, *arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
